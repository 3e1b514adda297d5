//! The lexer: fast paths derived from the patterns, with logos behind them.
//!
//! The fast paths are the patterns' own automaton, written out as structured code. Wherever that
//! would be large or awkward, as inside a Unicode class, they hand the whole token to logos. So
//! they give the tokens that logos gives, whatever the patterns are.

mod byte_set;
pub(crate) mod external;
mod fast_paths;
mod flow;
mod guide;
mod keywords;
mod logos;
mod rescans;
pub(crate) mod two_byte;

use ll1_core::lean::LeanIterator;
use ll1_syntax::Checked;
use ll1_syntax::ast::Extension;
use ll1_syntax::lexicon::{Automaton, Lexicon, Pattern};
use proc_macro2::{Literal, TokenStream};
use quote::format_ident;

use crate::{kinds, user_code};
use byte_set::ByteSet;
use flow::Flow;
pub use guide::Guide;
use guide::Starts;
use keywords::Keywords;
use two_byte::ShortTokens;

/// A pattern, with the kind that a match of its regex has.
struct Matcher<'grammar> {
    pattern: &'grammar Pattern,
    kind: TokenStream,
}

/// A grammar's source of tokens.
#[derive(Default)]
pub struct Lexer {
    /// The module `__lexer`.
    pub module: TokenStream,
    /// Items that must stand where they see the user's.
    pub callbacks: TokenStream,
    pub guide: Guide,
}

pub fn expand(checked: &Checked, lexicon: &Lexicon) -> Lexer {
    let options = &checked.syntax.options;
    let is_text = options.bytes.is_none();
    let input = if is_text { code!(__ll1::str) } else { code!([__ll1::u8]) };
    let Extensions { matchers, arms: extensions, callbacks } =
        Extensions::new(checked, lexicon, &input);

    let has_fast_paths = options.no_fast_paths.is_none() || matchers.is_empty();
    let front = has_fast_paths.then(|| Front::of_fast_paths(checked, lexicon, &matchers)).flatten();
    let Front { scan, starts, lookup, members, guide, for_logos } =
        front.unwrap_or_else(|| Front {
            scan: code!((__ll1::UNSCANNED, start)),
            for_logos: Some(matchers.iter().collect_vec()),
            ..Front::default()
        });
    let logos = for_logos.map(|matchers| logos::expand(&matchers, is_text));
    let ask_logos = logos
        .is_some()
        .then(|| code!(__ll1::UNSCANNED => keyword(bytes, start, by_logos(input, window)),));
    let rescans = rescans::expand(lexicon, is_text);
    let keeps_bom = options.keep_bom.map(|_| {
        code!(
            const KEEPS_BOM: bool = true;
        )
    });
    let module = code! {
        #[doc(hidden)]
        #[allow(dead_code, unreachable_code, unused_imports, unused_variables)]
        pub mod __lexer {
            use super::{__kind, __ll1};
            // For a crate with `#![no_implicit_prelude]`. The code from logos needs `Ord`.
            use __ll1::{AsRef as _, Clone as _, Iterator as _, Ok, Option, Ord as _, Some};

            pub enum Lexer {}

            #starts

            impl __ll1::Lexer for Lexer {
                type Input = #input;
                #rescans
                #keeps_bom

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn scan(bytes: &[u8], start: usize, transitions: u64) -> (__ll1::Kind, usize) {
                    keyword(bytes, start, #scan)
                }

                #[inline(never)]
                fn settle(input: &#input, window: __ll1::Range<usize>, found: (__ll1::Kind, usize)) -> (__ll1::Kind, usize) {
                    let (bytes, start): (&[u8], usize) = (input.as_ref(), window.start);
                    let found = match found.0 {
                        __ll1::INVALID => (__ll1::INVALID, __ll1::invalid_end(input, start, found.1)),
                        #ask_logos
                        _ => found,
                    };
                    match found.0 { #extensions _ => found }
                }

                #members
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn keyword(bytes: &[u8], start: usize, found: (__ll1::Kind, usize)) -> (__ll1::Kind, usize) {
                #lookup
                found
            }

            #logos
        }
    };
    let import = starts.map(|_| {
        code!(
            #[allow(unused_imports)]
            use super::__lexer::__starts;
        )
    });
    Lexer { module, callbacks: code!(#import #callbacks), guide }
}

/// What stands in front of logos.
#[derive(Default)]
struct Front<'lexer> {
    /// An expression for the longest match at `start`.
    scan: TokenStream,
    /// The module `__starts`.
    starts: Option<TokenStream>,
    /// Statements that turn it into a keyword.
    lookup: TokenStream,
    /// The members of `Lexer` that it overrides.
    members: TokenStream,
    guide: Guide,
    /// The patterns that logos gets, if it is needed.
    for_logos: Option<Vec<&'lexer Matcher<'lexer>>>,
}

impl<'lexer> Front<'lexer> {
    /// `None` if the automaton is too large without the keywords, each of which raises its limit.
    fn of_fast_paths(
        checked: &Checked,
        lexicon: &Lexicon,
        matchers: &'lexer [Matcher<'lexer>],
    ) -> Option<Self> {
        let (program, options) = (&checked.program, &checked.syntax.options);
        let is_text = options.bytes.is_none();
        let keywords = Keywords::new(lexicon, options.ignore_case.is_some());
        let rest = matchers.iter().enumerate().filter(|&(index, _)| !keywords.contains(index));
        let rest = rest.map(|(_, matcher)| matcher).collect_vec();
        let hirs = rest.iter().map(|matcher| &matcher.pattern.hir).collect_vec();
        let automaton = Automaton::new(&hirs, !is_text)?;
        let flow = Flow::new(&automaton, is_text);

        let starts = Starts::new(program, &flow, &rest);
        let keywords_in = keywords.keywords_in(lexicon);
        let short = ShortTokens::new(&flow, &|index| {
            let pattern = rest[index].pattern;
            let has_keywords = keywords_in.iter().any(|&(regex, _)| Some(regex) == pattern.token);
            pattern.token.filter(|_| pattern.extension.is_none() && !has_keywords)
        });
        let (short_table, skip_blanks) =
            (short.expand(program), fast_paths::skip_blanks(&flow, &rest));
        Some(Self {
            scan: fast_paths::scan(&flow, &rest, &starts),
            starts: Some(starts.constants()),
            lookup: keywords.lookup(matchers),
            members: code!(#short_table #skip_blanks),
            guide: Guide::new(program, &flow, &rest, &keywords_in, &starts, short),
            for_logos: flow.needs_logos().then_some(rest),
        })
    }
}

/// `until` and `then`. The regex of such a pattern gives a kind that means "unclosed", and an arm
/// on that kind looks for the rest.
struct Extensions<'grammar> {
    matchers: Vec<Matcher<'grammar>>,
    arms: TokenStream,
    callbacks: TokenStream,
}

impl<'grammar> Extensions<'grammar> {
    fn new(checked: &Checked, lexicon: &'grammar Lexicon, input: &TokenStream) -> Self {
        let mut this =
            Self { matchers: Vec::new(), arms: TokenStream::new(), callbacks: TokenStream::new() };
        let mut count = 0u16;
        for pattern in &lexicon.patterns {
            let kind = pattern
                .token
                .map_or(code!(__ll1::SKIPPED), |token| kinds::kind(&checked.program, token));
            let closed = match &pattern.extension {
                None => {
                    this.matchers.push(Matcher { pattern, kind });
                    continue;
                }
                Some(Extension::Until(closer)) => {
                    let others = ByteSet::of(|byte| byte != closer.bytes[0]).class();
                    let closer = Literal::byte_string(&closer.bytes);
                    code!(__ll1::extend_until(bytes, found, #closer, &#others, #kind))
                }
                Some(Extension::Then(path)) => {
                    let (name, path) = (format_ident!("__THEN_{count}"), user_code::relocate(path));
                    this.callbacks.extend(code! {
                        pub(super) const #name: fn(&#input, &#input) -> __ll1::Option<__ll1::usize> = #path;
                    });
                    let more =
                        code!(super::__rules::#name(&input[start..found.1], &input[found.1..]));
                    code!(__ll1::extend_by(input, found, #more, #kind))
                }
            };
            let kind = code!(__ll1::UNCLOSED + #count);
            this.arms.extend(code!(kind if kind == #kind => #closed,));
            this.matchers.push(Matcher { pattern, kind });
            count += 1;
        }
        this
    }
}
