//! Parameters of rules and of the module.

use std::collections::HashMap;

use ll1::Spanned;

ll1::grammar! {
    mod generic;

    skip " +";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    rule num -> u32 = n:NUM { n.parse()? };
    rule list<x: T> -> Vec<T> = "[" v:x ** "," "]" { v };
    rule pair<a: A, between, b: B> -> (A, B) = a:a between b:b { (a, b) };
    rule or_default<x: T> -> T = x | "_" { T::default() };
    rule tree<leaf: T> -> Vec<T> = "(" v:tree<leaf>* ")" { v.concat() } | x:leaf { vec![x] };
    rule chain<operand: T, op> -> T = #[left] a:chain<operand, op> op b:operand { a + b } | operand;

    pub rule numbers -> Vec<u32> = list<num>;
    pub rule matrix -> Vec<Vec<&str>> = list<list<ID>>;
    pub rule entries -> Vec<(Spanned<&str>, Option<u32>)> = list<pair<@ID, ("=" | ":"), num?>>;
    pub rule defaults -> Vec<u32> = list<or_default<num>>;
    pub rule leaves -> Vec<u32> = tree<num>;
    pub rule total -> u32 = chain<num, "+">;
    pub rule inferred -> Vec<Vec<usize>> = list<list<(k:ID NUM { k.len() })>>;
}

#[test]
fn each_use_of_a_rule_with_parameters_has_its_own_type() {
    assert_eq!(generic::numbers("[1, 2]").unwrap(), [1, 2]);
    assert_eq!(generic::matrix("[[a], [], [b, c]]").unwrap(), [vec!["a"], vec![], vec!["b", "c"]]);
    let entries = generic::entries("[a = 1, b:]").unwrap();
    assert_eq!(
        entries,
        [(Spanned { value: "a", span: 1..2 }, Some(1)), (Spanned { value: "b", span: 8..9 }, None)]
    );
    assert_eq!(generic::defaults("[_, 1]").unwrap(), [0, 1]);
    assert_eq!(generic::leaves("(1 (2 3) ())").unwrap(), [1, 2, 3]);
    assert_eq!(generic::total("1 + 2 + 3").unwrap(), 6);
    assert_eq!(generic::inferred("[[abc 1, d 2]]").unwrap(), [[3, 1]]);
}

trait Sink {
    fn put(&mut self, value: u32);
}

impl Sink for Vec<u32> {
    fn put(&mut self, value: u32) {
        self.push(value);
    }
}

ll1::grammar! {
    mod context<'a, S: Sink>(names: &'a HashMap<String, String>, sink: &mut S, scale: u32);

    skip " +";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    pub rule all -> Vec<&'a str> = v:name* numbers { v };
    rule name -> &'a str = x:ID { names.get(x).ok_or("unknown name")? };
    rule numbers = n:NUM numbers { sink.put(scale * n.parse::<u32>()?) } | ();
}

#[test]
fn actions_see_the_parameters_of_the_module() {
    let names = HashMap::from([("a".to_owned(), "Ada".to_owned())]);
    let mut sink = Vec::new();
    let found = context::all(&String::from("a a 1 2"), &names, &mut sink, 10).unwrap();
    assert_eq!((found, sink), (vec!["Ada", "Ada"], vec![20, 10]));
}

ll1::grammar! {
    mod opaque(convert: impl Fn(usize) -> usize + Copy);
    pub rule count -> usize = v:"x"* { convert(v.len()) };
}

#[test]
fn a_parameter_of_the_module_may_be_impl_trait() {
    assert_eq!(opaque::count("xx", |count| count * 10).unwrap(), 20);
}
