//! The bounds that keep any input from overflowing the stack.

/// Windows and Apple's devices give the main thread 1 MiB, where Rust's own threads have 2.
const DEFAULT_MAX_STACK: usize =
    if cfg!(any(windows, all(target_vendor = "apple", not(target_os = "macos")))) {
        512 << 10
    } else {
        1 << 20
    };

/// A grammar's `max_depth`, `max_stack` and `max_chain`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Levels of nesting.
    pub depth: usize,
    /// Bytes of stack, unless that is left to the target.
    pub stack: Option<usize>,
    /// Rounds of one operator loop, or of one rule that ends in itself.
    pub chain: usize,
}

/// How many more levels of nesting are allowed. Passed by value, so leaving a level costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Depth(pub(crate) usize);

/// The stack that one parse may use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StackBudget {
    /// The lowest address that the stack may grow down to.
    floor: usize,
    pub bytes: usize,
}

impl StackBudget {
    /// The budget of a parse that starts in the calling function.
    ///
    /// No stack goes on below address 0, and that of WebAssembly ends just there. A part of what
    /// is left is held back, for the frames between two checks and for the actions.
    #[inline]
    pub fn from_here(max_stack: Option<usize>) -> Self {
        let top = stack_address();
        let bytes = match max_stack {
            Some(bytes) => bytes.min(top - top / 8),
            None => DEFAULT_MAX_STACK.min(top / 2),
        };
        Self { floor: top - bytes, bytes }
    }

    #[inline]
    pub fn is_spent(&self) -> bool {
        stack_address() < self.floor
    }
}

/// Roughly where the stack ends. It grows downwards on every target of Rust.
#[inline]
fn stack_address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr().addr()
}
