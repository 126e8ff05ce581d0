//! The table of the names that are in scope from the start of a file.
//!
//! The rules only read this table. Filling it takes a whole checker, and so is
//! the job of `prelude`.

use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use crate::{core::BuiltinId, namespace::Namespace, types::Type};

/// The types of the built-in values, aliases and constructors. What the values
/// do is the evaluator's business.
#[derive(Debug, Default)]
pub struct Builtins {
    /// Each value with its type, indexed by [`BuiltinId`].
    values: Vec<(Name, Type)>,
    ids: FxHashMap<Name, BuiltinId>,
    /// The aliases and constructors, which are few enough to search in turn.
    declarations: Vec<(Namespace, Name, Type)>,
}

impl Builtins {
    /// The id of the built-in value called `name`.
    pub fn id(&self, name: Name) -> Option<BuiltinId> {
        self.ids.get(&name).copied()
    }

    /// The type of a built-in value. Panics if the id is not of this table.
    pub fn ty(&self, id: BuiltinId) -> &Type {
        let (_, ty) = &self.values[usize::from(id.0)];
        ty
    }

    /// The name and type of each built-in value, in the order of their ids.
    pub fn values(&self) -> &[(Name, Type)] {
        &self.values
    }

    /// The built-in aliases with their meanings, and the built-in constructors
    /// with the sums that they build.
    pub fn declarations(&self) -> &[(Namespace, Name, Type)] {
        &self.declarations
    }

    /// The meaning of a built-in alias, or the sum that a built-in constructor
    /// builds.
    pub fn declaration(&self, namespace: Namespace, name: Name) -> Option<&Type> {
        for (declared_in, declared, ty) in &self.declarations {
            if *declared_in == namespace && *declared == name {
                return Some(ty);
            }
        }
        None
    }

    /// Adds a name to the table. A value gets the next id.
    pub(crate) fn add(&mut self, namespace: Namespace, name: Name, ty: Type) {
        if namespace == Namespace::Value {
            self.ids.insert(name, BuiltinId(self.values.len() as u16));
            self.values.push((name, ty));
        } else {
            self.declarations.push((namespace, name, ty));
        }
    }
}
