//! Trials under stress: their errors, repairs and completions, their limits, and how their work grows.

use std::collections::BTreeSet;

use ll1::{Completion, ErrorKind, Syntax};
use ll1_machine::steps::counted;

use crate::brief;

/// The steps that `run` takes on the larger of two inputs, for each that it takes on the smaller.
fn growth<T>(inputs: [impl AsRef<str>; 2], run: impl Fn(&str) -> T) -> usize {
    let [small, large] = inputs.map(|input| counted(|| run(input.as_ref())).1);
    large / small
}

fn nest(depth: usize, open: &str, inner: &str, close: &str) -> String {
    [&open.repeat(depth), inner, &close.repeat(depth)].concat()
}

fn messages(errors: &[ll1::Error]) -> Vec<String> {
    errors.iter().map(ToString::to_string).collect()
}

/// The candidates of `completion`, as `expected` names them.
fn candidates<R: Syntax>(completion: Completion<R>) -> BTreeSet<String> {
    let name = |each: ll1::Candidate<'_, R>| {
        each.text().map_or_else(|| format!("{:?}", each.token()), |text| format!("`{text}`"))
    };
    completion.candidates().map(name).collect()
}

fn tokens(expected: Result<Vec<&str>, ll1::Error>) -> BTreeSet<String> {
    expected.unwrap().into_iter().filter(|&name| name != "end of input").map(Into::into).collect()
}

ll1::grammar! {
    mod arrows;
    skip r"\s+";
    token N = "[a-z]+";
    pub rule file = (e ";")*;
    rule e = #[lookahead(ps "=>")] ps "=>" e | "(" e ** "," ")" | N;
    rule ps = "(" N ** "," ")";
}

#[test]
fn a_repair_runs_the_trial_again() {
    let many = "x, ".repeat(200);
    for (input, error, tree) in [
        ("(a, b c) => a;", "1:7: expected `,` or `)`, found `c`", "ps(( a , b +Comma c )) =>"),
        ("(a, b => a;", "1:7: expected `,` or `)`, found `=>`", "ps(( a , b +RParen) =>"),
        (
            "(a, b) a;",
            "1:8: expected `;` or `=>`, found `a`",
            "file(e(( e(a) , e(b) )) +Semi e(a) ;)",
        ),
        ("(a, b) => => a;", "1:11: expected N or `(`, found `=>`", "ps(( a , b )) => -=> e(a)"),
        (&format!("({many}a b) => a;"), "1:604: expected `,` or `)`, found `b`", "+Comma b )) =>"),
    ] {
        let parsed = arrows::tree::file(input);
        assert_eq!(messages(parsed.errors()), [error]);
        assert!(brief(parsed.root()).contains(tree), "{}", brief(parsed.root()));
    }
}

ll1::grammar! {
    mod calls;
    skip " +";
    token N = "[a-z]+";
    pub rule file = (#[lookahead(N list "!")] call | N ";")*;
    rule call = N list "!";
    rule list = "(" N ** "," ")";
}

#[test]
fn the_arm_that_gets_to_the_error_is_taken_if_no_one_token_mends_its_trial() {
    for (input, errors, tree) in [
        ("f(a, b", 1, "file(call(f list(( a , b +RParen) +Bang))"),
        ("f(a b, c, d e)! g;", 2, "file(call(f list(( a +Comma b , c , d +Comma e )) !) g ;)"),
    ] {
        let parsed = calls::tree::file(input);
        assert_eq!((parsed.errors().len(), &*brief(parsed.root())), (errors, tree));
    }
}

ll1::grammar! {
    mod blocks;
    skip r"\s+";
    token N = "[a-z]+";
    pub rule file = stmt*;
    rule stmt = #[lookahead(expr "=")] expr "=" expr ";" | expr ";";
    rule expr = #[left] expr "+" expr | N | "{" stmt* "}";
}

#[test]
fn completion_gives_the_expected_tokens_however_many_trials_are_open() {
    let lines = "a = b + c;\n".repeat(300);
    for depth in [1, 4, 12, 100] {
        for last in ["", "a ", "a = b ", "a + "] {
            let blocks = "{ x; ".repeat(depth);
            for text in [[&lines, &blocks, last].concat(), [&blocks, &lines, last].concat()] {
                let found = candidates(blocks::complete::file(&text, text.len()));
                assert_eq!(found, tokens(blocks::expected::file(&text)));
                assert_eq!(found.contains("`=`"), last == "a ", "{depth} {last}");
                assert_eq!(found.contains("N"), ["", "a + "].contains(&last), "{depth} {last}");
            }
        }
    }
}

#[test]
fn a_trial_skips_what_one_inside_it_has_read() {
    let text = |depth, last| nest(depth, "{ ", &("a + b;\n".repeat(1000) + last), " };");
    // A valid text, and one in which each trial fails at the same token.
    for last in ["a;", "a a;"] {
        let run = |text: &str| {
            let errors = blocks::tree::file(text).into_errors();
            assert_eq!(messages(blocks::file(text).err().as_slice()), messages(&errors));
            assert!(errors.iter().all(|error| matches!(error.kind(), ErrorKind::UnexpectedToken)));
            assert_eq!(errors.len(), usize::from(last == "a a;"));
        };
        run(&text(100, last));
    }
    assert!(growth([text(3, "a;"), text(100, "a;")], |text| blocks::file(text).unwrap()) < 2);
}

macro_rules! brackets {
    ($(#[$($limit:tt)*])* mod $name:ident) => {
        ll1::grammar! {
            $(#[$($limit)*])* mod $name;
            token N = "[a-z]+";
            pub rule e = #[lookahead("(" e ")" "=>")] "(" e ")" "=>" e | "(" e ")" | N;
        }
    };
}
brackets!(mod by_default);
brackets!(#[max_depth(20)] mod shallow);
brackets!(#[max_stack(16 * 1024)] mod small_stack);

#[test]
fn nested_trials_count_against_max_depth() {
    assert!(by_default::e(&nest(200, "(", "a", ")")).is_ok());
    assert!(shallow::e(&nest(19, "(", "a", ")")).is_ok());
    let (text, error) = (nest(21, "(", "a", ")"), "1:1: nested too deeply: the limit is 20 levels");
    assert_eq!(shallow::e(&text).unwrap_err().to_string(), error);
    assert_eq!(shallow::tree::e(&text).errors()[0].to_string(), error);
    assert_eq!(shallow::expected::e(&text).unwrap_err().to_string(), error);
}

#[test]
fn nested_trials_count_against_max_stack() {
    let test = || {
        let text = nest(200, "(", "a", ")");
        let error = "1:1: nested too deeply: the limit is 16384 bytes of stack";
        assert_eq!(small_stack::e(&text).unwrap_err().to_string(), error);
        assert_eq!(small_stack::tree::e(&text).errors()[0].to_string(), error);
        assert_eq!(small_stack::expected::e(&text).unwrap_err().to_string(), error);
        assert_eq!(candidates(small_stack::complete::e(&text, 200)).len(), 2);
    };
    std::thread::Builder::new().stack_size(48 << 10).spawn(test).unwrap().join().unwrap();
}

macro_rules! runs {
    ($(#[$($limit:tt)*])* mod $name:ident) => {
        ll1::grammar! {
            $(#[$($limit)*])* mod $name;
            pub rule long = (#[lookahead("a"+ "!")] "a"+ "!" | "a")*;
            pub rule short = (#[lookahead("a" ("!" | "?"))] "a" ("!" | "?") | "a")*;
        }
    };
}
const TIMES: usize = 300;
runs!(mod usual);
runs!(#[max_lookahead(2 * TIMES)] mod patient);
runs!(#[max_lookahead(0)] mod hasty);

#[test]
fn max_lookahead_sets_how_much_trials_may_read() {
    // Each trial reads to the end, so together they read the input 500 times.
    let (text, error) = ("a".repeat(1000), "too much lookahead: the limit is 32 times the input");
    assert!(usual::long(&text).unwrap_err().to_string().ends_with(error));
    assert_eq!(
        messages(usual::tree::long(&text).errors()),
        messages(&[usual::long(&text).unwrap_err()])
    );
    assert!(patient::long(&text).is_ok() && patient::tree::long(&text).errors().is_empty());

    let text = "a".repeat(70_000) + "!";
    assert!(usual::long(&text).is_ok());
    assert!(hasty::long(&text).unwrap_err().to_string().ends_with("is 0 times the input"));
}

#[test]
fn a_trial_of_two_tokens_is_decided_by_the_table() {
    let text = "aa!a?".repeat(30_000);
    assert_eq!(counted(|| hasty::short(&text).is_ok()), (true, 0));
    assert!(hasty::tree::short(&text).errors().is_empty());
}

ll1::grammar! {
    mod raw;
    skip r"\s+";
    token N = "[a-z]+";
    #[contextual] token RAW = r"\[\[" until "]=]";
    pub rule file = (#[lookahead(N RAW)] N RAW | N index?)*;
    pub rule ahead = (#[lookahead(N RAW)] N index | N | "]" | "=")*;
    pub rule longer = (#[lookahead(N RAW "!")] N RAW "!" | N index? | "]" | "=")*;
    rule index = "[" (N | index) "]";
}

#[test]
fn a_closing_text_is_looked_for_in_vain_only_once() {
    let texts = [300, 3000].map(|count| "a[[b]] ".repeat(count));
    assert!(growth(texts.clone(), |text| raw::file(text).unwrap()) <= 10);
    assert!(growth(texts, |text| assert!(raw::tree::file(text).errors().is_empty())) <= 10);
    assert_eq!(
        brief(raw::tree::file("a[[b]=] a[[b]]").root()),
        "file(a [[b]=] a index([ index([ b ]) ]))"
    );
}

#[test]
fn a_far_closing_text_is_remembered_or_charged() {
    let texts = [300, 3000].map(|count| "a[[b]] ".repeat(count) + "]=]");
    assert!(growth(texts.clone(), |text| raw::ahead(text).unwrap()) <= 10);
    assert!(
        growth(texts.clone(), |text| assert!(raw::tree::ahead(text).errors().is_empty())) <= 10
    );
    assert!(matches!(raw::longer(&texts[1]).unwrap_err().kind(), ErrorKind::TooDeep));
}

ll1::grammar! {
    mod levels;
    skip r"\s+";
    token N = "[a-z]+";
    pub rule l0 = #[lookahead(l1 "+0")] l1 "+0" l0 | l1;
    rule l1 = #[lookahead(l2 "+1")] l2 "+1" l1 | l2;
    rule l2 = #[lookahead(l3 "+2")] l3 "+2" l2 | l3;
    rule l3 = #[lookahead(l4 "+3")] l4 "+3" l3 | l4;
    rule l4 = #[lookahead(l5 "+4")] l5 "+4" l4 | l5;
    rule l5 = #[lookahead(l6 "+5")] l6 "+5" l5 | l6;
    rule l6 = #[lookahead(l7 "+6")] l7 "+6" l6 | l7;
    pub rule l7 = #[lookahead(l8 "+7")] l8 "+7" l7 | l8;
    rule l8 = #[lookahead(l9 "+8")] l9 "+8" l8 | l9;
    rule l9 = #[lookahead(la "+9")] la "+9" l9 | la;
    rule la = #[lookahead(lb "+A")] lb "+A" la | lb;
    rule lb = #[lookahead(lc "+B")] lc "+B" lb | lc;
    rule lc = #[lookahead(ld "+C")] ld "+C" lc | ld;
    rule ld = #[lookahead(le "+D")] le "+D" ld | le;
    rule le = N | "(" l0 ")";
}

#[test]
fn twice_the_levels_of_trials_take_polynomial_work() {
    let (text, entries) = ("a +D b c +8 d", ["7", "14"]);
    let pick = |levels: &str| levels == "14";
    let ratios = [
        growth(entries, |n| if pick(n) { levels::l0(text) } else { levels::l7(text) }),
        growth(entries, |n| if pick(n) { levels::tree::l0(text) } else { levels::tree::l7(text) }),
        growth(entries, |n| {
            if pick(n) { levels::complete::l0(text, 5) } else { levels::complete::l7(text, 5) }
        }),
        growth(entries, |n| {
            let generate = if pick(n) { levels::generate::l0 } else { levels::generate::l7 };
            (0..20).for_each(|seed| assert!(levels::l0(&generate(seed, 5)).is_ok()));
        }),
    ];
    // Doubling with each level would give 128.
    assert!(ratios.iter().all(|&ratio| ratio <= 8), "{ratios:?}");
}

#[test]
fn levels_of_trials_have_exact_errors_and_one_repair() {
    assert_eq!(tokens(levels::expected::l0("a ")).len(), 14);
    assert_eq!(candidates(levels::complete::l0("a ", 2)), tokens(levels::expected::l0("a ")));
    let tree = levels::tree::l0("a +9 b c +5 d +3 e +1 f");
    assert_eq!(tree.errors().len(), 1);
    assert_eq!(tree.tokens().filter(|leaf| leaf.is_missing() || leaf.is_stray()).count(), 1);
}

ll1::grammar! {
    mod lines;
    skip r"\s+";
    token N = "[a-z]+";
    pub rule line = #[lookahead(list "=")] list "=" | list;
    rule list = N ("," list)?;
}

#[test]
fn a_trial_reads_a_list_of_any_depth_once() {
    for end in ["a", "a =", "a a", ""] {
        let texts = [5000, 20_000].map(|count| "a, ".repeat(count) + end);
        let run = |text: &str| {
            let errors = lines::tree::line(text).into_errors();
            assert_eq!(errors.len(), usize::from(["a a", ""].contains(&end)));
            assert_eq!(messages(lines::line(text).err().as_slice()), messages(&errors));
            assert!(errors.iter().all(|error| !matches!(error.kind(), ErrorKind::TooDeep)));
        };
        assert!(growth(texts, run) <= 4, "{end}");
    }
}

ll1::grammar! {
    mod joined;
    skip " +";
    token N = "[a-z]+";
    #[contextual] token NL = "\n";
    pub rule program = e **? NL;
    rule e = (N | "(" e ")") #[lookahead(NL (")" | "+"))] NL? ("+" e)?;
    pub rule strict = #[lookahead(N "(" ")")] N "(" N? ")" | N "(" "+";
}

#[test]
fn only_what_both_a_trial_and_its_arm_take_is_expected() {
    assert_eq!(joined::expected::program("a\n").unwrap(), ["N", "`(`", "`+`", "end of input"]);
    assert_eq!(joined::expected::program("(a\n").unwrap(), ["`)`", "`+`"]);
    assert_eq!(
        candidates(joined::complete::program("a\n", 2)),
        tokens(joined::expected::program("a\n"))
    );
    assert_eq!(
        joined::program("a\n)").unwrap_err().to_string(),
        "2:1: expected N, `(`, `+` or end of input, found `)`"
    );
    assert_eq!(joined::expected::strict("a(").unwrap(), ["`)`", "`+`"]);
}

ll1::grammar! {
    mod casts;
    skip " +";
    token N = "[a-z]+";
    pub rule file = s*;
    rule s = #[lookahead(ty N)] ty N ";" | e ";" | "{" s* "}";
    rule ty = N ("[" "]")*;
    rule e
        = #[prefix(1)] #[lookahead("(" ty ")" (N | "("))] "(" ty ")" e
        | #[left(2)] e "[" e "]"
        | "(" e ")"
        | N;
}

#[test]
fn the_fast_path_leaves_no_stale_context() {
    let text =
        "{ { { } { } { } } { { } } { } { { ( a ) ; { a [ ( a ) ] ; { { } a; } } } }".repeat(9);
    for prefix in (0..text.len()).map(|end| &text[..end]) {
        let errors = casts::tree::file(prefix).into_errors();
        assert_eq!(messages(&errors), messages(casts::file(prefix).err().as_slice()), "{prefix}");
    }
}

ll1::grammar! {
    mod branches;
    skip " +";
    token N = "[a-z]+";
    pub rule s = #[lookahead("if" block "else")] "if" block "else" block | "if" block | N ";";
    rule block = "{" s* "}";
}

#[test]
fn a_repair_goes_by_a_trial_that_ends_beyond_the_race() {
    let text = ["if { a b;", &"a;".repeat(3000), "} else {}"].concat();
    assert_eq!(messages(branches::tree::s(&text).errors()), ["1:8: expected `;`, found `b`"]);
}

ll1::grammar! {
    mod barred;
    skip r"\s";
    #[contextual] token "\n";
    pub rule line = pair "\n" ".";
    rule pair = #[nonassoc] #[lookahead] pair "\n" pair | "a";
    pub rule tag = test ">" "a";
    pub rule test = #[nonassoc] #[lookahead(">" "a")] test ">" test | "a";
}

#[test]
fn lookahead_may_leave_a_barred_operator_to_the_rule_around() {
    assert!(barred::line("a\na\n.").is_ok() && barred::tree::line("a\na\n.").errors().is_empty());
    assert_eq!(barred::line("a\na\na").unwrap_err().to_string(), "3:1: expected `.`, found `a`");
}

#[test]
fn a_trial_that_picks_a_barred_operator_is_final() {
    let error = barred::tag("a > a > a").unwrap_err().to_string();
    assert_eq!(messages(barred::tree::tag("a > a > a").errors())[0], error);
    assert!(error.starts_with("1:9: "), "{error}");
    assert_eq!(barred::prefix::tag("a > a > a").unwrap_err().to_string(), error);
    assert_eq!(barred::prefix::test("a > a > a").unwrap(), ((), 5));
}

ll1::grammar! {
    mod towers;
    pub rule file = (e "^" ";")*;
    rule e = #[right] #[lookahead] e "^" e | "1" | "(" e ")" "!";
}

#[test]
fn an_arm_that_leaves_its_token_does_not_walk_a_deep_stack_each_time() {
    for (part, last) in [("1^", ";"), ("1^", ""), (&*format!("({}1)!^", "1^".repeat(20)), ";")] {
        let run = |text: &str| {
            assert_eq!(towers::tree::file(text).errors().len(), usize::from(last.is_empty()));
        };
        assert!(growth([500, 5000].map(|count| part.repeat(count) + last), run) <= 10);
    }
}

ll1::grammar! {
    mod glued;
    skip "#[a-z=]*";
    pub rule file = word "=";
    #[no_skip] rule word = #[lookahead] "a" "#" | "a";
}

#[test]
fn text_that_is_skipped_before_a_second_token_stays_skipped() {
    let error = glued::file("a#=").unwrap_err().to_string();
    assert_eq!(error, "1:2: expected `=`, found end of input");
    assert_eq!(messages(glued::tree::file("a#=").errors()), [error]);
}
