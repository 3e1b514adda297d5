//! `ll1 check`

use super::Output;
use crate::diagnostic::capped;
use crate::document::Document;
use crate::render::{BAD, GOOD};

pub fn run(document: &Document) -> Output {
    let (source, mut findings) = (document.source, document.findings());
    if document.is_accepted() {
        let choices = document.further_choices();
        findings.extend(capped(&choices, "such choices", |choice| document.describe(choice)));
    }
    let findings: String = findings.iter().map(|finding| finding.render(source) + "\n\n").collect();
    let (name, verdict) = (&source.name, document.verdict());
    if !document.is_accepted() {
        return Output::Rejection(format!("{findings}{name} is {BAD}{verdict}{BAD:#}\n"));
    }
    Output::Text(format!("{findings}{name} is {GOOD}{verdict}{GOOD:#}: {}\n", document.summary()))
}
