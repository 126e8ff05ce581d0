//! The built-in functions and constants.
//!
//! One table gives each built-in its name, type, description and
//! implementation. The checker, the machine, the stepper and the manual's page
//! of built-ins all read it. A file of built-ins starts with a function
//! `define` that adds its rows, and goes on to the functions that implement
//! them.
//!
//! # Built-ins in Rust
//!
//! A *native* built-in, such as `length`, is a Rust function from its arguments
//! to an [`Attempt`]. Like an operator, it gives its whole result or none, and
//! it adds to `work` the steps that it took.
//!
//! # Built-ins in Hazel
//!
//! A built-in that calls a function, such as `map`, is written in Hazel. It
//! then goes around holes as the user's code does, and resumes after a fill
//! without repeating a call. A definition calls itself by the name `again`.
//!
//! A branch that is stuck inside a definition is printed as the built-in
//! applied to its parameters: `map(1 :: ?, abs)` gives
//! `1 :: map(?, <fun abs>)`. For that to be true, write each definition so that
//! the value of any branch that may get stuck is the value of the call that it
//! is in.
//!
//! A definition that has no answer gives `undefined`, and cannot know who
//! called it. So the caller checks the answer, and records at its own place
//! that there is none.

mod builder;
mod constructors;
mod labels;
mod lists;
mod numbers;
mod options;
mod strings;

use std::sync::{Arc, LazyLock, OnceLock};

use filbert_statics::{
    Builtins, Checker, TypeKind,
    core::{BuiltinId, Core, TermId, TermKind},
};
use filbert_syntax::parse;

use self::builder::TableBuilder;
use crate::{
    ops::{Attempt, Stop},
    value::{Op, Value},
};

/// The steps that any call of a native built-in counts, besides its own work.
const CALL_STEPS: u64 = 2;

/// A built-in function or constant: one row of the table.
#[derive(Clone)]
pub struct Builtin {
    /// The heading that the manual lists it under, such as `Lists`.
    pub section: &'static str,
    /// The name that programs use.
    pub name: String,
    /// Its type as source text, such as `[?] -> Int`.
    pub ty: String,
    /// A sentence or two about it, in Markdown.
    pub description: String,
    implementation: Implementation,
}

/// How a built-in gets its value.
#[derive(Clone)]
enum Implementation {
    /// Makes the value of a constant. The table cannot hold the value itself,
    /// because threads share the table and a value cannot leave its thread.
    Constant(fn() -> Value),
    /// A function in Rust.
    Native(Arc<NativeFunction>),
    /// A function in Hazel.
    Hazel {
        /// The expression that defines it.
        source: &'static str,
        /// Its core term, which is elaborated on first use.
        core: OnceLock<Arc<Core>>,
    },
}

/// Takes a built-in's arguments, and a count to add its steps to.
type NativeFunction = dyn Fn(&[Value], &mut u64) -> Attempt + Send + Sync;

static TABLE: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
    let mut table = TableBuilder::default();
    numbers::define(&mut table);
    strings::define(&mut table);
    options::define(&mut table);
    lists::define(&mut table);
    labels::define(&mut table);
    table.finish()
});

static TYPES: LazyLock<Builtins> = LazyLock::new(|| {
    Builtins::new(TABLE.iter().map(|row| (row.name.as_str(), row.ty.as_str())))
});

/// The names and types of the built-ins, for the checker.
pub fn builtins() -> &'static Builtins {
    &TYPES
}

/// Every built-in, section by section. A [`BuiltinId`] is an index into this.
pub fn table() -> &'static [Builtin] {
    &TABLE
}

/// The table's row for a built-in.
pub fn row(id: BuiltinId) -> &'static Builtin {
    &TABLE[usize::from(id.0)]
}

/// Whether this is `int_mod`, which has instructions of its own.
pub(crate) fn is_int_mod(id: BuiltinId) -> bool {
    row(id).name == "int_mod"
}

/// The value of a constant such as `pi`. A function gives `()`.
pub fn constant(id: BuiltinId) -> Value {
    match row(id).implementation {
        Implementation::Constant(make) => make(),
        _ => Value::UNIT,
    }
}

/// Whether a built-in is written in Hazel and may give `undefined`, so that its
/// caller has to pass the result to [`call`].
pub(crate) fn has_checked_answer(id: BuiltinId) -> bool {
    match row(id).implementation {
        Implementation::Hazel { source, .. } => source.contains("undefined"),
        _ => false,
    }
}

/// Calls a native built-in, or checks what the definition of another has given.
///
/// If its parameter is a tuple, `arguments` may have either the fields, as for
/// `nth(xs, 0)`, or the tuple as one value, as for `nth(pair)`.
pub fn call(id: BuiltinId, arguments: &[Value], work: &mut u64) -> Attempt {
    let Implementation::Native(native) = &row(id).implementation else {
        return check_answer(id, arguments.first().ok_or(Stop::Undefined)?);
    };
    *work += CALL_STEPS;
    match arguments {
        [whole] if whole.is_stuck() && takes_tuple(id) => Err(Stop::Waiting),
        [whole] if whole.labels().is_some() && takes_tuple(id) => {
            native(whole.fields(), work)
        }
        _ => native(arguments, work),
    }
}

/// Passes on the result of a built-in's definition, unless that is stuck in the
/// definition itself: at its `undefined`, or at a branch that may lead there.
#[cold]
fn check_answer(id: BuiltinId, result: &Value) -> Attempt {
    if let Some(stuck) = result.as_stuck()
        && let Some(origin) = stuck.site.activation.code().builtin
        && origin.as_str() == row(id).name
    {
        let has_ended = matches!(stuck.op, Op::Undefined);
        return Err(if has_ended { Stop::Undefined } else { Stop::Waiting });
    }
    Ok(result.clone())
}

/// Whether the type of a built-in's parameter is a tuple.
fn takes_tuple(id: BuiltinId) -> bool {
    match TYPES.ty(id).kind() {
        TypeKind::Arrow(parameter, _) => matches!(parameter.kind(), TypeKind::Tuple(..)),
        _ => false,
    }
}

/// The core term of a built-in that is written in Hazel, and the term in it
/// that is the function. Any other built-in gives `None`.
pub fn definition(id: BuiltinId) -> Option<(&'static Arc<Core>, TermId)> {
    let builtin = row(id);
    let Implementation::Hazel { source, core } = &builtin.implementation else {
        return None;
    };
    let core = core.get_or_init(|| {
        let file = parse(&as_item(&builtin.ty, source));
        let program = Checker::new(builtins()).check(file.into());
        program.items[0].checked.core.clone()
    });
    let TermKind::Let { value, .. } = core[core.root].kind else { return None };
    Some((core, value))
}

/// The text of an item that binds `again` to a built-in's definition.
fn as_item(ty: &str, source: &str) -> String {
    format!("let again: {ty} = {source} in")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checker_knows_every_row() {
        assert_eq!(builtins().values().len(), table().len());
    }

    #[test]
    fn definitions_in_hazel_have_no_errors() {
        for Builtin { name, ty, implementation, .. } in table() {
            let Implementation::Hazel { source, .. } = implementation else { continue };

            let file = parse(&format!("{} again", as_item(ty, source)));
            assert_eq!(file.problems, [], "{name}");

            let program = Checker::new(builtins()).check(file.into());
            let problems = &program.items[0].checked.problems;
            let messages: Vec<_> =
                problems.iter().map(|problem| problem.kind.message()).collect();
            assert!(messages.is_empty(), "{name}: {messages:?}");
        }
    }
}
