//! The scope at the start of an item: all that earlier items have bound.
//!
//! An item sees the rest of its file only through [`Globals`], and notes each
//! question that it asks as a [`Dependency`]. After an edit, the same answers
//! mean the same result, so the item need not be checked again.

use filbert_syntax::Name;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::{
    hash::mix,
    info::{CheckedItem, Definition, Dependency},
    namespace::Namespace,
    types::Number,
};

/// The names that earlier items export. It borrows from their results.
pub(crate) struct Globals<'a> {
    names: FxHashMap<(Namespace, Name), GlobalName<'a>>,
    /// The type of integer literals, which the last top-level `use` has set.
    pub number: Number,
}

/// The latest binding of one name.
struct GlobalName<'a> {
    definition: &'a Definition,
    /// Where the value comes from. It means something only for a variable.
    link: Link,
}

/// Identifies a top-level variable of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    /// The index of the item that binds the variable.
    pub item: u32,
    /// The index of the variable in that item's
    /// [`Core::exports`](crate::core::Core::exports).
    pub export: u32,
}

impl<'a> Globals<'a> {
    /// The scope at the start of a file, with room for `capacity` names.
    pub fn with_capacity(capacity: usize) -> Self {
        let names = FxHashMap::with_capacity_and_hasher(capacity, FxBuildHasher);
        Self { names, number: Number::Int }
    }

    /// Moves past the item at `index`, bringing its exports into scope.
    pub fn add_item(&mut self, index: usize, item: &'a CheckedItem) {
        let mut link = Link { item: index as u32, export: 0 };
        for &id in &item.exports {
            let definition = &item.definitions[id];
            self.add(definition, link);
            // Only variables are exports in the core.
            if definition.namespace() == Namespace::Value {
                link.export += 1;
            }
        }
        if let Some(number) = item.number {
            self.number = number;
        }
    }

    /// Brings one definition into scope, shadowing any of the same name.
    pub fn add(&mut self, definition: &'a Definition, link: Link) {
        let key = (definition.namespace(), definition.name);
        self.names.insert(key, GlobalName { definition, link });
    }

    /// The latest definition of a name.
    pub fn get(&self, namespace: Namespace, name: Name) -> Option<&'a Definition> {
        self.names.get(&(namespace, name)).map(|global| global.definition)
    }

    /// Where each import of `item` comes from. The item's result must be one
    /// that holds in this scope.
    pub fn links(&self, item: &CheckedItem) -> impl Iterator<Item = Link> {
        item.core.imports.iter().map(|import| {
            let global = self.names.get(&(Namespace::Value, import.name));
            global.expect("an import was found among the globals").link
        })
    }

    /// The dependency of an item that looks a name up in this scope, whether or
    /// not the name is bound.
    pub fn dependency_on(&self, namespace: Namespace, name: Name) -> Dependency {
        let digest = self.get(namespace, name).map_or(0, digest);
        Dependency::Name { namespace, name, digest }
    }

    /// Whether checking `item` again in this scope would give the same result.
    pub fn can_reuse(&self, item: &CheckedItem) -> bool {
        item.dependencies.iter().all(|&dependency| match dependency {
            Dependency::Name { namespace, name, .. } => {
                self.dependency_on(namespace, name) == dependency
            }
            Dependency::Number(number) => number == self.number,
        })
    }
}

/// Hashes all that a later item can learn from a definition.
fn digest(definition: &Definition) -> u64 {
    // A fingerprint would not do: messages and hovers show a type by its
    // aliases, so they go stale when an alias is renamed.
    let members = definition.members.as_ref().map_or(0, |members| members.spelling);
    mix(definition.ty.spelling(), members)
}
