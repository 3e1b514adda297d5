//! Tokens as they are shown. The BNF has *cases* of a token for assertions to tell apart, and a reader sees those
//! only where they differ.

use ll1_core::TokenId;
use ll1_syntax::program::Program;

/// Where a token stands to the one before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Line {
    Any,
    Same,
    Later,
}

/// A token, or those of its cases that a set or a table treats alike.
pub struct Column {
    /// The case that stands for them all.
    pub case: TokenId,
    /// The token, or the name that is spelled like one soft keyword.
    pub kind: TokenId,
    /// For a name: the soft keywords whose spellings are left to other columns.
    pub except: Vec<TokenId>,
    pub line: Line,
}

impl Line {
    /// The words for it, unless any line will do.
    pub fn words(self) -> Option<&'static str> {
        match self {
            Self::Any => None,
            Self::Same => Some("on the same line"),
            Self::Later => Some("after a line end"),
        }
    }

    /// The `name` of a token, followed by those words.
    pub fn after(self, name: &str) -> String {
        self.words().map_or_else(|| name.to_owned(), |words| format!("{name} {words}"))
    }
}

/// The columns of `token`. It is split only where its cases differ in `value`.
pub fn split<T: PartialEq>(
    program: Option<&Program>,
    token: TokenId,
    value: impl Fn(TokenId) -> T,
) -> Vec<Column> {
    let Some(program) = program.filter(|program| program.grammar.cases(token).len() > 1) else {
        return vec![Column { case: token, kind: token, except: Vec::new(), line: Line::Any }];
    };
    let values = |kind| Vec::from_iter(program.on_any_line(kind).map(&value));
    let (own, words) = (values(token), program.cases.words.iter().filter(|word| word.1 == token));
    let words = words.filter_map(|&(keyword, _)| Some((keyword, program.cases.word(keyword)?)));
    let (except, words): (Vec<_>, Vec<_>) = words.filter(|&(_, word)| values(word) != own).unzip();

    let mut columns = Vec::new();
    for kind in std::iter::once(token).chain(words) {
        let is_alike = values(kind).windows(2).all(|two| two[0] == two[1]);
        let lines: &[_] = if is_alike { &[Line::Any] } else { &[Line::Same, Line::Later] };
        for (case, &line) in program.on_any_line(kind).zip(lines) {
            let except = if kind == token { except.clone() } else { Vec::new() };
            columns.push(Column { case, kind, except, line });
        }
    }
    columns
}
