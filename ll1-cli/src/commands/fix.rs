//! `ll1 fix`

use std::collections::HashSet;

use ll1_core::{Analysis, Grammar, Symbol, transform};

use crate::diagnostic::{Diagnostic, MAX_SHOWN};
use crate::document::Document;
use crate::grammar::rebuilt;
use crate::grammar::spelling::{self, Labels};
use crate::limits;
use crate::read::textbook::write;

const REWRITE_HELP: &str = "`ll1 check` shows how to rewrite the `grammar!` itself";

/// The rewritten grammar, and whether it is LL(1). That verdict is a comment, so the output is a valid grammar file.
pub fn run(document: &Document, notes: &mut Vec<Diagnostic>) -> Result<String, Diagnostic> {
    if document.has_assertions() {
        let error =
            Diagnostic::error("plain BNF has no assertions, so it would be another language");
        return Err(error.help(REWRITE_HELP));
    }
    let labels = document.labels();
    let fixed = transform::fix(&with_plain_names(document), limits::FIX_SYMBOLS)
        .map_err(|error| refusal(error, labels))?;
    let endless: Vec<_> =
        document.named_rules().filter(|&rule| !document.analysis.terminates(rule)).collect();
    if !endless.is_empty() {
        let names = labels.list(endless);
        notes.push(Diagnostic::warning(format!(
            "rules that never end are left out, with the alternatives that use them: {names}"
        )));
    }
    if document.checked().is_some() {
        let note = Diagnostic::note(
            "this is the grammar's plain BNF, without its actions, attributes and patterns",
        );
        notes.push(note.help(REWRITE_HELP));
    }
    Ok(format!("{}\n{}", write::grammar(&fixed)?, verdict(&fixed)))
}

fn refusal(error: transform::Error, labels: Labels) -> Diagnostic {
    if let transform::Error::EmptyLanguage(entry) = error {
        let name = labels.name(entry);
        return Diagnostic::error(format!("`{name}` never ends, so no grammar is left of it"))
            .help("`ll1 check` shows the rule that needs another alternative");
    }
    let limit = limits::FIX_SYMBOLS;
    Diagnostic::error(format!(
        "removing the left recursion would go over the limit of {limit} symbols"
    ))
}

/// The grammar with names that are valid in textbook notation. The helpers of `expr` are `expr_1`, `expr_2` and so on,
/// and `expr[+In]` is `expr_In`.
fn with_plain_names(document: &Document) -> Grammar {
    let grammar = &document.grammar;
    let mut tokens = HashSet::new();
    let mut rules: HashSet<_> =
        document.named_rules().map(|rule| grammar.rule_name(rule).to_owned()).collect();
    let mut counts = vec![0; grammar.rule_count()];
    let name = |symbol| {
        let Symbol::Rule(rule) = symbol else {
            // A token NUM and a literal "NUM" must get different names.
            let bare = document.bare_name(symbol);
            return if tokens.insert(bare) { bare.to_owned() } else { format!("`{bare}`") };
        };
        let owner = document.owner(rule);
        let name = grammar.rule_name(owner);
        let source = document.written_name(rule);
        let stem = source.split(['<', '>', '|']).next().unwrap_or_default();
        let flags = name.strip_prefix(source).unwrap_or_default();
        let plain = stem.to_owned() + &flags.replace(['[', ',', ' ', ']'], "").replace('+', "_");
        let is_whole = rule == owner && !document.is_orphan(rule) && stem == source;
        if is_whole && (flags.is_empty() || rules.insert(plain.clone())) {
            return plain;
        }
        loop {
            counts[owner.index()] += 1;
            let candidate = format!("{plain}_{}", counts[owner.index()]);
            if rules.insert(candidate.clone()) {
                return candidate;
            }
        }
    };
    let starts = document.starts();
    let without_trials = (starts.len() < grammar.entries().len())
        .then(|| Analysis::new(&rebuilt(grammar, &starts, |_| String::new(), |_| true)));
    let is_for_trials = |rule| {
        document.analysis.is_reachable(rule)
            && without_trials.as_ref().is_some_and(|analysis| !analysis.is_reachable(rule))
    };
    rebuilt(grammar, &starts, name, |production| !is_for_trials(grammar.rule_of(production)))
}

fn verdict(grammar: &Grammar) -> String {
    let analysis = Analysis::new(grammar);
    if analysis.is_ll1() {
        return "# This grammar is LL(1).\n".to_owned();
    }
    let labels = Labels { grammar, end: &spelling::end_name(grammar), program: None };
    let mut text =
        "# This grammar is still not LL(1). `ll1 check` on it gives an example of each conflict.\n"
            .to_owned();
    for conflict in analysis.conflicts().iter().take(MAX_SHOWN) {
        let (rule, tokens) = (labels.name(conflict.rule), labels.list(conflict.tokens.iter()));
        text += &format!("#   in `{rule}`, on {tokens} ({})\n", conflict.kind);
    }
    if analysis.conflicts().len() > MAX_SHOWN {
        text += &format!("#   and {} more\n", analysis.conflicts().len() - MAX_SHOWN);
    }
    text
}
