//! The public benchmark files, which the variable `LL1_CORPUS` points to.

use std::path::Path;

/// The name and the text of each file of `json-bench`.
pub fn json_files() -> Vec<(&'static str, String)> {
    let Some(root) = std::env::var_os("LL1_CORPUS") else {
        eprintln!(
            "set LL1_CORPUS to a folder that holds json-bench/; docs/performance.md says where to get it"
        );
        std::process::exit(1);
    };
    let read = |name| {
        let path = Path::new(&root).join(format!("json-bench/{name}.json"));
        (
            name,
            std::fs::read_to_string(&path)
                .unwrap_or_else(|error| panic!("{}: {error}", path.display())),
        )
    };
    ["canada", "citm_catalog", "twitter"].map(read).into()
}
