//! ll1 beside its peers: `cargo run --release --manifest-path benches/Cargo.toml [-- SUITE…]`.

mod arithmetic;
mod building;
mod corpus;
mod csv;
mod heap;
mod hostile;
mod javascript;
mod json;
mod keystroke;
mod large;
mod lua;
mod python;
mod race;
mod recovery;
mod scaling;
mod scratch;
mod short;
mod toml;
mod tree;

use std::process::ExitCode;

const SUITES: &[(&str, fn())] = &[
    ("json", json::run),
    ("csv", csv::run),
    ("arithmetic", arithmetic::run),
    ("lua", lua::run),
    ("tree", tree::run),
    ("python", python::run),
    ("javascript", javascript::run),
    ("toml", toml::run),
    ("keystroke", keystroke::run),
    ("short", short::run),
    ("recovery", recovery::run),
    ("scaling", scaling::run),
    ("cold", building::cold),
    ("rebuild", building::rebuild),
    ("examples", building::examples),
    ("size", building::size),
    ("rules", large::expansion),
    ("calls", large::calls),
];

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = SUITES.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = chosen.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no suite `{unknown}`; the suites are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    println!("Runs of bytes are scanned by the {} scan.", ll1::__private::ByteClass::SCAN);
    for (name, run) in SUITES {
        if chosen.is_empty() || chosen.iter().any(|wanted| wanted == name) {
            run();
        }
    }
    ExitCode::SUCCESS
}
