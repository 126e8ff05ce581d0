//! The variables that a generated expression may use, and names for new ones.

use super::types::Ty;
use crate::harness::Choices;

/// A variable with the type that the generator built its value at.
#[derive(Clone)]
pub struct TypedName {
    pub name: String,
    pub ty: Ty,
}

/// The variables that are bound at the place being built.
#[derive(Default)]
pub struct Scope {
    /// Outermost first, with those that later ones shadow.
    bound: Vec<TypedName>,
    /// How many names have been made. It numbers the next one.
    names_made: usize,
}

impl Scope {
    /// Makes a name that the program does not have yet, such as `f3`.
    pub fn fresh_name(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    /// Brings a variable into scope.
    pub fn bind(&mut self, name: &str, ty: &Ty) {
        self.bound.push(TypedName { name: name.into(), ty: ty.clone() });
    }

    /// Binds a variable with a new name, and gives the name.
    pub fn bind_fresh(&mut self, ty: &Ty) -> String {
        let name = self.fresh_name("v");
        self.bind(&name, ty);
        name
    }

    /// Binds a variable whose name may be taken already, and gives the name.
    pub fn bind_shadowing(&mut self, ty: &Ty, choices: &Choices) -> String {
        let number = choices.within(0..self.names_made + 1);
        let name = format!("v{number}");
        self.bind(&name, ty);
        name
    }

    /// Counts the bindings, for a later call of [`Self::truncate`].
    pub fn size(&self) -> usize {
        self.bound.len()
    }

    /// Forgets all but the outermost `size` bindings.
    pub fn truncate(&mut self, size: usize) {
        self.bound.truncate(size);
    }

    /// Lists the variables that are not shadowed and whose type is wanted.
    ///
    /// The innermost comes first. An index into the list thus keeps its meaning
    /// when shrinking removes an outer binding.
    pub fn visible(&self, is_wanted: impl Fn(&Ty) -> bool) -> Vec<TypedName> {
        let mut found = Vec::new();
        for (index, variable) in self.bound.iter().enumerate().rev() {
            let mut inner = self.bound[index + 1..].iter();
            if is_wanted(&variable.ty) && inner.all(|other| other.name != variable.name) {
                found.push(variable.clone());
            }
        }
        found
    }

    /// Names the visible variables that are not functions, outermost first.
    pub fn names_of_data(&self) -> Vec<String> {
        let data = self.visible(|ty| !matches!(ty, Ty::Fun(..)));
        data.into_iter().rev().map(|variable| variable.name).collect()
    }
}
