//! The grammar of a query, and what it matches.

use crate::lexer::Token;

ll1::grammar! {
    /// Tokens to a [`Query`].
    // A run of `not` is parsed by a loop, but its value nests.
    #[max_chain(100)]
    pub mod syntax;

    // Each line gives a terminal its pattern, and after `=>` its value. The first match wins.
    extern Token<'input> {
        "(" = Token::Open;
        ")" = Token::Close;
        "or" = Token::Word(word) if word.eq_ignore_ascii_case("or");
        "not" = Token::Word(word) if word.eq_ignore_ascii_case("not");
        WORD as "a word" -> &'input str = Token::Word(word) => word;
        PHRASE as "a phrase" -> String = Token::Phrase(text) => text;
    }

    pub rule any -> Query = choices:all ++ "or" { Query::Any(choices) };
    rule all -> Query = terms:term+ { Query::All(terms) };

    rule term -> Query
        = word:WORD         { Query::Text(word.to_owned()) }
        | text:PHRASE       { Query::Text(text) }
        | "not" query:term  { Query::Not(Box::new(query)) }
        | "(" query:any ")" { query };
}

/// A condition on a line. It is only as deep as the parser lets a query nest.
pub enum Query {
    Text(String),
    Not(Box<Query>),
    All(Vec<Query>),
    Any(Vec<Query>),
}

impl Query {
    /// Whether `line` meets the condition.
    pub fn matches(&self, line: &str) -> bool {
        match self {
            Self::Text(text) => line.contains(text),
            Self::Not(query) => !query.matches(line),
            Self::All(queries) => queries.iter().all(|query| query.matches(line)),
            Self::Any(queries) => queries.iter().any(|query| query.matches(line)),
        }
    }
}
