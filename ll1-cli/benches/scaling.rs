//! Times `ll1 check` on chains of 10,000 and of 100,000 rules, and fails if ten times the rules cost over 15 times
//! the time or the memory.
//!
//! Run it with `cargo bench -p ll1-cli`.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use wait4::Wait4;

const SIZES: [usize; 2] = [10_000, 100_000];
const RUNS: usize = 15;
const MAX_RATIO: f64 = 15.0;

/// A chain `A0 → A1 → …`, in the order in which the round-by-round method needs a round for each rule.
struct Chain {
    name: &'static str,
    /// The right side of rule `i`, given the name of the next rule.
    link: fn(usize, &str) -> String,
    /// FIRST flows up the chain, so its worst order is top down. FOLLOW flows down, so its worst is bottom up.
    is_bottom_up: bool,
    is_ll1: bool,
}

const CHAINS: [Chain; 5] = [
    Chain {
        name: "one token",
        link: |_, next| format!("{next} x"),
        is_bottom_up: false,
        is_ll1: true,
    },
    Chain {
        name: "FOLLOW handed down",
        link: |i, next| format!("t{i} {next} | ε"),
        is_bottom_up: true,
        is_ll1: true,
    },
    Chain {
        name: "FIRST grows at each rule",
        link: |i, next| format!("t{i} | {next}"),
        is_bottom_up: false,
        is_ll1: true,
    },
    Chain {
        name: "a conflict in each rule",
        link: |i, next| format!("t{i} {next} | t{i}"),
        is_bottom_up: true,
        is_ll1: false,
    },
    Chain {
        name: "one left-recursive cycle",
        link: |i, next| format!("{next} t{i} | A0"),
        is_bottom_up: false,
        is_ll1: false,
    },
];

fn main() -> io::Result<ExitCode> {
    let directory = tempfile::tempdir()?;
    let mut holds = true;
    println!(
        "| Chain | ms at 10,000 | ms at 100,000 | Ratio | MB at 10,000 | MB at 100,000 | Ratio |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for chain in &CHAINS {
        let paths = SIZES.map(|size| directory.path().join(format!("{size}.txt")));
        for (path, size) in paths.iter().zip(SIZES) {
            chain.write(path, size)?;
        }
        // The two sizes are interleaved, so that a busy machine slows both.
        let mut runs = Vec::new();
        for _ in 0..RUNS {
            runs.push([chain.check(&paths[0])?, chain.check(&paths[1])?]);
        }
        print!("| {} |", chain.name);
        for measure in 0..2 {
            let [small, large] =
                [0, 1].map(|size| median(runs.iter().map(|run| run[size][measure]).collect()));
            print!(" {small:.0} | {large:.0} | {:.1} |", large / small);
            holds &= large / small <= MAX_RATIO;
        }
        println!();
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Chain {
    fn write(&self, path: &Path, size: usize) -> io::Result<()> {
        let mut file = BufWriter::new(File::create(path)?);
        for step in 0..size {
            let i = if self.is_bottom_up { size - 1 - step } else { step };
            let right =
                if i + 1 == size { "z".to_owned() } else { (self.link)(i, &format!("A{}", i + 1)) };
            writeln!(file, "A{i} -> {right}")?;
        }
        file.flush()
    }

    /// The CPU milliseconds and peak megabytes of one run. On a busy machine, wall time would favour the short runs,
    /// which the scheduler interrupts less.
    fn check(&self, path: &Path) -> io::Result<[f64; 2]> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ll1"));
        let used = command
            .args(["check", "--start", "A0"])
            .arg(path)
            .stdout(Stdio::null())
            .spawn()?
            .wait4()?;
        assert_eq!(
            used.status.code(),
            Some(i32::from(!self.is_ll1)),
            "the verdict on: {}",
            self.name
        );
        Ok([
            (used.rusage.utime + used.rusage.stime).as_secs_f64() * 1e3,
            used.rusage.maxrss as f64 / 1e6,
        ])
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
