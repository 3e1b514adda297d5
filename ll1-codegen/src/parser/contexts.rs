//! Context-dependent lexing: computes the context that is passed to each rule call and token fetch.
//!
//! Every function has the parameter `follow`: the tokens that can come after its rule.

use ll1_core::{TokenId, TokenSet};
use ll1_syntax::program::flags::Flags;
use ll1_syntax::program::{Item, ItemKind, Program};
use ll1_syntax::table::{Contexts, Site};
use ll1_syntax::{Checked, ast};
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::Emitter;
use crate::kinds::{self, Namespace};

/// A constant for each context and mask.
pub(super) struct ContextNames<'grammar> {
    pub contexts: &'grammar Contexts,
    names: Vec<Ident>,
}

/// The constants for the contexts before and after a `pub` rule.
pub fn entry_contexts(declaration: &ast::Rule) -> [Ident; 2] {
    ["before", "after"]
        .map(|side| Ident::new(&format!("__{side}_{}", declaration.name.text), Span::mixed_site()))
}

impl<'grammar> ContextNames<'grammar> {
    pub fn new(program: &Program, contexts: &'grammar Contexts) -> Self {
        let mut namespace = Namespace::default();
        let names = contexts.words.iter().map(|words| {
            let is_member = |id: &usize| words[id / 64] >> (id % 64) & 1 == 1;
            let tokens: TokenSet =
                (0..program.tokens.len()).filter(is_member).map(TokenId::from_index).collect();
            namespace.fresh(&kinds::describe(program, &tokens))
        });
        Self { contexts, names: names.collect() }
    }

    /// The type `__Follow`, the module `__context`, and the constants of [`entry_contexts`].
    pub fn constants(&self, Checked { syntax, program, .. }: &Checked) -> TokenStream {
        let (names, width) = (&self.names, self.contexts.words[0].len());
        let values = self.contexts.words.iter().map(|words| {
            let words = words.iter().copied().map(Literal::u64_unsuffixed);
            quote_mixed!(super::__ll1::Follow([#(#words),*]))
        });
        let entries = program.entries().map(|entry| {
            let declaration = program.rules[program.origins[entry.index()].owner].declaration;
            let names = entry_contexts(&syntax.rules[declaration]);
            let values = self.contexts.around_entry(entry).map(|site| self.constant(site.first));
            quote_mixed!(#(pub(super) const #names: __Follow = #values;)*)
        });
        quote_mixed! {
            const __WIDTH: __ll1::usize = #width;
            type __Follow = __ll1::Follow<__WIDTH>;

            mod __context { #(pub const #names: super::__Follow = #values;)* }

            #(#entries)*
        }
    }

    fn constant(&self, index: u32) -> TokenStream {
        let name = &self.names[index as usize];
        quote_mixed!(__context::#name)
    }
}

impl Emitter<'_> {
    /// An expression for a reference to the context at the `site` that the current rule has for its flags.
    pub(super) fn context_at(
        &self,
        names: &ContextNames<'_>,
        site: impl Fn(Flags) -> Option<Site>,
    ) -> TokenStream {
        let sites = Vec::from_iter(
            self.program.settings(self.rule).iter().filter_map(|&flags| site(flags)),
        );
        let [own, mask] = [|site: Site| site.first, |site: Site| site.keep].map(|part| {
            let constant = |flags| Some(names.constant(part(site(flags)?)));
            let constant = self
                .by_setting(self.rule, |flags| constant(flags).map(|name| quote_mixed!(&#name)));
            constant.unwrap_or(quote_mixed!(follow))
        });
        let keep = |keep| sites.iter().all(|site| site.keep == keep);
        if keep(Contexts::NOTHING) {
            own
        } else if !keep(Contexts::EVERYTHING) {
            quote_mixed!(&follow.and(#mask).or(#own))
        } else if sites.iter().all(|site| site.first == Contexts::NOTHING) {
            quote_mixed!(follow)
        } else {
            quote_mixed!(&follow.or(#own))
        }
    }

    fn context_after(&self, names: &ContextNames<'_>, item: &Item) -> TokenStream {
        let (production, index) = item.position;
        self.context_at(names, |flags| {
            Some(names.contexts.after((self.program.production_in(production, flags)?, index)))
        })
    }

    /// If lexing depends on context, a statement that fetches the token after `item`, or after the
    /// rule for `None`. The token is likely to be one of `next`.
    pub(super) fn fetch_in_context(
        &self,
        item: Option<&Item>,
        next: &TokenSet,
    ) -> Option<TokenStream> {
        let names = self.contexts.as_ref()?;
        let context = item.map_or(quote_mixed!(follow), |item| self.context_after(names, item));
        let hide = self.program.rules[self.rule].no_skip.then(|| quote_mixed!(p.want_touching();));
        let advance = self.guide.advance_in(self.program, &context, next);
        Some(quote_mixed!(#advance #hide))
    }

    /// Wraps `call`, the code of `item`, to pass its context and to restore this rule's
    /// `#[no_skip]` state afterwards.
    pub(super) fn call_in_context(&self, item: &Item, call: TokenStream) -> TokenStream {
        let Some(names) = &self.contexts else { return call };
        let context = self.context_after(names, item);
        let no_skip = self.program.rules[self.rule].no_skip;
        let may_differ =
            matches!(item.kind, ItemKind::Call(callee) if no_skip || self.may_end_touching(callee));
        if !may_differ || self.deferral.of_item(item) {
            return quote_mixed!({ let follow = #context; #call });
        }
        // The callee has fetched the token after it, which now lies between two items of this rule.
        let mut resume = match no_skip {
            true => quote_mixed!(p.want_touching();),
            false => quote_mixed!(p.allow_spacing();),
        };
        let mut count = None;
        if self.outline.analysis.nullable_of(&[item.symbol]) {
            count = Some(quote_mixed!(let fetched = p.fetched();));
            resume = quote_mixed!(if p.fetched() != fetched { #resume });
        }
        quote_mixed!({ let follow = #context; #count let value = #call; #resume value })
    }

    /// Whether a call of `rule` may end in a `#[no_skip]` rule: itself, or one that it jumps to.
    fn may_end_touching(&self, rule: usize) -> bool {
        self.loop_members(rule).iter().chain([&rule]).any(|&each| self.program.rules[each].no_skip)
    }
}
