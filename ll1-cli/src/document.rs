//! A grammar that has been read, in the one form that every command works on.

pub mod cells;
mod explain;
mod lookahead;
pub mod names;
mod predictions;
mod written;

use ll1_core::{Analysis, Grammar, RuleId, Symbol, TokenId};
use ll1_syntax::Checked;
use ll1_syntax::program::Program;

use crate::args::File;
use crate::diagnostic::Diagnostic;
use crate::grammar::spelling::Labels;
use crate::read::lower::{Lowered, Origins};
use crate::read::{self, rust_file::Invocation};
use crate::source::Source;
use cells::SharedCells;
pub use predictions::Predictions;

pub struct Document<'a> {
    pub source: &'a Source,
    /// The grammar in BNF. Its names are unique, and a helper rule is named after its source, as in `⟨item*⟩`.
    /// A rule has a copy for each setting of its flags, as in `expr[+In]`.
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub notation: Notation,
    /// The [`owner`](Self::owner) of each rule.
    owners: Vec<RuleId>,
    /// For each token, its text without quotes.
    spellings: Vec<String>,
    end_name: String,
    shared: SharedCells,
}

/// What the grammar was written in.
pub enum Notation {
    /// A textbook grammar, or one in any other notation but Rust.
    Textbook(Origins),
    Macro(Box<Invocation>),
}

impl<'a> Document<'a> {
    /// Reads a grammar in any notation. Notes, warnings and all errors but the returned one go to `diagnostics`.
    pub fn read(
        source: &'a mut Source,
        file: &File,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        if source.text.trim().is_empty() {
            let name = &source.name;
            return Err(Diagnostic::error(format!("{name} is empty: it has no grammar rule")));
        }
        if read::is_rust(source, file) {
            let invocation = Invocation::read(source, file, diagnostics)?;
            let (grammar, owners) = invocation.bnf(&file.start)?;
            let spellings = invocation.spellings();
            let notation = Notation::Macro(Box::new(invocation));
            return Ok(Self::new(source, grammar, owners, spellings, notation));
        }
        if file.grammar.is_some() {
            let title =
                format!("--grammar is for Rust files, and {} has no `grammar!`", source.name);
            return Err(Diagnostic::error(title));
        }
        source.make_plain()?;
        let Lowered { grammar, owners, spellings, origins } =
            read::grammar_file(source, file, diagnostics)?;
        let document = Self::new(source, grammar, owners, spellings, Notation::Textbook(origins));
        // An unused rule often means that the file was misread, so every subcommand warns of it.
        if let Notation::Textbook(origins) = &document.notation {
            diagnostics.extend(explain::unused(&document, origins));
        }
        Ok(document)
    }

    fn new(
        source: &'a Source,
        grammar: Grammar,
        owners: Vec<RuleId>,
        spellings: Vec<String>,
        notation: Notation,
    ) -> Self {
        let end_name = crate::grammar::spelling::end_name(&grammar);
        let analysis = Analysis::new(&grammar);
        let shared = match &notation {
            Notation::Macro(invocation) => cells::shared(&invocation.checked, &analysis),
            Notation::Textbook(_) => SharedCells::new(),
        };
        Self { source, analysis, grammar, owners, notation, spellings, end_name, shared }
    }

    /// The call of `grammar!`, if the grammar is in a Rust file.
    pub fn invocation(&self) -> Option<&Invocation> {
        match &self.notation {
            Notation::Macro(invocation) => Some(invocation),
            Notation::Textbook(_) => None,
        }
    }

    /// What the macro makes of the grammar, if the grammar is in a Rust file.
    pub fn checked(&self) -> Option<&Checked> {
        self.invocation().map(|invocation| &invocation.checked)
    }

    /// The grammar as the macro lowers it, if it is in a Rust file. Its BNF has the ids of [`grammar`](Self::grammar).
    pub fn program(&self) -> Option<&Program> {
        self.checked().map(|checked| &checked.program)
    }

    /// How to write this grammar's symbols.
    pub fn labels(&self) -> Labels<'_> {
        Labels { grammar: &self.grammar, end: &self.end_name, program: self.program() }
    }

    /// Whether the next token decides every choice.
    pub fn is_ll1(&self) -> bool {
        self.is_accepted() && self.forks().next().is_none()
    }

    /// Whether the grammar is LL(1), in the words that `check` and the report use.
    pub fn verdict(&self) -> &'static str {
        match (self.is_accepted(), self.is_ll1()) {
            (true, true) => "LL(1)",
            (true, false) => "deterministic, but looks past one token",
            (false, _) => "not LL(1)",
        }
    }

    /// Whether a parser can be made: the grammar is LL(1), or `#[lookahead]` decides where it is not.
    pub fn is_accepted(&self) -> bool {
        self.checked().map_or_else(|| self.analysis.is_ll1(), |checked| !checked.has_errors())
    }

    /// Why the grammar is not LL(1), or the warnings of the macro if it is.
    pub fn findings(&self) -> Vec<Diagnostic> {
        match &self.notation {
            Notation::Textbook(origins) => explain::errors(self, origins),
            Notation::Macro(invocation) => invocation.diagnostics(),
        }
    }

    pub fn has_assertions(&self) -> bool {
        self.grammar.productions().any(|production| self.grammar.assertion(production).is_some())
    }

    /// Whether a string of symbols can match nothing, at least before some tokens.
    pub fn is_nullable(&self, symbols: &[Symbol]) -> bool {
        !self.analysis.passes_of(symbols).is_empty()
    }

    /// What a lexer can give: the tokens, and then each name that is spelled like an asserted soft keyword.
    pub fn kinds(&self) -> impl ExactSizeIterator<Item = TokenId> + Clone + use<> {
        self.grammar.tokens().take(self.program().map_or(usize::MAX, |all| all.cases.kind_count))
    }

    /// The start symbols. The other entries of the BNF are trials.
    pub fn starts(&self) -> Vec<RuleId> {
        self.grammar.entries().iter().copied().filter(|&entry| !self.is_helper(entry)).collect()
    }

    /// The start symbol of a parse. If the grammar has several, the first is taken, with a note that says so.
    pub fn first_entry(&self, notes: &mut Vec<Diagnostic>) -> RuleId {
        let entries = self.starts();
        if entries.len() > 1 {
            let name = self.grammar.rule_name(entries[0]);
            let note =
                Diagnostic::note(format!("the start symbol is `{name}`, the first of several"));
            notes.push(note.help("--start chooses another"));
        }
        entries[0]
    }

    /// The named rule that contains `rule`. A named rule owns itself.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.owners[rule.index()]
    }

    pub fn is_helper(&self, rule: RuleId) -> bool {
        self.owner(rule) != rule
    }

    /// The rules that the author named, once for each setting of their flags.
    pub fn named_rules(&self) -> impl Iterator<Item = RuleId> {
        self.grammar.rules().filter(|&rule| !self.is_helper(rule))
    }

    /// Every rule, with each helper after the rule that it is a part of.
    pub fn rules_in_order(&self) -> Vec<RuleId> {
        let mut rules: Vec<_> = self.grammar.rules().collect();
        rules.sort_by_key(|&rule| self.owner(rule));
        rules
    }

    /// The lengths of the names in all productions and sets, to estimate the size of an output before building it.
    pub fn set_lengths(&self) -> impl Iterator<Item = usize> {
        let (analysis, labels) = (&self.analysis, self.labels());
        let of_rules =
            self.grammar.rules().flat_map(|rule| [analysis.first(rule), analysis.follow(rule)]);
        let sets = of_rules
            .chain(self.grammar.productions().map(|production| analysis.select(production)));
        let productions =
            self.grammar.productions().map(move |production| labels.production_len(production));
        productions.chain(sets.flat_map(move |set| labels.lengths(set)))
    }

    /// A symbol's name without quotes.
    pub fn bare_name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Token(token) if token.index() < self.spellings.len() => {
                &self.spellings[token.index()]
            }
            _ => self.labels().name(symbol),
        }
    }
}
