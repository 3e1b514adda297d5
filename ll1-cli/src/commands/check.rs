//! `ll1 check`

use super::Output;
use crate::document::Document;
use crate::render::{BAD, GOOD};

pub fn run(document: &Document) -> Output {
    let source = document.source;
    let findings: String =
        document.findings().iter().map(|finding| finding.render(source) + "\n\n").collect();
    if !document.is_ll1() {
        return Output::Rejection(format!("{findings}{} is {BAD}not LL(1){BAD:#}\n", source.name));
    }
    let summary = document.summary();
    Output::Text(format!("{findings}{} is {GOOD}LL(1){GOOD:#}: {summary}\n", source.name))
}
