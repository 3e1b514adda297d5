//! Inputs by the machine's generator, for a `grammar!` with no errors.

use ll1_machine::generate::{Generator, write_texts};
use ll1_machine::lex::tokenizer::Tokenizer;
use ll1_runtime::token::SKIPPED;
use ll1_syntax::lexicon::{Lexicon, Pattern};
use ll1_syntax::table::{kind, sample_texts_where};

use super::spell::Speller;
use crate::machine::compiled::Compiled;

pub struct TableGenerator<'a> {
    compiled: Compiled<'a>,
    texts: Vec<u8>,
    speller: &'a Speller<'a>,
}

impl<'a> TableGenerator<'a> {
    pub fn new(compiled: Compiled<'a>, speller: &'a Speller) -> Self {
        let texts = match &speller.lexer {
            Some(lexer) => plain_texts(lexer.lexicon, compiled.checked.program.cases.has_lines),
            None => {
                let names = speller.texts.iter().map(|(&token, name)| (kind(token), &name[..]));
                write_texts(&Vec::from_iter(names.chain([(SKIPPED, &b" "[..])])))
            }
        };
        Self { compiled, texts, speller }
    }

    /// A valid input of about `size` tokens, or an empty text if none is found.
    pub fn text(&self, seed: u64, size: usize) -> Vec<u8> {
        let Self { compiled, texts, speller } = self;
        let generator = Generator { texts, is_utf8: false };
        let run = |tokenizer: &mut dyn Tokenizer| {
            compiled
                .with_table(|table| generator.bytes(table, compiled.entry, tokenizer, seed, size))
        };
        match &speller.lexer {
            Some(lexer) => lexer.with_tokenizer(run),
            None => run(&mut &speller.names),
        }
    }
}

/// Sample texts that keep each input on one line, as far as the grammar allows. It `has_lines` if it uses `<newline>`.
fn plain_texts(lexicon: &Lexicon, has_lines: bool) -> Vec<u8> {
    let skips = |text: &[u8]| {
        let found = lexicon.longest_match(text);
        found.is_some_and(|found| lexicon.patterns[found.pattern].is_plain_skip())
    };
    // The generator adds a plain line end by itself. Where that is not skipped, a comment may hold one.
    let needs_any_skip = !skips(b" ") || has_lines && !skips(b"\n");
    let needs_line_ends = lexicon.parts().any(runs_to_line_end);
    let keep = |pattern: &Pattern, text: &[u8]| match pattern.token {
        None => {
            needs_any_skip || text == b" " || needs_line_ends && matches!(text, b"\n" | b"\r\n")
        }
        Some(token) => {
            !text.iter().any(u8::is_ascii_control) || lexicon.sample(token) == Some(text)
        }
    };
    sample_texts_where(lexicon, &keep)
}

/// Whether some token would take in a blank after it, but not a line end.
fn runs_to_line_end(part: &Lexicon) -> bool {
    let samples = part.patterns.iter().zip(&part.samples);
    samples.filter_map(|(pattern, sample)| pattern.token.and(sample.as_ref())).any(|sample| {
        let takes = |after: &[u8]| {
            let found = part.longest_match(&[sample, after].concat());
            found.is_some_and(|found| found.length > sample.len())
        };
        takes(b" ") && !takes(b"\n")
    })
}
