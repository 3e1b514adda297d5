//! The lexer: fast paths derived from the patterns, with logos as the fallback.
//!
//! The fast paths are the patterns' DFA, written as structured code. Where that code would be large or
//! irregular, they leave the whole token to logos. So they give the same tokens as logos for any patterns.

mod byte_set;
mod contextual;
mod extensions;
pub(crate) mod external;
mod fast_paths;
mod flow;
mod guide;
mod keywords;
mod letters;
mod literals;
mod logos;
mod rescans;
pub(crate) mod two_byte;

use ll1_syntax::Checked;
use ll1_syntax::lexicon::{Automaton, Lexicon, Pattern};
use proc_macro2::TokenStream;

use crate::kinds;
use crate::signature::text_type;
use extensions::Extensions;
use flow::Flow;
pub use guide::Guide;
use guide::Starts;
use keywords::Keywords;
use letters::WideLetters;
pub use logos::DeriveLogos;
use two_byte::ShortTokens;

/// A pattern, with the kind that a match of its regex has.
struct Matcher<'grammar> {
    pattern: &'grammar Pattern,
    kind: TokenStream,
}

/// The generated code for a grammar's token source.
#[derive(Default)]
pub struct Lexer {
    /// The module `__lexer`.
    pub module: TokenStream,
    /// Items that must be placed in a module where the user's items are in scope.
    pub callbacks: TokenStream,
    pub guide: Guide,
}

pub fn expand(checked: &Checked, lexicon: &Lexicon, derive_logos: DeriveLogos) -> Lexer {
    let Extensions { arms, callbacks } = Extensions::new(checked, lexicon);
    let (items, guide) = if checked.syntax.is_contextual() {
        contextual::expand(checked, lexicon, &arms, derive_logos)
    } else {
        let rescans = rescans::expand(lexicon, checked.syntax.options.bytes.is_none());
        let keep_bom = checked.syntax.options.keep_bom;
        let keeps_bom = keep_bom.map(|_| quote_mixed! { const KEEPS_BOM: bool = true; });
        scanner(checked, lexicon, &quote_mixed!(#rescans #keeps_bom), &arms, derive_logos)
    };
    let prelude = prelude();
    let module = quote_mixed! {
        #[doc(hidden)]
        pub mod __lexer { #prelude #items }
    };
    Lexer { module, callbacks, guide }
}

/// The imports of a module that holds a scanner.
fn prelude() -> TokenStream {
    quote_mixed! {
        use super::{__kind, __ll1};
        // For a crate with `#![no_implicit_prelude]`. The code from logos needs `Ord`.
        use __ll1::{AsRef as _, Clone as _, Iterator as _, Ok, Option, Ord as _, Some};
    }
}

/// The type `Lexer`, which matches the patterns of `lexicon`. `constants` are added to its impl,
/// and `extensions` are the match arms for `until` and `then`.
fn scanner(
    checked: &Checked,
    lexicon: &Lexicon,
    constants: &TokenStream,
    extensions: &TokenStream,
    derive_logos: DeriveLogos,
) -> (TokenStream, Guide) {
    let (options, input) = (&checked.syntax.options, text_type(&checked.syntax));
    let matcher = |pattern| Matcher { pattern, kind: kind_of_match(checked, pattern) };
    let matchers: Vec<_> = lexicon.patterns.iter().map(matcher).collect();
    let has_fast_paths = options.no_fast_paths.is_none() || matchers.is_empty();
    let front = has_fast_paths.then(|| Front::of_fast_paths(checked, lexicon, &matchers)).flatten();
    let Front { scan, starts, letters, lookup, members, guide, for_logos } =
        front.unwrap_or_else(|| Front {
            scan: quote_mixed!((__ll1::UNSCANNED, start)),
            starts: quote_mixed! { pub mod __starts {} },
            for_logos: Some(matchers.iter().collect()),
            ..Front::default()
        });
    let logos =
        for_logos.map(|matchers| logos::expand(&matchers, options.bytes.is_none(), derive_logos));
    let ask_logos = logos
        .is_some()
        .then(|| quote_mixed!(__ll1::UNSCANNED => keyword(bytes, start, by_logos(input, window)),));
    let decode = letters.as_ref().map(|_| {
        quote_mixed! {
            let found = match found.0 {
                __ll1::UNSCANNED => scan::<true>(&bytes[..window.end], start, u64::MAX),
                _ => found,
            };
        }
    });
    let scan_decoding = letters.as_ref().map(|_| {
        quote_mixed! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan_decoding(bytes: &[u8], start: usize, transitions: u64) -> (__ll1::Kind, usize) {
                scan::<true>(bytes, start, transitions)
            }
        }
    });
    let items = quote_mixed! {
        pub enum Lexer {}

        #starts
        #letters

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn scan<const DECODES: __ll1::bool>(bytes: &[u8], start: usize, transitions: u64) -> (__ll1::Kind, usize) {
            keyword(bytes, start, #scan)
        }

        impl __ll1::Lexer for Lexer {
            type Input = #input;

            #constants

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn scan(bytes: &[u8], start: usize, transitions: u64) -> (__ll1::Kind, usize) {
                scan::<false>(bytes, start, transitions)
            }

            #scan_decoding

            #[inline(never)]
            fn settle(input: &#input, window: __ll1::Range<usize>, found: (__ll1::Kind, usize)) -> (__ll1::Kind, usize) {
                let (bytes, start): (&[u8], usize) = (input.as_ref(), window.start);
                #decode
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
    };
    (items, guide)
}

/// The kind of a match of the regex of `pattern`. With `until` or `then`, the kind means "unclosed".
fn kind_of_match(checked: &Checked, pattern: &Pattern) -> TokenStream {
    match pattern.extension_index.map(|index| index as u16) {
        Some(index) => quote_mixed!(__ll1::UNCLOSED + #index),
        None => kind_of(checked, pattern),
    }
}

fn kind_of(checked: &Checked, pattern: &Pattern) -> TokenStream {
    pattern.token.map_or(quote_mixed!(__ll1::SKIPPED), |token| kinds::kind(&checked.program, token))
}

/// The code of the fast paths, which runs before logos.
#[derive(Default)]
struct Front<'lexer> {
    /// An expression for the longest match at `start`.
    scan: TokenStream,
    /// The module `__starts`.
    starts: TokenStream,
    /// The static `LETTERS`, if the scan needs it.
    letters: Option<TokenStream>,
    /// Statements that look the match up among the keywords.
    lookup: TokenStream,
    /// The defaults of the runtime's `Lexer` trait that the fast paths override.
    members: TokenStream,
    guide: Guide,
    /// The patterns that logos gets, if it is needed.
    for_logos: Option<Vec<&'lexer Matcher<'lexer>>>,
}

impl<'lexer> Front<'lexer> {
    /// `None` if the automaton without the keywords is too large. Its size limit grows with the
    /// number of patterns, so leaving keywords out lowers it.
    fn of_fast_paths(
        checked: &Checked,
        lexicon: &Lexicon,
        matchers: &'lexer [Matcher<'lexer>],
    ) -> Option<Self> {
        let (program, options) = (&checked.program, &checked.syntax.options);
        let is_text = options.bytes.is_none();
        let keywords = Keywords::new(lexicon, options.ignore_case.is_some());
        let rest = matchers.iter().enumerate().filter(|&(index, _)| !keywords.contains(index));
        let rest: Vec<_> = rest.map(|(_, matcher)| matcher).collect();
        let hirs: Vec<_> = rest.iter().map(|matcher| &matcher.pattern.hir).collect();
        let automaton = Automaton::new(&hirs, !is_text)?;
        let flow = Flow::new(&automaton, is_text);

        let starts = Starts::new(program, &flow, &rest);
        let keywords_in = keywords.keywords_in(lexicon);
        let short = ShortTokens::new(&flow, lexicon, &|index| {
            let pattern = rest[index].pattern;
            let has_keywords = keywords_in.iter().any(|&(regex, _)| Some(regex) == pattern.token);
            pattern.token.filter(|_| pattern.extension.is_none() && !has_keywords)
        });
        let short_table = short.expand(program, lexicon);
        let skip_blanks = fast_paths::skip_blanks(&flow, &rest);
        Some(Self {
            scan: fast_paths::scan(&flow, &rest, &starts),
            starts: starts.constants(),
            letters: flow.letters.as_ref().map(WideLetters::expand),
            lookup: keywords.lookup(matchers),
            members: quote_mixed!(#short_table #skip_blanks),
            guide: Guide::new(program, &flow, &rest, &keywords_in, &starts, short),
            for_logos: flow.needs_logos().then_some(rest),
        })
    }
}
