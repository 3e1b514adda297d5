//! Tail-recursive rules run as loops, and give the same values as recursion would.

use std::ops::Range;

use ll1::Spanned;

use crate::{message, on_small_stack};

ll1::grammar! {
    mod tails;

    skip " +";
    token NUM = r"[0-9]+";

    rule num -> u64 = n:NUM { n.parse()? };
    rule owned -> String = n:NUM { n.to_owned() };

    pub rule direct -> String = "+" n:owned r:direct { format!("(+{n} {r})") } | "-" n:owned r:direct { n + &r } | { ".".into() };
    pub rule sum -> u64 = n:num rest:sum { n + rest } | { 0 };
    pub rule optional -> u64 = n:num rest:optional? { n + rest.unwrap_or(0) };
    pub rule grouped -> Vec<String>
        = n:owned v:("," mut rest:grouped { rest.push(n); rest } | ";" { vec![n] } | { vec![n, "end".into()] }) { v };
    pub rule shadowed -> String = x:owned r:("," x:owned r:shadowed { format!("<{x}>{r}") })? { format!("[{x}]{}", r.unwrap_or_default()) };
    pub rule spans -> Vec<(Range<usize>, &str)>
        = NUM r:@spans { let Spanned { mut value, span } = r; value.push((span!(), "")); value.push((span, "")); value } | { Vec::new() };
    pub rule texts -> &str = NUM rest:$texts { rest } | { "" };
    pub rule checked -> u64 = n:num rest:checked { n.checked_sub(rest).ok_or("too small")? } | { 0 };

    pub rule list -> u64 = n:num rest:more { n + rest.unwrap_or(0) };
    pub rule more -> Option<u64> = "," rest:list { Some(rest) } | { None };

    pub rule plain = NUM plain_more;
    rule plain_more = "," plain | ";" ("!" plain_more)? | ();

    #[left_factor]
    pub rule factored -> u64 = n:num { n } | first:num "," rest:factored { first + rest };
}

#[test]
fn actions_run_innermost_first_on_their_own_bindings() {
    assert_eq!(tails::direct("+1 -2 +3").unwrap(), "(+1 2(+3 .))");
    assert_eq!(tails::grouped("1,2,3;").unwrap(), ["3", "2", "1"]);
    assert_eq!(tails::grouped("1,2").unwrap(), ["2", "end", "1"]);
    assert_eq!(tails::shadowed("1,2 3").unwrap(), "[1]<2>[3]");
    assert_eq!(tails::more(",1,2").unwrap(), Some(3));
}

#[test]
fn spans_and_errors_are_those_of_recursion() {
    let spans: Vec<_> = tails::spans(" 1 22 ").unwrap().into_iter().map(|(span, _)| span).collect();
    assert_eq!(spans, [3..5, 5..5, 1..5, 3..5]);
    assert_eq!(tails::texts("1 2 3 ").unwrap(), "2 3");
    assert_eq!(tails::checked("9 1 2").unwrap_err().span(), 2..5);
    assert_eq!(message(tails::plain("1;!;+")), "1:5: expected `!` or end of input, found `+`");
}

#[test]
fn every_way_to_end_in_oneself_is_a_loop() {
    on_small_stack(|| {
        const COUNT: usize = 100_000;
        let (spaced, commas) = ("1 ".repeat(COUNT), vec!["1"; COUNT].join(","));
        let sums = [
            tails::sum(&spaced),
            tails::optional(&spaced),
            tails::list(&commas),
            tails::factored(&commas),
        ];
        assert_eq!(sums.map(Result::unwrap), [COUNT as u64; 4]);
        assert_eq!(tails::grouped(&commas).unwrap().len(), COUNT + 1);
        assert!(tails::plain(&(commas + &";!".repeat(COUNT))).is_ok());
    });
}
