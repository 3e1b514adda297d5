//! The spellings of the empty string.

/// Whether a word means ε wherever it stands.
pub fn is_epsilon_sign(word: &str) -> bool {
    const LETTERS: &str = "εϵɛ𝜀𝜖𝛆𝛜𝜺𝝐";
    word.parse::<char>().is_ok_and(|letter| LETTERS.contains(letter))
        || matches!(word, "%empty" | "\\epsilon" | "\\varepsilon")
}

/// Whether a word means ε where it is a whole alternative.
pub fn is_epsilon_word(word: &str) -> bool {
    let name = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(word);
    matches!(word, "λ" | "Λ" | "\\lambda")
        || ["eps", "epsilon", "lambda", "empty"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}

/// Whether a word is ε in some files and a terminal in others.
pub fn is_perhaps_empty(word: &str) -> bool {
    const SIGNS: &str = "#@$~!&e0^_∈€єЄƐԐԑξ∅ØøφϕΦ空\u{f065}";
    word.parse::<char>().is_ok_and(|sign| SIGNS.contains(sign)) || matches!(word, "\\e" | "()")
}

/// Whether a word, such as `null`, is ε in some files and a literal value in others.
pub fn is_null(word: &str) -> bool {
    ["null", "nil", "none"].iter().any(|known| known.eq_ignore_ascii_case(word))
}
