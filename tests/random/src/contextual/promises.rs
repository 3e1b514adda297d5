//! What the manual promises of any grammar with lookahead, checked without the reference's errors.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::ErrorKind;
use ll1_machine::steps::counted;
use ll1_reference::grow::Family;
use ll1_reference::inputs::{damaged, spelling, walk};
use ll1_reference::model::{END, Grammar, HEX, NAME, TERMINALS, TEXT, Token, shown};
use ll1_reference::parser::Reference;
use ll1_reference::scanner::{Cursor, Lexeme};

use super::cases::{CASES, Case, Input, Log};

/// How many tokens before an error recovery tries to change.
const MAX_BACKTRACK: usize = 12;

/// Calls `check` on each grammar with lookahead, with its source. It returns how many inputs it has checked.
fn for_each_case(
    min_inputs: usize,
    check: impl Fn(&Case, &Reference<'_>, &str, &mut Rng) -> usize,
) {
    let (mut rng, mut count) = (Rng::with_seed(10), 0);
    for case in
        CASES.iter().filter(|case| ![Family::Contextual, Family::Indented].contains(&case.family))
    {
        let grammar = case.family.replay(case.seeds);
        let source = Grammar { has_actions: false, ..grammar.clone() }.source("g");
        count += check(case, &Reference::new(&grammar), &source, &mut rng);
    }
    assert!(count >= min_inputs, "only {count} inputs");
}

/// The tokens of `text`, where they do not depend on their place.
fn lexemes(reference: &Reference<'_>, text: &str) -> Vec<Lexeme> {
    let mut cursor = Cursor::start(false);
    let all = std::iter::repeat_with(|| {
        reference.scanner.next(text.as_bytes(), &mut cursor, [[!0; 2]; 3])
    });
    all.take_while(|lexeme| lexeme.token != END).collect()
}

/// `tokens` on one line, if they read back. With a comment's mark among them, they may not.
fn written(reference: &Reference<'_>, tokens: &[Token], rng: &mut Rng) -> Option<String> {
    let text: String = tokens.iter().map(|&token| spelling(token, rng) + " ").collect();
    lexemes(reference, &text).iter().map(|lexeme| &lexeme.token).eq(tokens).then_some(text)
}

/// Some valid lists of tokens, for a grammar whose tokens depend on neither their place nor their line.
fn valid_lists(case: &Case, reference: &Reference<'_>, rng: &mut Rng) -> Vec<Vec<Token>> {
    let is_placed = case.family.is_contextual() || reference.bnf.grammar.has("<newline>");
    let texts = (0..if is_placed { 0 } else { 60 }).map(|_| walk(reference, rng));
    let valid =
        texts.filter(|text| (case.parse)(&Input::new(reference, text), &mut Log::new()).is_ok());
    valid
        .map(|text| lexemes(reference, &text).iter().map(|lexeme| lexeme.token).collect())
        .collect()
}

#[test]
fn every_expected_token_is_then_accepted() {
    for_each_case(40, |case, reference, source, rng| {
        let expected = |text: &str| (case.expected)(&Input::new(reference, text));
        let mut count = 0;
        for mut tokens in valid_lists(case, reference, rng) {
            tokens.truncate(rng.usize(..=tokens.len()));
            let Some(text) = written(reference, &tokens, rng) else { continue };
            let listed =
                expected(&text).unwrap_or_else(|error| panic!("{error} on {text:?} in\n{source}"));
            for token in reference.bnf.grammar.tokens() {
                let Some(longer) = written(reference, &[&tokens[..], &[token]].concat(), rng)
                else {
                    continue;
                };
                let is_listed = listed.contains(&shown(token).as_str());
                assert_eq!(expected(&longer).is_ok(), is_listed, "{longer:?} in\n{source}");
                count += usize::from(is_listed);
            }
        }
        count
    });
}

#[test]
fn completion_gives_the_expected_tokens() {
    for_each_case(40, |case, reference, source, rng| {
        let mut count = 0;
        for _ in 0..60 {
            let text = walk(reference, rng);
            let ends = Vec::from_iter((0..=text.len()).filter(|&end| text.is_char_boundary(end)));
            let text = &text[..*rng.choice(&ends).unwrap()];
            let (start, candidates) = (case.complete)(&Input::new(reference, text));
            // In a comment there are no candidates, and a word or a text may go on after the cursor.
            let has = |token| reference.bnf.grammar.tokens().contains(&token);
            let may_go_on =
                text.ends_with([' ', '\t', '\n', '>']) && (TEXT..TERMINALS.len()).any(has);
            // Under `indent`, the cursor's column opens and closes blocks.
            let starts_line = text.trim_end_matches([' ', '\t', '\x0C']).ends_with(['\n', '\r'])
                || text.trim().is_empty();
            let is_indented = starts_line && reference.bnf.grammar.has_indent;
            let is_plain = start == text.len() && !(text.contains('#') || may_go_on || is_indented);
            if let Some(Ok(listed)) =
                is_plain.then(|| (case.expected)(&Input::new(reference, text)))
            {
                let listed = listed.into_iter().filter(|&name| name != "end of input");
                assert_eq!(candidates, BTreeSet::from_iter(listed), "{text:?} in\n{source}");
                count += 1;
            }
        }
        count
    });
}

#[test]
fn an_input_that_one_token_would_mend_has_one_error() {
    for_each_case(40, |case, reference, source, rng| {
        let mut count = 0;
        for valid in valid_lists(case, reference, rng) {
            for _ in 0..4 {
                let (mut tokens, at) = (valid.clone(), rng.usize(..=valid.len()));
                let removed = at..valid.len().min(at + rng.usize(..2));
                tokens.splice(removed, rng.bool().then(|| rng.usize(NAME..HEX)));
                let Some(text) = written(reference, &tokens, rng) else { continue };
                let errors = (case.tree)(&Input::new(reference, &text)).errors;
                let Some(first) = errors.first() else { continue };
                let index = text[..first.span().start].matches(' ').count();
                assert!(errors.len() == 1 || index > at + MAX_BACKTRACK, "{text:?} in\n{source}");
                count += 1;
            }
        }
        count
    });
}

/// Makes longer texts of `text` by repeating two of its parts, which may well nest.
fn pump(text: String, rng: &mut Rng) -> impl Fn(usize) -> String + use<> {
    let places = Vec::from_iter((0..=text.len()).filter(|&at| text.is_char_boundary(at)));
    let mut cuts = [(); 4].map(|()| *rng.choice(&places).unwrap());
    cuts.sort_unstable();
    let [a, b, c, d] = cuts;
    move |length| {
        let count = length.div_ceil((b - a + d - c).max(1));
        [&text[..a], &text[a..b].repeat(count), &text[b..c], &text[c..d].repeat(count), &text[d..]]
            .concat()
    }
}

/// The machine's fast path starts only after some dozens of tokens.
#[test]
fn a_long_input_has_the_same_error_in_a_tree() {
    for_each_case(4, |case, reference, source, rng| {
        let mut count = 0;
        for _ in 0..100 {
            let text = pump(walk(reference, rng), rng)(300);
            let input = Input::new(reference, &text);
            let Err(typed) = (case.parse)(&input, &mut Log::new()) else { continue };
            if typed.span().start > 100 && !matches!(typed.kind(), ErrorKind::TooDeep) {
                let tree = (case.tree)(&input);
                assert_eq!(tree.errors[0].to_string(), typed.to_string(), "{text:?} in\n{source}");
                count += 1;
            }
        }
        count
    });
}

#[test]
fn work_is_linear_in_the_input() {
    for_each_case(4, |case, reference, source, rng| {
        let mut count = 0;
        for _ in 0..400 {
            let (text, tail) = (pump(walk(reference, rng), rng), damaged(String::new(), rng));
            let short = text(60);
            let is_long =
                |text: &str| (case.tree)(&Input::new(reference, text)).tokens().count() > 20;
            if count == 2
                || (case.expected)(&Input::new(reference, &short)).is_err()
                || !is_long(&short)
            {
                continue;
            }
            let functions: [&dyn Fn(&Input<'_>); 3] = [
                &|input| drop((case.parse)(input, &mut Log::new())),
                &|input| drop((case.tree)(input)),
                &|input| drop((case.complete)(input)),
            ];
            for (index, function) in functions.into_iter().enumerate() {
                let steps = |length| {
                    let text = text(length) + &tail;
                    let input = Input::new(reference, &text);
                    counted(|| function(&input)).1
                };
                // Trials and repairs may take quadratic work until their budgets bind.
                let mut counts = vec![steps(500)];
                let is_linear = [2000, 8000, 32_000, 128_000, 512_000].into_iter().any(|length| {
                    counts.push(steps(length));
                    counts[counts.len() - 1] <= 5 * counts[counts.len() - 2]
                });
                assert!(
                    is_linear,
                    "function {index} takes {counts:?} on {short:?} and {tail:?} in\n{source}"
                );
            }
            count += 1;
        }
        count
    });
}
