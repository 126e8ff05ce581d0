//! Operators and built-ins, which the stepper borrows from the machine. They
//! are beyond the paper.
//!
//! The operands become the machine's values, the machine computes, and its
//! result is read back. A function or an indeterminate part has no such value,
//! so a numbered placeholder goes in its stead. For `[?] @ [1]` the machine
//! appends `[1]` to a list with placeholder 0 in it, and the hole is put back
//! to give `[?, 1]`.

use filbert_syntax::deeper;
use filbert_vm::{
    Value, builtins,
    ops::{self, Attempt, Stop},
    value::placeholder,
};
use rustc_hash::FxHashMap;

use super::{
    expr::{Expr, ExprForm, Node},
    reify::reify_data,
    translate::builtin_definition,
};

/// What an operator or a call of a built-in becomes, or `None` if it is stuck.
/// Its operands must be final.
pub(super) fn apply(d: &Expr) -> Option<Expr> {
    // A built-in that is written in Hazel is stepped like any other function.
    if let ExprForm::Builtin(id) = d.form
        && let Some(function) = builtin_definition(id)
    {
        let argument = d.parts[0].clone();
        return Some(Expr::new(ExprForm::Apply, [function, argument], &d.ty));
    }

    let mut placeholders = Placeholders::default();
    match compute(d, &mut placeholders) {
        Ok(value) => Some(reify_data(&value, &d.ty, &|part| placeholders.original(part))),
        Err(Stop::Undefined) => Some(Expr::new(ExprForm::Undefined, [], &d.ty)),
        Err(_) => None,
    }
}

/// Whether an operator or a call of a built-in waits for an operand, as `1 + ?`
/// does, or is a run-time error, as `1 / 0` is. Its operands must be final.
pub(super) fn is_stuck(d: &Expr) -> bool {
    // A definition in Hazel can always be unfolded.
    if let ExprForm::Builtin(id) = d.form
        && builtins::definition(id).is_some()
    {
        return false;
    }

    match compute(d, &mut Placeholders::default()) {
        Ok(_) | Err(Stop::Undefined) => false,
        Err(_) => true,
    }
}

/// Has the machine carry out the operation at the root of `d`.
fn compute(d: &Expr, placeholders: &mut Placeholders) -> Attempt {
    let operands: Vec<_> = d.parts.iter().map(|part| placeholders.encode(part)).collect();

    // Here an operation is one step, however much work it is.
    let mut ignored_work = 0;
    match d.form {
        ExprForm::Unary(op) => ops::unary(op, &operands[0], &mut ignored_work),
        ExprForm::Binary(op) => {
            ops::binary(op, &operands[0], &operands[1], &mut ignored_work)
        }
        ExprForm::Builtin(id) => builtins::call(id, &operands, &mut ignored_work),
        _ => Err(Stop::Waiting),
    }
}

/// The expressions that placeholders stand for during one operation.
#[derive(Default)]
struct Placeholders {
    /// Each expression, at the number of its placeholder.
    originals: Vec<Expr>,
    /// The value of each part so far, by the address of its node. Substitution
    /// shares parts, so as a tree an operand may be exponentially larger.
    encoded: FxHashMap<*const Node, Value>,
}

impl Placeholders {
    /// A final expression as a value of the machine. Data loses its casts, as
    /// the machine's values carry their own tags.
    fn encode(&mut self, d: &Expr) -> Value {
        let inner = d.uncast();
        match (&inner.form, inner.parts.as_slice()) {
            (ExprForm::Constant(value), _) => value.clone(),
            (ExprForm::Tuple(labels), fields) => {
                let mut fields: Vec<_> =
                    fields.iter().map(|field| self.encode_part(field)).collect();
                Value::tuple(*labels, &mut fields)
            }
            (ExprForm::Nil, _) => Value::NIL,
            (ExprForm::Cons, [head, tail]) => {
                let head = self.encode_part(head);
                let tail = self.encode_part(tail);
                Value::cons(head, tail)
            }
            (ExprForm::Construct(name), parts) => {
                let payload = parts.first().map(|payload| self.encode_part(payload));
                Value::constructor(*name, payload)
            }
            (ExprForm::Fun(..) | ExprForm::TypeFun(..), _) => {
                placeholder::function(self.remember(d))
            }
            _ => placeholder::stuck(self.remember(d)),
        }
    }

    /// Encodes a part of some data, with room on the stack to do so.
    fn encode_part(&mut self, part: &Expr) -> Value {
        let address: *const Node = &**part;
        if let Some(value) = self.encoded.get(&address) {
            return value.clone();
        }
        let value = deeper(|| self.encode(part));

        // Only a part with parts of its own is costly to do again.
        if !part.parts.is_empty() {
            self.encoded.insert(address, value.clone());
        }
        value
    }

    /// Keeps an expression, and gives the number for its placeholder.
    fn remember(&mut self, d: &Expr) -> usize {
        self.originals.push(d.clone());
        self.originals.len() - 1
    }

    /// The expression that a function or a stuck part of a result stands for.
    fn original(&self, value: &Value) -> Expr {
        let number = placeholder::number(value)
            .expect("a primitive makes no function or stuck operation of its own");
        self.originals[number].clone()
    }
}
