//! The exit status of a command.

use std::process::ExitCode;

use anyhow::Result;

use super::{interrupt, output};

/// How a command has ended. A worse end compares greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Success = 0,
    /// It did its job and has bad news, such as a failed test.
    Failure = 1,
    /// It could not do its job, and has named the cause.
    CouldNotRun = 2,
}

impl Exit {
    /// The end of a job. If that is an error, it is printed.
    pub fn of(result: Result<Self>) -> Self {
        result.unwrap_or_else(|error| {
            output::print_error(&error);
            Self::CouldNotRun
        })
    }

    /// The status for the process. It also answers for what the command has put
    /// off: a Ctrl-C, and a failure to print.
    pub fn conclude(self) -> ExitCode {
        if interrupt::is_pressed() {
            interrupt::end_process();
        }
        let printing = Self::of(output::check().map(|()| Self::Success));
        ExitCode::from(self.max(printing) as u8)
    }
}

impl From<ExitCode> for Exit {
    fn from(code: ExitCode) -> Self {
        if code == ExitCode::SUCCESS { Self::Success } else { Self::Failure }
    }
}
