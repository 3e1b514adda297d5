//! Builds the grammar from the lexemes.

mod ebnf;

use std::collections::{HashMap, HashSet};

use ll1_core::{GrammarBuilder, RuleId, Symbol, TokenId};

use super::epsilon::{is_epsilon_sign, is_epsilon_word};
use super::layout::Definition;
use super::names::Names;
use super::scan::{self, Kind, Lexeme};
use super::typos::{self, Terminal};
use super::{Notes, Origins, Textbook};
use crate::diagnostic::{Diagnostic, Span, list};
use crate::grammar::shape::Shape;
use crate::limits;
use ebnf::{HelperNames, bracket_error};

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
) -> Result<Textbook, Diagnostic> {
    let any = |kind| {
        definitions.iter().flat_map(|definition| &definition.body).any(|lexeme| lexeme.kind == kind)
    };
    let mut parser = Parser {
        text,
        names,
        uses_angles: names.has_angles && any(Kind::Angled),
        has_quotes: any(Kind::Quoted),
        settings,
        notes,
        builder: GrammarBuilder::new(),
        origins: Origins::default(),
        owners: Vec::new(),
        helper_names: HelperNames::default(),
        tokens: HashMap::new(),
        terminals: Vec::new(),
        epsilons: HashSet::new(),
        owner: RuleId::from_index(0),
        rest: &[],
        read_to: 0,
    };
    for name in names.iter() {
        let rule = parser.builder.rule(name);
        parser.owners.push(rule);
        parser.origins.rules.push(names.head(rule).span.clone());
    }
    if parser.settings.is_ebnf {
        parser.origins.shapes.resize(parser.owners.len(), Vec::new());
    }
    for definition in definitions {
        parser.definition(definition)?;
    }
    parser.entries()?;
    let Parser { builder, origins, owners, terminals, epsilons, notes, .. } = parser;
    let grammar = builder.build();
    typos::check_terminals(&terminals, &epsilons, names, notes);
    let spellings = terminals.iter().map(|terminal| terminal.first.text.to_string()).collect();
    Ok(Textbook { grammar, owners, spellings, origins })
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
    builder: GrammarBuilder,
    origins: Origins,
    owners: Vec<RuleId>,
    helper_names: HelperNames,
    tokens: HashMap<&'a str, TokenId>,
    terminals: Vec<Terminal<'a>>,
    /// The spellings of ε that the file uses. An empty alternative counts as "".
    epsilons: HashSet<&'a str>,
    /// The rule being read, its remaining lexemes, and the end of the previous lexeme.
    owner: RuleId,
    rest: &'a [Lexeme<'a>],
    read_to: usize,
}

/// An item or an alternative, both lowered and as written.
struct Phrase {
    symbols: Vec<Symbol>,
    shape: Shape,
    span: Span,
    depth: usize,
}

impl<'a> Parser<'a, '_> {
    fn definition(&mut self, definition: &'a Definition) -> Result<(), Diagnostic> {
        self.owner = self
            .names
            .get(&scan::with_plain_primes(definition.head.name))
            .expect("every left side is a name");
        (self.rest, self.read_to) = (&definition.body, definition.start);
        if let Some(bar) = self.rest.first().filter(|first| first.kind == Kind::Bar)
            && self.text[definition.start..bar.span.start].trim().is_empty()
        {
            self.notes.assume(
                &bar.span,
                "the nothing before this `|` is read as an empty alternative",
                "write ε there, or remove the `|`",
            );
        }
        let alternatives = self.alternatives(0)?;
        if let Some(stray) = self.rest.first() {
            return Err(bracket_error(
                format!("this `{}` closes nothing", stray.text),
                &stray.span,
            ));
        }
        for alternative in alternatives {
            self.production(self.owner, alternative.symbols, &alternative.span);
            if let Some(shapes) = self.origins.shapes.get_mut(self.owner.index()) {
                shapes.push(alternative.shape);
            }
        }
        Ok(())
    }

    fn entries(&mut self) -> Result<(), Diagnostic> {
        if self.settings.starts.is_empty() {
            self.builder.entry(RuleId::from_index(0));
        }
        for start in self.settings.starts {
            let name = scan::with_plain_primes(scan::angled(start).map_or(start, |(name, _)| name));
            let unknown = || {
                Diagnostic::error(format!("the start symbol `{start}` has no rule"))
                    .help(format!("the rules are {}", list(self.names.iter())))
            };
            self.builder.entry(self.names.get(&name).ok_or_else(unknown)?);
        }
        Ok(())
    }

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Phrase>, Diagnostic> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.rest.first().is_some_and(|next| next.kind == Kind::Bar) {
            self.advance();
            alternatives.push(self.sequence(depth)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, depth: usize) -> Result<Phrase, Diagnostic> {
        let span = self.read_to..self.read_to;
        let mut sequence =
            Phrase { symbols: Vec::new(), shape: Shape::Sequence(Vec::new()), span, depth: 0 };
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
                let item = self.item(lexeme, is_alone, depth)?;
                sequence.symbols.extend(item.symbols);
                sequence.depth = sequence.depth.max(item.depth);
                if let Shape::Sequence(shapes) = &mut sequence.shape {
                    shapes.push(item.shape);
                }
            }
            limits::check(self.terminals.len(), limits::TERMINALS, "terminals", &lexeme.span)?;
            sequence.span.end = self.read_to;
        }
        Ok(sequence)
    }

    fn production(&mut self, rule: RuleId, symbols: Vec<Symbol>, span: &Span) {
        self.builder.production(rule, symbols);
        self.origins.productions.push(span.clone());
    }

    fn is_epsilon(&self, lexeme: &Lexeme, is_alone: bool) -> bool {
        let text = &*lexeme.text;
        match lexeme.kind {
            Kind::Quoted => text.is_empty(),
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
            self.terminals.push(Terminal {
                first: lexeme,
                user: self.owner,
                is_always_alone: true,
            });
            // Quotes distinguish the terminal from a rule of the same name, and from ε.
            let is_confusable = rule.is_some() || is_epsilon_sign(text) || text.trim() != text;
            self.builder.token(if is_confusable { format!("'{text}'") } else { text.to_owned() })
        });
        self.terminals[token.index()].is_always_alone &= is_alone;
        token.into()
    }

    /// Whether the sequence being read has no more items.
    fn at_end(&self) -> bool {
        let closes =
            |next: &Lexeme| self.settings.is_ebnf && matches!(next.word(), Some(")" | "]" | "}"));
        self.rest.first().is_none_or(|next| next.kind == Kind::Bar || closes(next))
    }

    fn advance(&mut self) -> &'a Lexeme<'a> {
        let lexeme = self.rest.split_off_first().expect("callers look before they advance");
        self.read_to = lexeme.span.end;
        lexeme
    }
}
