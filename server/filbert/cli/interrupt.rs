//! Ctrl-C. It ends the process at once, unless a command catches it in order to
//! stop at a better moment. It can be caught only on Unix.
//!
//! The signal is blocked, and a thread waits for it. A handler would not do,
//! since the REPL's line editor installs its own.

use std::{
    io,
    sync::atomic::{AtomicBool, Ordering},
};

/// The exit status by which shells report a process that Ctrl-C has ended.
const INTERRUPTED: i32 = 130;

/// Whether Ctrl-C has been pressed, and has not been dealt with.
static IS_PRESSED: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C only set [`is_pressed`], for a command that then winds up. A
/// second press ends the process. No other thread may be running yet.
pub fn catch() -> io::Result<()> {
    on_each_press(|| {
        if IS_PRESSED.swap(true, Ordering::Relaxed) {
            end_process();
        }
    })
}

/// As [`catch`], for a command that no number of presses may end.
pub fn catch_every_press() -> io::Result<()> {
    on_each_press(|| IS_PRESSED.store(true, Ordering::Relaxed))
}

/// Whether Ctrl-C has been caught, and not forgotten since.
pub fn is_pressed() -> bool {
    IS_PRESSED.load(Ordering::Relaxed)
}

/// Notes that Ctrl-C has been dealt with.
pub fn forget() {
    IS_PRESSED.store(false, Ordering::Relaxed);
}

/// Ends the process as Ctrl-C would have. A shell goes on with its script after
/// any exit status, and stops only if the signal itself was the end.
pub fn end_process() -> ! {
    #[cfg(unix)]
    {
        use nix::sys::signal::{SIGINT, SigSet, raise};
        let _ = SigSet::from(SIGINT).thread_unblock();
        let _ = raise(SIGINT);
    }
    std::process::exit(INTERRUPTED)
}

#[cfg(unix)]
fn on_each_press(react: fn()) -> io::Result<()> {
    use nix::sys::signal::{SIGINT, SIGWINCH, SigSet};

    // A signal that is blocked already has its thread.
    if SigSet::thread_get_mask()?.contains(SIGINT) {
        return Ok(());
    }
    let interrupt = SigSet::from(SIGINT);
    interrupt.thread_block()?;

    std::thread::Builder::new().name("interrupt".into()).spawn(move || {
        // The line editor hears of a resized window only on its own thread.
        let _ = SigSet::from(SIGWINCH).thread_block();
        while interrupt.wait().is_ok() {
            react();
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
fn on_each_press(_react: fn()) -> io::Result<()> {
    Ok(())
}
