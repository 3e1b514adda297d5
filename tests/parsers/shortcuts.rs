//! The lexer's shortcuts, on every short text, against the machine's lexer and against logos.

/// Every text of up to `length` of these `parts`.
fn texts(parts: &[&str], length: usize) -> Vec<String> {
    let mut all = vec![String::new()];
    if length > 0 {
        let shorter = texts(parts, length - 1);
        all.extend(
            parts.iter().flat_map(|part| shorter.iter().map(move |rest| [part, &**rest].concat())),
        );
    }
    all
}

/// Declares a grammar whose rule `all` gives the text of each token, and `read`, which checks that all readers agree.
macro_rules! compared {
    ($($declarations:tt)*) => {
        ll1::grammar! { mod fast; $($declarations)* }
        ll1::grammar! { #[no_fast_paths] mod by_logos; $($declarations)* }

        fn read(input: &str) -> Result<Vec<&str>, String> {
            let result = fast::all(input).map_err(|error| error.to_string());
            assert_eq!(result, by_logos::all(input).map_err(|error| error.to_string()), "{input:?}");
            let tree = fast::tree::all(input);
            let tokens = tree.tokens().filter(|leaf| !leaf.is_skipped()).map(|leaf| leaf.text());
            let by_tree = tree.errors().first().map_or(Ok(tokens.collect()), |error| Err(error.to_string()));
            assert_eq!(result, by_tree, "{input:?}");
            result
        }
    };
}

#[test]
fn a_contextual_literal_yields_to_each_longer_match() {
    check_contextual_literals(4, 150);
}

#[test]
#[ignore = "reads thousands of texts"]
fn a_contextual_literal_yields_in_longer_texts_too() {
    check_contextual_literals(5, 1000);
}

/// Reads each text of up to `length` characters. `at_least` so many must be valid, and so many invalid.
fn check_contextual_literals(length: usize, at_least: usize) {
    compared! {
        skip " +";
        skip "</" until ">";
        token NAME = "[a-z]+";
        #[contextual] token "<<", "<<<", "<", "</a", "as", " >";
        pub rule all -> Vec<&'input str> = ($NAME | $"<<=" | $">" | $"<" | $"<<" | $"<<<" | $"</a" | $" >" | #[greedy] $"as")*;
    }
    assert_eq!(read("<<<<<= as ask >").unwrap(), ["<<<", "<<=", "as", "ask", " >"]);
    assert_eq!(read("</b a>c  >").unwrap(), ["c", ">"]);
    // Only the opener of an `until` competes.
    assert_eq!(read("</a>").unwrap(), ["</a", ">"]);
    let all = texts(&["<", "=", "/", ">", " ", "a", "s"], length);
    let valid = all.iter().filter(|input| read(input).is_ok()).count();
    assert!(valid > at_least && valid < all.len() - at_least, "{valid}");
}

#[test]
fn line_ends_count_only_outside_brackets() {
    compared! {
        skip " +";
        skip r"#[^\r\n]*";
        token NAME = "[a-z]";
        #[contextual] token "!";
        indent NEWLINE, INDENT, DEDENT except "(" ")";
        pub rule all -> Vec<&'input str> = ($NAME | $"(" | $")" | $"!" | $NEWLINE | $INDENT | $DEDENT)*;
    }
    assert_eq!(
        read("a( \n  b #\n)  \n !\n").unwrap(),
        ["a", "(", "b", ")", "\n", "", "!", "\n", ""]
    );
    let all = texts(&["a", "!", "(", ")", " ", "\n", "\r", "#"], 5);
    assert!(all.iter().filter(|input| read(input).is_ok()).count() > 1000);
}

#[test]
fn bytes_that_lie_far_apart_are_one_class() {
    compared! {
        token ESCAPE = r#"\\["/\\bfnrt~]"#;
        pub rule all -> Vec<&'input str> = ($ESCAPE)*;
    }
    let escaped = ('\0'..='\u{1FF}').filter(|after| read(&format!("\\{after}")).is_ok());
    assert_eq!(escaped.collect::<String>(), r#""/\bfnrt~"#);
}
