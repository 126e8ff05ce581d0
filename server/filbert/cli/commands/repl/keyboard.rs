//! Holds the keys that are typed while the line editor is not reading.
//!
//! Left to itself, the terminal would edit those keys into lines: it would echo
//! them among the results, cut a long line short, swallow Ctrl-D, and throw all
//! of them away at Ctrl-C.

use std::io;

use nix::sys::termios::{InputFlags, LocalFlags, SetArg, Termios, tcgetattr, tcsetattr};

/// Keeps the terminal from touching its input, until this is dropped.
pub struct HeldKeyboard {
    /// The terminal's settings as they were found.
    original: Termios,
}

impl HeldKeyboard {
    /// Changes the settings of the terminal on standard input.
    pub fn hold() -> io::Result<Self> {
        let original = tcgetattr(io::stdin())?;
        let mut held = original.clone();
        held.input_flags.remove(InputFlags::ICRNL);
        held.local_flags.remove(LocalFlags::ICANON | LocalFlags::ECHO);
        held.local_flags.insert(LocalFlags::NOFLSH);
        tcsetattr(io::stdin(), SetArg::TCSANOW, &held)?;
        Ok(Self { original })
    }
}

impl Drop for HeldKeyboard {
    fn drop(&mut self) {
        // This fails only if the terminal is gone.
        let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, &self.original);
    }
}
