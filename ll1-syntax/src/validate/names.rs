//! What each name and literal stands for.

use std::collections::{HashMap, HashSet};

use ll1_core::{TokenId, TokenSet};

use super::tokens;
use crate::ast::{
    Expr, ExprKind, Grammar, Literal, LiteralDeclaration, Name, Parameter, Rule, TokenKey,
};
use crate::diagnostic::Diagnostic;
use crate::messages::patterns::pattern_in_rule;
use crate::messages::{context, names as say};
use crate::program::{Token, TokenSource};

/// How many unknown names get a "did you mean". Each looks at every declared name.
pub(crate) const MAX_SUGGESTIONS: usize = 50;

#[derive(Default)]
pub(crate) struct Names {
    /// Declared tokens, then literals by first use. This is the order in which errors list them.
    pub tokens: Vec<Token>,
    declared: HashMap<String, (Meaning, Name)>,
    literals: HashMap<Vec<u8>, TokenId>,
    /// The index in the grammar's `literals` of each literal that a `token` declares.
    literal_declarations: HashMap<Vec<u8>, usize>,
    ignore_case: bool,
    /// How many unknown names get a "did you mean".
    suggestions: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meaning {
    Token(TokenId),
    /// An index in the grammar's rules.
    Rule(usize),
}

/// The first `suggestions` unknown names get a "did you mean".
pub(crate) fn resolve(
    grammar: &Grammar,
    suggestions: usize,
    diagnostics: &mut Vec<Diagnostic>,
) -> Names {
    let ignore_case = grammar.options.ignore_case.is_some();
    let mut names = Names { suggestions, ignore_case, ..Names::default() };
    names.declare_all(grammar, diagnostics);
    let mut unknown = HashSet::new();
    for rule in grammar.rules.iter().filter(|rule| !rule.broken) {
        for (index, Parameter { name, .. }) in rule.parameters.iter().enumerate() {
            if let Some(first) = rule.parameter(name).filter(|&first| first != index) {
                diagnostics.push(say::duplicate(name, &rule.parameters[first].name, false));
            }
        }
        rule.walk(&mut |expr| {
            diagnostics.extend(names.check_use(grammar, rule, expr, &mut unknown))
        });
    }
    names.declare_unused_literals(grammar, diagnostics);
    tokens::name_variants(&mut names.tokens);
    names
}

impl Names {
    pub fn meaning(&self, name: &Name) -> Option<Meaning> {
        self.declared.get(&name.text).map(|(meaning, _)| *meaning)
    }

    pub fn literal(&self, literal: &Literal) -> Option<TokenId> {
        self.literals.get(&self.key(literal)).copied()
    }

    pub fn token(&self, key: &TokenKey) -> Option<TokenId> {
        match key {
            TokenKey::Literal(literal) => self.literal(literal),
            TokenKey::Name(name) => match self.meaning(name)? {
                Meaning::Token(token) => Some(token),
                Meaning::Rule(_) => None,
            },
        }
    }

    /// Literals that match the same texts are one token.
    fn key(&self, literal: &Literal) -> Vec<u8> {
        if self.ignore_case { tokens::fold_case(&literal.bytes) } else { literal.bytes.clone() }
    }

    fn declare_all(&mut self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        let patterns = grammar.patterns.iter().zip((0..).map(TokenSource::Pattern));
        let mut declared: Vec<_> =
            patterns.filter_map(|(each, source)| Some((each.name.as_ref()?, source))).collect();
        let layout = grammar.indent.iter().flat_map(|indent| &indent.tokens).enumerate();
        declared.extend(layout.map(|(index, (name, _))| (name, TokenSource::Layout(index))));
        declared.sort_by_key(|(name, _)| name.place.order.0);
        for (name, source) in declared {
            let token = tokens::new(grammar, TokenKey::Name(name.clone()), source);
            diagnostics.extend(self.declare_token(token));
        }
        for (index, LiteralDeclaration { literal, .. }) in grammar.literals.iter().enumerate() {
            if *self.literal_declarations.entry(self.key(literal)).or_insert(index) != index {
                diagnostics.push(context::literal_declared_twice(literal));
            }
        }
        let entries = grammar.external.as_ref().map_or(&[][..], |external| &external.tokens);
        for (index, entry) in entries.iter().enumerate() {
            let token = tokens::new(grammar, entry.key.clone(), TokenSource::External(index));
            diagnostics.extend(self.declare_token(token));
        }
        for (index, rule) in grammar.rules.iter().enumerate() {
            diagnostics.extend(self.declare(&rule.name, Meaning::Rule(index)));
        }
    }

    /// Makes a token of `literal`, unless it is one.
    fn declare_literal(&mut self, grammar: &Grammar, literal: &Literal) {
        if self.literal(literal).is_none() {
            let (literal, source) = match self.literal_declarations.get(&self.key(literal)) {
                Some(&index) => {
                    (&grammar.literals[index].literal, TokenSource::DeclaredLiteral(index))
                }
                None => (literal, TokenSource::Literal),
            };
            self.declare_token(tokens::new(grammar, TokenKey::Literal(literal.clone()), source));
        }
    }

    /// The literals that only a `token` or the `except` of `indent` names come last.
    fn declare_unused_literals(&mut self, grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) {
        for each in &grammar.literals {
            self.declare_literal(grammar, &each.literal);
        }
        let mut brackets = TokenSet::new();
        for key in grammar.indent.iter().flat_map(|indent| indent.brackets.as_flattened()) {
            if let TokenKey::Literal(literal) = key {
                self.declare_literal(grammar, literal);
            }
            let is_layout = |token: &TokenId| {
                matches!(self.tokens[token.index()].source, TokenSource::Layout(_))
            };
            diagnostics.extend(match self.token(key).filter(|token| !is_layout(token)) {
                None => Some(context::bracket_is_no_token(key.place())),
                Some(token) => {
                    (!brackets.insert(token)).then(|| context::bracket_listed_twice(key.place()))
                }
            });
        }
    }

    fn declare_token(&mut self, token: Token) -> Option<Diagnostic> {
        let id = TokenId::from_index(self.tokens.len());
        let mistake = match &token.key {
            TokenKey::Name(name) => self.declare(name, Meaning::Token(id)),
            TokenKey::Literal(literal) => {
                let first = *self.literals.entry(self.key(literal)).or_insert(id);
                (first != id).then(|| say::duplicate_literal(literal))
            }
        };
        if mistake.is_none() {
            self.tokens.push(token);
        }
        mistake
    }

    fn declare(&mut self, name: &Name, meaning: Meaning) -> Option<Diagnostic> {
        let (first, first_name) =
            self.declared.entry(name.text.clone()).or_insert_with(|| (meaning, name.clone()));
        if *first == meaning {
            return None;
        }
        let both_rules = matches!((*first, meaning), (Meaning::Rule(_), Meaning::Rule(_)));
        Some(if first_name.place.order < name.place.order {
            say::duplicate(name, first_name, both_rules)
        } else {
            say::duplicate(first_name, name, both_rules)
        })
    }

    fn check_use(
        &mut self,
        grammar: &Grammar,
        rule: &Rule,
        expr: &Expr,
        unknown: &mut HashSet<String>,
    ) -> Option<Diagnostic> {
        match &expr.kind {
            ExprKind::Literal(literal) if self.literal(literal).is_none() => {
                self.declare_literal(grammar, literal);
                grammar.external.is_some().then(|| say::literal_not_in_extern(literal))
            }
            ExprKind::Name(name, arguments) => {
                let wanted = match (rule.parameter(name), self.meaning(name)) {
                    (Some(_), _) | (_, Some(Meaning::Token(_))) => 0,
                    (_, Some(Meaning::Rule(index))) if grammar.rules[index].broken => return None,
                    (_, Some(Meaning::Rule(index))) => grammar.rules[index].parameters.len(),
                    (None, None) if !unknown.insert(name.text.clone()) => return None,
                    (None, None)
                        if grammar.subpatterns.iter().any(|it| it.name.text == name.text) =>
                    {
                        return Some(pattern_in_rule(name));
                    }
                    (None, None) => {
                        let mut known = Vec::new();
                        if unknown.len() <= self.suggestions {
                            known.extend(rule.parameters.iter().map(|it| it.name.text.as_str()));
                            known.extend(self.declared.keys().map(String::as_str));
                        }
                        return Some(say::unknown(name, &known));
                    }
                };
                (arguments.len() != wanted)
                    .then(|| say::argument_count(expr.place, name, wanted, arguments.len()))
            }
            _ => None,
        }
    }
}
