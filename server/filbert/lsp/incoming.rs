//! Sorts what the client sends into requests, responses and malformed messages,
//! and smooths over the forms that tower-lsp is too strict about.

use serde_json::Value as Json;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};

use super::framing::MessageBody;

/// A message from the client.
pub enum Incoming {
    /// A request, or a notification, which is a request without an id.
    Request(Request),
    /// The answer to a request of the server's.
    Response(Response),
    /// A message that is not JSON-RPC, with the error to send back.
    Malformed(Response),
}

impl Incoming {
    /// Finds out what kind of message a body is.
    pub fn classify(body: MessageBody) -> Self {
        let mut json = match body {
            Ok(json) => json,
            Err(cause) => return Self::malformed(Id::Null, ErrorCode::ParseError, cause),
        };
        remove_null_params(&mut json);

        if json.get("method").is_some() {
            Self::request(json)
        } else {
            Self::response(json)
        }
    }

    fn request(mut json: Json) -> Self {
        // Some clients send `{}` with `shutdown`, which tower-lsp would refuse.
        if json["method"] == "shutdown" {
            remove_params(&mut json);
        }

        // The id is read by itself, so that even a bad request gets its answer.
        let id = json.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
        match serde_json::from_value(json) {
            Ok(request) => Self::Request(request),
            Err(cause) => Self::not_json_rpc(id.unwrap_or(Id::Null), &cause),
        }
    }

    fn response(json: Json) -> Self {
        match serde_json::from_value(json) {
            Ok(response) => Self::Response(response),
            // The id of a response is one of the server's. Sent back, it could
            // be taken for that of a request of the client's.
            Err(cause) => Self::not_json_rpc(Id::Null, &cause),
        }
    }

    fn not_json_rpc(id: Id, cause: &serde_json::Error) -> Self {
        let message = format!("The message is not JSON-RPC: {cause}.");
        Self::malformed(id, ErrorCode::InvalidRequest, message)
    }

    fn malformed(id: Id, code: ErrorCode, message: String) -> Self {
        let error = Error { code, message: message.into(), data: None };
        Self::Malformed(Response::from_error(id, error))
    }
}

/// Removes `"params": null`, which JSON-RPC does not allow. This is needed in
/// both directions: tower-lsp refuses such a message, and yet sends them.
pub fn remove_null_params(message: &mut Json) {
    if message.get("params").is_some_and(Json::is_null) {
        remove_params(message);
    }
}

fn remove_params(message: &mut Json) {
    if let Some(fields) = message.as_object_mut() {
        fields.remove("params");
    }
}
