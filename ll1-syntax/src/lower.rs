//! The syntax tree to a [`Program`].
//!
//! Each erroneous item becomes a fresh token that nothing else uses, so it causes no conflicts.

mod bnf;
mod choices;
mod inline;
mod instances;
mod repeats;
pub(crate) mod substitute;

use ll1_core::{Analysis, ProductionId, RuleId, Symbol, Table};

use crate::ast::print::Shape;
use crate::ast::{self, Expr, ExprKind, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::program::{Item, ItemKind, Layout, Lookahead, OriginKind, Program, Rule};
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
        trials: Vec::new(),
        greedy_literals: Vec::new(),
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
    for &(.., trial) in &lowering.trials {
        builder.entry(trial);
    }
    let grammar = builder.build();
    let analysis = Analysis::new(&grammar);
    let table = Table::new(&grammar, &analysis);
    Program {
        tokens: names.tokens.clone(),
        rules,
        grammar,
        analysis,
        table,
        origins,
        production_origins,
        layout: syntax.indent.as_ref().and_then(|indent| layout(indent, names)),
        greedy_literals: lowering.greedy_literals,
        forks: Vec::new(),
    }
}

fn layout(indent: &ast::Indent, names: &Names) -> Option<Layout> {
    let token = |index: usize| names.token(&TokenKey::Name(indent.tokens.get(index)?.0.clone()));
    let pair =
        |[opener, closer]: &[TokenKey; 2]| Some([names.token(opener)?, names.token(closer)?]);
    let brackets = indent.brackets.iter().filter_map(pair).collect();
    Some(Layout { tokens: [token(0)?, token(1)?, token(2)?], brackets })
}

struct Lowering<'run> {
    syntax: &'run ast::Grammar,
    names: &'run Names,
    diagnostics: &'run mut Vec<Diagnostic>,
    bnf: Bnf,
    instances: Instances,
    /// The instance being lowered.
    owner: usize,
    /// The rule for each `#[lookahead(…)]` so far, with the instance and the place that it stands in.
    trials: Vec<(usize, Place, RuleId)>,
    greedy_literals: Vec<(Place, Place)>,
}

/// The attributes on an item.
#[derive(Clone, Copy, Default)]
struct Marks {
    greedy: Option<Place>,
    lookahead: Option<Lookahead>,
}

impl Item {
    fn unplaced(symbol: Symbol, kind: ItemKind, place: Place) -> Self {
        Self { symbol, position: (ProductionId::from_index(0), 0), kind, place }
    }
}

impl Lowering<'_> {
    /// Creates the instance of every rule without parameters. Returns those that become entries of
    /// the BNF.
    fn declare_plain_rules(&mut self) -> Vec<usize> {
        let (syntax, names) = (self.syntax, self.names);
        let mut is_root: Vec<_> =
            syntax.rules.iter().map(|rule| rule.visibility.is_some()).collect();
        if !is_root.contains(&true)
            && let Some(first) = is_root.first_mut()
        {
            *first = true;
        }
        // A broken rule calls nothing, so what it mentions would otherwise go unchecked.
        for expr in syntax.rules.iter().filter(|rule| rule.broken).flat_map(ast::Rule::exprs) {
            if let ExprKind::Name(name, _) = &expr.kind
                && let Some(Meaning::Rule(index)) = names.meaning(name)
            {
                is_root[index] = true;
            }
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
        Rule {
            id: instance.id,
            declaration: instance.declaration,
            inline: instance.value_type.as_ref().is_some_and(|value_type| value_type.inferred),
            value_type: instance.value_type.map(|value_type| value_type.tokens),
            recover: self.recovery_value(index),
            no_skip: self.declaration().no_skip.is_some(),
            body,
            operators,
        }
    }

    fn declaration(&self) -> &ast::Rule {
        &self.syntax.rules[self.instances[self.owner].declaration]
    }

    /// The `#[lookahead]` of `item`, if it has one.
    fn lookahead(&mut self, item: &ast::Item) -> Option<Lookahead> {
        let place = item.lookahead.as_ref()?.place;
        let trial = item.trial().and_then(|items| {
            let mut own = self.trials.iter().rev().take_while(|trial| trial.0 == self.owner);
            own.find(|trial| trial.1 == place).map(|trial| trial.2).or_else(|| {
                let rule = self.item(items, Marks::default()).symbol.rule()?;
                self.trials.push((self.owner, place, rule));
                Some(rule)
            })
        });
        Some(Lookahead { place, trial })
    }

    /// An item with its attributes.
    fn marked_item(&mut self, item: &ast::Item) -> Item {
        if let Some(attribute) = item.greedy {
            let mut literals = Vec::new();
            item.expr.leading_literals(&mut literals);
            self.greedy_literals.extend(literals.into_iter().map(|literal| (literal, attribute)));
        }
        let marks = Marks { greedy: item.greedy, lookahead: self.lookahead(item) };
        self.item(&item.expr, marks)
    }

    /// Lowers `expr`. The item's position is set later, when its production is made.
    fn item(&mut self, expr: &Expr, marks: Marks) -> Item {
        let (symbol, kind) = match &expr.kind {
            ExprKind::Group(alternatives) => {
                let name = Shape(expr).to_string();
                let row = self.helper(name, OriginKind::Group, expr.place, marks.greedy);
                let choice = self.group_choice(row, alternatives);
                for branch in &choice.branches {
                    let own = &mut self.bnf.production_origins[branch.production.index()].lookahead;
                    *own = own.or(marks.lookahead.filter(|lookahead| lookahead.trial.is_none()));
                }
                (row.into(), ItemKind::Group(choice))
            }
            ExprKind::Repeat(repeat) => self.repeat(expr, repeat, marks),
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
        Item::unplaced(symbol, kind, expr.place)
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
