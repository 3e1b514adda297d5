//! The notations in which people type grammars.

use encoding_rs::{GBK, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};

use crate::support::{EXPRESSION, assert_has, call, ll1, productions};

const LIST: &str = "L → x·L'\nL' → +·x·L'\nL' →";

/// Asserts the productions that are read, separated by `;;`, and what standard error says. "" means that it is empty.
#[track_caller]
fn reads(options: &[&str], text: &str, expected: &str, says: &str) {
    let (found, err) = productions(options, text);
    assert_eq!(found, expected.replace(" ;; ", "\n"), "from:\n{text}\n{err}");
    assert!(err.contains(says) && err.is_empty() == says.is_empty(), "from:\n{text}\n{err}");
}

#[test]
fn every_arrow_and_every_way_to_write_nothing() {
    for arrow in ["->", "→", "⟶", "=>", "==>", "::=", ":", "=", "-->", ":=", "➔", "\u{f0e0}"]
    {
        reads(&[], &format!("L {arrow} x L'\nL' {arrow} + x L' | ε"), LIST, "");
    }
    for empty in [
        "ϵ",
        "''",
        "\"\"",
        "%empty",
        "",
        "λ",
        "eps",
        "EPSILON",
        "Lambda",
        "empty",
        "<empty>",
        "𝛆",
        "/* none */",
    ] {
        reads(&[], &format!("L -> x L'\nL' -> + x L' | {empty}"), LIST, "");
    }
}

#[test]
fn layouts_that_need_no_guess() {
    let forms = [
        "L → x L′\nL’ → + x L′ | ε",
        "<L> ::= \"x\"<L'>\n<L'> ::= \"+\" \"x\" <L'> | \"\"",
        "＜L＞ ::= x＜L'＞\n＜L'＞ ::= + x ＜L'＞ ｜ ε",
        "L -> ‘x’ L'\nL' -> “+” “x” L' | ε",
        "3\n1. L -> x L'\n2) L' -> + x L'\n[3] L' ->",
        "1 L → x L'\n2 L' → + x L'\n3    | ε",
        "- L -> x L'\n- L' -> + x L' | ε",
        "Lists of terms\n\n# a -> b\nL -> x L'\n// more\nL' -> + x L'\n   | ε",
        "L ->\n    x L'\nL' -> + x L' |\n      ε",
        "L -> x L'\nL' -> + x L'\n   -> ε",
        "/* two\n lines */\nL -> x L' // the first term\nL' -> + x L' | ε",
        "L -> x L'; L' -> + x L' | ε",
        "L : x L' ;\nL' : '+' x L' | ;",
        "L\n  : x\n    L'\n  ;\nL'\n  : '+' x L'\n  |\n  ;",
        "%{\nint f() { }\n%}\n%token x\n%%\nL : x L' { f('}'); } ;\nL' : '+' x L' %prec P | ;\n%%\nint main() {}",
        "\u{feff}L\u{a0}->\tx L' \r\nL' -> + x\u{200b} L' | ε\r\n\x1a",
        "L -> x L'\rL' -> + x L' | ε\r",
    ];
    for form in forms {
        reads(&[], form, LIST, "");
    }
}

#[test]
fn encodings_are_detected_or_named() {
    let text = "L → x L'\nL' → + x L' | ε\n";
    let units = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    for mark in ["", "\u{feff}"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(productions(&[], units(&format!("{mark}{text}"), order)).0, LIST);
        }
    }
    let cases = [
        (GBK, "表达式 → 数 表达式 | ε", "表达式 → 数·表达式\n表达式 →"),
        (GBK, "S -> a | ε", "S → a\nS →"),
        (WINDOWS_1253, "S -> a | ε", "S → a\nS →"),
        (
            WINDOWS_1251,
            "Выражение -> число Выражение | eps",
            "Выражение → число·Выражение\nВыражение →",
        ),
        (
            WINDOWS_1252,
            "Expresión -> número Expresión | eps",
            "Expresión → número·Expresión\nExpresión →",
        ),
    ];
    for (encoding, text, expected) in cases {
        let (found, err) = productions(&[], encoding.encode(text).0);
        assert_eq!(found, expected);
        assert_has(&err, &[encoding.name(), "--encoding"]);
        assert_eq!(
            productions(&["--encoding", encoding.name()], encoding.encode(text).0),
            (found, String::new())
        );
    }
    ll1(&["sets"], b"S \xe2\x86\x92 a\nS \xe2\x86\x92 \xff")
        .refused(&["<stdin>:2", "not valid UTF-8"]);
    ll1(&["sets"], b"S -> \xc3\xa9t\xc3\xa9 \xe9").refused(&["<stdin>:1", "not valid UTF-8"]);
    ll1(&["sets"], "S -> a\nS -> \x1b[31m").refused(&["<stdin>:2", "U+001B"]);
}

#[test]
fn rules_without_spaces() {
    reads(&[], "L->xL'\nL'->+xL'|ε", LIST, "assumed: `x`, `+`");
    reads(&[], "S -> aSb | id | num", "S → a·S·b ;; S → id ;; S → num", "--terminals");
    reads(&[], "S->ab|eps", "S → a·b ;; S →", "--terminals");
    reads(
        &["--terminals", "if,then"],
        "S->ifCthenS|id\nC->b",
        "S → if·C·then·S ;; S → i·d ;; C → b",
        "`if`, `then`",
    );
    reads(&[], "Stmt->if Expr|x\nExpr->yes", "Stmt → if·Expr ;; Stmt → x ;; Expr → yes", "");
    reads(
        &[],
        "Value -> Word | number\nWord -> true",
        "Value → Word ;; Value → number ;; Word → true",
        "",
    );
    reads(
        &[],
        "E -> (E) | E+E | id , E",
        "E → (·E·) ;; E → E·+·E ;; E → id·,·E",
        "several symbols",
    );
    reads(&[], "S -> a S | aS", "S → a·S ;; S → aS", "has no spaces");
    reads(&[], "B -> true | false", "B → true ;; B → false", "one terminal");
}

#[test]
fn signs_that_may_be_empty_are_terminals_until_named() {
    for sign in ["#", "@", "$", "~", "!", "&", "e", "0", "∅", "Є", "_", "Null"] {
        let text = format!("S -> a S | {sign}");
        reads(&[], &text, &format!("S → a·S ;; S → {sign}"), "--epsilon");
        reads(&["--epsilon", sign], &text, "S → a·S ;; S →", "");
    }
    reads(&[], "S -> e | ε", "S → e ;; S →", "");
    reads(&[], "S -> lambda x S | y", "S → lambda·x·S ;; S → y", "");
    reads(&[], "S -> empty\nempty -> 'eps'", "S → empty ;; empty → eps", "");
}

#[test]
fn punctuation_stays_a_terminal() {
    reads(&[], "S -> # E #\nE -> x", "S → #·E·# ;; E → x", "");
    reads(&[], "S -> id = E ;\nE -> [ E ] * | x", "S → id·=·E·; ;; E → [·E·]·* ;; E → x", "");
    reads(
        &[],
        "S -> S < S > x | <= | '|' | '\\''",
        "S → S·<·S·>·x ;; S → <= ;; S → | ;; S → '",
        "",
    );
    reads(&[], "S -> \" S \" | x", "S → \"·S·\" ;; S → x", "");
    reads(&[], "R -> ( R ) * | R '|' R | x", "R → (·R·)·* ;; R → R·|·R ;; R → x", "");
    reads(&[], "E -> E || x | x", "E → E·||·x ;; E → x", "one terminal");
    reads(&[], "E -> E // x | x", "E → E·//·x ;; E → x", "as a terminal");
    reads(&[], "E -> x -> x", "E → x·->·x", "as a terminal");
    reads(
        &[],
        "<if> ::= if <a b>\n<a b> ::= 'x y'",
        "if → 'if'·a b ;; a b → x y",
        "angle brackets",
    );
}

#[test]
fn ebnf_by_option_or_by_quotes() {
    let lowered =
        |helper: &str| format!("⟨{helper}⟩ → +·x·⟨{helper}⟩ ;; ⟨{helper}⟩ → ;; L → x·⟨{helper}⟩");
    reads(&[], "L = x { \"+\" x } .", &lowered("{ \"+\" x }"), "EBNF");
    reads(&[], "(* a list *)\nL = x, {'+', x};", &lowered("{'+', x}"), "EBNF");
    reads(&["--ebnf"], "L ::= x ('+' x)*", &lowered("('+' x)*"), "");
    reads(
        &["--ebnf"],
        "S -> a? b+",
        "⟨a?⟩ → a ;; ⟨a?⟩ → ;; ⟨b*⟩ → b·⟨b*⟩ ;; ⟨b*⟩ → ;; S → ⟨a?⟩·b·⟨b*⟩",
        "",
    );
    reads(&[], "S -> 'if' ( S ) | x = x", "S → if·(·S·) ;; S → x·=·x", "--ebnf");
    reads(&["--bnf"], "S -> ( S ) | 'x'", "S → (·S·) ;; S → x", "");
    ll1(&["sets", "--ebnf"], "S -> a\nS -> ( a ]").refused(&["<stdin>:2:6", "has no `)`"]);
    ll1(&["sets", "--ebnf"], "S -> a }").refused(&["closes nothing"]);
}

#[test]
fn what_looks_like_ebnf_but_is_not_read_so_is_said() {
    let forms = [
        "S -> a item*",
        "S -> a ( , a )+",
        "S -> a ( + | - ) a",
        "S -> a { + a }",
        "<S> ::= a <S>?",
        "<S> ::= a [ b ]",
    ];
    for form in forms {
        assert_has(&productions(&[], form).1, &["looks like EBNF", "--ebnf"]);
        assert!(!productions(&["--bnf"], form).1.contains("EBNF"), "{form}");
    }
    reads(&[], "S -> a { S } | b [ S ]", "S → a·{·S·} ;; S → b·[·S·]", "");
}

#[test]
fn signs_that_would_be_idle_in_ebnf_are_terminals() {
    reads(&[], "E -> 'id' | ( E )", "E → id ;; E → (·E·)", "as terminals");
    reads(&[], "E -> 'id' | * E + E", "E → id ;; E → *·E·+·E", "as terminals");
    reads(&[], "E -> '(' F\nF -> ( E )", "E → (·F ;; F → E", "as EBNF");
}

#[test]
fn characters_and_their_classes_are_terminals() {
    for class in ["[0-9]", "[_a-zA-Z]", "[^x]", "[\\r\\n]", "[#x20-#x7E]"] {
        for options in [&[][..], &["--ebnf"]] {
            reads(options, &format!("S -> x {class}"), &format!("S → x·{class}"), "one terminal");
        }
    }
    let json =
        ll1(&["sets", "--format", "json", "--ebnf"], "N -> [0-9]+ [a-list]\na-list -> x").json();
    assert_eq!(json["rules"]["N"]["first"], serde_json::json!(["[0-9]"]));
    assert_eq!(json["rules"]["⟨[a-list]⟩"]["nullable"], true);
    reads(&[], "S ::= 'a' #x20 'b' #xylophone\n#x1 ::= 'c'", "S → a·#x20·b", "");
}

#[test]
fn bison_labels_and_aliases() {
    let text = "%token\n  PLUS 258 \"+\"\n  NUM \"number\"\n%%\n\
        e[sum]: e[left] \"+\" NUM %dprec 1 | PLUS e %prec\tP| NUM %prec ';';";
    reads(&[], text, "e → e·+·NUM ;; e → +·e ;; e → NUM", "");
}

#[test]
fn the_longest_name_is_split_off() {
    reads(
        &[],
        "S->A12A13A2\nA->a\nA1->b\nA12->c",
        "S → A12·A1·3·A·2 ;; A → a ;; A1 → b ;; A12 → c",
        "assumed",
    );
}

#[test]
fn a_comment_does_not_make_a_file_rust() {
    reads(&[], "# for grammar! { mod m; }\nS -> a", "S → a", "");
}

#[test]
fn every_guess_is_said() {
    reads(&[], "S -> a # the start", "S → a", "as a comment");
    reads(&[], "S -> a A ;\nA -> b ;", "S → a·A ;; A → b", "end of a rule");
    reads(&[], "S -> a #d", "S → a·#d", "as a terminal");
    reads(&[], "S -> a A (1)\nA -> b (2)", "S → a·A ;; A → b", "numbers");
    reads(&[], "S -> a / ε", "S → a·/", "only `|`");
    reads(&[], "S = a S / b", "S → a·S·/·b", "only `|`");
    reads(&[], "S -> a -- the start", "S → a·--·the·start", "a comment starts");
    reads(&[], "S -> a S | 'ε'", "S → a·S ;; S → 'ε'", "remove the quotes");
    reads(&[], "S -> a S | id.", "S → a·S ;; S → id.", "before its `.`");
    reads(&["--ebnf"], "S = letter - 'x'", "S → letter·-·x", "no operator");
    reads(&["--ebnf"], "S = 'x' . remark", "S → x·.·remark", "last thing in every rule");
    reads(&[], "S -> a S | null", "S → a·S ;; S → null", "--epsilon null");
    reads(&[], "S -> aA | b S\nA -> c", "S → a·A ;; S → b·S ;; A → c", "otherwise unused");
    reads(&[], "<S> ::= id:=<S> end.", "S → id·:=·S·end·.", "several symbols");
    reads(&[], "G[S]: S -> a", "S → a", "label");
    reads(&[], "Start: S\nS -> a", "S → a", "passed over");
    reads(&[], "S -> a\n\nThat is all", "S → a", "<stdin>:3:1");
    reads(&[], "S ->\n  | a", "S → ;; S → a", "empty alternative");
    reads(&[], "<S> ::= a\n    b", "S → a·b", "goes on");
    reads(&[], "S -> a\nB -> b", "S → a ;; B → b", "`B` is not reached");
    reads(&[], "S -> a B", "S → a·B", "`B` has no rule");
    reads(&[], "<S> ::= <id>", "S → id", "`id` has no rule");
}

#[test]
fn a_terminal_that_is_nearly_a_rule_gets_a_warning() {
    for slip in ["right_term", "RightTerm", "rigthTerm", "rightTerm'"] {
        let (_, err) = productions(&[], format!("sum -> x {slip} | rightTerm\nrightTerm -> + x"));
        assert_has(&err, &["did you mean `rightTerm`?"]);
    }
    reads(
        &[],
        "value -> Number | NUMBER x\nNumber -> number",
        "value → Number ;; value → NUMBER·x ;; Number → number",
        "",
    );
}

#[test]
fn an_assignment_after_a_trailing_bar_is_an_alternative() {
    for indent in ["", "    "] {
        reads(&[], &format!("do -> halt |\n{indent}x := y"), "do → halt ;; do → x·:=·y", "");
    }
    reads(&[], "S := a T |\nT := b", "S → a·T ;; S → ;; T → b", "");
}

#[test]
fn terminals_beside_quoted_ones() {
    reads(&[], "S -> 'a' | #define x", "S → a ;; S → #define·x", "as a terminal");
    reads(&[], "S -> `a' | `|' | ``b c'' `''", "S → a ;; S → | ;; S → b c·'", "");
    reads(&[], "S -> ` S' | x\nS' -> y", "S → `·S' ;; S → x ;; S' → y", "");
    reads(&[], "S->(S)x|'y'", "S → S·x ;; S → y", "EBNF");
    reads(&[], "S->0S1|'yes'", "S → 0·S·1 ;; S → yes", "assumed");
    reads(&[], "S->STRING|'yes'", "S → STRING ;; S → yes", "one terminal");
    reads(&[], "S -> a S | ' '", "S → a·S ;; S → ' '", "--epsilon ' '");
    reads(&["--epsilon", " "], "S -> a S | ' '", "S → a·S ;; S →", "");
}

#[test]
fn a_second_grammar_in_the_file_gets_a_warning() {
    reads(&[], "S -> a\n\n// Task B\nS -> b", "S → a ;; S → b", "`S` starts again");
    reads(&[], "S -> a\n// the other case\nS -> b", "S → a ;; S → b", "");
}

#[test]
fn a_slip_is_told_from_a_word_that_is_only_similar() {
    assert_has(&productions(&[], "arg_list -> x argList | y").1, &["did you mean `arg_list`?"]);
    reads(&[], "items -> item items | ε", "items → item·items ;; items →", "");
    reads(&[], "Loop -> loop Line\nLine -> nine", "Loop → loop·Line ;; Line → nine", "");
    reads(
        &[],
        "<s> ::= <words>\n<words> ::= <t>\n<t> ::= works",
        "s → words ;; words → t ;; t → works",
        "",
    );
}

#[test]
fn a_broken_file_gets_its_line_and_cause() {
    let cases: [(&str, &[&str]); 9] = [
        (" \n", &["is empty", "no grammar rule"]),
        ("list item rest\nlist item\nrest = x", &["most lines are not rules"]),
        ("just words", &["no grammar rule", ":1:1"]),
        ("S -> A\nA B -> c", &[":2:1", "one name"]),
        ("S -> A\nA a | b", &[":2:1", "no arrow"]),
        ("S -> A\nA - > a", &[":2:1", "no arrow"]),
        ("S -> a\n     b", &[":2:6", "does not continue"]),
        ("S -> a\nS -> \"b", &[":2:6", "quote is not closed"]),
        ("S -> a /* b", &[":1:8", "never closed"]),
    ];
    for (text, words) in cases {
        ll1(&["sets"], text).refused(words);
    }
    ll1(&["sets", "--start", "X"], EXPRESSION).refused(&["`X` has no rule", "`E'`"]);
    call(&["check", "no/such/file"]).refused(&["cannot read no/such/file"]);
}

#[test]
fn the_start_symbol_and_the_end_marker() {
    assert_eq!(
        ll1(&["sets", "--format", "json", "--start", "T′"], EXPRESSION).json()["start"][0],
        "T'"
    );
    assert_eq!(
        ll1(&["sets", "--format", "json"], "%start b\na : x ;\nb : a ;").json()["start"][0],
        "b"
    );
    let json = ll1(&["sets", "--format", "json"], "S -> A $\nA -> a").json();
    assert_eq!(
        (&json["end"], &json["rules"]["S"]["follow"][0], &json["rules"]["A"]["follow"][0]),
        (&"⊣".into(), &"⊣".into(), &"$".into())
    );
}
