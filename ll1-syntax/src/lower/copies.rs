//! Makes the BNF of a grammar with flags, assertions or fallbacks from its outline.

use std::collections::{BTreeSet, HashMap};

use ll1_core::{Analysis, Assertion, GrammarBuilder, ProductionId, Symbol, Table, TokenId};

use super::assertions::{self, Test};
use super::settings::{MAX_PRODUCTIONS, RowCopy, Settings, Source};
use crate::ast;
use crate::diagnostic::Diagnostic;
use crate::messages::conditions as say;
use crate::program::flags::{Flags, Outline};
use crate::program::{Lookahead, Origin, OriginKind, ProductionOrigin, Program};

/// Turns `program`, whose BNF is still its outline, into the real one. `tests` has the assertions.
pub(super) fn make(
    mut program: Program,
    syntax: &ast::Grammar,
    tests: &HashMap<ProductionId, Test>,
    soft_keywords: &[(TokenId, TokenId)],
    diagnostics: &mut Vec<Diagnostic>,
) -> Program {
    let Program { grammar, analysis, origins, production_origins, rules, .. } = &program;
    let name_of = |rule: usize| &syntax.rules[rules[rule].declaration].name;
    let source = Source { grammar, analysis, origins, production_origins };
    let settings = match Settings::new(source, rules.len()) {
        Ok(settings) => settings,
        Err((rule, mask)) => {
            let flags = Vec::from_iter(names(syntax, mask).map(|name| format!("`{name}`")));
            diagnostics.push(say::too_many_settings(name_of(rule), flags, MAX_PRODUCTIONS));
            program.is_oversized = true;
            return program;
        }
    };
    let trial_of = |&(production, flags): &(ProductionId, Flags)| {
        Some((production_origins[production.index()].lookahead?.trial?, flags))
    };
    let trials: BTreeSet<RowCopy> = settings.productions.iter().filter_map(trial_of).collect();
    let entries = program.entries().map(|entry| (entry, 0));
    // An entry or a trial that cannot match stays, with an assertion that never holds.
    let hopeless: BTreeSet<_> = entries
        .chain(trials.iter().copied())
        .filter(|copy| !settings.rows.contains(copy))
        .collect();

    let mut builder = GrammarBuilder::new();
    grammar.tokens().for_each(|token| _ = builder.token(grammar.token_name(token)));
    let cases = assertions::cases(grammar, tests.values(), soft_keywords);
    let has_fallback = production_origins.iter().any(|origin| origin.fallback.is_some());
    if has_fallback || !tests.is_empty() || !hopeless.is_empty() {
        assertions::declare(&cases, grammar, &mut builder);
    }
    let (mut rows, mut row_origins) = (HashMap::new(), Vec::new());
    let mut by_rule = vec![Vec::new(); rules.len()];
    for &(row, flags) in settings.rows.union(&hopeless) {
        let (origin, mut name) = (&origins[row.index()], grammar.rule_name(row).to_owned());
        if flags != 0 {
            name += &format!("[+{}]", Vec::from_iter(names(syntax, flags)).join(", +"));
        }
        rows.insert((row, flags), builder.rule(name));
        row_origins.push(Origin { flags, ..origin.clone() });
        by_rule[origin.owner].extend((origin.kind == OriginKind::Rule).then_some(flags));
    }
    let (mut productions, mut copied_origins) = (HashMap::new(), Vec::new());
    for &(production, flags) in &settings.productions {
        let (row, origin) = (grammar.rule_of(production), &production_origins[production.index()]);
        let Some(&row) = rows.get(&(row, flags)) else { continue };
        let mut callees = settings.callees(production, flags);
        let symbols = grammar.symbols(production).iter().map(|&symbol| {
            symbol
                .rule()
                .and_then(|_| callees.next())
                .map_or(symbol, |copy| Symbol::Rule(rows[&copy]))
        });
        let copy = match tests.get(&production) {
            Some(test) => builder.assertion(row, test.on(&cases)),
            None => builder.production(row, symbols),
        };
        origin.fallback.into_iter().for_each(|_| builder.fallback(copy));
        let trial = trial_of(&(production, flags)).map(|copy| rows[&copy]);
        let lookahead = origin.lookahead.map(|lookahead| Lookahead { trial, ..lookahead });
        copied_origins.push(ProductionOrigin { lookahead, ..origin.clone() });
        productions.insert((production, flags), copy);
    }
    for copy @ &(row, _) in &hopeless {
        builder.assertion(rows[copy], Assertion::default());
        let origin = production_origins[grammar.alternatives(row)[0].index()].clone();
        copied_origins.push(ProductionOrigin { lookahead: None, fallback: None, ..origin });
        // After a mistake, a rule that is not `pub` may be an entry, without the flags of its callers.
        let rule = &syntax.rules[rules[origins[row.index()].owner].declaration];
        if !trials.contains(copy) && rule.visibility.is_some() {
            diagnostics.push(say::entry_cannot_match(&rule.name));
        }
    }
    for copy in program.entries().map(|entry| (entry, 0)).chain(trials) {
        builder.entry(rows[&copy]);
    }

    let (Settings { masks, never_kept, .. }, real) = (settings, builder.build());
    let analysis = Analysis::new(&real);
    let table = Table::new(&real, &analysis);
    let outline = Outline {
        grammar: std::mem::replace(&mut program.grammar, real),
        analysis: std::mem::replace(&mut program.analysis, analysis),
        table: std::mem::replace(&mut program.table, table),
        masks,
        settings: by_rule,
        rows,
        productions,
        never_kept,
    };
    let (outline, origins, production_origins) = (Some(outline), row_origins, copied_origins);
    Program { outline, cases, origins, production_origins, ..program }
}

/// The names of the flags that are on in `flags`.
fn names(syntax: &ast::Grammar, flags: Flags) -> impl Iterator<Item = &str> {
    let declared = (0..Flags::BITS).zip(&syntax.flags);
    declared.filter(move |(bit, _)| flags >> bit & 1 == 1).map(|(_, name)| name.text.as_str())
}
