//! `#[…]` before a declaration, an alternative or an item.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

use super::cursor::{Cursor, Node, stream};
use super::{Read, rust};
use crate::ast::{Attributes, Name};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;

/// The attributes of this language, with what each goes on.
const KNOWN: &[(&str, &str)] = &[
    ("ignore_case", "the `mod` line"),
    ("bytes", "the `mod` line"),
    ("ast", "the `mod` line"),
    ("keep_bom", "the `mod` line"),
    ("no_fast_paths", "the `mod` line"),
    ("max_depth", "the `mod` line"),
    ("max_stack", "the `mod` line"),
    ("max_chain", "the `mod` line"),
    ("max_lookahead", "the `mod` line"),
    ("priority", "a `token` or a `skip`"),
    ("contextual", "a `token`"),
    ("no_skip", "a rule, before `rule`"),
    ("lookahead", "an alternative, or an optional or repeated item"),
    ("transparent", "a rule, or an alternative of a rule"),
    ("variant", "an alternative of a rule, before its first item"),
    ("recover", "a rule, before `rule`"),
    ("left_factor", "a rule, before `rule`"),
    ("left", "an alternative of a rule, before its first item"),
    ("right", "an alternative of a rule, before its first item"),
    ("nonassoc", "an alternative of a rule, before its first item"),
    ("prefix", "an alternative of a rule, before its first item"),
    ("greedy", "an optional or repeated item, before its binding"),
    ("fallback", "an alternative, before its first item"),
    ("if", "an alternative, before its first item"),
];

/// One attribute.
pub(super) struct Attribute<'nodes> {
    pub name: Name,
    pub place: Place,
    /// What follows the name.
    arguments: Cursor<'nodes>,
    /// The `#` and the brackets.
    nodes: &'nodes [Node],
}

/// The attributes at the cursor that nobody has taken yet.
pub(super) struct Pending<'nodes>(Vec<Attribute<'nodes>>);

impl<'nodes> Pending<'nodes> {
    pub fn read(cursor: &mut Cursor<'nodes>) -> Read<Self> {
        let mut attributes = Vec::new();
        while cursor.at_punct("#") {
            let nodes = cursor.rest();
            cursor.next();
            if let Some(bang) = cursor.eat_punct("!") {
                return Err(say::inner_attribute(nodes[0].place.to(bang)).into());
            }
            let brackets = cursor.peek().and_then(|node| node.brackets());
            let mut arguments = brackets.ok_or_else(|| cursor.expected("`[` after `#`"))?;
            cursor.next();
            let name = arguments.name().ok_or_else(|| arguments.expected("an attribute"))?;
            let place = nodes[0].place.to(nodes[1].place);
            attributes.push(Attribute { name, place, arguments, nodes: &nodes[..2] });
        }
        Ok(Self(attributes))
    }

    pub fn take(&mut self, name: &str) -> Option<Attribute<'nodes>> {
        let index = self.0.iter().position(|attribute| attribute.name.text == name)?;
        Some(self.0.remove(index))
    }

    /// Takes an attribute that has no arguments.
    pub fn flag(&mut self, name: &str, diagnostics: &mut Vec<Diagnostic>) -> Option<Place> {
        let attribute = self.take(name)?;
        if !attribute.arguments.is_empty() {
            diagnostics.push(say::attribute_form(attribute.place, &format!("#[{name}]")));
        }
        Some(attribute.place)
    }

    /// Takes an attribute whose argument is a constant expression.
    pub fn constant(
        &mut self,
        name: &str,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<TokenStream> {
        let attribute = self.take(name)?;
        let inside = attribute.parenthesised();
        let expression =
            inside.and_then(|mut inside| rust::rest::<syn::Expr>(&mut inside, "").ok());
        if expression.is_none() {
            diagnostics.push(say::attribute_form(attribute.place, &format!("#[{name}(1000)]")));
        }
        expression
    }

    /// Takes `#[variant(Name)]`.
    pub fn variant(&mut self) -> Read<Option<Name>> {
        let Some(attribute) = self.take("variant") else { return Ok(None) };
        let inside = attribute.parenthesised().filter(|inside| inside.rest().len() == 1);
        let mut inside =
            inside.ok_or_else(|| say::attribute_form(attribute.place, "#[variant(Add)]"))?;
        inside.expect_name("the variant's name").map(Some)
    }

    /// Takes `#[recover(value)]`, and gives the value in braces.
    pub fn recover(&mut self, diagnostics: &mut Vec<Diagnostic>) -> Option<(Place, Group)> {
        let attribute = self.take("recover")?;
        match attribute.arguments.rest() {
            [Node { tree: TokenTree::Group(value), .. }]
                if value.delimiter() == Delimiter::Parenthesis && !value.stream().is_empty() =>
            {
                let mut block = Group::new(Delimiter::Brace, value.stream());
                block.set_span(value.span());
                Some((attribute.place, block))
            }
            _ => {
                diagnostics.push(say::attribute_form(attribute.place, "#[recover(Expr::Error)]"));
                None
            }
        }
    }

    /// Sorts what is left into docs and lints. Anything else is a mistake, unless `open`.
    pub fn finish(self, open: bool, diagnostics: &mut Vec<Diagnostic>) -> Attributes {
        let mut sorted = Attributes::default();
        for attribute in self.0 {
            let name = attribute.name.text.as_str();
            let is_ours = KNOWN.iter().any(|(known, _)| *known == name);
            match name {
                _ if !is_ours && !attribute.is_rust(diagnostics) => {}
                "doc" => sorted.docs.extend(stream(attribute.nodes)),
                "warn" | "deny" | "forbid" => sorted.lints.extend(stream(attribute.nodes)),
                // `expect` becomes `allow`: lints are copied to several items, and an expectation
                // would fail on most.
                "allow" | "expect" => {
                    let mut lints = attribute.parenthesised().into_iter().flat_map(|it| it.rest());
                    sorted.allows_unused |=
                        lints.any(|lint| lint.is_word("unused") || lint.is_word("dead_code"));
                    let arguments = stream(attribute.arguments.rest());
                    sorted.lints.extend(quote_spanned!(attribute.place.end=> #[allow #arguments]));
                }
                _ if open && !is_ours => sorted.others.extend(stream(attribute.nodes)),
                _ => diagnostics.push(say::stray_attribute(&attribute.name, KNOWN)),
            }
        }
        sorted
    }

    /// Rejects any attribute left inside a rule, except doc comments, which count as plain comments
    /// there.
    pub fn finish_inside_rule(self) -> Read<()> {
        match self.0.iter().find(|attribute| attribute.name.text != "doc") {
            Some(attribute) => Err(say::stray_attribute(&attribute.name, KNOWN).into()),
            None => Ok(()),
        }
    }
}

impl<'nodes> Attribute<'nodes> {
    /// Whether it can be passed on to rustc. If not, the mistake is reported.
    fn is_rust(&self, diagnostics: &mut Vec<Diagnostic>) -> bool {
        let parsed = rust::checked(self.nodes, "a Rust attribute", |input| {
            syn::Attribute::parse_outer(input).map(drop)
        });
        parsed.map_err(|mistake| diagnostics.push(*mistake)).is_ok()
    }

    pub fn has_arguments(&self) -> bool {
        !self.arguments.is_empty()
    }

    pub fn parenthesised(&self) -> Option<Cursor<'nodes>> {
        match self.arguments.rest() {
            [only] => only.parentheses(),
            _ => None,
        }
    }

    /// Its argument, a whole number, if it has one.
    pub fn number(&self) -> Read<Option<u32>> {
        if self.arguments.is_empty() {
            return Ok(None);
        }
        let number = self.parenthesised().and_then(|inside| match inside.rest() {
            [only] => match only.literal()? {
                syn::Lit::Int(number) => number.base10_parse().ok(),
                _ => None,
            },
            _ => None,
        });
        number.map(Some).ok_or_else(|| self.needs_number())
    }

    pub fn needs_number(&self) -> Box<Diagnostic> {
        say::attribute_form(self.place, &format!("#[{}(1)]", self.name.text)).into()
    }
}
