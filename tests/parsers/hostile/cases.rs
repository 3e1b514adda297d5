//! Inputs that could make contextual tokens, `indent` or lookahead slower than linear.
//!
//! The benchmarks time them, and the tests run them small.

ll1::grammar! {
    mod scans;
    skip " +";
    token WORD = "[a-z]+";
    #[contextual] token DIGIT = "[0-9]";
    token NUMBER = "[0-9][0-9]+";
    #[contextual] token FAR = r"[a-z ]+;";
    #[contextual] token RAW = "<" until ">";
    #[contextual] token "<<", "-";
    token RULE = "-+=";

    pub rule file = (DIGIT | WORD | FAR | RAW | "<<" | "-" | "#" (NUMBER | RULE) | "(" file ")")*;
}

ll1::grammar! {
    #[max_depth(100_000)]
    #[max_stack(1 << 27)]
    mod blocks;
    skip " +";
    skip "#[^\r\n]*";
    token NAME = "[a-z]+";
    #[contextual] token "if";
    indent NEWLINE, INDENT, DEDENT except "(" ")";

    pub rule file = line*;
    rule line = #[lookahead] "if" NAME NEWLINE | NAME ("(" NAME* ")")? NEWLINE block?;
    rule block = INDENT line+ end;
    rule end = #[lookahead(DEDENT "!")] DEDENT "!" NEWLINE | DEDENT;
}

ll1::grammar! {
    mod forks;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "end";

    pub rule file = statement*;
    rule statement
        = chain "end" ";"
        | "[" tail
        | #[lookahead("{" tail "!")] "{" tail "!"
        | "{" tail "?"
        | #[lookahead(group "!")] group "!"
        | group
        | #[lookahead("*"+ "!")] "*"+ "!"
        | "*";
    /// Each word leaves a frame, and the next meets a fork that could leave them all.
    rule chain = NAME #[lookahead] chain?;
    rule tail = #[lookahead] "," "," tail | "," NAME tail | ();
    rule group = "(" statement* ")";
}

ll1::grammar! {
    mod unskipped;
    skip " +";
    skip "#[^\n]+";
    #[contextual] token CHARACTER = "[ a-z]";

    pub rule file = (hashes | text)*;
    #[no_skip] rule hashes = "<" "#"* ">";
    #[no_skip] rule text = "[" (#[lookahead] CHARACTER "!" | CHARACTER)* "]";
}

/// What an input is to the typed parser.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Valid,
    Invalid,
    TooDeep,
}

pub struct Case {
    pub name: &'static str,
    pub verdict: Verdict,
    /// An input of about so many bytes.
    pub input: fn(usize) -> String,
    pub typed: fn(&str) -> Result<(), ll1::Error>,
    /// The errors of the tree, and how many bytes its leaves have.
    pub tree: fn(&str) -> (Vec<ll1::Error>, usize),
}

macro_rules! case {
    ($name:literal, $grammar:ident, $verdict:ident, $input:expr) => {
        Case {
            name: $name,
            verdict: Verdict::$verdict,
            input: $input,
            typed: |text| $grammar::file(text),
            tree: |text| {
                let tree = $grammar::tree::file(text);
                let length = tree.tokens().map(|leaf| leaf.span().len()).sum();
                (tree.into_errors(), length)
            },
        }
    };
}

pub const CASES: &[Case] = &[
    case!("A long token that cannot come, at each short one", scans, Valid, |size| fill("1", size)),
    case!("An ordinary regex that fails far ahead", scans, Valid, |size| fill("-", size)),
    case!("A contextual regex that fails far ahead", scans, Valid, |size| fill("a ", size)),
    case!("An unclosed `until` that loses to a longer token", scans, Valid, |size| fill(
        "<<", size
    )),
    case!("Unclosed `until`s", scans, Invalid, |size| fill("< a ", size)),
    case!("An `until` after each error", scans, Invalid, |size| fill("# < 1 1 1 1 ", size) + ">"),
    case!("Long tokens among errors", scans, Invalid, |size| fill(") 1 1 1 1 ", size / 2)
        + &fill("1", size / 2)),
    case!("Noise among contextual tokens", scans, Invalid, |size| noise(
        &["a", " ", "1", "#", "(", ")", "-", "?", "<<"],
        size
    )),
    case!("Tokens that start like a long comment", unskipped, Valid, |size| format!(
        "<{}>",
        fill("#", size)
    )),
    case!("Second tokens that start like many blanks", unskipped, Valid, |size| format!(
        "[{}]",
        fill(" ", size)
    )),
    case!("Deep indentation", blocks, Valid, stairs),
    case!("Blank lines before many ends of blocks", blocks, Valid, |size| stairs(size / 2)
        + &fill("\n # c\n", size / 2)
        + "a"),
    case!("Blank lines at the end of many blocks", blocks, Valid, |size| stairs(size / 2)
        + &fill("\n", size / 2)),
    case!("Ragged indentation", blocks, Invalid, |size| noise(
        &["a\n", " a\n", "   a\n", "\ta\n", "  a\n"],
        size
    )),
    case!("Wrong lines in deep blocks", blocks, Invalid, |size| stairs(size / 2)
        + &fill("\ta\n", size / 2)),
    case!("Noise among lines", blocks, Invalid, |size| noise(
        &["a", " ", "\n", "\n ", "(", ")", "if ", "!"],
        size
    )),
    case!("A deep stack at each fork", forks, Valid, |size| fill("end ", size) + ";"),
    case!("A deep stack and errors", forks, Invalid, |size| fill("end a end a end ! ", size)),
    case!("A long trial that fails", forks, Valid, |size| "{".to_owned()
        + &fill(",,,a", size)
        + "?"),
    case!("Many short trials", forks, Valid, |size| fill("{,,? (*!) ", size)),
    case!("Nested trials", forks, Valid, |size| fill(&("(".repeat(20) + &")".repeat(20)), size)),
    case!("A long trial at each token", forks, TooDeep, |size| fill("*", size)),
    case!("Trials nested without end", forks, TooDeep, |size| fill("(", size)),
    case!("Noise among forks", forks, Invalid, |size| noise(
        &["end ", "a ", ",", ";", "(", ")", "{", "[", "*", "!"],
        size
    )),
];

fn fill(part: &str, size: usize) -> String {
    part.repeat(size / part.len())
}

fn noise(parts: &[&str], size: usize) -> String {
    let (mut rng, mut text) = (fastrand::Rng::with_seed(1), String::new());
    while text.len() < size {
        text += parts[rng.usize(..parts.len())];
    }
    text
}

/// Lines of which each is deeper than the last.
fn stairs(size: usize) -> String {
    (0..(2 * size).isqrt()).map(|depth| " ".repeat(depth) + "a\n").collect()
}
