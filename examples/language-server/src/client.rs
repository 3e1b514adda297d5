//! What the client has said that it can take.

use serde_json::Value;

/// The client's capabilities that change a reply. The server uses no other optional part of the protocol.
pub struct Client {
    /// Whether symbols may nest. If not, they come as a flat list.
    pub nests_symbols: bool,
    /// Whether a diagnostic may point at a second place.
    pub takes_related_places: bool,
    /// Whether diagnostics may name the version of their file.
    pub takes_versions: bool,
    /// How many folding ranges it wants at most.
    pub max_folds: usize,
}

impl Client {
    /// The client that sent `initialize` with these `params`.
    pub fn new(params: &Value) -> Self {
        let document = &params["capabilities"]["textDocument"];
        let max_folds = document["foldingRange"]["rangeLimit"].as_u64();
        Self {
            nests_symbols: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            takes_related_places: document["publishDiagnostics"]["relatedInformation"] == true,
            takes_versions: document["publishDiagnostics"]["versionSupport"] == true,
            max_folds: max_folds.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX),
        }
    }
}
