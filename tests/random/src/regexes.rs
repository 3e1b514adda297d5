//! Many more regexes than can be compiled into lexers: the automaton behind the fast paths, and the
//! regex that logos is given, match what regex-automata finds in the source.

#[path = "../build/regexes.rs"]
mod random;

use fastrand::Rng;
use ll1_reference::judge::Judge;

use crate::scale::scaled;

const COUNT: usize = scaled(600);

#[test]
fn the_automaton_and_the_regex_for_logos_mean_what_the_source_does() {
    let seed = std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap());
    let mut rng = Rng::with_seed(seed);
    let (mut accepted, mut matched) = (0, 0);
    for index in 0..COUNT {
        let is_bytes = index % 3 == 0;
        let syntax = random::Syntax { is_bytes, has_large_classes: index % 5 == 0 };
        let (head, part) = (syntax.regex(&mut rng, 3), syntax.regex(&mut rng, 2));
        // Every other regex has its second part in a `pattern`.
        let source = format!("{head}(?:{part})");
        let written = if index % 2 == 0 { source.clone() } else { format!("{head}(?&PART)") };
        let option = if is_bytes { "#[bytes]" } else { "" };
        let grammar = format!(
            "{option} mod m; pattern PART = {part:?}; token T = {written:?}; pub rule s = T;"
        );
        let checked = ll1_syntax::check(grammar.parse().unwrap());
        if let Some(error) = checked.diagnostics.iter().find(|found| found.is_error()) {
            let reasons = ["matches the empty string", "can never match", "too large a lexer"];
            assert!(reasons.iter().any(|why| error.headline.contains(why)), "{error}\n{grammar}");
            continue;
        }
        accepted += 1;
        let lexicon = checked.lexicon.unwrap();
        let mut judge = Judge::new(&[&source], is_bytes);
        let explicit = format!("(?u){}", lexicon.patterns[0].explicit_regex());
        let mut for_logos = Judge::new(&[&explicit], is_bytes);
        for round in 0..30 {
            let text = if round % 2 == 0 { judge.walk(&mut rng) } else { for_logos.walk(&mut rng) };
            let right = judge.longest_match(&text);
            let own = lexicon.longest_match(&text).map(|found| (found.pattern, found.length));
            let found = [own, for_logos.longest_match(&text)];
            assert_eq!(found, [right; 2], "\"{}\" in\n{grammar}", text.escape_ascii());
            matched += usize::from(right.is_some());
        }
    }
    assert!(accepted > COUNT / 2 && matched > 8 * accepted, "{matched} matches of {accepted}");
}
