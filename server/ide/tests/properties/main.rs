//! Property tests: claims about Filbert, checked on many generated programs.
//!
//! Runs are seeded, so they are the same every time. `FILBERT_EFFORT=30` runs
//! thirty times as many cases. A case that fails is shrunk, and is then printed
//! as Hazel text.
#![allow(clippy::unwrap_used)]

// What the tests are built from.
mod generator;
mod harness;
mod history;
mod keystrokes;
mod support;

// The tests.
mod actions;
mod calls;
mod completion;
mod continuity;
mod editing;
mod fills;
mod formatting;
mod habits;
mod machine;
mod shrinking;
mod theorems;
