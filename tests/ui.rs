//! What rustc prints for each mistake. `TRYBUILD=overwrite cargo test --test ui` renews the files.

#[path = "ui/fixes.rs"]
mod fixes;
#[path = "ui/manual.rs"]
mod manual;

#[test]
fn each_mistake_prints_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*/*.rs");
}
