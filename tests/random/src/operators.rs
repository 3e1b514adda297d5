//! Operator rules agree with a plain shift-reduce parser that resolves conflicts as yacc does.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::scale::scaled;

use Form::{Infix, Postfix, Prefix, Ternary};

pub struct Case {
    pub source: &'static str,
    pub operators: &'static [Operator],
    pub parse: fn(&str) -> Result<String, ll1::Error>,
    pub machine: crate::machine::Machine,
}

#[derive(Clone, Copy)]
pub struct Operator {
    sign: char,
    form: Form,
    level: usize,
    fixity: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Prefix,
    Postfix,
    Infix,
    Ternary,
}

include!(concat!(env!("OUT_DIR"), "/operators.rs"));

const TOKENS: &str = "x():+-*/^<=&!~%";

#[derive(Clone)]
enum Waiting {
    Parenthesis,
    /// A ternary operator before its `:`, with its text so far.
    Middle(Operator, String),
    /// An operator before its last operand, with its text so far.
    Last(Operator, String),
}

#[derive(Clone)]
struct Reference {
    operators: &'static [Operator],
    stack: Vec<Waiting>,
    /// The operand just finished.
    operand: Option<String>,
    /// The level of the non-associative postfix operator just read.
    barred: Option<usize>,
}

impl Reference {
    fn read(mut self, token: char) -> Option<Self> {
        let barred = self.barred.take();
        let find = |is_prefix| {
            self.operators
                .iter()
                .find(|each| each.sign == token && (each.form == Prefix) == is_prefix)
        };
        match (self.operand.is_some(), token) {
            (false, 'x') => self.operand = Some("x".into()),
            (false, '(') => self.stack.push(Waiting::Parenthesis),
            (false, _) => self.stack.push(Waiting::Last(*find(true)?, token.into())),
            (true, ')' | ':') => {
                self.reduce(None)?;
                match (self.stack.pop()?, token) {
                    (Waiting::Parenthesis, ')') => {}
                    (Waiting::Middle(operator, text), ':') => {
                        self.stack
                            .push(Waiting::Last(operator, text + &self.operand.take()? + ":"));
                    }
                    _ => return None,
                }
            }
            (true, _) => {
                let operator = *find(false).filter(|operator| Some(operator.level) != barred)?;
                self.reduce(Some(operator))?;
                let text = format!("{}{token}", self.operand.take()?);
                match operator.form {
                    Infix => self.stack.push(Waiting::Last(operator, text)),
                    Ternary => self.stack.push(Waiting::Middle(operator, text)),
                    Postfix | Prefix => {
                        self.operand = Some(format!("[{text}]"));
                        self.barred = (operator.fixity == "nonassoc").then_some(operator.level);
                    }
                }
            }
        }
        Some(self)
    }

    /// Applies the waiting operators that bind tighter than `next`.
    fn reduce(&mut self, next: Option<Operator>) -> Option<()> {
        while let Some(Waiting::Last(top, text)) = self.stack.last() {
            match next {
                Some(next)
                    if next.level > top.level
                        || next.level == top.level && next.fixity == "right" =>
                {
                    break;
                }
                Some(next) if next.level == top.level && top.fixity == "nonassoc" => return None,
                _ => self.operand = Some(format!("[{text}{}]", self.operand.take()?)),
            }
            self.stack.pop();
        }
        Some(())
    }

    fn finish(mut self) -> Option<String> {
        self.reduce(None)?;
        self.operand.filter(|_| self.stack.is_empty())
    }

    fn next_tokens(&self) -> Vec<char> {
        TOKENS.chars().filter(|&token| self.clone().read(token).is_some()).collect()
    }
}

impl Case {
    /// An input, with its tree or else the offset of its error and what was expected there.
    pub fn trial(&self, rng: &mut Rng) -> (String, Result<String, (usize, BTreeSet<String>)>) {
        let mut reference =
            Reference { operators: self.operators, stack: Vec::new(), operand: None, barred: None };
        let mut input = String::new();
        let (length, is_careless) = (rng.usize(1..16), rng.bool());
        let (mut offset, mut fits) = (0, true);
        while fits && (input.len() < length || !is_careless && reference.clone().finish().is_none())
        {
            let mut tokens = reference.next_tokens();
            // After a non-associative operator, a small table may allow nothing more.
            if tokens.is_empty() {
                break;
            }
            if is_careless && rng.u8(..8) == 0 {
                tokens = TOKENS.chars().collect();
            } else if input.len() >= length || rng.bool() {
                tokens.retain(|token| "x):".contains(*token));
            }
            let Some(token) = rng.choice(tokens) else { continue };
            input.push(token);
            match reference.clone().read(token) {
                Some(next) => (reference, offset) = (next, input.len()),
                None => fits = false,
            }
        }
        let tree = reference.clone().finish();
        let mut expected: BTreeSet<_> =
            reference.next_tokens().iter().map(|token| format!("`{token}`")).collect();
        expected.extend(tree.is_some().then(|| "end of input".to_owned()));
        (input, tree.filter(|_| fits).ok_or((offset, expected)))
    }
}

#[test]
fn trees_and_errors_are_those_of_the_reference() {
    let mut rng = Rng::with_seed(3);
    let mut valid = 0;
    for case in CASES {
        for _ in 0..400 {
            let (input, outcome) = case.trial(&mut rng);
            let found = (case.parse)(&input).map_err(|error| {
                (error.span().start, error.expected().iter().map(|&name| name.to_owned()).collect())
            });
            assert_eq!(found, outcome, "{input:?} in\n{}", case.source);
            valid += usize::from(outcome.is_ok());
        }
    }
    assert!((scaled(3000)..scaled(7000)).contains(&valid), "{valid} valid");
}
