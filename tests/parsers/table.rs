//! `GRAMMAR`, `Token` and `Rule`.

ll1::grammar! {
    mod expression;
    token id = r"[a-z]+";
    pub rule E = T E_tail;
    rule E_tail = "+" T E_tail | ();
    rule T = F ("*" F)*;
    rule F = "(" E ")" | id;
}

#[test]
fn the_sets_and_cells_can_be_inspected() {
    let tail = expression::GRAMMAR.rule("E_tail").unwrap();
    assert!(tail.is_nullable() && !tail.is_helper());
    assert_eq!(tail.first().collect::<Vec<_>>(), ["`+`"]);
    assert_eq!(tail.follow().collect::<Vec<_>>(), ["`)`", "end of input"]);
    let cell = |token| tail.predict(token).map(|production| production.to_string());
    assert_eq!(
        [cell("`+`"), cell("`)`"), cell("id")],
        [Some("`+` T E_tail".into()), Some("ε".into()), None]
    );
}

#[test]
fn display_names_helpers_by_their_source() {
    let text = expression::GRAMMAR.to_string();
    let helper = r#"("*" F)* (nullable)
  FIRST  = {`*`}
  FOLLOW = {`+`, `)`, end of input}
  → ("*" F) ("*" F)*  on {`*`}
  → ε  on {`+`, `)`, end of input}
"#;
    assert!(text.starts_with("E\n  FIRST  = {id, `(`}\n") && text.contains(helper), "{text}");
}

ll1::grammar! {
    mod variants;
    token If = "[0-9]";
    pub rule all = If "if" "else_if" "<=" "0x" "self" "é";
}

#[test]
fn variants_are_declared_names_or_literals_spelled_out() {
    use variants::Token::{ElseIf, If, If_, Literal0x, LtEq, Self_, U00E9};
    let names = [If, If_, ElseIf, LtEq, Literal0x, Self_, U00E9].map(variants::Token::name);
    assert_eq!(names, ["If", "`if`", "`else_if`", "`<=`", "`0x`", "`self`", "`é`"]);
    assert_eq!(expression::Rule::E_tail.name(), "E_tail");
}
