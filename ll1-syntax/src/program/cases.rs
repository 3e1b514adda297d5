//! The cases of tokens that assertions tell apart. Each is a token of the BNF, and a column of the table.
//!
//! | Columns | Stand for |
//! | --- | --- |
//! | The first | The grammar's tokens |
//! | One for each *word* | A name that is spelled like a soft keyword which an assertion mentions. The lexer gives it a kind of its own. |
//! | Three more | The end; text that is no token; and a token that has not been read, on which no assertion holds |
//! | With `<newline>` | All but the last of those once more, after a line end |

use ll1_core::{TokenId, TokenSet};

use super::{Program, Token};

/// Which cases a program has.
#[derive(Clone, Debug, Default)]
pub struct Cases {
    /// Each soft keyword that an assertion mentions, in ascending order, with the token that also matches its text.
    pub words: Vec<(TokenId, TokenId)>,
    /// Whether an assertion has `<newline>`.
    pub has_lines: bool,
    /// How many kinds of token the lexer gives: the tokens of the outline, and then the words.
    pub kind_count: usize,
}

impl Cases {
    /// Text that is no token.
    pub fn invalid(&self) -> TokenId {
        TokenId::from_index(self.kind_count)
    }

    /// A token that has not been read.
    pub fn unread(&self) -> TokenId {
        TokenId::from_index(self.kind_count + 1)
    }

    /// The kind of a name that is spelled like `keyword`, if that is one of the `words`.
    pub fn word(&self, keyword: TokenId) -> Option<TokenId> {
        let index = self.words.binary_search_by_key(&keyword, |each| each.0).ok()?;
        Some(TokenId::from_index(self.kind_count - self.words.len() + index))
    }

    /// The keyword and the name that `kind` stands for, if it is a word.
    pub fn meaning(&self, kind: TokenId) -> Option<(TokenId, TokenId)> {
        self.words.get(kind.index().checked_sub(self.kind_count - self.words.len())?).copied()
    }

    /// A kind or [`invalid`](Self::invalid), or the end for `None`, after a line end.
    pub fn after_line_end(&self, kind: Option<TokenId>) -> Option<TokenId> {
        let column = kind.map_or(self.kind_count, |kind| self.column(kind));
        self.has_lines.then(|| TokenId::from_index(self.kind_count + 2 + column))
    }

    /// The column of a token that is not the end. The BNF has the end last, and the table has it after the kinds.
    fn column(&self, token: TokenId) -> usize {
        token.index() + usize::from(token.index() >= self.kind_count)
    }
}

impl Program {
    /// The column of a token of the BNF in the machine's table.
    pub fn column(&self, token: TokenId) -> usize {
        if token == self.grammar.end() { self.cases.kind_count } else { self.cases.column(token) }
    }

    /// The columns of `tokens`, in ascending order.
    pub fn columns(&self, tokens: &TokenSet) -> Vec<usize> {
        let mut columns = Vec::from_iter(tokens.iter().map(|token| self.column(token)));
        columns.sort_unstable();
        columns
    }

    /// `token` on the line of the token before it, and whether it stands for that after a line end.
    pub fn on_same_line(&self, token: TokenId) -> (TokenId, bool) {
        let Cases { kind_count, has_lines, .. } = self.cases;
        let column = token.index().checked_sub(kind_count + 2);
        match column.filter(|&column| has_lines && column < kind_count + 2) {
            None => (token, false),
            Some(column) if column == kind_count => (self.grammar.end(), true),
            Some(column) => (TokenId::from_index(column.min(kind_count)), true),
        }
    }

    /// A kind, the end or invalid text: as it is, and after a line end if the grammar tells the two apart.
    pub fn on_any_line(&self, kind: TokenId) -> impl Iterator<Item = TokenId> + use<> {
        let kind_or_end = Some(kind).filter(|&kind| kind != self.grammar.end());
        [kind].into_iter().chain(self.cases.after_line_end(kind_or_end))
    }

    /// The kinds of `tokens`, whichever line they are on.
    pub fn kinds(&self, tokens: &TokenSet) -> TokenSet {
        match self.cases.has_lines {
            true => tokens.iter().map(|token| self.on_same_line(token).0).collect(),
            false => tokens.clone(),
        }
    }

    /// The declared token that `case` is, or is a case of. The end and the stand-ins for mistakes have none.
    pub fn token(&self, case: TokenId) -> Option<&Token> {
        self.tokens.get(self.grammar.token_of(case).index())
    }

    /// Each case of each soft keyword, in ascending order, with the case that its text is as a name.
    pub fn readings(&self, soft_keywords: &[(TokenId, TokenId)]) -> Vec<(TokenId, TokenId)> {
        let cases = |&(keyword, name): &(TokenId, TokenId)| {
            self.on_any_line(keyword)
                .zip(self.on_any_line(self.cases.word(keyword).unwrap_or(name)))
        };
        let mut readings: Vec<_> = soft_keywords.iter().flat_map(cases).collect();
        readings.sort_unstable();
        readings
    }
}
