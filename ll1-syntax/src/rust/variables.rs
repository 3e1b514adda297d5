//! Which variables an action may use. Its Rust is not parsed, so the answer errs towards yes.

use proc_macro2::{Group, TokenStream, TokenTree};

use super::tokens::is_punct;

/// Whether `tokens` may use the variable `name`, in a format string too.
pub fn mentions(tokens: TokenStream, name: &str) -> bool {
    let name = name.trim_start_matches("r#");
    let mut dots_before = 0;
    tokens.into_iter().any(|tree| {
        // One dot makes it a field or a method. Two make a range.
        let is_member = dots_before == 1;
        dots_before = if is_punct(&tree, '.') { dots_before + 1 } else { 0 };
        match tree {
            TokenTree::Group(group) => mentions(group.stream(), name),
            TokenTree::Ident(ident) => {
                !is_member && ident.to_string().trim_start_matches("r#") == name
            }
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                ['}', ':', ' '].iter().any(|next| text.contains(&format!("{{{name}{next}")))
                    || text.contains(&format!("{name}$"))
            }
            TokenTree::Punct(_) => false,
        }
    })
}

/// Whether `action` may use the variable `name`.
pub(crate) fn action_mentions(action: &Option<Group>, name: &str) -> bool {
    action.as_ref().is_some_and(|action| mentions(action.stream(), name))
}
