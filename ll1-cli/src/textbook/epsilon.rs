//! The ways to write the empty string.

/// Symbols that are ε in some files and terminals in others.
pub const PERHAPS_EMPTY: [&str; 13] =
    ["#", "@", "$", "~", "!", "&", "e", "0", "^", "∈", "€", "є", "ξ"];

/// Whether a word means ε wherever it stands.
pub fn is_epsilon_sign(word: &str) -> bool {
    matches!(word, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "%empty" | "\\epsilon" | "\\varepsilon")
}

/// Whether a word means ε where it is a whole alternative.
pub fn is_epsilon_word(word: &str) -> bool {
    matches!(word, "λ" | "Λ")
        || ["eps", "epsilon", "lambda", "empty"].iter().any(|name| name.eq_ignore_ascii_case(word))
}
