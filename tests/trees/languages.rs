//! The grammars of the JSON and Lua examples, on generated and on real files.

#[path = "../../examples/json/parser.rs"]
mod json_parser;
#[allow(dead_code, reason = "only the grammar is used")]
#[path = "../../examples/lua/parser.rs"]
mod lua_parser;

use std::ops::Range;
use std::path::Path;

use fastrand::Rng;
pub use json_parser::json;
pub use lua_parser::lua;

use crate::machine::Machine;
use crate::real;

const JSON: Machine = machine!(json::value);
const LUA: Machine = machine!(lua::chunk);

/// Inputs with one token removed, added or replaced.
struct Mutator<'text> {
    text: &'text [u8],
    /// The spans of its tokens, by kind.
    kinds: Vec<Vec<Range<usize>>>,
    tokens: Vec<Range<usize>>,
}

impl<'text> Mutator<'text> {
    fn new(machine: &Machine, text: &'text [u8]) -> Self {
        let tree = (machine.tree)(text);
        let mut kinds = std::collections::BTreeMap::<_, Vec<_>>::new();
        tree.tokens()
            .for_each(|token| kinds.entry(&token.name).or_default().push(token.span.clone()));
        let tokens = tree.tokens().map(|token| token.span.clone()).collect();
        Self { text, kinds: kinds.into_values().collect(), tokens }
    }

    /// A new token is of any kind in the file with equal chance, so brackets and keywords are common.
    fn mutant(&self, rng: &mut Rng) -> Vec<u8> {
        let place = rng.choice(&self.tokens).unwrap();
        let kind = rng.choice(&self.kinds).unwrap();
        let new = &self.text[rng.choice(kind).unwrap().clone()];
        let (new, rest) = match rng.u8(..3) {
            0 => (&b""[..], place.end),
            1 => (new, place.start),
            _ => (new, place.end),
        };
        [&self.text[..place.start], new, &self.text[rest..]].join(&b' ')
    }
}

#[test]
fn generated_inputs_parse_and_their_mutants_have_the_typed_parsers_error() {
    check_mutants(60);
}

#[test]
#[ignore = "slow in a debug build"]
fn many_more_mutants_have_the_typed_parsers_error() {
    check_mutants(300);
}

/// Checks so many generated `inputs` of each language, and four mutants of each input.
fn check_mutants(inputs: usize) {
    let mut rng = Rng::with_seed(1);
    for (machine, name) in [(&JSON, "JSON"), (&LUA, "Lua")] {
        let mut broken = 0;
        for seed in 0..inputs {
            let (input, _) = machine.checked_sample(seed as u64, 5 + seed % 60, name);
            let mutator = Mutator::new(machine, &input);
            for _ in 0..4 {
                let mut mutant = mutator.mutant(&mut rng);
                // Half also lose a byte, which may break a token.
                if rng.bool() {
                    mutant.remove(rng.usize(..mutant.len()));
                }
                let mutant = String::from_utf8_lossy(&mutant);
                broken +=
                    usize::from(!machine.checked_tree(mutant.as_bytes(), name).errors.is_empty());
            }
        }
        assert!((4 * inputs * 2 / 3..4 * inputs).contains(&broken), "{broken} of {name}");
    }
}

#[test]
fn noise_is_kept_whole() {
    check_noise((0..30).chain([100, 200, 400]));
}

#[test]
#[ignore = "slow in a debug build"]
fn noise_of_every_length_is_kept_whole() {
    check_noise(0..400);
}

fn check_noise(lengths: impl Iterator<Item = usize>) {
    let mut rng = Rng::with_seed(2);
    let characters: Vec<char> = "[]{}(),:;.=-\"'\\ \n\rx1eé日\u{FEFF}\0".chars().collect();
    for length in lengths {
        let noise: String = (0..length).map(|_| rng.choice(&characters).unwrap()).collect();
        JSON.checked_tree(noise.as_bytes(), "JSON");
        LUA.checked_tree(noise.as_bytes(), "Lua");
        LUA.checked_tree(&(0..length).map(|_| rng.u8(..)).collect::<Vec<_>>(), "Lua");
    }
}

#[test]
fn generated_inputs_have_about_their_size_and_reach_every_alternative() {
    let names = |input: &[u8], is_json: bool| -> Vec<_> {
        if is_json {
            let tree = json::tree::value(str::from_utf8(input).unwrap());
            tree.tokens().filter(|leaf| !leaf.is_skipped()).map(|leaf| leaf.kind().name()).collect()
        } else {
            let tree = lua::tree::chunk(input);
            tree.tokens().filter(|leaf| !leaf.is_skipped()).map(|leaf| leaf.kind().name()).collect()
        }
    };
    for (machine, entry) in [(&JSON, "value"), (&LUA, "chunk")] {
        let inputs: Vec<_> =
            (0..200).map(|seed| names(&(machine.generate)(seed, 100), entry == "value")).collect();
        let sizes: Vec<_> = inputs.iter().map(Vec::len).collect();
        assert!(sizes.iter().filter(|size| (80..=110).contains(*size)).count() >= 190, "{sizes:?}");
        assert_eq!(machine.unused_productions(entry, &inputs), [""; 0]);
    }
}

/// The percentage of 3,000 broken mutants of `files` that have exactly one error.
fn single_errors(machine: &Machine, count: fn(&[u8]) -> usize, files: &[Vec<u8>]) -> f64 {
    let wanted = 3000;
    let mut mutators: Vec<_> = files.iter().map(|file| Mutator::new(machine, file)).collect();
    mutators.retain(|mutator| !mutator.tokens.is_empty());
    let mut rng = Rng::with_seed(3);
    let counts = mutators.iter().cycle().map(|mutator| count(&mutator.mutant(&mut rng)));
    let single = counts.filter(|&count| count > 0).take(wanted).filter(|&count| count == 1).count();
    let percentage = 100.0 * single as f64 / wanted as f64;
    println!("{single} of {wanted} broken files have one error: {percentage:.1}%");
    percentage
}

#[test]
#[ignore = "needs LL1_CORPUS, and is slow in a debug build"]
fn one_wrong_token_in_real_json_is_one_error() {
    let corpus = std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS names the corpus folder");
    let files = ["canada", "citm_catalog", "twitter"].map(|name| {
        std::fs::read(Path::new(&corpus).join(format!("json-bench/{name}.json"))).unwrap()
    });
    let count = |text: &[u8]| json::tree::value(str::from_utf8(text).unwrap()).errors().len();
    // docs/performance.md gives 95.7%.
    assert!(single_errors(&JSON, count, &files) >= 95.5);
}

#[test]
#[ignore = "needs the Debian packages lua-penlight and luarocks"]
fn one_wrong_token_in_real_lua_is_one_error() {
    let mut files: Vec<_> = real::lua_texts().into_iter().map(String::into_bytes).collect();
    files.iter_mut().for_each(|file| lua_parser::blank_script_line(file));
    assert!(
        files.len() > 100
            && files.iter().all(|file| LUA.checked_tree(file, "Lua").errors.is_empty())
    );
    let count = |text: &[u8]| lua::tree::chunk(text).errors().len();
    // docs/performance.md gives 100.0%.
    assert!(single_errors(&LUA, count, &files) >= 99.8);
}
