//! `ll1 generate`

use std::collections::HashMap;

use fastrand::Rng;
use ll1_core::graph::strongly_connected_components;
use ll1_core::{Grammar, GrammarBuilder, ProductionId, RuleId, Shortest, Symbol, TokenId};

use crate::args::Request;
use crate::diagnostic::{Diagnostic, list};
use crate::document::{Document, Notation};
use crate::limits;
use crate::machine::{Machine, Move, Precedence};
use crate::rust_file::Lexer;

/// How often one input is tried, each time a little smaller.
const ATTEMPTS: u64 = 60;

pub fn run(
    document: &Document,
    request: &Request,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Diagnostic> {
    let speller = Speller::new(document, notes);
    let grammar = spellable(&document.grammar, &speller);
    let deriver = Deriver::new(&grammar);
    let entry = grammar.entries()[0];
    let name = document.labels().name(entry);
    let Some(shortest) = deriver.shortest.len_of(&[entry.into()]) else {
        let cause = if document.analysis.terminates(entry) {
            "needs a token that has no sample text"
        } else {
            "never ends"
        };
        return Err(Diagnostic::error(format!("no input can be made: `{name}` {cause}")));
    };
    let size = shortest.max(request.size.into());
    let token_len = speller.texts.values().map(|text| text.len() + 1).max().unwrap_or(1);
    let input_len = usize::try_from(size).unwrap_or(usize::MAX).saturating_mul(token_len.max(8));
    limits::check_output("the inputs", (0..request.count).map(|_| input_len))?;

    let mut rng = Rng::with_seed(request.seed);
    let mut output = Vec::new();
    for _ in 0..request.count {
        // The BNF allows more than `#[greedy]`, `#[nonassoc]` and the longest match do, so each input is parsed back.
        let mut spares = std::iter::successors(Some(size - shortest), |spare| Some(spare * 7 / 8))
            .take(ATTEMPTS as usize);
        let text =
            spares.find_map(|spare| speller.spell(&deriver.derive(entry, spare, &mut rng), entry));
        let failed = || {
            Diagnostic::error(format!(
                "no valid input for `{name}` was found in {ATTEMPTS} attempts"
            ))
            .help("its tokens may run together; a `skip` parts them")
        };
        output.extend(text.ok_or_else(failed)?);
        output.push(b'\n');
    }
    Ok(output)
}

/// The productions whose tokens all have a text. Tokens and rules keep their ids.
fn spellable(grammar: &Grammar, speller: &Speller) -> Grammar {
    let mut builder = GrammarBuilder::new();
    grammar.tokens().for_each(|_| _ = builder.token(""));
    grammar.rules().for_each(|_| _ = builder.rule(""));
    let has_text = |symbol: &Symbol| !matches!(symbol, Symbol::Token(token) if !speller.texts.contains_key(token));
    for production in
        grammar.productions().filter(|&production| grammar.symbols(production).iter().all(has_text))
    {
        builder
            .production(grammar.rule_of(production), grammar.symbols(production).iter().copied());
    }
    builder.entry(grammar.entries()[0]);
    builder.build()
}

/// Turns tokens into text.
struct Speller<'a> {
    document: &'a Document<'a>,
    precedence: Precedence,
    lexer: Option<Lexer<'a>>,
    texts: HashMap<TokenId, &'a [u8]>,
    separators: Vec<&'a [u8]>,
}

impl<'a> Speller<'a> {
    fn new(document: &'a Document, notes: &mut Vec<Diagnostic>) -> Self {
        let lexer = match &document.notation {
            Notation::Textbook(_) => None,
            Notation::Macro(invocation) => invocation.lexer().or_else(|| {
                notes.push(Diagnostic::note(
                    "the lexer is `extern`, so the inputs are names of tokens",
                ));
                None
            }),
        };
        let tokens = document.grammar.tokens();
        let (texts, separators): (HashMap<_, _>, _) = match &lexer {
            Some(lexer) => (lexer.samples().collect(), lexer.separators()),
            None => (
                tokens
                    .clone()
                    .map(|token| (token, document.bare_name(token.into()).as_bytes()))
                    .collect(),
                vec![&b" "[..]],
            ),
        };
        if texts.len() < tokens.len() {
            let names = list(
                tokens
                    .filter(|token| !texts.contains_key(token))
                    .map(|token| document.labels().name(token)),
            );
            notes.push(Diagnostic::note(format!(
                "tokens that go on with `then` have no sample text, and are left out: {names}"
            )));
        }
        Self { document, precedence: Precedence::of(document), lexer, texts, separators }
    }

    /// A text that the generated parser accepts as these tokens, if there is a plain one.
    fn spell(&self, tokens: &[TokenId], entry: RuleId) -> Option<Vec<u8>> {
        let words: Vec<_> = tokens.iter().map(|token| self.texts[token]).collect();
        let lexes_back = |text: &Vec<u8>| match self.lexer.as_ref().map(|lexer| lexer.lex(text)) {
            None => true,
            Some((lexemes, stop)) => {
                stop.is_none() && lexemes.iter().map(|lexeme| &lexeme.token).eq(tokens)
            }
        };
        let text =
            self.separators.iter().map(|separator| words.join(*separator)).find(lexes_back)?;
        let has_parser =
            matches!(self.document.notation, Notation::Macro(_)) && self.document.is_ll1();
        (!has_parser || self.parses(tokens, entry)).then_some(text)
    }

    fn parses(&self, mut tokens: &[TokenId], entry: RuleId) -> bool {
        let mut machine = Machine::new(self.document, &self.precedence, entry);
        loop {
            match machine.step(Some(tokens.first().copied().unwrap_or(self.document.grammar.end())))
            {
                Move::Expand(..) => {}
                Move::Match(_) => tokens = &tokens[1..],
                end => return matches!(end, Move::Accept),
            }
        }
    }
}

/// Makes random derivations of a given size.
struct Deriver<'a> {
    grammar: &'a Grammar,
    shortest: Shortest,
    /// For each rule, whether it leads to a recursion, and so can take up any number of tokens.
    can_grow: Vec<bool>,
}

impl<'a> Deriver<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut deriver = Self {
            grammar,
            shortest: Shortest::new(grammar),
            can_grow: vec![false; grammar.rule_count()],
        };
        let calls = |rule| {
            deriver
                .options(rule)
                .flat_map(|(p, _)| grammar.rules_in(p))
                .map(|(_, callee)| callee.index())
                .collect()
        };
        let calls: Vec<Vec<usize>> = grammar.rules().map(calls).collect();
        for group in strongly_connected_components(&calls) {
            let grows = group.len() > 1
                || calls[group[0]]
                    .iter()
                    .any(|&callee| callee == group[0] || deriver.can_grow[callee]);
            group.into_iter().for_each(|rule| deriver.can_grow[rule] = grows);
        }
        deriver
    }

    /// The productions of a rule that terminate, each with the tokens that it needs beyond the rule's fewest.
    fn options(&self, rule: RuleId) -> impl Iterator<Item = (ProductionId, u64)> {
        let fewest = self.shortest.len_of(&[rule.into()]).unwrap_or(0);
        let all = self.grammar.alternatives(rule).iter();
        all.filter_map(move |&production| {
            Some((production, self.shortest.len_of(self.grammar.symbols(production))? - fewest))
        })
    }

    fn grows(&self, symbol: &Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.can_grow[rule.index()])
    }

    /// An input with up to `spare` more tokens than the shortest has.
    ///
    /// Each production shares out the spare tokens among its rules. What one leaves unused goes to the next.
    fn derive(&self, entry: RuleId, spare: u64, rng: &mut Rng) -> Vec<TokenId> {
        let mut tokens = Vec::new();
        let mut stack = vec![(Symbol::Rule(entry), spare)];
        let (mut unused, mut growers) = (0, usize::from(self.grows(&entry.into())));
        // Cycles of rules can go on without using a token.
        let mut choices_left = 100 * (spare + 100);
        while let Some((symbol, share)) = stack.pop() {
            unused += share;
            growers -= usize::from(self.grows(&symbol));
            let may_stop = growers > 0 && rng.u8(..4) == 0;
            let choice = symbol
                .rule()
                .filter(|_| choices_left > 0)
                .and_then(|rule| self.choose(rule, unused, may_stop, rng));
            let Some((production, cost)) = choice else {
                tokens.extend(
                    self.shortest
                        .sample(self.grammar, &[symbol], usize::MAX)
                        .into_iter()
                        .flat_map(|sample| sample.head),
                );
                continue;
            };
            (unused, choices_left) = (unused - cost, choices_left - 1);
            let symbols = self.grammar.symbols(production);
            let mut sharers = symbols.iter().filter(|symbol| self.grows(symbol)).count() as u64;
            growers += sharers as usize;
            for symbol in symbols.iter().rev() {
                let mut share = 0;
                if self.grows(symbol) {
                    share = if sharers == 1 { unused } else { rng.u64(..=2 * unused / sharers) };
                    (unused, sharers) = (unused - share, sharers - 1);
                }
                stack.push((*symbol, share));
            }
        }
        tokens
    }

    /// A production that costs at most `spare`: one that can grow, unless it `may_stop` or none can.
    fn choose(
        &self,
        rule: RuleId,
        spare: u64,
        may_stop: bool,
        rng: &mut Rng,
    ) -> Option<(ProductionId, u64)> {
        let mut options: Vec<_> = self.options(rule).filter(|&(_, cost)| cost <= spare).collect();
        let grows = |&(production, _): &(ProductionId, u64)| {
            self.grammar.symbols(production).iter().any(|symbol| self.grows(symbol))
        };
        if spare > 0 && !may_stop && options.iter().any(grows) {
            options.retain(grows);
        }
        rng.choice(options)
    }
}
