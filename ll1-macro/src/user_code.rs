//! The user's own Rust, made ready for the place where it is put. Every token keeps its span.

use ll1_core::lean::LeanIterator;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// An action, with what the generated code around it must provide.
pub struct Action {
    pub block: TokenStream,
    /// Whether it uses `span!()`, which now reads the variable `span`: a start and an end.
    pub uses_span: bool,
    /// Whether it might leave early, by `?`, by `return` or inside a macro.
    pub may_fail: bool,
}

impl Action {
    pub fn new(source: &Group) -> Self {
        let mut action = Self { block: TokenStream::new(), uses_span: false, may_fail: false };
        let mut block = Group::new(Delimiter::Brace, action.rewrite(source.stream()));
        // The braces belong to the grammar, so they must not draw `unused_braces`.
        block.set_span(generated_at(source.span()));
        action.block = TokenTree::from(block).into();
        action
    }

    fn rewrite(&mut self, tokens: TokenStream) -> TokenStream {
        let trees = tokens.into_iter().collect_vec();
        let mut output = TokenStream::new();
        let mut index = 0;
        while let Some(tree) = trees.get(index) {
            let in_path = index >= 2 && is_path_separator(&trees[index - 2..]);
            match &trees[index..] {
                [TokenTree::Ident(name), bang, TokenTree::Group(arguments), ..]
                    if is_punct(bang, '!') =>
                {
                    if name == "span" && arguments.stream().is_empty() && !in_path {
                        self.uses_span = true;
                        output.extend(quote_spanned!(generated_at(name.span())=> (span.0..span.1)));
                        index += 3;
                        continue;
                    }
                    self.may_fail = true;
                }
                // Inside a closure, a stray `break` is an error and not a jump in the parser.
                [TokenTree::Ident(word), ..]
                    if word == "return" || word == "break" || word == "continue" =>
                {
                    self.may_fail = true;
                }
                [TokenTree::Ident(word), rest @ ..]
                    if word == "super" && !in_path && is_path_separator(rest) =>
                {
                    output.extend(quote_spanned!(word.span()=> super::));
                }
                _ => self.may_fail |= is_punct(tree, '?'),
            }
            output.extend([match tree {
                TokenTree::Group(group) => regrouped(group, self.rewrite(group.stream())),
                other => other.clone(),
            }]);
            index += 1;
        }
        output
    }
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

/// `tokens` for a module one level further in than the user wrote them for.
pub fn relocate(tokens: &TokenStream) -> TokenStream {
    Action { block: TokenStream::new(), uses_span: false, may_fail: false }.rewrite(tokens.clone())
}

/// A rule's type. A lifetime that is left out is the input's, as it would be in a function of it.
pub fn value_type(declared: Option<&TokenStream>) -> TokenStream {
    declared.map_or(code!(()), |declared| name_lifetimes(relocate(declared)))
}

fn name_lifetimes(tokens: TokenStream) -> TokenStream {
    let trees = tokens.into_iter().collect_vec();
    let mut output = TokenStream::new();
    let mut index = 0;
    while let Some(tree) = trees.get(index) {
        match &trees[index..] {
            // `Fn(&T) -> &U` has rules of its own for what is left out.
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
            [TokenTree::Group(group), ..] => {
                output.extend([regrouped(group, name_lifetimes(group.stream()))])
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

fn regrouped(group: &Group, stream: TokenStream) -> TokenTree {
    let mut copy = Group::new(group.delimiter(), stream);
    copy.set_span(group.span());
    copy.into()
}

fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

fn is_path_separator(trees: &[TokenTree]) -> bool {
    matches!(trees, [first, second, ..] if is_punct(first, ':') && is_punct(second, ':'))
}
