//! Checks a whole file, item by item, reusing the results of the last version.
//!
//! An item is checked again only if its text has changed, or the type of
//! something that it names. In
//!
//! ```text
//! let a = 1 in
//! let b = a + 1 in
//! ```
//!
//! changing the first `1` to `2` checks only `a` again. Changing it to `true`
//! checks `b` too.

use std::{cell::OnceCell, sync::Arc};

use filbert_syntax::{File, ast::Item};
use rustc_hash::FxHashMap;

use crate::{
    builtins::Builtins,
    check::check_item,
    globals::Globals,
    info::CheckedItem,
    program::{Program, ProgramItem},
};

/// How many old results for one surface tree are tried before it is checked
/// afresh. Without a limit, a file that repeats one line in many different
/// scopes would take quadratic time.
const MAX_REUSE_ATTEMPTS: usize = 8;

/// Checks successive versions of one file.
pub struct Checker {
    builtins: &'static Builtins,
    /// The results for the latest version.
    results: ResultsBySyntax,
}

/// Checked items, by the address of their surface tree.
///
/// The parser gives items of the same text the same tree, so an address stands
/// for a text. A result keeps its tree alive, so the address is not reused. A
/// text has several results if it occurs several times, in different scopes.
type ResultsBySyntax = FxHashMap<usize, Vec<Arc<CheckedItem>>>;

impl Checker {
    /// A checker that has seen no version yet.
    pub fn new(builtins: &'static Builtins) -> Self {
        Self { builtins, results: FxHashMap::default() }
    }

    /// Checks, marks and elaborates every item of `file`. This never fails:
    /// whatever is wrong is in the problems of the items.
    pub fn check(&mut self, file: Arc<File>) -> Arc<Program> {
        // Whatever this version does not reuse is freed at the end.
        let old_results = std::mem::take(&mut self.results);
        self.results.reserve(file.items.len());

        // The globals borrow from earlier results while later ones are made. A
        // slot can be filled through a shared reference, which allows that.
        let slots: Vec<_> = file.items.iter().map(|_| OnceCell::new()).collect();
        let mut globals = Globals::with_capacity(file.items.len());
        let mut items = Vec::with_capacity(file.items.len());

        for (index, placed) in file.items.iter().enumerate() {
            let checked = self.reuse_or_check(&placed.item, &globals, &old_results);
            let checked = slots[index].get_or_init(|| checked);
            items.push(ProgramItem {
                start: placed.start,
                checked: checked.clone(),
                // Links are always made afresh, since the items that they
                // point to may have moved.
                links: globals.links(checked).collect(),
            });
            globals.add_item(index, checked);
        }
        Arc::new(Program { file, builtins: self.builtins, items })
    }

    /// The result for `item` in the scope `globals`, which is also kept for the
    /// next version.
    fn reuse_or_check(
        &mut self,
        item: &Arc<Item>,
        globals: &Globals,
        old_results: &ResultsBySyntax,
    ) -> Arc<CheckedItem> {
        let address = Arc::as_ptr(item) as usize;
        let new_results = self.results.entry(address).or_default();

        // The same text may have occurred earlier in this version.
        if let Some(latest) = new_results.last()
            && globals.can_reuse(latest)
        {
            return latest.clone();
        }

        let earlier = old_results.get(&address).into_iter().flatten();
        let reusable =
            earlier.take(MAX_REUSE_ATTEMPTS).find(|old| globals.can_reuse(old));
        let checked = match reusable {
            Some(old) => old.clone(),
            None => check_item(item, globals, self.builtins, None),
        };
        new_results.push(checked.clone());
        checked
    }
}

#[cfg(test)]
mod tests {
    use filbert_syntax::{Source, TextRange, TextSize};

    use super::*;
    use crate::{globals::Link, testing::checker};

    /// Two versions of one file, checked by one checker.
    struct Versions {
        before: Arc<Program>,
        after: Arc<Program>,
    }

    /// Checks `text`, replaces the first `old` in it by `new`, and checks that.
    fn edit(text: &str, old: &str, new: &str) -> Versions {
        let mut source = Source::new(text);
        let mut checker = checker();
        let before = checker.check(Arc::new(source.parse()));

        let start = TextSize::of(&text[..text.find(old).unwrap()]);
        source.edit(TextRange::at(start, TextSize::of(old)), new);
        let after = checker.check(Arc::new(source.parse()));
        Versions { before, after }
    }

    impl Versions {
        /// The indexes of the items whose results are new in the later version.
        fn rechecked(&self) -> Vec<usize> {
            let is_new = |&index: &usize| {
                let checked = &self.after.items[index].checked;
                !self.before.items.iter().any(|old| Arc::ptr_eq(&old.checked, checked))
            };
            (0..self.after.items.len()).filter(is_new).collect()
        }
    }

    const CHAIN: &str = "let a = 1 in\nlet b = [a] in\nlet c = length(b) in\nc";

    #[test]
    fn an_edit_that_keeps_a_type_rechecks_one_item() {
        assert_eq!(edit(CHAIN, "1", "2").rechecked(), [0]);
    }

    #[test]
    fn a_change_of_type_spreads_only_as_far_as_types_change() {
        assert_eq!(edit(CHAIN, "1", "true").rechecked(), [0, 1, 2]);
    }

    #[test]
    fn a_reused_item_is_linked_to_where_its_imports_now_are() {
        let versions = edit(CHAIN, "let b", "let (z, a) = (0, 0) in\nlet b");
        assert_eq!(versions.rechecked(), [1]);
        assert_eq!(versions.before.items[1].links, [Link { item: 0, export: 0 }]);
        assert_eq!(versions.after.items[2].links, [Link { item: 1, export: 1 }]);
    }

    #[test]
    fn binding_an_unbound_or_built_in_name_rechecks_its_users() {
        assert_eq!(edit("let a = 1 in\nb;\n0", "a", "b").rechecked(), [0, 1]);
        assert_eq!(edit("let a = 1 in\nlength;\n0", "a", "length").rechecked(), [0, 1]);
    }

    #[test]
    fn a_change_in_how_a_type_is_shown_rechecks_its_users() {
        let text = "type Age = Int in\nlet a: Int = 1 in\na";
        assert_eq!(edit(text, "a: Int", "a: Age").rechecked(), [1, 2]);
    }

    #[test]
    fn a_change_in_a_type_member_rechecks_the_users_of_its_module() {
        let text = "module M = { type T = Int } in\nlet a: M.T = ? in\n0";
        assert_eq!(edit(text, "Int", "Bool").rechecked(), [0, 1]);
    }

    #[test]
    fn a_change_of_use_rechecks_what_follows() {
        assert_eq!(edit("0;\nuse Int in\n1", "Int", "Float").rechecked(), [1, 2]);
    }

    #[test]
    fn a_repeated_text_has_a_result_for_each_scope() {
        let text = "let a = 1 in\na;\nlet a = true in\na;\n0";
        let versions = edit(text, "0", "2");
        assert_eq!(versions.rechecked(), [4]);

        let type_at = |index: usize| {
            let core = &versions.after.items[index].checked.core;
            core[core.root].ty.to_string()
        };
        assert_eq!(type_at(1), "Int");
        assert_eq!(type_at(3), "Bool");
    }
}
