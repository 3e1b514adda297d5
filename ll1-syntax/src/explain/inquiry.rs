//! Searches for the inputs that tell two productions apart, within one budget for the whole grammar.

use std::collections::HashMap;
use std::rc::Rc;

use ll1_core::{
    Analysis, Examples, Grammar, Input, Preferences, ProductionId, Recogniser, RuleId,
    SecondTokens, Symbol, TokenId, TokenSet,
};

use crate::analyse::structure::Repaired;
use crate::analyse::{forks, meetings};
use crate::program::{Position, Program};

/// The steps that all searches together may take.
const BUDGET: usize = 200_000;
/// One search may take this many steps, and two for each symbol of the grammar, up to the maximum.
const MIN_SEARCH: usize = 500;
const MAX_SEARCH: usize = 3_000;
/// How many uses of a token are tried.
const MAX_USES: usize = 100;

/// The inputs that a program's parser takes, if it tries every way where it has a conflict.
pub(crate) struct Language<'run> {
    pub program: &'run Program,
    widened: Option<Repaired>,
    preferences: Preferences,
    /// The preferences without `#[greedy]`.
    only_trials: Preferences,
}

impl<'run> Language<'run> {
    /// The first token of each pair in `aliases` can stand for the second, as a soft keyword can for a name.
    pub fn new(program: &'run Program, aliases: &[(TokenId, TokenId)]) -> Self {
        let (grammar, mut preferences) = (&program.grammar, Preferences::default());
        let trial = |each| Some((each, program.production_origin(each).lookahead?.trial?));
        // A row of operators counts as greedy only if all of them are.
        let is_greedy = |&row: &RuleId| {
            let mut takers =
                grammar.alternatives(row).iter().filter(|&&each| !grammar.symbols(each).is_empty());
            takers.all(|&each| program.greedy(each).is_some())
        };
        preferences.trials.extend(grammar.productions().filter_map(trial));
        let only_trials = preferences.clone();
        preferences.greedy.extend(grammar.rules().filter(is_greedy));
        let widened = (!aliases.is_empty()).then(|| meetings::widened(grammar, aliases));
        Self { program, widened, preferences, only_trials }
    }

    pub fn grammar(&self) -> &Grammar {
        self.widened.as_ref().map_or(&self.program.grammar, |widened| &widened.grammar)
    }

    pub fn analysis(&self) -> &Analysis {
        self.widened.as_ref().map_or(&self.program.analysis, |widened| &widened.analysis)
    }

    pub fn recogniser(&self, tokens: Vec<TokenId>) -> Recogniser<'_> {
        Recogniser::new(self.grammar(), self.analysis(), &self.preferences, tokens)
    }

    /// A recogniser of all that a trial may match. A trial stops as soon as it can end, even before a greedy item.
    pub fn trial_recogniser(&self, tokens: Vec<TokenId>) -> Recogniser<'_> {
        Recogniser::new(self.grammar(), self.analysis(), &self.only_trials, tokens)
    }

    /// Whether `tokens` are an input of `entry`. `None` if rules nest too deep to tell.
    pub fn accepts(&self, entry: RuleId, tokens: Vec<TokenId>) -> Option<bool> {
        self.recogniser(tokens).matches(&[entry.into()], 0)
    }

    /// The symbols of `production`, then those after each place of `path`.
    pub fn onward(&self, production: Option<ProductionId>, path: &[Position]) -> Vec<Symbol> {
        let mut symbols =
            production.map_or(Vec::new(), |each| self.grammar().symbols(each).to_vec());
        for &(production, position) in path {
            symbols.extend_from_slice(&self.grammar().symbols(production)[position + 1..]);
        }
        symbols
    }

    /// `input`, cut before the production that is `depth` places up its path.
    pub fn cut_further_out(&self, input: &Input, depth: usize) -> Option<Input> {
        let (mut outer, mut before) = (input.clone(), Vec::new());
        for (production, position) in outer.path.drain(..depth).rev() {
            before.extend_from_slice(&self.grammar().symbols(production)[..position]);
        }
        let mut recogniser = self.recogniser(input.tokens.clone());
        outer.choice = (0..=input.choice).rev().find(|&start| {
            recogniser.ends(&before, start).is_some_and(|ends| ends >> input.choice & 1 == 1)
        })?;
        Some(outer)
    }

    /// Where one of `productions` lies inside the other, an input may be ambiguous only at the outer choice.
    fn shared_further_out(&self, input: &Input, productions: [ProductionId; 2]) -> Option<Input> {
        let depth = 1 + input.path.iter().position(|step| productions.contains(&step.0))?;
        let outer = self.cut_further_out(input, depth)?;
        let mut recogniser = self.recogniser(input.tokens.clone());
        let fits = |each| recogniser.matches(&self.onward(Some(each), &outer.path), outer.choice);
        (productions.map(fits) == [Some(true); 2]).then_some(outer)
    }
}

/// Valid inputs on which two productions of a row compete.
pub(crate) struct Rivalry {
    /// The two productions, in ascending order.
    pub productions: [ProductionId; 2],
    /// For each production, inputs that only it can finish.
    pub own: [Vec<Input>; 2],
    /// Inputs that both can finish.
    pub shared: Vec<Input>,
}

impl Rivalry {
    /// Sorts `inputs` by the productions that can finish them, and drops the invalid ones.
    fn sorted(language: &Language<'_>, productions: [ProductionId; 2], inputs: Vec<Input>) -> Self {
        let (mut own, mut shared) = ([Vec::new(), Vec::new()], Vec::new());
        for input in inputs {
            let mut recogniser = language.recogniser(input.tokens.clone());
            let fits = productions.map(|production| {
                recogniser.matches(&language.onward(Some(production), &input.path), input.choice)
            });
            match (recogniser.matches(&[input.entry.into()], 0), fits) {
                (Some(true), [Some(true), Some(true)]) => shared.push(input),
                (Some(true), [Some(true), Some(false)]) => own[0].push(input),
                (Some(true), [Some(false), Some(true)]) => own[1].push(input),
                _ => {}
            }
        }
        if shared.is_empty() {
            let mut inputs = own.iter().flatten();
            shared.extend(inputs.find_map(|input| language.shared_further_out(input, productions)));
        }
        Self { productions, own, shared }
    }

    pub fn own_of(&self, production: ProductionId) -> &[Input] {
        &self.own[usize::from(production == self.productions[1])]
    }

    /// Whether the search came to nothing, so that it is no evidence.
    pub fn is_blank(&self) -> bool {
        self.shared.is_empty() && self.own.iter().all(Vec::is_empty)
    }
}

pub(crate) struct Inquiry<'run> {
    pub language: &'run Language<'run>,
    examples: Examples<'run>,
    seconds: HashMap<TokenId, SecondTokens<'run>>,
    rivalries: HashMap<[ProductionId; 2], Rc<Rivalry>>,
    work_left: usize,
}

impl<'run> Inquiry<'run> {
    pub fn new(language: &'run Language<'run>) -> Self {
        let examples = language.program.examples(language.grammar(), language.analysis());
        let (seconds, rivalries) = (HashMap::new(), HashMap::new());
        Self { language, examples, seconds, rivalries, work_left: BUDGET }
    }

    /// Two of `productions`, which are of one row, that two tokens do not tell apart.
    ///
    /// # Errors
    ///
    /// If the budget is spent.
    pub fn beyond_two_tokens(
        &mut self,
        productions: &[ProductionId],
    ) -> Result<Option<[ProductionId; 2]>, ()> {
        let (grammar, analysis) = (self.language.grammar(), self.language.analysis());
        let empty = |each| analysis.select_parts(grammar, each)[1].clone();
        let mut before = Vec::<(ProductionId, TokenSet)>::new();
        for (other, own) in productions.iter().map(|&each| (each, empty(each))) {
            if let Some(&(one, _)) =
                before.iter().find(|each| !each.1.intersection(&own).is_empty())
            {
                return Ok(Some([one, other]));
            }
            before.extend((!own.is_empty()).then_some((other, own)));
        }
        let [_, shared] = forks::selectors(analysis, productions);
        for token in shared.iter() {
            if !self.seconds.contains_key(&token) {
                self.work_left = self.work_left.checked_sub(grammar.size() / 8).ok_or(())?;
                self.seconds.insert(token, SecondTokens::new(grammar, analysis, token));
            }
            let (seconds, mut seen) = (&self.seconds[&token], TokenSet::new());
            for (index, &other) in productions.iter().enumerate() {
                let own = seconds.of(other);
                if !own.intersection(&seen).is_empty()
                    && let Some(&one) = productions[..index]
                        .iter()
                        .find(|&&one| seconds.undecided(one, other).is_some())
                {
                    return Ok(Some([one, other]));
                }
                seen.union_with(&own);
            }
        }
        Ok(None)
    }

    pub fn rivalry(&mut self, [one, other]: [ProductionId; 2]) -> Rc<Rivalry> {
        let (language, productions) = (self.language, [one.min(other), one.max(other)]);
        if let Some(known) = self.rivalries.get(&productions) {
            return known.clone();
        }
        let size = language.grammar().size();
        let allowed = (MIN_SEARCH + 2 * size).min(MAX_SEARCH).min(self.work_left);
        let mut left = allowed;
        let comparison = self.examples.compare(language.analysis(), productions, &mut left);
        // In a large grammar, one step can be a long walk.
        self.work_left = self.work_left.saturating_sub((allowed - left) * (1 + size / 2_000));

        let inputs: Vec<_> = comparison.into_iter().flatten().collect();
        let rivalry = Rc::new(Rivalry::sorted(language, productions, inputs));
        self.rivalries.insert(productions, rivalry.clone());
        rivalry
    }

    /// The part of a rivalry that has `token` at the cut, unless none is found.
    ///
    /// Of tokens that lead to the same state the search follows one, so `token` is put in its place.
    pub fn rivalry_on(&mut self, pair: [ProductionId; 2], token: TokenId) -> Option<Rc<Rivalry>> {
        let whole = self.rivalry(pair);
        let found = whole.own.iter().flatten().chain(&whole.shared);
        self.work_left = self.work_left.checked_sub(found.clone().count())?;
        let with_token = |input: &Input| {
            let mut input = input.clone();
            *input.tokens.get_mut(input.choice)? = token;
            Some(input)
        };
        let inputs: Vec<_> = found.filter_map(with_token).collect();
        let rivalry = Rivalry::sorted(self.language, whole.productions, inputs);
        (!rivalry.is_blank()).then(|| Rc::new(rivalry))
    }

    /// A shortest input for each use of `token`, cut before it.
    pub fn inputs_with(&self, token: TokenId) -> Vec<Input> {
        let program = self.language.program;
        let uses = program.positions().filter(|&each| program.symbol_at(each) == token.into());
        uses.filter_map(|each| self.examples.input_through(each)).take(MAX_USES).collect()
    }
}
