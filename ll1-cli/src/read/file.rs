//! Reads a file, in whatever encoding it was saved.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, EUC_JP, Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1253};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Source;

impl Source {
    /// Reads a file, or standard input for `-`. If the encoding is guessed not to be UTF-8, a note says so.
    pub fn read(
        path: &Path,
        encoding: Option<&'static Encoding>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = if is_stdin {
            read_bounded(io::stdin())
        } else {
            File::open(path).and_then(read_bounded)
        };
        let bytes =
            bytes.map_err(|cause| Diagnostic::error(format!("cannot read {name}: {cause}")))?;
        if bytes.len() > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Diagnostic::error(format!("{name} is over the limit of {limit} MB")));
        }

        let declared = Encoding::for_bom(&bytes).or(encoding.map(|named| (named, 0)));
        let (encoding, mark_len) = declared.unwrap_or_else(|| (detect(&bytes), 0));
        if declared.is_none() && encoding != UTF_8 {
            let note = Diagnostic::note(format!(
                "{name} is not UTF-8, and was read as {}",
                encoding.name()
            ));
            notes.push(note.help("if that is wrong, name its encoding with --encoding"));
        }
        let (text, is_whole) = decode(&bytes[mark_len..], encoding);
        let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
        let source = Self { name, text };
        if !is_whole {
            let place = source.place(source.text.len());
            let message = format!("{place}: the text is not valid {}", encoding.name());
            return Err(Diagnostic::error(message)
                .help("name the file's encoding with --encoding, or save it as UTF-8"));
        }
        Ok(source)
    }

    /// Converts the rarer line ends to LF, and rejects control characters. Not for Rust source, whose literals may hold
    /// both.
    pub fn make_plain(&mut self) -> Result<(), Diagnostic> {
        self.text = self.text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n");
        let Some((offset, control)) =
            self.text.char_indices().find(|&(_, c)| c.is_control() && !c.is_whitespace())
        else {
            return Ok(());
        };
        let message = format!(
            "{}: the file is not plain text: it holds the control character U+{:04X}",
            self.place(offset),
            control as u32
        );
        Err(Diagnostic::error(message).help("save it as UTF-8 text"))
    }

    fn place(&self, offset: usize) -> String {
        format!("{}:{}", self.name, self.line_at(offset))
    }
}

fn read_bounded(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(limits::FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The encoding of a file that has no byte-order mark.
fn detect(bytes: &[u8]) -> &'static Encoding {
    const SIGNS: [char; 2] = ['→', 'ε'];
    // Any grammar has some ASCII, whose high bytes in UTF-16 are zero.
    let zeros = |parity| bytes.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    if (even + odd) * 16 > bytes.len() {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    // A file that has a UTF-8 arrow or ε, or is mostly valid UTF-8, is UTF-8. Its invalid bytes are then reported.
    let faults = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    let beyond_ascii =
        || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    if faults == 0
        || beyond_ascii().any(|c| SIGNS.contains(&c))
        || beyond_ascii().count() >= 2 * faults
    {
        return UTF_8;
    }
    // In the Greek code page, the byte 0xE5 is ε.
    let mut words = bytes.split(|byte| byte.is_ascii_whitespace() || b"|>".contains(byte));
    if words.all(|word| word.is_ascii() || word == [0xE5]) {
        return WINDOWS_1253;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    // A short file is too little for the detector, but the bytes of `→` and `ε` are good evidence. EUC-JP is hard to
    // tell from GBK, and far rarer.
    let signs = |encoding| match decode(bytes, encoding) {
        (text, true) => Some(text.matches(SIGNS).count()),
        _ => None,
    };
    let is_gbk = signs(GBK) > signs(guess) || guess == EUC_JP && signs(GBK) == signs(guess);
    if is_gbk { GBK } else { guess }
}

/// The text up to the first invalid byte, and whether all the bytes were valid.
fn decode(bytes: &[u8], encoding: &'static Encoding) -> (String, bool) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.unwrap_or(0));
    let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    (text, result == DecoderResult::InputEmpty)
}
