//! One pass over one item that checks it, marks its errors and elaborates it.
//!
//! The paper has four judgements: synthesis and analysis, each with and without
//! elaboration. Here they are all one function, `analyze` in `expr`, because a
//! goal may be [open](crate::types::TypeKind::Open) in any part. Synthesis is
//! analysis against a goal that is wholly open. In
//!
//! ```text
//! let (a: Float, b) = (1, 2) in …
//! ```
//!
//! the pair has the goal `(Float, open)`: `1` is analyzed and becomes a float,
//! while `2` synthesizes `Int`.
//!
//! The term that comes back always has the type of the goal, with each open
//! part filled in from the expression. A cast or a mark makes sure of that, so
//! no rule has to handle the failure of another.
//!
//! A few rules need the type of an expression before they can check it, as a
//! recursive `let` does. They check it twice, the first time as a *draft* whose
//! output is thrown away.
//!
//! The paper's calculus is in `expr`, `variable`, `function`, `apply`, `holes`
//! and `casts`. The other files extend it, one family of forms to a file.

mod alias;
mod apply;
mod branches;
mod casts;
mod constructor;
mod deferred;
mod definition;
mod expr;
mod function;
mod holes;
mod label_builtins;
mod list;
mod literal;
mod module;
mod operators;
mod output;
mod pattern;
mod pattern_goal;
mod recursion;
mod scope;
mod singleton;
mod statement;
#[cfg(test)]
mod tests;
mod tuple;
mod ty;
mod unused;
mod variable;

use std::sync::Arc;

use filbert_syntax::{
    TextRange,
    ast::{ExprId, Item, ItemKind, PatId, Statement, StatementKind},
};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    builtins::Builtins,
    core::{Core, LocalKind, Role, Term, TermId, TermKind},
    globals::Globals,
    info::{CheckedItem, DefinitionId, ExprInfo, ExprTerm},
    oddities::oddities,
    problem::{Problem, ProblemKind},
    types::{Number, Type},
};
use output::ItemOutput;
use scope::{GlobalUses, ItemScope};

/// Checks one item in the scope that earlier items have left. If the item is
/// the result of its file, it is analyzed against `goal`, if there is one.
pub(crate) fn check_item(
    item: &Arc<Item>,
    globals: &Globals,
    builtins: &Builtins,
    goal: Option<&Type>,
) -> Arc<CheckedItem> {
    let mut checker = ItemChecker::new(item, globals, builtins);
    let root = match &item.kind {
        ItemKind::Result(expr) => checker.analyze(*expr, goal.unwrap_or(&Type::open())),
        ItemKind::Statement(statement) => checker.top_level_statement(statement),
    };
    Arc::new(checker.finish(root))
}

/// The state of the pass over one item.
struct ItemChecker<'a> {
    // What is being checked, and against what.
    item: &'a Arc<Item>,
    globals: &'a Globals<'a>,
    builtins: &'a Builtins,

    // What has been found so far.
    /// The part of the result that a draft takes back.
    out: ItemOutput,
    /// What is known at each expression. The real pass overwrites what a draft
    /// has left here.
    exprs: ArenaMap<ExprId, ExprInfo>,
    /// The term that each expression became.
    elaborated: ArenaMap<ExprId, ExprTerm>,
    /// The type that each pattern was last checked against.
    pats: ArenaMap<PatId, Type>,
    global_uses: GlobalUses,
    /// The definitions of each module in braces, until a `let` or `module`
    /// gives it a name.
    unnamed_modules: FxHashMap<ExprId, Vec<DefinitionId>>,
    /// How many empty holes have been met, in drafts too.
    empty_holes: u32,
    /// As in [`CheckedItem::used_by_siblings`].
    used_by_siblings: FxHashSet<TextRange>,

    // Where the pass is now.
    /// The names that the item has bound: with `globals`, the paper's Γ.
    scope: ItemScope,
    /// The type of integer literals and of operators without a dot.
    number: Number,
    /// How many type variables are in scope, and so the level of the next.
    type_params: u32,
    /// The kind of local that the variables of the current pattern become.
    pattern_locals: LocalKind,
    /// Whether the output will be thrown away. No expression is drafted inside
    /// a draft, or nesting would take exponential time.
    is_drafting: bool,
    /// Whether this is the template of a filter, where `$e` and `$v` may stand.
    in_template: bool,
}

impl<'a> ItemChecker<'a> {
    fn new(
        item: &'a Arc<Item>,
        globals: &'a Globals<'a>,
        builtins: &'a Builtins,
    ) -> Self {
        Self {
            item,
            globals,
            builtins,
            out: ItemOutput::default(),
            exprs: ArenaMap::with_capacity(item.exprs.len()),
            elaborated: ArenaMap::with_capacity(item.exprs.len()),
            pats: ArenaMap::with_capacity(item.pats.len()),
            global_uses: GlobalUses::new(globals),
            unnamed_modules: FxHashMap::default(),
            empty_holes: 0,
            used_by_siblings: FxHashSet::default(),
            scope: ItemScope::default(),
            number: globals.number,
            type_params: 0,
            pattern_locals: LocalKind::Inner,
            is_drafting: false,
            in_template: false,
        }
    }

    /// The root term of an item that is a statement: see [`Core::root`].
    fn top_level_statement(&mut self, statement: &Statement) -> TermId {
        if let StatementKind::Expr(expr) = statement.kind {
            return self.synthesize(expr);
        }
        let prefix = self.statement(statement, LocalKind::TopLevel, &Type::open());

        // The body of the statement is the rest of the file. In its place goes
        // a tuple of all that the rest of the file can use.
        let end = TextRange::empty(statement.range.end());
        let variables = self.locals_since(0).into_iter();
        let exports = variables.map(|local| self.local_term(local, end)).collect();
        let body = self.plain_tuple_term(exports, end);
        self.enclose(Vec::from_iter(prefix), body)
    }

    /// Packs up the result. What is still in scope is what the item exports.
    fn finish(mut self, root: TermId) -> CheckedItem {
        self.report_unused();
        self.out.problems.sort_by_key(|problem| problem.range.start());

        let exported_locals = self.locals_since(0);
        let core = Core {
            root,
            role: role_of(self.item),
            imports: self.global_uses.imports,
            exports: exported_locals,
            terms: self.out.terms.into_arena(),
            patterns: self.out.patterns.into_arena(),
            locals: self.out.locals.into_arena(),
            holes: self.out.holes.into_arena(),
        };
        let has_changed_number = self.number != self.globals.number;
        CheckedItem {
            syntax: self.item.clone(),
            core: Arc::new(core),
            problems: self.out.problems,
            oddities: oddities(self.item, &self.exprs),
            exprs: self.exprs,
            terms: self.elaborated,
            pats: self.pats,
            definitions: self.out.definitions.into_arena(),
            references: self.out.references,
            exports: self.scope.into_definitions(),
            number: has_changed_number.then_some(self.number),
            is_unfinished: self.empty_holes > 0,
            used_by_siblings: self.used_by_siblings,
            dependencies: self.global_uses.dependencies,
        }
    }

    /// Runs `check` only for what it returns, and takes back the terms,
    /// bindings and problems that it made. So it must not return an id.
    fn draft<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let checkpoint = self.out.checkpoint();
        let was_drafting = std::mem::replace(&mut self.is_drafting, true);
        let result = self.scoped(check);
        self.is_drafting = was_drafting;
        self.out.roll_back(checkpoint);
        result
    }

    fn report(&mut self, range: TextRange, kind: ProblemKind) {
        self.out.problems.push(Problem { range, kind });
    }

    /// Adds a term to the core.
    fn term(&mut self, kind: TermKind, ty: Type, range: TextRange) -> TermId {
        self.out.terms.alloc(Term { kind, ty, range })
    }

    fn type_of(&self, term: TermId) -> Type {
        self.out.terms[term].ty.clone()
    }
}

fn role_of(item: &Item) -> Role {
    let ItemKind::Statement(statement) = &item.kind else { return Role::Result };
    match statement.kind {
        StatementKind::Let { .. } | StatementKind::Module { .. } => Role::Definition,
        StatementKind::Alias { .. }
        | StatementKind::Use(_)
        | StatementKind::Filter { .. } => Role::Declaration,
        StatementKind::Expr(_) => Role::Cell,
    }
}
