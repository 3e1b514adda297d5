//! A language server for Python, over standard input and output.
//!
//! Only `language.rs` knows Python. The server keeps the text of each open file, and parses it
//! again for each change and each request.

mod features;
mod language;
mod lines;

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

/// The text of each open file, by its URI.
type Files = HashMap<String, String>;

fn main() -> Result<(), Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    connection.initialize(features::capabilities())?;
    let mut files = Files::new();
    for message in &connection.receiver {
        let reply = match message {
            Message::Request(request) if connection.handle_shutdown(&request)? => break,
            Message::Request(request) => Some(respond(&files, request).into()),
            Message::Notification(notification) => update(&mut files, notification).map(Into::into),
            Message::Response(_) => None,
        };
        if let Some(reply) = reply {
            connection.sender.send(reply)?;
        }
    }
    // The thread that writes runs for as long as the connection lives.
    drop(connection);
    Ok(threads.join()?)
}

fn respond(files: &Files, Request { id, method, params }: Request) -> Response {
    let text = params["textDocument"]["uri"].as_str().and_then(|uri| files.get(uri));
    let text = text.map(String::as_str).ok_or("`textDocument` is no open file");
    let result = match &method[..] {
        "textDocument/documentSymbol" => text.map(features::outline),
        "textDocument/foldingRange" => text.map(features::folds),
        "textDocument/semanticTokens/full" => text.map(features::semantic_tokens),
        "textDocument/completion" => {
            text.and_then(|text| features::completion(text, &params["position"]))
        }
        _ => {
            let message = format!("`{method}` is not supported");
            return Response::new_err(id, ErrorCode::MethodNotFound as i32, message);
        }
    };
    match result {
        Ok(result) => Response::new_ok(id, result),
        Err(cause) => Response::new_err(id, ErrorCode::InvalidParams as i32, cause.to_owned()),
    }
}

/// Notes a change to a file, and returns its errors.
fn update(
    files: &mut Files,
    Notification { method, params }: Notification,
) -> Option<Notification> {
    let document = &params["textDocument"];
    let uri = document["uri"].as_str()?;
    let text = match &method[..] {
        "textDocument/didOpen" => &document["text"],
        "textDocument/didChange" => &params["contentChanges"].as_array()?.last()?["text"],
        "textDocument/didClose" => {
            files.remove(uri);
            return Some(publish(json!({ "uri": uri, "diagnostics": [] })));
        }
        _ => return None,
    };
    let text = text.as_str()?;
    files.insert(uri.to_owned(), text.to_owned());
    let diagnostics = features::diagnostics(uri, text);
    Some(publish(json!({ "uri": uri, "version": document["version"], "diagnostics": diagnostics })))
}

fn publish(params: Value) -> Notification {
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params }
}
