//! `ll1 report`

use std::fs;
use std::process::Command;

use crate::support::{DANGLING_ELSE, EXPRESSION, assert_has, call, ll1};

#[test]
fn every_link_stays_on_the_page_and_has_a_target() {
    let rust = include_str!("fixtures/statements.rs");
    for page in [
        ll1(&["report"], DANGLING_ELSE).ok(),
        ll1(&["report", "--grammar", "statements"], rust).ok(),
        ll1(&["report"], include_str!("fixtures/script.rs")).ok(),
    ] {
        let targets: Vec<_> = page
            .split("href=\"")
            .skip(1)
            .map(|rest| {
                rest.split('"').next().unwrap().replace("&#x23;", "#").replace("&#x2D;", "-")
            })
            .collect();
        assert!(targets.len() > 10);
        for target in targets {
            assert_has(&page, &[&format!(" id=\"{}\"", target.strip_prefix('#').expect(&target))]);
        }
        assert!(!page.contains("src=") && !page.contains("url("));
    }
}

#[test]
fn the_grammar_is_never_overwritten() {
    let directory = tempfile::tempdir().unwrap();
    let path = directory.path().join("grammar.txt");
    fs::write(&path, EXPRESSION).unwrap();
    let name = path.to_str().unwrap();
    call(&["report", name, "-o", name]).refused(&["the grammar itself"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), EXPRESSION);
}

#[test]
#[ignore = "needs Chromium"]
fn in_a_browser_a_conflict_links_to_its_rule() {
    let directory = tempfile::tempdir().unwrap();
    let path = |name: &str| directory.path().join(name).to_str().unwrap().to_owned();
    ll1(&["report", "-o", &path("report.html")], DANGLING_ELSE).ok();
    fs::write(path("driver.html"), include_str!("fixtures/follow-link.html")).unwrap();
    let output = Command::new("chromium")
        .args([
            "--headless",
            "--no-sandbox",
            "--disable-background-networking",
            "--allow-file-access-from-files",
        ])
        .args([
            "--virtual-time-budget=5000",
            "--dump-dom",
            &format!("--user-data-dir={}", path("profile")),
        ])
        .arg(format!("file://{}", path("driver.html")))
        .output()
        .expect("`chromium` is on the PATH");
    let expected = "rule Tail, in view before: false, after: true, diagram: else Stmt<";
    assert_has(&String::from_utf8_lossy(&output.stdout), &[expected]);
}
