//! Real files to edit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The Lua of Debian's `lua-penlight` and `luarocks`.
pub fn lua_texts() -> Vec<String> {
    let listing =
        Command::new("dpkg-query").args(["--listfiles", "lua-penlight", "luarocks"]).output();
    let listing = String::from_utf8(listing.unwrap().stdout).unwrap();
    read(listing.lines().filter(|line| line.ends_with(".lua")).map(PathBuf::from))
}

/// The records of twitter and citm_catalog under `LL1_CORPUS`, each indented as a file of its own.
pub fn json_texts() -> Vec<String> {
    let corpus = std::env::var_os("LL1_CORPUS").expect("LL1_CORPUS names the corpus folder");
    let records = |(name, key): (&str, &str)| {
        let text = std::fs::read(Path::new(&corpus).join(format!("json-bench/{name}.json")));
        let value: serde_json::Value = serde_json::from_slice(&text.unwrap()).unwrap();
        let records = value[key].as_array().unwrap().iter();
        records.map(|record| format!("{record:#}\n")).collect::<Vec<_>>()
    };
    [("twitter", "statuses"), ("citm_catalog", "performances")]
        .into_iter()
        .flat_map(records)
        .collect()
}

/// Each file once, though links may give it several paths.
pub fn read(paths: impl Iterator<Item = PathBuf>) -> Vec<String> {
    let paths: BTreeSet<_> = paths.flat_map(std::fs::canonicalize).collect();
    paths.iter().flat_map(std::fs::read_to_string).collect()
}
