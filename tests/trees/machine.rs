//! One entry point's functions behind one type, and what must hold of them on any input.

use std::ops::Range;

use ll1::{ErrorKind, Event, Syntax, Tree};

/// The [`Machine`] of `grammar::rule`.
macro_rules! machine {
    ($grammar:ident :: $rule:ident) => {{
        use $crate::machine::{Machine, Snapshot, View};
        Machine {
            grammar: &$grammar::GRAMMAR,
            parse: |text| $grammar::$rule(View::of(text)).map(drop),
            tree: |text| Snapshot::of($grammar::tree::$rule(View::of(text))),
            expected: |text| $grammar::expected::$rule(View::of(text)),
            generate: |seed, size| $grammar::generate::$rule(seed, size).into(),
        }
    }};
}

pub struct Machine {
    pub grammar: &'static ll1::Grammar,
    pub parse: fn(&[u8]) -> Result<(), ll1::Error>,
    pub tree: fn(&[u8]) -> Snapshot,
    pub expected: fn(&[u8]) -> Result<Vec<&'static str>, ll1::Error>,
    pub generate: fn(u64, usize) -> Vec<u8>,
}

/// `str` or `[u8]`.
pub trait View {
    fn of(bytes: &[u8]) -> &Self;
}

impl View for str {
    fn of(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }
}

impl View for [u8] {
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

/// A tree's walk and errors.
pub struct Snapshot {
    pub steps: Vec<Step>,
    pub errors: Vec<ll1::Error>,
}

pub struct Step {
    pub role: Role,
    /// The variant of `Rule` or `Token`.
    pub name: String,
    pub span: Range<usize>,
    pub is_missing: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Enter,
    Leave,
    Token,
    Skipped,
    Stray,
}

impl Snapshot {
    pub fn of<R: Syntax>(tree: Tree<'_, R>) -> Self {
        let (mut steps, mut open) = (Vec::new(), Vec::new());
        for event in tree.walk() {
            steps.push(match event {
                Event::Enter(node) | Event::Leave(node) => {
                    let role = if event == Event::Enter(node) { Role::Enter } else { Role::Leave };
                    assert!(role == Role::Enter || open.pop() == Some(node));
                    assert!(node.parent() == open.last().copied());
                    open.extend((role == Role::Enter).then_some(node));
                    let name = format!("{:?}", node.rule());
                    Step { role, name, span: node.span(), is_missing: node.is_missing() }
                }
                Event::Leaf(leaf) => {
                    assert!(open.last() == Some(&leaf.parent()));
                    assert!(leaf.span().last().is_none_or(|at| tree.token_at(at) == Some(leaf)));
                    let role = match (leaf.is_skipped(), leaf.is_stray()) {
                        (true, _) => Role::Skipped,
                        (_, true) => Role::Stray,
                        _ => Role::Token,
                    };
                    let name = format!("{:?}", leaf.kind());
                    Step { role, name, span: leaf.span(), is_missing: leaf.is_missing() }
                }
            });
        }
        Self { steps, errors: tree.into_errors() }
    }

    /// The tokens that the parse took.
    pub fn tokens(&self) -> impl Iterator<Item = &Step> {
        self.steps.iter().filter(|step| step.role == Role::Token)
    }

    /// Whether the leaves tile the input, and each node spans exactly its own leaves.
    pub fn tiles(&self, length: usize) -> bool {
        let mut at = 0;
        let tiles = self.steps.iter().all(|Step { role, span, is_missing, name }| match role {
            Role::Enter => span.start == at,
            Role::Leave => span.end == at,
            _ => {
                // The tokens of `indent` may be empty, and so may a fault in it.
                let is_layout = ["NEWLINE", "INDENT", "DEDENT", "Invalid"].contains(&name.as_str());
                std::mem::replace(&mut at, span.end) == span.start
                    && (span.is_empty() == *is_missing || span.is_empty() && is_layout)
            }
        });
        tiles && at == length
    }
}

impl Machine {
    /// The tree of `input`, after checking it against the input, the typed parser and `expected`.
    pub fn checked_tree(&self, input: &[u8], grammar: &str) -> Snapshot {
        let place = || format!("\"{}\" in\n{grammar}", input.escape_ascii());
        let (tree, parsed) = ((self.tree)(input), (self.parse)(input));
        assert!(tree.tiles(input.len()), "{}", place());
        assert!(
            tree.errors.is_sorted_by(|one, next| one.span().start < next.span().start),
            "{}",
            place()
        );
        let is_repaired = tree.steps.iter().any(|step| step.is_missing || step.role == Role::Stray);
        assert!(!is_repaired || !tree.errors.is_empty(), "{}", place());

        let all_of = |error: &ll1::Error| format!("{error:?} {:?}", error.expected());
        let expected = (self.expected)(input).map_err(|error| all_of(&error));
        match parsed.as_ref().map_err(|error| (error.kind(), error)) {
            // The typed parser has stopped before any syntax error that there may be.
            Err((ErrorKind::Action(_) | ErrorKind::TooDeep, _)) => return tree,
            Ok(()) => assert_eq!(expected.unwrap().last(), Some(&"end of input"), "{}", place()),
            Err((ErrorKind::UnexpectedEnd, error)) => {
                assert_eq!(expected.unwrap(), error.expected(), "{}", place());
            }
            Err((_, error)) => assert_eq!(expected, Err(all_of(error)), "{}", place()),
        }
        assert_eq!(
            tree.errors.first().map(all_of),
            parsed.as_ref().err().map(all_of),
            "{}",
            place()
        );
        tree
    }

    /// A generated input and its tree, which has no errors.
    pub fn checked_sample(&self, seed: u64, size: usize, grammar: &str) -> (Vec<u8>, Snapshot) {
        let input = (self.generate)(seed, size);
        let (tree, shown) = (self.checked_tree(&input, grammar), input.escape_ascii());
        assert!(tree.errors.is_empty(), "\"{shown}\" in\n{grammar}\n{}", tree.errors[0]);
        let is_too_deep =
            (self.parse)(&input).is_err_and(|error| matches!(error.kind(), ErrorKind::TooDeep));
        assert!(!is_too_deep, "\"{shown}\" in\n{grammar}");
        (input, tree)
    }

    /// The productions of rules under `entry` that none of `inputs`, each a list of token names, uses.
    pub fn unused_productions(&self, entry: &'static str, inputs: &[Vec<&str>]) -> Vec<String> {
        let rules: std::collections::HashMap<_, _> =
            self.grammar.rules().map(|rule| (rule.name(), rule)).collect();
        let mut unused = std::collections::BTreeSet::new();
        let mut pending = vec![entry];
        while let Some(name) = pending.pop() {
            for production in rules.get(name).iter().flat_map(|rule| rule.productions()) {
                if unused.insert((name, production.symbols().collect::<Vec<_>>())) {
                    pending.extend(production.symbols());
                }
            }
        }
        for input in inputs {
            self.derive(entry, input, &mut |rule, symbols| _ = unused.remove(&(rule, symbols)));
        }
        unused.iter().map(|(rule, symbols)| format!("{rule} → {}", symbols.join(" "))).collect()
    }

    /// Parses token names by the textbook algorithm on the public table, and shows `visit` each
    /// production. Returns the user's rules as they start, with `.` for a token and `)` for an end.
    pub fn derive(
        &self,
        entry: &'static str,
        mut input: &[&str],
        visit: &mut dyn FnMut(&'static str, Vec<&'static str>),
    ) -> Vec<&'static str> {
        let rules: std::collections::HashMap<_, _> =
            self.grammar.rules().map(|rule| (rule.name(), rule)).collect();
        let (mut stack, mut outline) = (vec![entry], Vec::new());
        while let Some(name) = stack.pop() {
            let next = input.first().copied().unwrap_or("end of input");
            match rules.get(name) {
                None if name == ")" => outline.push(name),
                None => {
                    assert_eq!(name, next);
                    input = &input[1..];
                    outline.push(".");
                }
                Some(rule) => {
                    if !rule.is_helper() {
                        outline.push(name);
                        stack.push(")");
                    }
                    let symbols: Vec<_> = rule.predict(next).unwrap().symbols().collect();
                    stack.extend(symbols.iter().rev());
                    visit(name, symbols);
                }
            }
        }
        outline
    }
}
