//! The names that earlier items have bound.

use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use crate::{CheckedItem, Definition, Link, Namespace, Number, types::mix};

pub(crate) struct Globals<'a> {
    names: FxHashMap<(Namespace, Name), (&'a Definition, Link)>,
    pub number: Number,
}

/// A question that an item asked, with a digest of the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lookup {
    Name(Namespace, Name, u64),
    Number(Number),
}

impl<'a> Globals<'a> {
    pub fn with_capacity(capacity: usize) -> Self {
        let names = FxHashMap::with_capacity_and_hasher(capacity, Default::default());
        Self { names, number: Number::Int }
    }

    pub fn add_item(&mut self, index: usize, item: &'a CheckedItem) {
        let mut export = 0;
        for &id in &item.exports {
            let definition = &item.definitions[id];
            self.add(definition, Link { item: index as u32, export });
            export += u32::from(definition.namespace() == Namespace::Value);
        }
        self.number = item.number.unwrap_or(self.number);
    }

    pub fn add(&mut self, definition: &'a Definition, link: Link) {
        self.names
            .insert((definition.namespace(), definition.name), (definition, link));
    }

    pub fn get(
        &self,
        namespace: Namespace,
        name: Name,
    ) -> Option<(&'a Definition, Link)> {
        self.names.get(&(namespace, name)).copied()
    }

    pub fn lookup(&self, namespace: Namespace, name: Name) -> Lookup {
        let digest = self.get(namespace, name).map_or(0, |(definition, _)| {
            mix(
                definition.ty.spelling(),
                definition.members.as_ref().map_or(0, |m| m.spelling),
            )
        });
        Lookup::Name(namespace, name, digest)
    }

    pub fn confirms(&self, lookup: Lookup) -> bool {
        match lookup {
            Lookup::Name(namespace, name, _) => self.lookup(namespace, name) == lookup,
            Lookup::Number(number) => number == self.number,
        }
    }
}
