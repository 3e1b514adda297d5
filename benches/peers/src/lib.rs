//! The benchmarks' parsers in other libraries, each written as its own documentation advises.

pub mod arithmetic;
pub mod csv;
pub mod json;

/// Bytes that a parser has cut from a `str` at ASCII characters.
///
/// winnow's manual advises parsing text as bytes. Checking them again would be work that the
/// others do not do.
fn text(bytes: &[u8]) -> &str {
    debug_assert!(str::from_utf8(bytes).is_ok());
    // SAFETY: every caller's input is a `str`, and an ASCII byte is never inside a character.
    unsafe { str::from_utf8_unchecked(bytes) }
}
