//! `ll1 check`

use super::Output;
use crate::document::Document;
use crate::render::{BAD, GOOD, counted};

pub fn run(document: &Document) -> Output {
    let (source, grammar) = (document.source, &document.grammar);
    let findings: String =
        document.findings().iter().map(|finding| finding.render(source) + "\n\n").collect();
    if !document.is_ll1() {
        return Output::Rejection(format!("{findings}{} is {BAD}not LL(1){BAD:#}\n", source.name));
    }
    let (rules, tokens) =
        (counted(document.named_rules().count(), "rule"), counted(grammar.token_count(), "token"));
    Output::Text(format!("{findings}{} is {GOOD}LL(1){GOOD:#}: {rules}, {tokens}\n", source.name))
}
