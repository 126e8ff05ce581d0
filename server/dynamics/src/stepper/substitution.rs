//! Substitution `[d/x]d'`, and hole filling `⟦d/u⟧d'`.
//!
//! Whatever is substituted is closed, so nothing can be captured. A hole's environment is among
//! its parts, which is how substitution is recorded there.

use filbert_statics::Type;
use filbert_syntax::deeper;

use super::{
    Expr,
    expr::{Form, Pattern, PatternForm, Var},
};

impl Expr {
    pub(super) fn substitute(&self, values: &[(Var, Self)]) -> Self {
        values.iter().for_each(|(_, value)| value.is_closed.set(true));
        self.replace(values)
    }

    fn replace(&self, values: &[(Var, Self)]) -> Self {
        match self.form {
            _ if self.is_closed.get() || values.is_empty() => self.clone(),
            Form::Var(var) => values
                .iter()
                .rfind(|value| value.0 == var)
                .map_or(self, |value| &value.1)
                .clone(),
            _ => self.map_parts(|part| part.replace(values)),
        }
    }

    pub(super) fn substitute_type(&self, level: u32, argument: &Type) -> Self {
        let ty = |ty: &Type| {
            ty.substitute_params(|found| (found == level).then(|| argument.clone()))
        };
        let form = match &self.form {
            _ if self.is_closed.get() => return self.clone(),
            Form::Fun(name, pattern) => Form::Fun(*name, pattern.map_types(&ty)),
            Form::Fix(pattern) => Form::Fix(pattern.map_types(&ty)),
            Form::Let(pattern, binding) => Form::Let(pattern.map_types(&ty), *binding),
            Form::Case(patterns) => Form::Case(
                patterns.iter().map(|pattern| pattern.map_types(&ty)).collect(),
            ),
            Form::TypeApply(argument) => Form::TypeApply(ty(argument)),
            form => form.clone(),
        };
        Self::new(
            form,
            Vec::from_iter(
                self.parts
                    .iter()
                    .map(|part| deeper(|| part.substitute_type(level, argument))),
            ),
            &ty(&self.ty),
        )
    }

    /// Replaces each instance of the hole of this name with `fill` under the instance's environment.
    /// The fill has the hole's type, and no free variables but those in the hole's scope.
    pub fn fill(&self, name: &str, fill: &Self) -> Self {
        let filled = self.map_parts(|part| part.fill(name, fill));
        let Form::Hole(hole) = &self.form else { return filled };
        if hole.name != name {
            return filled;
        }
        let environment = hole
            .scope
            .iter()
            .map(|bound| bound.0)
            .zip(filled.parts[hole.has_content.into()..].iter().cloned());
        fill.replace(&environment.collect::<Vec<_>>())
    }

    /// Shares what does not change.
    fn map_parts(&self, change: impl Fn(&Self) -> Self) -> Self {
        let parts: Vec<_> = deeper(|| self.parts.iter().map(change).collect());
        if parts.iter().zip(&self.parts).all(|(new, old)| new.is(old)) {
            self.clone()
        } else {
            self.with_parts(parts)
        }
    }
}

impl Pattern {
    fn map_types(&self, change: &dyn Fn(&Type) -> Type) -> Self {
        let form = match &self.form {
            PatternForm::Bind(var, ty) => PatternForm::Bind(*var, change(ty)),
            form => form.clone(),
        };
        Self {
            form,
            parts: self
                .parts
                .iter()
                .map(|part| deeper(|| part.map_types(change)))
                .collect(),
            ty: change(&self.ty),
            text: self.text.clone(),
        }
    }
}
