//! `filbert lsp` starts the language server.
//!
//! It knows each flag that the protocol's specification recommends, so that an
//! editor which asks for another transport is told what to ask for instead.

use std::process::ExitCode;

use anyhow::{Result, bail};

/// The arguments of `filbert lsp`.
#[derive(clap::Args)]
pub struct Options {
    /// Accepted because editors pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
    /// End when this process does
    #[arg(long = "clientProcessId", value_name = "PID")]
    client_process_id: Option<u32>,

    #[arg(long, hide = true, num_args = 0..=1, default_missing_value = "")]
    pipe: Option<String>,
    #[arg(long, hide = true, num_args = 0..=1, default_missing_value = "")]
    socket: Option<String>,
    #[arg(long, hide = true)]
    port: Option<String>,
    #[arg(long, hide = true)]
    node_ipc: bool,
}

/// Serves an editor until it leaves.
pub fn serve(options: &Options) -> Result<ExitCode> {
    if let Some(flag) = options.other_transport() {
        bail!(
            "{flag} is not supported: Filbert serves only over standard input and \
             output. Have the editor pass --stdio instead."
        );
    }
    crate::lsp::serve(options.client_process_id)
}

impl Options {
    /// The flag that asks for a transport which Filbert lacks, if there is one.
    fn other_transport(&self) -> Option<&'static str> {
        let flags = [
            ("--pipe", self.pipe.is_some()),
            ("--socket", self.socket.is_some()),
            ("--port", self.port.is_some()),
            ("--node-ipc", self.node_ipc),
        ];
        flags
            .into_iter()
            .find_map(|(flag, is_given)| is_given.then_some(flag))
    }
}
