//! Rewrites the user's Rust for its place in the generated module. Every token keeps its span.

use ll1_syntax::rust::fragments::rewritten;
use ll1_syntax::rust::tokens::{is_path_separator, is_punct, regrouped};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// An action, with what the generated code around it must provide.
#[derive(Default)]
pub struct Action {
    /// The action as an expression.
    pub block: TokenStream,
    /// Whether it uses `span!()`, which is rewritten to read `span`, a pair of a start and an end.
    pub uses_span: bool,
    /// Whether it might leave early, by `?`, by `return` or inside a macro.
    pub may_fail: bool,
}

impl Action {
    pub fn new(source: &Group) -> Self {
        let mut action = Self::default();
        let mut block = Group::new(Delimiter::Brace, action.rewrite(&source.stream()));
        // The grammar's syntax requires the braces, so they must not trigger `unused_braces`.
        block.set_span(generated_at(source.span()));
        action.block = may_go_on(&TokenTree::from(block).into());
        action
    }

    fn rewrite(&mut self, tokens: &TokenStream) -> TokenStream {
        rewritten(tokens, &mut |trees, index| {
            let in_path = index >= 2 && is_path_separator(&trees[index - 2..]);
            match &trees[index..] {
                [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..]
                    if is_punct(bang, '!') =>
                {
                    if name == "span" && arguments.stream().is_empty() && !in_path {
                        self.uses_span = true;
                        let span = generated_at(name.span());
                        return Some((3, quote_spanned!(span=> (span.0..span.1))));
                    }
                    self.may_fail = true;
                }
                // The name of this macro is a `path` fragment.
                [TokenTree::Group(name), bang, TokenTree::Group(_), ..]
                    if name.delimiter() == Delimiter::None && is_punct(bang, '!') =>
                {
                    self.may_fail = true;
                }
                // This puts the action in a closure, where a stray `break` is an error and cannot
                // leave a parser loop.
                [TokenTree::Ident(word), ..]
                    if word == "return" || word == "break" || word == "continue" =>
                {
                    self.may_fail = true;
                }
                [TokenTree::Ident(word), rest @ ..]
                    if word == "super" && !in_path && is_path_separator(rest) =>
                {
                    return Some((1, quote_spanned!(word.span()=> super::#word)));
                }
                _ => self.may_fail |= is_punct(&trees[index], '?'),
            }
            None
        })
    }
}

/// `block` as an expression that rustc takes to have a value, even if it ends in `todo!()` or in a jump. The lint
/// `unreachable_code` would otherwise report the generated code after it.
pub fn may_go_on(block: &TokenStream) -> TokenStream {
    quote_mixed!(if true #block else { __ll1::never() })
}

/// A span that errors point at as they would at `user`, and that lints leave alone.
pub fn generated_at(user: Span) -> Span {
    Span::mixed_site().located_at(user)
}

/// The user's tokens as part of a generated item.
pub fn unlinted(tokens: &TokenStream) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        tree.set_span(generated_at(tree.span()));
        tree
    };
    tokens.clone().into_iter().map(respan).collect()
}

/// The user's name for a generated item.
pub fn item_name(name: &Ident) -> Ident {
    let mut name = name.clone();
    name.set_span(generated_at(name.span()));
    name
}

/// `tokens`, with `super` paths adjusted for a module one level deeper than the user's.
pub fn relocate(tokens: &TokenStream) -> TokenStream {
    Action::default().rewrite(tokens)
}

/// The user's type, relocated, and with each elided lifetime replaced by `'input`.
pub fn relocate_type(declared: &TokenStream) -> TokenStream {
    name_lifetimes(relocate(declared))
}

/// The type that a rule declares, relocated, or else `()`.
pub fn value_type(declared: Option<&TokenStream>) -> TokenStream {
    declared.map_or(quote_mixed!(()), relocate_type)
}

fn name_lifetimes(tokens: TokenStream) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let mut output = TokenStream::new();
    let mut index = 0;
    while let Some(tree) = trees.get(index) {
        match &trees[index..] {
            // `Fn(&T) -> &U` has its own elision rules.
            rest @ [TokenTree::Ident(word), TokenTree::Group(_), ..]
                if word.to_string().to_lowercase().starts_with("fn") =>
            {
                let length = type_length(rest);
                output.extend(rest[..length].iter().cloned());
                index += length;
                continue;
            }
            [TokenTree::Ident(word), ..]
                if word == "_" && index > 0 && is_punct(&trees[index - 1], '\'') =>
            {
                output.extend([TokenTree::from(Ident::new("input", word.span()))]);
            }
            [and, next, ..] if is_punct(and, '&') && !is_punct(next, '\'') => {
                output.extend(quote_spanned!(and.span()=> &'input));
            }
            // The length of an array and a constant in braces are expressions.
            rest @ [semicolon, ..] if is_punct(semicolon, ';') => {
                output.extend(rest.iter().cloned());
                break;
            }
            [TokenTree::Group(group), ..] if group.delimiter() != Delimiter::Brace => {
                output.extend([TokenTree::Group(regrouped(group, name_lifetimes(group.stream())))])
            }
            _ => output.extend([tree.clone()]),
        }
        index += 1;
    }
    output
}

/// How many of `trees` belong to the type that they start with.
fn type_length(trees: &[TokenTree]) -> usize {
    let mut open = 0;
    let end = trees.iter().enumerate().position(|(index, tree)| {
        let is_arrow = index > 0 && is_punct(&trees[index - 1], '-');
        open += i32::from(is_punct(tree, '<')) - i32::from(is_punct(tree, '>') && !is_arrow);
        open < 0 || (open == 0 && is_punct(tree, ','))
    });
    end.unwrap_or(trees.len())
}

/// The user's docs, or else `fallback`.
pub fn docs_or(docs: &TokenStream, fallback: &str) -> TokenStream {
    if docs.is_empty() { quote!(#[doc = #fallback]) } else { docs.clone() }
}
