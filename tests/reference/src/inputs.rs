//! Texts that are valid, or nearly so.

use fastrand::Rng;

use super::model::{DEDENT, END, INDENT, NEWLINE, TERMINALS, Terminal, Token, spelled_as};
use super::parser::Reference;
use super::stacks::{Gap, Thread};

const GAPS: &[&str] = &["", "", " ", " ", " ", " ", "\t ", "\n", " # if\n", "\\\n"];
const LINE_ENDS: &[&str] = &["\n", "\n", "\n", "\r\n", "\r", "\n\n", "\n \n# c\n", "\n\x0C"];
const NOISE: &[&str] = &["", "", " ", "\n", "\n ", "\t", "?", "é", "#"];

/// Follows the stacks at random. Its tokens may well be read as others.
pub fn walk(reference: &Reference<'_>, rng: &mut Rng) -> String {
    let (grammar, length) = (reference.bnf.grammar, rng.usize(..14));
    let (mut thread, mut text, mut blocks) = (Thread::at_entry(), String::new(), Vec::new());
    let (minds_lines, mut dead_ends) = (grammar.has("<newline>"), 0..8);
    while thread.tokens.len() < 24 {
        let starts_line =
            grammar.has_indent && thread.tokens.last().is_none_or(|&last| last <= DEDENT);
        let mut gap = if starts_line { "" } else { pick(rng, GAPS) };
        if gap.contains('\n') && !minds_lines && rng.u8(..8) > 0 {
            gap = " ";
        }
        let mut ways = reference.ways(
            std::slice::from_ref(&thread),
            Gap::of(!gap.is_empty(), !grammar.has_indent && gap.contains('\n')),
        );
        rng.shuffle(&mut ways);
        match thread.tokens.len() < length {
            true => ways.sort_by_key(|way| way.token == END),
            false => ways.sort_by_key(|way| way.thread.stack.len()),
        }
        let Some(way) = ways.into_iter().next() else {
            if dead_ends.next().is_none() { break } else { continue }
        };
        text += gap;
        match way.token {
            END => break,
            NEWLINE => text += pick(rng, LINE_ENDS),
            INDENT => blocks.push(pick(rng, &[" ", "  ", "\t"])),
            DEDENT => _ = blocks.pop(),
            _ => {
                // Where not every name can come, this is a word.
                let token = spelled_as(way.cases.trailing_zeros() as usize);
                text += &(blocks.concat().repeat(starts_line.into()) + &spelling(token, rng));
            }
        }
        thread = way.thread;
    }
    if grammar.has_indent && rng.bool() { text.trim_end().into() } else { text }
}

/// `text` cut short, or with some parts removed, added or replaced.
pub fn damaged(mut text: String, rng: &mut Rng) -> String {
    for _ in 0..*rng.choice(&[1, 1, 1, 2, 5]).unwrap() {
        let mut places: Vec<_> = (0..=text.len()).filter(|&at| text.is_char_boundary(at)).collect();
        places.drain(..rng.usize(..places.len()));
        let end = places[rng.usize(..places.len().min(3))];
        match rng.u8(..5) {
            0 => text.truncate(end),
            1 | 2 => text.replace_range(places[0]..end, pick(rng, NOISE)),
            _ => text.replace_range(places[0]..end, &spelling(rng.usize(..TERMINALS.len()), rng)),
        }
    }
    text
}

pub fn spelling(token: Token, rng: &mut Rng) -> String {
    match TERMINALS[token] {
        Terminal::Regex(_, _, texts) => pick(rng, texts).into(),
        Terminal::Literal(text) if rng.u8(..12) == 0 => text.to_uppercase(),
        Terminal::Literal(text) => text.into(),
        Terminal::Marker(..) => "\n".into(),
    }
}

fn pick(rng: &mut Rng, texts: &[&'static str]) -> &'static str {
    texts[rng.usize(..texts.len())]
}
