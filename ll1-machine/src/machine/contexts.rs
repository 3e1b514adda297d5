//! The context after each frame of a stack, worked out when it is first asked for.

use alloc::vec::Vec;

use crate::table::{Address, Contexts};

#[derive(Clone, Default)]
pub(super) struct ContextStack {
    /// The contexts of the first `known` frames, concatenated.
    words: Vec<u64>,
    known: usize,
}

impl ContextStack {
    /// Notes that the frame at `index` is about to change.
    #[inline(always)]
    pub fn forget_from(&mut self, index: usize) {
        self.known = self.known.min(index);
    }

    /// Updates `context` from the one below the first of `frames` to the one at the last.
    pub fn climb(&mut self, contexts: &Contexts, frames: &[Address], context: &mut [u64]) {
        let (width, known) = (context.len(), self.known.min(frames.len()));
        if let Some(last) = known.checked_sub(1) {
            context.copy_from_slice(&self.words[last * width..][..width]);
        }
        if known < frames.len() {
            self.words.truncate(known * width);
            for &address in &frames[known..] {
                contexts.enter(address, context);
                self.words.extend_from_slice(context);
            }
            self.known = frames.len();
        }
    }
}
