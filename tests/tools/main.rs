//! A grammar as Rust's own tools show it.

mod lsp;
mod rust_analyzer;
mod rustdoc;

use std::fs;
use std::path::{Path, PathBuf};

/// The folder of a library that depends on `ll1`. It is kept, so that the next run builds little.
fn library(name: &str, source: &str) -> PathBuf {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nll1.path = {checkout:?}\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(checkout.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::write(folder.join("src/lib.rs"), source).unwrap();
    folder
}
