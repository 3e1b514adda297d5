//! Earley's recogniser for any grammar in BNF. It knows nothing of FIRST, FOLLOW or tables.

use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Token(char),
    Rule(usize),
}

/// Productions as a rule and a right side. Rule 0 is the start, and every rule matches something.
pub type Bnf = &'static [(usize, &'static [Symbol])];

/// A production, how much of it has been seen, and where it began.
type Item = (usize, usize, usize);

pub struct Recogniser {
    bnf: Bnf,
    /// One set of items for each position.
    chart: Vec<Vec<Item>>,
}

impl Recogniser {
    pub fn new(bnf: Bnf) -> Self {
        let mut recogniser = Self { bnf, chart: Vec::new() };
        recogniser.close(recogniser.begin(0, 0));
        recogniser
    }

    /// The tokens that can come next.
    pub fn expected(&self) -> BTreeSet<char> {
        let next = self.chart[self.chart.len() - 1].iter().filter_map(|&item| self.next(item));
        next.filter_map(|symbol| if let Symbol::Token(token) = symbol { Some(token) } else { None })
            .collect()
    }

    /// Whether the input may end here.
    pub fn is_complete(&self) -> bool {
        let is_start =
            |&item: &Item| self.bnf[item.0].0 == 0 && item.2 == 0 && self.next(item).is_none();
        self.chart[self.chart.len() - 1].iter().any(is_start)
    }

    /// Takes `token`, if it can come next.
    pub fn read(&mut self, token: char) -> bool {
        let items = self.advance(&self.chart[self.chart.len() - 1], Symbol::Token(token));
        let fits = !items.is_empty();
        if fits {
            self.close(items);
        }
        fits
    }

    /// Predicts and completes until nothing changes, which also takes care of empty rules.
    fn close(&mut self, mut items: Vec<Item>) {
        let position = self.chart.len();
        let mut known = 0;
        while known < items.len() {
            known = items.len();
            let mut index = 0;
            while let Some(&item) = items.get(index) {
                let found = match self.next(item) {
                    Some(Symbol::Token(_)) => Vec::new(),
                    Some(Symbol::Rule(rule)) => self.begin(rule, position),
                    None => self.advance(
                        self.chart.get(item.2).unwrap_or(&items),
                        Symbol::Rule(self.bnf[item.0].0),
                    ),
                };
                for item in found {
                    if !items.contains(&item) {
                        items.push(item);
                    }
                }
                index += 1;
            }
        }
        self.chart.push(items);
    }

    fn begin(&self, rule: usize, position: usize) -> Vec<Item> {
        (0..self.bnf.len())
            .filter(|&index| self.bnf[index].0 == rule)
            .map(|index| (index, 0, position))
            .collect()
    }

    fn advance(&self, items: &[Item], symbol: Symbol) -> Vec<Item> {
        let waiting = items.iter().filter(|&&item| self.next(item) == Some(symbol));
        waiting.map(|&(production, seen, origin)| (production, seen + 1, origin)).collect()
    }

    fn next(&self, (production, seen, _): Item) -> Option<Symbol> {
        self.bnf[production].1.get(seen).copied()
    }
}
