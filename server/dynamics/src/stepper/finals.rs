//! Final forms.

use filbert_statics::TypeKind;
use filbert_syntax::deeper;

use super::{
    Expr,
    casts::is_ground,
    expr::Form,
    matching::{Selection, select, take_apart},
    primitive,
};

/// Ordered so that a constructor's form is the greatest of its parts'.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Final {
    /// `d val`
    Value,
    /// `d boxedval`, with a cast somewhere in it.
    BoxedValue,
    /// `d indet`
    Indeterminate,
}

impl Expr {
    /// None if it is not final.
    pub fn finality(&self) -> Option<Final> {
        *self.finality.get_or_init(|| deeper(|| self.judge()))
    }

    fn judge(&self) -> Option<Final> {
        let of_parts = self
            .strict_parts()
            .iter()
            .try_fold(Final::Value, |all, part| Some(all.max(part.finality()?)))?;
        let indeterminate_if = |holds: bool| holds.then_some(Final::Indeterminate);
        match &self.form {
            // VConst, VLam and their kin. A constructor is as final as its parts.
            Form::Constant(_)
            | Form::Fun(..)
            | Form::TypeFun(..)
            | Form::Tuple(_)
            | Form::Nil
            | Form::Cons
            | Form::Construct(_) => Some(of_parts),
            // IEHole, INEHole, IFailedCast
            Form::Hole(_)
            | Form::FailedCast
            | Form::Undefined
            | Form::Meta { .. }
            | Form::Quoted(_)
            | Form::Within(_) => Some(Final::Indeterminate),
            // IAp, and every other elimination of what is not there.
            Form::Apply | Form::TypeApply(_) | Form::If | Form::Logic(_) => {
                indeterminate_if(!self.parts[0].uncast().is_introduction())
            }
            Form::Case(patterns) => indeterminate_if(matches!(
                select(patterns, &self.parts[0]),
                Selection::Stuck
            )),
            Form::Missing(pattern, _) => {
                indeterminate_if(take_apart(pattern, &self.parts[0]).is_err())
            }
            Form::Unary(_) | Form::Binary(_) | Form::Builtin(_) => {
                indeterminate_if(primitive::is_stuck(self))
            }
            Form::Cast => self.is_final_cast().then_some(of_parts.max(Final::BoxedValue)),
            Form::Var(_)
            | Form::Fix(_)
            | Form::Let(..)
            | Form::Test
            | Form::Probe
            | Form::Filter(_) => None,
        }
    }

    fn is_final_cast(&self) -> bool {
        let (inner, from, to) = (&self.parts[0], &self.parts[0].ty, &self.ty);
        match (from.is_unknown(), to.is_unknown()) {
            _ if from == to => false,
            // BVHoleCast, ICastGroundHole
            (false, true) => is_ground(from),
            // ICastHoleGround
            (true, false) => {
                is_ground(to) && !matches!(inner.form, Form::Cast | Form::Constant(_))
            }
            // BVArrCast, ICastArr, and a cast of data that is not there to be taken apart.
            _ => {
                matches!(to.unroll().kind(), TypeKind::Arrow(..) | TypeKind::Poly(..))
                    || !inner.is_introduction()
            }
        }
    }
}
