//! The `grammar!` reader, through code generation: no panic, and always well-formed Rust.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // The lexer of proc-macro2 stands in for rustc's, and keeps every text unless it is told not to.
    proc_macro2::extra::invalidate_current_thread_spans();
    let Ok(input) = format!("ll1 {text}").parse() else { return };
    let expansion = ll1_codegen::expand(input, logos_codegen::generate);
    // What stands in braces is the user's own Rust, which rustc judges.
    if !text.contains('{')
        && let Err(error) = syn::parse2::<syn::File>(expansion.clone())
    {
        panic!("{error}\n{expansion}");
    }
});
