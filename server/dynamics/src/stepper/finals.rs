//! Final forms: the expressions at which evaluation rightly stops.
//!
//! `1` is a value, `1⟨Int ⇒ ?⟩` is a boxed value, and `1 + ?` is indeterminate.
//!
//! As in the paper, finality has rules of its own, and is not defined as taking
//! no step. So the theorems have something to say: a well-typed expression is
//! final or takes a step (progress), and never both (finality).

use filbert_statics::{Type, TypeKind};
use filbert_syntax::deeper;

use super::{
    casts::{CastDirection, is_ground},
    context::strict_parts,
    expr::{Expr, ExprForm},
    matching::{matching_rule, take_apart},
    primitive,
};

/// The kinds of final form. They are ordered so that a tuple, a list or a
/// constructor has the greatest kind among its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Final {
    /// `d val`: a constant, a function, or data made of values.
    Value,
    /// `d boxedval`, with a cast somewhere in it.
    BoxedValue,
    /// `d indet`: a hole or a run-time error keeps it from being a value.
    Indeterminate,
}

/// The judgement `d final`, with the kind of final form that `d` is.
pub(super) fn finality(d: &Expr) -> Option<Final> {
    *d.finality.get_or_init(|| deeper(|| derive_finality(d)))
}

/// Applies the rules of final forms to `d`, whose answer is not cached yet.
fn derive_finality(d: &Expr) -> Option<Final> {
    // Every rule has the premise that the evaluated parts are final.
    let mut of_parts = Final::Value;
    for part in strict_parts(d) {
        of_parts = of_parts.max(finality(part)?);
    }

    match &d.form {
        // VConst and VLam, which have no evaluated parts. Beyond the paper,
        // data is as final as its parts: `(1, ?)` is indeterminate.
        ExprForm::Constant(_)
        | ExprForm::Fun(..)
        | ExprForm::TypeFun(..)
        | ExprForm::Tuple(_)
        | ExprForm::Nil
        | ExprForm::Cons
        | ExprForm::Construct(_) => Some(of_parts),

        // IEHole, INEHole and IFailedCast.
        ExprForm::Hole(_) | ExprForm::FailedCast => Some(Final::Indeterminate),

        // A cast that stays boxes a value, and leaves the indeterminate so.
        ExprForm::Cast if is_final_cast(&d.parts[0], &d.ty) => {
            Some(of_parts.max(Final::BoxedValue))
        }
        ExprForm::Cast => None,

        // IAp: `?(1)` has no function to call. Unlike the paper's rule, this
        // one looks through casts, since `ITApCast` waits for a function too.
        // Beyond the paper, `if ? then 1 else 2` and the like are no different.
        ExprForm::Apply | ExprForm::TypeApply(_) | ExprForm::If | ExprForm::Logic(_) => {
            indeterminate_if(!d.parts[0].uncast().is_introduction())
        }

        // The rest is beyond the paper. A match is indeterminate both when it
        // cannot be decided and when it fails.
        ExprForm::Case(patterns) => {
            indeterminate_if(matching_rule(patterns, &d.parts[0]).is_none())
        }
        ExprForm::Missing(pattern, _) => {
            indeterminate_if(take_apart(pattern, &d.parts[0]).is_err())
        }

        // `1 + ?` waits for an operand, and `1 / 0` is a run-time error.
        ExprForm::Unary(_) | ExprForm::Binary(_) | ExprForm::Builtin(_) => {
            indeterminate_if(primitive::is_stuck(d))
        }

        // No rule reduces these. A built-in's branch that is final is stuck.
        ExprForm::Undefined
        | ExprForm::Meta { .. }
        | ExprForm::Quoted(_)
        | ExprForm::BuiltinBranch(_) => Some(Final::Indeterminate),

        // These always take a step, except for a variable, which evaluation of
        // a closed expression never meets.
        ExprForm::Var(_)
        | ExprForm::Fix(_)
        | ExprForm::Let(..)
        | ExprForm::Test
        | ExprForm::Probe
        | ExprForm::Filter(_) => None,
    }
}

/// The finality of an operation, which is indeterminate if it is stuck and
/// otherwise takes a step.
fn indeterminate_if(is_stuck: bool) -> Option<Final> {
    is_stuck.then_some(Final::Indeterminate)
}

/// Whether the cast of a final `d` to the type `to` is final as well.
fn is_final_cast(d: &Expr, to: &Type) -> bool {
    let from = &d.ty;
    match CastDirection::of(from, to) {
        CastDirection::Identity => false,

        // BVHoleCast and ICastGroundHole: `1⟨Int ⇒ ?⟩` keeps its tag.
        CastDirection::IntoUnknown => is_ground(from),

        // ICastHoleGround: `?⟨? ⇒ Int⟩` has no tag to check yet. A constant of
        // the type `?` is a label, whose cast fails.
        CastDirection::OutOfUnknown => {
            let can_be_checked = matches!(d.form, ExprForm::Cast | ExprForm::Constant(_));
            is_ground(to) && !can_be_checked
        }

        // BVArrCast and ICastArr: a function keeps its cast until it is called.
        // Beyond the paper, so does a `typfun`, and a cast of data waits until
        // there is data to go into.
        CastDirection::BetweenKnown => {
            let is_function =
                matches!(to.unroll().kind(), TypeKind::Arrow(..) | TypeKind::Poly(..));
            is_function || !d.is_introduction()
        }
    }
}
