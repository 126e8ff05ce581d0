//! Ground types and the transitions of casts.

use filbert_statics::{Type, TypeKind};

use super::{Expr, Rule, expr::Form};

pub(super) fn is_ground(ty: &Type) -> bool {
    ty.ground() == *ty || ty.ground().is_unknown()
}

/// Whether a value tagged with one ground type passes for another. A tuple may shed labels.
pub(super) fn passes_for(found: &Type, wanted: &Type) -> bool {
    match (found.kind(), wanted.kind()) {
        (TypeKind::Tuple(found, _), TypeKind::Tuple(wanted, _)) => wanted.admits(*found),
        _ => found == wanted,
    }
}

/// `cast` is `d⟨from ⇒ to⟩`, and `d` is final.
pub(super) fn transition(cast: &Expr) -> Option<(Rule, Expr)> {
    let (d, from, to) = (&cast.parts[0], &cast.parts[0].ty, &cast.ty);
    let fail =
        |d: &Expr| (Rule::ITCastFail, Expr::new(Form::FailedCast, [d.clone()], to));
    Some(match (from.is_unknown(), to.is_unknown(), &d.form) {
        _ if from == to => (Rule::ITCastId, d.clone()),
        (false, true, _) if !is_ground(from) => {
            (Rule::ITGround, d.cast(&from.ground()).cast(to))
        }
        (true, false, _) if !is_ground(to) => {
            (Rule::ITExpand, d.cast(&to.ground()).cast(to))
        }
        (true, false, Form::Cast) if passes_for(&d.parts[0].ty, to) => {
            (Rule::ITCastSucceed, d.parts[0].cast(to))
        }
        (true, false, Form::Cast) => fail(&d.parts[0]),
        // A label has no type but `?`.
        (true, false, Form::Constant(_)) => fail(d),
        (false, false, Form::Tuple(_))
            if let TypeKind::Tuple(labels, types) = to.unroll().kind() =>
        {
            (
                Rule::ITCastTuple,
                Expr::new(
                    Form::Tuple(*labels),
                    Vec::from_iter(
                        d.parts.iter().zip(types).map(|(field, ty)| field.cast(ty)),
                    ),
                    to,
                ),
            )
        }
        (false, false, Form::Nil) => (Rule::ITCastNil, Expr::new(Form::Nil, [], to)),
        (false, false, Form::Cons) => (
            Rule::ITCastCons,
            Expr::new(
                Form::Cons,
                [d.parts[0].cast(&to.matched_list()?), d.parts[1].cast(to)],
                to,
            ),
        ),
        (false, false, &Form::Construct(name)) => {
            let is_open = to.variants()?.1;
            let payload = to
                .variant(name)
                .map(|variant| variant.payload)
                .or(is_open.then(|| d.parts.first().map(|_| Type::unknown())));
            match payload.filter(|payload| payload.iter().len() == d.parts.len()) {
                Some(payload) => (
                    Rule::ITCastSum,
                    Expr::new(
                        d.form.clone(),
                        Vec::from_iter(
                            d.parts.iter().zip(&payload).map(|(part, ty)| part.cast(ty)),
                        ),
                        to,
                    ),
                ),
                None => fail(d),
            }
        }
        (false, false, Form::Constant(_)) => {
            (Rule::ITCastId, Expr::new(d.form.clone(), [], to))
        }
        _ => return None,
    })
}
