//! Finds the calls of `grammar!` among the tokens of a file.

use proc_macro2::{TokenStream, TokenTree};

use crate::diagnostic::{Diagnostic, Span, list};
use crate::limits;
use crate::source::{Source, lines_with_offsets};

pub struct Call {
    /// The span of the word `grammar`.
    pub span: Span,
    pub body: TokenStream,
}

/// Whether a file is Rust: by its name, or else by a `grammar! { … mod …` that is not in a comment line.
pub fn is_rust(source: &Source) -> bool {
    let text = &source.text;
    let is_comment =
        |line: &str| ["# ", "//"].iter().any(|mark| line.trim_start().starts_with(mark));
    let lines = lines_with_offsets(text).filter(|(_, line)| !is_comment(line));
    let mut calls = lines.flat_map(|(start, line)| {
        let calls = line.match_indices("grammar!");
        calls.map(move |(at, call)| text[start + at + call.len()..].trim_start())
    });
    source.name.ends_with(".rs")
        || calls
            .find(|rest| rest.starts_with(['{', '(', '[']))
            .is_some_and(|rest| rest.starts_with('{') || rest.contains("mod "))
}

/// The call whose module has the wanted name, or else the only one.
pub fn call(source: &Source, wanted: Option<&str>) -> Result<Call, Diagnostic> {
    let mut calls = calls(source)?;
    let names: Vec<_> =
        calls.iter().map(|call| module_name(&call.body).unwrap_or_default()).collect();
    let chosen: Vec<_> = (0..calls.len())
        .filter(|&index| wanted.is_none_or(|wanted| names[index] == wanted))
        .collect();
    let file = &source.name;
    let message = match (chosen.as_slice(), wanted) {
        (&[only], _) => {
            let call = calls.swap_remove(only);
            // This recursion is safe: `calls` has already bounded the nesting.
            let count = ll1_syntax::rust::tokens::token_count(call.body.clone());
            limits::check(count, limits::RUST_TOKENS, "Rust tokens", &call.span)?;
            return Ok(call);
        }
        _ if calls.is_empty() => {
            return Err(Diagnostic::error(format!("{file} has no `grammar!`")));
        }
        ([], Some(wanted)) => format!("{file} has no grammar called `{wanted}`"),
        (&[first, second, ..], Some(wanted)) => {
            let error = Diagnostic::error(format!("{file} has several grammars called `{wanted}`"));
            return Err(error
                .at(&calls[first].span)
                .at(&calls[second].span)
                .help("give their modules different names"));
        }
        _ => format!("{file} has {} grammars", calls.len()),
    };
    Err(Diagnostic::error(message).help(format!("choose with --grammar among {}", list(&names))))
}

fn calls(source: &Source) -> Result<Vec<Call>, Diagnostic> {
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let title = "this is not valid Rust: a bracket, quote or comment is not closed, or a character is out of place";
        Diagnostic::error(title).at(&error.span().byte_range())
    })?;
    let mut calls = Vec::new();
    // Each open bracket, with the last two tokens that were read in it.
    let mut open = vec![(tokens.into_iter(), [None, None])];
    while let Some((trees, last)) = open.last_mut() {
        match trees.next() {
            None => _ = open.pop(),
            Some(TokenTree::Group(group)) => {
                if let [Some(TokenTree::Ident(name)), Some(TokenTree::Punct(bang))] =
                    std::mem::take(last)
                    && name == "grammar"
                    && bang.as_char() == '!'
                {
                    calls.push(Call { span: name.span().byte_range(), body: group.stream() });
                }
                if open.len() > limits::NESTING {
                    return Err(limits::too_deep(&group.span_open().byte_range()));
                }
                open.push((group.stream().into_iter(), [None, None]));
            }
            tree => *last = [last[1].take(), tree],
        }
    }
    Ok(calls)
}

fn module_name(body: &TokenStream) -> Option<String> {
    let is_keyword = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "mod");
    let name = body.clone().into_iter().skip_while(|tree| !is_keyword(tree)).nth(1)?.to_string();
    Some(name.trim_start_matches("r#").to_owned())
}
