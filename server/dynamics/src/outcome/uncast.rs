//! Takes off a value the failed casts that are not its expression's own.
//!
//! The checker moves a cast into the branches of an `if`, or the elements of a
//! list. In `((if c then 1 else x) : ?) + 1`, the cast to `Int` thus happens
//! inside the `if`, although the `+` asks for it. The value of the `if` is
//! still that of `x`, as a probe around it would show.

use filbert_statics::{
    ExprTerm, Labels,
    core::{Core, TermId, TermKind},
};
use filbert_syntax::deeper;
use filbert_vm::{Value, value::Op};
use rustc_hash::FxHashSet;

/// A value of this many parts is left as it is. Sharing can make one far too
/// large to walk.
const MAX_SIZE: usize = 100_000;

/// The value of an expression, from a value of its term in `core`.
pub fn own_value(core: &Core, expr: ExprTerm, value: &Value) -> Value {
    if value.is_determinate() {
        return value.clone();
    }
    let casts = later_casts(core, expr);
    if casts.is_empty() || value.size(MAX_SIZE) == MAX_SIZE {
        return value.clone();
    }
    without(core, &casts, value)
}

/// The casts that were moved into an expression's term after it was checked.
fn later_casts(core: &Core, expr: ExprTerm) -> FxHashSet<TermId> {
    let mut casts = FxHashSet::default();
    let mut pending = vec![expr.term];
    while let Some(term) = pending.pop() {
        let kind = &core[term].kind;
        if matches!(kind, TermKind::Cast(_)) && term >= expr.first_later {
            casts.insert(term);
        }
        kind.for_each_child(|child| pending.push(child));
    }
    casts
}

fn without(core: &Core, casts: &FxHashSet<TermId>, value: &Value) -> Value {
    let inner = |part: &Value| deeper(|| without(core, casts, part));
    let tuple = |labels| {
        Value::tuple(labels, &mut value.fields().iter().map(inner).collect::<Vec<_>>())
    };
    if value.is_determinate() {
        return value.clone();
    }

    if let Some(stuck) = value.as_stuck() {
        let is_later = matches!(stuck.op, Op::Check(_))
            && std::ptr::eq(stuck.site.core(), core)
            && stuck.site.term().is_some_and(|term| casts.contains(&term));
        return if is_later { inner(&stuck.operands[0]) } else { value.clone() };
    }
    if let Some((head, tail)) = value.as_cons() {
        return Value::cons(inner(head), inner(tail));
    }
    match (value.constructor_name(), value.fields()) {
        (Some(name), [payload]) => Value::constructor(name, Some(inner(payload))),
        // A constructor holds the fields of a plain tuple as its own.
        (Some(name), fields) => {
            Value::constructor(name, Some(tuple(Labels::plain(fields.len()))))
        }
        (None, _) => value.labels().map_or_else(|| value.clone(), tuple),
    }
}
