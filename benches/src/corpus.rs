//! The public files that are parsed.

use std::path::{Path, PathBuf};
use std::process::Command;

/// The name and the text of each file of `json-bench`, in the folder that `LL1_CORPUS` names.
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

/// The UTF-8 modules of the standard library of `LL1_PYTHON`, or else of `python3`, down to `depth`
/// folders. Its tests and installed packages are left out.
pub fn python_files(depth: usize) -> Vec<String> {
    let python = std::env::var_os("LL1_PYTHON").unwrap_or("python3".into());
    let output = Command::new(python).args(["-c", "import os; print(os.__file__)"]).output();
    let module = PathBuf::from(String::from_utf8(output.unwrap().stdout).unwrap().trim());
    let is_entered = |folder: &Path, level| {
        level < depth && !folder.ends_with("test") && !folder.ends_with("site-packages")
    };
    files_in(module.parent().unwrap(), &["py"], is_entered)
}

/// The scripts and modules of the `npm` that is installed, with those of its dependencies.
pub fn npm_files() -> Vec<String> {
    let folders = std::env::var_os("PATH").unwrap_or_default();
    let command =
        std::env::split_paths(&folders).find_map(|folder| folder.join("npm").canonicalize().ok());
    let command = command.expect("npm is installed");
    files_in(command.ancestors().nth(2).unwrap(), &["js", "cjs", "mjs"], |_, _| true)
}

/// The UTF-8 files under `root` that have one of the `extensions`. `is_entered` gets each folder with its depth.
fn files_in(
    root: &Path,
    extensions: &[&str],
    is_entered: impl Fn(&Path, usize) -> bool,
) -> Vec<String> {
    let (mut paths, mut folders) = (Vec::new(), vec![(root.to_owned(), 0)]);
    while let Some((folder, level)) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.extend(is_entered(&path, level).then_some((path, level + 1)));
            } else if path.extension().is_some_and(|own| extensions.iter().any(|&each| own == each))
            {
                paths.push(path);
            }
        }
    }
    paths.sort();
    paths.iter().flat_map(std::fs::read_to_string).collect()
}

/// The files called `name` in the packages that the benchmarks depend on.
pub fn package_files(name: &str) -> Vec<String> {
    let arguments = ["metadata", "--format-version=1", "--locked"];
    let output = Command::new(env!("CARGO"))
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output();
    let metadata: serde_json::Value = serde_json::from_slice(&output.unwrap().stdout).unwrap();
    let packages = metadata["packages"].as_array().unwrap().iter();
    let paths = packages
        .map(|package| Path::new(package["manifest_path"].as_str().unwrap()).with_file_name(name));
    paths.flat_map(std::fs::read_to_string).collect()
}
