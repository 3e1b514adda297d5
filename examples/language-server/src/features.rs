//! The five features, from a text to the protocol's JSON. None of them recurses over the tree.

use std::collections::BTreeSet;
use std::ops::Range;

use ll1::{Event, Node, Syntax};
use serde_json::{Value, json};

use crate::client::Client;
use crate::language::{self, HIGHLIGHTS};
use crate::lines::Lines;

/// How deep an outline nests, since JSON is written and read by recursion.
const MAX_OUTLINE_DEPTH: usize = 32;

// The protocol's numbers for a `TextDocumentSyncKind`, a `DiagnosticSeverity` and two `CompletionItemKind`s.
const WHOLE_TEXT: u8 = 1;
const ERROR: u8 = 1;
const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

pub fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT },
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "semanticTokensProvider": {
            "legend": { "tokenTypes": HIGHLIGHTS, "tokenModifiers": [] },
            "full": true,
        },
        "completionProvider": { "triggerCharacters": language::TRIGGERS },
    })
}

pub fn diagnostics(client: &Client, uri: &str, text: &str) -> Value {
    let (tree, lines) = (language::parse(text), Lines::new(text));
    let syntax = tree.errors().iter();
    let syntax = syntax.map(|error| (error.span(), error.message().to_string(), error.opener()));
    let others = language::other_errors(&tree).map(|(span, message)| (span, message, None));
    let mut errors = Vec::from_iter(syntax.chain(others));
    errors.sort_by_key(|(span, ..)| span.start);
    let related = |opener| {
        let location = json!({ "uri": uri, "range": lines.range(opener) });
        json!({ "location": location, "message": "this is likely not closed" })
    };
    let diagnostic = |(span, message, opener): (_, _, Option<_>)| {
        let mut diagnostic =
            json!({ "range": lines.range(span), "severity": ERROR, "message": message });
        if let Some(opener) = opener.filter(|_| client.takes_related_places) {
            diagnostic["relatedInformation"] = json!([related(opener)]);
        }
        diagnostic
    };
    errors.into_iter().map(diagnostic).collect()
}

pub fn outline(client: &Client, uri: &str, text: &str) -> Value {
    let (tree, lines) = (language::parse(text), Lines::new(text));
    // The symbols that are complete at the innermost level, and each open definition with those
    // that came before it.
    let (mut symbols, mut open) = (Vec::new(), Vec::new());
    for event in tree.walk() {
        match event {
            Event::Enter(node) if open.len() < MAX_OUTLINE_DEPTH => {
                if let Some(definition) = language::definition(node) {
                    open.push((node, definition, std::mem::take(&mut symbols)));
                }
            }
            Event::Leave(node) => {
                let Some((_, (name, kind), earlier)) = open.pop_if(|last| last.0 == node) else {
                    continue;
                };
                let children = std::mem::replace(&mut symbols, earlier);
                let mut symbol = json!({ "name": name.text(), "kind": kind });
                let range = lines.range(trimmed(node));
                if client.nests_symbols {
                    symbol["range"] = range;
                    symbol["selectionRange"] = lines.range(name.span());
                    symbol["children"] = children.into();
                    symbols.push(symbol);
                } else {
                    symbol["location"] = json!({ "uri": uri, "range": range });
                    if let Some((_, (container, _), _)) = open.last() {
                        symbol["containerName"] = container.text().into();
                    }
                    symbols.extend([symbol].into_iter().chain(children));
                }
            }
            _ => {}
        }
    }
    symbols.into()
}

pub fn folds(client: &Client, text: &str) -> Value {
    let (tree, lines) = (language::parse(text), Lines::new(text));
    let spans = tree.root().descendants().filter(|&node| language::folds(node)).map(trimmed);
    let folds = spans.map(|span| [span.start, span.end].map(|offset| lines.place(offset).0));
    let folds = BTreeSet::from_iter(folds.filter(|[first, last]| first < last));
    let folds = folds.iter().take(client.max_folds);
    folds.map(|[first, last]| json!({ "startLine": first, "endLine": last })).collect()
}

/// The span of `node`, without the line end that closes a statement.
fn trimmed(node: Node<'_, impl Syntax<Text = str>>) -> Range<usize> {
    let start = node.span().start;
    start..start + node.text().trim_end().len()
}

pub fn semantic_tokens(text: &str) -> Value {
    let (tree, lines) = (language::parse(text), Lines::new(text));
    let (mut data, mut last) = (Vec::new(), (0, 0));
    for leaf in tree.tokens() {
        let highlight = language::highlight(leaf);
        let Some(kind) = HIGHLIGHTS.iter().position(|&name| Some(name) == highlight) else {
            continue;
        };
        // Not every client takes a token of several lines.
        let mut start = leaf.span().start;
        for part in leaf.text().split(['\n', '\r']) {
            if !part.is_empty() {
                let (line, column) = lines.place(start);
                let step = if line == last.0 { column - last.1 } else { column };
                data.extend([line - last.0, step, part.encode_utf16().count(), kind, 0]);
                last = (line, column);
            }
            start += part.len() + 1;
        }
    }
    json!({ "data": data })
}

pub fn completion(text: &str, position: &Value) -> Result<Value, &'static str> {
    let lines = Lines::new(text);
    let offset = lines.offset(position).ok_or("`position` needs a `line` and a `character`")?;
    let completion = language::complete(text, offset);
    let literals = completion.candidates().filter_map(|candidate| candidate.text());
    let keywords = literals.filter(|literal| literal.starts_with(char::is_alphabetic));

    let tree = language::parse(text);
    let names = language::names(&tree, &completion).map(|name| (name, VARIABLE));
    let choices = BTreeSet::from_iter(names.chain(keywords.map(|keyword| (keyword, KEYWORD))));
    let range = lines.range(completion.span());
    let item = |(word, kind)| json!({ "label": word, "kind": kind, "textEdit": { "range": range, "newText": word } });
    Ok(choices.into_iter().map(item).collect())
}
