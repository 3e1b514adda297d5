//! Each form of item, and its value.

use std::cell::RefCell;
use std::fmt::Display;

use crate::message;

ll1::grammar! {
    mod forms;

    skip r"\s+";
    token NUM = r"[0-9]+";
    token ID = r"[a-z]+";

    rule num -> u32 = n:NUM { n.parse()? };

    pub rule literal -> &'input str = "if";
    pub rule optional -> Option<u32> = num?;
    pub rule star -> Vec<u32> = num*;
    pub rule plus -> Vec<u32> = num+;
    pub rule list0 -> Vec<u32> = num ** ",";
    pub rule list1 -> Vec<u32> = num ++ ",";
    pub rule trailing0 -> Vec<u32> = num **? ",";
    pub rule trailing1 -> Vec<u32> = num ++? ("," | ";");
    pub rule fields -> Vec<Option<u32>> = (num?) ++ ",";
    pub rule loose -> Vec<u32> = num ++ (","?);

    pub rule group -> (u32, &str) = n:("-" n:num { n + 100 } | num) s:(ID | { "none" }) { (n, s) };
    pub rule dropped = (num | ID | "-" { 1.5 })* ";";
    pub rule empty -> u8 = "a" { 1 } | () { 2 };
    pub rule bare_bar = "a" |;
    pub rule nothing -> () = x:() { x };
    pub rule text -> &str = "<" t:$(ID num)* ">" { t };
    pub rule outer -> String = n:ID v:("(" a:num ")" { format!("{n}({a})") } | { n.to_owned() }) { v };
    pub rule mutable -> Vec<u32> = mut v:num* _:";" { v.push(0); v };
    pub rule coerced -> Box<dyn Display> = (n:num { Box::new(n) } | "x" { Box::new('x') });
    pub rule early -> u32 = n:num { if n == 0 { return Err("zero".into()); } n };
    pub rule unfinished -> u32 = num | "?" { unimplemented!() };
}

#[test]
fn suffixes_give_options_and_vecs() {
    assert_eq!(forms::literal(" if ").unwrap(), "if");
    assert_eq!(forms::optional("").unwrap(), None);
    assert_eq!(forms::optional("7").unwrap(), Some(7));
    assert_eq!(forms::star("").unwrap(), [0; 0]);
    assert_eq!(forms::star("1 2").unwrap(), [1, 2]);
    assert_eq!(forms::plus("1 2").unwrap(), [1, 2]);
    assert_eq!(message(forms::plus("")), "1:1: expected NUM, found end of input");
}

#[test]
fn the_four_lists_differ_at_their_ends() {
    let lists = [forms::list0, forms::list1, forms::trailing0, forms::trailing1];
    let accepts = |input| lists.map(|list| list(input).is_ok());
    assert_eq!(accepts(""), [true, false, true, false]);
    assert_eq!(accepts("1,2,"), [false, false, true, true]);
    assert_eq!(accepts(","), [false; 4]);
    assert_eq!(accepts("1,,"), [false; 4]);
    assert_eq!(accepts("1 2"), [false; 4]);
    assert!(lists.iter().all(|list| list("1, 2, 3").unwrap() == [1, 2, 3]));
    assert_eq!(forms::trailing1("1; 2,").unwrap(), [1, 2]);
}

#[test]
fn either_the_items_or_the_separators_of_a_list_may_be_empty() {
    assert_eq!(forms::fields(",1,").unwrap(), [None, Some(1), None]);
    assert_eq!(forms::loose("1 2, 3").unwrap(), [1, 2, 3]);
}

#[test]
fn groups_have_bindings_and_actions() {
    assert_eq!(forms::group("-1 yes").unwrap(), (101, "yes"));
    assert_eq!(forms::group("1").unwrap(), (1, "none"));
    assert!(forms::dropped("1 b - ;").is_ok());
    assert_eq!(forms::outer("f(1)").unwrap(), "f(1)");
    assert_eq!(forms::outer("f").unwrap(), "f");
    assert_eq!(forms::coerced("x").unwrap().to_string(), "x");
}

#[test]
fn nothing_can_be_written_three_ways() {
    assert_eq!((forms::empty("a").unwrap(), forms::empty("").unwrap()), (1, 2));
    assert!(forms::bare_bar("").is_ok() && forms::bare_bar("a").is_ok());
    assert!(forms::nothing("").is_ok() && forms::nothing("a").is_err());
}

#[test]
fn text_leaves_out_the_blanks_around_it() {
    assert_eq!(forms::text("<  b 1  c 2 >").unwrap(), "b 1  c 2");
    assert_eq!(forms::text("<  >").unwrap(), "");
}

#[test]
fn actions_are_ordinary_rust() {
    assert_eq!(forms::mutable("1;").unwrap(), [1, 0]);
    assert_eq!(message(forms::early(" 0")), "1:2: zero");
    assert_eq!(forms::unfinished("3").unwrap(), 3);
}

ll1::grammar! {
    mod order(log: &RefCell<Vec<&'static str>>);

    pub rule all = first ({ log.borrow_mut().push("midway") }) first "!" { log.borrow_mut().push("all") };
    rule first = "a" { log.borrow_mut().push("first") };
}

#[test]
fn each_action_runs_once_when_its_alternative_ends() {
    let log = RefCell::default();
    order::all("aa!", &log).unwrap();
    assert_eq!(log.take(), ["first", "midway", "first", "all"]);
    order::all("aa", &log).unwrap_err();
    assert_eq!(log.take(), ["first", "midway", "first"]);
}
