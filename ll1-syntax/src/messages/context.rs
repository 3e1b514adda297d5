//! Tokens that depend on their place: ties, soft keywords, `#[no_skip]` and `indent`.

use crate::ast::Literal;
use crate::ast::print::{quoted, shortened, visible};
use crate::diagnostic::{Diagnostic, Place};

/// Two regexes that match one text. Each is a place and a name.
pub struct Tie<'run> {
    pub patterns: [(Place, &'run str); 2],
    pub text: &'run [u8],
}

/// A place in the grammar where two tokens can both come.
pub struct Meeting {
    pub rule: String,
    /// An input that leads there.
    pub input: Option<Vec<String>>,
}

pub fn needs_built_in_lexer(place: Place) -> Diagnostic {
    Diagnostic::error(place, "this is for the built-in lexer, and the grammar has an `extern` one")
        .note("an `extern` lexer cannot be told what the parser expects, and keeps its text to itself")
}

pub fn literal_declared_twice(literal: &Literal) -> Diagnostic {
    Diagnostic::error(literal.place, format!("{} is declared twice", quoted(&literal.bytes)))
}

pub fn bracket_is_no_token(place: Place) -> Diagnostic {
    Diagnostic::error(place, "a bracket must be a literal, or a token that `token` declares")
}

pub fn bracket_listed_twice(place: Place) -> Diagnostic {
    Diagnostic::error(place, "this bracket is listed twice, so it could not be counted")
        .help("list each pair once; a bracket that opens and closes alike cannot be listed")
}

pub fn takes_line_ends(place: Place, name: &str, is_token: bool) -> Diagnostic {
    Diagnostic::error(place, format!("{name} matches a line end, so `indent` would not see it")).help(if is_token {
        "use the first token of `indent` for the end of a line, or put `#[contextual]` on this one"
    } else {
        r#"skip only blanks, as in `skip r"[ \t]+";`: `indent` skips the ends of blank lines itself"#
    })
}

pub fn too_many_tokens(place: Place, limit: usize) -> Diagnostic {
    Diagnostic::error(place, "the grammar has too many tokens for them to depend on their place")
        .note(format!("the limit is {limit} with `#[contextual]`, `#[no_skip]` or `indent`"))
}

/// What `#[priority]` on one pattern of a tie would do.
pub struct Priority<'run> {
    pub winner: &'run str,
    /// A valid input that it would refuse, if one was found.
    pub refused: Option<String>,
}

/// A tie that the place cannot settle. `meeting` says why not, unless one of the two is a skip.
pub fn tie(tie: &Tie<'_>, meeting: Option<&Meeting>, priorities: &[Priority<'_>]) -> Diagnostic {
    let (mut error, text) = (tied(tie), shown(tie.text));
    let mut helps = vec![format!("make the patterns differ, so that only one matches `{text}`")];
    let mut notes = Vec::new();
    match meeting {
        Some(meeting) => {
            error = with_example(error, meeting, &text);
            notes.push(format!("both can come at one place in `{}`", meeting.rule));
        }
        None => notes.push(
            "a higher `#[priority(N)]` on one would take all such text from the other".into(),
        ),
    }
    for Priority { winner, refused } in priorities {
        match refused {
            Some(input) => {
                notes.push(format!("a higher `#[priority(N)]` on {winner} would refuse `{input}`"))
            }
            None => helps.push(format!(
                "or, if that is always {winner}, give {winner} a higher `#[priority(N)]`"
            )),
        }
    }
    error.lines("note", notes).lines("help", helps)
}

/// A tie of two tokens that never can come at one place. Those called `wide` match text of other tokens.
pub fn tie_apart(tie: &Tie<'_>, wide: &[&str]) -> Diagnostic {
    let pronoun = if wide.len() == 1 {
        "it is looked for only where it"
    } else {
        "each is looked for only where it"
    };
    tied(tie)
        .note("they never can come at one place")
        .help(format!("put `#[contextual]` on {}, so that {pronoun} can come", wide.join(" and ")))
}

fn tied(Tie { patterns: [that, this], text }: &Tie<'_>) -> Diagnostic {
    let text = shown(text);
    Diagnostic::error(this.0, format!("{} and {} both match `{text}`", that.1, this.1))
        .also(that.0, format!("{} matches `{text}` too", that.1))
}

/// A place where a soft keyword can come, and so can the token that its text is otherwise.
pub struct Ambiguity<'run> {
    /// The use of the keyword, how rules write it, and its text.
    pub keyword: (Place, &'run str, &'run [u8]),
    /// The use of the other token, and its name.
    pub name: (Place, &'run str),
}

pub fn soft_keyword(ambiguity: &Ambiguity<'_>, meeting: &Meeting) -> Diagnostic {
    let Ambiguity { keyword: (place, keyword, text), name: (other, name) } = ambiguity;
    let word = shown(text);
    let headline = format!(
        "LL(1) conflict in `{}`: `{word}` can be the soft keyword {keyword} or {name}",
        meeting.rule
    );
    with_example(Diagnostic::error(*place, headline), meeting, &word)
        .also(*other, format!("`{word}` can be this {name} too"))
}

fn with_example(error: Diagnostic, meeting: &Meeting, next: &str) -> Diagnostic {
    let Some(input) = &meeting.input else { return error };
    error.line("example", super::example(input, next))
}

pub fn shown(text: &[u8]) -> String {
    shortened(visible(text), 60)
}
