//! Enough of a Language Server Protocol client to edit one file in rust-analyzer.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use serde_json::{Value, json};

/// A server that says nothing for this long has hung.
const PATIENCE: Duration = Duration::from_secs(1200);
/// The codes of the errors that ask for the request to be sent again.
const RETRY: [i64; 2] = [-32801, -32802];

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    /// The last number given to a request or to a version of the file.
    serial: u64,
    uri: String,
    /// The file as it is now. It is ASCII, so a column is a byte.
    text: String,
}

impl Editor {
    /// Opens `src/lib.rs` of `package`, once the server has loaded it and built its macros.
    pub fn open(toolchain: &Path, package: &Path) -> Self {
        let mut command = Command::new(toolchain.join("rust-analyzer"));
        // What cargo sets for a test would lead the server to this toolchain, not to its own.
        for name in ["CARGO", "RUSTC", "RUSTUP_TOOLCHAIN", "CARGO_TARGET_DIR"] {
            command.env_remove(name);
        }
        command.env("CARGO", toolchain.join("cargo")).env("RUSTC", toolchain.join("rustc"));
        command.current_dir(package).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|each| sender.send(each))
        });

        let root = format!("file://{}", package.display()).replace(' ', "%20");
        let uri = format!("{root}/src/lib.rs");
        let mut editor = Self { server, messages, serial: 0, uri, text: String::new() };
        let options = json!({
            "checkOnSave": false,
            "cachePriming": { "enable": false },
            "diagnostics": { "experimental": { "enable": true } },
        });
        let capabilities = json!({ "experimental": { "serverStatusNotification": true } });
        editor.request(
            "initialize",
            json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        editor.notify("initialized", json!({}));
        let status = editor.wait_for(|message| message["params"]["quiescent"] == true);
        assert_ne!(status["params"]["health"], "error", "{status}");
        let file = json!({ "uri": editor.uri, "languageId": "rust", "version": 0, "text": "" });
        editor.notify("textDocument/didOpen", json!({ "textDocument": file }));
        editor
    }

    pub fn set_text(&mut self, text: &str) {
        self.serial += 1;
        self.text = text.to_owned();
        let file = json!({ "uri": self.uri, "version": self.serial });
        let change = json!({ "textDocument": file, "contentChanges": [{ "text": text }] });
        self.notify("textDocument/didChange", change);
    }

    /// The offset and the message of each error and warning.
    pub fn diagnostics(&mut self) -> Vec<(usize, String)> {
        let file = json!({ "textDocument": { "uri": self.uri } });
        let report = self.request("textDocument/diagnostic", file);
        let shown =
            list(&report["items"]).iter().filter(|item| item["severity"].as_u64() <= Some(2));
        shown.map(|item| (self.start(item), item["message"].as_str().unwrap().to_owned())).collect()
    }

    /// The offsets to which "go to definition" leads from `offset`.
    pub fn definitions(&mut self, offset: usize) -> Vec<usize> {
        let places = self.request_at("textDocument/definition", offset);
        assert!(list(&places).iter().all(|place| place["uri"] == self.uri), "{places}");
        list(&places).iter().map(|place| self.start(place)).collect()
    }

    pub fn completions(&mut self, offset: usize) -> Vec<String> {
        let found = self.request_at("textDocument/completion", offset);
        let word = |item: &Value| item["filterText"].as_str().unwrap().to_owned();
        list(&found["items"]).iter().map(word).collect()
    }

    pub fn hover(&mut self, offset: usize) -> String {
        self.request_at("textDocument/hover", offset)["contents"]["value"].to_string()
    }

    fn start(&self, ranged: &Value) -> usize {
        let [line, column] = ["line", "character"]
            .map(|key| usize::try_from(ranged["range"]["start"][key].as_u64().unwrap()).unwrap());
        self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
    }

    fn request_at(&mut self, method: &str, offset: usize) -> Value {
        let (line, column) = ll1::line_column(&self.text, offset);
        let position = json!({ "line": line - 1, "character": column - 1 });
        self.request(method, json!({ "textDocument": { "uri": self.uri }, "position": position }))
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        loop {
            self.serial += 1;
            let id = self.serial;
            self.send(json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
            let mut reply = self.wait_for(|each| each["id"] == id && each["method"].is_null());
            match reply["error"]["code"].as_i64() {
                None => return reply["result"].take(),
                Some(code) => assert!(RETRY.contains(&code), "{method}: {reply}"),
            }
        }
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn send(&mut self, message: Value) {
        let (body, input) = (message.to_string(), self.server.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn wait_for(&self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        let next = || self.messages.recv_timeout(PATIENCE).expect("rust-analyzer stopped");
        std::iter::repeat_with(next).find(is_wanted).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

/// The elements of an array, for which the protocol may also send `null`.
fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let headers = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty());
    let lengths = headers.filter_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok());
    let mut body = vec![0; lengths.last()?];
    output.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}
