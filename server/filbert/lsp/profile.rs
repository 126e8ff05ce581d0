//! What the client can do.
//!
//! The server adapts to the capabilities that a client announces, and never to
//! its name. They are read once, from `initialize`, into a flat list of flags.

use filbert_ide::Units;
use serde_json::Value as Json;
use tower_lsp::lsp_types::ClientCapabilities;

/// The optional capabilities that the server makes use of. The default is a
/// client that has none of them.
#[derive(Clone, Copy, Default)]
pub struct ClientProfile {
    /// What the `character` of a position counts.
    pub units: Units,
    /// A hover may be Markdown.
    pub markdown_hover: bool,
    /// The description of a completion may be Markdown.
    pub markdown_completions: bool,
    /// The description of a signature may be Markdown.
    pub markdown_signatures: bool,
    /// A completion may have placeholders.
    pub snippets: bool,
    /// A code action may have a kind and an edit, and not just a command.
    pub action_literals: bool,
    /// An edit may name the version of the text that it is for.
    pub versioned_edits: bool,
    /// The client applies an edit when the server asks it to.
    pub applies_edits: bool,
    /// Document symbols may form a tree.
    pub nested_symbols: bool,
    /// A parameter may be given by its offsets in the signature.
    pub parameter_offsets: bool,
    /// A diagnostic may be tagged, so that unused code is faded.
    pub diagnostic_tags: bool,
    /// A diagnostic may point to other places, such as the calls that led to
    /// it.
    pub related_information: bool,
    /// The client asks what can be renamed before it asks for a new name.
    pub prepares_rename: bool,
    /// The client can be told to ask for inlay hints again.
    pub refreshes_hints: bool,
    /// The client can be told to ask for code lenses again.
    pub refreshes_lenses: bool,
    /// The client can be asked for its settings.
    pub has_configuration: bool,
    /// The client shows the progress of work that the server started.
    pub shows_progress: bool,
    /// The client opens a file when the server asks it to.
    pub shows_documents: bool,
    /// The client shows a message with buttons, and says which was pressed.
    pub shows_choices: bool,
    /// The client wants `filbert/overview` after each evaluation.
    pub wants_overview: bool,
}

impl ClientProfile {
    /// Reads the capabilities that came with `initialize`.
    pub fn new(capabilities: &ClientCapabilities) -> Self {
        // A path into JSON is far shorter than a chain of optional structs.
        let json = serde_json::to_value(capabilities).unwrap_or_default();
        let has = |path| is_announced(&json, path);
        let has_markdown = |path| strings_at(&json, path).any(|kind| kind == "markdown");

        // The client lists its encodings in the order that it prefers them.
        let units = strings_at(&json, "/general/positionEncodings").find_map(parse_units);

        Self {
            units: units.unwrap_or_default(),
            markdown_hover: has_markdown("/textDocument/hover/contentFormat"),
            markdown_completions: has_markdown(
                "/textDocument/completion/completionItem/documentationFormat",
            ),
            markdown_signatures: has_markdown(
                "/textDocument/signatureHelp/signatureInformation/documentationFormat",
            ),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            action_literals: has("/textDocument/codeAction/codeActionLiteralSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            applies_edits: has("/workspace/applyEdit"),
            nested_symbols: has(
                "/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport",
            ),
            parameter_offsets: has(
                "/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            diagnostic_tags: has("/textDocument/publishDiagnostics/tagSupport"),
            related_information: has(
                "/textDocument/publishDiagnostics/relatedInformation",
            ),
            prepares_rename: has("/textDocument/rename/prepareSupport"),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            refreshes_lenses: has("/workspace/codeLens/refreshSupport"),
            has_configuration: has("/workspace/configuration"),
            shows_progress: has("/window/workDoneProgress"),
            shows_documents: has("/window/showDocument/support"),
            shows_choices: has("/window/showMessage"),
            wants_overview: has("/experimental/filbertOverview"),
        }
    }
}

/// Whether the capability at a path is there. Some capabilities are announced
/// as `true`, and others as an object with details.
fn is_announced(capabilities: &Json, path: &str) -> bool {
    !matches!(capabilities.pointer(path), None | Some(Json::Null | Json::Bool(false)))
}

/// The strings in the array at a path. There are none if the array is missing.
fn strings_at<'a>(capabilities: &'a Json, path: &str) -> impl Iterator<Item = &'a str> {
    let array = capabilities.pointer(path).and_then(Json::as_array);
    array.into_iter().flatten().filter_map(Json::as_str)
}

fn parse_units(encoding: &str) -> Option<Units> {
    match encoding {
        "utf-8" => Some(Units::Utf8),
        "utf-16" => Some(Units::Utf16),
        "utf-32" => Some(Units::Utf32),
        _ => None,
    }
}
