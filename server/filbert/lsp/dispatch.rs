//! The main loop, which feeds messages to tower-lsp's service.
//!
//! It takes the place of tower-lsp's own transport, which stalls once a few
//! handlers wait, ends at the first malformed message or panic, and outlives
//! `exit`. Here each handler is a task of its own, and the tasks start in the
//! order of arrival.
//!
//! Standard input and standard output block, so each has a thread, which a
//! channel joins to the loop.

use std::{io, process::ExitCode, sync::mpsc, thread, time::Duration};

use futures::{SinkExt, Stream, StreamExt};
use serde_json::Value as Json;
use tokio::{sync::mpsc::UnboundedReceiver, task::JoinHandle};
use tower_lsp::{
    ClientSocket, LspService,
    jsonrpc::{Error, Request, Response},
};
use tower_service::Service;

use super::{
    client_process::ClientProcesses,
    framing::{self, MessageBody},
    incoming::{Incoming, remove_null_params},
    server::Server,
};

/// How long the last replies may take to leave. A client that has stopped
/// reading must not keep the process alive.
const FLUSH_TIMEOUT: Duration = Duration::from_millis(500);

/// What the writer's thread is given. Sending one fails only if the client has
/// closed the server's output, and then there is nobody left to tell.
enum Outgoing {
    /// A request or a notification of the server's.
    Request(Json),
    /// The answer to a request of the client's.
    Response(Response),
    /// Asks for a signal once all that was sent before it is written.
    Flush(mpsc::Sender<()>),
}

/// Serves until `exit`, the end of the input, or the end of the client's
/// process. The status is a success if the server was shut down before that.
pub async fn run(
    service: &mut LspService<Server>,
    socket: ClientSocket,
    client_process_id: Option<u32>,
) -> ExitCode {
    let mut incoming = start_reader();
    let outgoing = start_writer();
    let (own_requests, mut client_responses) = socket.split();
    tokio::spawn(forward_own_requests(own_requests, outgoing.clone()));

    let mut client_processes = ClientProcesses::default();
    client_processes.watch(client_process_id);

    let mut status = ExitCode::FAILURE;
    while let Some(body) = next_message(&mut incoming, &client_processes).await {
        let request = match Incoming::classify(body) {
            Incoming::Request(request) => request,
            Incoming::Response(response) => {
                let _ = client_responses.send(response).await;
                continue;
            }
            Incoming::Malformed(error) => {
                let _ = outgoing.send(Outgoing::Response(error));
                continue;
            }
        };
        tracing::debug!(method = request.method(), "received");

        // The service takes or refuses a message by where it is in its
        // lifecycle, so a request that changes this is waited for.
        match request.method() {
            "exit" => break,
            "initialize" => {
                client_processes.watch(named_process(&request));
                let _ = start_handler(service, request, &outgoing).await;
            }
            "shutdown" => {
                let reply = start_handler(service, request, &outgoing);
                if reply.await.is_ok_and(|has_succeeded| has_succeeded) {
                    status = ExitCode::SUCCESS;
                }
            }
            _ => {
                start_handler(service, request, &outgoing);
            }
        }
    }

    flush(&outgoing);
    status
}

/// Waits for a message. Returns None if the client is gone.
async fn next_message(
    incoming: &mut UnboundedReceiver<MessageBody>,
    client_processes: &ClientProcesses,
) -> Option<MessageBody> {
    tokio::select! {
        biased;
        body = incoming.recv() => body,
        () = client_processes.ended() => None,
    }
}

/// The process that an `initialize` request says it is from.
fn named_process(initialize: &Request) -> Option<u32> {
    let id = initialize.params()?.get("processId")?.as_u64()?;
    id.try_into().ok()
}

/// Starts handling a request, and sends its response when there is one. The
/// returned task says whether a response without an error was given.
fn start_handler(
    service: &mut LspService<Server>,
    request: Request,
    outgoing: &mpsc::Sender<Outgoing>,
) -> JoinHandle<bool> {
    let id = request.id().cloned();
    let handler = tokio::spawn(service.call(request));

    // A second task watches the handler, and so outlives its panic.
    let outgoing = outgoing.clone();
    tokio::spawn(async move {
        let response = match handler.await {
            Ok(Ok(Some(response))) => Some(response),
            // tower-lsp ignores an unknown method that starts with `$/`, which
            // the protocol allows only for a notification.
            Ok(Ok(None)) => {
                id.map(|id| Response::from_error(id, Error::method_not_found()))
            }
            Ok(Err(_exited)) => None,
            Err(_panic) => id.map(|id| Response::from_error(id, Error::internal_error())),
        };

        // A notification gets no response.
        let Some(response) = response else { return false };
        let has_succeeded = response.is_ok();
        let _ = outgoing.send(Outgoing::Response(response));
        has_succeeded
    })
}

/// Passes the server's own requests and notifications on to the writer.
async fn forward_own_requests(
    mut requests: impl Stream<Item = Request> + Unpin,
    outgoing: mpsc::Sender<Outgoing>,
) {
    while let Some(request) = requests.next().await {
        let mut json = serde_json::to_value(request).unwrap_or_default();
        remove_null_params(&mut json);
        let _ = outgoing.send(Outgoing::Request(json));
    }
}

/// Waits until the writer has caught up, but at most for [`FLUSH_TIMEOUT`].
fn flush(outgoing: &mpsc::Sender<Outgoing>) {
    let (signal, flushed) = mpsc::channel();
    let _ = outgoing.send(Outgoing::Flush(signal));
    let _ = flushed.recv_timeout(FLUSH_TIMEOUT);
}

/// Starts the thread that reads standard input. The channel closes at its end.
fn start_reader() -> UnboundedReceiver<MessageBody> {
    let (sender, receiver) = tokio::sync::mpsc::unbounded_channel();
    thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(body) = framing::read(&mut input) {
            if sender.send(body).is_err() {
                break;
            }
        }
    });
    receiver
}

/// Starts the thread that writes standard output. It ends at the first error.
fn start_writer() -> mpsc::Sender<Outgoing> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || -> io::Result<()> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        for message in receiver {
            match message {
                Outgoing::Request(request) => framing::write(&mut out, &request)?,
                Outgoing::Response(response) => framing::write(&mut out, &response)?,
                Outgoing::Flush(signal) => {
                    let _ = signal.send(());
                }
            }
        }
        Ok(())
    });
    sender
}
