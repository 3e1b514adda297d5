//! A generated parser's table and sets, for inspection.

pub mod table;

use core::fmt::{self, Display};

use table::{Symbol, Table};

/// The predictive table and the sets of a grammar: the type of a generated `GRAMMAR`.
///
/// The grammar is in plain BNF. Groups, repetitions and operator loops are helper rules, named by
/// the source that they stand for. Tokens are named as in errors. `Display` prints all of it.
#[derive(Debug)]
pub struct Grammar(#[doc(hidden)] pub Table);

/// A rule of a [`Grammar`]: one row of its table.
#[derive(Clone, Copy)]
pub struct GrammarRule<'grammar> {
    table: &'grammar Table,
    rule: &'grammar table::Rule,
}

/// One alternative of a [`GrammarRule`].
#[derive(Clone, Copy)]
pub struct GrammarProduction<'grammar> {
    table: &'grammar Table,
    production: &'grammar table::Production,
}

impl Grammar {
    /// The names of the tokens, in the order that errors list them.
    pub fn tokens(&self) -> &'static [&'static str] {
        self.0.vocabulary.names
    }

    /// Every rule, helpers too.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = GrammarRule<'_>> {
        self.0.rules.iter().map(|rule| GrammarRule { table: &self.0, rule })
    }

    /// The rule called `name`.
    pub fn rule(&self, name: &str) -> Option<GrammarRule<'_>> {
        self.rules().find(|rule| rule.name() == name)
    }
}

impl<'grammar> GrammarRule<'grammar> {
    /// Its name or, for a helper, the source that it stands for.
    pub fn name(self) -> &'static str {
        self.rule.name
    }

    /// Whether it stands for a part of one of the user's rules.
    pub fn is_helper(self) -> bool {
        self.rule.node.is_none()
    }

    /// Whether it can match nothing.
    pub fn is_nullable(self) -> bool {
        self.rule.empty.is_some()
    }

    /// The tokens that it can start with.
    pub fn first(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.table.names(self.rule.first)
    }

    /// The tokens that can come after it.
    pub fn follow(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.table.names(self.rule.follow)
    }

    /// Its alternatives.
    pub fn productions(self) -> impl ExactSizeIterator<Item = GrammarProduction<'grammar>> {
        let (start, end) = self.rule.productions;
        let productions = &self.table.productions[start.into()..end.into()];
        productions
            .iter()
            .map(move |production| GrammarProduction { table: self.table, production })
    }

    /// The cell of the predictive table for this rule and `token`.
    pub fn predict(self, token: &str) -> Option<GrammarProduction<'grammar>> {
        self.productions().find(|production| production.select().any(|name| name == token))
    }
}

impl GrammarProduction<'_> {
    /// The names of its tokens and rules.
    pub fn symbols(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.production.symbols.iter().map(move |&symbol| self.table.symbol_name(symbol))
    }

    /// The tokens on which it is chosen: its cells in the predictive table.
    pub fn select(self) -> impl ExactSizeIterator<Item = &'static str> {
        self.table.names(self.production.select)
    }
}

impl Table {
    fn names(&self, set: u16) -> impl ExactSizeIterator<Item = &'static str> {
        self.sets[usize::from(set)].iter().map(|&kind| self.vocabulary.name(kind))
    }

    fn symbol_name(&self, symbol: Symbol) -> &'static str {
        match symbol {
            Symbol::Token(kind) => self.vocabulary.name(kind),
            Symbol::Rule(rule) => self.rules[usize::from(rule)].name,
            Symbol::Operand { rule, .. } => {
                let (production, _) = self.rules[usize::from(rule)].productions;
                self.symbol_name(self.productions[usize::from(production)].symbols[0])
            }
        }
    }
}

impl Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rules().try_for_each(|rule| rule.fmt(f))
    }
}

impl Display for GrammarRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}{}", self.name(), if self.is_nullable() { " (nullable)" } else { "" })?;
        write_set(f, "  FIRST  = ", self.first())?;
        write_set(f, "  FOLLOW = ", self.follow())?;
        for production in self.productions() {
            write!(f, "  → {production}")?;
            write_set(f, "  on ", production.select())?;
        }
        Ok(())
    }
}

impl Display for GrammarProduction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.production.symbols {
            [] => f.write_str("ε"),
            _ => write_parted(f, self.symbols(), " "),
        }
    }
}

impl fmt::Debug for GrammarRule<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrammarRule").field(&self.name()).finish()
    }
}

impl fmt::Debug for GrammarProduction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GrammarProduction").field(&format_args!("{self}")).finish()
    }
}

fn write_set(
    f: &mut fmt::Formatter<'_>,
    label: &str,
    names: impl Iterator<Item = &'static str>,
) -> fmt::Result {
    write!(f, "{label}{{")?;
    write_parted(f, names, ", ")?;
    f.write_str("}\n")
}

fn write_parted(
    f: &mut fmt::Formatter<'_>,
    names: impl Iterator<Item = &'static str>,
    separator: &str,
) -> fmt::Result {
    for (index, name) in names.enumerate() {
        write!(f, "{}{name}", if index == 0 { "" } else { separator })?;
    }
    Ok(())
}
