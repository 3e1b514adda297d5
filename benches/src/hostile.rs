//! How time and memory grow on inputs that are hostile to contextual tokens, `indent` and lookahead.

#[path = "../../tests/parsers/hostile/cases.rs"]
mod cases;

use std::hint::black_box;
use std::time::Instant;

use cases::{CASES, Case};

use crate::heap;

pub const SIZES: [usize; 2] = [100_000, 1_000_000];
/// How many bytes of heap a reader may take for each byte of input.
const MAX_HEAP: usize = 512;
/// The typed parser recurses once for each level of indentation.
const STACK: usize = 1 << 28;

pub fn run() {
    println!(
        "\n| Ten times the hostile input | Verdict | Typed | Heap per byte | Tree | Heap per byte |"
    );
    println!("| --- | --- | ---: | ---: | ---: | ---: |");
    let rows = || {
        for Case { name, verdict, input, typed, tree } in CASES {
            let inputs = SIZES.map(input);
            println!(
                "| {name} | {verdict:?} | {} | {} |",
                cells(&inputs, typed),
                cells(&inputs, tree)
            );
        }
    };
    std::thread::Builder::new().stack_size(STACK).spawn(rows).unwrap().join().unwrap();
}

/// The ratio of the least times of several runs, in which the sizes take turns; and the peak of the heap.
pub fn cells<T>(inputs: &[String; 2], parse: impl Fn(&str) -> T) -> String {
    let mut least = [f64::MAX; 2];
    for _ in 0..3 {
        for (input, least) in inputs.iter().zip(&mut least) {
            let start = Instant::now();
            black_box(parse(black_box(input)));
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    let peak = heap::peak(|| parse(&inputs[1])) / inputs[1].len();
    assert!(peak <= MAX_HEAP, "{peak} bytes of heap for each byte of input");
    format!("{:.1}× | {peak}", least[1] / least[0])
}
