//! Sample texts as one byte string, in which those of a token can be found without reading the rest.
//!
//! It starts with a count of slots, and then the offset at which each slot starts and that at which
//! the last ends. A slot holds the texts of one kind, each after its length. All numbers have 32 bits.

use alloc::vec::Vec;

use ll1_runtime::token::{Kind, SKIPPED};

/// Lays out `samples`, each a text of a kind of token. Those of one kind keep their order.
pub fn write_texts(samples: &[(Kind, &[u8])]) -> Vec<u8> {
    let mut slots: Vec<Vec<u8>> = Vec::new();
    for &(kind, text) in samples {
        slots.resize(slots.len().max(slot(kind) + 1), Vec::new());
        push_number(&mut slots[slot(kind)], text.len());
        slots[slot(kind)].extend_from_slice(text);
    }
    let (mut texts, mut offset) = (Vec::new(), 4 * (slots.len() + 2));
    push_number(&mut texts, slots.len());
    push_number(&mut texts, offset);
    for slot in &slots {
        offset += slot.len();
        push_number(&mut texts, offset);
    }
    slots.iter().for_each(|slot| texts.extend_from_slice(slot));
    texts
}

/// The texts of `kind`.
pub(super) fn of_kind(texts: &[u8], kind: Kind) -> impl Iterator<Item = &[u8]> {
    let offset = |slot| number(texts, 1 + slot);
    let mut rest = match slot(kind) {
        slot if slot < number(texts, 0) => &texts[offset(slot)..offset(slot + 1)],
        _ => &[],
    };
    core::iter::from_fn(move || {
        let text;
        (text, rest) = rest.get(4..)?.split_at(number(rest, 0));
        Some(text)
    })
}

fn slot(kind: Kind) -> usize {
    if kind == SKIPPED { 0 } else { usize::from(kind) + 1 }
}

fn push_number(bytes: &mut Vec<u8>, number: usize) {
    bytes.extend_from_slice(&(number as u32).to_le_bytes());
}

fn number(bytes: &[u8], index: usize) -> usize {
    u32::from_le_bytes(bytes.as_chunks().0[index]) as usize
}
