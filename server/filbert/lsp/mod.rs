//! The language server. No code outside this module names a protocol type.
//!
//! A message from the editor goes this way:
//!
//! 1. [`framing`] reads it from standard input, and [`dispatch`] starts a task
//!    for it.
//! 2. [`routes`] picks one of the [`handlers`] by the message's method.
//! 3. The handler finds the document in the [`workspace`], and puts a question
//!    to the document's own threads.
//! 4. [`convert`] turns the answer into protocol types.
//!
//! What the server says unasked, such as diagnostics, goes through [`peer`].
//!
//! All handlers share one thread, so they leave the computing to the documents.
//! Each passes its message on before its first `await`. Since tasks start in
//! the order of arrival, a question then never overtakes an edit.

mod capabilities;
mod client_process;
mod convert;
mod dispatch;
mod framing;
mod handlers;
mod incoming;
mod invocation;
mod lock;
mod peer;
mod profile;
mod routes;
mod scratch;
mod server;
mod workspace;

use std::process::ExitCode;

/// Serves until the client leaves, or its process ends. As the protocol
/// demands, the exit status is a success only if the client asked for a
/// shutdown first.
pub fn serve(client_process_id: Option<u32>) -> anyhow::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build()?;
    let status = runtime.block_on(async {
        let (mut service, socket) = routes::service();
        let status = dispatch::run(&mut service, socket, client_process_id).await;

        // Leftover tasks still hold the server, so no destructor would do this.
        service.inner().scratch.remove();
        status
    });

    // Dropping the runtime would wait for a search that is still under way.
    std::mem::forget(runtime);
    Ok(status)
}
