//! Feeds messages to tower-lsp's service, in place of its own transport.
//!
//! That transport stalls once a few handlers wait, ends at the first malformed message or panic,
//! and outlives `exit`. Here each handler is a task of its own, started in the order of arrival.

use std::{sync::mpsc, thread, time::Duration};

use futures::{SinkExt, StreamExt};
use serde::Serialize;
use serde_json::Value as Json;
use tower_lsp::{
    ClientSocket, LspService,
    jsonrpc::{Error, ErrorCode, Id, Request, Response},
};
use tower_service::Service;

use super::{Server, framing};

/// How long the last replies may take to leave, if the client has stopped reading.
const FAREWELL: Duration = Duration::from_millis(500);

#[derive(Serialize)]
#[serde(untagged)]
enum Outgoing {
    Request(Json),
    Response(Response),
    /// Is dropped once everything before it is written.
    #[serde(skip)]
    Marker(#[expect(dead_code, reason = "only its end matters")] mpsc::Sender<()>),
}

/// Says whether the client asked for a shutdown before it left.
pub async fn run(service: &mut LspService<Server>, socket: ClientSocket) -> bool {
    let (mut incoming, outgoing) = (start_reader(), start_writer());
    let ((mut requests, mut responses), forwarded) = (socket.split(), outgoing.clone());
    tokio::spawn(async move {
        while let Some(request) = requests.next().await {
            let _ = forwarded.send(Outgoing::Request(without_null_params(
                serde_json::to_value(request).unwrap_or_default(),
            )));
        }
    });
    let mut is_shut_down = false;
    while let Some(message) = incoming.recv().await {
        let request = match classify(message) {
            Ok(Ok(request)) => request,
            Ok(Err(response)) => {
                let _ = responses.send(response).await;
                continue;
            }
            Err(refusal) => {
                let _ = outgoing.send(Outgoing::Response(refusal));
                continue;
            }
        };
        tracing::debug!(method = request.method(), "received");
        if request.method() == "exit" {
            break;
        }
        let is_shutdown = request.method() == "shutdown";
        let is_lifecycle = is_shutdown || request.method() == "initialize";
        let (id, handler, outgoing) = (
            request.id().cloned(),
            tokio::spawn(service.call(request)),
            outgoing.clone(),
        );
        let reply = tokio::spawn(async move {
            let failure =
                |_| id.map(|id| Response::from_error(id, Error::internal_error()));
            let response =
                handler.await.map_or_else(failure, |handled| handled.ok().flatten());
            let is_ok = response.as_ref().is_some_and(Response::is_ok);
            let _ = response.map(|response| outgoing.send(Outgoing::Response(response)));
            is_ok
        });
        if is_lifecycle {
            is_shut_down |= reply.await.is_ok_and(|is_ok| is_ok && is_shutdown);
        }
    }
    let (marker, written) = mpsc::channel();
    let _ = outgoing.send(Outgoing::Marker(marker));
    let _ = written.recv_timeout(FAREWELL);
    is_shut_down
}

/// A request or notification, or else the client's response, or else the error to send back.
fn classify(
    message: Result<Json, String>,
) -> Result<Result<Request, Response>, Response> {
    let refusal = |id, code, message: String| {
        Response::from_error(id, Error { code, message: message.into(), data: None })
    };
    let mut json = without_null_params(
        message.map_err(|cause| refusal(Id::Null, ErrorCode::ParseError, cause))?,
    );
    let id = json.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let invalid =
        |cause: serde_json::Error| format!("The message is not JSON-RPC: {cause}.");
    match json.get("method").map(|method| method == "shutdown") {
        Some(is_shutdown) => {
            json.as_object_mut()
                .filter(|_| is_shutdown)
                .map(|object| object.remove("params"));
            serde_json::from_value(json).map(Ok).map_err(|cause| {
                refusal(id.unwrap_or(Id::Null), ErrorCode::InvalidRequest, invalid(cause))
            })
        }
        None => serde_json::from_value(json).map(Err).map_err(|cause| {
            refusal(Id::Null, ErrorCode::InvalidRequest, invalid(cause))
        }),
    }
}

/// JSON-RPC has no null `params`, but tower-lsp sends them, and refuses them.
fn without_null_params(mut json: Json) -> Json {
    if let Some(object) = json
        .as_object_mut()
        .filter(|object| object.get("params").is_some_and(Json::is_null))
    {
        object.remove("params");
    }
    json
}

fn start_reader() -> tokio::sync::mpsc::UnboundedReceiver<Result<Json, String>> {
    let (sender, receiver) = tokio::sync::mpsc::unbounded_channel();
    thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        std::iter::from_fn(|| framing::read(&mut input))
            .try_for_each(|message| sender.send(message))
    });
    receiver
}

fn start_writer() -> mpsc::Sender<Outgoing> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut out = std::io::BufWriter::new(std::io::stdout().lock());
        receiver
            .into_iter()
            .filter(|message| !matches!(message, Outgoing::Marker(_)))
            .try_for_each(|message| framing::write(&mut out, &message))
    });
    sender
}
