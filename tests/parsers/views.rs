//! `#[ast]`, `#[variant]` and `#[transparent]`.

#![deny(missing_docs, clippy::pedantic, clippy::nursery, unused_qualifications, unreachable_pub)]

use ll1::Missing;

ll1::grammar! {
    #[ast] mod lang;
    skip r"\s+";
    token NAME = "[a-z]+";
    token NUM = "[0-9]+";

    pub rule file = bindings:let_binding*;
    /// `let a: b = c;`
    rule let_binding = "let" name:NAME (":" kind:NAME)? "=" value:expr ";";
    pub rule expr
        = #[left(1)] #[variant(Add)] left:expr op:("+" | "-") right:expr
        | #[left(2)] #[variant(Call)] callee:expr "(" arguments:expr **? "," ")"
        | #[variant(Name)] name:NAME
        | NUM
        | list;
    rule list = "[" items:expr ** "," "]";
}

fn show(expr: Result<lang::ast::Expr<'_>, Missing>) -> String {
    use lang::ast::Expr;
    let all = |items: ll1::Children<'_, _, _>| {
        items.map(|item| show(Ok(item))).collect::<Vec<_>>().join(" ")
    };
    match expr {
        Ok(Expr::Add(add)) => format!(
            "({} {} {})",
            add.op().map_or("?", ll1::Leaf::text),
            show(add.left()),
            show(add.right())
        ),
        Ok(Expr::Call(call)) => format!("({} {})", show(call.callee()), all(call.arguments())),
        Ok(Expr::Name(name)) => name.name().map_or("?", ll1::Leaf::text).into(),
        Ok(Expr::Num(number)) => number.text().into(),
        Ok(Expr::List(list)) => format!("[{}]", all(list.items())),
        Err(_) => "?".into(),
    }
}

#[test]
fn bindings_are_methods() {
    // The later ones go through the fast path.
    let input = " let a = b + [c, 1] - f(x, y,)(); let z: int = 2;".repeat(20);
    let tree = lang::tree::file(&input);
    let bindings: Vec<_> = lang::ast::File::cast(tree.root()).unwrap().bindings().collect();
    assert_eq!(bindings.len(), 40);
    for pair in bindings.chunks(2) {
        assert_eq!((pair[0].name().unwrap().text(), pair[0].kind()), ("a", None));
        assert_eq!(show(pair[0].value()), "(- (+ b [c 1]) ((f x y) ))");
        assert_eq!(
            (pair[1].kind().unwrap().text(), pair[1].value().unwrap().node().text()),
            ("int", "2")
        );
        assert_eq!(pair[1].value().unwrap().node().rule(), lang::Rule::expr);
    }
    assert_eq!(format!("{:?}", bindings[1]), "LetBinding(34..49)");
    assert!(
        lang::ast::List::cast(tree.root()).is_none()
            && lang::ast::Expr::cast(tree.root()).is_none()
    );

    let tree = lang::tree::expr(" a + b + c");
    assert_eq!(show(Ok(lang::ast::Expr::cast(tree.root()).unwrap())), "(+ (+ a b) c)");
}

#[test]
fn in_broken_input_no_child_takes_the_place_of_another() {
    let tree = lang::tree::file("let : t = + b; let c = d +");
    let bindings: Vec<_> = lang::ast::File::cast(tree.root()).unwrap().bindings().collect();
    assert_eq!(bindings[0].name().unwrap_err().span(), 3..3);
    assert_eq!(bindings[0].name().unwrap_err().to_string(), "byte 3: `name` is missing");
    assert_eq!(bindings[0].kind().unwrap().text(), "t");
    assert_eq!([show(bindings[0].value()), show(bindings[1].value())], ["(+ ? b)", "(+ d ?)"]);
}

ll1::grammar! {
    #[ast] mod factored;
    token NAME = "[a-z]";

    #[left_factor]
    pub rule statement = "-" target:NAME ++ "." "=" value:NAME | "-" callee:NAME ++ "." "!"?;
    #[left_factor]
    pub rule fields = ("." (key:NAME ":" value:NAME | flag:NAME))*;
    #[left_factor]
    pub rule option = #[variant(Set)] target:NAME "=" | #[variant(Get)] source:NAME | #[variant(Nothing)] ();
}

#[test]
fn a_common_start_has_the_bindings_of_the_alternative_that_was_taken() {
    let texts = |leaves: ll1::Children<'_, _, ll1::Leaf<'_, factored::Rule>>| {
        leaves.map(ll1::Leaf::text).collect::<String>()
    };
    for (input, target, callee) in [("-a.b=c", "ab", ""), ("-a.b!", "", "ab"), ("-a", "", "a")] {
        let tree = factored::tree::statement(input);
        let statement = factored::ast::Statement::cast(tree.root()).unwrap();
        assert_eq!([texts(statement.target()), texts(statement.callee())], [target, callee]);
        assert_eq!(
            (tree.root().descendants().count(), tree.root().elements().rev().count()),
            (1, input.len())
        );
    }
    let tree = factored::tree::fields(".a.b:c.d.e:f");
    let fields = factored::ast::Fields::cast(tree.root()).unwrap();
    assert_eq!([fields.key(), fields.value(), fields.flag()].map(texts), ["be", "cf", "ad"]);

    let shown = ["a=", "a", ""].map(|input| {
        format!("{:?}", factored::ast::Option::cast(factored::tree::option(input).root()))
    });
    assert_eq!(
        shown,
        ["Some(Set(Set(0..2)))", "Some(Get(Get(0..1)))", "Some(Nothing(Nothing(0..0)))"]
    );
}

ll1::grammar! {
    #[ast] mod ladder;
    token NAME = "[a-z]";

    pub rule node = "{" pairs:pair ** "," "}";
    #[transparent] rule pair = key:NAME ":" value:sum;
    rule sum = #[left] #[variant(Add)] left:sum "+" right:sum | #[transparent] r#type;
    #[transparent] rule r#type = NAME | node;
}

#[test]
fn transparent_nodes_are_left_out_and_views_work_the_same() {
    use ladder::ast::{Node, Sum, Type};
    let tree = ladder::tree::node("{a:b+{},c:d}");
    let rules: Vec<_> = tree.root().descendants().map(|node| format!("{node:?}")).collect();
    assert_eq!(rules, ["node 0..12", "sum 3..7", "node 5..7"]);
    assert_eq!(
        (tree.walk().count(), tree.root().elements().count(), tree.root().elements().rev().count()),
        (18, 9, 9)
    );
    assert_eq!(tree.token_at(10).unwrap().parent(), tree.root());

    let pairs: Vec<_> = Node::cast(tree.root()).unwrap().pairs().collect();
    assert_eq!(
        (pairs[1].key().unwrap().text(), pairs[1].node().text(), pairs[0].node().walk().count()),
        ("c", "c:d", 12)
    );
    assert!(matches!(pairs[1].value(), Ok(Sum::Type(Type::Name(name))) if name.text() == "d"));
    let Ok(Sum::Add(add)) = pairs[0].value() else { panic!("{pairs:?}") };
    assert!(matches!(
        (add.left(), add.right()),
        (Ok(Sum::Type(Type::Name(_))), Ok(Sum::Type(Type::Node(_))))
    ));
}

ll1::grammar! {
    mod plain;
    token NAME = "[a-z]";
    pub rule top = sum ";";
    rule sum = #[left] sum "+" sum | #[transparent] atom;
    #[transparent] rule atom = NAME | "(" sum ")";
}

#[test]
fn transparent_needs_no_views() {
    let outline = "top 0..6\n  LParen 0..1 \"(\"\n  sum 1..4\n    NAME 1..2 \"a\"\n    Plus 2..3 \"+\"\n    NAME 3..4 \"b\"\n  RParen 4..5 \")\"\n  Semi 5..6 \";\"\n";
    assert_eq!(plain::tree::top("(a+b);").to_string(), outline);
}

ll1::grammar! {
    #[ast] mod generic;
    extern char { DIGIT -> u32 = c @ '0'..='9' => c.to_digit(10).unwrap(); "[" = '['; "]" = ']'; "," = ','; ":" = ':'; }

    rule list<x: T> -> Vec<T> = open:"[" items:x ** "," "]" { items };
    pub rule rows -> Vec<Vec<u32>> = rows:list<list<DIGIT>> label:(":" digit:DIGIT)? rest:(DIGIT | list<":">)* { rows };
}

#[test]
fn a_rule_with_parameters_has_a_generic_view_and_actions_run_as_ever() {
    let tokens = || "[[1,2],[3]]:45[]".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    assert_eq!(generic::rows(tokens()).unwrap(), [vec![1, 2], vec![3]]);
    let tree = generic::tree::rows(tokens());
    let rows = generic::ast::Rows::cast(tree.root()).unwrap();
    let starts = rows
        .rows()
        .unwrap()
        .items()
        .flat_map(generic::ast::List::items)
        .map(|digit| digit.span().start);
    assert_eq!(starts.collect::<Vec<_>>(), [2, 4, 8]);
    assert_eq!((rows.label().unwrap().span(), rows.label()), (12..13, rows.digit()));
    assert_eq!(rows.rest().map(ll1::Element::span).collect::<Vec<_>>(), [13..14, 14..16]);
}

#[test]
fn a_transparent_token_has_a_node_of_its_own_text() {
    let tree = ladder::tree::node("{a:b,c:d}");
    let pair = ladder::ast::Node::cast(tree.root()).unwrap().pairs().next().unwrap();
    assert_eq!(pair.value().unwrap().node().text(), "b");
}

#[test]
fn a_struct_is_the_view_of_a_missing_root_too() {
    let tree = ladder::tree::node("");
    assert!(tree.root().is_missing());
    assert_eq!(ladder::ast::Node::cast(tree.root()).unwrap().pairs().count(), 0);
    assert_eq!(lang::ast::Expr::cast(lang::tree::expr("").root()), None);
}

ll1::grammar! {
    #[ast] mod alike;
    token NAME = "[a-z]";

    pub rule values = values:value*;
    #[transparent] rule value = round | square;
    #[transparent] rule round = wrapped<"(", ")"> | NAME;
    #[transparent] rule square = wrapped<"[", "]"> | nest;
    rule wrapped<open, close> = open inner:value close;
    #[left_factor] #[transparent]
    rule nest = "<" a:nest b:nest "+" | "<" c:nest d:nest "-" | "." star:("*" NAME | "*") ";";
}

#[test]
fn parts_that_look_alike_in_the_tree_are_told_apart() {
    use alike::ast::{Round, Square, Value, Values};
    let tree = alike::tree::values("(a)[b]<.*;.*c;-");
    let values: Vec<_> = Values::cast(tree.root()).unwrap().values().collect();
    let [
        Value::Round(Round::Wrapped(_)),
        Value::Square(Square::Wrapped(_)),
        Value::Square(Square::Nest(nest)),
    ] = values[..]
    else {
        panic!("{values:?}")
    };
    assert_eq!((nest.a(), nest.b()), (None, None));
    let stars = [nest.c(), nest.d()]
        .map(|inner| inner.unwrap().star().map(ll1::Leaf::text).collect::<String>());
    assert_eq!(stars, ["*", "*c"]);
}

/// This type's field has the name of a binding that the action does not use.
#[derive(Debug, PartialEq, Eq)]
struct Entry {
    key: usize,
}

ll1::grammar! {
    #[ast] mod named;
    token NAME = "[a-z]";

    pub rule result -> Entry = key:NAME r#in:some<(clone:NAME ":" new:item)> is_empty:rule? { Entry { key: 1 } };
    rule some<item> = "[" len:item ** "," "]";
    rule item = NAME | #[variant(None)] "`" | #[variant(Ok)] "``" into_iter:NAME*;
    rule rule = ";";
}

#[test]
fn any_name_will_do_and_an_argument_brings_its_bindings() {
    assert_eq!(named::result("a[]").unwrap(), Entry { key: 1 });
    let tree = named::tree::result("a[b:c,d:`]");
    let list = named::ast::Result::cast(tree.root()).unwrap().r#in().unwrap();
    assert_eq!(list.clone().map(ll1::Leaf::text).collect::<String>(), "bd");
    assert_eq!(
        (list.new().collect::<std::collections::HashSet<_>>().len(), list.len().count()),
        (2, 4)
    );
}

ll1::grammar! {
    #[ast] mod blocks;
    skip " +";
    indent NEWLINE, INDENT, DEDENT;
    token NAME = "[a-z]+";
    #[contextual] token "match";
    #[contextual] token TEXT = "[^'{\n]+";

    pub rule file -> String = all:statement* { all.concat() };
    #[recover("?".into())]
    rule statement -> String
        = #[variant(Match)] #[lookahead("match" value ":")] "match" on:value ":" NEWLINE INDENT body:statement+ DEDENT { format!("{on}[{}]", body.concat()) }
        | #[variant(Set)] #[lookahead] name:NAME "=" to:value NEWLINE { format!("{name}={to};") }
        | #[variant(Show)] what:value NEWLINE { format!("{what};") };
    rule value -> &str = NAME | $string;
    #[no_skip] rule string = "'" (text:TEXT | "{" holes:value "}")* "'";
}

#[test]
fn views_and_recovery_follow_lookahead_indentation_and_contextual_tokens() {
    use blocks::ast::{File, Statement, Value};
    let input = "match match:\n  match = ' a{b}'\n  match\nc\n";
    let tree = blocks::tree::file(input);
    let all: Vec<_> = File::cast(tree.root()).unwrap().all().collect();
    let [Statement::Match(block), Statement::Show(_)] = all[..] else { panic!("{all:?}") };
    let body: Vec<_> = block.body().collect();
    let [Statement::Set(set), Statement::Show(_)] = body[..] else { panic!("{body:?}") };
    let Ok(Value::String(string)) = set.to() else { panic!("{set:?}") };
    assert_eq!(set.name().unwrap().kind(), blocks::Token::NAME);
    assert_eq!((string.text().next().unwrap().text(), string.holes().count()), (" a", 1));

    assert_eq!(blocks::recover::file(input).0.unwrap(), "match[match=' a{b}';match;]c;");
    assert_eq!(blocks::recover::file("match a:\n  b = '{}'\n  c\nd").0.unwrap(), "a[?c;]d;");
    for start in 0..input.len() {
        for end in start..=input.len() {
            let cut = [&input[..start], &input[end..]].concat();
            let (value, errors) = blocks::recover::file(&cut);
            assert_eq!(errors.len(), blocks::tree::file(&cut).errors().len(), "{cut:?}");
            assert_eq!(
                Some(value.expect(&cut)).filter(|_| errors.is_empty()),
                blocks::file(&cut).ok(),
                "{cut:?}"
            );
        }
    }
}
