//! Standard output and standard error. All that a command prints goes through
//! here, and is flushed at once.
//!
//! A write never fails, so a command always gets as far as its exit status:
//! `filbert test | head -1` still fails if a later test does. The first failure
//! of standard output is kept for [`check`]. One of standard error has nowhere
//! to be reported, and is no reason to withhold the result.

use std::{
    fmt,
    io::{self, ErrorKind, Write},
    sync::{Mutex, MutexGuard, OnceLock, PoisonError},
};

use anyhow::{Result, bail};
use filbert_ide::text::{inert, is_obeyed};
use serde::Serialize;

use super::style::BAD;

/// The terminal's code for erasing from the cursor to the end of its line.
const ERASE_REST: &str = "\x1b[K";

/// The first failure to write to standard output.
static OUTPUT_FAILURE: OnceLock<io::Error> = OnceLock::new();

/// Whether a status line is on the screen. It is locked during every write, so
/// that threads take turns.
static SHOWS_STATUS: Mutex<bool> = Mutex::new(false);

/// A stream for styled text, in which the user's text must already be inert.
/// The styles are stripped unless it is a terminal.
#[derive(Clone, Copy)]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _turn = take_turn();
        match self {
            Self::Output => write_output(anstream::stdout(), bytes),
            Self::Error => write_error(anstream::stderr(), bytes),
        }
        Ok(bytes.len())
    }

    fn write_fmt(&mut self, arguments: fmt::Arguments) -> io::Result<()> {
        // Written piece by piece, a line could be split by another thread's.
        self.write_all(arguments.to_string().as_bytes())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Prints an error, with its chain of causes, on standard error.
pub fn print_error(error: &anyhow::Error) {
    let message = format!("{error:#}");
    print_aside(&format!("{BAD}error{BAD:#}: {}\n", inert(&message)));
}

/// Prints a remark on standard error.
pub fn print_note(note: &str) {
    print_aside(&format!("note: {}\n", inert(note)));
}

/// Prints source text for a person: inert, but with its tabs and its lines.
pub fn print_source(text: &str) {
    let mut shown = String::new();
    for line in text.replace("\r\n", "\n").split_terminator(['\n', '\r']) {
        let parts: Vec<_> = line.split('\t').map(inert).collect();
        shown.push_str(&parts.join("\t"));
        shown.push('\n');
    }
    print_bytes(shown.as_bytes());
}

/// Prints a value as one line of JSON. A character that a terminal would obey
/// is written as an escape, which any reader of JSON takes for the same.
pub fn print_json(value: &impl Serialize) -> Result<()> {
    let json = serde_json::to_string(value)?;
    let mut line = Vec::with_capacity(json.len() + 1);
    let mut copied = 0;
    for (offset, c) in json.char_indices().filter(|&(_, c)| is_obeyed(c)) {
        write!(line, "{}\\u{:04x}", &json[copied..offset], u32::from(c))?;
        copied = offset + c.len_utf8();
    }
    writeln!(line, "{}", &json[copied..])?;
    print_bytes(&line);
    Ok(())
}

/// Prints bytes on standard output exactly as they are.
pub fn print_bytes(bytes: &[u8]) {
    let _turn = take_turn();
    write_output(io::stdout(), bytes);
}

/// Whether what is printed on standard output no longer arrives. Work that may
/// be endless stops then.
pub fn is_lost() -> bool {
    OUTPUT_FAILURE.get().is_some()
}

/// Fails if some output could not be written, unless that is because its reader
/// had seen enough, as in `filbert step FILE | head`.
pub fn check() -> Result<()> {
    match OUTPUT_FAILURE.get() {
        Some(failure) if failure.kind() != ErrorKind::BrokenPipe => {
            bail!("cannot write to standard output: {failure}")
        }
        _ => Ok(()),
    }
}

/// Draws the status line on standard error, which must be a terminal.
pub fn draw_status(text: &str) {
    let mut shows_status = lock_status();
    *shows_status = true;
    write_error(io::stderr(), format!("\r{text}{ERASE_REST}").as_bytes());
}

/// Erases the status line, if there is one.
pub fn erase_status() {
    drop(take_turn());
}

fn print_aside(line: &str) {
    let _turn = take_turn();
    write_error(anstream::stderr(), line.as_bytes());
}

/// Erases the status line, and keeps other threads from printing until the
/// guard is dropped.
fn take_turn() -> MutexGuard<'static, bool> {
    let mut shows_status = lock_status();
    if std::mem::take(&mut *shows_status) {
        write_error(io::stderr(), format!("\r{ERASE_REST}").as_bytes());
    }
    shows_status
}

fn lock_status() -> MutexGuard<'static, bool> {
    SHOWS_STATUS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn write_output(mut out: impl Write, bytes: &[u8]) {
    if !is_lost()
        && let Err(failure) = out.write_all(bytes).and_then(|()| out.flush())
    {
        OUTPUT_FAILURE.get_or_init(|| failure);
    }
}

fn write_error(mut out: impl Write, bytes: &[u8]) {
    let _ = out.write_all(bytes);
}
