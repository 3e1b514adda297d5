//! Reads a file in the encoding that it declares, as in `# -*- coding: latin-1 -*-`.
//!
//! The encodings are those of the web, so Python's rarer ones, such as `cp437`, are refused.

use std::path::Path;

use encoding_rs::Encoding;

use super::common;

/// Further names of Latin-1. The web takes them for windows-1252, which has other characters from 0x80 to 0x9F.
const LATIN_1: &[&str] = &["latin1", "latin", "l1", "iso8859-1", "cp819"];

/// The text of a Python file, or a message that says why not.
pub fn read(path: &Path) -> Result<String, String> {
    let bytes = common::read_bytes(path)?;
    let lossy = String::from_utf8_lossy(&bytes);
    let Some((line, written)) = declaration(&lossy) else { return common::from_utf8(path, bytes) };
    let refuse =
        |cause| format!("{}:{line}:1: the encoding `{written}` {cause}", common::name(path));

    let name = written.to_ascii_lowercase().replace('_', "-");
    // Python ignores a suffix on these few names, such as the `-unix` of Emacs.
    let is_any_of = |names: &[&str]| {
        names.iter().any(|known| format!("{name}-").starts_with(&format!("{known}-")))
    };
    if is_any_of(&["utf-8"]) {
        return common::from_utf8(path, bytes);
    } else if lossy.starts_with('\u{FEFF}') {
        return Err(refuse("must be written `utf-8` after a byte-order mark"));
    }
    let is_latin_1 = is_any_of(&["latin-1", "iso-8859-1", "iso-latin-1"]);
    let name = Vec::from_iter(name.split('-').filter(|part| !part.is_empty())).join("-");
    if is_latin_1 || LATIN_1.contains(&&name[..]) {
        return Ok(bytes.into_iter().map(char::from).collect());
    }
    let encoding = by_name(&name).ok_or_else(|| refuse("is unknown"))?;
    let (text, is_malformed) = encoding.decode_without_bom_handling(&bytes);
    let fault = match &name[..] {
        "ascii" | "us-ascii" => text.find(|c: char| !c.is_ascii()),
        _ => text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_malformed),
    };
    match fault {
        Some(at) => Err(format!("{}: not {written}, as declared", common::place(path, &text, at))),
        None => Ok(text.into_owned()),
    }
}

/// The line and the name of the declaration: a comment in the first two lines, before any code.
fn declaration(text: &str) -> Option<(usize, &str)> {
    let lines = text.trim_start_matches('\u{FEFF}').lines().flat_map(|line| line.split('\r'));
    let comments =
        lines.map(str::trim_start).take_while(|line| line.is_empty() || line.starts_with('#'));
    (1..=2).zip(comments).find_map(|(number, comment)| {
        let mut names = comment.split("coding").skip(1).filter_map(|rest| {
            let rest = rest.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
            rest.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()
        });
        Some((number, names.find(|name| !name.is_empty())?))
    })
}

fn by_name(name: &str) -> Option<&'static Encoding> {
    let label = match name {
        "cp932" => "shift-jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "mac-roman" => "macintosh",
        _ => name,
    };
    let encoding =
        [label, &label.replace('-', "")].map(|label| Encoding::for_label(label.as_bytes()));
    encoding.into_iter().flatten().find(|encoding| encoding.is_ascii_compatible())
}
