//! The system calls of Linux on aarch64, which qemu-user answers.

use core::arch::asm;

const WRITE: usize = 64;
const EXIT: usize = 93;

/// # Safety
///
/// `length` bytes from `start` must be readable.
pub unsafe fn write(start: *const u8, length: usize) {
    unsafe {
        asm!("svc 0", in("x8") WRITE, inout("x0") 1_usize => _, in("x1") start, in("x2") length);
    }
}

pub fn exit(status: usize) -> ! {
    // SAFETY: the call touches no memory and does not return.
    unsafe { asm!("svc 0", in("x8") EXIT, in("x0") status, options(noreturn)) }
}
