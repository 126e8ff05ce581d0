//! From a name to its definition, and back to all its uses.

use filbert_statics::{
    Definition, DefinitionId, ModuleShape, Namespace, Reference, Target,
};
use filbert_syntax::{Name, TextRange, TextSize, TokenKind};
use rustc_hash::FxHashMap;

use crate::document::Analysis;

/// A definition in a file.
#[derive(Clone, Copy)]
pub(crate) struct LocatedDefinition<'a> {
    pub item: usize,
    pub definition: &'a Definition,
    /// Of its name. A recursive definition has two symbols with the same range, which are equal.
    pub range: TextRange,
}

impl PartialEq for LocatedDefinition<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.range == other.range
    }
}

pub(crate) struct Resolver<'a> {
    analysis: &'a Analysis,
    /// The items that export each name, in order.
    exports: FxHashMap<(Namespace, Name), Vec<(usize, DefinitionId)>>,
}

impl<'a> Resolver<'a> {
    pub fn new(analysis: &'a Analysis) -> Self {
        let mut exports = FxHashMap::<_, Vec<_>>::default();
        for (index, item) in analysis.program.items.iter().enumerate() {
            for &id in &item.checked.exports {
                let definition = &item.checked.definitions[id];
                exports
                    .entry((definition.namespace(), definition.name))
                    .or_default()
                    .push((index, id));
            }
        }
        Self { analysis, exports }
    }

    pub fn symbol(&self, item: usize, id: DefinitionId) -> LocatedDefinition<'a> {
        let placed = &self.analysis.program.items[item];
        let definition = &placed.checked.definitions[id];
        LocatedDefinition {
            item,
            definition,
            range: definition.range + placed.start,
        }
    }

    /// None for a built-in, and for a field that no module defines.
    pub fn resolve(
        &self,
        item: usize,
        reference: &Reference,
    ) -> Option<LocatedDefinition<'a>> {
        let references =
            |item: usize| &self.analysis.program.items[item].checked.references;
        match reference.target {
            Target::Local(id) => Some(self.symbol(item, id)),
            Target::Global => self.global(item, reference.namespace, reference.name),
            Target::Builtin(_) => None,
            Target::Member(owner) => {
                let mut module = self.resolve(item, &references(item)[owner])?;
                loop {
                    module = match module.definition.shape.as_ref()? {
                        ModuleShape::Copy(original) => self
                            .resolve(module.item, &references(module.item)[*original])?,
                        ModuleShape::Written(members) => {
                            let mut members = members
                                .iter()
                                .rev()
                                .map(|&id| self.symbol(module.item, id));
                            return members.find(|member| {
                                (member.definition.namespace(), member.definition.name)
                                    == (reference.namespace, reference.name)
                            });
                        }
                    };
                }
            }
        }
    }

    fn global(
        &self,
        item: usize,
        namespace: Namespace,
        name: Name,
    ) -> Option<LocatedDefinition<'a>> {
        let exports = self.exports.get(&(namespace, name))?;
        exports[..exports.partition_point(|export| export.0 < item)]
            .last()
            .map(|&(item, id)| self.symbol(item, id))
    }

    /// The name at a cursor, and what it names.
    pub fn symbol_at(
        &self,
        offset: TextSize,
    ) -> Option<(TextRange, LocatedDefinition<'a>)> {
        if let Some((item, reference, range)) = self.analysis.reference_at(offset) {
            return Some((range, self.resolve(item, reference)?));
        }
        let item = self.analysis.program.item_at(offset);
        let definitions =
            self.analysis.program.items[item].checked.definitions.iter().rev();
        definitions
            .map(|(id, _)| self.symbol(item, id))
            .find(|symbol| symbol.range.contains_inclusive(offset))
            .map(|symbol| (symbol.range, symbol))
    }

    /// Every use of a name in the file, in order, with what it names.
    pub fn uses(
        &self,
    ) -> impl Iterator<Item = (TextRange, &'a Reference, Option<LocatedDefinition<'a>>)>
    {
        self.analysis
            .program
            .items
            .iter()
            .enumerate()
            .flat_map(move |(index, item)| {
                item.checked.references.iter().map(move |reference| {
                    (
                        reference.range + item.start,
                        reference,
                        self.resolve(index, reference),
                    )
                })
            })
    }

    pub fn uses_of(&self, symbol: LocatedDefinition) -> Vec<TextRange> {
        let mut ranges: Vec<_> = self
            .uses()
            .filter(|(range, _, named)| *named == Some(symbol) && *range != symbol.range)
            .map(|found| found.0)
            .collect();
        ranges.sort_by_key(|range| range.start());
        ranges.dedup();
        ranges
    }
}

impl Analysis {
    pub(crate) fn reference_at(
        &self,
        offset: TextSize,
    ) -> Option<(usize, &Reference, TextRange)> {
        let index = self.program.item_at(offset);
        let item = &self.program.items[index];
        let mut references = item
            .checked
            .references
            .iter()
            .map(|reference| (index, reference, reference.range + item.start));
        references.rfind(|found| found.2.contains_inclusive(offset))
    }

    /// The comments on the lines directly above a definition's name.
    pub(crate) fn documentation(&self, name: TextRange) -> Option<String> {
        let (mut line, mut found) = (self.lines.line_range(name.start()), Vec::new());
        let before = self.text()[TextRange::new(line.start(), name.start())].trim();
        if !matches!(before, "let" | "type" | "module" | "" | "+") {
            return None;
        }
        while let Some(above) = line.start().checked_sub(1.into()) {
            line = self.lines.line_range(above);
            match self
                .program
                .file
                .tokens(line)
                .into_iter()
                .filter(|token| line.contains_range(token.range))
                .collect::<Vec<_>>()[..]
            {
                [token] if token.kind == TokenKind::Comment => {
                    found.push(self.text()[token.range].trim_matches('#').trim())
                }
                _ => break,
            }
        }
        found.reverse();
        (!found.is_empty()).then(|| found.join(" "))
    }
}
