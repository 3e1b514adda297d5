//! `#[left_factor]` and `#[greedy]`.

use std::cell::Cell;

use crate::message;

ll1::grammar! {
    mod factored(calls: &Cell<u32>);

    skip " +";
    token ID = r"[a-z]";

    #[left_factor]
    pub rule stmt -> String
        = x:id "=" y:id            { format!("set {x} {y}") }
        | y:id "=" x:id "!"        { format!("force {y} {x}") }
        | f:@id "(" v:id ** "," ")" { format!("call {} at {:?} with {v:?} in {:?}", f.value, f.span, span!()) }
        | t:$id "(" id ** "," ")" "?" { format!("try {t}") }
        | id
        | "do" v:("a" "b" { 1 } | "a" "c" { 2 }) { v.to_string() };

    rule id -> String = x:ID { calls.set(calls.get() + 1); x.into() };

    #[left_factor]
    pub rule e -> String
        = #[left(1)] a:e "is" b:e       { format!("({a} is {b})") }
        | #[left(1)] a:e "is" "not" b:e { format!("({a} isnt {b})") }
        | #[left(2)] a:e "+" b:e        { format!("({a} + {b})") }
        | f:id "(" ")"                  { f + "()" }
        | id;
}

#[test]
fn a_common_prefix_is_parsed_once_and_each_action_sees_its_own_bindings() {
    for (input, value, ids) in [
        ("p = q", "set p q", 2),
        ("p = q !", "force p q", 2),
        (" f(p, q)", r#"call f at 1..2 with ["p", "q"] in 1..8"#, 3),
        ("f(p)?", "try f", 2),
        ("p", "p", 1),
        ("do a c", "2", 0),
    ] {
        let calls = Cell::new(0);
        assert_eq!((factored::stmt(input, &calls).unwrap(), calls.get()), (value.into(), ids));
    }
    let error = message(factored::stmt("p q", &Cell::new(0)));
    assert_eq!(error, "1:3: expected `=`, `(` or end of input, found `q`");
}

#[test]
fn operators_of_one_level_can_be_factored() {
    let tree = factored::e("p is not f() + q is r", &Cell::new(0)).unwrap();
    assert_eq!(tree, "((p isnt (f() + q)) is r)");
}

ll1::grammar! {
    mod greedy;
    skip " +";
    pub rule s -> String
        = "if" t:s #[greedy] e:("else" s:s { s })? { format!("if({t}, {})", e.unwrap_or_default()) }
        | "1" { "1".into() };
    pub rule runs -> Vec<usize> = (v:run { v })*;
    rule run -> usize = #[greedy] v:"x"+ ";"? { v.len() };
}

#[test]
fn greedy_takes_the_item() {
    assert_eq!(greedy::s("if if 1 else 1").unwrap(), "if(if(1, 1), )");
    assert_eq!(greedy::s("if if 1 else 1 else 1").unwrap(), "if(if(1, 1), 1)");
    assert_eq!(greedy::runs("xxx;xx").unwrap(), [3, 2]);
}
