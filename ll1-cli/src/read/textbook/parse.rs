//! Builds the grammar from the lexemes.

mod ebnf;

use std::collections::{HashMap, HashSet};

use ll1_core::{RuleId, Symbol, TokenId};

use super::Notes;
use super::epsilon::{is_epsilon_sign, is_epsilon_word};
use super::layout::{Definition, lexemes};
use super::names::Names;
use super::scan::{self, Kind, Lexeme};
use super::typos::{self, Terminal};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::read::lower::{Builder, Lowered, Phrase, unknown_start};
use ebnf::bracket_error;

pub struct Settings<'a> {
    pub starts: &'a [String],
    pub epsilon: &'a [String],
    pub is_ebnf: bool,
}

pub fn grammar(
    text: &str,
    definitions: &[Definition],
    names: &Names,
    settings: Settings,
    notes: &mut Notes,
) -> Result<Lowered, Diagnostic> {
    let any = |kind| lexemes(definitions).any(|lexeme| lexeme.kind == kind);
    let span = |index| names.head(RuleId::from_index(index)).span.clone();
    let rules = names.iter().enumerate().map(|(index, name)| (name, span(index)));
    let mut parser = Parser {
        builder: Builder::new(text, rules, settings.is_ebnf),
        text,
        names,
        uses_angles: names.has_angles && any(Kind::Angled),
        has_quotes: any(Kind::Quoted),
        settings,
        notes,
        tokens: HashMap::new(),
        terminals: Vec::new(),
        epsilons: HashSet::new(),
        rest: &[],
        read_to: 0,
    };
    for definition in definitions {
        parser.definition(definition)?;
    }
    let entries = parser.entries()?;
    let Parser { mut builder, terminals, epsilons, notes, .. } = parser;
    typos::check_terminals(&terminals, &epsilons, names, notes);
    builder.origins.has_bare_operator = terminals.iter().any(Terminal::is_bare_operator);
    Ok(builder.finish(entries))
}

struct Parser<'a, 'n> {
    text: &'a str,
    names: &'a Names<'a>,
    settings: Settings<'a>,
    /// Whether rules are referred to as `<name>`, in which case a bare `name` is a terminal.
    uses_angles: bool,
    /// Whether any terminal is quoted. If so, a bare `,` in EBNF means concatenation.
    has_quotes: bool,
    notes: &'a mut Notes<'n>,
    builder: Builder<'a>,
    tokens: HashMap<&'a str, TokenId>,
    terminals: Vec<Terminal<'a>>,
    /// The spellings of ε that the file uses. An empty alternative counts as "".
    epsilons: HashSet<&'a str>,
    /// The remaining lexemes of the rule being read, and the end of the previous lexeme.
    rest: &'a [Lexeme<'a>],
    read_to: usize,
}

impl<'a> Parser<'a, '_> {
    fn definition(&mut self, definition: &'a Definition) -> Result<(), Diagnostic> {
        let name = scan::with_plain_primes(definition.head.name);
        self.builder.owner = self.names.get(&name).expect("every left side is a name");
        (self.rest, self.read_to) = (&definition.body, definition.start);
        if let Some(bar) = self.rest.first().filter(|first| first.is_bar())
            && self.text[definition.start..bar.span.start].trim().is_empty()
        {
            self.notes.assume(
                &bar.span,
                "the nothing before this `|` is read as an empty alternative",
                "write ε there, or remove the `|`",
            );
        }
        let (alternatives, _) = self.alternatives(0)?;
        if let Some(stray) = self.rest.first() {
            return Err(bracket_error(stray, "closes nothing"));
        }
        alternatives.into_iter().for_each(|alternative| self.builder.alternative(alternative));
        Ok(())
    }

    fn entries(&self) -> Result<Vec<RuleId>, Diagnostic> {
        if self.settings.starts.is_empty() {
            return Ok(vec![RuleId::from_index(0)]);
        }
        let find = |start: &String| {
            let name = scan::with_plain_primes(scan::angled(start).map_or(start, |(name, _)| name));
            self.names.get(&name).ok_or_else(|| unknown_start(start, self.names.iter()))
        };
        self.settings.starts.iter().map(find).collect()
    }

    /// The alternatives inside `depth` brackets, and the depth of their deepest symbol.
    fn alternatives(&mut self, depth: usize) -> Result<(Vec<Phrase>, usize), Diagnostic> {
        let mut deepest = depth;
        let mut alternatives = vec![self.sequence(depth, &mut deepest)?];
        while self.rest.first().is_some_and(Lexeme::is_bar) {
            self.advance();
            alternatives.push(self.sequence(depth, &mut deepest)?);
        }
        Ok((alternatives, deepest))
    }

    fn sequence(&mut self, depth: usize, deepest: &mut usize) -> Result<Phrase, Diagnostic> {
        let mut sequence = Phrase::empty(self.read_to..self.read_to);
        if self.at_end() {
            self.epsilons.insert("");
        }
        let mut is_first = true;
        while !self.at_end() {
            let lexeme = self.advance();
            if is_first {
                sequence.span.start = lexeme.span.start;
            }
            let is_alone = std::mem::take(&mut is_first) && self.at_end();
            if self.is_epsilon(lexeme, is_alone) {
                self.epsilons.insert(&lexeme.text);
                if !is_alone {
                    self.notes.assume(
                        &lexeme.span,
                        "ε beside other symbols adds nothing",
                        "only `|` parts alternatives",
                    );
                }
            } else if !self.settings.is_ebnf {
                sequence.symbols.push(self.symbol(lexeme, is_alone));
            } else if !(self.has_quotes && lexeme.word() == Some(",")) {
                let (item, item_depth) = self.item(lexeme, is_alone, depth)?;
                sequence.push(item);
                *deepest = item_depth.max(*deepest);
            }
            limits::check(self.terminals.len(), limits::TERMINALS, "terminals", &lexeme.span)?;
            sequence.span.end = self.read_to;
        }
        Ok(sequence)
    }

    fn is_epsilon(&self, lexeme: &Lexeme, is_alone: bool) -> bool {
        let text = &*lexeme.text;
        match lexeme.kind {
            Kind::Quoted if text.trim().is_empty() => {
                let is_given = |given: &String| given.trim_matches(['\'', '"']) == text;
                text.is_empty() || self.settings.epsilon.iter().any(is_given)
            }
            Kind::Quoted => false,
            _ if self.settings.epsilon.iter().any(|given| given == text) => true,
            _ => {
                (is_epsilon_sign(text) || is_alone && is_epsilon_word(text))
                    && !self.names.contains(text)
            }
        }
    }

    fn symbol(&mut self, lexeme: &'a Lexeme, is_alone: bool) -> Symbol {
        let text = &*lexeme.text;
        let rule = self.names.get(text);
        match (rule, lexeme.kind) {
            (Some(rule), Kind::Word) if self.uses_angles && self.names.head(rule).is_angled => {
                self.notes.assume(
                    &lexeme.span,
                    "without angle brackets this is a terminal, though a rule has its name",
                    "for the rule, add the brackets",
                );
            }
            (Some(rule), Kind::Word | Kind::Angled) => return rule.into(),
            _ => {}
        }
        let token = *self.tokens.entry(text).or_insert_with(|| {
            let user = self.builder.owner;
            self.terminals.push(Terminal { first: lexeme, user, is_always_alone: true });
            // Quotes distinguish the terminal from a rule of the same name, and from ε.
            let is_confusable = rule.is_some() || is_epsilon_sign(text) || text.trim() != text;
            let name = if is_confusable { format!("'{text}'") } else { text.to_owned() };
            self.builder.token(name, text.to_owned())
        });
        self.terminals[token.index()].is_always_alone &= is_alone;
        token.into()
    }

    /// Whether the sequence being read has no more items.
    fn at_end(&self) -> bool {
        let closes =
            |next: &Lexeme| self.settings.is_ebnf && matches!(next.word(), Some(")" | "]" | "}"));
        self.rest.first().is_none_or(|next| next.is_bar() || closes(next))
    }

    fn advance(&mut self) -> &'a Lexeme<'a> {
        let lexeme = self.rest.split_off_first().expect("callers look before they advance");
        self.read_to = lexeme.span.end;
        lexeme
    }
}
