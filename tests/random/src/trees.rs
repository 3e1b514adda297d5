//! The table-driven machine agrees with the typed parsers, which the other modules check.

use fastrand::Rng;

use crate::machine::{Machine, Role, Snapshot};
use crate::scale::scaled;
use crate::stack::with_large_stack;
use crate::{grammars, lexers, operators};

mod greedy {
    pub struct Case {
        pub source: &'static str,
        pub machine: crate::machine::Machine,
    }

    include!(concat!(env!("OUT_DIR"), "/greedy.rs"));
}

/// The grammars whose tokens are single characters, with their entry rules.
fn plain_cases() -> impl Iterator<Item = (&'static Machine, &'static str, &'static str)> {
    let grammars = grammars::CASES.iter().map(|case| (&case.machine, case.source, "r0"));
    grammars.chain(operators::CASES.iter().map(|case| (&case.machine, case.source, "e")))
}

/// `input` with some characters removed, added or replaced.
fn damaged(mut input: Vec<u8>, alphabet: &[u8], rng: &mut Rng) -> Vec<u8> {
    for _ in 0..rng.usize(1..6) {
        let start = rng.usize(..=input.len());
        let end = input.len().min(start + rng.usize(..3));
        input
            .splice(start..end, (0..rng.usize(..3)).map(|_| alphabet[rng.usize(..alphabet.len())]));
    }
    input
}

/// `input` on several lines that are indented at random, so that recovery reads its layout.
pub fn laid_out(input: &str, rng: &mut Rng) -> String {
    let mut blanks = || if rng.u8(..3) == 0 { ["\n", "\n ", "\n  "][rng.usize(..3)] } else { "" };
    input
        .chars()
        .map(|character| format!("{}{character}", blanks()))
        .collect::<String>()
        .trim_start()
        .to_owned()
}

#[test]
fn trees_are_lossless_and_their_first_error_is_the_typed_parsers() {
    with_large_stack(|| {
        let mut rng = Rng::with_seed(5);
        let greedy = greedy::CASES.iter().map(|case| (&case.machine, case.source, "top"));
        let mut counts = [0; 3];
        for (machine, source, _) in plain_cases().chain(greedy) {
            let inputs = [4, 20, 80].map(|size| (machine.generate)(rng.u64(..), size));
            let letters = machine.grammar.tokens().iter().map(|name| name.as_bytes()[1]);
            let alphabet: Vec<u8> = letters.chain(*b" ?").collect();
            for _ in 0..60 {
                let input = rng.choice(&inputs).unwrap().clone();
                let tree = machine.checked_tree(&damaged(input, &alphabet, &mut rng), source);
                counts[tree.errors.len().min(2)] += 1;
            }
        }
        assert!(
            counts.iter().all(|&count| count > scaled(200)),
            "inputs with 0, 1 and more errors: {counts:?}"
        );
    });
}

#[test]
fn a_repaired_input_is_valid() {
    with_large_stack(|| {
        let mut rng = Rng::with_seed(6);
        let mut repaired = 0;
        for case in grammars::CASES {
            for _ in 0..100 {
                let input = case.trial(&mut rng).input;
                let input = if rng.bool() { laid_out(&input, &mut rng) } else { input };
                let tree = case.machine.checked_tree(input.as_bytes(), case.source);
                if tree.steps.iter().any(|step| step.role == Role::Enter && step.is_missing) {
                    continue;
                }
                let tokens =
                    tree.tokens().map(|token| token.name.replace("Comma", ",").to_lowercase());
                let input: String = tokens.collect();
                assert!((case.parse)(&input).is_ok(), "{input:?} in\n{}", case.source);
                repaired += usize::from(!tree.errors.is_empty());
            }
        }
        assert!(repaired > scaled(1000), "{repaired}");
    });
}

#[test]
fn operators_nest_as_in_the_reference() {
    let mut rng = Rng::with_seed(7);
    for case in operators::CASES {
        for _ in 0..200 {
            let (input, outcome) = case.trial(&mut rng);
            let tree = case.machine.checked_tree(input.as_bytes(), case.source);
            if let Ok(expected) = outcome {
                // Far into an input, the builder takes its fast path.
                let input = "(".repeat(20) + &input + &")".repeat(20);
                let deep = case.machine.checked_tree(input.as_bytes(), case.source);
                assert_eq!(bracketed(&deep, &input), expected, "{input:?} in\n{}", case.source);
                let input = &input[20..input.len() - 20];
                assert_eq!(bracketed(&tree, input), expected, "{input:?} in\n{}", case.source);
            }
        }
    }
}

/// The input with brackets around each operator's node, and no parentheses.
fn bracketed(tree: &Snapshot, input: &str) -> String {
    let mut open = vec![(String::new(), false)];
    for step in &tree.steps {
        let (text, is_operator) = match (step.role, &input[step.span.clone()]) {
            (Role::Enter, _) => {
                open.push((String::new(), false));
                continue;
            }
            (Role::Leave, _) => match open.pop().unwrap() {
                (text, true) => (format!("[{text}]"), false),
                atom => atom,
            },
            (_, "(" | ")") => continue,
            (_, token) => (token.to_owned(), token != "x"),
        };
        let parent = open.last_mut().unwrap();
        *parent = (parent.0.clone() + &text, parent.1 || is_operator);
    }
    open.pop().unwrap().0
}

#[test]
fn generated_inputs_have_the_textbook_tree_and_reach_every_alternative() {
    with_large_stack(|| {
        for (machine, source, entry) in plain_cases() {
            let names = machine.grammar.tokens();
            let mut unused = machine.unused_productions(entry, &[]);
            for round in 0..1000 {
                let mut inputs = Vec::new();
                for seed in 20 * round..20 * (round + 1) {
                    // An alternative may need a long input, or leave room for only a few tokens.
                    let size = [20, 20, 20, 20, 80, 1][round as usize % 6] << (seed % 4);
                    // One that lies deep among long ones is rare until inputs are many times its length.
                    let size = size * (1 + round as usize / 100);
                    let (input, tree) = machine.checked_sample(seed, size, source);
                    let name =
                        |at: usize| names.iter().find(|name| name.as_bytes()[1] == input[at]);
                    let tokens: Vec<_> =
                        tree.tokens().map(|token| *name(token.span.start).unwrap()).collect();
                    // In the table, operators are a flat loop.
                    if entry == "r0" {
                        assert_eq!(
                            outline(&tree),
                            machine.derive(entry, &tokens, &mut |_, _| ()),
                            "{source}"
                        );
                    }
                    inputs.push(tokens);
                }
                let unused_in_round = machine.unused_productions(entry, &inputs);
                unused.retain(|production| unused_in_round.contains(production));
                if unused.is_empty() {
                    break;
                }
            }
            assert!(unused.is_empty(), "{unused:?} in\n{source}");
        }
    });
}

/// The tree in the form that [`Machine::derive`] gives.
fn outline(tree: &Snapshot) -> Vec<&str> {
    let parts = tree.steps.iter().filter_map(|step| match step.role {
        Role::Enter => Some(step.name.as_str()),
        Role::Leave => Some(")"),
        Role::Token => Some("."),
        Role::Skipped | Role::Stray => None,
    });
    parts.collect()
}

#[test]
fn generation_respects_greedy_items() {
    let mut inhabited = 0;
    for case in greedy::CASES {
        // Every viable prefix of up to 10 tokens, to learn whether the parser accepts anything.
        let mut prefixes = vec![Vec::new()];
        let mut accepts = false;
        while let Some(prefix) = prefixes.pop().filter(|_| !accepts) {
            let next = (case.machine.expected)(&prefix).unwrap();
            accepts = next.contains(&"end of input");
            let longer = next.iter().map(|name| [&prefix, &name.as_bytes()[1..2]].concat());
            prefixes.extend(longer.filter(|longer| longer.len() <= 10));
        }
        if accepts {
            inhabited += 1;
            (0..30).for_each(|seed| {
                drop(case.machine.checked_sample(seed, seed as usize, case.source))
            });
        } else {
            let input = (case.machine.generate)(1, 20);
            assert!(input.is_empty() || (case.machine.parse)(&input).is_ok(), "{}", case.source);
        }
    }
    assert!(inhabited >= greedy::CASES.len() / 3, "{inhabited}");
}

#[test]
fn leaves_are_the_tokens_of_any_lexer_and_generated_text_lexes() {
    let mut rng = Rng::with_seed(8);
    let mut sizes = Vec::new();
    for case in lexers::CASES {
        for _ in 0..200 {
            let fragments = rng.choose_multiple(lexers::FRAGMENTS.iter(), 5);
            let count = if rng.u8(..8) == 0 { 200 } else { rng.usize(..20) };
            let input: String =
                (0..count).map(|_| *fragments[rng.usize(..fragments.len())]).collect();
            let tree = case.machine.checked_tree(input.as_bytes(), case.source);
            // An invalid token may cover more text in a tree, so the comparison stops there.
            let leaves = tree
                .steps
                .iter()
                .filter(|step| matches!(step.role, Role::Token | Role::Stray) && !step.is_missing);
            let leaves =
                leaves.take_while(|step| step.name != "Invalid").map(|step| step.span.clone());
            let count = case.machine.grammar.tokens().len();
            let tokens = (case.fast)(input.as_bytes()).0.into_iter();
            let tokens = tokens.take_while(|token| usize::from(token.kind) < count);
            let mut spans: Vec<_> = tokens.map(|token| token.start..token.end).collect();
            let leaves: Vec<_> = leaves.collect();
            // Recovery may take a token of several lines for a string that has run on.
            if !tree.errors.is_empty()
                && spans.get(leaves.len()).is_some_and(|span| {
                    input.as_bytes()[span.clone()].iter().any(|byte| b"\n\r".contains(byte))
                })
            {
                spans.truncate(leaves.len());
            }
            assert_eq!(leaves, spans, "{input:?} in\n{}", case.source);
        }
        for seed in 0..10 {
            sizes.push(case.machine.checked_sample(seed, 30, case.source).1.tokens().count());
        }
    }
    // If one pattern matches any few tokens run together, no long input exists.
    let near = sizes.iter().filter(|size| (15..=45).contains(*size)).count();
    assert!(near >= sizes.len() * 4 / 5, "{sizes:?}");
}
