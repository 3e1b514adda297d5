//! A grammar as data, and as the text of a `grammar!`.

use std::collections::BTreeSet;

/// An index in [`TERMINALS`].
pub type Token = usize;

pub enum Terminal {
    /// A token's name, its regex, and texts that it matches.
    Regex(&'static str, &'static str, &'static [&'static str]),
    Literal(&'static str),
    /// A token with no pattern: its name in rules, and in errors.
    Marker(&'static str, &'static str),
}

/// Most of them match some text that another does, or the start of it.
pub const TERMINALS: &[Terminal] = {
    use Terminal::{Literal, Marker, Regex};
    &[
        Marker("", "end of input"),
        Marker("NEWLINE", "end of line"),
        Marker("INDENT", "an indented block"),
        Marker("DEDENT", "end of block"),
        Regex("NAME", "[a-z]+", &["x", "ab", "if", "do", "as", "iffy"]),
        Regex("NUM", "[0-9]+", &["1", "20"]),
        Literal("("),
        Literal(")"),
        Literal("if"),
        Literal("do"),
        Literal("as"),
        Literal(","),
        Literal("="),
        Literal(">"),
        Literal(">>"),
        Literal("-"),
        Literal("#"),
        Regex("HEX", "[0-9a-f]+", &["1f", "ab", "2", "d"]),
        Regex("KEY", "[a-z]+=|[A-Z]", &["k=", "if=", "Q"]),
        Regex("TEXT", r"[^(),\r\n]+", &["t", " é ", "if", "# >"]),
        Regex("FAR", "[a-z >]*;", &[";", "if x;", " >>;"]),
        Literal("\n"),
    ]
};
pub const END: Token = 0;
pub const NEWLINE: Token = 1;
pub const INDENT: Token = 2;
pub const DEDENT: Token = 3;
pub const NAME: Token = 4;
pub const NUM: Token = 5;
pub const BRACKETS: [Token; 2] = [6, 7];
pub const KEYWORDS: [Token; 3] = [8, 9, 10];
pub const SIGNS: [Token; 2] = [12, 15];
/// The tokens from here on are always contextual.
pub const HEX: Token = 17;
/// The tokens from here on can match blanks.
pub const TEXT: Token = 19;

/// Each of [`KEYWORDS`], where it is soft and is read as a name.
pub const WORDS: [Token; 3] = [22, 23, 24];
/// In an assertion: `<newline>`.
pub const LINE_END: Token = 25;

/// The word for `keyword`, if it is one of [`KEYWORDS`].
pub fn word_of(keyword: Token) -> Option<Token> {
    Some(WORDS[KEYWORDS.iter().position(|&each| each == keyword)?])
}

/// The keyword that `token` is spelled like if it is a word, or else the token itself.
pub fn spelled_as(token: Token) -> Token {
    WORDS.iter().position(|&word| word == token).map_or(token, |index| KEYWORDS[index])
}

pub const FLAGS: [&str; 2] = ["A", "B"];

/// For each of [`FLAGS`]: whether it is on, unless nothing is said of it.
pub type Switches = [Option<bool>; 2];

#[derive(Clone, Default)]
pub struct Grammar {
    /// The attributes of the module.
    pub options: Vec<&'static str>,
    pub is_extern: bool,
    pub has_indent: bool,
    /// Whether each alternative tells the module's parameter that it has matched.
    pub has_actions: bool,
    pub skips: Vec<&'static str>,
    pub contextual: BTreeSet<Token>,
    /// The first is the entry.
    pub rules: Vec<Rule>,
}

#[derive(Clone, Default)]
pub struct Rule {
    pub no_skip: bool,
    pub left_factor: bool,
    pub is_named: bool,
    pub has_parameter: bool,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct Alternative {
    /// The name of its attribute, and its level.
    pub operator: Option<(&'static str, usize)>,
    /// What its `#[if(…)]` lists.
    pub condition: Switches,
    pub is_fallback: bool,
    pub items: Vec<Item>,
}

#[derive(Clone)]
pub struct Item {
    pub is_greedy: bool,
    /// The items of its `#[lookahead(…)]`, of which `#[lookahead]` has none.
    pub lookahead: Option<Vec<Item>>,
    pub expr: Expr,
}

#[derive(Clone)]
pub enum Expr {
    Token(Token),
    /// With a token as its argument, if the rule has a parameter.
    Call(usize, Option<Token>),
    Parameter,
    Group(Vec<Alternative>),
    /// An item, its suffix, and its separator if the suffix makes a list.
    Repeat(Box<Expr>, &'static str, Option<Token>),
    /// Whether it is negated, and its tokens, among which may be [`END`] and [`LINE_END`].
    Assertion(bool, Vec<Token>),
    /// A call or a group with `[+A, -B]`.
    Flagged(Box<Expr>, Switches),
}

impl From<Expr> for Item {
    fn from(expr: Expr) -> Self {
        Self { is_greedy: false, lookahead: None, expr }
    }
}

impl From<Vec<Item>> for Alternative {
    fn from(items: Vec<Item>) -> Self {
        Self { items, ..Self::default() }
    }
}

/// A token as rules write it.
pub fn written(token: Token) -> String {
    match TERMINALS[token] {
        Terminal::Regex(name, ..) | Terminal::Marker(name, _) => name.into(),
        Terminal::Literal(text) => format!("{text:?}"),
    }
}

/// A token as errors name it.
pub fn shown(token: Token) -> String {
    match TERMINALS[spelled_as(token)] {
        Terminal::Regex(name, ..) | Terminal::Marker(_, name) => name.into(),
        Terminal::Literal(text) => format!("`{}`", text.escape_debug()),
    }
}

impl Grammar {
    /// What stands between the braces of its `grammar!`.
    pub fn source(&self, module: &str) -> String {
        let (rules, tokens) = self.rules_and_tokens();
        let mut text: String = self.options.iter().map(|name| format!("#[{name}] ")).collect();
        text += &format!("pub mod {module}(_log: &mut Log);\n");
        if self.is_extern {
            let entries = tokens.iter().map(|&token| format!("{} = {token}; ", written(token)));
            return format!("{text}extern usize {{ {} }}\n{rules}", entries.collect::<String>());
        }
        self.skips.iter().for_each(|skip| text += &format!("skip {skip:?};\n"));
        for &token in &tokens {
            let mark = if self.contextual.contains(&token) { "#[contextual] " } else { "" };
            text += &match TERMINALS[token] {
                Terminal::Regex(name, regex, _) => format!("{mark}token {name} = {regex:?};\n"),
                Terminal::Literal(_) if !mark.is_empty() => {
                    format!("{mark}token {};\n", written(token))
                }
                _ => continue,
            };
        }
        if self.has_indent {
            text += "indent NEWLINE, INDENT, DEDENT except \"(\" \")\";\n";
        }
        text + &rules
    }

    /// Whether its source has `text`.
    pub fn has(&self, text: &str) -> bool {
        self.rules_and_tokens().0.contains(text)
    }

    /// The tokens that it uses.
    pub fn tokens(&self) -> BTreeSet<Token> {
        self.rules_and_tokens().1
    }

    fn rules_and_tokens(&self) -> (String, BTreeSet<Token>) {
        let (mut text, mut printer) = (String::new(), Printer::default());
        for (index, rule) in self.rules.iter().enumerate() {
            let part = |is_there: bool, text: &str| text.repeat(is_there.into());
            text += &format!(
                "{}{}{}rule r{index}{}{} = {};\n",
                part(rule.no_skip, "#[no_skip] "),
                part(rule.left_factor, "#[left_factor] "),
                part(index == 0, "pub "),
                part(rule.has_parameter, "<p>"),
                part(rule.is_named, &format!(" as \"rule {index}\"")),
                printer.choice(&rule.alternatives, Some(index), self.has_actions)
            );
        }
        for flag in printer.flags {
            text += &format!("flag {flag};\n");
        }
        (text, printer.tokens)
    }
}

#[derive(Default)]
struct Printer {
    tokens: BTreeSet<Token>,
    flags: BTreeSet<&'static str>,
}

impl Printer {
    /// The flags of `switches`, each with its sign for off or on.
    fn switches(&mut self, switches: Switches, signs: [&str; 2]) -> String {
        let said = FLAGS.into_iter().zip(switches).filter_map(|(flag, is_on)| Some((flag, is_on?)));
        self.flags.extend(said.clone().map(|(flag, _)| flag));
        Vec::from_iter(said.map(|(flag, is_on)| format!("{}{flag}", signs[usize::from(is_on)])))
            .join(", ")
    }

    fn choice(&mut self, choice: &[Alternative], rule: Option<usize>, has_actions: bool) -> String {
        let alternatives = choice.iter().enumerate().map(|(index, alternative)| {
            let operator = alternative.operator.map(|(name, level)| format!("#[{name}({level})] "));
            let action =
                has_actions.then(|| format!(" {{ _log.push((({rule:?}, {index}), span!())) }}"));
            let items = self.sequence(&alternative.items, has_actions);
            let condition =
                Some(self.switches(alternative.condition, ["!", ""])).filter(|it| !it.is_empty());
            let condition = condition.map_or(String::new(), |flags| format!("#[if({flags})] "));
            let fallback = if alternative.is_fallback { "#[fallback] " } else { "" };
            operator.unwrap_or_default()
                + &condition
                + fallback
                + &items
                + &action.unwrap_or_default()
        });
        alternatives.collect::<Vec<_>>().join(" | ")
    }

    fn sequence(&mut self, items: &[Item], has_actions: bool) -> String {
        let texts = items.iter().map(|item| {
            let lookahead = match item.lookahead.as_deref() {
                None => String::new(),
                Some([]) => "#[lookahead] ".into(),
                Some(trial) => format!("#[lookahead({})] ", self.sequence(trial, false)),
            };
            let greedy = if item.is_greedy { "#[greedy] " } else { "" };
            lookahead + greedy + &self.expr(&item.expr, has_actions)
        });
        if items.is_empty() { "()".into() } else { texts.collect::<Vec<_>>().join(" ") }
    }

    fn expr(&mut self, expr: &Expr, has_actions: bool) -> String {
        match expr {
            Expr::Token(token) => self.token(*token),
            Expr::Call(rule, None) => format!("r{rule}"),
            Expr::Call(rule, Some(argument)) => format!("r{rule}<{}>", self.token(*argument)),
            Expr::Parameter => "p".into(),
            Expr::Assertion(is_negated, tokens) => {
                let subjects = tokens.iter().map(|&token| match token {
                    END => "<end>".into(),
                    LINE_END => "<newline>".into(),
                    _ => self.token(token),
                });
                format!(
                    "{}({})",
                    if *is_negated { '!' } else { '&' },
                    Vec::from_iter(subjects).join(" | ")
                )
            }
            Expr::Flagged(inner, change) => {
                format!("{}[{}]", self.expr(inner, has_actions), self.switches(*change, ["-", "+"]))
            }
            Expr::Group(choice) => format!("({})", self.choice(choice, None, has_actions)),
            Expr::Repeat(inner, suffix, separator) => {
                let separator = separator.map(|token| format!(" {}", self.token(token)));
                self.expr(inner, has_actions) + " " + suffix + &separator.unwrap_or_default()
            }
        }
    }

    fn token(&mut self, token: Token) -> String {
        self.tokens.insert(token);
        written(token)
    }
}
