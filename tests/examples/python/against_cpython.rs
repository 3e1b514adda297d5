//! The standard library of the Python 3.13 that `LL1_PYTHON` names.

use std::process::Command;

use crate::program::run;

#[test]
#[ignore = "needs LL1_PYTHON=$(.ci/debian-python)"]
fn every_valid_utf8_file_of_the_standard_library_is_accepted() {
    let python = std::env::var_os("LL1_PYTHON").expect("LL1_PYTHON names Python 3.13");
    let script =
        "import ast, pathlib; print(*pathlib.Path(ast.__file__).parent.rglob('*.py'), sep='\\n')";
    let listing = Command::new(python).args(["-c", script]).output().unwrap().stdout;
    let paths: Vec<_> = str::from_utf8(&listing).unwrap().lines().collect();
    let is_valid =
        |path: &&str| !path.contains("badsyntax") && std::fs::read_to_string(path).is_ok();
    let paths: Vec<_> = paths.into_iter().filter(is_valid).collect();
    assert!(paths.len() > 1500, "{} files", paths.len());
    let outcome = run("python", &paths, b"");
    assert_eq!((outcome.status, outcome.errors.as_str()), (Some(0), ""));
}
