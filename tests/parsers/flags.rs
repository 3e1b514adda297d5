//! `flag`, `[+A, -B]` and `#[if(…)]`.

use crate::message;

ll1::grammar! {
    #[ast]
    mod script;

    skip " +";
    token NAME as "a name" = r"[a-z]+";
    flag In, Yield;

    pub rule program -> Vec<String> = statement[+In] ** ";";
    #[recover("?".to_owned())]
    #[left_factor]
    rule statement -> String
        = #[variant(For)] "for" "(" a:expr[-In] "in" b:expr ")" { format!("for {a} of {b}") }
        | #[variant(Generator)] "function" "*" all:("{" s:statement ** ";" "}" { s })[+Yield] { format!("{all:?}") }
        | #[variant(Function)] "function" "{" all:statement[-Yield] ** ";" "}" { format!("{all:?}") }
        | expr;
    #[recover("?".to_owned())]
    rule expr -> String
        = #[left(2)] #[if(In)] #[variant(In)] a:expr "in" b:expr { format!("({a} in {b})") }
        | #[prefix(1)] #[if(Yield)] #[variant(Yield)] "yield" a:expr { format!("(yield {a})") }
        | #[variant(Paren)] "(" e:expr[+In] ")" { e }
        | name;
    rule name -> String = text:(NAME | #[if(!Yield)] "yield") { text.to_owned() };
}

fn statements(text: &str) -> Vec<String> {
    let statements = script::program(text).unwrap();
    assert!(script::tree::program(text).errors().is_empty());
    let (recovered, errors) = script::recover::program(text);
    assert_eq!((recovered.as_ref(), errors.len()), (Some(&statements), 0));
    statements
}

#[test]
fn a_flag_keeps_an_operator() {
    assert_eq!(statements("for (a in b in c)"), ["for a of (b in c)"]);
    assert_eq!(statements("for ((a in b) in c)"), ["for (a in b) of c"]);
}

#[test]
fn calls_hand_flags_down_until_one_changes_them() {
    let text = "yield; function * { yield a in b; function { yield }; yield c }";
    assert_eq!(statements(text), ["yield", r#"["(yield (a in b))", "[\"yield\"]", "(yield c)"]"#]);
    assert_eq!(
        message(script::program("yield a")),
        "1:7: expected `;`, `in` or end of input, found `a`"
    );
    let wanted = "1:20: expected a name, `(` or `yield`, found `}`";
    assert_eq!(message(script::program("function * { yield }")), wanted);
}

#[test]
fn a_rule_has_one_variant_and_one_view_under_all_flags() {
    use script::ast::Expr;
    let tree = script::tree::program("a in b; function * { yield (c in d); for (e in f in g) }");
    let operands = tree.root().descendants().filter_map(|node| match Expr::cast(node)? {
        Expr::In(both) => Some([both.a().ok()?, both.b().ok()?].map(|each| each.node().text())),
        _ => None,
    });
    assert_eq!(Vec::from_iter(operands), [["a", "b"], ["c", "d"], ["f", "g"]]);
}

#[test]
fn recovery_and_generation_mind_the_flags() {
    let (values, errors) = script::recover::program("for (a in ); function * { yield }; yield");
    assert_eq!(errors.len(), 2);
    assert_eq!(values.unwrap()[2], "yield");
    (0..100).for_each(|seed| _ = statements(&script::generate::program(seed, 40)));
}

ll1::grammar! {
    mod choices;

    skip " +";
    flag A, B;

    pub rule off -> (bool, usize) = parts;
    pub rule on -> (bool, usize) = parts[+A];
    pub rule both -> (bool, usize) = (parts[+B])[+A, -B];
    rule parts -> (bool, usize) = x:(#[if(A)] "x")? all:(#[if(A, !B)] "y" {} | "z" only)* { (x.is_some(), all.len()) };
    rule only = #[if(B)] "!";

    pub rule list -> usize = "-" n:list[+A] { n + 1 } | #[if(A)] "." { 0 };
    pub rule jumps = "+" jumps[+A] | "-" jumps[-A] | #[if(A)] ".";
    pub rule handed -> bool = either<sign[+B]>;
    rule either<x> -> bool = x[+A, -B] { true } | "?" { false };
    #[allow(unused)]
    rule sign = #[if(A, B)] "+" | #[if(!A)] "-";
}

#[test]
fn a_choice_with_no_alternative_left_cannot_match() {
    assert_eq!(choices::off("").unwrap(), (false, 0));
    assert_eq!(message(choices::off("x")), "1:1: expected end of input, found `x`");
    assert_eq!(choices::on("x y y").unwrap(), (true, 2));
    assert_eq!(message(choices::on("z !")), "1:1: expected `x`, `y` or end of input, found `z`");
    assert_eq!(choices::both("z ! z !").unwrap(), (false, 2));
    assert!(choices::both("y").is_err());
}

#[test]
fn a_tail_call_that_changes_flags_takes_no_stack() {
    assert_eq!(choices::list(&("-".repeat(100_000) + ".")).unwrap(), 100_000);
    assert!(choices::list(".").is_err());
    assert!(choices::jumps(&("-+".repeat(100_000) + ".")).is_ok());
    assert!(choices::jumps("+-.").is_err());
}

#[test]
fn an_argument_has_the_flags_of_its_use_and_then_its_own() {
    assert!(choices::handed("+").unwrap());
    assert_eq!(choices::expected::handed("").unwrap(), ["`+`", "`?`"]);
}
