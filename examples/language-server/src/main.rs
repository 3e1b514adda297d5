//! A language server for Python, over standard input and output.
//!
//! Only `language.rs` knows Python. The server keeps the text of each open file, and parses it
//! again for each change and each request.

mod client;
mod features;
mod language;
mod lines;

use std::collections::HashMap;
use std::error::Error;
use std::process::ExitCode;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use client::Client;

/// The text of each open file, by its URI.
type Files = HashMap<String, String>;

/// Where the server is in the protocol's lifecycle.
enum Stage {
    /// Before `initialize`.
    Starting,
    Serving(Client, Files),
    /// After `shutdown`.
    Stopped,
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let (connection, threads) = Connection::stdio();
    let mut stage = Stage::Starting;
    // The messages end with `exit`, or with the input.
    for message in &connection.receiver {
        let reply = match (message, &mut stage) {
            (Message::Request(request), stage) => Some(respond(stage, request).into()),
            (Message::Notification(notification), Stage::Serving(client, files)) => {
                update(client, files, notification).map(Into::into)
            }
            _ => None,
        };
        if let Some(reply) = reply {
            connection.sender.send(reply)?;
        }
    }
    // The thread that writes runs for as long as the connection lives.
    drop(connection);
    threads.join()?;
    Ok(if matches!(stage, Stage::Stopped) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn respond(stage: &mut Stage, Request { id, method, params }: Request) -> Response {
    let result = match (&*stage, &method[..]) {
        (Stage::Starting, "initialize") => {
            *stage = Stage::Serving(Client::new(&params), Files::new());
            Ok(json!({ "capabilities": features::capabilities() }))
        }
        (Stage::Starting, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` comes first")),
        (Stage::Serving(..), "initialize") => {
            Err((ErrorCode::InvalidRequest, "`initialize` comes only once"))
        }
        (Stage::Serving(..), "shutdown") => {
            *stage = Stage::Stopped;
            Ok(Value::Null)
        }
        (Stage::Serving(client, files), _) => answer(client, files, &method, &params),
        (Stage::Stopped, _) => Err((ErrorCode::InvalidRequest, "only `exit` follows `shutdown`")),
    };
    match result {
        Ok(result) => Response::new_ok(id, result),
        Err((code, cause)) => {
            Response::new_err(id, code as i32, format!("`{method}` is refused: {cause}"))
        }
    }
}

/// The result of a request about a file.
fn answer(
    client: &Client,
    files: &Files,
    method: &str,
    params: &Value,
) -> Result<Value, (ErrorCode, &'static str)> {
    let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
    let text = files.get(uri).map(String::as_str).ok_or("`textDocument` is no open file");
    let result = match method {
        "textDocument/documentSymbol" => text.map(|text| features::outline(client, uri, text)),
        "textDocument/foldingRange" => text.map(|text| features::folds(client, text)),
        "textDocument/semanticTokens/full" => text.map(features::semantic_tokens),
        "textDocument/completion" => {
            text.and_then(|text| features::completion(text, &params["position"]))
        }
        _ => return Err((ErrorCode::MethodNotFound, "it is not supported")),
    };
    result.map_err(|cause| (ErrorCode::InvalidParams, cause))
}

/// Notes a change to a file, and returns its errors.
fn update(
    client: &Client,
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
    let mut published =
        json!({ "uri": uri, "diagnostics": features::diagnostics(client, uri, text) });
    if client.takes_versions {
        published["version"] = document["version"].clone();
    }
    Some(publish(published))
}

fn publish(params: Value) -> Notification {
    Notification { method: "textDocument/publishDiagnostics".to_owned(), params }
}
