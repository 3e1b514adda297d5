//! The docs of tokens and rules in rustdoc.

use std::fs;
use std::process::Command;

const SOURCE: &str = r#"
//! A library.
#![deny(warnings, missing_docs)]
#![forbid(rustdoc::broken_intra_doc_links, rustdoc::invalid_html_tags, clippy::doc_markdown)]
#![forbid(unused_must_use, unused_mut, unused_assignments, clippy::needless_return)]

/// What a token links to.
pub struct Digit;
/// What a rule links to.
pub struct Total;

// The generated module must not take these for the ones that it needs.
#[allow(unused_imports)]
use core::{column as Clone, line as concat, option::Option as str};

ll1::grammar! {
    #[ast] pub mod parser;

    /// A [`Digit`], as in [`sum`]. Not a [`super::Total`].
    token NUM = "[0-9]";

    /// Adds up to a [`Total`], from each [`super::Token`].
    ///
    /// ```
    /// assert!(documented::parser::sum("1+2").is_ok());
    /// ```
    #[doc(alias = "add")]
    pub rule sum = terms:term ++ "+" option:option?;
    rule option = #[variant(Named)] "`" name:list<term> | #[transparent] term_list;
    #[recover(())] rule term_list -> () = "<" list<NUM>;
    rule list<item> = "[" items:item* "]";

    /// One [`Digit`], or [nothing] like <that> in camelCase_words. See http://example.com
    ///
    /// ```
    /// term ::= "not Rust
    /// ```
    rule term = NUM;
}
"#;

#[test]
#[ignore = "builds another crate"]
fn variants_have_docs_with_links_and_no_doctest_runs_twice() {
    let folder = crate::library("documented", SOURCE);
    // The other crates that tests build have compiled the dependencies there.
    let target = folder.with_file_name("consumers");
    let cargo = |arguments: &[&str]| {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments).arg("--quiet").current_dir(&folder);
        let output = command.env("CARGO_TARGET_DIR", &target).output().unwrap();
        let printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "", "{printed}");
        assert!(output.status.success(), "{printed}");
        printed
    };
    cargo(&["doc", "--no-deps"]);
    for (page, parts) in [
        ("enum.Token", &["../struct.Digit.html", "fn.sum.html", "../struct.Total.html"][..]),
        ("enum.Rule", &["Adds up to", "../struct.Total.html", "../struct.Digit.html"]),
        (
            "ast/struct.Sum",
            &[
                "Adds up to",
                "../../struct.Total.html",
                "#method.terms",
                "struct.Term.html",
                "Children&lt;",
            ],
        ),
        (
            "ast/enum.Option",
            &["struct.Named.html", "struct.TermList.html", "<code>\"`\" list&lt;term&gt;</code>"],
        ),
        ("ast/struct.Named", &["enum.Option.html", "Missing&gt;", "bound to <code>name</code>"]),
        ("ast/struct.List", &["pub struct List&lt;'tree, Item&gt;"]),
        ("recover/fn.sum", &["however broken"]),
        ("fn.sum", &["../struct.Total.html", "enum.Token.html"]),
    ] {
        let path = target.join(format!("doc/documented/parser/{page}.html"));
        let html = fs::read_to_string(path).unwrap();
        assert!(!html.contains("__ll1"), "{page} shows a private path");
        for part in parts {
            assert!(html.contains(part), "{page} lacks {part}");
        }
    }
    cargo(&["clippy"]);
    let tested = cargo(&["test", "--doc"]);
    assert!(tested.contains("ok. 1 passed; 0 failed"), "{tested}");
}
