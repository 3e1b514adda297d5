use ll1_core::{
    Analysis, Conflict, ConflictKind, Example, Examples, Grammar, RuleId, Symbol, TokenId,
};

use crate::oracle::{Chart, Starts, strings_below};
use crate::support::{grammar, random_grammar};

fn first_example(grammar: &Grammar) -> Option<Example> {
    let analysis = Analysis::new(grammar);
    Examples::new(grammar, &analysis).find(&analysis.conflicts()[0])
}

/// The first conflict's example, as `input • token: [matched] rest or [matched] rest`.
fn shown(text: &str) -> String {
    let grammar = grammar(text);
    let example = first_example(&grammar).unwrap();
    let words = |tokens: &[TokenId]| {
        tokens.iter().map(|&t| grammar.token_name(t)).collect::<Vec<_>>().join(" ")
    };
    let [a, b] = example
        .choices
        .map(|choice| format!("[{}]{}", words(&choice.matched.head), words(&choice.rest.head)));
    format!("{} • {}: {a} or {b}", words(&example.input.head), grammar.token_name(example.token))
}

#[test]
fn first_first_shows_how_each_choice_goes_on() {
    let text = "block = begin stmt end; stmt = id := n | call; call = id ( )";
    assert_eq!(shown(text), "begin • id: [id := n]end or [id ( )]end");
}

#[test]
fn the_token_must_follow_in_the_very_context() {
    assert_eq!(shown("s = a y | p q a x; a = x | "), "p q • x: [x]x or []x");
}

#[test]
fn the_token_with_the_shortest_input_is_chosen() {
    assert_eq!(shown("s = p p a x | q a y; a = b | ; b = x | y"), "q • y: [y]y or []y");
}

#[test]
fn two_empty_alternatives_can_conflict_at_the_end() {
    assert_eq!(shown("s = go a; a = b | c; b = ; c = "), "go • $: [] or []");
}

#[test]
fn a_conflict_that_needs_an_endless_rule_has_no_example() {
    assert_eq!(first_example(&grammar("s = x | x loop; loop = y loop")), None);
}

#[test]
fn an_exponential_input_is_cut() {
    for (doublings, token, elided) in [(10, "x", 1024 + 1 - 24), (200, "x", u64::MAX), (200, "", 0)]
    {
        let rules: String = (0..doublings).map(|i| format!("d{i} = d{0} d{0};", i + 1)).collect();
        let grammar = grammar(&format!("s = d0 go c; c = y | y; {rules} d{doublings} = {token}"));
        let input = first_example(&grammar).unwrap().input;
        assert_eq!(input.elided, elided);
        assert_eq!(grammar.token_name(*input.tail.last().unwrap_or(&input.head[0])), "go");
    }
}

#[test]
fn examples_are_real_and_shortest_on_random_grammars() {
    const SEARCHED_BELOW: usize = 3;
    let mut checked = 0;
    for seed in 0..3000 {
        let grammar = random_grammar(seed);
        let (analysis, starts) = (Analysis::new(&grammar), Starts::new(&grammar));
        let examples = Examples::new(&grammar, &analysis).with_limit(1000);
        // One conflict for each grammar keeps the oracle's work small.
        let Some(conflict) = fastrand::Rng::with_seed(seed).choice(analysis.conflicts()) else {
            continue;
        };
        let undecided =
            |entry, input: &[TokenId]| undecided_tokens(&grammar, &starts, conflict, entry, input);

        let example = examples.find(conflict);
        let len = example.as_ref().map_or(usize::MAX, |example| example.input.head.len());
        for shorter in strings_below(&grammar, len.min(SEARCHED_BELOW)) {
            assert!(
                grammar.entries().iter().all(|&entry| undecided(entry, &shorter).is_empty()),
                "seed {seed}"
            );
        }
        let Some(example) = example else { continue };
        assert!(
            undecided(example.entry, &example.input.head).contains(&example.token),
            "seed {seed}"
        );
        for choice in &example.choices {
            let onward = [choice.matched.head.as_slice(), &choice.rest.head].concat();
            assert_eq!(
                onward.first().copied().unwrap_or(grammar.end()),
                example.token,
                "seed {seed}"
            );
            assert!(
                Chart::new(&grammar, &choice.matched.head)
                    .derives(grammar.symbols(choice.production)),
                "seed {seed}"
            );
            let whole = [example.input.head.as_slice(), &onward].concat();
            assert!(Chart::new(&grammar, &whole).derives(&[example.entry.into()]), "seed {seed}");
        }
        if conflict.kind != ConflictKind::FirstFirst {
            assert!(chain_holds(&grammar, &starts, conflict.rule, &example), "seed {seed}");
        }
        checked += 1;
    }
    assert!(checked > 1000, "only {checked} examples");
}

/// The conflict's tokens on which, after `input`, both productions are possible in the way that its kind says.
fn undecided_tokens(
    grammar: &Grammar,
    starts: &Starts,
    conflict: &Conflict,
    entry: RuleId,
    input: &[TokenId],
) -> Vec<TokenId> {
    let faced = Chart::new(grammar, input).faced(entry, starts);
    let [a, b] = conflict.productions.map(|production| starts.of(grammar.symbols(production)));
    let undecided = |&token: &TokenId| {
        let follows = faced.contains(&(conflict.rule, token));
        match conflict.kind {
            ConflictKind::FirstFirst => {
                faced.iter().any(|&(rule, _)| rule == conflict.rule)
                    && (&a & &b).contains(&Some(token))
            }
            ConflictKind::FirstFollow => follows && a.contains(&Some(token)) && b.contains(&None),
            ConflictKind::BothEmpty => follows && (&a & &b).contains(&None),
        }
    };
    conflict.tokens.iter().filter(undecided).collect()
}

fn chain_holds(grammar: &Grammar, starts: &Starts, mut rule: RuleId, example: &Example) -> bool {
    let ends_input = example.token == grammar.end();
    for (index, &(production, position)) in example.follow_chain.iter().enumerate() {
        let symbols = grammar.symbols(production);
        let gives_token = index + 1 == example.follow_chain.len() && !ends_input;
        let next = gives_token.then_some(example.token);
        if symbols[position] != Symbol::Rule(rule)
            || !starts.of(&symbols[position + 1..]).contains(&next)
        {
            return false;
        }
        rule = grammar.rule_of(production);
    }
    if ends_input { rule == example.entry } else { !example.follow_chain.is_empty() }
}
