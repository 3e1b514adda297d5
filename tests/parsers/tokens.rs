//! What the lexer makes of text.

use ll1::ErrorKind;

use crate::message;

/// How much more belongs to a comment that nests.
fn nested(_opener: &str, rest: &str) -> Option<usize> {
    let mut open = 1;
    rest.char_indices().find_map(|(at, character)| {
        open += i32::from(character == '{') - i32::from(character == '}');
        (open == 0).then_some(at + 1)
    })
}

/// Takes as many bytes as the opener says, whether or not they are there.
fn counted(opener: &str, _rest: &str) -> Option<usize> {
    opener[1..].parse().ok()
}

ll1::grammar! {
    mod words;

    skip r"\s+";
    skip r"#[^\n]*";
    skip r"/\*" until "*/";
    skip r"\{" then nested;
    token ID = r"\p{Alphabetic}+";
    #[priority(1)]
    token HEX = r"[a-f]{2}";
    token RAW = r"<<" until ">>";
    token COUNTED = r"=[0-9]" then counted;

    pub rule all -> Vec<(char, &str)> = (
        t:("e" | "<" | "/" | "<=>") { ('l', t) } | t:ID { ('i', t) } | t:HEX { ('h', t) } | t:(RAW | COUNTED) { ('r', t) }
    )*;
}

#[test]
fn the_longest_match_wins_then_a_literal_then_a_priority() {
    let tokens = words::all("e ex ee eee été <=> <").unwrap();
    let expected = [
        ('l', "e"),
        ('i', "ex"),
        ('h', "ee"),
        ('i', "eee"),
        ('i', "été"),
        ('l', "<=>"),
        ('l', "<"),
    ];
    assert_eq!(tokens, expected);
    assert_eq!(words::all("<=1x").unwrap(), [('l', "<"), ('r', "=1x")]);
}

#[test]
fn until_stops_at_the_first_closing_text() {
    let tokens = words::all("/*/ x **/ y /* z */ / <<a>b>> {a{b}c} # w").unwrap();
    assert_eq!(tokens, [('i', "y"), ('l', "/"), ('r', "<<a>b>>")]);
}

#[test]
fn what_is_never_closed_is_an_error_at_its_opener() {
    let error = words::all("x /* y *").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Unclosed));
    assert_eq!(error.span(), 2..4);
    assert_eq!(error.to_string(), "1:3: expected `*/` to close this `/*`, found end of input");
    assert!(matches!(words::all("{{}").unwrap_err().kind(), ErrorKind::Unclosed));
    assert_eq!(message(words::all("{{} x")), "1:1: expected this `{` to be closed");
    assert_eq!(message(words::all("{")), "1:1: expected this `{` to be closed, found end of input");
}

#[test]
fn a_wrong_length_from_then_is_an_invalid_token() {
    for input in ["=9ab", "=1é"] {
        assert!(
            matches!(words::all(input).unwrap_err().kind(), ErrorKind::InvalidToken),
            "{input}"
        );
    }
}

ll1::grammar! {
    #[ignore_case]
    mod any_case;
    skip " +";
    token ID = r"[a-zA-Z]+";
    token LOWER = r"_[a-z]+";
    pub rule all -> Vec<(bool, &str)> = (t:("begin" | "Ärger" | "_ok") { (true, t) } | t:(ID | LOWER) { (false, t) })*;
    pub rule same = "BEGIN";
}

#[test]
fn ignore_case_applies_to_literals_alone() {
    let tokens = any_case::all("BeGiN begins äRGER _OK _no").unwrap();
    assert_eq!(
        tokens,
        [(true, "BeGiN"), (false, "begins"), (true, "äRGER"), (true, "_OK"), (false, "_no")]
    );
    assert!(any_case::all("_NO").is_err());
    assert!(any_case::same("begin").is_ok());
}

ll1::grammar! {
    #[bytes]
    mod binary;
    skip r"\s+";
    token STR = r#""[^"]*""#;
    token GREEK = r"(?u:[α-ω])+";
    pub rule all -> Vec<&[u8]> = (STR | GREEK | b"\xFF\x00" | "é")*;
}

#[test]
fn bytes_need_not_be_utf8() {
    let input = [b"\"\xE9\xFF\" \xFF\x00".as_slice(), "éαβ".as_bytes()].concat();
    assert_eq!(
        binary::all(&input).unwrap(),
        [&b"\"\xE9\xFF\""[..], b"\xFF\x00", "é".as_bytes(), "αβ".as_bytes()]
    );
    let error = message(binary::all(b"\"\xE9\" \xFE"));
    assert_eq!(error, r"1:5: expected STR, GREEK, `\xFF\0`, `é` or end of input, found `\xFE`");
}

ll1::grammar! {
    mod lines;
    skip " +";
    token BREAK = r" *\n";
    token WORD = "[a-z]+";
    pub rule all -> Vec<&str> = (WORD | BREAK)*;
}

#[test]
fn a_run_of_blanks_is_never_split_however_near_the_end() {
    for (blanks, letters) in (1..40).flat_map(|blanks| (1..20).map(move |more| (blanks, more))) {
        let (gap, word) = (" ".repeat(blanks), "z".repeat(letters));
        let line_break = format!("{gap}\n");
        assert_eq!(lines::all(&format!("a{line_break}{word}")).unwrap(), ["a", &line_break, &word]);

        let input = format!("{}{gap}{word}", ["a"; 40].join(" "));
        let tree = lines::tree::all(&input);
        let last_gap = tree.tokens().rfind(|leaf| leaf.is_skipped()).unwrap();
        assert_eq!(last_gap.text(), gap);
    }
}

ll1::grammar! {
    mod no_tokens;
    pub rule nothing = ();
}

#[test]
fn with_no_skip_nothing_is_skipped() {
    assert!(no_tokens::nothing("").is_ok());
    assert_eq!(message(no_tokens::nothing(" ")), "1:1: expected end of input, found ` `");
}

ll1::grammar! {
    #[bytes]
    #[keep_bom]
    mod every_byte;
    token BYTE = "(?s).";
    pub rule count -> usize = all:BYTE* { all.len() };
}

ll1::grammar! {
    #[keep_bom]
    mod marked;
    pub rule is_marked -> bool = mark:"\u{FEFF}"? "x" { mark.is_some() };
    pub rule unmarked = "x";
}

#[test]
fn keep_bom_makes_the_mark_input_like_any_other() {
    let input = b"\xEF\xBB\xBF\x01";
    assert_eq!(every_byte::count(input).unwrap(), 4);
    assert_eq!(every_byte::prefix::count(input).unwrap(), (4, 4));
    assert_eq!(
        every_byte::tree::count(input).tokens().filter(|leaf| !leaf.is_skipped()).count(),
        4
    );

    assert!(marked::is_marked("\u{FEFF}x").unwrap() && !marked::is_marked("x").unwrap());
    assert_eq!(marked::expected::is_marked("\u{FEFF}").unwrap(), ["`x`"]);
    let error = marked::unmarked("\u{FEFF}x").unwrap_err();
    assert_eq!(error.to_string(), "1:1: expected `x`, found `\\u{feff}`");
    assert_eq!(marked::tree::unmarked("\u{FEFF}x").errors()[0].span(), 0..3);
    assert!(error.report("marked", "\u{FEFF}x").contains("marked:1:1"));
}
