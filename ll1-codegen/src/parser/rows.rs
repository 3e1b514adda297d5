//! The sets of tokens that an error may have to list, each under a name.

use std::collections::HashMap;

use ll1_core::TokenSet;
use ll1_runtime::token_set::Runs;
use ll1_syntax::program::Program;
use proc_macro2::{Ident, Literal, TokenStream};

use crate::kinds::{self, Namespace};

/// Numbers sets of tokens, so that each distinct one is emitted once.
pub struct Rows<'grammar> {
    program: &'grammar Program,
    rows: Vec<(Ident, TokenSet)>,
    indices: HashMap<TokenSet, usize>,
    namespace: Namespace,
}

impl<'grammar> Rows<'grammar> {
    pub fn new(program: &'grammar Program) -> Self {
        Self { program, rows: Vec::new(), indices: HashMap::new(), namespace: Namespace::default() }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The constant for the row of `set`.
    pub fn index(&mut self, set: &TokenSet) -> TokenStream {
        let index = *self.indices.entry(set.clone()).or_insert_with(|| {
            let name = self.namespace.fresh(&kinds::describe(self.program, set));
            self.rows.push((name, set.clone()));
            self.rows.len() - 1
        });
        let name = &self.rows[index].0;
        quote_mixed!(__expected::#name)
    }

    /// The constant for a new row of no tokens, which marks the end of a non-associative operator.
    pub fn fresh(&mut self) -> TokenStream {
        let name = self.namespace.fresh("after_nonassoc");
        self.rows.push((name.clone(), TokenSet::new()));
        quote_mixed!(__expected::#name)
    }

    /// The module that holds the constants.
    pub fn constants(&self) -> TokenStream {
        let names = self.rows.iter().map(|(name, _)| name);
        let values = (0..self.len()).map(Literal::usize_unsuffixed);
        quote_mixed! {
            mod __expected { #(pub const #names: usize = #values;)* }
        }
    }

    /// The sets as one byte string.
    pub fn flattened(&self) -> Literal {
        let mut bytes = Vec::new();
        self.rows.iter().for_each(|(_, set)| Runs::write(self.program.columns(set), &mut bytes));
        Literal::byte_string(&bytes)
    }
}
