//! What a parser costs to build: time from cold, time after an edit, and bytes in the binary.

use crate::race::Measure;
use crate::scratch::{ROOT, Scratch, on_ll1};

/// A program that reads standard input as `input`, and ends with the `Result` of `parse`.
fn program(items: &str, parse: &str) -> String {
    format!(
        "#![allow(dead_code, unused_imports)]
        #[derive(Clone)]
        pub enum Value<'a> {{ Null, Bool(bool), Number(f64), String(&'a str), Array(Vec<Value<'a>>), Object(Vec<(&'a str, Value<'a>)>) }}
        pub fn unquoted(token: &str) -> &str {{ &token[1..token.len() - 1] }}
        pub fn text(bytes: &[u8]) -> &str {{ unsafe {{ str::from_utf8_unchecked(bytes) }} }}
        {items}
        fn main() {{
            let input = &std::io::read_to_string(std::io::stdin()).unwrap();
            if let Err(error) = std::hint::black_box({parse}) {{ eprintln!(\"{{error}}\"); }}
        }}"
    )
}

/// A JSON parser that builds a value and prints any error, in each tool. The first crate only lexes.
fn json_crates() -> [Scratch; 4] {
    let lexer =
        std::fs::read_to_string(format!("{ROOT}/benches/peers/src/json/lalrpop.rs")).unwrap();
    let lexer =
        &lexer[lexer.find("#[derive(Logos").unwrap()..lexer.find("pub fn validate").unwrap()];
    let lex = "Token::lexer(input).collect::<Result<Vec<_>, _>>().map_err(|()| \"invalid token\")";
    let lalrpop = Scratch::new(
        "lalrpop",
        "logos = \"0.16.2\"\nlalrpop-util = \"0.23\"\n[build-dependencies]\nlalrpop = { version = \"0.23\", default-features = false }",
        &program(
            "mod json { pub use super::*; pub mod lalrpop; }",
            "json::lalrpop::grammar::ValueParser::new().parse(json::lalrpop::tokens(input)).map_err(|error| format!(\"{error:?}\"))",
        ),
    );
    lalrpop.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }");
    let lalrpop = ["src/json/lalrpop.rs", "src/json/grammar.lalrpop"]
        .iter()
        .fold(lalrpop, |scratch, path| scratch.copy(&format!("benches/peers/{path}"), path));
    [
        Scratch::new(
            "logos",
            "logos = \"0.16.2\"",
            &program(&format!("use logos::Logos; {lexer}"), lex),
        ),
        ll1_json("ll1"),
        Scratch::new(
            "peg",
            "peg = \"0.8\"",
            &program("mod parser;", "parser::json::build_all(input.as_bytes())"),
        )
        .copy("benches/peers/src/json/peg.rs", "src/parser.rs"),
        lalrpop,
    ]
}

/// Prints the median of `time` for each crate, taking turns, beside that of the first.
fn table(title: &str, crates: &[Scratch], rounds: usize, time: impl Fn(&Scratch, usize) -> f64) {
    let mut samples = vec![Vec::new(); crates.len()];
    for round in 0..rounds {
        crates
            .iter()
            .zip(&mut samples)
            .for_each(|(scratch, samples)| samples.push(time(scratch, round)));
    }
    let measures: Vec<_> = samples.into_iter().map(Measure::of).collect();
    println!("\n| {title} | Seconds | Over {} |\n| --- | ---: | ---: |", crates[0].name);
    for (scratch, Measure { median, spread }) in crates.iter().zip(&measures) {
        println!(
            "| {} | {median:.2} ±{:.0}% | {:.2}× |",
            scratch.name,
            spread * 50.0,
            median / measures[0].median
        );
    }
}

pub fn cold() {
    table("Cold debug build", &json_crates(), 5, |scratch, _| {
        scratch.cargo(&["clean"]);
        // Cargo builds a dependency from a registry with these settings, but not one from a path.
        let whole = "--config=profile.dev.package.'*'.incremental=false";
        let unlinted = "--config=build.rustflags=['--cap-lints=allow']";
        scratch.cargo(&["build", whole, unlinted]).0
    });
}

/// The example whose folder has the `name`, less any `-example`.
fn example(name: &'static str) -> Scratch {
    let dependency = format!(
        "{}\nll1.features = [\"report\"]\nencoding_rs = \"0.8\"\n[[bin]]\nname = \"example\"\npath = \"example/main.rs\"",
        on_ll1()
    );
    let scratch = Scratch::new(name, &dependency, "fn main() {}").copy("examples/common", "common");
    scratch.copy(&format!("examples/{}", name.trim_end_matches("-example")), "example")
}

/// The release builds of the two largest examples, without those of their dependencies.
pub fn examples() {
    let crates = ["python-example", "javascript-example"].map(example);
    table("Release build", &crates, 3, |scratch, _| {
        scratch.cargo(&["build", "--release"]);
        scratch.edit("example/main.rs", "fn main(", "\nfn main(");
        scratch.cargo(&["build", "--release", "--jobs=1"]).0
    });
}

pub fn rebuild() {
    // Each edit respells one keyword, which changes the lexer and one rule.
    let respell = |scratch: &Scratch, round: usize| {
        let (path, word) = match scratch.name {
            "json-example" => ("example/parser.rs", "null"),
            "lua-example" => ("example/parser.rs", "nil"),
            "logos" => ("src/main.rs", "null"),
            "lalrpop" => ("src/json/grammar.lalrpop", "null"),
            _ => ("src/parser.rs", "null"),
        };
        let spelled = |round: usize| format!("\"{word}{}\"", "l".repeat(round));
        scratch.cargo(&["build"]);
        scratch.edit(path, &spelled(round), &spelled(round + 1));
        scratch.cargo(&["build"]).0
    };
    table("Rebuild after an edit", &json_crates(), 9, respell);
    table("Rebuild after an edit", &["json-example", "lua-example"].map(example), 9, respell);

    let names = [
        ("ASCII names", "[A-Za-z_][A-Za-z0-9_]*"),
        (r"`\w+`", r"\w+"),
        ("XID names", r"[_\p{XID_Start}]\p{XID_Continue}*"),
    ];
    table("Rebuild after an edit", &names.map(|(name, regex)| with_names(name, regex)), 9, respell);
}

/// The JSON parser of the other tables, in which a value may also be a name that matches `regex`.
fn with_names(name: &'static str, regex: &str) -> Scratch {
    let scratch = ll1_json(name);
    scratch.edit(
        "src/parser.rs",
        "    token NUMBER",
        &format!(r#"token NAME = r"{regex}"; #[priority(9)] token NUMBER"#),
    );
    scratch.edit(
        "src/parser.rs",
        r#"| "null" {"#,
        r#"| name:NAME { Value::String(name) } | "null" {"#,
    );
    scratch
}

fn ll1_json(name: &'static str) -> Scratch {
    Scratch::new(name, &on_ll1(), &program("mod parser;", "parser::grammar::value(input)"))
        .copy("benches/src/json/parser.rs", "src/parser.rs")
}

pub fn size() {
    // Reading a float takes a large table from the standard library, whichever tool calls for it.
    let base = Scratch::new("base", "", &program("", "input.parse::<f64>()")).release_size();
    println!("\n| Stripped release build | Added bytes |\n| --- | ---: |");
    let [logos, ll1, peg, lalrpop] = json_crates();
    let row =
        |name: &str, scratch: &Scratch| println!("| {name} | {} |", scratch.release_size() - base);
    // It only lexes, so it must read a float to be held against the same base.
    let float = "_ = std::hint::black_box(input.parse::<f64>()); if let Err(error)";
    logos.edit("src/main.rs", "if let Err(error)", float);
    row("logos", &logos);
    row("ll1", &ll1);
    ll1.edit("src/parser.rs", "pub mod grammar", "#[no_fast_paths] pub mod grammar");
    row("ll1 with `#[no_fast_paths]`", &ll1);
    row("peg", &peg);
    row("lalrpop", &lalrpop);
}
