//! An allocator that never frees, which is enough for one short run.

use core::alloc::{GlobalAlloc, Layout};
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

const SIZE: usize = 64 << 20;

static mut BYTES: [u8; SIZE] = [0; SIZE];

#[global_allocator]
static HEAP: Heap = Heap { used: AtomicUsize::new(0) };

struct Heap {
    used: AtomicUsize,
}

// SAFETY: each block is aligned, and lies in a part of `BYTES` that is given out once.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let padded = layout.size() + layout.align();
        let offset = self.used.fetch_add(padded, Relaxed);
        if offset + padded > SIZE {
            return core::ptr::null_mut();
        }
        (&raw mut BYTES).cast::<u8>().map_addr(|at| (at + offset).next_multiple_of(layout.align()))
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}
