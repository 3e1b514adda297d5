//! Ten times the input should take ten times as long.

use crate::race::{self, Runner};
use crate::{corpus, hostile, json, lua};

pub fn run() {
    let files = corpus::json_files();
    let array = |count| format!("[{}]", vec![files[2].1.as_str(); count].join(","));
    let program = lua::program("lua-penlight");
    println!("\n| Ten times the input | Time |\n| --- | ---: |");
    row("Validating JSON", &array(1), &array(10), |text| json::grammar::check(text).unwrap());
    row("Building JSON", &array(1), &array(10), |text| json::grammar::value(text).unwrap());
    row("Parsing Lua", &program, &program.repeat(10), |text| {
        lua::example::lua::chunk(text.as_bytes()).unwrap()
    });
    hostile::run();
}

fn row<'input, T>(
    work: &str,
    small: &'input str,
    large: &'input String,
    parse: fn(&'input str) -> T,
) {
    // Ten results of the small input are held at once, so that both sides touch as much fresh memory.
    let runners = [
        Runner::new("small", move |_| [small; 10].map(parse)),
        Runner::new("large", move |_| parse(large)),
    ];
    let speeds = race::speeds(&runners, large);
    println!("| {work} | {:.1}× |", 10.0 * speeds[0].median / speeds[1].median);
}
