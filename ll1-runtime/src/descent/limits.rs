//! The bounds that keep any input from overflowing the stack.

/// Windows and Apple's devices give the main thread 1 MiB, where Rust's own threads have 2.
const DEFAULT_MAX_STACK: usize =
    if cfg!(any(windows, all(target_vendor = "apple", not(target_os = "macos")))) {
        512 << 10
    } else {
        1 << 20
    };

/// A grammar's `max_depth`, `max_stack`, `max_chain` and `max_lookahead`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Levels of nesting.
    pub depth: usize,
    /// Bytes of stack, or `None` for the target's default.
    pub stack: Option<usize>,
    /// Iterations of one operator loop, or of one tail-recursive rule.
    pub chain: usize,
    /// How many times the input trials may read.
    pub lookahead: usize,
}

impl Limits {
    /// The limits of a grammar that sets none.
    pub const DEFAULT: Self = Self { depth: 512, stack: None, chain: usize::MAX, lookahead: 32 };
}

/// How many more levels of nesting are allowed. Passed by value, so leaving a level costs nothing.
#[derive(Clone, Copy, Debug)]
pub struct Depth(pub(crate) usize);

/// The stack that one parse may use.
#[derive(Clone, Copy, Debug)]
pub struct StackBudget {
    /// The lowest address that the stack may grow down to.
    floor: usize,
    /// Its size.
    pub bytes: usize,
}

impl StackBudget {
    /// The budget of a parse that starts in the calling function.
    ///
    /// The budget is capped by the distance to address 0, where the stack of WebAssembly ends. Part
    /// of that distance is reserved for actions and for the frames between two checks.
    #[inline]
    pub fn from_here(max_stack: Option<usize>) -> Self {
        let top = stack_address();
        let bytes = match max_stack {
            Some(bytes) => bytes.min(top - top / 8),
            None => DEFAULT_MAX_STACK.min(top / 2),
        };
        Self { floor: top - bytes, bytes }
    }

    /// Whether the calling function lies beyond it.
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
