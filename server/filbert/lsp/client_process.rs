//! Notices when the editor's process has ended.
//!
//! As a rule the server's input ends with it. But a wrapper script or another
//! child of the editor may hold the pipe open, and an endless evaluation would
//! then go on for nobody.

use std::time::Duration;

/// How often the processes are looked for. No system call that waits for an
/// unrelated process is portable.
const POLL_INTERVAL: Duration = Duration::from_secs(1);

/// The processes that the client has named as its own, on the command line and
/// in `initialize`.
#[derive(Default)]
pub struct ClientProcesses {
    ids: Vec<u32>,
}

impl ClientProcesses {
    /// Watches a process, if it can be seen. An editor that runs the server in
    /// a container or on another machine names one that is not here.
    pub fn watch(&mut self, id: Option<u32>) {
        self.ids.extend(id.filter(|&id| is_running(id)));
    }

    /// Waits until one of the watched processes has ended.
    pub async fn ended(&self) {
        if self.ids.is_empty() {
            return std::future::pending().await;
        }
        loop {
            tokio::time::sleep(POLL_INTERVAL).await;
            if !self.ids.iter().all(|&id| is_running(id)) {
                return;
            }
        }
    }
}

#[cfg(unix)]
fn is_running(id: u32) -> bool {
    use nix::{errno::Errno, sys::signal::kill, unistd::Pid};

    // Other numbers stand for groups of processes.
    let Ok(pid @ 1..) = i32::try_from(id) else { return false };
    // With no signal this only looks. Another user's process gives another
    // error.
    kill(Pid::from_raw(pid), None) != Err(Errno::ESRCH) && !is_zombie(id)
}

/// Whether a process has ended, and is listed only until its parent asks how.
#[cfg(unix)]
fn is_zombie(id: u32) -> bool {
    let status = std::fs::read_to_string(format!("/proc/{id}/status"));
    status.is_ok_and(|status| status.lines().any(|line| line.starts_with("State:\tZ")))
}

/// Other systems show no process, so there only the end of the input counts.
#[cfg(not(unix))]
fn is_running(_id: u32) -> bool {
    false
}
