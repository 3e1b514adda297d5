//! Times several parsers on the same inputs, taking turns so that noise falls on all alike.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// How many times each parser runs on each input, unless `LL1_ROUNDS` says otherwise.
const ROUNDS: usize = 61;

/// What a parser is timed on: a text, or a batch of texts.
pub trait Work {
    /// What the parser receives.
    type Input: ?Sized;

    fn input(&self) -> &Self::Input;
    fn bytes(&self) -> usize;
}

impl Work for String {
    type Input = str;

    fn input(&self) -> &str {
        self
    }

    fn bytes(&self) -> usize {
        self.len()
    }
}

impl Work for Vec<String> {
    type Input = [String];

    fn input(&self) -> &[String] {
        self
    }

    fn bytes(&self) -> usize {
        self.iter().map(String::len).sum()
    }
}

/// A parser with its name. It returns the time of one run.
pub struct Runner<'input, Input: ?Sized = str> {
    pub name: &'static str,
    run: Box<dyn Fn(&'input Input) -> Duration + 'input>,
}

impl<'input, Input: ?Sized> Runner<'input, Input> {
    /// Dropping the result is not timed.
    pub fn new<T>(name: &'static str, parse: impl Fn(&'input Input) -> T + 'input) -> Self {
        let run = move |input| {
            let start = Instant::now();
            let _result = black_box(parse(black_box(input)));
            start.elapsed()
        };
        Self { name, run: Box::new(run) }
    }
}

impl<'input> Runner<'input, [String]> {
    /// Parses each text of a batch. Each result is dropped before the next parse, and that is timed.
    pub fn each<T>(name: &'static str, parse: impl Fn(&'input str) -> T + 'input) -> Self {
        Self::each_numbered(name, move |_, text| parse(text))
    }

    /// Like [`each`](Self::each), and tells `parse` the index of the text.
    pub fn each_numbered<T>(
        name: &'static str,
        parse: impl Fn(usize, &'input str) -> T + 'input,
    ) -> Self {
        Self::new(name, move |texts: &'input [String]| {
            texts.iter().enumerate().for_each(|(index, text)| drop(black_box(parse(index, text))))
        })
    }
}

/// A median, and the distance between the quartiles as a share of it.
#[derive(Clone, Copy)]
pub struct Measure {
    pub median: f64,
    pub spread: f64,
}

impl Measure {
    pub fn of(mut samples: Vec<f64>) -> Self {
        samples.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quarter| samples[samples.len() * quarter / 4]);
        Self { median, spread: (high - low) / median }
    }
}

/// The speed of each runner on `work`, in MB/s.
pub fn speeds<'input, W: Work>(
    runners: &[Runner<'input, W::Input>],
    work: &'input W,
) -> Vec<Measure> {
    let rounds = std::env::var("LL1_ROUNDS")
        .map_or(ROUNDS, |rounds| rounds.parse().expect("LL1_ROUNDS is a number"));
    let mut samples = vec![Vec::new(); runners.len()];
    let mut order: Vec<usize> = (0..runners.len()).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..rounds {
        // Each run leaves the heap and the caches to the next, so no order is kept.
        rng.shuffle(&mut order);
        for &index in &order {
            samples[index]
                .push(work.bytes() as f64 / 1e6 / (runners[index].run)(work.input()).as_secs_f64());
        }
    }
    samples.into_iter().map(Measure::of).collect()
}

/// Prints a Markdown table of speeds, with how many times as fast the first runner is as each.
pub fn table<'input, W: Work>(
    title: &str,
    runners: &[Runner<'input, W::Input>],
    inputs: &'input [(&str, W)],
) {
    let columns: Vec<_> = inputs.iter().map(|(_, input)| speeds(runners, input)).collect();
    let heads: String = inputs.iter().map(|(name, _)| format!(" {name} |")).collect();
    println!("\n| {title}, MB/s |{heads} {} is |", runners[0].name);
    println!("| --- |{}", " ---: |".repeat(inputs.len() + 1));
    for (row, runner) in runners.iter().enumerate() {
        let cell = |column: &Vec<Measure>| {
            format!(" {:.0} ±{:.0}% |", column[row].median, column[row].spread * 50.0)
        };
        let product: f64 =
            columns.iter().map(|column| column[0].median / column[row].median).product();
        let ratio = if row == 0 {
            String::new()
        } else {
            format!("{:.2}×", product.powf(1.0 / columns.len() as f64))
        };
        println!("| {} |{} {ratio} |", runner.name, columns.iter().map(cell).collect::<String>());
    }
}
