//! Ground types, and the instruction transitions of casts.
//!
//! A value enters `?` only from a *ground type*, such as `Int` or `? -> ?`,
//! which says nothing but the value's outermost form. That cast stays on the
//! value as its tag. A cast out of `?` then compares the tag with the ground
//! type that it wants:
//!
//! ```text
//! 1⟨Int ⇒ ?⟩⟨? ⇒ Int⟩   →  1                by ITCastSucceed
//! 1⟨Int ⇒ ?⟩⟨? ⇒ Bool⟩  →  1⟨Int ⇏ Bool⟩    by ITCastFail
//! ```
//!
//! The paper has no data. Here a cast goes into a tuple, a list or a
//! constructor at once, so that only the part that is wrong fails.

use filbert_statics::{Type, TypeKind};
use filbert_syntax::Name;

use super::{
    expr::{Expr, ExprForm},
    rule::{Rule, Transition},
};

/// How the two types of a cast stand to each other and to `?`.
pub(super) enum CastDirection {
    /// `⟨τ ⇒ τ⟩`
    Identity,
    /// `⟨τ ⇒ ?⟩`
    IntoUnknown,
    /// `⟨? ⇒ τ⟩`
    OutOfUnknown,
    /// Neither type is `?`, as in `⟨[Int] ⇒ [?]⟩`.
    BetweenKnown,
}

impl CastDirection {
    /// The direction of the cast `⟨from ⇒ to⟩`.
    pub fn of(from: &Type, to: &Type) -> Self {
        if from == to {
            Self::Identity
        } else if to.is_unknown() {
            Self::IntoUnknown
        } else if from.is_unknown() {
            Self::OutOfUnknown
        } else {
            Self::BetweenKnown
        }
    }
}

/// The judgement `τ ground`. The paper's GBase and GHole allow `b` and
/// `? -> ?`; here any type with `?` for each of its parts is ground.
pub(super) fn is_ground(ty: &Type) -> bool {
    let ground = ty.ground();

    // `rec a -> a` has no outermost form, so it must serve as its own tag.
    ground == *ty || ground.is_unknown()
}

/// Whether a value tagged with the ground type `found` passes for `wanted`.
/// The paper asks that they be equal. Beyond that, a tuple may shed labels:
/// `(x=?, y=?)` passes for `(?, ?)`.
pub(super) fn passes_for(found: &Type, wanted: &Type) -> bool {
    match (found.kind(), wanted.kind()) {
        (TypeKind::Tuple(found, _), TypeKind::Tuple(wanted, _)) => wanted.admits(*found),
        _ => found == wanted,
    }
}

/// The transition of the cast of a final `d` to the type `to`, or `None` if
/// that cast is final too.
pub(super) fn transition(d: &Expr, to: &Type) -> Option<Transition> {
    let from = &d.ty;
    match CastDirection::of(from, to) {
        // ITCastId: `1⟨Int ⇒ Int⟩ → 1`.
        CastDirection::Identity => Some(Rule::ITCastId.gives(d.clone())),

        // A cast from a ground type is the tag, and stays.
        CastDirection::IntoUnknown if is_ground(from) => None,

        // ITGround: only a ground type can be a tag, so go by way of one:
        //
        //     f⟨Int -> Int ⇒ ?⟩ → f⟨Int -> Int ⇒ ? -> ?⟩⟨? -> ? ⇒ ?⟩
        CastDirection::IntoUnknown => {
            let grounded = d.cast(&from.ground());
            Some(Rule::ITGround.gives(grounded.cast(to)))
        }

        CastDirection::OutOfUnknown if is_ground(to) => check_tag(d, to),

        // ITExpand: check the tag first, and the rest of the type afterwards:
        //
        //     f⟨? ⇒ Int -> Int⟩ → f⟨? ⇒ ? -> ?⟩⟨? -> ? ⇒ Int -> Int⟩
        CastDirection::OutOfUnknown => {
            let grounded = d.cast(&to.ground());
            Some(Rule::ITExpand.gives(grounded.cast(to)))
        }

        CastDirection::BetweenKnown => cast_data(d, to),
    }
}

/// The transition of `d⟨? ⇒ to⟩`, where `to` is ground.
fn check_tag(d: &Expr, to: &Type) -> Option<Transition> {
    match (&d.form, d.parts.as_slice()) {
        // ITCastSucceed: `1⟨Int ⇒ ?⟩⟨? ⇒ Int⟩ → 1`. A cast is left only on a
        // tuple that has labels to shed.
        (ExprForm::Cast, [tagged]) if passes_for(&tagged.ty, to) => {
            Some(Rule::ITCastSucceed.gives(tagged.cast(to)))
        }

        // ITCastFail: `1⟨Int ⇒ ?⟩⟨? ⇒ Bool⟩ → 1⟨Int ⇏ Bool⟩`.
        (ExprForm::Cast, [tagged]) => Some(fail(tagged, to)),

        // Beyond the paper: a label has no type but `?`, so it has no tag and
        // passes for nothing else.
        (ExprForm::Constant(_), _) => Some(fail(d, to)),

        // `d` is indeterminate, and has no tag yet.
        _ => None,
    }
}

/// The transition of a cast of `d` between two known types. Beyond the paper,
/// where only functions have such casts.
fn cast_data(d: &Expr, to: &Type) -> Option<Transition> {
    match (&d.form, d.parts.as_slice()) {
        // ITCastTuple: `(1, 2)⟨(Int, Int) ⇒ (?, Int)⟩ → (1⟨Int ⇒ ?⟩, 2)`.
        (ExprForm::Tuple(_), fields) => {
            let unrolled = to.unroll();
            let TypeKind::Tuple(labels, types) = unrolled.kind() else { return None };
            let fields: Vec<_> =
                fields.iter().zip(types).map(|(field, ty)| field.cast(ty)).collect();
            Some(Rule::ITCastTuple.gives(Expr::new(ExprForm::Tuple(*labels), fields, to)))
        }

        // ITCastNil: `[]⟨[Int] ⇒ [?]⟩ → []`.
        (ExprForm::Nil, _) => {
            Some(Rule::ITCastNil.gives(Expr::new(ExprForm::Nil, [], to)))
        }

        // ITCastCons: `(1 :: d)⟨[Int] ⇒ [?]⟩ → 1⟨Int ⇒ ?⟩ :: d⟨[Int] ⇒ [?]⟩`.
        (ExprForm::Cons, [head, tail]) => {
            let head = head.cast(&to.matched_list()?);
            let tail = tail.cast(to);
            Some(Rule::ITCastCons.gives(Expr::new(ExprForm::Cons, [head, tail], to)))
        }

        (ExprForm::Construct(name), _) => cast_constructor(d, *name, to),

        // A constant has no parts to cast, so it just takes the new type.
        (ExprForm::Constant(_), _) => {
            Some(Rule::ITCastId.gives(Expr::new(d.form.clone(), [], to)))
        }

        // A function keeps its cast until it is called, and an indeterminate
        // expression until it is data.
        _ => None,
    }
}

/// `ITCastSum`: `Some(1)⟨+Some(Int) ⇒ +Some(?)⟩ → Some(1⟨Int ⇒ ?⟩)`.
///
/// All sums share one ground type, so a tag does not tell them apart. This is
/// where a constructor of the wrong sum fails.
fn cast_constructor(d: &Expr, name: Name, to: &Type) -> Option<Transition> {
    let (_, is_open) = to.variants()?;
    let payload = d.parts.first();
    let payload_type = match to.variant(name) {
        Some(variant) => variant.payload,
        // An open sum takes any other constructor, with a payload of type `?`.
        None if is_open => payload.map(|_| Type::unknown()),
        None => return Some(fail(d, to)),
    };
    let parts = match (payload, payload_type) {
        (Some(payload), Some(ty)) => vec![payload.cast(&ty)],
        (None, None) => Vec::new(),
        (Some(_), None) | (None, Some(_)) => return Some(fail(d, to)),
    };
    Some(Rule::ITCastSum.gives(Expr::new(ExprForm::Construct(name), parts, to)))
}

/// `ITCastFail`, which gives the failed cast of `d` to the type `to`.
fn fail(d: &Expr, to: &Type) -> Transition {
    Rule::ITCastFail.gives(Expr::new(ExprForm::FailedCast, [d.clone()], to))
}
