//! Says why a textbook grammar is not LL(1), in its own notation.

use std::collections::HashSet;

use ll1_core::{
    Conflict, ConflictKind, Example, Examples, LeftRecursion, ProductionId, RuleId, Symbol,
};

use super::Document;
use crate::diagnostic::{Diagnostic, capped};
use crate::grammar::spelling::Labels;
use crate::read::lower::Origins;

/// How many steps of a cycle or chain, and how many symbols of a production, a message shows.
const SHOWN: usize = 12;

/// A warning for each rule that the start symbol does not reach.
pub fn unused(document: &Document, origins: &Origins) -> Vec<Diagnostic> {
    let labels = document.labels();
    let starts = labels.list(document.grammar.entries().iter().copied());
    let unreached = document.named_rules().filter(|&rule| !document.analysis.is_reachable(rule));
    capped(unreached, "unused rules", |rule| {
        Diagnostic::warning(format!("`{}` is not reached from {starts}", labels.name(rule)))
            .at(&origins.rules[rule.index()])
            .help("it adds nothing to FOLLOW; --start chooses another start symbol")
    })
}

/// Why the grammar is not LL(1): its left recursions, then its rules that never end, and then the conflicts that left
/// recursion does not explain.
pub fn errors(document: &Document, origins: &Origins) -> Vec<Diagnostic> {
    let Document { grammar, analysis, .. } = document;
    if analysis.is_ll1() {
        return Vec::new();
    }
    let verdict = Verdict { document, origins, labels: document.labels() };
    let groups =
        analysis.left_recursion().iter().filter(|group| analysis.is_reachable(group.rules[0]));
    let steps = groups.clone().flat_map(|group| &group.cycle);
    let hiders: HashSet<_> = steps
        .flat_map(|&(production, position)| &grammar.symbols(production)[..position])
        .collect();
    let is_explained = |conflict: &Conflict| {
        analysis.is_left_recursive(conflict.rule)
            || conflict.kind == ConflictKind::FirstFollow
                && hiders.contains(&Symbol::Rule(conflict.rule))
    };
    let examples = Examples::new(grammar, analysis);
    let conflicts = analysis.conflicts().iter().filter(|conflict| !is_explained(conflict));
    let endless = analysis.endless_groups(grammar).into_iter().map(|group| group[0]);
    let endless = endless.filter(|&rule| analysis.is_reachable(rule));

    let mut errors = capped(groups, "left recursions", |group| verdict.left_recursion(group));
    errors.extend(capped(endless, "rules that never end", |rule| verdict.never_ends(rule)));
    errors.extend(capped(conflicts, "conflicts", |conflict| {
        verdict.conflict(conflict, examples.find(conflict))
    }));
    errors
}

struct Verdict<'a> {
    document: &'a Document<'a>,
    origins: &'a Origins,
    labels: Labels<'a>,
}

impl Verdict<'_> {
    fn left_recursion(&self, group: &LeftRecursion) -> Diagnostic {
        let grammar = &self.document.grammar;
        let steps = group.cycle.iter().take(SHOWN);
        let rules = steps.clone().map(|&(production, _)| grammar.rule_of(production));
        let mut cycle: Vec<_> = rules.map(|rule| self.labels.symbol(rule)).collect();
        cycle.extend((group.cycle.len() > SHOWN).then_some("…".into()));
        cycle.push(self.labels.symbol(group.rules[0]));
        let mut error = self.error(group.rules[0], "left recursion", &cycle.join(" → "));
        for &(production, position) in steps {
            let symbols = grammar.symbols(production);
            let mut label = format!("starts with `{}`", self.labels.name(symbols[position]));
            if position > 0 {
                label +=
                    &format!(", since `{}` can be empty", self.shortened(&symbols[..position]));
            }
            error = error.label(&self.origins.productions[production.index()], label);
        }
        if self.document.analysis.terminates(group.rules[0]) {
            error.help("`ll1 fix` prints the grammar without it")
        } else {
            error
        }
    }

    fn never_ends(&self, rule: RuleId) -> Diagnostic {
        let name = self.labels.name(rule);
        Diagnostic::error(format!("`{name}` never ends: each of its alternatives leads back to it"))
            .at(&self.origins.rules[rule.index()])
            .about(self.document.owner(rule))
            .help("add an alternative that does not")
    }

    fn conflict(&self, conflict: &Conflict, example: Option<Example>) -> Diagnostic {
        let tokens = self.labels.list(conflict.tokens.iter());
        let (summary, notes) = match conflict.kind {
            ConflictKind::FirstFirst => (
                format!("two alternatives can start with {tokens} (FIRST/FIRST)"),
                ["this can start that way", "and so can this"],
            ),
            ConflictKind::FirstFollow => (
                format!(
                    "{tokens} can start one alternative, and can follow another that is empty (FIRST/FOLLOW)"
                ),
                ["this can start that way", "this can be empty"],
            ),
            ConflictKind::BothEmpty => (
                format!("two empty alternatives can stand before {tokens}"),
                ["this can be empty", "and so can this"],
            ),
        };
        let mut error = self.error(conflict.rule, "LL(1) conflict", &summary);
        for (production, note) in conflict.productions.into_iter().zip(notes) {
            error = error.label(&self.origins.productions[production.index()], note);
        }
        if let Some(example) = &example {
            error.lines = self.explain(conflict, example);
        }
        error.help(self.suggested_fix(conflict))
    }

    fn explain(&self, conflict: &Conflict, example: &Example) -> Vec<String> {
        let (labels, grammar) = (self.labels, &self.document.grammar);
        let is_end = example.token == grammar.end();
        let token = if is_end { "<end>".into() } else { labels.symbol(example.token) };
        let words = |parts: &[&str]| {
            parts.iter().copied().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
        };
        let input = labels.sample(&example.input);
        let mut lines = vec![format!("example: {}", words(&[&input, "•", &token]))];

        let wholes = example.choices.each_ref().map(|choice| {
            words(&[&input, &labels.sample(&choice.matched), &labels.sample(&choice.rest)])
        });
        for ((intro, choice), whole) in
            ["could be", "      or"].iter().zip(&example.choices).zip(&wholes)
        {
            let whole =
                if whole.is_empty() { "the empty input".to_owned() } else { format!("`{whole}`") };
            lines.push(format!("{intro}: {}, as in {whole}", self.production(choice.production)));
        }
        let mut inner = conflict.rule;
        let intro = |index| if index == 0 { " because:" } else { "      and" };
        for (index, &(production, _)) in example.follow_chain.iter().enumerate() {
            let is_last = index + 1 == example.follow_chain.len();
            let relation = if is_last && !is_end {
                format!("`{token}` can follow `{}` in", labels.name(inner))
            } else {
                format!("`{}` can end", labels.name(inner))
            };
            if index < SHOWN || is_last {
                lines.push(format!("{} {relation} {}", intro(index), self.production(production)));
            } else if index == SHOWN {
                lines.push(format!("{} …", intro(index)));
            }
            inner = grammar.rule_of(production);
        }
        if is_end {
            let intro = intro(example.follow_chain.len());
            lines.push(format!("{intro} `{}` is the whole input", labels.name(inner)));
        }
        let mut samples = example.choices.iter().flat_map(|choice| [&choice.matched, &choice.rest]);
        let is_spelled_out = example.input.elided == 0 && samples.all(|sample| sample.elided == 0);
        if is_spelled_out && wholes[0] == wholes[1] {
            lines.push(
                "note: that one input has two parse trees, so the grammar is ambiguous".into(),
            );
        }
        lines
    }

    fn suggested_fix(&self, conflict: &Conflict) -> String {
        let [a, b] =
            conflict.productions.map(|production| self.document.grammar.symbols(production));
        let shared = a.iter().zip(b).take_while(|(a, b)| a == b).count();
        match conflict.kind {
            _ if a == b => "the two are the same: remove one".to_owned(),
            ConflictKind::FirstFirst if shared > 0 => format!("parse the common start `{}` once, as `ll1 fix` does", self.shortened(&a[..shared])),
            ConflictKind::FirstFirst => "the common start is inside other rules; `ll1 fix` tries to bring it out and factor it".to_owned(),
            ConflictKind::FirstFollow => "decide which rule the token belongs to, and change the other, or end this one with a token of its own".to_owned(),
            ConflictKind::BothEmpty => "decide which of them matches nothing, and make the other need a token".to_owned(),
        }
    }

    fn error(&self, rule: RuleId, what: &str, detail: &str) -> Diagnostic {
        let owner = self.document.owner(rule);
        Diagnostic::error(format!("{what} in `{}`: {detail}", self.labels.name(owner))).about(owner)
    }

    fn production(&self, production: ProductionId) -> String {
        let grammar = &self.document.grammar;
        let rule = self.labels.symbol(grammar.rule_of(production));
        format!("{rule} → {}", self.shortened(grammar.symbols(production)))
    }

    fn shortened(&self, symbols: &[Symbol]) -> String {
        if symbols.len() > SHOWN {
            format!("{} …", self.labels.string(&symbols[..SHOWN]))
        } else {
            self.labels.string(symbols)
        }
    }
}
