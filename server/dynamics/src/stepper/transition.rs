//! Instruction transitions `d → d'`.

use filbert_statics::{Labels, Type, TypeKind, core::LogicOp};

use super::{
    Expr, casts,
    expr::{Binding, Form, Pattern, PatternForm},
    matching::{Selection, bind, select, take_apart},
    primitive,
};
use filbert_vm::Value;

/// Those up to `ITExpand` are the paper's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    ITLam,
    ITApCast,
    ITCastId,
    ITCastSucceed,
    ITCastFail,
    ITGround,
    ITExpand,
    ITCastTuple,
    ITCastNil,
    ITCastCons,
    ITCastSum,
    ITTypLam,
    ITTypApCast,
    ITFix,
    ITLet,
    ITIf,
    ITCase,
    ITLogic,
    ITOperator,
    ITBuiltin,
    ITTest,
    ITProbe,
    ITFilter,
}

impl Rule {
    /// Whether it does nothing that the source text speaks of.
    pub fn is_bookkeeping(self) -> bool {
        use Rule::*;
        matches!(
            self,
            ITApCast
                | ITCastId
                | ITCastSucceed
                | ITGround
                | ITExpand
                | ITCastTuple
                | ITCastNil
                | ITCastCons
                | ITCastSum
                | ITTypApCast
                | ITFilter
        )
    }
}

/// The strict parts of `d` are final.
pub(super) fn transition(d: &Expr) -> Option<(Rule, Expr)> {
    let truth = |d: &Expr| {
        if let Form::Constant(value) = &d.uncast().form { value.as_bool() } else { None }
    };
    Some(match (&d.form, d.parts.as_slice()) {
        (Form::Apply, [function, argument]) => match &function.form {
            Form::Fun(_, parameter) => {
                (Rule::ITLam, function.parts[0].substitute(&bind(parameter, argument)))
            }
            Form::Cast if function.uncast().is_introduction() => {
                let (inner, (parameter, result)) =
                    (&function.parts[0], function.parts[0].ty.matched_arrow()?);
                (
                    Rule::ITApCast,
                    Expr::new(
                        Form::Apply,
                        [inner.clone(), argument.cast(&parameter)],
                        &result,
                    )
                    .cast(&d.ty),
                )
            }
            _ => return None,
        },
        (Form::TypeApply(argument), [function]) => match &function.form {
            Form::TypeFun(_, level) => {
                (Rule::ITTypLam, function.parts[0].substitute_type(*level, argument))
            }
            Form::Cast
                if function.uncast().is_introduction()
                    && let TypeKind::Poly(_, body) =
                        function.parts[0].ty.unroll().kind() =>
            {
                (
                    Rule::ITTypApCast,
                    Expr::new(
                        d.form.clone(),
                        [function.parts[0].clone()],
                        &body.instantiate(argument),
                    )
                    .cast(&d.ty),
                )
            }
            _ => return None,
        },
        (Form::Fix(pattern), [body]) => {
            (Rule::ITFix, body.substitute(&unfolding(pattern, d)).closed())
        }
        (Form::Let(pattern, _), [value, body]) => {
            (Rule::ITLet, body.substitute(&bind(pattern, value)))
        }
        // Only a fill can bring what was missing.
        (Form::Missing(pattern, var), [value]) if take_apart(pattern, value).is_ok() => (
            Rule::ITLet,
            bind(pattern, value)
                .into_iter()
                .find(|bound| bound.0 == *var)?
                .1
                .cast(&d.ty),
        ),
        (Form::If, [condition, then, otherwise]) => {
            (Rule::ITIf, if truth(condition)? { then } else { otherwise }.clone())
        }
        (Form::Logic(op), [left, right]) => {
            let decided = Expr::new(Form::Constant(Value::bool(truth(left)?)), [], &d.ty);
            (
                Rule::ITLogic,
                if truth(left)? == (*op == LogicOp::Or) {
                    decided
                } else {
                    right.clone()
                },
            )
        }
        (Form::Case(patterns), [scrutinee, bodies @ ..]) => {
            match select(patterns, scrutinee) {
                Selection::Rule(index) => (
                    Rule::ITCase,
                    bodies[index].substitute(&bind(&patterns[index], scrutinee)),
                ),
                Selection::Stuck => return None,
            }
        }
        (Form::Unary(_) | Form::Binary(_), _) => (Rule::ITOperator, primitive::apply(d)?),
        (Form::Builtin(_), _) => (Rule::ITBuiltin, primitive::apply(d)?),
        (Form::Cast, _) => casts::transition(d)?,
        (Form::Test, _) => {
            (Rule::ITTest, Expr::new(Form::Tuple(Labels::plain(0)), [], &d.ty))
        }
        (Form::Probe, [value]) => (Rule::ITProbe, value.clone()),
        (Form::Filter(_), [value, _]) => (Rule::ITFilter, value.clone()),
        _ => return None,
    })
}

/// Each variable of a `fix` stands for its part of the whole.
pub(super) fn unfolding(pattern: &Pattern, fix: &Expr) -> Vec<(super::expr::Var, Expr)> {
    let part = |var, ty: &Type| match pattern.form {
        PatternForm::Bind(..) => fix.clone().closed().cast(ty),
        _ => Expr::new(
            Form::Let(pattern.clone(), Binding::Inner),
            [fix.clone().closed(), Expr::new(Form::Var(var), [], ty)],
            ty,
        ),
    };
    pattern
        .variables()
        .into_iter()
        .map(|(var, ty, _)| (var, part(var, ty)))
        .collect()
}
