//! Grammars whose number of tokens lies around the size of a machine word or a byte.

use crate::assemble;

pub fn source() -> String {
    assemble([63, 64, 65, 127, 128, 129, 255, 256, 257].into_iter().map(|count| {
        let words: Vec<_> = (0..count).map(|number| format!("\"k{number}\" {{ {number} }}")).collect();
        let (all, last) = (words.join(" | "), count - 1);
        let grammar = |extra| format!("mod w{count}; skip \" \"; pub rule all -> Vec<usize> = ({all}{extra})*;");
        let conflicting = ll1_syntax::check(grammar(format!(" | \"k{last}\" {{ 0 }}")).parse().unwrap());
        let errors: Vec<_> = conflicting.diagnostics.iter().map(|error| &error.headline).collect();
        (
            format!("ll1::grammar! {{ {} }}\n", grammar(String::new())),
            format!("Case {{ tokens: {count}, parse: w{count}::all, errors_with_last_twice: &{errors:?} }},\n"),
        )
    }))
}
