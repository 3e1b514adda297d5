//! The syntax tree to a [`Program`].
//!
//! Whatever is wrong becomes a token of its own that nothing else uses, and so clashes with nothing.

mod bnf;
mod choices;
mod inline;
mod instances;
mod repeats;
pub(crate) mod substitute;

use ll1_core::lean::LeanSlice;
use ll1_core::{Analysis, Symbol};

use crate::ast::print::Shape;
use crate::ast::{self, Expr, ExprKind};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Item, ItemKind, OriginKind, Program, Rule};
use crate::validate::names::{Meaning, Names};
use bnf::Bnf;
use instances::Instances;

pub(crate) fn lower(
    syntax: &ast::Grammar,
    names: &Names,
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let mut lowering = Lowering {
        syntax,
        names,
        diagnostics,
        bnf: Bnf::new(&names.tokens),
        instances: Instances::default(),
        owner: 0,
    };
    let roots = lowering.declare_plain_rules();
    let mut rules = Vec::new();
    while rules.len() < lowering.instances.len() {
        rules.push(lowering.rule(rules.len()));
    }
    inline::check(&rules, syntax, lowering.diagnostics);

    let Bnf { mut builder, origins, production_origins, .. } = lowering.bnf;
    for root in roots {
        builder.entry(rules[root].id);
    }
    let grammar = builder.build();
    let analysis = Analysis::new(&grammar);
    let tokens = names.tokens.clone();
    Program { tokens, rules, grammar, analysis, origins, production_origins }
}

struct Lowering<'run> {
    syntax: &'run ast::Grammar,
    names: &'run Names,
    diagnostics: &'run mut Vec<Diagnostic>,
    bnf: Bnf,
    instances: Instances,
    /// The instance being lowered.
    owner: usize,
}

impl Lowering<'_> {
    /// Gives every rule without parameters its instance. Returns those where the check starts.
    fn declare_plain_rules(&mut self) -> Vec<usize> {
        let (syntax, names) = (self.syntax, self.names);
        let mut is_root = syntax.rules.map_vec(|rule| rule.visibility.is_some());
        if !is_root.contains(&true)
            && let Some(first) = is_root.first_mut()
        {
            *first = true;
        }
        // A broken rule calls nothing, so what it mentions would otherwise go unchecked.
        for rule in syntax.rules.iter().filter(|rule| rule.broken) {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name, _) = &expr.kind
                    && let Some(Meaning::Rule(index)) = names.meaning(name)
                {
                    is_root[index] = true;
                }
            });
        }
        let mut roots = Vec::new();
        for (index, rule) in syntax.rules.iter().enumerate() {
            if rule.parameters.is_empty() {
                let instance = self.instance(index, &[], rule.name.place);
                roots.extend(instance.filter(|_| is_root[index]));
            }
        }
        roots
    }

    fn rule(&mut self, index: usize) -> Rule {
        self.owner = index;
        let (instance, alternatives) = self.instance_body(index);
        let (body, operators) = self.rule_choices(instance.id, &alternatives);
        let (value_type, inline) = match instance.value_type {
            Some(value_type) => (Some(value_type.tokens), value_type.inferred),
            None => (None, false),
        };
        Rule {
            id: instance.id,
            declaration: instance.declaration,
            value_type,
            inline,
            body,
            operators,
        }
    }

    fn declaration(&self) -> &ast::Rule {
        &self.syntax.rules[self.instances[self.owner].declaration]
    }

    fn item(&mut self, expr: &Expr, greedy: Option<Place>) -> Item {
        let (symbol, kind) = match &expr.kind {
            ExprKind::Group(alternatives) => {
                let row =
                    self.helper(Shape(expr).to_string(), OriginKind::Group, expr.place, greedy);
                (row.into(), ItemKind::Group(self.group_choice(row, alternatives)))
            }
            ExprKind::Repeat(repeat) => self.repeat(expr, repeat, greedy),
            ExprKind::Literal(_) | ExprKind::Name(..) => match self.resolve(expr) {
                Some(Meaning::Rule(instance)) => {
                    (self.instances[instance].id.into(), ItemKind::Call(instance))
                }
                Some(Meaning::Token(token)) => (token.into(), ItemKind::Token(token)),
                None => {
                    let token = self.bnf.builder.token(Shape(expr).to_string());
                    (Symbol::Token(token), ItemKind::Token(token))
                }
            },
        };
        Item { symbol, kind, place: expr.place }
    }

    /// The token or the instance that a literal or a name stands for.
    fn resolve(&mut self, expr: &Expr) -> Option<Meaning> {
        match &expr.kind {
            ExprKind::Literal(literal) => self.names.literal(literal).map(Meaning::Token),
            ExprKind::Name(name, arguments) => match self.names.meaning(name)? {
                Meaning::Rule(index) => {
                    self.instance(index, arguments, expr.place).map(Meaning::Rule)
                }
                token => Some(token),
            },
            _ => None,
        }
    }
}
