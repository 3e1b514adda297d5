//! Keeps the meaning of `macro_rules!` fragments in the user's Rust.
//!
//! A fragment such as `$e:expr` arrives as a group with invisible delimiters. rustc honours those
//! only in a token stream that no procedural macro has taken apart. So streams are passed on
//! untouched where possible, and in any other each fragment is replaced by plain tokens.

use proc_macro2::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote_spanned};
use syn::parse::Parser;
use syn::{Expr, Pat, Type, UnOp};

use super::tokens::{MAX_NESTING, is_path_separator, is_punct, is_word, nesting, regrouped};

/// A rewrite of the tree at an index among its siblings. It returns how many trees to replace and
/// their replacement, or `None`.
pub type Edit<'run> = dyn FnMut(&[TokenTree], usize) -> Option<(usize, TokenStream)> + 'run;

/// `tokens` with the replacements that `edit` asks for, at any depth.
pub fn rewritten(tokens: &TokenStream, edit: &mut Edit<'_>) -> TokenStream {
    changed(tokens, edit).unwrap_or_else(|| tokens.clone())
}

/// The rewritten stream, unless it is as it was.
fn changed(tokens: &TokenStream, edit: &mut Edit<'_>) -> Option<TokenStream> {
    let trees: Vec<_> = tokens.clone().into_iter().collect();
    let (mut output, mut index, mut has_changed) = (Vec::new(), 0, false);
    while let Some(tree) = trees.get(index) {
        let replacement = edit(&trees, index).or_else(|| {
            let TokenTree::Group(group) = tree else { return None };
            Some((1, regrouped(group, changed(&group.stream(), edit)?).into_token_stream()))
        });
        has_changed |= replacement.is_some();
        match replacement {
            Some((count, tokens)) => {
                output.extend(tokens);
                index += count;
            }
            None => {
                output.push(tree.clone());
                index += 1;
            }
        }
    }
    has_changed.then(|| joined(&output))
}

/// `trees` as a stream with no fragment at any depth, except in the arguments of macros.
pub(crate) fn without_fragments(trees: &[TokenTree]) -> TokenStream {
    let inner = |(index, tree): (usize, &TokenTree)| match (tree, &trees[..index]) {
        (TokenTree::Group(group), [.., TokenTree::Ident(_), bang])
            if is_punct(bang, '!') && group.delimiter() != Delimiter::None =>
        {
            tree.clone()
        }
        (TokenTree::Group(group), _) => {
            regrouped(group, without_fragments(&Vec::from_iter(group.stream()))).into()
        }
        _ => tree.clone(),
    };
    joined(&trees.iter().enumerate().map(inner).collect::<Vec<_>>())
}

/// `trees` as a stream, with plain tokens for each of them that is a fragment.
fn joined(trees: &[TokenTree]) -> TokenStream {
    let mut output = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                let site = Site { before: &trees[..index], after: &trees[index + 1..] };
                output.extend([site.plain(group)]);
            }
            _ => output.append(tree.clone()),
        }
    }
    output
}

/// The siblings of a fragment. A macro cannot see a fragment's kind, so that is inferred from these
/// and from its tokens.
struct Site<'trees> {
    before: &'trees [TokenTree],
    after: &'trees [TokenTree],
}

impl Site<'_> {
    /// Tokens that mean here what `fragment` does.
    fn plain(&self, fragment: &Group) -> TokenStream {
        let tokens = joined(&Vec::from_iter(fragment.stream()));
        // Lints leave brackets with this span alone.
        let span = Span::mixed_site().located_at(fragment.span());
        let parenthesised = quote_spanned!(span=> (#tokens));
        if nesting(tokens.clone()) > MAX_NESTING {
            return if self.is_delimited() { tokens } else { parenthesised };
        }
        let (expression, ty) =
            (syn::parse2::<Expr>(tokens.clone()).ok(), syn::parse2::<Type>(tokens.clone()).ok());
        let is_let =
            matches!(syn::parse2(quote_spanned!(span=> #tokens;)), Ok(syn::Stmt::Local(_)));
        let is_unended_statement = match &expression {
            _ if is_let => !self.after.first().is_some_and(|next| is_punct(next, ';')),
            Some(expression) => !is_block(expression) && self.is_between_statements(),
            None => false,
        };
        match (&expression, &ty) {
            _ if is_unended_statement => quote_spanned!(span=> #tokens;),
            _ if is_let => tokens,
            // In `x as u8 < y`, the `<` would open generic arguments.
            (_, Some(_)) if self.is_between(|tree| is_word(tree, "as"), '<') => parenthesised,
            (None, Some(Type::Path(_))) => with_turbofish(tokens),
            _ if self.is_delimited() => tokens,
            // As a bound of a range pattern or a constant argument, `-1` takes no parentheses.
            (Some(number), _) if is_negative_literal(number) && !self.is_receiver() => tokens,
            (Some(number), _) if is_negative_literal(number) => parenthesised,
            (Some(expression), _) if is_block(expression) || is_atom(expression) => tokens,
            (Some(_), _) | (_, Some(Type::TraitObject(_) | Type::ImplTrait(_))) => parenthesised,
            (None, _) => match Pat::parse_multi_with_leading_vert.parse2(tokens.clone()) {
                Ok(Pat::Or(_) | Pat::Range(_) | Pat::Ident(_)) => parenthesised,
                _ => tokens,
            },
        }
    }

    /// Whether the fragment stands between separators, so that it needs no parentheses.
    fn is_delimited(&self) -> bool {
        let is_separator = |tree: &TokenTree| is_punct(tree, ',') || is_punct(tree, ';');
        let is_open = match self.before {
            [.., first, second] if is_joint(first) => is_punct(first, '=') && is_punct(second, '>'),
            [.., last] => is_separator(last) || is_punct(last, '=') || is_punct(last, ':'),
            [] => true,
        };
        is_open && self.after.first().is_none_or(is_separator)
    }

    /// Whether a statement ends before it and another starts after it, as in `$($statement)*`.
    fn is_between_statements(&self) -> bool {
        let is_group = |tree: &TokenTree, delimiter| matches!(tree, TokenTree::Group(group) if group.delimiter() == delimiter);
        let ends = |tree: &TokenTree| {
            is_punct(tree, ';')
                || is_group(tree, Delimiter::Brace)
                || is_group(tree, Delimiter::None)
        };
        let starts = |tree: &TokenTree| match tree {
            TokenTree::Ident(word) => !["as", "else", "if", "in"].iter().any(|other| word == other),
            TokenTree::Literal(_) => true,
            _ => is_group(tree, Delimiter::None),
        };
        self.before.last().is_none_or(ends) && self.after.first().is_some_and(starts)
    }

    /// Whether a field, a method call or another postfix operator comes next.
    fn is_receiver(&self) -> bool {
        match self.after {
            [one, two, ..] if is_punct(one, '.') => !is_punct(two, '.'),
            [TokenTree::Group(group), ..] => group.delimiter() != Delimiter::Brace,
            [next, ..] => is_punct(next, '?'),
            [] => false,
        }
    }

    fn is_between(&self, is_before: impl Fn(&TokenTree) -> bool, after: char) -> bool {
        self.before.last().is_some_and(is_before)
            && self.after.first().is_some_and(|next| is_punct(next, after))
    }
}

fn is_joint(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint)
}

/// Whether `expression` is block-like. It may then be a `block` fragment, which must not be
/// parenthesised.
fn is_block(expression: &Expr) -> bool {
    use Expr::{Block, Const, ForLoop, If, Loop, Match, Unsafe, While};
    matches!(
        expression,
        Block(_) | Const(_) | ForLoop(_) | If(_) | Loop(_) | Match(_) | Unsafe(_) | While(_)
    )
}

/// Whether `expression` binds tighter than any operator beside it.
fn is_atom(expression: &Expr) -> bool {
    use Expr::{Array, Infer, Lit, Macro, Paren, Path, Repeat, Tuple};
    matches!(
        expression,
        Array(_) | Infer(_) | Lit(_) | Macro(_) | Paren(_) | Path(_) | Repeat(_) | Tuple(_)
    )
}

fn is_negative_literal(expression: &Expr) -> bool {
    match expression {
        Expr::Unary(unary) => matches!((&unary.op, &*unary.expr), (UnOp::Neg(_), Expr::Lit(_))),
        // A procedural macro can make it as one token.
        Expr::Lit(literal) => literal.to_token_stream().to_string().starts_with('-'),
        _ => false,
    }
}

/// `Vec<u8>` as `Vec::<u8>`, which is a path in types, expressions and patterns alike.
fn with_turbofish(path: TokenStream) -> TokenStream {
    let trees: Vec<_> = path.into_iter().collect();
    let (mut output, mut depth) = (TokenStream::new(), 0);
    for (index, tree) in trees.iter().enumerate() {
        let before = &trees[..index];
        if is_punct(tree, '<') {
            if depth == 0 && index > 0 && !is_path_separator(&before[index.saturating_sub(2)..]) {
                output.append(Punct::new(':', Spacing::Joint));
                output.append(Punct::new(':', Spacing::Alone));
            }
            depth += 1;
        }
        let is_arrow = before.last().is_some_and(|last| is_punct(last, '-'));
        depth -= i32::from(is_punct(tree, '>') && !is_arrow);
        output.append(tree.clone());
    }
    output
}
