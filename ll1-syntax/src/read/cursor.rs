//! Numbered token trees, and the cursor that reads them.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

use syn::ext::IdentExt;

use super::Read;
use crate::ast::{Literal, Name};
use crate::diagnostic::{Diagnostic, Place};
use crate::messages::reading as say;
use crate::rust::fragments::without_fragments;
use crate::rust::tokens;

/// How deep brackets may nest, in actions too. Every later stage recurses on this nesting.
const MAX_BRACKETS: usize = 128;

/// A token tree that knows its place in the whole grammar.
pub(super) struct Node {
    pub tree: TokenTree,
    pub place: Place,
    children: Vec<Node>,
    /// The outermost `macro_rules!` fragment that starts with it, and how many nodes that has.
    fragment: Option<(Group, usize)>,
}

/// Numbers `tokens`, and unwraps the invisible groups that `macro_rules!` puts around fragments.
pub(super) fn nodes(tokens: TokenStream, diagnostics: &mut Vec<Diagnostic>) -> Vec<Node> {
    let mut numbering = Numbering { next: 0, too_deep: None };
    let nodes = numbering.nodes(tokens, 0);
    diagnostics.extend(numbering.too_deep.map(|place| say::too_deep(place, MAX_BRACKETS)));
    nodes
}

struct Numbering {
    next: u32,
    too_deep: Option<Place>,
}

impl Numbering {
    fn nodes(&mut self, tokens: TokenStream, depth: usize) -> Vec<Node> {
        let mut nodes = Vec::new();
        for tree in tokens {
            self.next += 1;
            let place = Place::at(tree.span(), self.next);
            let TokenTree::Group(group) = &tree else {
                nodes.push(Node { tree, place, children: Vec::new(), fragment: None });
                continue;
            };
            if depth == MAX_BRACKETS {
                self.too_deep.get_or_insert(Place::at(group.span_open(), self.next));
                continue;
            }
            let mut children = self.nodes(group.stream(), depth + 1);
            if group.delimiter() == Delimiter::None {
                let length = children.len();
                if let Some(first) = children.first_mut().filter(|_| self.too_deep.is_none()) {
                    first.fragment = Some((group.clone(), length));
                }
                nodes.append(&mut children);
                continue;
            }
            self.next += 1;
            let place = place.to(Place::at(tree.span(), self.next));
            // What was too deep must be gone from the tree as well as from its children.
            let tree = match self.too_deep {
                None => tree,
                Some(_) => tokens::regrouped(group, stream(&children)).into(),
            };
            nodes.push(Node { tree, place, children, fragment: None });
        }
        nodes
    }
}

pub(super) fn stream(nodes: &[Node]) -> TokenStream {
    nodes.iter().map(|node| node.tree.clone()).collect()
}

/// `nodes` as Rust in which each fragment among them still stands as a whole.
pub(super) fn rust_stream(mut nodes: &[Node]) -> TokenStream {
    let mut trees = Vec::new();
    while let Some(node) = nodes.first() {
        let whole = node.fragment.clone().filter(|&(_, length)| length <= nodes.len());
        let (tree, length) =
            whole.map_or_else(|| (node.tree.clone(), 1), |(group, length)| (group.into(), length));
        trees.push(tree);
        nodes = &nodes[length..];
    }
    without_fragments(&trees)
}

impl Node {
    pub fn is_punct(&self, character: char) -> bool {
        tokens::is_punct(&self.tree, character)
    }

    /// How many nodes the fragment has that starts here, or 1.
    pub fn fragment_length(&self) -> usize {
        self.fragment.as_ref().map_or(1, |&(_, length)| length)
    }

    pub fn is_word(&self, word: &str) -> bool {
        tokens::is_word(&self.tree, word)
    }

    pub fn parentheses(&self) -> Option<Cursor<'_>> {
        self.inside(Delimiter::Parenthesis)
    }

    pub fn brackets(&self) -> Option<Cursor<'_>> {
        self.inside(Delimiter::Bracket)
    }

    pub fn braces(&self) -> Option<Cursor<'_>> {
        self.inside(Delimiter::Brace)
    }

    fn inside(&self, delimiter: Delimiter) -> Option<Cursor<'_>> {
        match &self.tree {
            TokenTree::Group(group) if group.delimiter() == delimiter => {
                Some(Cursor::new(&self.children, Place::at(group.span_close(), self.place.order.1)))
            }
            _ => None,
        }
    }

    pub fn name(&self) -> Option<Name> {
        let TokenTree::Ident(ident) = &self.tree else { return None };
        Some(Name { ident: ident.clone(), text: ident.unraw().to_string(), place: self.place })
    }

    pub fn literal(&self) -> Option<syn::Lit> {
        let TokenTree::Literal(_) = &self.tree else { return None };
        syn::parse2(self.tree.clone().into()).ok()
    }

    /// The node as a message shows it.
    pub fn describe(&self) -> String {
        match &self.tree {
            TokenTree::Group(group) => match group.delimiter() {
                Delimiter::Brace => "`{`".into(),
                Delimiter::Bracket => "`[`".into(),
                _ => "`(`".into(),
            },
            other => format!("`{}`", crate::ast::print::shortened(other, 32)),
        }
    }
}

/// What is left of a declaration or of a pair of brackets.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'nodes> {
    rest: &'nodes [Node],
    /// The node that ends it, which is where to point when something is missing.
    end: Place,
}

impl<'nodes> Cursor<'nodes> {
    pub fn new(nodes: &'nodes [Node], end: Place) -> Self {
        Self { rest: nodes, end }
    }

    pub fn rest(&self) -> &'nodes [Node] {
        self.rest
    }

    pub fn is_empty(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn peek(&self) -> Option<&'nodes Node> {
        self.rest.first()
    }

    pub fn place(&self) -> Place {
        self.peek().map_or(self.end, |node| node.place)
    }

    pub fn next(&mut self) -> Option<&'nodes Node> {
        self.rest.split_off_first()
    }

    /// Takes the next `count` nodes.
    pub fn take(&mut self, count: usize) -> &'nodes [Node] {
        self.rest.split_off(..count).unwrap_or_default()
    }

    /// Whether the characters of `symbol` come next, with no space between them.
    pub fn at_punct(&self, symbol: &str) -> bool {
        symbol.chars().enumerate().all(|(index, character)| match self.rest.get(index) {
            Some(Node { tree: TokenTree::Punct(punct), .. }) => {
                let is_last = index + 1 == symbol.len();
                punct.as_char() == character && (is_last || punct.spacing() == Spacing::Joint)
            }
            _ => false,
        })
    }

    pub fn eat_punct(&mut self, symbol: &str) -> Option<Place> {
        self.at_punct(symbol).then(|| {
            let nodes = self.take(symbol.len());
            nodes[0].place.to(nodes[nodes.len() - 1].place)
        })
    }

    /// Whether `<…>` comes next and is followed by what follows a rule's name.
    pub fn at_parameters(&self) -> bool {
        let is_inside =
            |node: &&Node| node.name().is_some() || node.is_punct(':') || node.is_punct(',');
        let mut ahead = *self;
        ahead.eat_punct("<").is_some() && {
            ahead.take(ahead.rest.iter().take_while(is_inside).count());
            ahead.eat_punct(">").is_some()
                && (ahead.at_punct("=") || ahead.at_punct("->") || ahead.eat_word("as"))
        }
    }

    pub fn at_word(&self, word: &str) -> bool {
        self.peek().is_some_and(|node| node.is_word(word))
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.at_word(word) && self.next().is_some()
    }

    /// Takes a pair of parentheses, and gives what is inside.
    pub fn parentheses(&mut self) -> Option<Self> {
        let inside = self.peek()?.parentheses()?;
        self.next();
        Some(inside)
    }

    pub fn name(&mut self) -> Option<Name> {
        let name = self.peek()?.name()?;
        self.next();
        Some(name)
    }

    /// A string or byte string.
    pub fn string(&mut self) -> Option<Literal> {
        let bytes = match self.peek()?.literal()? {
            syn::Lit::Str(text) if text.suffix().is_empty() => text.value().into_bytes(),
            syn::Lit::ByteStr(bytes) if bytes.suffix().is_empty() => bytes.value(),
            _ => return None,
        };
        Some(Literal { bytes, place: self.next()?.place })
    }

    /// A name that can be given to a Rust item or variable.
    pub fn expect_name(&mut self, what: &str) -> Read<Name> {
        let name = self.name().ok_or_else(|| self.expected(what))?;
        if name.is_reserved() {
            return Err(say::keyword_as_name(&name).into());
        }
        Ok(name)
    }

    pub fn expect_string(&mut self, what: &str) -> Read<Literal> {
        self.string().ok_or_else(|| self.expected(what))
    }

    pub fn expect_punct(&mut self, symbol: &str) -> Read<Place> {
        self.eat_punct(symbol).ok_or_else(|| self.expected(&format!("`{symbol}`")))
    }

    pub fn expect_end(&self, what: &str) -> Read<()> {
        if self.is_empty() { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn expected(&self, what: &str) -> Box<Diagnostic> {
        say::expected(self.place(), what, self.peek().map(Node::describe)).into()
    }
}
