//! Watches a command while it runs, through pipes or on a terminal.

use std::{
    fs::File,
    io::{Read, Write},
    process::{Child, Command, ExitStatus, Stdio},
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use nix::{
    pty::{Winsize, openpty},
    sys::signal::{Signal, kill},
    unistd::Pid,
};

/// How long a command may be silent before it is taken to hang.
const HANG: Duration = Duration::from_secs(60);

/// A command that has been started. It is killed when this is dropped.
pub struct RunningCommand {
    child: Child,
    /// Where its input is typed, if it is on a terminal.
    keyboard: Option<File>,
    /// What it prints on either stream, piece by piece.
    pieces: Receiver<Vec<u8>>,
    printed: Vec<u8>,
    /// How many bytes of `printed` have been passed by [`Self::wait_for`].
    passed: usize,
}

impl RunningCommand {
    /// Starts a command with both its streams in one pipe.
    pub fn piped(mut command: Command) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        command.stdin(Stdio::null());
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        Self::new(command.spawn().unwrap(), reader, None)
    }

    /// Starts a command on a new terminal.
    pub fn on_terminal(mut command: Command) -> Self {
        let size = Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 };
        let terminal = openpty(&size, None).unwrap();
        let end = || terminal.slave.try_clone().unwrap();
        command.stdin(end()).stdout(end()).stderr(end()).env("TERM", "xterm");

        let screen = File::from(terminal.master);
        let keyboard = screen.try_clone().unwrap();
        Self::new(command.spawn().unwrap(), screen, Some(keyboard))
    }

    fn new(
        child: Child,
        mut output: impl Read + Send + 'static,
        keyboard: Option<File>,
    ) -> Self {
        let (sender, pieces) = mpsc::channel();
        thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(length @ 1..) = output.read(&mut buffer) {
                let _ = sender.send(buffer[..length].to_vec());
            }
        });
        Self {
            child,
            keyboard,
            pieces,
            printed: Vec::new(),
            passed: 0,
        }
    }

    /// Types on the command's terminal.
    pub fn type_keys(&mut self, keys: impl AsRef<[u8]>) {
        self.keyboard.as_ref().unwrap().write_all(keys.as_ref()).unwrap();
    }

    /// Sends a signal, as the terminal does for Ctrl-C or a resized window.
    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.child.id() as i32), signal).unwrap();
    }

    /// Waits until `text` is printed, after whatever was last waited for.
    #[track_caller]
    pub fn wait_for(&mut self, text: &str) {
        self.passed = self.find(text, self.passed);
    }

    /// Waits until `text` has been printed at any time.
    #[track_caller]
    pub fn wait_for_anywhere(&mut self, text: &str) {
        self.find(text, 0);
    }

    /// All that has been read of what the command prints.
    pub fn printed(&self) -> String {
        String::from_utf8_lossy(&self.printed).into_owned()
    }

    /// Waits for the command to end.
    pub fn wait(&mut self) -> ExitStatus {
        self.child.wait().unwrap()
    }

    /// The end of the first `text` that is printed from an offset on.
    #[track_caller]
    fn find(&mut self, text: &str, from: usize) -> usize {
        loop {
            let mut windows = self.printed[from..].windows(text.len());
            if let Some(offset) = windows.position(|window| window == text.as_bytes()) {
                return from + offset + text.len();
            }
            match self.pieces.recv_timeout(HANG) {
                Ok(piece) => self.printed.extend(piece),
                Err(_) => panic!("no {text:?} in: {}", self.printed()),
            }
        }
    }
}

impl Drop for RunningCommand {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
