//! From a name to its definition, and back to all its uses.
//!
//! The checker resolves a name only within its item, so that the item can be
//! reused when others change. For any other name it notes just that it is
//! global, or a member of some module. The [`Resolver`] finishes the job.

use filbert_statics::{DefinitionId, ModuleShape, Namespace, Reference, Target};
use filbert_syntax::{Name, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{analysis::Analysis, located::LocatedDefinition};

/// Finds the definitions that the names in a file refer to.
pub(crate) struct Resolver<'a> {
    analysis: &'a Analysis,
    /// The top-level definitions of each name, in source order.
    exports: FxHashMap<(Namespace, Name), Vec<Export>>,
}

/// A definition that later items can name.
struct Export {
    item: usize,
    id: DefinitionId,
}

/// A name as it is written somewhere, with the definition that it refers to.
#[derive(Clone, Copy)]
pub(crate) struct ResolvedName<'a> {
    /// Where the name is written. That may be the definition itself.
    pub range: TextRange,
    pub target: LocatedDefinition<'a>,
}

impl<'a> Resolver<'a> {
    /// Indexes the top-level definitions of a file.
    pub fn new(analysis: &'a Analysis) -> Self {
        let mut exports = FxHashMap::<_, Vec<_>>::default();
        for (item, placed) in analysis.program.items.iter().enumerate() {
            for &id in &placed.checked.exports {
                let definition = &placed.checked.definitions[id];
                let key = (definition.namespace(), definition.name);
                exports.entry(key).or_default().push(Export { item, id });
            }
        }
        Self { analysis, exports }
    }

    /// The name at a cursor, if the file defines it.
    pub fn name_at(&self, offset: TextSize) -> Option<ResolvedName<'a>> {
        if let Some(used) = self.analysis.reference_at(offset) {
            let target = self.resolve(used.item, used.reference)?;
            return Some(ResolvedName { range: used.range, target });
        }

        // A name that is no use may be a definition, which refers to itself.
        let target = self.analysis.definition_at(offset)?;
        Some(ResolvedName { range: target.range, target })
    }

    /// The definition that a reference in an item refers to. A built-in has
    /// none, and nor has a field that no module defines.
    pub fn resolve(
        &self,
        item: usize,
        reference: &Reference,
    ) -> Option<LocatedDefinition<'a>> {
        match reference.target {
            Target::Local(id) => Some(self.locate(item, id)),
            Target::Global => self.global(item, reference),
            Target::Builtin(_) => None,
            Target::Member(owner) => {
                let module = self.resolve(item, self.reference(item, owner))?;
                self.member(module, reference)
            }
        }
    }

    /// The ranges of the uses of a definition, in source order.
    pub fn uses_of(&self, target: LocatedDefinition) -> Vec<TextRange> {
        let mut ranges: Vec<_> = self
            .analysis
            .references()
            .filter(|used| self.resolve(used.item, used.reference) == Some(target))
            .map(|used| used.range)
            .filter(|range| *range != target.range)
            .collect();
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
        ranges
    }

    /// The last top-level definition of a reference's name before its item.
    fn global(
        &self,
        item: usize,
        reference: &Reference,
    ) -> Option<LocatedDefinition<'a>> {
        let exports = self.exports.get(&(reference.namespace, reference.name))?;
        let earlier = exports.partition_point(|export| export.item < item);
        let export = exports[..earlier].last()?;
        Some(self.locate(export.item, export.id))
    }

    /// The last member of a module that has a reference's name.
    fn member(
        &self,
        mut module: LocatedDefinition<'a>,
        reference: &Reference,
    ) -> Option<LocatedDefinition<'a>> {
        // After `module N = M in`, the members of `N` are written in `M`.
        let members = loop {
            match module.definition.shape.as_ref()? {
                ModuleShape::Written(members) => break members,
                ModuleShape::Copy(original) => {
                    let original = self.reference(module.item, *original);
                    module = self.resolve(module.item, original)?;
                }
            }
        };
        members
            .iter()
            .map(|&id| self.locate(module.item, id))
            .rfind(|member| {
                member.definition.namespace() == reference.namespace
                    && member.definition.name == reference.name
            })
    }

    fn locate(&self, item: usize, id: DefinitionId) -> LocatedDefinition<'a> {
        let definition = &self.analysis.program.items[item].checked.definitions[id];
        LocatedDefinition::new(self.analysis, item, definition)
    }

    fn reference(&self, item: usize, index: usize) -> &'a Reference {
        &self.analysis.program.items[item].checked.references[index]
    }
}
