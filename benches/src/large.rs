//! What grows with the grammar: the time to expand it, and that of one call on a short input.

use crate::race::Measure;
use crate::scratch::{Scratch, on_ll1};

/// Prints the least time of many for each kind of call, in two grammars that take turns.
const CALLS: &str = r#"
    const TEXT: &str = "k0 a, b { k1 { k3 { ; } ; k4 c { ; } } ; k2 { ; } ";

    fn row(name: &str, calls: [fn(u64) -> usize; 2]) {
        let mut least = [f64::MAX; 2];
        for _ in 0..61 {
            for (call, least) in calls.iter().zip(&mut least) {
                let start = std::time::Instant::now();
                assert!((0..100).map(std::hint::black_box(call)).sum::<usize>() > 0);
                *least = least.min(start.elapsed().as_secs_f64() * 1e4);
            }
        }
        println!("| `{name}` | {:.1} | {:.1} | {:.2}× |", least[0], least[1], least[1] / least[0]);
    }

    fn main() {
        macro_rules! both {
            ($name:literal, |$seed:pat_param| $($call:tt)*) => {
                row($name, [|$seed| m100::$($call)*, |$seed| m1000::$($call)*])
            };
        }
        both!("expected", |_| expected::top(TEXT).unwrap().len());
        both!("complete", |_| complete::top(TEXT, TEXT.len()).candidates().len());
        both!("generate", |seed| generate::top(seed, 30).len());
    }
"#;

pub fn calls() {
    let main = [&many_rules(100), &many_rules(1000), CALLS].concat();
    let output = Scratch::new("calls", &on_ll1(), &main).output();
    println!("\n| One call, µs | 100 rules | 1,000 rules | Ratio |\n| --- | ---: | ---: | ---: |");
    print!("{output}");
}

pub fn expansion() {
    let scratch = Scratch::new("rules", &on_ll1(), "fn main() {}");
    scratch.cargo(&["check"]);
    let counts = [0, 100, 1000];
    let (mut seconds, mut bytes) = (counts.map(|_| Vec::new()), [0; 3]);
    for _ in 0..7 {
        for (index, count) in counts.into_iter().enumerate() {
            let grammar = if count == 0 { String::new() } else { many_rules(count) };
            scratch.write("src/main.rs", &format!("{grammar} fn main() {{}}"));
            let (time, size) =
                scratch.cargo(&["rustc", "--profile", "check", "--", "-Zunpretty=expanded"]);
            seconds[index].push(time);
            bytes[index] = size;
        }
    }
    let [idle, few, many] = seconds.map(|samples| Measure::of(samples).median);
    println!("\n| Expanding | 100 rules | 1,000 rules | Ratio |\n| --- | ---: | ---: | ---: |");
    println!(
        "| Seconds | {:.2} | {:.2} | {:.1}× |",
        few - idle,
        many - idle,
        (many - idle) / (few - idle)
    );
    println!("| Bytes | {} | {} | {:.1}× |", bytes[1], bytes[2], bytes[2] as f64 / bytes[1] as f64);
}

/// A grammar of `count` kinds of statement, each with its own keyword, that nest in one another.
fn many_rules(count: usize) -> String {
    let rules = (0..count).map(|n| {
        let (left, right) = ((2 * n + 1) % count, (2 * n + 2) % count);
        format!(r#"rule r{n} -> usize = "k{n}" v:ID ** "," "{{" a:r{left}? ";" b:r{right}* "}}" {{ v.len() + a.unwrap_or(0) + b.len() }};"#)
    });
    let rules: String = rules.collect();
    format!(
        r#"ll1::grammar! {{ mod m{count}; skip " +"; token ID = "[a-z][a-z0-9]*"; pub rule top -> usize = r0; {rules} }}"#
    )
}
