//! Which variables an action may use. Its Rust is not parsed, so the answer errs towards yes.

use ll1_core::lean::LeanSlice;
use proc_macro2::{Group, TokenStream, TokenTree};

use crate::ast::{Expr, ExprKind};
use crate::program::{Branch, Item, ItemKind};

/// Whether `tokens` may use the variable `name`, in a format string too.
pub fn mentions(tokens: TokenStream, name: &str) -> bool {
    let name = name.trim_start_matches("r#");
    let mut dots_before = 0;
    tokens.into_iter().any(|tree| {
        // One dot makes it a field or a method. Two make a range.
        let is_member = dots_before == 1;
        let is_dot = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == '.');
        dots_before = if is_dot { dots_before + 1 } else { 0 };
        match tree {
            TokenTree::Group(group) => mentions(group.stream(), name),
            TokenTree::Ident(ident) => {
                !is_member && ident.to_string().trim_start_matches("r#") == name
            }
            TokenTree::Literal(literal) => {
                let text = literal.to_string();
                [
                    format!("{{{name}}}"),
                    format!("{{{name}:"),
                    format!("{{{name} "),
                    format!("{name}$"),
                ]
                .iter()
                .any(|used| text.contains(used))
            }
            TokenTree::Punct(_) => false,
        }
    })
}

impl Expr {
    /// Whether an action within it may use the variable `name`.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let mut found = false;
        self.walk(&mut |expr| {
            if let ExprKind::Group(alternatives) = &expr.kind {
                found |= alternatives.iter().any(|each| action_mentions(&each.action, name));
            }
        });
        found
    }
}

impl Item {
    /// Whether an action within it may use the variable `name`.
    pub fn mentions(&self, name: &str) -> bool {
        let mut found = false;
        self.walk(&mut |item| {
            if let ItemKind::Group(choice) = &item.kind {
                let finishes = choice.branches.map_vec(Branch::finishes).concat();
                found |= finishes.iter().any(|finish| action_mentions(&finish.action, name));
            }
        });
        found
    }
}

fn action_mentions(action: &Option<Group>, name: &str) -> bool {
    action.as_ref().is_some_and(|action| mentions(action.stream(), name))
}
