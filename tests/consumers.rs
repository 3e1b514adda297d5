//! The project as a new user meets it: from other crates, outside this checkout.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const CHECKOUT: &str = env!("CARGO_MANIFEST_DIR");

/// `\s` makes this grammar need logos too, so it uses everything that generated code refers to.
const GRAMMAR: &str = r#"
    ll1::grammar! {
        pub mod calc;
        skip r"\s+";
        token NUM = "[0-9]";
        pub rule sum -> u32 = #[left] a:sum "+" b:sum { a + b } | "[" v:tail "]" { v } | n:NUM { n.parse()? };
        rule tail -> u32 = v:@NUM* rest:("," t:tail { t })? { v.value.len() as u32 + rest.unwrap_or(0) };
    }

    /// Uses each kind of generated function.
    pub fn run() -> (u32, usize, usize, bool) {
        (
            calc::sum("4 + [1, 1]").unwrap(),
            calc::tree::sum("1 + + 2").errors().len(),
            calc::expected::sum("1").unwrap().len(),
            calc::sum(&calc::generate::sum(1, 9)).is_ok(),
        )
    }
"#;

/// A crate in the system's temporary folder, removed when it is dropped.
struct Consumer(PathBuf);

impl Consumer {
    fn new(name: &str, edition: &str, dependencies: &str) -> Self {
        let folder = std::env::temp_dir().join(format!("ll1-{name}-{}", std::process::id()));
        fs::create_dir_all(folder.join("src")).unwrap();
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n[dependencies]\n{dependencies}\n"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        Self(folder)
    }

    /// Builds and runs the parser, with `ll1` under the name `alias`.
    fn assert_parses(&self, alias: &str) {
        let grammar = GRAMMAR.replace("ll1::", &format!("{alias}::"));
        let main =
            format!("#![deny(warnings)] {grammar} fn main() {{ print!(\"{{:?}}\", run()); }}");
        fs::write(self.0.join("src/main.rs"), main).unwrap();
        assert_eq!(succeed(cargo(&self.0).arg("run")), "(6, 1, 2, true)");
    }
}

impl Drop for Consumer {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

/// These builds share one target folder with each other and with the scripts in `.ci/`, so that
/// dependencies are compiled once.
fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers")
}

fn cargo(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(folder).env("CARGO_TARGET_DIR", target());
    command
}

/// What `command` prints.
#[track_caller]
fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// `ll1`, and the packages of the workspace that it depends on.
fn needed_packages() -> BTreeSet<String> {
    let arguments = ["tree", "--package=ll1", "--edges=normal", "--prefix=none"];
    let tree = succeed(cargo(Path::new(CHECKOUT)).args(arguments));
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    names.filter(|name| name.starts_with("ll1")).map(str::to_owned).collect()
}

#[test]
#[ignore = "builds another crate, from the last commit"]
fn by_a_git_url() {
    Consumer::new("by-git", "2024", &format!("ll1.git = {:?}", format!("file://{CHECKOUT}")))
        .assert_parses("ll1");
}

#[test]
#[ignore = "builds another crate"]
fn under_another_name() {
    let dependency = format!("parsing = {{ package = \"ll1\", path = {CHECKOUT:?} }}");
    Consumer::new("renamed", "2024", &dependency).assert_parses("parsing");
}

/// The lock file has the newest logos, so this takes the oldest that the manual allows.
#[test]
#[ignore = "builds another crate"]
fn beside_a_pinned_logos() {
    let pins = "logos = \"=0.16.1\"\nlogos-codegen = \"=0.16.1\"";
    Consumer::new("pinned", "2024", &format!("ll1.path = {CHECKOUT:?}\n{pins}"))
        .assert_parses("ll1");
}

#[test]
#[ignore = "builds another crate"]
fn in_edition_2021() {
    Consumer::new("older", "2021", &format!("ll1.path = {CHECKOUT:?}")).assert_parses("ll1");
}

#[test]
#[ignore = "builds another crate"]
fn in_edition_2015() {
    let consumer = Consumer::new("oldest", "2015", &format!("ll1.path = {CHECKOUT:?}"));
    let check = |source: &str| {
        fs::write(consumer.0.join("src/lib.rs"), source).unwrap();
        let arguments = ["build", "--tests", "--quiet", "--message-format=short"];
        String::from_utf8(cargo(&consumer.0).args(arguments).output().unwrap().stderr).unwrap()
    };
    // That file has every feature of the generator.
    assert_eq!(check(include_str!("parsers/lints.rs")), "");

    let warned = check(r#"ll1::grammar! { mod m; pub rule a = #[greedy] "a"*; rule b = (); }"#);
    assert!(
        warned.contains("is not needed here") && warned.contains("`b` is never used"),
        "{warned}"
    );
    let refused = check("ll1::grammar! { mod m; pub rule a = one two; }");
    let places = ["1:37: error", "`one`", "1:41: error", "`two`", "due to 2 previous errors"];
    assert!(places.iter().all(|part| refused.contains(part)), "{refused}");
}

#[test]
#[ignore = "builds another crate"]
fn from_the_packages_whose_examples_compile() {
    let arguments =
        ["package", "--workspace", "--exclude", "ll1-random-tests", "--no-verify", "--allow-dirty"];
    succeed(cargo(Path::new(CHECKOUT)).args(arguments));
    let version = env!("CARGO_PKG_VERSION");
    let packages = needed_packages();
    let patch = |package| format!("{package}.path = \"{package}-{version}\"\n");
    let patches: String = packages.iter().map(patch).collect();
    let consumer = Consumer::new(
        "packaged",
        "2024",
        &format!("ll1 = {version:?}\n[patch.crates-io]\n{patches}"),
    );
    for package in packages {
        let archive = target().join(format!("package/{package}-{version}.crate"));
        succeed(Command::new("tar").arg("-xmzf").arg(archive).current_dir(&consumer.0));
        assert!(consumer.0.join(format!("{package}-{version}/LICENSE-MIT")).is_file(), "{package}");
    }
    consumer.assert_parses("ll1");

    let packaged = consumer.0.join(format!("ll1-{version}"));
    fs::create_dir(consumer.0.join(".cargo")).unwrap();
    fs::write(consumer.0.join(".cargo/config.toml"), format!("[patch.crates-io]\n{patches}"))
        .unwrap();
    succeed(cargo(&packaged).args(["check", "--examples"]));
}

#[test]
#[ignore = "builds another crate"]
fn only_the_feature_check_trees_makes_a_program_build_its_trees_twice() {
    let program = r#"
        fn announce(_: &str, _: &str) -> Option<usize> { print!("read "); Some(0) }
        ll1::grammar! { mod word; token A = "a" then announce; pub rule one = A; }
        fn main() { word::tree::one("a"); }
    "#;
    for (feature, output) in [("check-trees-in-tests", "read "), ("check-trees", "read read ")] {
        let dependency = format!("ll1 = {{ path = {CHECKOUT:?}, features = [{feature:?}] }}");
        let consumer = Consumer::new(feature, "2024", &dependency);
        fs::write(consumer.0.join("src/main.rs"), program).unwrap();
        assert_eq!(succeed(cargo(&consumer.0).arg("run")), output);
    }
}

#[test]
#[ignore = "builds another crate"]
fn without_std() {
    let dependency = format!("ll1 = {{ path = {CHECKOUT:?}, default-features = false }}");
    let consumer = Consumer::new("embedded", "2024", &dependency);
    let build = |extra: &str| {
        // This would not build if std were linked, since std has a panic handler of its own.
        let handler = "#[panic_handler] fn panic(_: &core::panic::PanicInfo) -> ! { loop {} }";
        fs::write(
            consumer.0.join("src/lib.rs"),
            format!(
                "//! A library.\n#![no_std] #![deny(missing_docs)] {extra} {handler} {GRAMMAR}"
            ),
        )
        .unwrap();
        String::from_utf8(cargo(&consumer.0).args(["build", "--quiet"]).output().unwrap().stderr)
            .unwrap()
    };
    assert_eq!(build(""), "");
    assert!(build("extern crate std;").contains("duplicate lang item"));
}

#[test]
#[ignore = "builds the command"]
fn the_installed_command_checks_a_grammar() {
    let consumer = Consumer::new("installed", "2024", "");
    let package = format!("{CHECKOUT}/ll1-cli");
    succeed(cargo(&consumer.0).args(["install", "--debug", "--root", ".", "--path", &package]));
    fs::write(consumer.0.join("src/lib.rs"), GRAMMAR).unwrap();
    let verdict = succeed(
        Command::new(consumer.0.join("bin/ll1")).arg("check").arg(consumer.0.join("src/lib.rs")),
    );
    assert!(verdict.contains("is LL(1)"), "{verdict}");
}
