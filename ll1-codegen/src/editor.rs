//! Whether rust-analyzer runs the macro.

use std::sync::LazyLock;

/// Whether the macro runs in the server that rust-analyzer keeps for macros.
///
/// `cfg(rust_analyzer)` cannot be used: rustc warns about it in the user's crate, and would still
/// have to parse the code under it.
pub fn is_client() -> bool {
    static IS_CLIENT: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_CLIENT
}
