//! Lua to a syntax tree, on all the code of Debian's `lua-penlight` and `luarocks`.

#[allow(dead_code, reason = "only the parser of the example is used")]
#[path = "../../examples/lua/parser.rs"]
pub mod example;

use std::collections::BTreeSet;
use std::process::Command;

use crate::race::{self, Runner};

pub fn run() {
    let files = [("penlight", program("lua-penlight")), ("luarocks", program("luarocks"))];
    let folder = std::env::temp_dir().join(format!("ll1-benches-{}", std::process::id()));
    std::fs::create_dir_all(&folder).unwrap();
    let path_of = |text: &str| folder.join(format!("{}.lua", text.len()));
    for (name, text) in &files {
        let ours = example::lua::chunk(text.as_bytes()).unwrap().len();
        assert_eq!(ours, full_moon::parse(text).unwrap().nodes().stmts().count(), "{name}");
        std::fs::write(path_of(text), text).unwrap();
    }
    let luac = |text| {
        assert!(Command::new("luac5.4").arg("-p").arg(path_of(text)).status().unwrap().success())
    };
    let runners = [
        Runner::new("ll1", |text: &str| example::lua::chunk(text.as_bytes())),
        Runner::new("full_moon", full_moon::parse),
        Runner::new("`luac5.4 -p`", luac),
    ];
    race::table("Parsing Lua", &runners, &files);
    std::fs::remove_dir_all(&folder).unwrap();
}

/// The Lua files of a Debian package as one program.
pub fn program(package: &str) -> String {
    functions(package).concat()
}

/// Each Lua file of a Debian package as the body of a function.
pub fn functions(package: &str) -> Vec<String> {
    let listing = Command::new("dpkg").args(["-L", package]).output().unwrap();
    assert!(listing.status.success(), "install the Debian package {package}");
    let listing = String::from_utf8(listing.stdout).unwrap();
    // The packages link each file into a folder for every version of Lua.
    let paths =
        listing.lines().filter(|path| path.ends_with(".lua")).flat_map(std::fs::canonicalize);
    let texts = paths.collect::<BTreeSet<_>>().into_iter().flat_map(std::fs::read_to_string);
    texts
        .filter(|text| !text.starts_with('#'))
        .map(|text| format!("f = function(...)\n{text}\nend\n"))
        .collect()
}
