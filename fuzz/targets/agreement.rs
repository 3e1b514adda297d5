//! What must hold between the readers of one grammar.

/// Holds the fast paths against logos, and the typed parser against the tree.
macro_rules! assert_agreement {
    ($module:ident :: $rule:ident, $input:expr) => {{
        use ll1::__private::lex;

        let input = $input;
        assert_eq!(
            lex::<fast::$module::__lexer::Lexer>(input),
            lex::<by_logos::$module::__lexer::Lexer>(input)
        );
        let typed = fast::$module::$rule(input);
        assert_eq!(format!("{typed:?}"), format!("{:?}", by_logos::$module::$rule(input)));

        let tree = fast::$module::tree::$rule(input);
        let leaves = tree.tokens().flat_map(|leaf| AsRef::<[u8]>::as_ref(leaf.text()));
        assert!(leaves.eq(AsRef::<[u8]>::as_ref(input)));
        let first = tree.errors().first().map(|error| (error.span(), error.to_string()));
        match typed {
            Ok(_) => assert_eq!(first, None),
            // The tree runs no action and has no limit on nesting.
            Err(error)
                if matches!(error.kind(), ll1::ErrorKind::Action(_) | ll1::ErrorKind::TooDeep) => {}
            Err(error) => assert_eq!(first, Some((error.span(), error.to_string()))),
        }
    }};
}
