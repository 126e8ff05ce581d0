//! A checked file, and the questions that need more than one of its items.
//!
//! A program never changes. "What if?" questions, such as whether a fix would
//! add errors, check the items concerned on the side.

use std::{cell::OnceCell, sync::Arc};

use filbert_syntax::{File, Name, PlacedItem, TextRange, TextSize, ast::Item, parse};
use rustc_hash::FxHashSet;

use crate::{
    builtins::Builtins,
    check::check_item,
    core::{LocalId, Role},
    globals::{Globals, Link},
    info::{CheckedItem, DefinitionKind, ExprInfo},
    namespace::Namespace,
    problem::{Problem, ProblemKind},
    types::Type,
};

/// One version of a file, checked and elaborated.
#[derive(Debug)]
pub struct Program {
    /// The parsed text.
    pub file: Arc<File>,
    /// The built-ins against which the file was checked.
    pub builtins: &'static Builtins,
    /// One entry for each item of the file, so the last is the result.
    pub items: Vec<ProgramItem>,
}

/// A checked item, with its place in one version of a file.
#[derive(Clone, Debug)]
pub struct ProgramItem {
    /// The offset in the file from which the item's own ranges count.
    pub start: TextSize,
    /// The result of checking, which other versions may share.
    pub checked: Arc<CheckedItem>,
    /// Where each import of the item's core comes from.
    pub links: Vec<Link>,
}

/// An expression that was checked as if it stood at some place in a program:
/// see [`Program::check_fragment`].
#[derive(Debug)]
pub struct Fragment {
    /// The parse of the expression, in brackets.
    pub file: File,
    /// The result of checking the expression as an item of its own.
    pub checked: Arc<CheckedItem>,
    /// Where each import of the fragment's core comes from.
    pub links: Vec<FragmentLink>,
}

/// A variable of a program that a [`Fragment`] uses.
#[derive(Clone, Copy, Debug)]
pub enum FragmentLink {
    /// A top-level variable of an earlier item.
    Export(Link),
    /// A variable of the item in which the fragment stands.
    Local(LocalId),
}

impl ProgramItem {
    /// The range of the item in the file.
    pub fn range(&self) -> TextRange {
        TextRange::at(self.start, TextSize::of(&*self.checked.syntax.text))
    }
}

impl Program {
    /// The type of the program's result. The program's own aliases are spelled
    /// out, since they mean nothing outside it.
    pub fn ty(&self) -> Type {
        self.type_of_item(self.items.len() - 1)
    }

    /// The type of the [last expression](Self::last_expression).
    #[doc(hidden)]
    pub fn type_of_last_expression(&self) -> Type {
        self.type_of_item(self.last_expression())
    }

    /// Whether the text ends in the `;` of a cell. Such a program is finished,
    /// though its last item is a hole for whatever may be added.
    #[doc(hidden)]
    pub fn ends_in_cell(&self) -> bool {
        let [.., previous, last] = self.items.as_slice() else { return false };
        previous.checked.core.role == Role::Cell && last.range().is_empty()
    }

    /// The index of the item whose value a user takes for the program's: the
    /// last, or the cell that the text ends in.
    #[doc(hidden)]
    pub fn last_expression(&self) -> usize {
        self.items.len() - 1 - usize::from(self.ends_in_cell())
    }

    /// The type of an item's value, with the program's own aliases spelled out.
    fn type_of_item(&self, index: usize) -> Type {
        let core = &self.items[index].checked.core;
        let is_own = |alias| self.builtins.declaration(Namespace::Type, alias).is_none();
        let ty = core[core.root].ty.expanded(is_own);

        // The program may also have given a built-in's name to a type of its
        // own.
        ty.unhidden(|name, part| {
            let builtin = self.builtins.declaration(Namespace::Type, name);
            usize::from(part.alias().is_some() && builtin != Some(part))
        })
    }

    /// The index of the last item that starts at or before `offset`, or else of
    /// the first item.
    pub fn item_at(&self, offset: TextSize) -> usize {
        let started = self.items.partition_point(|item| item.start <= offset);
        started.saturating_sub(1)
    }

    /// A warning for each top-level variable that nothing uses or may come to
    /// use, with the index of its item.
    pub fn unused(&self) -> Vec<(usize, Problem)> {
        // An empty hole may come to use any variable of an earlier item, so
        // start at the last item that has one.
        let last_unfinished =
            self.items.iter().rposition(|item| item.checked.is_unfinished);
        let first = last_unfinished.unwrap_or(0);
        let used: FxHashSet<&Link> =
            self.items[first..].iter().flat_map(|item| &item.links).collect();

        let mut problems = Vec::new();
        for (index, item) in self.items.iter().enumerate().skip(first) {
            let core = &item.checked.core;
            for (export, &id) in core.exports.iter().enumerate() {
                let link = Link { item: index as u32, export: export as u32 };
                let local = &core[id];
                let mut own = item.checked.problems.iter();
                if !used.contains(&link)
                    && !item.checked.used_by_siblings.contains(&local.range)
                    && !may_go_unused(local.name)
                    && !own.any(|problem| {
                        problem.kind.repeated_variable() == Some(local.name)
                    })
                {
                    let kind = ProblemKind::Unused(local.name);
                    problems.push((index, Problem { range: local.range, kind }));
                }
            }
        }
        problems
    }

    /// How many more static errors the program would have if `replacement` took
    /// the place of the item at index `host`. It is negative if there would be
    /// fewer.
    pub fn errors_added(&self, host: usize, replacement: &[Arc<Item>]) -> isize {
        self.errors_added_over(host..host + 1, replacement)
    }

    /// As [`Self::errors_added`], for a replacement of several items in a row.
    #[doc(hidden)]
    pub fn errors_added_over(
        &self,
        hosts: std::ops::Range<usize>,
        replacement: &[Arc<Item>],
    ) -> isize {
        let host = hosts.start;
        let later = &self.items[hosts.end..];

        // The globals borrow from earlier results while later ones are made. A
        // slot can be filled through a shared reference, which allows that.
        let slots = vec![OnceCell::new(); replacement.len() + later.len()];
        let (replacement_slots, later_slots) = slots.split_at(replacement.len());
        let mut globals = self.globals_before(host);
        let replaced = self.items[hosts].iter();
        let mut added = -replaced.map(|item| error_count(&item.checked)).sum::<isize>();

        // No links are made here, so any index will do for `add_item`.
        for (item, slot) in replacement.iter().zip(replacement_slots) {
            let new =
                slot.get_or_init(|| check_item(item, &globals, self.builtins, None));
            added += error_count(new);
            globals.add_item(host, new);
        }

        // A later item gains or loses errors if a type that it uses changes.
        for (item, slot) in later.iter().zip(later_slots) {
            let old = &item.checked;
            let new = if globals.can_reuse(old) {
                old
            } else {
                slot.get_or_init(|| {
                    check_item(&old.syntax, &globals, self.builtins, None)
                })
            };
            added += error_count(new) - error_count(old);
            globals.add_item(host, new);
        }
        added
    }

    /// Checks the items `new` and then `later`, as if `earlier` were all that
    /// came before them. A later item keeps its result if that still holds.
    #[doc(hidden)]
    pub fn check_after(
        &self,
        earlier: &[ProgramItem],
        new: &[PlacedItem],
        later: &[ProgramItem],
    ) -> Vec<ProgramItem> {
        let slots = vec![OnceCell::new(); new.len() + later.len()];
        let mut globals = Globals::with_capacity(earlier.len() + slots.len());
        for (index, item) in earlier.iter().enumerate() {
            globals.add_item(index, &item.checked);
        }

        let new = new.iter().map(|placed| (placed.start, &placed.item, None));
        let later = later
            .iter()
            .map(|old| (old.start, &old.checked.syntax, Some(&old.checked)));
        let mut items = Vec::with_capacity(slots.len());
        for ((start, syntax, old), slot) in new.chain(later).zip(&slots) {
            let checked = slot.get_or_init(|| match old {
                Some(old) if globals.can_reuse(old) => old.clone(),
                _ => check_item(syntax, &globals, self.builtins, None),
            });
            let links = globals.links(checked).collect();
            globals.add_item(earlier.len() + items.len(), checked);
            items.push(ProgramItem { start, checked: checked.clone(), links });
        }
        items
    }

    /// Checks the expression `text` as if it stood at `place` in the item at
    /// index `host`, or just before that item if there is no place. It is
    /// analyzed against `goal`, if there is one.
    ///
    /// The fragment's ranges count from a bracket that is put before `text`.
    pub fn check_fragment(
        &self,
        host: usize,
        place: Option<&ExprInfo>,
        text: &str,
        goal: Option<&Type>,
    ) -> Fragment {
        let globals = match place {
            Some(place) => self.globals_at(host, place),
            None => self.globals_before(host),
        };

        // The brackets make one item of a text such as `let x = 1 in x`. The
        // closer has its own line, beyond any unclosed string or comment.
        let file = parse(&format!("({text}\n )"));
        let checked = check_item(&file.items[0].item, &globals, self.builtins, goal);

        // `globals_at` has disguised the host's own variables as its exports.
        let mut links = Vec::new();
        for link in globals.links(&checked) {
            links.push(if link.item as usize == host {
                FragmentLink::Local(LocalId::from_raw(link.export.into()))
            } else {
                FragmentLink::Export(link)
            });
        }
        Fragment { file, checked, links }
    }

    /// The scope at the start of the item at index `host`.
    fn globals_before(&self, host: usize) -> Globals<'_> {
        let mut globals = Globals::with_capacity(host);
        for (index, item) in self.items[..host].iter().enumerate() {
            globals.add_item(index, &item.checked);
        }
        globals
    }

    /// The scope at `place` in the item at index `host`, as if each name in it
    /// were global. The link of one of that item's own variables holds the id
    /// of its local, in place of an export.
    fn globals_at(&self, host: usize, place: &ExprInfo) -> Globals<'_> {
        let mut globals = self.globals_before(host);
        globals.number = place.number;

        // Add the outermost first, so that inner definitions shadow them.
        let item = &self.items[host].checked;
        let innermost_first: Vec<_> = item.in_scope(place.scope).collect();
        for id in innermost_first.into_iter().rev() {
            let definition = &item.definitions[id];
            let export = match definition.kind {
                DefinitionKind::Variable(local) => local.into_raw().into(),
                _ => 0,
            };
            globals.add(definition, Link { item: host as u32, export });
        }
        globals
    }
}

/// Whether a top-level name is exempt from the warning that it is unused.
fn may_go_unused(name: Name) -> bool {
    // A capitalized name is a module, which may be there for its types alone.
    name.as_str().starts_with('_') || name.is_capitalized()
}

/// The number of an item's problems that are errors rather than warnings.
fn error_count(item: &CheckedItem) -> isize {
    let errors = item.problems.iter().filter(|problem| !problem.kind.is_warning());
    errors.count() as isize
}

#[cfg(test)]
mod tests {
    use filbert_syntax::ast::ExprKind;

    use super::*;
    use crate::testing::{check, ty};

    /// The errors that `statement` would add in place of the first item.
    fn errors_added(text: &str, statement: &str) -> isize {
        let replacement = parse(statement).items[0].item.clone();
        check(text).errors_added(0, &[replacement])
    }

    #[test]
    fn a_replacement_answers_for_errors_in_later_items() {
        let text = "let a = 1 in\nlet b = a in\na + b";
        assert_eq!(errors_added(text, "let a = 2 in"), 0);
        assert_eq!(errors_added(text, "let a = true in"), 2);
        assert_eq!(errors_added("let a = !1 in\n!a", "let a = true in"), -1);
    }

    #[test]
    fn a_warning_is_not_an_added_error() {
        assert_eq!(errors_added("let a = 1 in\n0", "let a = [1, true] in"), 0);
    }

    #[test]
    fn a_fragment_sees_the_innermost_variables_at_its_place() {
        let program = check("let a = 1 in\nfun b: Int -> fun b: Bool -> ?");
        let host = &program.items[1].checked;
        let mut exprs = host.syntax.exprs.iter();
        let (hole, _) =
            exprs.find(|(_, expr)| expr.kind == ExprKind::Hole(None)).unwrap();

        let fragment = program.check_fragment(1, Some(&host.exprs[hole]), "a, b", None);
        let core = &fragment.checked.core;
        assert_eq!(core[core.root].ty, ty("(Int, Bool)"));

        let [FragmentLink::Export(a), FragmentLink::Local(b)] = fragment.links[..] else {
            panic!("{:?}", fragment.links);
        };
        assert_eq!(a, Link { item: 0, export: 0 });
        assert_eq!(host.core[b].ty, Type::bool());
    }
}
