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
//! [`report`] prints them.

mod pace;
mod report;
mod settled;

use std::{
    path::PathBuf,
    sync::mpsc::{self, Sender},
    thread::{self, JoinHandle},
    time::Instant,
};

use anyhow::{Result, anyhow, bail};
use filbert_ide::{Analysis, Progress};

use self::{pace::Pace, report::TestReport};
use crate::cli::{
    evaluate::{BudgetOption, finish},
    exit::Exit,
    input::InputFile,
    interrupt, output,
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
    budget: BudgetOption,
}

/// Tests each file. The exit status is 1 unless all tests ran and passed.
pub fn test(options: &Options) -> Result<Exit> {
    let mut worst = Exit::Success;
    let mut threads: Vec<JoinHandle<Exit>> = Vec::new();
    for path in options.files.iter().take_while(|_| !interrupt::is_pressed()) {
        for finished in threads.extract_if(.., |thread| thread.is_finished()) {
            worst = worst.max(join(finished));
        }
        let slow_files = threads.len();
        let started = InputFile::read(path)
            .and_then(|input| start_file(input, options.budget, slow_files));
        match started {
            Ok(thread) => threads.push(thread),
            Err(error) => worst = worst.max(Exit::of(Err(error))),
        }
    }
    Ok(threads.into_iter().map(join).fold(worst, Exit::max))
}

/// Tests a file on a thread of its own, where it has its own limit on memory.
/// Returns when the file is done, or has only slow items left.
fn start_file(
    input: InputFile,
    budget: BudgetOption,
    slow_files: usize,
) -> Result<JoinHandle<Exit>> {
    interrupt::catch()?;
    let (turn, turn_end) = mpsc::channel();
    let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        Exit::of(test_file(&input, budget, Pace::new(slow_files), &turn))
    })?;

    // The thread says when its turn is over, or else hangs up as it ends.
    let _ = turn_end.recv();
    Ok(thread)
}

fn join(thread: JoinHandle<Exit>) -> Exit {
    Exit::of(thread.join().map_err(|_| anyhow!("the tests of a file crashed")))
}

/// Tests one file. A message on `turn` lets the next file start.
fn test_file(
    input: &InputFile,
    budget: BudgetOption,
    mut pace: Pace,
    turn: &Sender<()>,
) -> Result<Exit> {
    let analysis = Analysis::of(&input.text);
    let mut report = TestReport::new(&input.name, &analysis);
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
    Ok(report.conclude(&outcome)?)
}
