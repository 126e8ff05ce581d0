//! Substitution `[d/x]d'`, and hole filling `⟦d/u⟧d'`.
//!
//! The values of a hole's environment σ are among its parts, and each starts as
//! its own variable. So substitution needs no case for holes in order to be
//! recorded in them, and filling plays the record back:
//!
//! ```text
//! [2/x]     ?u{x = x}  =  ?u{x = 2}
//! ⟦x + 1/u⟧ ?u{x = 2}  =  2 + 1
//! ```
//!
//! No binder is ever renamed. A step substitutes only closed expressions, which
//! have no variable to capture, and a [`Var`] names just one binder.

use filbert_statics::Type;
use filbert_syntax::deeper;

use super::expr::{Expr, ExprForm, ExprPattern, PatternForm, Var};

/// One entry `d/x` of a substitution.
pub(super) struct VarValue {
    pub var: Var,
    pub value: Expr,
}

/// `[d₁/x₁, …]d`, where each value is closed.
pub(super) fn substitute(d: &Expr, replacements: &[VarValue]) -> Expr {
    // A value may hold a copy of the very binder that is substituted later, as
    // a recursive function does. The mark keeps that substitution out of it.
    for replacement in replacements {
        replacement.value.is_closed.set(true);
    }
    replace_variables(d, replacements)
}

/// Replaces free variables with values that need not be closed.
fn replace_variables(d: &Expr, replacements: &[VarValue]) -> Expr {
    if d.is_closed.get() || replacements.is_empty() {
        return d.clone();
    }
    let ExprForm::Var(var) = d.form else {
        return map_parts(d, |part| replace_variables(part, replacements));
    };
    match replacements.iter().rfind(|replacement| replacement.var == var) {
        Some(replacement) => replacement.value.clone(),
        None => d.clone(),
    }
}

/// `⟦fill/u⟧d`, where `name` is the hole's name *u*.
pub(super) fn fill_hole(d: &Expr, name: &str, fill: &Expr) -> Expr {
    // The parts come first, as the hole may occur in its own environment.
    let filled = map_parts(d, |part| fill_hole(part, name, fill));
    let hole = match &d.form {
        ExprForm::Hole(hole) if hole.name == name => hole,
        _ => return filled,
    };

    // `⟦fill/u⟧⦇⦈ᵘσ = [⟦fill/u⟧σ]fill`, and a non-empty hole loses its content.
    // Under a binder σ still has free variables, so its values must not be
    // marked as closed.
    let values = &filled.parts[hole.content_count()..];
    let mut environment = Vec::with_capacity(values.len());
    for (entry, value) in hole.scope.iter().zip(values) {
        environment.push(VarValue { var: entry.var, value: value.clone() });
    }
    replace_variables(fill, &environment)
}

/// Changes each part of `d`. If none is different the node is shared, along
/// with what is cached on it.
fn map_parts(d: &Expr, change: impl Fn(&Expr) -> Expr) -> Expr {
    let parts: Vec<_> = deeper(|| d.parts.iter().map(change).collect());
    let is_unchanged = parts.iter().zip(&d.parts).all(|(new, old)| new.is_same_node(old));
    if is_unchanged { d.clone() } else { d.with_parts(parts) }
}

/// `[argument/a]d`, where `a` is the type variable of the `typfun` at `level`.
/// Beyond the paper, which has no polymorphism.
pub(super) fn substitute_type(d: &Expr, level: u32, argument: &Type) -> Expr {
    TypeSubstitution { level, argument }.in_expr(d)
}

/// The substitution of a type for the type variable at one level.
struct TypeSubstitution<'a> {
    level: u32,
    argument: &'a Type,
}

impl TypeSubstitution<'_> {
    fn in_expr(&self, d: &Expr) -> Expr {
        // In a closed expression the same level belongs to another `typfun`.
        if d.is_closed.get() {
            return d.clone();
        }
        let form = self.in_form(&d.form);
        let parts: Vec<_> =
            d.parts.iter().map(|part| deeper(|| self.in_expr(part))).collect();
        Expr::new(form, parts, &self.in_type(&d.ty))
    }

    fn in_form(&self, form: &ExprForm) -> ExprForm {
        match form {
            ExprForm::Fun(name, pattern) => {
                ExprForm::Fun(*name, self.in_pattern(pattern))
            }
            ExprForm::Fix(pattern) => ExprForm::Fix(self.in_pattern(pattern)),
            ExprForm::Let(pattern, origin) => {
                ExprForm::Let(self.in_pattern(pattern), *origin)
            }
            ExprForm::Case(patterns) => {
                let patterns = patterns.iter().map(|pattern| self.in_pattern(pattern));
                ExprForm::Case(patterns.collect())
            }
            ExprForm::TypeApply(argument) => ExprForm::TypeApply(self.in_type(argument)),
            form => form.clone(),
        }
    }

    fn in_pattern(&self, pattern: &ExprPattern) -> ExprPattern {
        let form = match &pattern.form {
            PatternForm::Bind(var, ty) => PatternForm::Bind(*var, self.in_type(ty)),
            form => form.clone(),
        };
        let parts = pattern.parts.iter().map(|part| deeper(|| self.in_pattern(part)));
        ExprPattern {
            form,
            parts: parts.collect(),
            ty: self.in_type(&pattern.ty),
            text: pattern.text.clone(),
        }
    }

    fn in_type(&self, ty: &Type) -> Type {
        ty.substitute_params(|level| (level == self.level).then(|| self.argument.clone()))
    }
}
