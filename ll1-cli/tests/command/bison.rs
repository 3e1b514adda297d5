//! Compares the reader of yacc files with Bison.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use crate::support::call;

/// A rule's name and then its symbols.
type Production = Vec<String>;

#[test]
#[ignore = "needs the Debian packages bison, flex and golang-golang-x-tools-dev"]
fn the_productions_are_those_of_bison() {
    let packages = ["bison", "flex", "golang-golang-x-tools-dev"];
    let listing = Command::new("dpkg").arg("--listfiles").args(packages).output().unwrap();
    let listing = String::from_utf8(listing.stdout).unwrap();
    let files = listing.lines().filter(|path| path.ends_with(".y") || path.ends_with(".yy"));
    let mut files: Vec<_> = files.map(str::to_owned).collect();
    assert!(files.len() >= 19, "{files:?}");
    files.push(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/command/fixtures/yacc.y").to_owned());
    files.extend(
        std::env::var("LL1_YACC_FILES").iter().flat_map(|list| list.split(':')).map(str::to_owned),
    );
    files.iter().for_each(|file| compare(file));
}

fn compare(file: &str) {
    let json = call(&["sets", "--format", "json", file]).json();
    let (start, theirs) = by_bison(Path::new(file));
    let ours = json["productions"].as_array().unwrap();
    assert_eq!((json["start"][0].as_str().unwrap(), ours.len()), (&*start, theirs.len()), "{file}");
    let (mut to_bison, mut from_bison) = (HashMap::new(), HashMap::new());
    for (ours, theirs) in ours.iter().zip(&theirs) {
        let ours: Vec<_> =
            [&ours["rule"]].into_iter().chain(ours["symbols"].as_array().unwrap()).collect();
        assert_eq!(ours.len(), theirs.len(), "{file}: {ours:?} {theirs:?}");
        for (ours, theirs) in ours.iter().map(|name| name.as_str().unwrap()).zip(theirs) {
            // Bison calls a token by its alias even where the rules never do. The names must still pair off.
            let character = theirs.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
            let character = character.map(|text| text.replace("\\'", "'").replace("\\\\", "\\"));
            let is_alike =
                ours == theirs || character.as_deref() == Some(ours) || theirs.starts_with('"');
            assert!(is_alike, "{file}: {ours} {theirs}");
            assert_eq!(*to_bison.entry(ours).or_insert(theirs), theirs, "{file}");
            assert_eq!(*from_bison.entry(theirs).or_insert(ours), ours, "{file}");
        }
    }
}

/// The start symbol and the productions in the report of `bison -v`, without the empty rules that it makes for actions.
fn by_bison(file: &Path) -> (String, Vec<Production>) {
    let folder = tempfile::tempdir().unwrap();
    let mut bison = Command::new("bison");
    bison.args(["-v", "--report-file=report"]).arg(file).env("LC_ALL", "C");
    // The report is written even if the parser cannot be, as for actions in Go.
    let output = bison.current_dir(&folder).output().unwrap();
    let report = std::fs::read_to_string(folder.path().join("report"))
        .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)));
    let lines = report.lines().skip_while(|&line| line != "Grammar").skip(1);
    let mut productions: Vec<Production> = Vec::new();
    for line in
        lines.take_while(|line| !line.starts_with("Terminals")).filter(|line| !line.is_empty())
    {
        let mut words = words(line).split_off(1);
        words[0] = match words[0].strip_suffix(':') {
            Some(name) => name.to_owned(),
            None => productions.last().unwrap()[0].clone(),
        };
        productions.push(words);
    }
    let is_action = |name: &String| name.starts_with("$@") || name.starts_with('@');
    productions.retain(|production| !is_action(&production[0]));
    for production in &mut productions {
        production.retain(|name| !is_action(name) && name != "%empty");
    }
    (productions.remove(0).remove(1), productions)
}

/// Splits a line at the spaces that are outside quotes.
fn words(line: &str) -> Vec<String> {
    let (mut quote, mut is_escaped) = (None, false);
    let words = line.split(|c| {
        match c {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            _ if quote == Some(c) => quote = None,
            '"' | '\'' if quote.is_none() => quote = Some(c),
            _ => {}
        }
        c == ' ' && quote.is_none()
    });
    words.filter(|word| !word.is_empty()).map(str::to_owned).collect()
}
