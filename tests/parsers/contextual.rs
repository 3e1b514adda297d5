//! Tokens that depend on their place: `#[contextual]`, soft keywords and `#[no_skip]`.

use ll1::ErrorKind;

use crate::message;

ll1::grammar! {
    mod script;

    skip r"\s+";
    token NAME as "a name" = r"[a-z]+";
    #[contextual] token TEXT = r#"[^"{]+"#;
    #[contextual] token ">>", "lazy";

    pub rule binding -> String
        = "let" n:NAME k:(":" #[greedy] l:"lazy"? k:kind { format!("{l:?} {k}") })? "=" e:expr { format!("{n} {k:?} {e}") };
    rule kind -> &str = $(NAME ("<" kind ">")?);
    pub rule expr as "an expression" -> String
        = #[left] a:expr ">>" b:expr { format!("({a} >> {b})") } | n:NAME { n.into() } | string;
    #[no_skip] rule string -> String = "\"" parts:(t:TEXT { format!("<{t}>") } | hole)* "\"" { parts.concat() };
    rule hole -> String = "{" e:expr "}" { format!("[{e}]") };
}

#[test]
fn each_token_is_read_as_its_place_says() {
    let input = r#"let lazy: lazy list<list<int>> = a >> " b { "c" >> lazy } ""#;
    let value = r#"lazy Some("Some(\"lazy\") list<list<int>>") (a >> < b >[(<c> >> lazy)]< >)"#;
    assert_eq!(script::binding(input).unwrap(), value);

    let tree = script::tree::binding(input);
    assert!(tree.errors().is_empty());
    assert_eq!(tree.tokens().map(|leaf| leaf.text()).collect::<String>(), input);
    let kinds: Vec<_> =
        tree.tokens().filter(|leaf| leaf.text() == "lazy").map(|leaf| leaf.kind()).collect();
    assert_eq!(kinds, [script::Token::NAME, script::Token::Lazy, script::Token::NAME]);
}

#[test]
fn a_soft_keyword_is_a_whole_word_and_is_listed_only_where_it_can_come() {
    assert_eq!(script::binding("let a: lazyb = c").unwrap(), r#"a Some("None lazyb") c"#);
    assert_eq!(message(script::binding("let a: = c")), "1:8: expected a name or `lazy`, found `=`");
    assert_eq!(message(script::binding("let = c")), "1:5: expected a name, found `=`");
}

#[test]
fn a_named_rule_stands_for_its_first_tokens_in_errors_alone() {
    let error = script::binding("let a = ").unwrap_err();
    assert_eq!(error.to_string(), "1:8: expected an expression, found end of input");
    assert_eq!(error.expected(), ["an expression"]);
    assert_eq!(script::tree::binding("let a = ").errors()[0].to_string(), error.to_string());
    assert_eq!(script::expected::binding("let a = ").unwrap(), ["a name", "`\"`"]);
    assert_eq!(message(script::expr("a >> }")), "1:6: expected an expression, found `}`");
    assert_eq!(message(script::expr("\"a")), "1:3: expected TEXT, `\"` or `{`, found end of input");
}

#[test]
fn a_repair_changes_how_the_text_after_it_is_read() {
    let tree = script::tree::binding(r#"let a = "x { b  y > z" >> c"#);
    assert_eq!(tree.errors().len(), 1, "{tree:?}");
    let texts = tree.tokens().filter(|leaf| leaf.kind() == script::Token::TEXT);
    assert_eq!(texts.map(|leaf| leaf.text()).collect::<Vec<_>>(), ["x ", "  y > z"]);
}

#[test]
fn generated_inputs_are_valid() {
    let inputs: Vec<_> = (0..200).map(|seed| script::generate::binding(seed, 30)).collect();
    for input in &inputs {
        assert!(script::binding(input).is_ok(), "{input:?}");
    }
    for part in ["lazy", ">>", "\"", "{"] {
        assert!(inputs.iter().any(|input| input.contains(part)), "{part}");
    }
}

ll1::grammar! {
    mod distant;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token ">>";

    rule name -> &str = NAME;
    pub rule both -> usize = "<" "<" name ">" ">" { 0 } | "shift" name ">>" name { 1 };
}

#[test]
fn a_use_of_the_same_rule_elsewhere_changes_nothing() {
    assert_eq!(distant::both("<<a>>").unwrap(), 0);
    assert_eq!(distant::both("shift a>>b").unwrap(), 1);
}

ll1::grammar! {
    mod barred;
    token NAME = "[a-z]";
    #[contextual] token "<<";
    pub rule top = e ("<" "<")?;
    rule e = #[nonassoc(1)] e "<<" e | #[left(2)] e "+" e | NAME;
}

#[test]
fn an_operator_that_is_barred_cannot_come() {
    assert!(barred::top("a<<b+c<<").is_ok() && barred::tree::top("a<<b+c<<").errors().is_empty());
    assert_eq!(message(barred::top("a<<")), "1:4: expected NAME, found end of input");
}

ll1::grammar! {
    mod sizes;
    skip " +";
    skip "#.*";
    token NUM = "[0-9]+";
    token UNIT = "[a-z]+";

    #[no_skip] pub rule size -> &str = $("-"? NUM unit);
    rule unit = #[greedy] UNIT?;
    pub rule all -> Vec<&str> = (size | UNIT)*;
    #[no_skip] pub rule colour -> &str = "(" "#" n:NUM ")" { n };
}

#[test]
fn an_optional_end_of_a_no_skip_rule_must_touch() {
    assert_eq!(sizes::all(" 1px 1 px -2em").unwrap(), ["1px", "1", "px", "-2em"]);
    let tree = sizes::tree::all(" 1px 1 px -2em");
    assert_eq!(
        tree.root().children().map(|size| size.text()).collect::<Vec<_>>(),
        ["1px", "1", "-2em"]
    );
    assert_eq!(message(sizes::size("1 px")), "1:3: expected end of input, found `px`");
    assert_eq!(sizes::prefix::size("1 px").unwrap(), ("1", 1));
    assert_eq!(sizes::expected::size("1").unwrap(), ["UNIT", "end of input"]);
    assert_eq!(sizes::expected::size("1 ").unwrap(), ["end of input"]);
}

#[test]
fn nothing_is_skipped_between_the_items_of_a_no_skip_rule() {
    let error = sizes::size("- 1").unwrap_err();
    assert_eq!(error.to_string(), "1:2: expected NUM, found ` `");
    assert!(matches!(error.kind(), ErrorKind::UnexpectedToken));
    assert_eq!(sizes::colour(" (#12) # a comment").unwrap(), "12");
}

ll1::grammar! {
    #[bytes]
    #[ignore_case]
    mod lines;
    skip r"[ \n]";
    token WORD = "[a-zA-Z]+";
    #[contextual] token "\n", "end";
    #[contextual] token RAW = r"<" until ">";

    rule line<x: T> -> T = value:x "\n" { value };
    rule length -> usize = w:WORD+ { w.len() } | "=" r:RAW { r.len() };
    pub rule all -> Vec<usize> = v:line<length>* "." "end" { v };
}

#[test]
fn a_line_end_counts_only_where_the_grammar_wants_one() {
    assert_eq!(lines::all(b"\n\na end\n\n=\n<\xFF\n>\n.\nEND\n").unwrap(), [2, 4]);
    assert!(matches!(lines::all(b"= <a").unwrap_err().kind(), ErrorKind::Unclosed));
}

ll1::grammar! {
    mod hashes;
    skip " +";
    skip "#[^\n]*";
    #[contextual] token "'";
    #[contextual] token TEXT = "[^']+";

    pub rule all -> Vec<&str> = string*;
    #[no_skip] rule string -> &str = "'" text:TEXT "'" { text };
}

#[test]
fn a_contextual_token_may_start_like_a_skip_where_no_token_is_ordinary() {
    assert_eq!(hashes::all("'#a' ' #' # 'b'").unwrap(), ["#a", " #"]);
}
