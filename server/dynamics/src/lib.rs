//! Evaluation around holes, and fill-and-resume.
//!
//! A [`Session`] is given one version of a program after another. It runs each
//! on the machine, reusing what it can of earlier ones, and gives an
//! [`Outcome`]. After `slow(30) + ?` has been edited to `slow(30) + 1`, only
//! the addition is left to do.
//!
//! Values are not `Send`, so a session and its outcomes stay on one thread.
//!
//! Each module uses only those above it in this table.
//!
//! | Module | Job |
//! |---|---|
//! | `resume` | Runs one item, afresh or by resuming an earlier run of it. |
//! | `trace` | Runs an item again, to see what happened in its calls. |
//! | `outcome` | Reads values, holes, tests and failures from the runs. |
//! | `session` | Remembers runs, and decides which one each item resumes. |
//! | `trial` | Scores candidate fills of a hole against the tests. |
//! | [`stepper`] | Evaluates by the paper's rules, one step at a time. |
#![forbid(unsafe_code)]

mod outcome;
mod resume;
mod session;
pub mod stepper;
mod trace;
mod trial;

pub use filbert_vm::builtins::builtins;
pub use filbert_vm::{Builtin, Elements, Kind, Value, builtin_table, memory_used};
#[doc(hidden)]
pub use outcome::Difference;
pub use outcome::{
    Binding, Demand, Failure, HoleOutcome, InstanceId, NamedHole, Outcome, Pause, Probe,
    Status, TestOutcome, Verdict, name_holes,
};
pub use session::{Limits, Progress, Session};
pub use trial::{Candidate, Operation, Score, Trials};

/// The calls of a program, as [`Outcome::calls`] gives them. This serves
/// `filbert-ide`, and may change in any release.
#[doc(hidden)]
pub mod calls {
    pub use filbert_vm::{
        compile::sampled_term,
        facts::{Node, bare, binders, is_written_function},
        value::RunTerm,
    };

    pub use crate::{
        outcome::{Calls, Incident, Incidents, own_value},
        trace::{
            Call, Nesting, Pending, Traced, Tracer,
            observers::{
                CallName, Census, Ending, FirstLevel, Likeness, Listed, Listing, Moment,
                Nearest, Page, Record, Sample, Samples, Wanted,
            },
        },
    };
}
