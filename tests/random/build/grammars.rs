//! Random LL(1) grammars, each as a `grammar!` and as plain BNF for the Earley recogniser.
//!
//! A token is one character. The BNF writes loops with left recursion and factors nothing, so it
//! shares no idea with the macro's own lowering.

use fastrand::Rng;

use crate::scale::scaled;
use crate::{assemble, is_accepted, pick};

const COUNT: usize = scaled(72);
const LETTERS: &[char] = &['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', 'i', 'j'];

pub type Alternatives = Vec<Vec<Item>>;

#[derive(Clone)]
pub enum Item {
    Token(char),
    Rule(usize),
    Group(Alternatives),
    /// An item and its suffix. A list's separator is `,`, which nothing else uses.
    Repeat(Box<Item>, &'static str),
}

/// The option for a grammar whose actions build large values.
pub const LARGE_STACK: &str = "#[max_stack(crate::stack::MAX_STACK)]";

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| {
        let (typed, factored) = (index % 2 == 1, index % 3 == 2);
        let rules = grow(rng, factored, |rules| grammar(0, rules, typed, factored));
        let source = grammar(index, &rules, typed, factored);
        let parse = if typed {
            format!("g{index}::r0(text).map(Some)")
        } else {
            format!("g{index}::r0(text).map(|()| None)")
        };
        let case = format!(
            "Case {{ source: {source:?}, bnf: &[{}], parse: |text| {parse}, machine: machine!(g{index}::r0) }},\n",
            bnf(&rules)
        );
        (format!("ll1::grammar! {{ {source} }}\n"), case)
    }))
}

/// Rules whose `text` is accepted. Few random grammars are LL(1), and those are small. So each is grown
/// by mutations that keep it LL(1).
pub fn grow(
    rng: &mut Rng,
    factored: bool,
    text: impl Fn(&[Alternatives]) -> String,
) -> Vec<Alternatives> {
    let mut rules = vec![vec![vec![Item::Token('a')]]];
    for _ in 0..rng.usize(40..120) {
        let changed = Grower { rng, rules: rules.len(), factored }.change(rules.clone());
        if is_accepted(&text(&changed)) {
            rules = changed;
        }
    }
    rules
}

struct Grower<'rng> {
    rng: &'rng mut Rng,
    rules: usize,
    factored: bool,
}

impl Grower<'_> {
    fn change(&mut self, mut rules: Vec<Alternatives>) -> Vec<Alternatives> {
        let rule = self.rng.usize(..rules.len());
        let mut item = self.item(2);
        if rules.len() < 6 && self.rng.u8(..5) == 0 {
            rules.push(self.alternatives(1));
            item = Item::Rule(self.rules);
        }
        let alternatives = &mut rules[rule];
        let chosen = self.rng.usize(..alternatives.len());
        let length = alternatives[chosen].len();
        match self.rng.u8(..6) {
            0 => alternatives.push(self.sequence(1)),
            1 | 2 if self.factored => {
                let prefix = &alternatives[chosen][..self.rng.usize(..=length)];
                alternatives.push([prefix, &self.sequence(1)].concat());
            }
            // A call at the end makes rules tail-recursive, directly or mutually.
            3 if length < 4 => alternatives[chosen].push(Item::Rule(self.rng.usize(..self.rules))),
            _ if length < 4 => alternatives[chosen].insert(self.rng.usize(..=length), item),
            _ => {}
        }
        rules
    }

    fn alternatives(&mut self, depth: u8) -> Alternatives {
        (0..self.rng.usize(1..4)).map(|_| self.sequence(depth)).collect()
    }

    fn sequence(&mut self, depth: u8) -> Vec<Item> {
        (0..self.rng.usize(..3)).map(|_| self.item(depth)).collect()
    }

    fn item(&mut self, depth: u8) -> Item {
        match self.rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0..3 => Item::Token(*pick(self.rng, LETTERS)),
            3..5 => Item::Rule(self.rng.usize(..self.rules)),
            5..7 => Item::Group(self.alternatives(depth - 1)),
            _ => {
                let suffix = *pick(self.rng, &["?", "?", "?", "*", "+", "**", "++", "**?", "++?"]);
                Item::Repeat(Box::new(self.item(depth - 1)), suffix)
            }
        }
    }
}

/// In a typed grammar, every alternative makes a `Node` of its span and all its items.
fn grammar(index: usize, rules: &[Alternatives], typed: bool, factored: bool) -> String {
    let mut text = format!("{LARGE_STACK} pub mod g{index}; skip \" +\"; skip \"\\n\";");
    for (number, rule) in rules.iter().enumerate() {
        let attribute = if factored { "#[left_factor] " } else { "" };
        let (public, value) =
            (if number == 0 { "pub " } else { "" }, if typed { " -> Node" } else { "" });
        text +=
            &format!("\n{attribute}{public}rule r{number}{value} = {};", alternatives(rule, typed));
    }
    text
}

fn alternatives(choice: &Alternatives, typed: bool) -> String {
    let alternative = |items: &Vec<Item>| {
        let bound = |(position, each)| {
            if typed {
                format!("x{position}:@{} ", item(each, typed))
            } else {
                item(each, typed) + " "
            }
        };
        let mut text: String = items.iter().enumerate().map(bound).collect();
        if items.is_empty() {
            text += "() ";
        }
        if typed {
            let children: Vec<_> =
                (0..items.len()).map(|position| format!("x{position}.into()")).collect();
            text += &format!("{{ Node::new(span!(), vec![{}]) }}", children.join(", "));
        }
        text
    };
    choice.iter().map(alternative).collect::<Vec<_>>().join(" | ")
}

fn item(each: &Item, typed: bool) -> String {
    match each {
        Item::Token(letter) => format!("\"{letter}\""),
        Item::Rule(rule) => format!("r{rule}"),
        Item::Group(choice) => format!("({})", alternatives(choice, typed)),
        Item::Repeat(inner, suffix) => {
            let inner = match **inner {
                Item::Repeat(..) => format!("({})", item(inner, typed)),
                _ => item(inner, typed),
            };
            format!("{inner}{suffix}{}", if suffix.len() > 1 { " \",\"" } else { "" })
        }
    }
}

/// The productions as Rust: `(rule, &[Token('a'), Rule(1)]),`.
fn bnf(rules: &[Alternatives]) -> String {
    let mut bnf = Bnf { rules: rules.len(), text: String::new() };
    rules.iter().enumerate().for_each(|(rule, choice)| bnf.define(rule, choice));
    bnf.text
}

struct Bnf {
    rules: usize,
    text: String,
}

impl Bnf {
    fn define(&mut self, rule: usize, choice: &Alternatives) {
        for items in choice {
            let symbols: Vec<_> = items.iter().map(|item| self.symbol(item)).collect();
            self.text += &format!("({rule}, &[{}]), ", symbols.join(", "));
        }
    }

    fn symbol(&mut self, item: &Item) -> String {
        let (helper, comma) = (Item::Rule(self.rules), Item::Token(','));
        let repeat = |inner: &Item, suffix| Item::Repeat(Box::new(inner.clone()), suffix);
        let choice = match item {
            Item::Token(letter) => return format!("Token({letter:?})"),
            Item::Rule(rule) => return format!("Rule({rule})"),
            Item::Group(choice) => choice.clone(),
            Item::Repeat(x, suffix) => match (*suffix, (**x).clone()) {
                ("?", x) => vec![vec![], vec![x]],
                ("*", x) => vec![vec![], vec![helper, x]],
                ("+", x) => vec![vec![x.clone()], vec![helper, x]],
                ("++", x) => vec![vec![x.clone()], vec![helper, comma, x]],
                ("**", x) => vec![vec![], vec![repeat(&x, "++")]],
                ("++?", x) => vec![vec![repeat(&x, "++"), repeat(&comma, "?")]],
                (_, x) => vec![vec![], vec![repeat(&x, "++?")]],
            },
        };
        let rule = self.rules;
        self.rules += 1;
        self.define(rule, &choice);
        format!("Rule({rule})")
    }
}
