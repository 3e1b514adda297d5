//! One grammar in rust-analyzer: as it is, and with each of several mistakes typed into it.

use std::path::PathBuf;

use crate::lsp::Editor;

const TEXT: &str = r#"
pub struct Point { pub across: u32, pub down: u32 }
pub enum Tok { Plus, Dot(Point) }

ll1::grammar! {
    #[ast] pub mod shapes<'a, S>(scale: &'a Point, seed: S) where S: Copy;
    skip " +";
    /// Decimal digits.
    token NUM = "[0-9]+";
    /* declaration */
    pub rule total -> u32
        = "sum" all:list<point> { all.iter().map(|each| each.across).sum::<u32>() * scale.down }
        | "at" at:@point text:$NUM* { at.value.down + text.len() as u32 }
        | "or" maybe:point? "!" NUM ++ "+" "!" NUM **? "+" { maybe.map_or(0, |point| point.down) }
        | "far" mut far:("(" inner:point ")" { inner } | point) { far.down += 1; far.down }
        | "seed" kept:keep ("!" | "?" point)* { let _: S = kept; span!().len() as u32 }
        /* alternative */;
    /// Two coordinates.
    rule point -> Point = x:NUM "," y:NUM { Point { across: x.parse()?, down: y.len() as u32 } };
    rule list<item: T> -> Vec<T> = "[" items:item ** ";" "]" { items };
    rule keep -> S = "." { seed };
    #[recover(Point { across: span!().end as u32, down: scale.across })]
    rule alone -> Point = point;
    pub rule last -> u8 = "last" alone either { 1 };
    rule either = #[variant(Both)] "&" one:point "&" other:point | keep;
}

ll1::grammar! {
    pub mod dots;
    extern Tok { "+" = Tok::Plus; DOT -> Point = Tok::Dot(p) if p.down > 0 => p; }
    pub rule first -> u32 = dot:DOT "+" { dot.across } /* extern */;
}

pub fn views(either: shapes::ast::Either<'_>) -> Option<usize> {
    let shapes::ast::Either::Both(both) = either else { return None };
    Some(both.one().ok()?.x().ok()?.span().end)
}

pub fn callers(scale: &Point) -> Result<u32, shapes::Error> {
    let last: u8 = shapes::last("", scale, ())?;
    let _: Option<u8> = shapes::recover::last("", scale, ()).0;
    let errors: usize = shapes::tree::total("").errors().len();
    let _ = (last, errors, shapes::Rule::point, shapes::Token::NUM, shapes::generate::total(1, 1));
    let _: Option<u32> = dots::first([(Ok::<_, ()>(Tok::Plus), 0..1)]).ok();
    Ok(shapes::total("", scale, 'x')?.pow(2))
}
"#;

/// The comment that a mistake replaces, the mistake, and how the errors for it start.
const MISTAKES: &[(&str, &str, &[&str])] = &[
    ("alternative", "", &[]),
    ("alternative", r#"| "sum" { 0 }"#, &["LL(1) conflict", "… this alternative"]),
    ("alternative", r#"| "new" n:pointt { n.across }"#, &["there is no rule or token"]),
    ("alternative", r#"| "new" n:"#, &["expected an item"]),
    ("alternative", r#"| "new" n:(m:point ~ { m }) { n.down }"#, &["items follow"]),
    ("declaration", "ru", &["expected `rule`"]),
    ("declaration", "rule half -> ", &["a definition is", "missing `;`", "nothing follows"]),
    ("declaration", "token WORD = ;", &["expected a regex"]),
    ("declaration", "pub rule half -> Vec< = NUM; fn f() {}", &["Rust cannot", "expected `rule`"]),
    ("extern", r#"| DOT { 0 }"#, &["LL(1) conflict", "… this alternative"]),
];

/// A use of a name and its declaration, each at the `^`.
const NAMES: &[(&str, &str)] = &[
    ("x:^NUM", "token ^NUM"),
    ("$^NUM*", "token ^NUM"),
    ("@^point", "rule ^point"),
    ("= ^point;", "rule ^point"),
    ("| ^point)", "rule ^point"),
    ("| ^keep;", "rule ^keep"),
    ("all:^list", "rule ^list"),
    ("list<^point>", "rule ^point"),
    ("items:^item", "list<^item"),
    ("dot:^DOT", "; ^DOT"),
    ("Tok::^Dot(p)", "Plus, ^Dot"),
];

/// A place in an action or after a view, and a field or method that only the right type offers there.
const MEMBERS: &[(&str, &str)] = &[
    ("each.^across", "down"),
    ("scale.^down", "across"),
    ("at.^value", "span"),
    ("at.value.^down", "across"),
    ("text.^len", "trim"),
    ("maybe.^map_or", "is_some"),
    ("far.^down +=", "across"),
    ("y.^len", "trim"),
    ("dot.^across", "down"),
    ("scale.^across })", "down"),
    ("both.^one", "other"),
    ("?.^x()", "y"),
    ("?.^span()", "is_missing"),
];

/// The offset in `text` of the `^` in `marked`.
fn offset(text: &str, marked: &str) -> usize {
    text.find(&marked.replace('^', "")).expect(marked) + marked.find('^').unwrap()
}

#[test]
#[ignore = "needs rust-analyzer, in the folder that LL1_DEBIAN_RUST names"]
fn only_true_errors_show_and_names_and_actions_keep_working() {
    let toolchain = std::env::var_os("LL1_DEBIAN_RUST").expect("what .ci/debian-rust prints");
    let mut editor = Editor::open(&PathBuf::from(toolchain), &crate::library("edited", ""));
    let mut faults = Vec::new();
    for &(place, mistake, errors) in MISTAKES {
        let text = TEXT.replace(&format!("/* {place} */"), mistake);
        editor.set_text(&text);
        let mut check = |holds: bool, what: String| {
            faults.extend((!holds).then(|| format!("with `{mistake}`: {what}")));
        };

        let shown = editor.diagnostics();
        let typed = TEXT.find(&format!("/* {place} */")).unwrap();
        let is_on_mistake = |(at, _): &(usize, _)| (typed..=typed + mistake.len()).contains(at);
        let is_shown = |error: &&str| shown.iter().any(|(_, message)| message.starts_with(error));
        let is_exact = shown.len() == errors.len() && errors.iter().all(is_shown);
        let is_placed = errors.is_empty() || shown.iter().any(is_on_mistake);
        check(is_exact && is_placed, format!("shows {shown:?}"));

        for (name, declaration) in NAMES {
            let found = editor.definitions(offset(&text, name));
            let wanted = offset(&text, declaration);
            check(found == [wanted], format!("{name} goes to {found:?}, not {wanted}"));
        }
        for (name, docs) in [("x:^NUM", "Decimal digits."), ("@^point", "Two coordinates.")] {
            let shown = editor.hover(offset(&text, name));
            check(shown.contains(docs), format!("{name} shows {shown}"));
        }
        for (place, member) in MEMBERS {
            let offered = editor.completions(offset(&text, place));
            check(offered.iter().any(|each| each == member), format!("{place} lacks {member}"));
        }

        let half_typed =
            text.replace("{ dot.across }", "{ dot. }").replace("{ inner }", "{ inner. }");
        editor.set_text(&half_typed);
        for place in ["{ dot.^ }", "{ inner.^ }"] {
            let offered = editor.completions(offset(&half_typed, place));
            check(offered.iter().any(|each| each == "down"), format!("{place} lacks down"));
        }
        let mut others = editor.diagnostics();
        others.retain(|(_, message)| !message.starts_with("Syntax Error"));
        check(others.len() == errors.len(), format!("half an action shows {others:?}"));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
