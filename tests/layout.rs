//! Keeps the stages of each crate in order.

use std::fs;
use std::path::{Path, PathBuf};

/// The top-level modules of each crate. One may use only those before it.
const STAGES: &[(&str, &str)] = &[
    (
        "ll1-syntax",
        "rust diagnostic ast program messages read validate lexicon lower analyse explain table",
    ),
    ("ll1-codegen", "editor user_code signature kinds lexer parser module"),
    ("ll1-runtime", "token token_set error lex descent"),
    ("ll1-machine", "steps table lex machine generate descent"),
    ("ll1-tree", "storage builder recovery recorder tree completion replay"),
    ("ll1-cli", "args source diagnostic limits grammar read render document machine commands"),
];

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(path.is_file().then(|| path.to_owned())),
    }
}

/// The first segment of each path from the root of the crate, outside comments and unit tests.
fn roots(source: &str, depth: usize) -> Vec<String> {
    let source = source.split("#[cfg(test)]\nmod ").next().unwrap();
    let lines = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = lines.collect::<Vec<_>>().join("\n");
    let up = format!("\nuse {}", "super::".repeat(depth));
    let paths = code.split("crate::").skip(1).chain(code.split(&up).skip(1));
    let word = |path: &str| {
        path.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next().map(str::to_owned)
    };
    let roots = |path: &str| match path.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').filter_map(word).collect(),
        None => Vec::from_iter(word(path)),
    };
    paths.flat_map(roots).filter(|root| !root.is_empty()).collect()
}

#[test]
fn each_stage_uses_only_those_before_it() {
    for (name, stages) in STAGES {
        let src = Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src");
        let stages: Vec<_> = stages.split(' ').collect();
        assert!(stages.len() <= 12, "{name} has too many stages");
        for file in sources(&src) {
            let relative = file.strip_prefix(&src).unwrap().with_extension("");
            let own = relative.iter().next().unwrap().to_str().unwrap();
            if own == "lib" || own == "main" {
                continue;
            }
            let place = stages.iter().position(|&stage| stage == own);
            let allowed = &stages[..=place.unwrap_or_else(|| panic!("{file:?} is in no stage"))];
            for root in roots(&fs::read_to_string(&file).unwrap(), relative.iter().count()) {
                assert!(allowed.contains(&root.as_str()), "{file:?} uses `{root}`");
            }
        }
    }
}

#[test]
fn each_file_is_named_for_its_module() {
    for name in STAGES.iter().map(|&(name, _)| name).chain(["ll1-core"]) {
        let files = sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src"));
        assert!(!files.is_empty(), "{name} has no sources");
        for file in files {
            assert!(!file.ends_with("mod.rs"), "{file:?} should be named for its module");
        }
    }
}
