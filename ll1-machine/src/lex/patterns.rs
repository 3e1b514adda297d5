//! Finds the longest match at one offset of a text, given the tokens that can come there.
//!
//! The ordinary patterns share one automaton. Each contextual token has its own, which runs only where
//! the token can come.

use alloc::collections::BTreeMap;

use ll1_runtime::lex::context::{Context, Gap};
use ll1_runtime::lex::lexer::{ANY_OVERRUN, Input, Lexer, SHORT_OVERRUN, invalid_end};
use ll1_runtime::token::{INVALID, Indentation, Kind, SKIPPED, UNCLOSED, UNSCANNED, UNSKIPPED};
use ll1_runtime::token_set::bits;

use super::automaton::{Automaton, Memo};
use super::first_bytes::FirstBytes;
use crate::steps;

/// How often a text may be scanned again, on average, before such scans use the memo.
const MAX_RESCANS: usize = 2;

/// The patterns of a grammar, as data.
#[derive(Debug)]
pub struct Patterns<'table> {
    /// Whether a unit is a byte rather than a character.
    pub is_bytes: bool,
    /// Whether a byte-order mark at the start is input like any other.
    pub keeps_bom: bool,
    /// The automata. The first is that of the ordinary tokens and the skips.
    pub automata: &'table [Automaton<'table>],
    /// The index of an automaton without the skips. It exists if a `#[no_skip]` rule has a token
    /// that starts like a skip.
    pub without_skips: Option<u16>,
    /// All tokens by their first byte.
    pub first_bytes: FirstBytes<'table>,
    /// How each token is matched, by its kind.
    pub tokens: &'table [TokenPattern],
    /// For each pattern with `until` or `then`, its token or [`SKIPPED`].
    pub extended: &'table [Kind],
    /// For each of those, the length of its closing text, or 0 if it has `then`.
    pub closer_lengths: &'table [usize],
    /// The [`words`](crate::table::Conditions::words) of the table, which have the last kinds.
    pub words: &'table [[Kind; 2]],
    /// Whether the grammar has `<newline>`.
    pub has_lines: bool,
    /// The tokens of `indent`, if the grammar has that.
    pub indentation: Option<Indentation<'table>>,
}

/// How a token is matched.
#[derive(Clone, Copy, Debug, Default)]
pub struct TokenPattern {
    /// The index of its automaton, which is 0 unless it is `#[contextual]`.
    pub automaton: u16,
    /// Its rank by priority. Between matches of equal length, the lower rank wins.
    pub rank: u16,
    /// Whether it is a soft keyword, which matches only a whole word.
    pub is_soft: bool,
}

/// The code for a grammar's [`Patterns`].
pub trait Scanners {
    /// `str`, or `[u8]` under `#[bytes]`.
    type Input: Input + ?Sized;

    /// The tables that this code belongs to.
    fn patterns<'table>(&self) -> &'table Patterns<'table>
    where
        Self: 'table;

    /// The longest match at `start` by one of the automata, or `INVALID` and where it got stuck.
    /// [`UNSCANNED`] tells the caller to run the table-driven [`Automaton`] instead.
    fn scan(&self, automaton: u16, input: &Self::Input, start: usize) -> (Kind, usize);

    /// If `found` is the opening text of `until` or `then`, extends it through its closing text.
    fn extend(&self, input: &Self::Input, start: usize, found: (Kind, usize)) -> (Kind, usize);
}

/// Implements [`Scanners::scan`] with the fast paths of `L`, falling back to logos.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn scan_by<L: Lexer>(input: &L::Input, start: usize) -> (Kind, usize) {
    match L::scan_decoding(input.as_ref(), start, !ANY_OVERRUN) {
        // logos does not report how far it has read past its match, so it is used only where that
        // is bounded.
        found @ (UNSCANNED, _) if !L::MAY_OVERRUN => {
            L::settle(input, start..input.as_ref().len(), found)
        }
        found => found,
    }
}

/// Matches a grammar's patterns against one text.
pub(crate) struct Matcher<'input, S: Scanners> {
    pub scanners: S,
    pub input: &'input S::Input,
    /// The furthest offset that any scan has read.
    reach: usize,
    /// How many bytes have been read by scans that started well before that.
    rescanned: usize,
    memo: Memo,
    /// The furthest offset that a search for a closing text has read.
    searched: usize,
    /// Long searches that have been repeated, by the kind of the opening text and the offset of the closing one.
    closers: BTreeMap<(Kind, usize), Search>,
    /// Whether a result has depended on the context, since this was last cleared.
    pub used_context: bool,
}

/// A search for a closing text.
struct Search {
    from: usize,
    /// The kind and the end of the token that it has found.
    token: Option<(Kind, usize)>,
}

impl<'input, S: Scanners> Matcher<'input, S> {
    #[inline]
    pub fn new(scanners: S, input: &'input S::Input) -> Self {
        let (memo, closers, [reach, rescanned, searched]) = Default::default();
        Self { scanners, input, reach, rescanned, memo, searched, closers, used_context: false }
    }

    /// The kind and the end of the best match at `start`, which must be before the end of the text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn longest(
        &mut self,
        start: usize,
        context: &Context<'_>,
        gap: Gap,
        may_skip: bool,
    ) -> (Kind, usize) {
        let (patterns, first) = (self.scanners.patterns(), self.input.as_ref()[start]);
        let is_contested = patterns.first_bytes.starts_contextual(context.set(gap), first);
        // No pattern starts with this byte. Under `indent`, every line ends with such a byte.
        if !is_contested && first.is_ascii() && !patterns.first_bytes.starts_ordinary(first) {
            return (INVALID, start + 1);
        }
        let (automaton, is_rescan) = (patterns.ordinary(may_skip), start < self.fresh_from());
        let found = self.scan(automaton, start, is_rescan);
        match if patterns.words.is_empty() { found } else { self.as_word(start, found) } {
            found @ (..UNCLOSED, _) if !is_contested => found,
            found @ (SKIPPED, _) if !is_contested && may_skip => {
                self.skipped(first, context, found)
            }
            found => self.settle(start, found, context, gap, [may_skip, is_rescan]),
        }
    }

    /// The ordinary match `found` at `start`, with the kind of a word if it is one.
    fn as_word(&mut self, start: usize, found @ (kind, end): (Kind, usize)) -> (Kind, usize) {
        let (patterns, first) = (self.scanners.patterns(), self.input.as_ref()[start]);
        let mut words = (patterns.tokens.len() - patterns.words.len()..).zip(patterns.words);
        let word = words.find(|&(_, &[keyword, name])| {
            let automaton = patterns.tokens[usize::from(keyword)].automaton;
            name == kind
                && patterns.first_bytes.starts(keyword, first)
                && self.scan(automaton, start, false) == (keyword, end)
        });
        word.map_or(found, |(word, _)| (word as Kind, end))
    }

    /// The best match at `start` of the contextual tokens in `set`, with its rank. `stuck` grows to the furthest
    /// offset at which one has failed.
    #[inline]
    fn best_rival(
        &mut self,
        (start, is_rescan): (usize, bool),
        set: &[u64],
        ordinary: (Kind, usize),
        stuck: &mut usize,
    ) -> ((Kind, usize), u16) {
        let (patterns, mut best, mut best_rank) = (self.scanners.patterns(), (INVALID, start), 0);
        for kind in patterns.first_bytes.rivals(set, self.input.as_ref()[start]) {
            let token = patterns.tokens[kind];
            let found = self.scan(token.automaton, start, is_rescan);
            let is_part_of_word = token.is_soft && ordinary.0 != INVALID && ordinary.1 > found.1;
            if found.0 == INVALID {
                *stuck = found.1.max(*stuck);
            } else if (found.1, best_rank) > (best.1, token.rank) && !is_part_of_word {
                (best, best_rank) = (found, token.rank);
            }
        }
        (best, best_rank)
    }

    /// The best match at `start`, given that of the `ordinary` patterns.
    #[inline(never)]
    fn settle(
        &mut self,
        start: usize,
        ordinary: (Kind, usize),
        context: &Context<'_>,
        gap: Gap,
        [may_skip, is_rescan]: [bool; 2],
    ) -> (Kind, usize) {
        let (patterns, first) = (self.scanners.patterns(), self.input.as_ref()[start]);
        let automaton = patterns.ordinary(may_skip);
        let (own, firm, mut stuck) = (patterns.token_of(ordinary.0), context.firm_set(gap), start);
        let is_firm = |(found, _)| bits::contains(firm, patterns.token_of(found));
        let beats = |(best, rank): ((Kind, usize), u16)| match own {
            _ if best.0 == INVALID => true,
            SKIPPED => may_skip && ordinary.1 > best.1,
            _ if own >= UNCLOSED || !context.allows(own, gap) => false,
            _ if ordinary.1 != best.1 => ordinary.1 > best.1,
            _ => {
                patterns.tokens[usize::from(own)].rank < rank
                    && (is_firm(ordinary) || !is_firm(best))
            }
        };
        let mut rival = self.best_rival((start, is_rescan), firm, ordinary, &mut stuck);
        // A token that needs a fallback is looked for only if none is found that does not.
        let has_weak_rival =
            || patterns.first_bytes.starts_contextual_but(context.set(gap), first, firm);
        if context.layout.has_firm_sets
            && has_weak_rival()
            && !is_firm(if beats(rival) { ordinary } else { rival.0 })
        {
            rival = self.best_rival((start, is_rescan), context.set(gap), ordinary, &mut stuck);
        }
        let (best, is_ordinary) = (rival.0, beats(rival));
        self.used_context |= best.0 != INVALID;
        match if is_ordinary { ordinary } else { best } {
            found @ (..UNCLOSED, _) => found,
            (_, end) if is_ordinary && own == SKIPPED && !may_skip => (UNSKIPPED, end),
            found @ (SKIPPED, _) => self.skipped(first, context, found),
            (INVALID, end) => match (automaton != 0).then(|| self.scan(0, start, is_rescan)) {
                Some((kind, end)) if patterns.token_of(kind) == SKIPPED => (UNSKIPPED, end),
                _ => (INVALID, invalid_end(self.input, start, end.max(stuck))),
            },
            opener => self.extend(start, opener),
        }
    }

    /// Extends an `opener` through its closing text. Trials may ask for the same one from any number of places
    /// of a valid input.
    fn extend(&mut self, start: usize, opener @ (kind, end): (Kind, usize)) -> (Kind, usize) {
        if let Some((&(known, _), &Search { from, token })) =
            self.closers.range((kind, end)..).next()
            && known == kind
            && from <= end
        {
            return token.unwrap_or(opener);
        }
        let found = self.scanners.extend(self.input, start, opener);
        let length = self.scanners.patterns().closer_lengths[usize::from(kind - UNCLOSED)];
        if length > 0 {
            let token = (found != opener).then_some(found);
            let closer = token.map_or(self.input.as_ref().len(), |(_, end)| end - length);
            steps::count(closer - end);
            if end < self.searched && closer - end > SHORT_OVERRUN {
                self.closers.insert((kind, closer), Search { from: end, token });
            }
            self.searched = self.searched.max(closer);
        }
        found
    }

    /// Gives back `found`, the match of a skip that starts with `first`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skipped(&mut self, first: u8, context: &Context<'_>, found: (Kind, usize)) -> (Kind, usize) {
        let patterns = self.scanners.patterns();
        // Where nothing may be skipped, a token could take the place of this text.
        self.used_context |= patterns.without_skips.is_some()
            && patterns.first_bytes.starts_any(context.set(Gap::Nothing), first);
        found
    }

    /// The first offset from which a scan reads little that another has read.
    #[inline]
    pub fn fresh_from(&self) -> usize {
        self.reach.saturating_sub(SHORT_OVERRUN)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scan(&mut self, automaton: u16, start: usize, is_rescan: bool) -> (Kind, usize) {
        let found = match is_rescan && self.rescanned / MAX_RESCANS > self.reach {
            true => (UNSCANNED, start),
            false => self.scanners.scan(automaton, self.input, start),
        };
        if is_rescan {
            self.rescanned += found.1 - start;
        }
        self.reach = self.reach.max(found.1);
        if found.0 == UNSCANNED { self.scan_by_table(automaton, start) } else { found }
    }

    #[inline(never)]
    fn scan_by_table(&mut self, index: u16, start: usize) -> (Kind, usize) {
        let patterns = self.scanners.patterns();
        let automaton = (index, &patterns.automata[usize::from(index)]);
        self.memo.scan(automaton, (self.input.as_ref(), patterns.is_bytes), start, &mut self.reach)
    }
}

impl Patterns<'_> {
    /// The index of the automaton for the ordinary tokens.
    #[inline]
    fn ordinary(&self, may_skip: bool) -> u16 {
        self.without_skips.filter(|_| !may_skip).unwrap_or(0)
    }

    /// What a match of the kind `found` will be, once any closing text is found too.
    #[inline]
    fn token_of(&self, found: Kind) -> Kind {
        let extended =
            found.checked_sub(UNCLOSED).and_then(|index| self.extended.get(usize::from(index)));
        extended.copied().unwrap_or(found)
    }
}
