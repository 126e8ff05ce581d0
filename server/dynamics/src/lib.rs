//! Evaluation around holes, and fill-and-resume.
//!
//! A [`Session`] runs each version of a program on the machine, reusing what it can of earlier
//! ones, and gives an [`Outcome`]. Values are not `Send`: a session stays on its thread.

mod builtins;
mod compile;
mod machine;
mod memory;
mod ops;
mod outcome;
mod resume;
mod session;
pub mod stepper;
mod tape;
mod trial;
mod value;

pub use builtins::{Builtin, builtins, table as builtin_table};
pub use memory::used as memory_used;
pub use outcome::{
    Binding, Demand, Failure, HoleOutcome, InstanceId, NamedHole, Outcome, Probe, Status,
    TestOutcome, Verdict, name_holes,
};
pub use session::{Limits, Pause, Progress, Session};
pub use trial::{Candidate, Operation, Score, Trials};
pub use value::{Elements, Kind, Value};
