//! Every output format escapes the names of symbols.

use crate::support::{assert_has, ll1};

pub const AWKWARD: &str = include_str!("fixtures/awkward.txt");

fn table(format: &str) -> String {
    ll1(&["table", "--format", format], AWKWARD).ok()
}

#[test]
fn in_json() {
    let json = ll1(&["sets", "--format", "json"], AWKWARD).json();
    let first = ["<script>", "|", "\\", "&", "=1+1", "\"", "'", "@x", "%_{}~^#$"];
    assert_eq!(json["rules"]["S"]["first"], serde_json::json!(first));
}

#[test]
fn in_markdown() {
    assert!(table("markdown").starts_with(
        r#"|  | &lt;script&gt; | \| | \\ | &amp; | =1+1 | " | ' | @x | %\_{}\~^#\$ | t |"#
    ));
}

#[test]
fn in_latex() {
    let header = concat!(
        r" & \textless{}script\textgreater{} & \textbar{} & \textbackslash{} & \& & =1+1 & \texttt{\char34} & \ensuremath{'} & @x",
        r" & \%\_\{\}\textasciitilde{}\textasciicircum{}\#\$ & t &",
    );
    assert_has(&table("latex"), &[header]);
}

#[test]
fn in_csv_no_field_is_a_formula() {
    for arguments in [&["table"][..], &["sets"], &["sets", "--steps"]] {
        let text = ll1(
            &[arguments, &["--format", "csv"]].concat(),
            format!("{AWKWARD}\ntype -> <=A1>\n<=A1> -> -2 | +3"),
        )
        .ok();
        let mut reader = csv::ReaderBuilder::new().has_headers(false).from_reader(text.as_bytes());
        let fields: Vec<String> = reader
            .records()
            .flat_map(|row| row.unwrap().iter().map(str::to_owned).collect::<Vec<_>>())
            .collect();
        assert!(fields.iter().all(|field| !field.starts_with(['=', '+', '-', '@'])), "{text}");
        assert!(fields.iter().any(|field| field.starts_with("'=A1")), "{text}");
    }
    assert_has(&table("csv"), &[r#""|","\","&","'=1+1","""","'","'@x""#]);
}

#[test]
fn in_html_and_svg() {
    let page = ll1(&["report"], format!("{AWKWARD}\nS -> '<script>' '</pre>' | </h3>x")).ok();
    for raw in ["<script", "a\"b", "`</pre>", " & "] {
        assert!(!page.contains(raw), "{raw}");
    }
    assert_has(
        &page,
        &["&lt;script&gt;</text>", "<code>&lt;script&gt;</code>", "a&quot;b</h3>", "&lt;/pre&gt;"],
    );
}
