//! The machine and the trees on a table that is built at run time, with no generated code.

use std::convert::Infallible;

use ll1::Event;
use ll1_machine::lex::patterns::{Patterns, Scanners};
use ll1_machine::lex::tokenizer::{ContextualTokenizer, Tokenizer};
use ll1_runtime::error::Locator;
use ll1_runtime::token::{Kind, UNSCANNED};
use ll1_syntax::program::calls::Calls;
use ll1_syntax::{Checked, table};
use ll1_tree::completion::untyped::UntypedCompletion;
use ll1_tree::tree::{Job, UntypedTree};

macro_rules! compiled_and_as_text {
    ($($grammar:tt)*) => {
        ll1::grammar! { $($grammar)* }
        const GRAMMAR: &str = stringify!($($grammar)*);
    };
}

compiled_and_as_text! {
    mod blocks;
    skip r"[ \t]+";
    token NAME as "a name" = "[a-z]+";
    pub rule file = statement*;
    rule statement as "a statement" = #[lookahead] NAME "=" sum ";" | sum ";" | "{" statement* "}";
    rule sum = #[left(1)] sum "+" sum | #[transparent] atom;
    rule atom = NAME | "(" sum ")";
}

/// Leaves every scan to the automata in the tables.
#[derive(Clone)]
struct ByTable<'a>(&'a Patterns<'a>);

impl Scanners for ByTable<'_> {
    type Input = str;

    fn patterns<'table>(&self) -> &'table Patterns<'table>
    where
        Self: 'table,
    {
        self.0
    }

    fn scan(&self, _: u16, _: &str, start: usize) -> (Kind, usize) {
        (UNSCANNED, start)
    }

    fn extend(&self, _: &str, _: usize, found: (Kind, usize)) -> (Kind, usize) {
        found
    }
}

/// Calls `check` on every prefix of a broken text and of a valid one.
fn for_each_text(check: impl Fn(&str, Job<'_>, &mut dyn Tokenizer)) {
    let Checked { syntax, program, lexicon, .. } = &ll1_syntax::check(GRAMMAR.parse().unwrap());
    let built = table::Table::new(syntax, program, lexicon.as_ref(), &Calls::new(program));
    table::Patterns::new(program, lexicon.as_ref().unwrap()).lend(syntax, program, |patterns| {
        built.lend(syntax, program, lexicon.as_ref(), |table| {
            for whole in ["a = b + (c + d); { e; f = g; }", "a = + b; ) { c ? d; = ; (e"] {
                for text in (0..=whole.len()).map(|end| &whole[..end]) {
                    let (entry, bytes) = (built.entries[0].unwrap(), Some(text.as_bytes()));
                    let job = Job { table, entry, text: bytes, fast_lexer: None };
                    check(text, job, &mut ContextualTokenizer::new(ByTable(patterns)));
                }
            }
        });
    });
}

/// Each event of a walk, as the index of its rule if it has one, and its span.
fn outline<R: ll1::Syntax>(
    root: ll1::Node<'_, R>,
    index: fn(R) -> u16,
) -> Vec<(Option<u16>, std::ops::Range<usize>)> {
    let line = |event| match event {
        Event::Enter(node) | Event::Leave(node) => (Some(index(node.rule())), node.span()),
        Event::Leaf(leaf) => (None, leaf.span()),
    };
    root.walk().map(line).collect()
}

#[test]
fn a_borrowed_table_gives_the_tree_and_the_errors_of_generated_code() {
    for_each_text(|text, job, tokenizer| {
        let typed = blocks::tree::file(text);
        let untyped =
            tokenizer.read(text.as_bytes(), |source| UntypedTree::new(job, source)).unwrap();
        assert_eq!(
            outline(untyped.root(), |rule| rule.0),
            outline(typed.root(), |rule| rule as u16)
        );
        let mut locator = Locator::new(job.text);
        let errors = untyped
            .faults
            .into_iter()
            .map(|fault| fault.diagnose::<Infallible>(job.table, &mut locator).to_string());
        assert_eq!(
            Vec::from_iter(errors),
            Vec::from_iter(typed.errors().iter().map(ToString::to_string))
        );
    });
}

#[test]
fn a_borrowed_table_gives_the_completions_of_generated_code() {
    for_each_text(|text, job, tokenizer| {
        let literals = Vec::from_iter(
            job.table.vocabulary.names.iter().map(|name| name.split('`').nth(1).unwrap_or("")),
        );
        let typed = blocks::complete::file(text, text.len());
        let untyped = UntypedCompletion::in_text(job, tokenizer, &literals, text.len());
        assert_eq!(untyped.span, typed.span());
        let ours = untyped
            .paths()
            .iter()
            .map(|path| (path.kind, Vec::from_iter(untyped.rules(job.table, path))));
        let theirs = typed
            .candidates()
            .map(|each| (each.token() as Kind, each.rules().map(|rule| rule as u16).collect()));
        assert_eq!(Vec::from_iter(ours), Vec::from_iter(theirs), "{text}");
    });
}
