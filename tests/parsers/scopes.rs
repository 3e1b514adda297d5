//! Which variables an action sees, and what it may do with them, however its rule is rewritten.

const fn unit() -> usize {
    1
}

ll1::grammar! {
    mod arguments;

    token NUM = "[0-9]";
    token ID = "[a-z]";

    rule tagged<x: T> -> (&str, T) = n:NUM v:x { (n, v) };
    rule counted<x: T> -> (usize, T) = mut unit:ID* v:x { unit.push("one more"); (unit.len(), v) };

    rule plus_one<x: T> -> T = v:x { v + unit() };

    pub rule beside_a_copy -> usize = unit:ID* v:plus_one<("." { 10 })> { unit.len() + v };
    pub rule of_the_caller -> (&str, &str) = n:ID t:tagged<("." { n })> { t };
    pub rule of_the_module -> (usize, usize) = counted<("." { unit() })>;
}

#[test]
fn an_argument_does_not_see_the_bindings_of_the_rule_that_takes_it() {
    assert_eq!(arguments::of_the_caller("a1.").unwrap(), ("1", "a"));
    assert_eq!(arguments::of_the_module("ab.").unwrap(), (3, 1));
}

#[test]
fn a_rule_with_parameters_does_not_see_the_bindings_of_its_caller() {
    assert_eq!(arguments::beside_a_copy("ab.").unwrap(), 13);
}

ll1::grammar! {
    mod shared;

    token ID = "[a-z]";

    #[left_factor]
    pub rule call -> String
        = f:@ID v:("." { f.span.end })* "!" { format!("{} {v:?}!", f.value) }
        | f:@ID v:("." { f.span.end })* "?" { format!("{} {v:?}?", f.value) }
        | ID "=" { String::new() };

    #[left_factor]
    pub rule path -> String
        = #[left] mut p:path "/" (x:ID { p.push_str(x) }) "!" { p + "!" }
        | #[left] mut p:path "/" (x:ID { p.push_str(x) }) { p }
        | "~" { String::new() };
}

#[test]
fn a_group_in_a_common_start_sees_the_bindings_before_it() {
    assert_eq!(shared::call("f..?").unwrap(), "f [1, 1]?");
    assert_eq!(shared::path("~/a!/b").unwrap(), "a!b");
}

fn slot<'a>(value: u8) -> &'a mut u8 {
    Box::leak(Box::new(value))
}

ll1::grammar! {
    mod borrows<'a>(_arena: &'a ());

    token NUM = "[0-9]";

    rule zero -> &'a mut u8 = "=" { slot(0) };
    pub rule set -> &'a mut u8 = s:zero n:NUM { *s = n.parse()?; s };
}

#[test]
fn an_action_that_can_fail_may_pass_a_mutable_reference_on() {
    assert_eq!(*borrows::set("=7", &()).unwrap(), 7);
}

struct Link {
    name: String,
}

ll1::grammar! {
    mod moves;

    token ID = "[a-z]";

    rule word -> String = x:ID { x.to_owned() };
    pub rule names -> String
        = name:word link:(":" { Link { name } }) rest:names { link.name + &rest }
        | { String::new() };
}

#[test]
fn a_field_is_not_taken_for_the_binding_of_its_name() {
    assert_eq!(moves::names("a:b:").unwrap(), "ab");
}

ll1::grammar! {
    mod functions;

    token ID = "[a-z]";

    pub rule pair -> (fn(&str) -> &str, &str) = x:ID { (str::trim, x) };
    #[allow(clippy::type_complexity)]
    pub rule boxed -> Result<Box<dyn Fn(&str) -> Option<&str>>, &str> = x:ID { Err(x) };
}

#[test]
fn a_lifetime_left_out_after_a_function_type_is_the_inputs() {
    let (trim, text) = functions::pair("a").unwrap();
    assert_eq!((trim(" b "), text), ("b", "a"));
    assert_eq!(functions::boxed("a").unwrap().err(), Some("a"));
}

ll1::grammar! {
    mod closures;
    pub rule twice -> usize = "a"+ { let later = move || span!().len(); later() + span!().end };
}

#[test]
fn a_move_closure_does_not_use_up_the_span() {
    assert_eq!(closures::twice("aaa").unwrap(), 6);
}
