//! Layouts that could make recovery quadratic. The tests check their trees, and `benches/` times them.

ll1::grammar! {
    pub mod blocks;

    skip r"\s+";
    skip r"/\*" until "*/";
    token NAME = "[a-z]+";
    token STRING = r#""[^"]*""#;

    pub rule file = statement*;
    rule statement = "let" NAME "=" value ";" | "fn" NAME block | "if" value block;
    rule block = "{" statement* "}";
    rule value = NAME | STRING | "(" value ** "," ")";
}

/// Makes an input of about so many bytes.
pub type Input = fn(usize) -> String;

pub const LAYOUTS: [(&str, Input); 11] = [
    ("no block is closed", |size| fill("fn f {\n  let a = b;\n", size)),
    ("no block is opened", |size| fill("  let a = b;\n}\n", size)),
    ("every header missing", |size| fill("fn f {\n}\n  a = b;\n}\n", size)),
    ("nested and never indented", |size| fill("if a {\n", size)),
    ("ever deeper, never closed", |size| {
        stairs((0..size.isqrt() * 4 / 3).map(|depth| (depth, "if a {")))
    }),
    ("ever shallower, never closed", |size| {
        stairs((0..size.isqrt() * 4 / 3).rev().map(|depth| (depth, "if a {")))
    }),
    ("every closer too deep", |size| fill("fn f {\n    }\n", size) + "}"),
    ("every line unfinished", |size| fill("let a = (b, (\n", size)),
    ("a comment opened on every line", |size| fill("let a = b; /*\n", size)),
    ("a quote on every line", |size| fill("let a = \"b;\n", size)),
    ("one closer missing at the top", |size| {
        "fn f {\n".to_owned() + &fill("fn g {\n  let a = b;\n}\n", size)
    }),
];

fn fill(part: &str, size: usize) -> String {
    part.repeat(size / part.len())
}

fn stairs(lines: impl Iterator<Item = (usize, &'static str)>) -> String {
    lines.map(|(depth, line)| " ".repeat(depth) + line + "\n").collect()
}
