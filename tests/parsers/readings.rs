//! Where lookahead, soft keywords and `indent` meet, a text has several readings and only one is right.

use crate::message;

ll1::grammar! {
    mod distant;
    pub rule top = "a" maybe | "b" maybe "b" "a";
    rule maybe = #[lookahead] "b"?;
}

#[test]
fn what_follows_a_rule_elsewhere_does_not_end_a_prefix() {
    assert_eq!(distant::prefix::top("aba").unwrap(), ((), 2));
}

ll1::grammar! {
    mod short_trial;
    pub rule top = #[lookahead(sign)] sign "!" | "-" "?";
    rule sign = #[lookahead] "-" "-" "-" | "-";
}

#[test]
fn a_trial_that_can_end_looks_no_further() {
    assert_eq!(message(short_trial::top("-")), "1:2: expected `!` or `-`, found end of input");
}

ll1::grammar! {
    #[ignore_case]
    mod spellings;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "let";
    pub rule top -> bool = #[lookahead] "let" NAME { true } | NAME "=" { false };
    pub rule tried -> bool = #[lookahead("let" "!" "!")] "let" "!"+ { true } | NAME "!" { false };
}

#[test]
fn a_soft_keyword_that_is_spelled_like_no_name_needs_no_trial() {
    for (input, is_keyword) in [("let ! !", true), ("let !", false), ("LET !", true)] {
        assert_eq!(spellings::tried(input).unwrap(), is_keyword, "{input}");
        assert!(spellings::tree::tried(input).errors().is_empty(), "{input}");
    }
}

#[test]
fn a_soft_keyword_is_a_name_only_if_the_regex_matches_its_spelling() {
    assert!(spellings::top("LET a").unwrap() && !spellings::top("let =").unwrap());
    let expected = "1:5: expected NAME, found `=`";
    assert_eq!(message(spellings::top("LET =")), expected);
    assert_eq!(spellings::tree::top("LET =").errors()[0].to_string(), expected);
}

ll1::grammar! {
    mod later_fork;
    skip " +";
    token NAME = "[a-z]+";
    #[contextual] token "as";
    pub rule top = #[lookahead] (NAME ":")? (#[lookahead("as")] "as" NAME | NAME "-");
}

#[test]
fn a_trial_decides_a_soft_keyword_that_has_passed_an_empty_item() {
    assert!(later_fork::top("as: as a").is_ok() && later_fork::top("as a").is_ok());
    let expected = "1:4: expected NAME or `:`, found `-`";
    assert_eq!(message(later_fork::top("as -")), expected);
    assert_eq!(later_fork::tree::top("as -").errors()[0].to_string(), expected);
}

ll1::grammar! {
    mod touching;
    skip " +";
    pub rule top = #[lookahead] pair | "a" "c";
    #[no_skip] rule pair = "a" "b";
}

#[test]
fn the_end_comes_after_a_blank_that_one_candidate_refuses() {
    assert_eq!(message(touching::top("a ")), "1:2: expected `c`, found end of input");
}

ll1::grammar! {
    mod blocks;
    skip " +";
    skip "#[^\r\n]*";
    token NAME = "[a-z]+";
    #[contextual] token NOTE = "#[^\r\n]*";
    indent NEWLINE, INDENT, DEDENT;

    pub rule file = line* NOTE NEWLINE;
    rule line = NAME NEWLINE (INDENT line+ end)?;
    rule end = #[lookahead(DEDENT "!")] DEDENT "!" NEWLINE | DEDENT;
}

#[test]
fn each_end_of_a_block_has_a_trial_of_its_own() {
    let input = "a\n b\n  c\n!\n# note";
    assert!(blocks::file(input).is_ok() && blocks::tree::file(input).errors().is_empty());
}

#[test]
fn a_line_that_is_blank_inside_a_block_stays_so_after_its_end() {
    let input = "a\n b\n   # comment\nc\n# note";
    assert!(blocks::file(input).is_ok() && blocks::tree::file(input).errors().is_empty());
}

ll1::grammar! {
    mod spaced;
    skip " ";
    #[contextual] token " ";
    pub rule top = #[lookahead(tight)] tight | "a" "c";
    #[no_skip] rule tight = "a" " " "b";
}

#[test]
fn a_trial_expects_what_could_touch_the_text_that_the_parser_skips() {
    assert_eq!(spaced::top("a ?").unwrap_err().expected(), ["`c`", "`b`"]);
}

ll1::grammar! {
    mod trailing;
    skip " ";
    #[contextual] token " ";
    pub rule skipping_first = #[lookahead(skipping)] skipping | #[lookahead(taking)] taking | "a" "e";
    pub rule taking_first = #[lookahead(taking)] taking | #[lookahead(skipping)] skipping | "a" "e";
    rule skipping = "a" "b" "c";
    rule taking = "a" "b" " " "d";
}

#[test]
fn the_end_lies_after_the_last_token_of_any_failed_trial() {
    for rule in [trailing::skipping_first, trailing::taking_first] {
        assert_eq!(rule("ab ").unwrap_err().span(), 3..3);
    }
    assert_eq!(trailing::tree::skipping_first("ab ").errors()[0].span(), 3..3);
}

ll1::grammar! {
    mod refused;
    skip " +";
    token NAME = "[a-z]+";
    pub rule top = #[lookahead] NAME "!" | pair NAME "?";
    rule pair = #[nonassoc] #[lookahead(NAME)] pair NAME pair | ();
}

#[test]
fn a_second_token_that_a_trial_refuses_is_not_expected() {
    let expected = "1:3: expected `!`, found `b`";
    assert_eq!(message(refused::top("a b")), expected);
    assert_eq!(refused::tree::top("a b").errors()[0].to_string(), expected);
}
