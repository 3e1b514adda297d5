//! Random grammars, as `grammar!` source and as a plain BNF that owes nothing to the crate.

use fastrand::Rng;

/// Each token as rules write it, and the text that an example shows for it.
pub const TOKENS: [(&str, &str); 5] =
    [("\"a\"", "a"), ("\"b\"", "b"), ("\"c\"", "c"), ("\",\"", ","), ("NUM", "7")];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(usize),
    Choice(usize),
}

impl Symbol {
    /// What `known` says of it, if it is a choice.
    fn is(self, known: &[bool]) -> Option<bool> {
        match self {
            Self::Token(_) => None,
            Self::Choice(choice) => Some(known[choice]),
        }
    }
}

/// A decision. The first few are the rules `r0`, `r1` and so on.
pub struct Choice {
    /// The rule that it is a part of.
    pub rule: usize,
    pub ways: Vec<Vec<Symbol>>,
}

pub struct Model {
    /// One declaration a line.
    pub source: String,
    pub choices: Vec<Choice>,
    rng: Rng,
    rules: usize,
}

impl Model {
    /// With `attributes`, `source` has operators and `#[left_factor]`, of which `choices` know nothing.
    pub fn random(seed: u64, attributes: bool) -> Self {
        let mut rng = Rng::with_seed(seed);
        let rules = rng.usize(1..=4);
        let choices = (0..rules).map(|rule| Choice { rule, ways: Vec::new() }).collect();
        let mut model =
            Self { source: "mod m;\ntoken NUM = \"7+\";\n".into(), choices, rng, rules };
        for rule in 0..rules {
            let (mut text, ways) = model.alternatives(rule, 2);
            model.choices[rule].ways = ways;
            let mut head = if rule == 0 { "pub rule" } else { "rule" }.to_owned();
            if attributes && model.rng.u8(..5) == 0 {
                head.insert_str(0, "#[left_factor] ");
            }
            if attributes && model.rng.u8(..4) == 0 {
                let operator = TOKENS[model.rng.usize(..TOKENS.len())].0;
                text += &format!(" | #[left(1)] r{rule} {operator} r{rule}");
                let [one, other] = [(); 2].map(|()| TOKENS[model.rng.usize(..TOKENS.len())].0);
                text += &match model.rng.u8(..8) {
                    0 => format!(" | #[right(2)] r{rule} {one} r{rule} {other} r{rule}"),
                    1 => format!(" | #[left(2)] r{rule} {one} r{rule} ({other} r{rule})?"),
                    2 => format!(" | #[left(2)] r{rule} {one} {other}"),
                    3 => format!(" | #[prefix(2)] {one} r{rule}"),
                    _ => String::new(),
                };
            }
            model.source += &format!("{head} r{rule} = {text};\n");
        }
        model
    }

    /// Whether every choice can end, and none can start with itself.
    pub fn is_sound(&self) -> bool {
        let ends = self
            .least(|way, known| way.iter().all(|symbol| symbol.is(known).unwrap_or(true)), false);
        let is_empty = |way: &[Symbol], known: &[bool]| {
            way.iter().all(|symbol| symbol.is(known) == Some(true))
        };
        let empty = self.least(is_empty, false);
        let moves_on = |way: &[Symbol], known: &[bool]| {
            let mut leading = (0..way.len()).take_while(|&at| is_empty(&way[..at], &empty));
            leading.all(|at| way[at].is(known).unwrap_or(true))
        };
        ends.iter().chain(&self.least(moves_on, true)).all(|&holds| holds)
    }

    /// The least set of choices of which any way, or with `every` each way, passes `test`.
    fn least(&self, test: impl Fn(&[Symbol], &[bool]) -> bool, every: bool) -> Vec<bool> {
        let mut known = vec![false; self.choices.len()];
        loop {
            let passes = |Choice { ways, .. }: &Choice| {
                let passing = ways.iter().filter(|way| test(way, &known)).count();
                passing >= if every { ways.len() } else { 1 }
            };
            let next: Vec<bool> = self.choices.iter().map(passes).collect();
            if next == known {
                return known;
            }
            known = next;
        }
    }

    fn alternatives(&mut self, rule: usize, depth: usize) -> (String, Vec<Vec<Symbol>>) {
        let (texts, ways): (Vec<_>, _) = (0..self.rng.usize(1..=depth + 1))
            .map(|_| {
                let length = [0, 1, 1, 2, 2, 2, 3, 3][self.rng.usize(..8)];
                let (texts, way): (Vec<_>, Vec<_>) =
                    (0..length).map(|_| self.item(rule, depth)).unzip();
                (if way.is_empty() { "()".to_owned() } else { texts.join(" ") }, way)
            })
            .unzip();
        (texts.join(" | "), ways)
    }

    fn item(&mut self, rule: usize, depth: usize) -> (String, Symbol) {
        let (text, x) = self.primary(rule, depth);
        let suffix = ["?", "?", "*", "*", "+", "++", "**", "++?", "**?"].get(self.rng.usize(..36));
        let Some(&suffix) = suffix else { return (text, x) };
        if suffix == "?" {
            return (text + suffix, self.choice(rule, |_| vec![vec![x], vec![]]));
        }
        if suffix.len() == 1 {
            let more = self.choice(rule, |own| vec![vec![x, own], vec![]]);
            let whole =
                if suffix == "*" { more } else { self.choice(rule, |_| vec![vec![x, more]]) };
            return (text + suffix, whole);
        }
        let comma = Symbol::Token(3);
        let next = self.choices.len();
        let (maybe, more) = (Symbol::Choice(next), Symbol::Choice(next + 1));
        self.choice(rule, |_| vec![vec![x, more], vec![]]);
        let again = if suffix.ends_with('?') { vec![comma, maybe] } else { vec![comma, x, more] };
        self.choice(rule, |_| vec![again, vec![]]);
        let whole = if suffix.starts_with('*') {
            maybe
        } else {
            self.choice(rule, |_| vec![vec![x, more]])
        };
        (format!("{text} {suffix} \",\""), whole)
    }

    fn primary(&mut self, rule: usize, depth: usize) -> (String, Symbol) {
        match self.rng.u8(..10) {
            0..3 => {
                let callee = self.rng.usize(..self.rules);
                (format!("r{callee}"), Symbol::Choice(callee))
            }
            3 if depth > 0 => {
                let (text, ways) = self.alternatives(rule, depth - 1);
                (format!("({text})"), self.choice(rule, |_| ways))
            }
            _ => {
                let token = self.rng.usize(..TOKENS.len());
                (TOKENS[token].0.to_owned(), Symbol::Token(token))
            }
        }
    }

    fn choice(&mut self, rule: usize, ways: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>) -> Symbol {
        let own = Symbol::Choice(self.choices.len());
        self.choices.push(Choice { rule, ways: ways(own) });
        own
    }
}
