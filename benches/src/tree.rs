//! Lossless trees: speed and memory beside sonic-rs and lelwel, and how time grows with any input.

use std::hint::black_box;
use std::time::Instant;

use peers::json::lelwel;

use crate::race::{self, Runner};
use crate::{corpus, heap};

ll1::grammar! {
    pub mod json;

    skip r"[ \t\n\r]+";
    token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;
    token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";

    pub rule value
        = "{" member ** "," "}" | "[" value ** "," "]" | STRING | NUMBER | "true" | "false" | "null";
    rule member = STRING ":" value;
}

ll1::grammar! {
    /// What makes other parsers quadratic: deep stacks, and a comment that is one regex.
    mod traps;

    skip r" +";
    skip r"/\*([^*]|\*+[^*/])*\*+/";

    pub rule e = #[left(1)] e ("*" | "/") e | #[right(2)] e "^" e | "(" e ")" | "x";
}

const MEGABYTES: [usize; 4] = [1, 2, 5, 10];

pub fn run() {
    let files = corpus::json_files();
    for (name, text) in &files {
        let (ours, (theirs, errors)) = (json::tree::value(text), lelwel::tree(text));
        assert!(ours.errors().is_empty() && errors.is_empty(), "{name}");
        let size = ours.root().descendants().count() + ours.tokens().count();
        assert_eq!(size, lelwel::size(&theirs, lelwel::NodeRef::ROOT), "{name}");
    }
    let runners = [
        Runner::new("ll1", json::tree::value),
        Runner::new("sonic-rs `Value`", |text| {
            sonic_rs::from_str::<sonic_rs::Value>(text).unwrap()
        }),
        Runner::new("lelwel", lelwel::tree),
    ];
    race::table("JSON to a lossless tree", &runners, &files);

    println!("\n| Peak heap per input byte | ll1 | lelwel |\n| --- | ---: | ---: |");
    for (name, text) in &files {
        let peaks = [heap::peak(|| json::tree::value(text)), heap::peak(|| lelwel::tree(text))];
        let [ours, theirs] = peaks.map(|peak| peak as f64 / text.len() as f64);
        println!("| {name} | {ours:.1} | {theirs:.1} |");
    }
    growth(&files[2].1);
}

/// Prints the time per byte of each kind of input at each size, and the memory at the largest.
fn growth(valid: &str) {
    let heads: String = MEGABYTES.iter().map(|size| format!(" {size} MB |")).collect();
    println!("\n| Tree, ns per byte |{heads} Peak heap per byte |");
    println!("| --- |{}", " ---: |".repeat(MEGABYTES.len() + 1));
    let json = |text: &str| json::tree::value(text).errors().len();
    let traps = |text: &str| traps::tree::e(text).errors().len();
    let random = |alphabet: &[u8], size| {
        let mut rng = fastrand::Rng::with_seed(1);
        (0..size).map(|_| char::from(*rng.choice(alphabet).unwrap())).collect()
    };
    let ascii: Vec<u8> = (b' '..=b'~').chain(*b"\n").collect();
    row("valid JSON", json, |size| {
        format!("[{}]", vec![valid; size.div_ceil(valid.len())].join(","))
    });
    row("random ASCII", json, |size| random(&ascii, size));
    row("random JSON tokens", json, |size| random(b"[]{},:1 ", size));
    row("`[[[[…`", json, |size| "[".repeat(size));
    row("`x^x^…` with 1,000 errors", traps, |size| {
        ("x^".repeat(size / 2000) + "x ").repeat(1000)
    });
    row("`/* /* /* …`", traps, |size| "/* ".repeat(size / 3));
}

/// The least of several runs, in which the sizes take turns.
fn row(name: &str, parse: fn(&str) -> usize, input: impl Fn(usize) -> String) {
    let inputs = MEGABYTES.map(|size| input(size * 1_000_000));
    let mut least = MEGABYTES.map(|_| f64::MAX);
    for _ in 0..5 {
        for (input, least) in inputs.iter().zip(&mut least) {
            let start = Instant::now();
            black_box(parse(black_box(input)));
            *least = least.min(start.elapsed().as_secs_f64() * 1e9 / input.len() as f64);
        }
    }
    let [.., largest] = &inputs;
    let peak = heap::peak(|| parse(largest)) as f64 / largest.len() as f64;
    println!("| {name} |{} {peak:.0} |", least.map(|time| format!(" {time:.1} |")).concat());
}
