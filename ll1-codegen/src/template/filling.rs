//! Reads a template, which `stringify!` has made of valid tokens, and fills its holes.

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::TokenStreamExt;

use super::filler::Filler;

/// A hole and those before it. Unlike a `Vec`, this list needs no code to build or to drop.
pub struct Hole<'values> {
    pub value: &'values dyn Filler,
    pub previous: Option<&'values Hole<'values>>,
}

/// The tokens of `template`, with the holes up to `last` filled.
pub fn fill(template: &str, mut last: Option<&Hole<'_>>) -> TokenStream {
    let mut values = Vec::new();
    while let Some(hole) = last {
        values.push(hole.value);
        last = hole.previous;
    }
    let (span, unfilled) = (Span::mixed_site(), values.len());
    let mut output = TokenStream::new();
    let bytes = template.as_bytes();
    Filling { template, bytes, at: 0, values: &values, unfilled, span }
        .append_sequence(Round::Outside, &mut output);
    output
}

/// Where the tokens at hand stand with regard to a repetition.
#[derive(Clone, Copy)]
enum Round {
    Outside,
    /// The body is read once without filling its holes, to find them and its end.
    Measuring,
    Item(usize),
}

/// A template that is being read.
struct Filling<'template> {
    template: &'template str,
    bytes: &'template [u8],
    at: usize,
    /// The values of the holes, last first.
    values: &'template [&'template dyn Filler],
    unfilled: usize,
    span: Span,
}

impl Filling<'_> {
    /// The byte `ahead` of the current one, or 0 past the end.
    fn byte(&self, ahead: usize) -> u8 {
        if self.at + ahead < self.bytes.len() { self.bytes[self.at + ahead] } else { 0 }
    }

    /// Appends the tokens up to the end of the template or of the current group, and passes that end.
    fn append_sequence(&mut self, round: Round, output: &mut TokenStream) {
        loop {
            match self.byte(0) {
                0 | b')' | b']' | b'}' => return self.at += 1,
                b' ' | b'\n' => self.at += 1,
                b'(' => self.append_group(Delimiter::Parenthesis, round, output),
                b'[' => self.append_group(Delimiter::Bracket, round, output),
                b'{' => self.append_group(Delimiter::Brace, round, output),
                b'#' => self.append_marked(round, output),
                _ => self.append_token(output),
            }
        }
    }

    fn append_group(&mut self, delimiter: Delimiter, round: Round, output: &mut TokenStream) {
        self.at += 1;
        let mut inner = TokenStream::new();
        self.append_sequence(round, &mut inner);
        let mut group = Group::new(delimiter, inner);
        group.set_span(self.span);
        output.append(group);
    }

    /// Appends what starts with `#`: a hole, a repetition, or the `#` of an attribute.
    fn append_marked(&mut self, round: Round, output: &mut TokenStream) {
        self.at += 1;
        self.skip_blanks();
        if self.byte(0) == b'(' {
            self.append_repetition(output);
        } else if is_in_word(self.byte(0)) {
            self.skip_word();
            self.unfilled -= 1;
            let value = self.values[self.unfilled];
            match round {
                Round::Measuring => {}
                Round::Item(index) => value.append_to(index, output),
                Round::Outside => {
                    assert!(value.list_length().is_none(), "a list needs `#(…)*`");
                    value.append_to(0, output);
                }
            }
        } else {
            self.append_punct(b'#', Spacing::Alone, output);
        }
    }

    fn append_repetition(&mut self, output: &mut TokenStream) {
        let (body, unfilled) = (self.at + 1, self.unfilled);
        self.at = body;
        self.append_sequence(Round::Measuring, &mut TokenStream::new());
        let after_body = self.at;
        while self.byte(0) != b'*' {
            self.at += 1;
        }
        let separator = self.template[after_body..self.at].trim_ascii().as_bytes();
        let end = (self.at + 1, self.unfilled);

        let lengths = self.values[self.unfilled..unfilled].iter().filter_map(Filler::list_length);
        for index in 0..lengths.min().expect("a repetition has a list") {
            if index > 0
                && let [joined @ .., last] = separator
            {
                for &byte in joined.iter() {
                    self.append_punct(byte, Spacing::Joint, output);
                }
                self.append_punct(*last, Spacing::Alone, output);
            }
            (self.at, self.unfilled) = (body, unfilled);
            self.append_sequence(Round::Item(index), output);
        }
        (self.at, self.unfilled) = end;
    }

    /// Appends a name, a literal or one character of punctuation.
    fn append_token(&mut self, output: &mut TokenStream) {
        let (start, first) = (self.at, self.byte(0));
        if self.skip_literal() {
            let mut literal: Literal = self.template[start..self.at].parse().expect("a literal");
            literal.set_span(self.span);
            output.append(literal);
        } else if is_in_word(first) {
            self.skip_word();
            output.append(Ident::new(&self.template[start..self.at], self.span));
        } else {
            self.at += 1;
            let is_joint = first == b'\'' || continues_operator(self.byte(0));
            self.append_punct(
                first,
                if is_joint { Spacing::Joint } else { Spacing::Alone },
                output,
            );
        }
    }

    fn append_punct(&self, byte: u8, spacing: Spacing, output: &mut TokenStream) {
        let mut punct = Punct::new(byte as char, spacing);
        punct.set_span(self.span);
        output.append(punct);
    }

    /// Passes a literal, if one starts here. A doc comment arrives as a raw string.
    fn skip_literal(&mut self) -> bool {
        let prefix = usize::from(self.byte(0) == b'b');
        match (self.byte(prefix), self.byte(prefix + 1)) {
            (b'0'..=b'9', _) if prefix == 0 => {
                self.skip_word();
                if self.byte(0) == b'.' && self.byte(1).is_ascii_digit() {
                    self.at += 1;
                    self.skip_word();
                }
            }
            (b'\'', next) if is_in_word(next) && self.byte(prefix + 2) != b'\'' => return false,
            (quote @ (b'"' | b'\''), _) => {
                self.at += prefix + 1;
                while self.byte(0) != quote {
                    self.at += if self.byte(0) == b'\\' { 2 } else { 1 };
                }
                self.at += 1;
            }
            (b'r', b'"' | b'#') => {
                let mut quote = prefix + 1;
                while self.byte(quote) == b'#' {
                    quote += 1;
                }
                assert!(self.byte(quote) == b'"', "a template has no raw identifier");
                let hashes = &self.bytes[self.at + prefix + 1..self.at + quote];
                self.at += quote + 1;
                while self.byte(0) != b'"' || !self.bytes[self.at + 1..].starts_with(hashes) {
                    self.at += 1;
                }
                self.at += 1 + hashes.len();
            }
            _ => return false,
        }
        true
    }

    fn skip_word(&mut self) {
        while is_in_word(self.byte(0)) {
            self.at += 1;
        }
    }

    fn skip_blanks(&mut self) {
        while matches!(self.byte(0), b' ' | b'\n') {
            self.at += 1;
        }
    }
}

fn is_in_word(byte: u8) -> bool {
    matches!(byte, b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

/// Whether `byte` can be a later character of one of Rust's operators.
fn continues_operator(byte: u8) -> bool {
    matches!(byte, b'=' | b'<' | b'>' | b'&' | b'|' | b':' | b'.' | b'-')
}
