//! Type assignment `Δ; Γ ⊢ d : τ`. Each node claims a type; this checks the claims.

use filbert_statics::{
    Type, TypeKind,
    core::{BinaryOp, UnaryOp},
};
use filbert_syntax::deeper;

use super::{
    Expr, Style,
    casts::passes_for,
    expr::{Form, Pattern, PatternForm, Var},
};
use filbert_vm::{builtins, ops::ground_of};

type Context = Vec<(Var, Type)>;

impl Expr {
    /// Checks a closed expression. The error quotes the innermost part that no rule gives its type.
    pub fn check_types(&self) -> Result<(), String> {
        self.assign(&mut Context::new())
    }

    /// Whether it has no hole and no `?` in a type, like the paper's complete programs.
    pub fn is_complete(&self) -> bool {
        !matches!(self.form, Form::Hole(_) | Form::Cast | Form::FailedCast)
            && self.ty.is_precise()
            && self.parts.iter().all(|part| deeper(|| part.is_complete()))
    }

    fn assign(&self, context: &mut Context) -> Result<(), String> {
        for (index, part) in self.parts.iter().enumerate() {
            let depth = context.len();
            let pattern = match (&self.form, index) {
                (Form::Fun(_, pattern) | Form::Fix(pattern), 0)
                | (Form::Let(pattern, _), 1) => Some(pattern),
                (Form::Case(patterns), 1..) => Some(&patterns[index - 1]),
                _ => None,
            };
            context.extend(
                pattern
                    .iter()
                    .flat_map(|pattern| pattern.variables())
                    .map(|(var, ty, _)| (var, ty.clone())),
            );
            // What is hidden in an environment or a template is checked where it came from.
            if !(part.is_closed.get()
                && matches!(self.form, Form::Hole(_) | Form::Within(_))
                && index > 0)
            {
                deeper(|| part.assign(context))?;
            }
            context.truncate(depth);
        }
        match self.follows_rule(context) {
            Some(true) => Ok(()),
            _ => Err(format!(
                "`{}` does not have the type {}",
                self.print(Style::Casts, &[]).0,
                self.ty
            )),
        }
    }

    fn follows_rule(&self, context: &Context) -> Option<bool> {
        let (ty, types) =
            (&self.ty, Vec::from_iter(self.parts.iter().map(|part| &part.ty)));
        Some(match (&self.form, types.as_slice()) {
            // TAConst, TAVar, TALam, TAAp
            (Form::Constant(value), []) => same(ty, &ground_of(value)),
            (Form::Var(var), []) => {
                same(ty, &context.iter().rfind(|bound| bound.0 == *var)?.1)
            }
            (Form::Fun(_, pattern), [body]) => {
                pattern.is_typed()
                    && same(ty, &Type::arrow(pattern.ty.clone(), (*body).clone()))
            }
            (Form::Apply, [function, argument]) => {
                same(function, &Type::arrow((*argument).clone(), ty.clone()))
            }
            // TAEHole, TANEHole: the hole context gives any type, and σ is typed as its parts are.
            (
                Form::Hole(_)
                | Form::Undefined
                | Form::Meta { .. }
                | Form::Missing(..)
                | Form::Quoted(_),
                _,
            ) => true,
            // TACast, TAFailedCast
            (Form::Cast, [from]) => {
                from.is_consistent_with(ty)
                    || passes_for(from, ty)
                    || from.unroll().is_consistent_with(&ty.unroll())
            }
            (Form::FailedCast, [from]) => !same(from, ty),
            (Form::TypeFun(name, level), [body]) => {
                matches!(ty.unroll().kind(), TypeKind::Poly(own, inner) if same(&inner.instantiate(&Type::param(*level, name.unwrap_or(*own))), body))
            }
            (Form::TypeApply(argument), [function]) => {
                matches!(function.unroll().kind(), TypeKind::Poly(_, body) if same(&body.instantiate(argument), ty))
            }
            (Form::Fix(pattern), [body]) => {
                pattern.is_typed() && same(&pattern.ty, ty) && same(body, ty)
            }
            (Form::Let(pattern, _), [value, body]) => {
                pattern.is_typed() && same(&pattern.ty, value) && same(body, ty)
            }
            (Form::If, [condition, then, otherwise]) => {
                same(condition, &Type::bool()) && same(then, ty) && same(otherwise, ty)
            }
            (Form::Case(patterns), [scrutinee, bodies @ ..]) => {
                patterns
                    .iter()
                    .all(|pattern| pattern.is_typed() && same(&pattern.ty, scrutinee))
                    && bodies.iter().all(|body| same(body, ty))
            }
            (Form::Logic(_) | Form::Unary(UnaryOp::Not), operands) => {
                operands.iter().chain([&ty]).all(|ty| same(ty, &Type::bool()))
            }
            (Form::Unary(UnaryOp::Negate(number)), [operand]) => {
                same(operand, &Type::number(*number)) && same(ty, operand)
            }
            (Form::Unary(UnaryOp::Project(label)), [operand]) => {
                operand.field(*label).is_none_or(|field| same(&field, ty))
            }
            (Form::Binary(op), [left, right]) => binary(*op, left, right, ty),
            (Form::Builtin(id), [argument]) => builtins()
                .ty(*id)
                .is_consistent_with(&Type::arrow((*argument).clone(), ty.clone())),
            (Form::Tuple(labels), fields) => same(
                ty,
                &Type::tuple(
                    *labels,
                    fields.iter().map(|&field| field.clone()).collect(),
                ),
            ),
            (Form::Nil, []) => matches!(ty.unroll().kind(), TypeKind::List(_)),
            (Form::Cons, [head, tail]) => {
                same(ty, &Type::list((*head).clone())) && same(ty, tail)
            }
            (Form::Construct(name), payload) => match ty.variant(*name) {
                Some(variant) => {
                    variant.payload.iter().len() == payload.len()
                        && variant
                            .payload
                            .iter()
                            .zip(payload)
                            .all(|(wanted, found)| same(wanted, found))
                }
                None => {
                    ty.variants()?.1 && payload.iter().all(|payload| payload.is_unknown())
                }
            },
            (Form::Test, [condition]) => {
                same(condition, &Type::bool()) && ty.fields()?.is_empty()
            }
            (Form::Probe | Form::Filter(_) | Form::Within(_), [inner, ..]) => {
                same(inner, ty)
            }
            _ => false,
        })
    }
}

/// A recursive type is the same as its unrolling.
fn same(left: &Type, right: &Type) -> bool {
    left == right || left.unroll() == right.unroll()
}

fn binary(op: BinaryOp, left: &Type, right: &Type, result: &Type) -> bool {
    let has = |operands: Type, wanted: Type| {
        same(left, &operands) && same(right, &operands) && same(result, &wanted)
    };
    match op {
        BinaryOp::Number(number, op) => has(
            Type::number(number),
            if op.is_comparison() { Type::bool() } else { Type::number(number) },
        ),
        BinaryOp::Equal | BinaryOp::NotEqual => same(result, &Type::bool()),
        BinaryOp::FloatEqual | BinaryOp::FloatNotEqual => {
            has(Type::float(), Type::bool())
        }
        BinaryOp::Append => {
            result.matched_list().is_some() && has(result.clone(), result.clone())
        }
        BinaryOp::Concat => has(Type::string(), Type::string()),
        BinaryOp::Extend => [left, right, result]
            .iter()
            .all(|ty| ty.is_unknown() || ty.fields().is_some()),
    }
}

impl Pattern {
    /// Whether each subpattern expects the type of the part that arrives there.
    fn is_typed(&self) -> bool {
        let arriving = |index: usize| match &self.form {
            _ if self.ty.is_unknown() => Some(Type::unknown()),
            PatternForm::Tuple(_) => {
                self.ty.matched_tuple(self.parts.len())?.get(index).cloned()
            }
            PatternForm::Cons if index == 1 => Some(self.ty.clone()),
            PatternForm::Cons | PatternForm::List => self.ty.matched_list(),
            PatternForm::Construct(name) => self
                .ty
                .variant(*name)
                .map_or(Some(Type::unknown()), |variant| variant.payload),
            _ => None,
        };
        match &self.form {
            PatternForm::Bind(_, ty) => ty.is_consistent_with(&self.ty),
            PatternForm::Hole => true,
            _ => self.parts.iter().enumerate().all(|(index, part)| {
                arriving(index).is_some_and(|ty| same(&ty, &part.ty))
                    && deeper(|| part.is_typed())
            }),
        }
    }
}
