//! Grammars as they are typed in course notes: BNF, Wirth's EBNF and mixtures of them.
//!
//! ```text
//! text → blank → lines → layout → dialect → words → parse → Lowered
//! ```
//!
//! `blank` hides block comments and `%` declarations. `lines` finds each left side and its arrow, and `layout`
//! gives each the lexemes that `scan` makes of its right side. `dialect` tells whether they are EBNF, `words` splits
//! what was typed without spaces, and `parse` builds the grammar. Every stage records what it had to assume in
//! [`Notes`].

mod blank;
mod comments;
mod dialect;
mod epsilon;
mod layout;
mod lines;
mod names;
mod parse;
mod scan;
mod splitter;
mod typos;
mod words;
pub mod write;

use std::collections::HashSet;

use super::lower::Lowered;
use crate::args::TextbookOptions;
use crate::diagnostic::{Diagnostic, Span};
pub use epsilon::{is_epsilon_sign, is_epsilon_word};
pub use lines::arrow_at;
pub use scan::{MAX_QUOTED, with_plain_primes};

/// Reads a grammar. `starts` overrides the file's start symbols.
///
/// Warnings and assumptions go to `diagnostics`, even if it then fails.
pub fn read(
    text: &str,
    starts: &[String],
    options: &TextbookOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Lowered, Diagnostic> {
    let notes = &mut Notes { diagnostics, said: HashSet::new() };
    let visible = blank::hide_non_grammar(text, notes)?;
    let lines = lines::split(&visible.text, notes)?;
    let names = names::Names::new(&lines)?;
    let mut definitions = layout::definitions(&visible.text, &lines, &names, notes)?;
    typos::check_restart(text, &definitions, notes);
    typos::check_words(&definitions, &names, notes);
    let is_ebnf = options.ebnf || !options.bnf && dialect::is_ebnf(&definitions, &names, notes);
    words::split(&mut definitions, &names, options, is_ebnf, notes)?;
    let starts = if starts.is_empty() { &visible.starts } else { starts };
    let settings = parse::Settings { starts, epsilon: &options.epsilon, is_ebnf };
    parse::grammar(text, &definitions, &names, settings, notes)
}

/// Collects what the reader assumed.
struct Notes<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    said: HashSet<&'static str>,
}

impl Notes<'_> {
    fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        self.diagnostics.extend(diagnostics);
    }

    /// Reports an assumption once, where it is first made, with help on how to override it.
    fn assume(&mut self, span: &Span, assumption: &'static str, otherwise: &str) {
        if self.said.insert(assumption) {
            self.diagnostics.push(Diagnostic::note(assumption).at(span).help(otherwise));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{read, write};
    use crate::args::TextbookOptions;
    use crate::source::Source;

    const FRAGMENTS: &str = "S A E' b id ε eps -> -> -> → : = ::= | | || ; , . ( ) [ ] { } * + ? < > <A> ＜名＞ 名 ' \" 'x' \"+\" ‘ ′ \\ \
        # // /* */ (* *) %% %start %prec 1. (2) [a-z] #x9 %token - é \u{301}";

    #[test]
    fn any_text_gives_a_grammar_that_can_be_written_back_or_else_a_message() {
        let fragments: Vec<_> = FRAGMENTS.split(' ').collect();
        let mut grammars = 0;
        for seed in 0..5000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut text = ["", "S -> ", "S : ", "S->"][rng.usize(..4)].to_owned();
            for _ in 0..rng.usize(..14) {
                text += fragments[rng.usize(..fragments.len())];
                text += [" ", " ", " ", "", "", "\n", "\nA -> "][rng.usize(..7)];
            }
            let options = TextbookOptions { ebnf: seed % 4 == 0, ..TextbookOptions::default() };
            let mut diagnostics = Vec::new();
            match read(&text, &[], &options, &mut diagnostics) {
                Ok(found) if found.origins.shapes.is_empty() => {
                    grammars += 1;
                    let is_plain =
                        |rule| !found.grammar.rule_name(rule).contains(['<', '>', '＜', '＞']);
                    assert!(
                        write::grammar(&found.grammar).is_ok()
                            || !found.grammar.rules().all(is_plain),
                        "{text}"
                    );
                }
                Ok(_) => {}
                Err(error) => diagnostics.push(error),
            }
            let source = Source { name: String::new(), text };
            assert!(diagnostics.iter().all(|diagnostic| !diagnostic.render(&source).is_empty()));
        }
        assert!(grammars > 1000, "only {grammars} grammars");
    }
}
