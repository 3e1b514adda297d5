//! Parsers without `std`, for targets that have no test harness. A failed check exits with 1.

#![no_std]
#![no_main]
#![deny(warnings)]

extern crate alloc;

mod heap;
#[cfg_attr(target_arch = "aarch64", path = "host/linux.rs")]
#[cfg_attr(not(target_arch = "aarch64"), path = "host/node.rs")]
mod host;
mod parsing;
mod scans;
mod stack;

use core::fmt::{self, Write};

macro_rules! named {
    ($($check:path),* $(,)?) => { [$((stringify!($check), $check as fn())),*] };
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    for (name, check) in named![
        parsing::a_typed_parser_gives_values_and_errors,
        parsing::a_tree_keeps_broken_input,
        parsing::a_run_ends_at_any_offset,
        parsing::generated_inputs_parse,
        scans::the_target_has_its_own_scan,
        scans::runs_end_where_the_portable_scan_ends_them,
        stack::small_values_nest_up_to_max_depth,
        stack::large_values_are_too_deep,
        stack::the_caller_may_have_used_most_of_the_stack,
        stack::max_stack_holds_as_far_as_there_is_stack,
    ] {
        _ = write!(Console, "{name} ... ");
        check();
        _ = writeln!(Console, "ok");
    }
    host::exit(0)
}

#[panic_handler]
fn panic(info: &core::panic::PanicInfo) -> ! {
    _ = writeln!(Console, "{info}");
    host::exit(1)
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // SAFETY: the pointer and the length are those of one slice.
        unsafe { host::write(text.as_ptr(), text.len()) };
        Ok(())
    }
}
