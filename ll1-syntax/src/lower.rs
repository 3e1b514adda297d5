//! The syntax tree to a [`Program`].
//!
//! Each erroneous item becomes a fresh token that nothing else uses, so it causes no conflicts.

mod assertions;
mod bnf;
mod choices;
mod copies;
mod inline;
mod instances;
mod repeats;
mod settings;
pub(crate) mod substitute;

use ll1_core::{Analysis, ProductionId, RuleId, Symbol, Table, TokenId};

use crate::ast::print::Shape;
use crate::ast::{self, Expr, ExprKind, FlagUse, TokenKey};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::conditions as say;
use crate::program::cases::Cases;
use crate::program::flags::{Flags, Switches};
use crate::program::{Item, ItemKind, Layout, Lookahead, OriginKind, Program, Rule};
use crate::validate::names::{Meaning, Names};
use bnf::{Bnf, Written};
use instances::Instances;

/// `soft_keywords` has each of those, with the ordinary token that also matches its text.
pub(crate) fn lower(
    syntax: &ast::Grammar,
    names: &Names,
    soft_keywords: &[(TokenId, TokenId)],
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
        greedy_leaders: Vec::new(),
    };
    let roots = lowering.declare_plain_rules();
    let mut rules = Vec::new();
    while rules.len() < lowering.instances.len() {
        rules.push(lowering.rule(rules.len()));
    }
    inline::check(&rules, syntax, lowering.diagnostics);

    let Bnf { mut builder, origins, production_origins, tests, .. } = lowering.bnf;
    for root in roots {
        builder.entry(rules[root].id);
    }
    for &(.., trial) in &lowering.trials {
        builder.entry(trial);
    }
    let (grammar, greedy_leaders) = (builder.build(), lowering.greedy_leaders);
    let analysis = Analysis::new(&grammar);
    let table = Table::new(&grammar, &analysis);
    let mut has_fallbacks = false;
    for (production, origin) in grammar.productions().zip(&production_origins) {
        let takes_token = !table.tokens(production).is_empty();
        has_fallbacks |= origin.fallback.is_some();
        diagnostics.extend(origin.fallback.filter(|_| takes_token).map(say::fallback_takes_token));
    }
    let outline = Program {
        cases: Cases { kind_count: grammar.token_count(), ..Cases::default() },
        outline: None,
        is_oversized: false,
        tokens: names.tokens.clone(),
        rules,
        grammar,
        analysis,
        table,
        origins,
        production_origins,
        layout: syntax.indent.as_ref().and_then(|indent| layout(indent, names)),
        greedy_leaders,
        forks: Vec::new(),
    };
    match has_fallbacks || !tests.is_empty() || !syntax.flags.is_empty() {
        true => copies::make(outline, syntax, &tests, soft_keywords, diagnostics),
        false => outline,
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
    /// The rule for each `#[lookahead(…)]` so far, with the instance, the place and the change that it stands in.
    trials: Vec<(usize, (Place, Switches), RuleId)>,
    greedy_leaders: Vec<(Place, Place)>,
}

/// The attributes on an item.
#[derive(Clone, Copy, Default)]
struct Marks {
    greedy: Option<Place>,
    lookahead: Option<Lookahead>,
}

impl Item {
    fn unplaced(symbol: Symbol, kind: ItemKind, place: Place) -> Self {
        let (position, change) = ((ProductionId::from_index(0), 0), Switches::default());
        Self { symbol, position, change, kind, place }
    }

    /// It as a symbol of a production.
    fn written(&self) -> Written {
        Written { symbol: self.symbol, place: self.place, change: self.change }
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
            let place = (place, self.bnf.change);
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
        self.let_keywords_win(item.greedy, Some(&item.expr));
        let marks = Marks { greedy: item.greedy, lookahead: self.lookahead(item) };
        self.item(&item.expr, marks)
    }

    /// Notes that a `greedy` attribute, if there is one, covers the soft keywords that `expr` starts with.
    fn let_keywords_win(&mut self, greedy: Option<Place>, expr: Option<&Expr>) {
        if let Some((attribute, expr)) = greedy.zip(expr) {
            let mut leaders = Vec::new();
            expr.leaders(&mut leaders);
            self.greedy_leaders.extend(leaders.into_iter().map(|leader| (leader, attribute)));
        }
    }

    /// What `flags` list. Of two uses of one flag, the later holds.
    fn switches(&self, flags: &[FlagUse]) -> Switches {
        flags.iter().fold(Switches::default(), |all, FlagUse { name, is_on }| {
            let mut declared = (0..Flags::BITS).zip(&self.syntax.flags);
            let flag = declared.find(|each| each.1.text == name.text).map_or(0, |each| 1 << each.0);
            all.then(if *is_on {
                Switches { on: flag, off: 0 }
            } else {
                Switches { on: 0, off: flag }
            })
        })
    }

    /// Lowers `expr`. The item's position is set later, when its production is made.
    fn item(&mut self, expr: &Expr, marks: Marks) -> Item {
        let outer = self.bnf.change;
        self.bnf.change = outer.then(self.switches(&expr.changes));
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
            ExprKind::Assertion(assertion) => {
                (self.assertion(expr, assertion).into(), ItemKind::Assertion)
            }
            ExprKind::Literal(_) | ExprKind::Name(..) | ExprKind::Boundary(_) => {
                match self.resolve(expr) {
                    Some(Meaning::Rule(instance)) => {
                        (self.instances[instance].id.into(), ItemKind::Call(instance))
                    }
                    Some(Meaning::Token(token)) => (token.into(), ItemKind::Token(token)),
                    None => {
                        if let ExprKind::Boundary(_) = expr.kind {
                            let written = Shape(expr).to_string();
                            self.diagnostics
                                .push(say::boundary_outside_assertion(expr.place, &written));
                        }
                        let token = self.bnf.builder.token(Shape(expr).to_string());
                        (Symbol::Token(token), ItemKind::Token(token))
                    }
                }
            }
        };
        // The helpers of a rule are copied with it, so only a call has other flags.
        let change = std::mem::replace(&mut self.bnf.change, outer);
        let change = if matches!(kind, ItemKind::Call(_)) { change } else { Switches::default() };
        Item { change, ..Item::unplaced(symbol, kind, expr.place) }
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
