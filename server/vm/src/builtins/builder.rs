//! Adds rows to the table of built-ins.
//!
//! Each method takes a name, a type, a description and an implementation, in
//! that order. A description of several arguments whose order cannot be guessed
//! starts by naming them, as in `(text, start, length): …`.

use std::sync::{Arc, OnceLock};

use super::{Builtin, Implementation};
use crate::{
    ops::{Attempt, Stop},
    value::Value,
};

/// The rows of the table so far.
#[derive(Default)]
pub(super) struct TableBuilder {
    /// The section that new rows go in.
    section: &'static str,
    rows: Vec<Builtin>,
}

impl TableBuilder {
    /// Puts the rows that follow under this heading.
    pub fn start_section(&mut self, heading: &'static str) {
        self.section = heading;
    }

    /// Adds a constant.
    pub fn constant(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        make: fn() -> Value,
    ) {
        self.add(name, ty, description, Implementation::Constant(make));
    }

    /// Adds a function that is written in Rust.
    ///
    /// `function` takes an array with a value for each field of the parameter,
    /// or with one value if that is not a tuple. It also takes the count of
    /// steps, and must add to it if its time grows with its arguments.
    pub fn native<const ARITY: usize>(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        function: impl Fn(&[Value; ARITY], &mut u64) -> Attempt + Send + Sync + 'static,
    ) {
        let on_slice = move |arguments: &[Value], work: &mut u64| {
            // The built-in's type sees to it that there are enough arguments.
            let arguments = arguments.first_chunk().ok_or(Stop::Undefined)?;
            function(arguments, work)
        };
        self.add(name, ty, description, Implementation::Native(Arc::new(on_slice)));
    }

    /// Adds a function that is written in Hazel.
    pub fn hazel(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        source: &'static str,
    ) {
        let implementation = Implementation::Hazel { source, core: OnceLock::new() };
        self.add(name, ty, description, implementation);
    }

    /// Gives further names to the built-in that was added last.
    pub fn also_named(&mut self, names: &[&str]) {
        let Some(original) = self.rows.last().cloned() else { return };
        let description = format!("Another name for `{}`.", original.name);
        for name in names {
            self.add(name, &original.ty, &description, original.implementation.clone());
        }
    }

    /// The rows, in the order that they were added.
    pub fn finish(self) -> Vec<Builtin> {
        self.rows
    }

    fn add(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        implementation: Implementation,
    ) {
        self.rows.push(Builtin {
            section: self.section,
            name: name.into(),
            ty: ty.into(),
            description: description.into(),
            implementation,
        });
    }
}
