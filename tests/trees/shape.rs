//! The nodes and leaves of trees, and how to traverse them.

use ll1::Event;

use crate::brief;

ll1::grammar! {
    pub mod tiny;

    skip r"\s+";
    skip r"/\*" until "*/";
    token ID = r"[a-z]+";
    token NUM = r"[0-9]+";

    pub rule file = stmt*;
    #[left_factor]
    rule stmt = "let" flags ID "=" e ";" | "let" flags ID ";" | "{" stmt* "}" | "use" list<ID> ";";
    rule flags = public "mut"?;
    rule public = "pub"?;
    rule list<x> = "[" x **? "," "]";
    pub rule e
        = #[nonassoc(1)] e "<" e
        | #[left(2)] e "+" e
        | #[prefix(3)] "-" e
        | #[right(4)] e "^" e
        | #[left(5)] e "!"
        | "(" e ")" | list<e> | ID | NUM { panic!("no action runs") };

    pub rule gaps = #[nonassoc(1)] gaps "<" gaps | #[left(2)] gaps "+" gaps | ID | ();
}

use tiny::{Rule, Token, tree};

#[test]
fn nodes_are_the_users_rules_and_no_helpers() {
    assert_eq!(
        brief(tree::file("let mut a; { use [b, c,]; }").root()),
        "file(stmt(let flags(public() mut) a ;) stmt({ stmt(use list([ b , c , ]) ;) }))"
    );
    assert_eq!(brief(tree::file("").root()), "file()");
}

#[test]
fn operators_nest_by_precedence() {
    for (input, expected) in [
        ("1 + 2 + 3", "e(e(e(1) + e(2)) + e(3))"),
        ("a ^ b ^ c", "e(e(a) ^ e(e(b) ^ e(c)))"),
        ("-a ^ b! + c < d", "e(e(e(- e(e(a) ^ e(e(b) !))) + e(c)) < e(d))"),
        ("[(a)!]", "e(list([ e(e(( e(a) )) !) ]))"),
    ] {
        assert_eq!(brief(tree::e(input).root()), expected);
    }
}

#[test]
fn an_operand_may_be_empty() {
    assert_eq!(
        brief(tree::gaps("+ < + a").root()),
        "gaps(gaps(gaps() + gaps()) < gaps(gaps() + gaps(a)))"
    );
    let machine = machine!(tiny::gaps);
    for number in 0..4usize.pow(5) {
        let input: Vec<_> = (0..5).map(|place| b"<+a "[number >> (2 * place) & 3]).collect();
        machine.checked_tree(&input, "gaps");
    }
}

#[test]
fn skipped_text_lies_between_nodes_and_inside_the_root() {
    let outline = r#"e 0..16
  Skipped 0..3 "\u{feff}"
  Skipped 3..4 " "
  e 4..5
    ID 4..5 "a"
  Skipped 5..6 " "
  Plus 6..7 "+"
  Skipped 7..14 "/* é*/"
  e 14..15
    NUM 14..15 "1"
  Skipped 15..16 "\n"
"#;
    assert_eq!(tree::e("\u{FEFF} a +/* é*/1\n").to_string(), outline);
    let tree = tree::file(" let  a ; ");
    let spans: Vec<_> = tree.root().descendants().map(|node| node.span()).collect();
    assert_eq!(spans, [0..10, 1..9, 4..4, 4..4]);
}

#[test]
fn one_can_get_from_an_offset_to_anywhere() {
    let input = "let a = b + 12; let c;";
    let tree = tree::file(input);
    let number = tree.token_at(13).unwrap();
    assert_eq!((number.kind(), number.text(), number.span()), (Token::NUM, "12", 12..14));
    assert_eq!(number.next().unwrap().kind(), Token::Semi);
    assert_eq!(number.previous().unwrap().kind(), Token::Skipped);
    let texts: Vec<_> = number.parent().ancestors().map(|node| node.text()).collect();
    assert_eq!(texts, ["12", "b + 12", "let a = b + 12;", input]);
    assert_eq!((tree.token_at(input.len()), tree.token_at(usize::MAX)), (None, None));

    let statement = tree.root().child(Rule::stmt).unwrap();
    assert_eq!(statement.token(Token::ID).unwrap().text(), "a");
    assert_eq!(statement.child(Rule::e), number.parent().parent());
    assert_eq!(tree.root().children().next_back().unwrap().text(), "let c;");
    let mut backwards: Vec<_> = statement.elements().rev().collect();
    backwards.reverse();
    assert_eq!(backwards, statement.elements().collect::<Vec<_>>());
    assert_ne!(tree.root(), tree::file(input).root());
}

#[test]
fn a_walk_can_pass_over_a_node_and_stays_within_its_own() {
    let tree = tree::e("(a+b)^c+d");
    let mut walk = tree.root().children().next().unwrap().walk();
    let mut seen = String::new();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(node) if node.text() == "a+b" => walk.skip_subtree(),
            Event::Enter(_) => seen += "<",
            Event::Leaf(leaf) => seen += leaf.text(),
            Event::Leave(_) => seen += ">",
        }
    }
    assert_eq!(seen, "<<(>)>^<c>>");
    assert_eq!(walk.next(), None);
}

#[test]
fn trees_and_nodes_cross_threads() {
    let tree: tiny::Tree<'_> = tree::e("a +");
    let root = tree.root();
    std::thread::scope(|scope| {
        scope.spawn(|| assert_eq!((root.rule(), tree.errors().len()), (Rule::e, 1)));
    });
}
