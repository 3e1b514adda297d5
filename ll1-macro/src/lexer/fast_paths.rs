//! A [`Flow`] as code.
//!
//! A node with one way in is written where that edge is. A join is written after a labelled block
//! that holds all ways to it, so `break` goes there; a loop's head is reached by `continue`.

use proc_macro2::{Literal, Span, TokenStream};
use syn::Lifetime;

use super::Matcher;
use super::byte_set::ByteSet;
use super::flow::{Edge, Flow, Node};

/// An expression for the kind and the end of the longest match at `start`, or for where it got stuck.
pub fn scan(flow: &Flow, matchers: &[&Matcher<'_>]) -> TokenStream {
    let start = Writer { flow, matchers }.node(0);
    code! {
        'token: {
            let (mut at, mut longest) = (start, (__ll1::INVALID, start));
            'stuck: { #start }
            if longest.0 == __ll1::INVALID { (__ll1::INVALID, at) } else { longest }
        }
    }
}

/// `Lexer::skip_blanks`, if some `skip` is a plain run of bytes.
pub fn skip_blanks(flow: &Flow, matchers: &[&Matcher<'_>]) -> Option<TokenStream> {
    let (blanks, node) = flow.nodes[0].edges.iter().find_map(|(bytes, edge)| {
        let Edge::Byte(target) = edge else { return None };
        let node = &flow.nodes[*target];
        let is_skipped =
            node.accepts.is_some_and(|pattern| matchers[pattern].pattern.is_plain_skip());
        (is_skipped && node.run == *bytes).then_some((bytes, node))
    })?;
    let (pattern, run) = (blanks.pattern(), blanks.run());
    // Where the match could go on, its start may belong to something longer.
    let going_on = ByteSet::of(|byte| node.edges.iter().any(|(bytes, _)| bytes.contains(byte)));
    let undo = (!going_on.is_empty())
        .then(|| going_on.pattern())
        .map(|pattern| code!(if let Some(#pattern) = bytes.get(at) { return start; }));
    Some(code! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn skip_blanks(bytes: &[u8], start: usize) -> usize {
            let mut at = start;
            if let Some(#pattern) = bytes.get(at) {
                at += 1;
                #run
                #undo
            }
            at
        }
    })
}

struct Writer<'lexer> {
    flow: &'lexer Flow,
    matchers: &'lexer [&'lexer Matcher<'lexer>],
}

impl Writer<'_> {
    /// The code of a node and of all that it dominates. It never falls through.
    fn node(&self, index: usize) -> TokenStream {
        let node = &self.flow.nodes[index];
        let mut code = self.step(index);
        for &join in &node.joins {
            let (label, joined) = (label("to", join), self.node(join));
            code = code!(#label: { #code } #joined);
        }
        let label = label("loop", index);
        if node.is_loop { code!(#label: loop { #code }) } else { code }
    }

    fn step(&self, index: usize) -> TokenStream {
        let node = &self.flow.nodes[index];
        let run = (!node.run.is_empty()).then(|| node.run.run());
        let kind = node.accepts.map(|pattern| &self.matchers[pattern].kind);
        let stop = kind.map_or(code!(break 'stuck), |kind| code!(break 'token (#kind, at)));
        if node.edges.is_empty() {
            return code!(#run #stop;);
        }
        let edges = node.edges.iter().map(|&(bytes, edge)| {
            let Some(target) = edge.target() else {
                return (bytes, code!(break 'token (__ll1::UNSCANNED, at)));
            };
            let may_get_stuck = self.flow.nodes[target].accepts.is_none();
            let remember = kind.filter(|_| may_get_stuck).map(|kind| code!(longest = (#kind, at);));
            let width = if edge == Edge::Byte(target) {
                code!(1)
            } else {
                code!(__ll1::char_width(bytes[at]))
            };
            let onward = self.go(index, target);
            (bytes, code!({ #remember at += #width; #onward }))
        });
        if index == 0 {
            return self.first_step(edges.collect());
        }
        let (patterns, bodies): (Vec<_>, Vec<_>) =
            edges.map(|(bytes, body)| (bytes.pattern(), body)).unzip();
        code!(#run match bytes.get(at) { #(Some(#patterns) => #bodies,)* _ => #stop, })
    }

    /// The first byte is the hardest to predict, so a table makes one jump of it. Tokens of one
    /// byte share a single target, and get their kind from a second table without any branch.
    fn first_step(&self, edges: Vec<(ByteSet, TokenStream)>) -> TokenStream {
        let (mut whole, mut kinds, mut longer) = (Vec::new(), Vec::new(), Vec::new());
        for ((bytes, body), (_, edge)) in edges.into_iter().zip(&self.flow.nodes[0].edges) {
            match edge.target().map(|target| &self.flow.nodes[target]) {
                Some(Node { accepts: Some(pattern), run, edges, is_join: false, .. })
                    if run.is_empty() && edges.is_empty() && matches!(edge, Edge::Byte(_)) =>
                {
                    whole.push(bytes);
                    kinds.push(&self.matchers[*pattern].kind);
                }
                _ => longer.push((bytes, body)),
            }
        }
        // With 256 ways there is no byte left over, so the index of "none" is never needed then.
        let ways: Vec<&ByteSet> =
            whole.iter().chain(longer.iter().map(|(bytes, _)| bytes)).collect();
        let way_of =
            |byte| ways.iter().position(|bytes| bytes.contains(byte)).unwrap_or(ways.len()) as u8;
        let table = Literal::byte_string(&(0..=u8::MAX).map(way_of).collect::<Vec<_>>());
        let (count, indices) = (kinds.len(), (kinds.len()..).map(Literal::usize_unsuffixed));
        let bodies = longer.iter().map(|(_, body)| body);
        let indices = indices.take(longer.len());
        code! {
            const WHOLE: [__ll1::Kind; #count] = [#(#kinds),*];
            let way = usize::from(#table[usize::from(bytes[at])]);
            if let Some(&kind) = WHOLE.get(way) { break 'token (kind, at + 1); }
            match way { #(#indices => #bodies,)* _ => break 'stuck, }
        }
    }

    fn go(&self, from: usize, to: usize) -> TokenStream {
        let (source, target) = (&self.flow.nodes[from], &self.flow.nodes[to]);
        if target.order < source.order {
            let label = label("loop", to);
            code!(continue #label;)
        } else if target.is_join {
            let label = label("to", to);
            code!(break #label;)
        } else {
            self.node(to)
        }
    }
}

fn label(purpose: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{purpose}_{node}"), Span::mixed_site())
}
