//! Emits the lexer's fast paths from a [`Flow`].
//!
//! A node with one incoming edge is inlined at that edge. A join follows a labelled block that
//! holds all its incoming edges, so `break` reaches it. `continue` reaches the head of a loop.

use proc_macro2::{Span, TokenStream};
use syn::Lifetime;

use super::Matcher;
use super::byte_set::ByteSet;
use super::flow::{Edge, Flow};
use super::guide::Starts;

/// How many bytes of a narrow run are tested one by one before the vector scan. Blanks come either
/// alone or as a long indent, so they get fewer than a run inside a token.
const BLANKS_SINGLY: usize = 1;
const DIGITS_SINGLY: usize = 3;
/// With this many edges, the start state is sure to become a jump table.
const MIN_TABLE_EDGES: usize = 8;

/// An expression for the kind and the end of the longest match at `start`, or for where it got stuck.
/// Unless the constant `DECODES` is true, it gives up where it would need a character's letter.
pub fn scan(flow: &Flow, matchers: &[&Matcher<'_>], starts: &Starts) -> TokenStream {
    let start = Writer { flow, matchers, starts }.node(0);
    quote_mixed! {
        'token: {
            let (mut at, mut longest) = (start, (__ll1::INVALID, start));
            'stuck: { #start }
            __ll1::fall_back::<Lexer>(longest, at, transitions)
        }
    }
}

/// `Lexer::skip_blanks`, if some `skip` is a plain run of bytes.
pub fn skip_blanks(flow: &Flow, matchers: &[&Matcher<'_>]) -> Option<TokenStream> {
    let edges = flow.nodes[0].edges.iter().filter_map(|&(bytes, edge)| {
        let Edge::Byte(target) = edge else { return None };
        let skip = flow.nodes[target].accepts.filter(|&it| matchers[it].pattern.is_plain_skip())?;
        Some((bytes, skip))
    });
    // Another pattern that starts with some of the blanks splits the edge of their skip.
    let whole = |skip| edges.clone().filter(move |edge| edge.1 == skip).map(|(bytes, _)| bytes);
    let (blanks, going_on) = edges.clone().find_map(|(part, skip)| {
        let all = whole(skip).fold(part, |all, bytes| all.union(&bytes));
        [all, part].into_iter().find_map(|blanks| Some((blanks, flow.after_run(&blanks, skip)?)))
    })?;
    let pattern = blanks.pattern();
    // A run near the end of the input is left to the full lexer, since part of a run is not a
    // match.
    let run = blanks.run(BLANKS_SINGLY, |class| {
        quote_mixed! {
            let Some(end) = #class.predicted_run(bytes, at, indent) else { return start };
            at = end;
        }
    });
    // If the next byte continues the match, these blanks may start a longer token, so leave them.
    let going_on = going_on.pattern_if_any();
    let undo =
        going_on.map(|next| quote_mixed!(if let Some(#next) = bytes.get(at) { return start; }));
    Some(quote_mixed! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn skip_blanks(bytes: &[u8], start: usize, indent: Option<&mut __ll1::BlankRun>) -> usize {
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
    starts: &'lexer Starts,
    matchers: &'lexer [&'lexer Matcher<'lexer>],
}

impl Writer<'_> {
    /// The code of a node and of all that it dominates. It never falls through.
    fn node(&self, index: usize) -> TokenStream {
        let node = &self.flow.nodes[index];
        let mut code = self.step(index);
        for &join in &node.joins {
            let (label, joined) = (label("to", join), self.node(join));
            code = quote_mixed!(#label: { #code } #joined);
        }
        let label = label("loop", index);
        if node.is_loop { quote_mixed!(#label: loop { #code }) } else { code }
    }

    /// The code that takes the run of a node, and then follows one of its edges or stops.
    fn step(&self, index: usize) -> TokenStream {
        let node = &self.flow.nodes[index];
        let run = (!node.run.is_empty()).then(|| {
            node.run.run(DIGITS_SINGLY, |class| {
                quote_mixed! {
                    let Some(end) = __ll1::run(&#class, bytes, at, transitions) else {
                        break 'token (__ll1::UNSCANNED, at);
                    };
                    at = end;
                }
            })
        });
        let kind = node.accepts.map(|pattern| &self.matchers[pattern].kind);
        let stop =
            kind.map_or(quote_mixed!(break 'stuck), |kind| quote_mixed!(break 'token (#kind, at)));
        if node.edges.is_empty() {
            return quote_mixed!(#run #stop;);
        }
        let arms = node.edges.iter().enumerate().map(|(transition, &(bytes, edge))| {
            let head = self.arm_head(index, transition);
            let give_up = quote_mixed!(break 'token (__ll1::UNSCANNED, at));
            let Some(target) = edge.target() else {
                return quote_mixed!(#head => #give_up,);
            };
            let may_get_stuck = self.flow.nodes[target].accepts.is_none();
            let remember =
                kind.filter(|_| may_get_stuck).map(|kind| quote_mixed!(longest = (#kind, at);));
            let width = match edge {
                Edge::Byte(_) => quote_mixed!(1),
                _ => quote_mixed!(__ll1::char_width(bytes[at])),
            };
            let onward = self.go(index, target);
            let take = quote_mixed!({ #remember at += #width; #onward });
            let Edge::Letters(_, letters) = edge else {
                return quote_mixed!(#head => #take);
            };
            let pattern = bytes.pattern();
            quote_mixed!(Some(#pattern) if !DECODES || LETTERS.is_among(#letters, bytes, at) => {
                if !DECODES { #give_up }
                #take
            })
        });
        // logos reads bytes, so its invalid text takes in a character that starts like a valid one.
        let wide = node.edges.iter().filter(|(_, edge)| matches!(edge, Edge::Letters(..)));
        let leads = wide.fold(ByteSet::default(), |leads, (bytes, _)| leads.union(bytes));
        let leads = leads.pattern_if_any().filter(|_| kind.is_none()).into_iter();
        quote_mixed!(#run match bytes.get(at) { #(#arms)* #(Some(#leads) => { at += 1; #stop })* _ => #stop, })
    }

    /// The pattern and any guard of the arm for a transition of the node at `index`.
    fn arm_head(&self, index: usize, transition: usize) -> TokenStream {
        let edges = &self.flow.nodes[index].edges;
        let (bytes, is_table) = (edges[transition].0, edges.len() >= MIN_TABLE_EDGES);
        if index == 0 {
            let pattern = if is_table { bytes.table_pattern() } else { bytes.pattern() };
            let bit = self.starts.bit(transition);
            quote_mixed!(Some(#pattern) if transitions & #bit != 0)
        } else if let Some(test) = bytes.bitmap_test().filter(|_| !is_table) {
            quote_mixed!(Some(&byte) if #test)
        } else {
            let pattern = bytes.pattern();
            quote_mixed!(Some(#pattern))
        }
    }

    /// The code that continues at the node `to`: a jump, or the node itself.
    fn go(&self, from: usize, to: usize) -> TokenStream {
        let (source, target) = (&self.flow.nodes[from], &self.flow.nodes[to]);
        if target.order <= source.order {
            let label = label("loop", to);
            quote_mixed!(continue #label;)
        } else if target.is_join {
            let label = label("to", to);
            quote_mixed!(break #label;)
        } else {
            self.node(to)
        }
    }
}

fn label(purpose: &str, node: usize) -> Lifetime {
    Lifetime::new(&format!("'{purpose}_{node}"), Span::mixed_site())
}
