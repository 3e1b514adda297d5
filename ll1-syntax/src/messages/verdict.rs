//! How far a parser would have to look to decide a conflict.

use crate::ast::print::shortened;
use crate::diagnostic::Diagnostic;

/// The kind of a conflict. Inputs are given as text.
pub enum Verdict {
    /// The next two tokens decide it.
    SecondToken,
    /// One input has two readings.
    Ambiguous { input: String, readings: [String; 2] },
    /// Two inputs go on alike with `common`, and then each fits only one way.
    Later { common: String, inputs: [String; 2] },
    /// The search found neither.
    GivenUp,
}

impl Verdict {
    pub fn add_to(&self, error: Diagnostic) -> Diagnostic {
        let listed = |error: Diagnostic, [one, other]: &[String; 2]| {
            error.line("", format!("    {one}")).line("", format!("    {other}"))
        };
        match self {
            Self::SecondToken => error.line("decided", "by the next two tokens"),
            Self::Ambiguous { input, readings } => {
                let input =
                    if input.is_empty() { "the empty input".into() } else { format!("`{input}`") };
                listed(error.line("ambiguous", format!("{input} has two readings:")), readings)
            }
            Self::Later { common, inputs } => {
                let lead = format!("further on: these inputs part only after `{common}`");
                listed(error.line("decided", lead), inputs)
            }
            Self::GivenUp => error
                .line("decided", "not known: the search for where the two ways part was given up"),
        }
    }
}

/// An input with brackets around the words at `span`, which `rule` matches. `way` says how, if the
/// brackets do not.
pub fn reading(words: &[String], span: [usize; 2], rule: &str, way: Option<&str>) -> String {
    let inside = format!("⟨{}⟩", words[span[0]..span[1]].join(" "));
    let text = [&words[..span[0]], &[inside], &words[span[1]..]].concat().join(" ");
    match way {
        Some(way) => format!("{text}   where `{rule}` takes {}", way_name(way)),
        None => format!("{text}   where ⟨…⟩ is `{rule}`"),
    }
}

/// An input that needs `way` at the word `choice`.
pub fn parting(words: &[String], choice: usize, way: &str) -> String {
    let text = [&words[..choice], &["•".into()], &words[choice..]].concat().join(" ");
    format!("{text}   needs {}", way_name(way))
}

fn way_name(way: &str) -> String {
    if way == "()" { "nothing at this choice".into() } else { shortened(way, 80) }
}
