//! The built-ins. One table gives each its name, type, description and implementation.
//!
//! Those that call functions are written in Hazel, so that they go around holes and resume without
//! repeating a call. In such a definition, whatever gets stuck must be a branch whose value is the
//! call's own, or the tail of its list: it is shown as the built-in applied to its parameters.

mod labels;
mod lists;
mod numbers;
mod strings;

use std::sync::{Arc, LazyLock, OnceLock};

use filbert_statics::{
    Builtins, Checker, TypeKind,
    core::{BuiltinId, Core, TermId, TermKind},
};
use filbert_syntax::{Name, parse};

use crate::{
    ops::{Attempt, Stop},
    value::Value,
};

/// One row of the table.
#[derive(Clone)]
pub struct Builtin {
    pub section: &'static str,
    pub name: String,
    pub ty: String,
    pub description: String,
    body: Body,
}

/// Takes the fields of its parameter, and adds the steps that it took to the count.
type Native = dyn Fn(&[Value], &mut u64) -> Attempt + Send + Sync;

#[derive(Clone)]
enum Body {
    Constant(fn() -> Value),
    Native(Arc<Native>),
    /// The definition, which calls itself `again`, and its elaboration once that is needed.
    Hazel(&'static str, OnceLock<Arc<Core>>),
}

#[derive(Default)]
struct Table {
    section: &'static str,
    rows: Vec<Builtin>,
}

static TABLE: LazyLock<Vec<Builtin>> = LazyLock::new(|| {
    let mut table = Table::default();
    [numbers::define, strings::define, lists::define, labels::define]
        .iter()
        .for_each(|define| define(&mut table));
    table.rows
});

static TYPES: LazyLock<Builtins> =
    LazyLock::new(|| Builtins::new(TABLE.iter().map(|row| (&*row.name, &*row.ty))));

impl Table {
    fn add(&mut self, name: &str, ty: &str, description: &str, body: Body) {
        let (name, ty, description) = (name.into(), ty.into(), description.into());
        self.rows
            .push(Builtin { section: self.section, name, ty, description, body });
    }

    fn constant(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        value: fn() -> Value,
    ) {
        self.add(name, ty, description, Body::Constant(value));
    }

    fn native(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        run: impl Fn(&[Value], &mut u64) -> Attempt + Send + Sync + 'static,
    ) {
        self.add(name, ty, description, Body::Native(Arc::new(run)));
    }

    fn hazel(
        &mut self,
        name: &str,
        ty: &str,
        description: &str,
        definition: &'static str,
    ) {
        self.add(name, ty, description, Body::Hazel(definition, OnceLock::new()));
    }

    /// Gives the last built-in further names.
    fn also(&mut self, names: &[&str]) {
        let Some(original) = self.rows.last().cloned() else { return };
        for name in names {
            let description = format!("Another name for `{}`.", original.name);
            self.add(name, &original.ty, &description, original.body.clone());
        }
    }
}

/// The types of the built-ins, for the checker.
pub fn builtins() -> &'static Builtins {
    &TYPES
}

/// Every built-in. A [`BuiltinId`] is an index into this.
pub fn table() -> &'static [Builtin] {
    &TABLE
}

pub fn row(id: BuiltinId) -> &'static Builtin {
    &TABLE[usize::from(id.0)]
}

pub(crate) fn is_int_mod(id: BuiltinId) -> bool {
    row(id).name == "int_mod"
}

pub fn constant(id: BuiltinId) -> Value {
    if let Body::Constant(value) = row(id).body { value() } else { Value::UNIT }
}

/// Calls a built-in that is written in Rust, on the fields of its parameter or on the whole.
pub fn call(id: BuiltinId, arguments: &[Value], work: &mut u64) -> Attempt {
    let Body::Native(run) = &row(id).body else { return Err(Stop::Undefined) };
    *work += 2;
    let takes_tuple = || matches!(TYPES.ty(id).kind(), TypeKind::Arrow(parameter, _) if matches!(parameter.kind(), TypeKind::Tuple(..)));
    match arguments {
        [whole] if whole.is_stuck() && takes_tuple() => Err(Stop::Waiting),
        [whole] if whole.labels().is_some() && takes_tuple() => run(whole.fields(), work),
        _ => run(arguments, work),
    }
}

/// The elaboration of a built-in that is written in Hazel, and the `Fix` in it.
pub fn definition(id: BuiltinId) -> Option<(&'static Arc<Core>, TermId)> {
    let Builtin { ty, body: Body::Hazel(definition, core), .. } = row(id) else {
        return None;
    };
    let core = core.get_or_init(|| {
        let file = parse(&format!("let again: {ty} = {definition} in"));
        Checker::new(builtins()).check(file.into()).items[0]
            .checked
            .core
            .clone()
    });
    let TermKind::Let { value, .. } = core[core.root].kind else { return None };
    Some((core, value))
}

fn constructor(name: &str, payload: Option<Value>) -> Value {
    Value::constructor(Name::new(name), payload)
}

fn option(payload: Option<Value>) -> Value {
    static NAMES: LazyLock<[Name; 2]> = LazyLock::new(|| ["None", "Some"].map(Name::new));
    Value::constructor(NAMES[usize::from(payload.is_some())], payload)
}

fn ord(ordering: std::cmp::Ordering) -> Value {
    static NAMES: LazyLock<[Name; 3]> =
        LazyLock::new(|| ["Lt", "Eq", "Gt"].map(Name::new));
    Value::constructor(NAMES[(ordering as i8 + 1) as usize], None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn definitions_in_hazel_have_no_errors() {
        assert_eq!(builtins().values().len(), table().len());
        for Builtin { name, ty, body, .. } in table() {
            let Body::Hazel(definition, _) = body else { continue };
            let file = parse(&format!("let again: {ty} = {definition} in again"));
            assert_eq!(file.problems, [], "{name}");
            let program = Checker::new(builtins()).check(file.into());
            let problems: Vec<_> = program.items[0]
                .checked
                .problems
                .iter()
                .map(|p| p.kind.message())
                .collect();
            assert_eq!(problems, [""; 0], "{name}");
        }
    }
}
