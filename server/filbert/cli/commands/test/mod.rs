//! `filbert test` runs programs, and prints the verdict of each test as it
//! comes.
//!
//! ```text
//! ✓ sort.hz:1 1 < 2
//! ✗ sort.hz:2 [2, 1] == [1, 2]
//!     left:  [2, 1]
//!     right: [1, 2]
//!     first difference: index 0: 2 ≠ 1
//! sort.hz: 1 passed, 1 failed
//! ```
//!
//! Files and items run in order, until one is slow. Then the later ones go
//! around it, and it runs on beside them for as long as it takes. [`pace`]
//! decides when, [`settled`] knows which verdicts are certain by then, and
//! [`report`] prints them. With `--json`, each file has a line from [`json`]
//! instead, and [`results`] keeps those lines in order.

mod json;
mod pace;
mod report;
mod results;
mod settled;

use std::{
    io::{self, Write},
    path::PathBuf,
    sync::mpsc::{self, Sender},
    thread::{self, JoinHandle},
    time::Instant,
};

use anyhow::{Result, bail};
use filbert_ide::{Analysis, Progress};

use self::{
    json::FileTests,
    pace::Pace,
    report::TestReport,
    results::{Results, TestedFile},
};
use crate::cli::{
    evaluate::{BudgetOption, finish},
    exit::Exit,
    input::InputFile,
    interrupt,
    output::{self, Stream},
    slow::{PATIENCE, SlowItems},
};

/// The size of the stack of a file's thread, which is that of a main thread.
const STACK_BYTES: usize = 8 << 20;

/// The arguments of `filbert test`.
#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    each_file: FileOptions,
}

// The options that each file's thread has a copy of. Clap would print a doc
// comment here as the command's own.
#[derive(Clone, Copy, clap::Args)]
struct FileOptions {
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: BudgetOption,
}

/// Tests each file. The exit status is 1 unless all tests ran and passed.
pub fn test(options: &Options) -> Result<Exit> {
    let mut results = Results::new();
    let files = options.files.iter().take_while(|_| !interrupt::is_pressed());
    for (index, path) in files.enumerate() {
        let slow_files = results.count_running();
        let started = InputFile::read(path)
            .and_then(|input| start_file(input, options.each_file, slow_files));
        match started {
            Ok(thread) => results.add_thread(index, thread),
            Err(error) => results.add(index, TestedFile::of_error(error)),
        }
    }
    Ok(results.finish())
}

/// Tests a file on a thread of its own, where it has its own limit on memory.
/// Returns when the file is done, or has only slow items left.
fn start_file(
    input: InputFile,
    options: FileOptions,
    slow_files: usize,
) -> Result<JoinHandle<TestedFile>> {
    interrupt::catch()?;
    let (turn, turn_end) = mpsc::channel();
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        test_file(&input, options, Pace::new(slow_files), &turn)
            .unwrap_or_else(TestedFile::of_error)
    })?;

    // The thread says when its turn is over, or else hangs up as it ends.
    let _ = turn_end.recv();
    Ok(thread)
}

/// Tests one file. A message on `turn` lets the next file start.
fn test_file(
    input: &InputFile,
    FileOptions { json, budget }: FileOptions,
    mut pace: Pace,
    turn: &Sender<()>,
) -> Result<TestedFile> {
    // JSON takes the place of the verdicts, but errors are printed as ever.
    let verdicts: Box<dyn Write> =
        if json { Box::new(io::sink()) } else { Box::new(Stream::Output) };
    let analysis = Analysis::of(&input.text);
    let mut report = TestReport::new(&input.name, &analysis, verdicts);
    let mut slow_items = SlowItems::new(&input.name, &analysis, budget);
    let mut session = budget.session();
    session.load(analysis.program.clone());

    let start = Instant::now();
    let outcome = finish(&mut session, |session| {
        // Quick tests are still worth running for the exit status.
        if output::is_lost() && start.elapsed() > PATIENCE {
            bail!("gave up on the slow tests of {}, as the output is lost", input.name);
        }
        pace.go_around_if_slow(session);
        pace.look_if_due(session, |outcome| report.print_so_far(outcome))?;
        slow_items.watch(session);
        if session.progress() == Progress::Running {
            let _ = turn.send(());
        }
        Ok(())
    })?;
    Ok(TestedFile {
        exit: report.conclude(&outcome)?,
        line: json.then(|| FileTests::new(&input.exact_name(), &analysis, &outcome)),
    })
}
