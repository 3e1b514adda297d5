//! Turns the `grammar!` language of [`ll1`](https://docs.rs/ll1) into Rust. Depend on `ll1`, not on this crate.
//!
//! All checking is over before expansion starts, so expansion cannot fail.

/// `quote!` with the hygiene of `macro_rules!`, so that generated variables and labels cannot collide
/// with the user's.
macro_rules! quote_mixed {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod editor;
mod kinds;
mod lexer;
mod module;
mod parser;
mod signature;
mod user_code;

use proc_macro2::TokenStream;

pub use lexer::DeriveLogos;

/// The expansion of `input`: the path of the `ll1` crate, as one token, and then a grammar.
pub fn expand(input: TokenStream, derive_logos: DeriveLogos) -> TokenStream {
    let mut tokens = input.into_iter();
    let home = tokens.next();
    let mut checked = ll1_syntax::check(tokens.collect());
    let mut output = module::diagnostics::errors(&checked);
    output.extend(module::expand(home, &mut checked, derive_logos));
    output
}

#[cfg(test)]
mod tests {
    pub fn expansion(grammar: &str) -> String {
        let input = format!("ll1 {grammar}").parse().unwrap();
        super::expand(input, logos_codegen::generate).to_string()
    }

    const GRAMMAR: &str = r##"
        #[max_chain(9)] pub mod m<'a>(env: &'a mut Env);
        skip r"\s+"; skip r"/\*" until "*/"; token ID as "a name" = r"[a-zé]+"; token S = "'" then f;
        pub rule e -> E = #[nonassoc(1)] a:e "<" b:e { g(a, b)? } | #[prefix(2)] "-" e | x:@list<s> { x };
        rule list<x: T> -> Vec<T> = "[" v:x **? "," "]" { v };
        #[left_factor] rule s -> u8 = ID "=" n:s { n + 1 } | ID #[greedy] ("if" s)? { 0 } | $S { span!() };
    "##;

    #[test]
    fn the_expansion_and_the_errors_are_the_same_in_every_process() {
        let faulty = format!(r#"{GRAMMAR} pub rule f = "a" | "a" | g h | f; rule e = S S;"#);
        let (good, bad) = (expansion(GRAMMAR), expansion(&faulty));
        assert!(!good.contains("compile_error") && bad.matches("compile_error").count() > 3);
        let both = format!("<<{good}{bad}>>");
        if std::env::var_os("LL1_PRINT_EXPANSION").is_some() {
            return println!("{both}");
        }
        for _ in 0..5 {
            let mut this_test = std::process::Command::new(std::env::current_exe().unwrap());
            this_test.args(["in_every_process", "--nocapture"]).env("LL1_PRINT_EXPANSION", "1");
            let printed = String::from_utf8(this_test.output().unwrap().stdout).unwrap();
            assert!(printed.contains(&both), "{printed}");
        }
    }

    #[test]
    fn a_grammar_cut_off_anywhere_expands_to_valid_rust() {
        let cuts = GRAMMAR.char_indices().map(|(end, _)| &GRAMMAR[..end]);
        for cut in cuts.filter(|cut| cut.parse::<proc_macro2::TokenStream>().is_ok()) {
            let expansion = expansion(cut);
            assert!(syn::parse_file(&expansion).is_ok(), "{cut}\n{expansion}");
            assert_eq!(expansion.contains("compile_error"), cut.trim() != GRAMMAR.trim(), "{cut}");

            let checked = ll1_syntax::check(cut.parse().unwrap());
            let Some(module) = &checked.syntax.module else { continue };
            let signature = crate::signature::Signature::new(&checked, module);
            let for_editor = crate::module::for_editor::expand(&checked, &signature);
            assert!(syn::parse2::<syn::File>(for_editor.clone()).is_ok(), "{cut}\n{for_editor}");
        }
    }

    #[test]
    fn no_lint_is_allowed_since_a_crate_may_forbid_it() {
        let with_warnings = format!(r#"{GRAMMAR} token T = "t"; rule u = #[greedy] "u"*;"#);
        for grammar in [with_warnings.clone(), format!("{with_warnings} pub rule f = nope;")] {
            assert!(!expansion(&grammar).contains("# [allow"), "{grammar}");
        }
        assert!(expansion(&format!("#[allow(unused)] {GRAMMAR}")).contains("# [allow"));
    }

    #[test]
    fn broken_rust_in_a_declaration_never_reaches_the_expansion() {
        for grammar in [
            "#[derive $] mod m; pub rule a = ();",
            "mod m; #[doc = ] #[allow 1] pub rule a = ();",
            "pub(nowhere) mod m; pub(in) rule a = ();",
            "mod m; extern char { A = c if; B = c if c <; } pub rule a = A B;",
        ] {
            let expansion = expansion(grammar);
            assert!(
                expansion.contains("compile_error") && syn::parse_file(&expansion).is_ok(),
                "{expansion}"
            );
        }
    }

    #[test]
    fn first_sets_that_grow_along_a_chain_do_not_make_the_code_quadratic() {
        let size = |count: usize| {
            let rules: String =
                (0..count).map(|n| format!("rule r{n} = \"k{n}\" | r{};", n + 1)).collect();
            let ends = format!("token ID = \"k[0-9]+\"; pub rule top = r0; rule r{count} = ID;");
            expansion(&format!("mod m; {rules} {ends}")).len()
        };
        let (few, many) = (size(100), size(1000));
        assert!(many < 12 * few, "{few} bytes for 100 rules, {many} for 1,000");
    }

    #[test]
    fn a_further_pub_rule_adds_only_wrappers() {
        let growth = |body: &str| {
            let size = |visibility: &str| {
                let rules: String = (0..19)
                    .map(|n| format!("{visibility} rule r{n} = {body} r{};", n + 1))
                    .collect();
                expansion(&format!("mod m; pub rule top = r0; {rules} rule r19 = ();")).len()
            };
            size("pub") - size("")
        };
        let (small, large) = (growth(r#""a""#), growth(&r#"("a" | "b" "c"+) "#.repeat(20)));
        assert!(large < small * 5 / 4, "{small} bytes with small rules, {large} with large ones");
    }
}
