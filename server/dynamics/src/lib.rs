//! Evaluation around holes, and fill-and-resume.
//!
//! A [`Session`] runs each version of a program on the machine, reusing what it can of earlier
//! ones, and gives an [`Outcome`]. Values are not `Send`: a session stays on its thread.
#![forbid(unsafe_code)]

mod outcome;
mod resume;
mod session;
pub mod stepper;
mod trial;

pub use filbert_vm::builtins::builtins;
pub use filbert_vm::{Builtin, Elements, Kind, Value, builtin_table, memory_used};
pub use outcome::{
    Binding, Demand, Failure, HoleOutcome, InstanceId, NamedHole, Outcome, Probe, Status,
    TestOutcome, Verdict, name_holes,
};
pub use session::{Limits, Pause, Progress, Session};
pub use trial::{Candidate, Operation, Score, Trials};
