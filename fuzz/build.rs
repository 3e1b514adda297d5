//! Copies the examples' parsers twice, the second time with `#[no_fast_paths]`.

use std::fs;
use std::path::PathBuf;

fn main() {
    println!("cargo::rerun-if-changed=../examples");
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    for example in ["json", "lua"] {
        let folder = fs::canonicalize(format!("../examples/{example}")).unwrap();
        let source = fs::read_to_string(folder.join("parser.rs")).unwrap();
        let source = source.replace("#[path = \"", &format!("#[path = \"{}/", folder.display()));
        let header = format!("pub mod {example};");
        assert!(source.contains(&header));
        let slow = source.replace(&header, &format!("#[no_fast_paths] {header}"));
        fs::write(
            out.join(format!("{example}.rs")),
            format!("mod fast {{\n{source}}}\nmod by_logos {{\n{slow}}}"),
        )
        .unwrap();
    }
}
