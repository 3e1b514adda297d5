//! Builds the grammar from the lexemes, with a helper rule for each bracket and repetition of EBNF.

use std::collections::{HashMap, HashSet};

use ll1_core::{GrammarBuilder, RuleId, Symbol, TokenId};

use super::layout::Definition;
use super::names::{self, Names};
use super::scan::{self, Kind, Lexeme};
use super::slips::{self, Terminal};
use super::{Notes, Origins, Textbook};
use crate::diagnostic::{Diagnostic, Span, list};
use crate::document::HelperNames;
use crate::limits;
use crate::shape::Shape;

pub const EBNF_SIGNS: &str = "()[]{}*+?";

pub struct Settings<'a> {
    pub starts: &'a [String],
    pub epsilon: &'a [String],
    pub is_ebnf: bool,
}

/// Whether a word means ε wherever it stands.
pub fn is_epsilon_sign(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "%empty" | "\\epsilon" | "\\varepsilon")
}

/// Whether a word means ε where it is a whole alternative.
pub fn is_epsilon_word(word: &str) -> bool {
    matches!(word, "λ" | "Λ")
        || ["eps", "epsilon", "lambda", "empty"].iter().any(|name| name.eq_ignore_ascii_case(word))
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
        drops_commas: settings.is_ebnf && any(Kind::Quoted),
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
    let Parser { builder, mut origins, owners, terminals, epsilons, notes, .. } = parser;
    let grammar = builder.build();
    slips::check(&grammar, &terminals, &epsilons, names, notes);
    origins.spellings = terminals.iter().map(|terminal| terminal.first.text.to_string()).collect();
    Ok(Textbook { grammar, owners, origins })
}

struct Parser<'a, 'n> {
    text: &'a str,
    names: &'a Names<'a>,
    settings: Settings<'a>,
    /// Whether rules are used as `<name>`, which leaves a bare `name` to be a terminal.
    uses_angles: bool,
    /// Whether a bare `,` joins a sequence, as in ISO EBNF.
    drops_commas: bool,
    notes: &'a mut Notes<'n>,
    builder: GrammarBuilder,
    origins: Origins,
    owners: Vec<RuleId>,
    helper_names: HelperNames,
    tokens: HashMap<&'a str, TokenId>,
    terminals: Vec<Terminal<'a>>,
    /// The ways in which the file writes ε. An empty alternative counts as "".
    epsilons: HashSet<&'a str>,
    /// The rule being read, its lexemes that are left, and where the last one ended.
    owner: RuleId,
    rest: &'a [Lexeme<'a>],
    read_to: usize,
}

/// An item or an alternative, both lowered and as written.
struct Piece {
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

    fn alternatives(&mut self, depth: usize) -> Result<Vec<Piece>, Diagnostic> {
        let mut alternatives = vec![self.sequence(depth)?];
        while self.rest.first().is_some_and(|next| next.kind == Kind::Bar) {
            self.advance();
            alternatives.push(self.sequence(depth)?);
        }
        Ok(alternatives)
    }

    fn sequence(&mut self, depth: usize) -> Result<Piece, Diagnostic> {
        let span = self.read_to..self.read_to;
        let mut sequence =
            Piece { symbols: Vec::new(), shape: Shape::Sequence(Vec::new()), span, depth: 0 };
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
            } else if !(self.drops_commas && lexeme.word() == Some(",")) {
                let item = self.item(lexeme, is_alone, depth)?;
                sequence.symbols.extend(item.symbols);
                sequence.depth = sequence.depth.max(item.depth);
                if let Shape::Sequence(shapes) = &mut sequence.shape {
                    shapes.push(item.shape);
                }
            }
            sequence.span.end = self.read_to;
        }
        Ok(sequence)
    }

    /// A symbol or a bracket of EBNF, with its postfix operators.
    fn item(
        &mut self,
        first: &'a Lexeme,
        is_alone: bool,
        depth: usize,
    ) -> Result<Piece, Diagnostic> {
        let mut item = match first.word() {
            Some("(" | "[" | "{") if depth == limits::NESTING => {
                return Err(limits::too_deep(&first.span));
            }
            Some("(" | "[" | "{") => self.bracket(first, depth + 1)?,
            word => {
                if matches!(word, Some("*" | "+" | "?")) {
                    self.notes.assume(
                        &first.span,
                        "an operator with nothing before it is read as a terminal",
                        "quote it",
                    );
                }
                let symbol = self.symbol(first, is_alone);
                Piece {
                    symbols: vec![symbol],
                    shape: Shape::Symbol(symbol),
                    span: first.span.clone(),
                    depth,
                }
            }
        };
        while let Some(operator @ ("*" | "+" | "?")) = self.rest.first().and_then(Lexeme::word) {
            let span = item.span.start..self.advance().span.end;
            if item.depth == limits::NESTING {
                return Err(limits::too_deep(&span));
            }
            item = self.lower(vec![item], operator, span)?;
            item.depth += 1;
        }
        Ok(item)
    }

    fn bracket(&mut self, opener: &Lexeme, depth: usize) -> Result<Piece, Diagnostic> {
        let (closer, operator) = match &*opener.text {
            "(" => (")", ""),
            "[" => ("]", "?"),
            _ => ("}", "*"),
        };
        let alternatives = self.alternatives(depth)?;
        if self.rest.first().and_then(Lexeme::word) != Some(closer) {
            return Err(bracket_error(
                format!("this `{}` has no `{closer}`", opener.text),
                &opener.span,
            ));
        }
        let span = opener.span.start..self.advance().span.end;
        if matches!(self.text[span.clone()].as_bytes(), [b'[', _, b'-', _, .., b']']) {
            self.notes.assume(
                &span,
                "a character class is not expanded: it is read as an optional terminal",
                "give it a name, such as `digit`",
            );
        }
        let mut item = self.lower(alternatives, operator, span)?;
        item.depth = item.depth.max(depth);
        Ok(item)
    }

    /// `(α | β)` is `H → α | β`, `[α]` is `H → α | ε`, `{α}` is `H → α H | ε`, and `α+` is `α {α}`.
    fn lower(
        &mut self,
        alternatives: Vec<Piece>,
        operator: &str,
        span: Span,
    ) -> Result<Piece, Diagnostic> {
        let depth = alternatives.iter().map(|piece| piece.depth).max().unwrap_or(0);
        let (lowered, shapes): (Vec<_>, Vec<_>) = alternatives
            .into_iter()
            .map(|piece| ((piece.symbols, piece.span), piece.shape))
            .unzip();
        let shape = <[Shape; 1]>::try_from(shapes).map_or_else(Shape::Choice, |[only]| only);
        let written = &self.text[span.clone()];
        let (shape, name) = match operator {
            "" if lowered.len() == 1 => {
                return Ok(Piece { symbols: lowered[0].0.clone(), shape, span, depth });
            }
            "" => (shape, self.helper_names.of(written)),
            "?" => (shape.optional(), self.helper_names.of(written)),
            "*" => (shape.one_or_more().optional(), self.helper_names.of(written)),
            _ => (
                shape.one_or_more(),
                self.helper_names.of(&format!("{}*", written.strip_suffix('+').unwrap_or(written))),
            ),
        };
        let helper = self.helper(name, &span)?;
        let mut symbols = Vec::new();
        for (mut body, place) in lowered {
            if operator == "+" {
                // The item is written twice, so a long one gets a rule, lest nested `+` multiply it.
                if body.len() > 1 {
                    let name = self.helper_names.of(&self.text[place.clone()]);
                    let once = self.helper(name, &place)?;
                    self.production(once, std::mem::replace(&mut body, vec![once.into()]), &place);
                }
                symbols.clone_from(&body);
            }
            body.extend(matches!(operator, "*" | "+").then_some(Symbol::Rule(helper)));
            self.production(helper, body, &place);
        }
        if !operator.is_empty() {
            self.production(helper, Vec::new(), &span);
        }
        symbols.push(helper.into());
        Ok(Piece { symbols, shape, span, depth })
    }

    fn helper(&mut self, name: String, span: &Span) -> Result<RuleId, Diagnostic> {
        if self.owners.len() == limits::RULES {
            return Err(
                names::too_many_rules().label(span, "each bracket and repetition counts as one")
            );
        }
        self.owners.push(self.owner);
        self.origins.rules.push(span.clone());
        Ok(self.builder.rule(name))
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
            // Quotes keep it apart from a rule of that name, and from ε.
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

fn bracket_error(message: String, span: &Span) -> Diagnostic {
    Diagnostic::error(message)
        .at(span)
        .help("if it is a terminal, quote it; --bnf makes all brackets terminals")
}
