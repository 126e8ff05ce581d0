//! A whole file, checked item by item. An item is checked again only if its text has changed, or
//! the type of something that it names.

use std::{cell::OnceCell, sync::Arc};

use filbert_syntax::{File, TextRange, TextSize, ast::Item, parse};
use rustc_hash::FxHashMap;

use crate::{
    Builtins, CheckedItem, DefinitionKind, ExprInfo, Namespace, Problem, ProblemKind,
    Type, check::check_item, core::LocalId, globals::Globals,
};

#[derive(Debug)]
pub struct Program {
    pub file: Arc<File>,
    pub builtins: &'static Builtins,
    /// One for each item of the file, so the last is the result.
    pub items: Vec<ProgramItem>,
}

#[derive(Clone, Debug)]
pub struct ProgramItem {
    pub start: TextSize,
    pub checked: Arc<CheckedItem>,
    /// Where each import of the item's core comes from.
    pub links: Vec<Link>,
}

/// An index into the program's items, and one into that item's exported variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub item: u32,
    pub export: u32,
}

/// An expression checked as if it stood at some place in a program.
#[derive(Debug)]
pub struct Fragment {
    pub file: File,
    pub checked: Arc<CheckedItem>,
    pub links: Vec<FragmentLink>,
}

#[derive(Clone, Copy, Debug)]
pub enum FragmentLink {
    Export(Link),
    /// A variable of the item that the place is in.
    Local(LocalId),
}

pub struct Checker {
    builtins: &'static Builtins,
    /// The last program's results, by the address of their syntax, which they keep alive.
    cache: FxHashMap<usize, Vec<Arc<CheckedItem>>>,
}

impl Checker {
    pub fn new(builtins: &'static Builtins) -> Self {
        Self { builtins, cache: FxHashMap::default() }
    }

    pub fn check(&mut self, file: Arc<File>) -> Arc<Program> {
        let old = std::mem::take(&mut self.cache);
        self.cache.reserve(file.items.len());
        // Each result must stay where it is while the globals borrow from it.
        let slots: Vec<_> = file.items.iter().map(|_| OnceCell::new()).collect();
        let mut globals = Globals::with_capacity(file.items.len());
        let mut items = Vec::with_capacity(file.items.len());
        for (index, (placed, slot)) in file.items.iter().zip(&slots).enumerate() {
            let key = Arc::as_ptr(&placed.item) as usize;
            let current = self.cache.entry(key).or_default();
            let checked = slot.get_or_init(|| {
                let stands = |known: &&Arc<CheckedItem>| {
                    known.lookups.iter().all(|&l| globals.confirms(l))
                };
                if let Some(known) = current.last().filter(stands) {
                    return known.clone();
                }
                let known = old
                    .get(&key)
                    .and_then(|known| known.iter().take(8).find(stands))
                    .cloned();
                let checked = known.unwrap_or_else(|| {
                    check_item(&placed.item, &globals, self.builtins, None)
                });
                current.push(checked.clone());
                checked
            });
            let links = links(checked, &globals).collect();
            items.push(ProgramItem {
                start: placed.start,
                checked: checked.clone(),
                links,
            });
            globals.add_item(index, checked);
        }
        Arc::new(Program { file, builtins: self.builtins, items })
    }
}

fn links(item: &CheckedItem, globals: &Globals) -> impl Iterator<Item = Link> {
    let link = |name| {
        globals
            .get(Namespace::Value, name)
            .expect("an import was found among the globals")
            .1
    };
    item.core.imports.iter().map(move |import| link(import.name))
}

impl ProgramItem {
    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, TextSize::of(&*self.checked.syntax.text))
    }
}

impl Program {
    /// The type of the result, in which the program's own aliases are out of scope.
    pub fn ty(&self) -> Type {
        let core = &self.items[self.items.len() - 1].checked.core;
        core[core.root]
            .ty
            .expanded(|alias| self.builtins.declaration(Namespace::Type, alias).is_none())
    }

    /// The index of the last item that starts at or before `offset`.
    pub fn item_at(&self, offset: TextSize) -> usize {
        self.items
            .partition_point(|item| item.start <= offset)
            .saturating_sub(1)
    }

    /// The top-level variables that nothing uses or may come to use, by item.
    pub fn unused(&self) -> Vec<(usize, Problem)> {
        let finished = self
            .items
            .iter()
            .rposition(|item| item.checked.is_unfinished)
            .unwrap_or(0);
        let later = &self.items[finished..];
        let used: rustc_hash::FxHashSet<_> =
            later.iter().flat_map(|item| &item.links).collect();
        let mut problems = Vec::new();
        for (index, item) in (finished..).zip(later) {
            for (export, &local) in (0..).zip(&item.checked.core.exports) {
                let local = &item.checked.core[local];
                // A module may be there for its types alone.
                let is_exempt = || {
                    local.name.as_str().starts_with('_') || local.name.is_capitalized()
                };
                if !used.contains(&Link { item: index as u32, export }) && !is_exempt() {
                    problems.push((
                        index,
                        Problem {
                            range: local.range,
                            kind: ProblemKind::Unused(local.name),
                        },
                    ));
                }
            }
        }
        problems
    }

    /// How many more errors there would be if these items took the place of the one at `host`.
    pub fn errors_added(&self, host: usize, replacement: &[Arc<Item>]) -> isize {
        let errors = |item: &CheckedItem| {
            item.problems.iter().filter(|p| !p.kind.is_warning()).count() as isize
        };
        let slots: Vec<_> = (0..replacement.len() + self.items.len() - host)
            .map(|_| OnceCell::new())
            .collect();
        let (mut globals, mut slots) = (self.globals_before(host), slots.iter());
        let mut added = -errors(&self.items[host].checked);
        for (item, slot) in replacement.iter().zip(&mut slots) {
            let checked =
                slot.get_or_init(|| check_item(item, &globals, self.builtins, None));
            added += errors(checked);
            globals.add_item(host, checked);
        }
        for (ProgramItem { checked: known, .. }, slot) in
            self.items[host + 1..].iter().zip(slots)
        {
            let stands = known.lookups.iter().all(|&lookup| globals.confirms(lookup));
            let checked = if stands {
                known
            } else {
                slot.get_or_init(|| {
                    check_item(&known.syntax, &globals, self.builtins, None)
                })
            };
            added += errors(checked) - errors(known);
            globals.add_item(host, checked);
        }
        added
    }

    fn globals_before(&self, host: usize) -> Globals<'_> {
        let mut globals = Globals::with_capacity(host);
        for (index, item) in self.items[..host].iter().enumerate() {
            globals.add_item(index, &item.checked);
        }
        globals
    }

    /// Checks `text` in the scope of a place in an item, or before that item if there is no place.
    /// The fragment's ranges count from a bracket put before `text`.
    pub fn check_fragment(
        &self,
        host: usize,
        place: Option<&ExprInfo>,
        text: &str,
        goal: Option<&Type>,
    ) -> Fragment {
        let mut globals = self.globals_before(host);
        if let Some(place) = place {
            let item = &self.items[host].checked;
            let scope: Vec<_> = item.in_scope(place.scope).collect();
            for definition in scope.into_iter().rev().map(|id| &item.definitions[id]) {
                let export = match definition.kind {
                    DefinitionKind::Variable(local) => local.into_raw().into(),
                    _ => 0,
                };
                globals.add(definition, Link { item: host as u32, export });
            }
            globals.number = place.number;
        }
        let file = parse(&format!("({text}\n )"));
        let checked = check_item(&file.items[0].item, &globals, self.builtins, goal);
        let links = links(&checked, &globals).map(|link| {
            if link.item as usize == host {
                FragmentLink::Local(LocalId::from_raw(link.export.into()))
            } else {
                FragmentLink::Export(link)
            }
        });
        Fragment { links: links.collect(), file, checked }
    }
}
