//! Random grammars with views and `#[recover]`. Their actions and their views both report every binding.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::grammars::{Alternatives, Item, LARGE_STACK, grow};
use crate::scale::scaled;
use crate::{assemble, is_accepted};

const COUNT: usize = scaled(12);

/// The attribute and the items of each operator. `e` is its own rule.
const OPERATORS: &[(&str, &str)] = &[
    ("left(1)", "e+e"),
    ("left(1)", "e+!"),
    ("right(2)", "e^e"),
    ("nonassoc(0)", "e<e"),
    ("prefix(3)", "-e"),
    ("left(4)", "e(e)"),
];

struct Rule {
    attributes: String,
    is_enum: bool,
    /// Each with its attributes.
    alternatives: Vec<(String, Vec<Item>)>,
}

pub fn source(rng: &mut Rng) -> String {
    assemble((0..COUNT).map(|index| {
        let factored = index % 3 != 0;
        let plain = |rules: &[Alternatives]| -> Vec<_> {
            rules.iter().map(|choice| Rule::new(choice, factored)).collect()
        };
        let mut rules = plain(&grow(rng, factored, |rules| grammar(0, &plain(rules))));
        for (number, &(attribute, shape)) in
            (0..rules.len()).flat_map(|number| OPERATORS.iter().map(move |each| (number, each)))
        {
            let item = |sign| if sign == 'e' { Item::Rule(number) } else { Item::Token(sign) };
            rules[number]
                .alternatives
                .push((format!("#[{attribute}] "), shape.chars().map(item).collect()));
            if index % 2 == 0 || rng.u8(..3) == 0 || !is_accepted(&grammar(0, &rules)) {
                rules[number].alternatives.pop();
            }
        }
        rules.iter_mut().enumerate().for_each(|(number, rule)| rule.decorate(rng, number == 0));
        let source = grammar(index, &rules);
        let code = format!("ll1::grammar! {{ {source} }}\n{}", reporters(index, &rules));
        (code, format!("case!(v{index}, {source:?}),\n"))
    }))
}

impl Rule {
    fn new(choice: &Alternatives, factored: bool) -> Self {
        let alternatives = choice.iter().map(|items| (String::new(), items.clone())).collect();
        Self {
            attributes: if factored { "#[left_factor] " } else { "" }.into(),
            is_enum: false,
            alternatives,
        }
    }

    fn decorate(&mut self, rng: &mut Rng, must_recover: bool) {
        // A rule whose alternatives are all single items is an enum unasked.
        let are_single = self.alternatives.iter().all(|(_, items)| {
            variant(items).is_some() || matches!(items[..], [Item::Token('i' | 'j')])
        });
        self.is_enum = self.alternatives.len() > 1 && (rng.bool() || are_single);
        if must_recover || rng.bool() {
            self.attributes += "#[recover(Part::Broken(span!()).into())] ";
        }
        match rng.u8(..3) {
            0 => self.attributes += "#[transparent] ",
            1 => self
                .alternatives
                .iter_mut()
                .filter(|_| rng.bool())
                .for_each(|each| each.0 += "#[transparent] "),
            _ => {}
        }
    }

    /// The variant for the alternative at `index`, if that needs no `#[variant]`.
    fn single(&self, index: usize) -> Option<String> {
        variant(&self.alternatives[index].1).filter(|_| self.is_enum)
    }
}

/// The variant that `items` name, if they are one rule or one declared token.
fn variant(items: &[Item]) -> Option<String> {
    match items {
        [Item::Rule(rule)] => Some(format!("R{rule}")),
        [Item::Token(letter @ 'a'..='e')] => Some(letter.to_uppercase().collect()),
        _ => None,
    }
}

/// The letters `a` to `e` are declared tokens, and `i` and `j` start uses of a rule with parameters.
fn grammar(index: usize, rules: &[Rule]) -> String {
    let mut text = String::new();
    for (number, rule) in rules.iter().enumerate() {
        let alternative = |(at, (attributes, items)): (usize, &(String, Vec<Item>))| {
            if rule.single(at).is_some() {
                return format!("{attributes}only:{} {{ only.into() }}", item(&items[0], 0));
            }
            let name = if rule.is_enum { format!("V{number}x{at}") } else { format!("R{number}") };
            let variant = if rule.is_enum { format!("#[variant({name})] ") } else { String::new() };
            let (items, values) = sequence(items, 0, |_| true);
            format!(
                "{attributes}{variant}{items} {{ Value::node({name:?}, span!(), vec![{values}]) }}"
            )
        };
        let alternatives: Vec<_> = rule.alternatives.iter().enumerate().map(alternative).collect();
        let public = if number == 0 { "pub " } else { "" };
        text += &format!(
            "\n{}{public}rule r{number} -> Value = {};",
            rule.attributes,
            alternatives.join("\n| ")
        );
    }
    if text.contains("boxed<") {
        text += "\nrule boxed<open, x> -> Value = a:open b:x c:\"]\" \
                 { Value::node(\"Boxed\", span!(), vec![(\"a\", a.into(), true), (\"b\", b.into(), true), (\"c\", c.into(), true)]) };";
    }
    for letter in 'a'..='e' {
        let name = format!("{}_", letter.to_uppercase());
        if text.contains(&name) {
            text += &format!("\ntoken {name} = \"{letter}\";");
        }
    }
    format!("#[ast] {LARGE_STACK} pub mod v{index}; skip \" +\"; skip \"\\n\";{text}")
}

/// Alternatives that share a start name it differently, if their lengths differ by one.
fn binding(items: &[Item], depth: usize, position: usize) -> String {
    format!("{}{depth}_{position}", ["x", "y"][items.len() % 2])
}

/// The items with their bindings, and for each its name, its value and whether a binding around it names it.
fn sequence(items: &[Item], depth: usize, is_named: impl Fn(usize) -> bool) -> (String, String) {
    let both = |(position, each)| {
        let name = binding(items, depth, position);
        (
            format!("{name}:{} ", item(each, depth)),
            format!("({name:?}, {name}.into(), {}), ", is_named(position)),
        )
    };
    let (text, values): (String, String) = items.iter().enumerate().map(both).unzip();
    (if items.is_empty() { "()".into() } else { text }, values)
}

fn item(each: &Item, depth: usize) -> String {
    match each {
        Item::Token(letter @ 'a'..='e') => format!("{}_", letter.to_uppercase()),
        Item::Token('i') => "boxed<\"i\", A_>".into(),
        Item::Token('j') => "boxed<\"j\", r0>".into(),
        Item::Token(letter) => format!("\"{letter}\""),
        Item::Rule(rule) => format!("r{rule}"),
        Item::Group(choice) => {
            let alternative = |items: &Vec<Item>| {
                let start = |items: &[Item], at| {
                    Some(items.get(..=at)?.iter().map(|each| item(each, 0)).collect::<String>())
                };
                let shares = |at| {
                    choice.iter().any(|other| {
                        other.iter().all(is_literal) && start(other, at) == start(items, at)
                    })
                };
                let (items, values) =
                    sequence(items, depth + 1, |at| !is_literal(&items[at]) || shares(at));
                format!("{items} {{ Value::group(vec![{values}]) }}")
            };
            format!("({})", choice.iter().map(alternative).collect::<Vec<_>>().join(" | "))
        }
        Item::Repeat(inner, suffix) => {
            let text = item(inner, depth);
            let text = if matches!(**inner, Item::Repeat(..)) { format!("({text})") } else { text };
            format!("{text}{suffix}{}", if suffix.len() > 1 { " \",\"" } else { "" })
        }
    }
}

fn is_literal(item: &Item) -> bool {
    match item {
        Item::Token(letter) => ('f'..='h').contains(letter),
        Item::Rule(_) => false,
        Item::Group(choice) => choice.iter().flatten().all(is_literal),
        Item::Repeat(inner, _) => is_literal(inner),
    }
}

fn add_bindings(items: &[Item], depth: usize, names: &mut BTreeSet<String>) {
    for (position, mut item) in items.iter().enumerate() {
        names.insert(binding(items, depth, position));
        while let Item::Repeat(inner, _) = item {
            item = inner;
        }
        if let Item::Group(choice) = item {
            choice.iter().for_each(|items| add_bindings(items, depth + 1, names));
        }
    }
}

/// A call of `report!` for each view.
fn reporters(index: usize, rules: &[Rule]) -> String {
    let structure = |name: &str, alternatives: &[(String, Vec<Item>)]| {
        let mut names = BTreeSet::new();
        alternatives.iter().for_each(|(_, items)| add_bindings(items, 0, &mut names));
        format!("report!(v{index} struct {name}: {});\n", Vec::from_iter(names).join(" "))
    };
    let (mut text, mut views) = (String::new(), String::new());
    for (number, rule) in rules.iter().enumerate() {
        views += &format!(" r{number} R{number}<>");
        if !rule.is_enum {
            text += &structure(&format!("R{number}"), &rule.alternatives);
            continue;
        }
        let mut variants = String::new();
        for at in 0..rule.alternatives.len() {
            let name = rule.single(at).unwrap_or_else(|| {
                text += &structure(&format!("V{number}x{at}"), &rule.alternatives[at..=at]);
                format!("V{number}x{at}")
            });
            variants += &format!(" {name}");
        }
        text += &format!("report!(v{index} enum R{number}:{variants});\n");
    }
    if grammar(index, rules).contains("boxed<") {
        text += &format!("report!(v{index} struct Boxed<Open, X>: a b c);\n");
        views += " boxed Boxed<Any, Any>";
    }
    format!("{text}report!(v{index} element:{views});\n")
}
