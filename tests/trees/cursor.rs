//! `complete::`. A `¦` in a text marks the cursor.

use std::collections::BTreeSet;

use ll1::{Completion, Syntax};

use crate::languages::{json, lua};
use crate::shape::tiny;

ll1::grammar! {
    mod schema;

    skip r"[\s,]+";
    skip r"#[^\n]*";
    skip r"/\*" until "*/";
    token NAME = r"[_\p{L}]\w*";
    token STRING = r#""[^"\n]*""#;

    pub rule file = definition*;
    rule definition = "type" NAME ("implements" named)? "{" field* "}" | "@import" STRING;
    rule field = NAME ":" kind;
    #[transparent] rule kind = named | list;
    rule named = NAME;
    rule list = "[" kind "]" | "[]";
}

ll1::grammar! {
    mod script;

    skip " +";
    skip r"#[^\n]*";
    indent NEWLINE, INDENT, DEDENT except "(" ")";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";
    #[contextual] token TEXT = r#"[^"{\n]+"#;
    #[contextual] token "match", "px";

    pub rule file = statement*;
    #[transparent]
    rule statement
        = branch | #[lookahead("match" value ":")] choice | #[lookahead] binding | value NEWLINE;
    rule branch = "if" value block ("else" block)?;
    rule choice = "match" value block;
    rule binding = NAME "=" value NEWLINE;
    rule block = ":" NEWLINE INDENT statement+ DEDENT;
    rule value = #[left] value "+" value | NAME | size | string | "(" value ")";
    #[no_skip] rule size = NUM "px"?;
    #[no_skip] rule string = "\"" (TEXT | hole)* "\"";
    rule hole = "{" value "}";
}

/// The text of the span, and each candidate with its innermost rule.
fn at<R: Syntax>(complete: fn(&str, usize) -> Completion<R>, marked: &str) -> (String, String) {
    let text = marked.replace('¦', "");
    let completion = complete(&text, marked.find('¦').unwrap());
    let candidates = completion.candidates().map(|candidate| {
        let name = candidate.text().map_or(format!("{:?}", candidate.token()), str::to_owned);
        format!("{name}/{:?}", candidate.rules().next().unwrap())
    });
    (text[completion.span()].to_owned(), Vec::from_iter(candidates).join(" "))
}

#[track_caller]
fn check<R: Syntax>(complete: fn(&str, usize) -> Completion<R>, cases: &[(&str, &str, &str)]) {
    for &(marked, word, candidates) in cases {
        assert_eq!(at(complete, marked), (word.to_owned(), candidates.to_owned()), "{marked:?}");
    }
}

const KINDS: &str = "NAME/named [/list []/list";
const DEFINITIONS: &str = "type/definition @import/definition";

#[test]
fn errors_before_the_cursor_are_repaired_and_text_after_it_is_ignored() {
    check(
        schema::complete::file,
        &[
            ("type A { f: } type B ¦", "", "implements/definition {/definition"),
            ("type A { f: } type B { g: ¦ } } ?", "", KINDS),
            ("type A { f Int, g ¦", "", ":/field"),
            ("? type A { f: ? ¦", "", KINDS),
            ("@import \"a\ntype B { ¦", "", "NAME/field }/definition"),
        ],
    );
    // Replacing `2` by `]` would complete the text, which is no reason to choose that repair.
    check(json::complete::value, &[("[1 2 ¦", "", &at(json::complete::value, "[1, 2 ¦").1)]);
}

#[test]
fn the_span_is_the_word_that_the_cursor_is_in_or_ends() {
    check(
        schema::complete::file,
        &[
            ("¦", "", DEFINITIONS),
            ("¦type", "", DEFINITIONS),
            ("ty¦pe A {}", "type", DEFINITIONS),
            ("type¦", "type", DEFINITIONS),
            ("@imp¦", "@imp", DEFINITIONS),
            ("type A { f: Grö¦ße }", "Größe", KINDS),
            ("type A { f:¦Int }", "", KINDS),
            ("type A { f: [¦] }", "", KINDS),
        ],
    );
    for (marked, word) in [("[tr¦]", "tr"), ("[t¦xy]", "txy"), ("[truex¦]", "truex")] {
        let (found, candidates) = at(json::complete::value, marked);
        assert_eq!((&found[..], candidates), (word, at(json::complete::value, "[¦").1));
    }
}

#[test]
fn nothing_comes_inside_a_comment_or_a_string() {
    let inside = ["# ty¦pe", "# a¦\n", "#¦", "/* a¦ */", "/¦* a */", "/* a *¦/", "/* a ¦"];
    let strings = ["@import \"a¦b\"", "@import \"¦\"", "@import \"ab¦", "@import \"¦\n"];
    for marked in inside.into_iter().chain(strings) {
        check(schema::complete::file, &[(marked, "", "")]);
    }
    for marked in ["¦# a", "# a\n¦", "/* a */¦", " ,¦, ", "@import \"a\"¦", "\u{FEFF}¦"] {
        check(schema::complete::file, &[(marked, "", DEFINITIONS)]);
    }
}

#[test]
fn an_offset_is_moved_back_to_a_character_of_the_text() {
    assert_eq!(schema::complete::file("type ", usize::MAX).span(), 5..5);
    assert_eq!(schema::complete::file("type é", 6).span(), 5..5);
    assert_eq!(lua::complete::chunk(b"x = '\xFF' ret", 11).span(), 8..11);
}

#[test]
fn rules_are_the_nodes_that_the_token_gets() {
    let completion = schema::complete::file("type A { f: [", 13);
    let name = completion.candidates().next().unwrap();
    assert_eq!(format!("{name:?}"), "NAME in [named, list, field, definition, file]");

    let completion = tiny::complete::e("a + b ", 6);
    let depth = |text| completion.candidates().find(|each| each.text() == Some(text));
    assert_eq!(["+", "^"].map(|text| depth(text).unwrap().rules().count()), [1, 2]);
}

#[test]
fn a_fork_that_the_cursor_leaves_undecided_gives_every_reading() {
    check(
        script::complete::file,
        &[
            ("a ¦", "", "NEWLINE/file =/binding +/value"),
            ("match ¦", "", "NEWLINE/file NAME/value NUM/size =/binding +/value (/value \"/string"),
            ("match a ¦", "", ":/block +/value"),
            ("= =\nmatch (a + b) ¦", "", ":/block +/value"),
        ],
    );
}

#[test]
fn the_cursors_column_opens_and_closes_blocks() {
    let has =
        |marked, wanted| at(script::complete::file, marked).1.split(' ').any(|it| it == wanted);
    assert!(has("if a:\n  ¦", "if/branch") && has("if a:\n  ma¦\nb\n", "match/choice"));
    assert!(has("if a:\n  b\n¦\n  c\n", "else/branch") && has("if a:\n  b\nel¦", "else/branch"));
    assert!(!has("if a:\n  b\n  ¦\nc\n", "else/branch") && !has("a = ¦", "match/choice"));
    assert!(has("if a:\n  if b:\n    c\n  # d\n  ¦", "else/branch"));
    check(script::complete::file, &[("a = (b\n¦", "", "+/value )/value")]);
}

#[test]
fn contextual_tokens_come_where_they_are_read() {
    check(
        script::complete::file,
        &[
            ("a = 1p¦", "p", "NEWLINE/binding +/value px/size"),
            ("a = 1 ¦", "", "NEWLINE/binding +/value"),
            ("a = \"b # ¦c\"", "", ""),
            ("a = \"b {c ¦}\"", "", "+/value }/hole"),
        ],
    );
}

#[test]
fn it_agrees_with_expected_and_with_the_tree_before_each_token() {
    macro_rules! agree {
        ($grammar:ident :: $rule:ident) => {
            let mut checked = 0;
            for seed in 0..15 {
                let text = $grammar::generate::$rule(seed, 25);
                let tree = $grammar::tree::$rule(text.as_ref());
                for leaf in
                    tree.tokens().filter(|leaf| !leaf.is_skipped() && !leaf.span().is_empty())
                {
                    let start = leaf.span().start;
                    let completion = $grammar::complete::$rule(text.as_ref(), start);
                    let before = leaf.previous().filter(|before| before.is_skipped());
                    let may_end_comment =
                        before.is_some_and(|it| !text[it.span()].trim().is_empty());
                    if may_end_comment || !completion.span().is_empty() {
                        continue;
                    }
                    let mut own =
                        completion.candidates().filter(|each| each.token() == leaf.kind());
                    let is_listed =
                        own.any(|each| each.rules().next() == Some(leaf.parent().rule()));
                    assert!(is_listed, "{leaf:?} of {text:?}: {completion:?}");
                    // `expected` leaves the depth of the last line open.
                    if text[..start].trim_end_matches(' ').ends_with('\n') {
                        continue;
                    }
                    let names = completion.candidates().map(|each| each.token().name());
                    let mut expected = $grammar::expected::$rule(text[..start].as_ref()).unwrap();
                    expected.retain(|&name| name != "end of input");
                    assert_eq!(BTreeSet::from_iter(names), BTreeSet::from_iter(expected), "{text}");
                    checked += 1;
                }
            }
            assert!(checked > 50, "{checked}");
        };
    }
    agree!(schema::file);
    agree!(script::file);
    agree!(tiny::file);
    agree!(lua::chunk);
}

#[test]
fn any_offset_in_noise_has_a_span_around_it() {
    let mut rng = fastrand::Rng::with_seed(4);
    let pieces =
        ["match ", "if ", "a", "é", "1", ":", "=", "(", ")", "\"", "{", "}", "#", " ", "\n"];
    for _ in 0..60 {
        let text: String = (0..rng.usize(..24)).map(|_| rng.choice(pieces).unwrap()).collect();
        for (offset, _) in text.char_indices().chain([(text.len(), ' ')]) {
            let spans = [
                script::complete::file(&text, offset).span(),
                schema::complete::file(&text, offset).span(),
            ];
            for span in spans {
                assert!(
                    span.start <= offset && offset <= span.end && text.get(span).is_some(),
                    "{text:?}"
                );
            }
        }
    }
}

ll1::grammar! {
    mod listed<E>;
    type Error = Vec<E>;
    extern char { "=" = '='; ";" = ';'; NAME = 'a'; }
    pub rule complete = (NAME "=" NAME ";")*;
}

#[test]
fn an_extern_token_is_replaced_only_if_the_cursor_is_inside_it() {
    let at = |offset| {
        let tokens = "a=;a=a".chars().zip((0..).step_by(2));
        let tokens = tokens.map(|(token, start)| (Ok::<_, ()>(token), start..start + 2));
        let completion = listed::complete::complete(tokens, offset);
        (completion.span(), Vec::from_iter(completion.candidates().map(|each| each.token().name())))
    };
    assert_eq!(at(11), (10..12, vec!["NAME"]));
    assert_eq!(at(12), (12..12, vec!["`;`"]));
    let whole: Result<(), listed::Error<u8>> = listed::complete([(Ok::<_, ()>('a'), 0..1)]);
    assert_eq!(whole.unwrap_err().expected(), ["`=`"]);
}
