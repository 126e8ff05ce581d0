//! One pass over one item that checks it, marks its errors and elaborates it.
//!
//! Analysis and synthesis are one function: a goal may be [open](crate::TypeKind::Open) in any part.
//! The term that comes back has the goal's type, with each open part filled from the expression.

mod apply;
mod binding;
mod casts;
mod data;
mod expr;
mod function;
mod label_builtins;
mod module;
mod operators;
mod pattern;
mod scope;
mod ty;

use std::sync::Arc;

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, Item, ItemKind, PatId, StatementKind},
};
use la_arena::{ArenaMap, Idx};

use crate::{
    Builtins, CheckedItem, Definition, DefinitionId, ExprInfo, Labels, Number, Problem,
    ProblemKind, Reference, Type,
    core::{
        Core, Hole, HoleKind, Import, Local, LocalKind, Pattern, Role, Term, TermId,
        TermKind,
    },
    globals::{Globals, Lookup},
};
pub use data::extend_fields;
use scope::Scope;

pub(crate) fn check_item(
    item: &Arc<Item>,
    globals: &Globals,
    builtins: &Builtins,
    goal: Option<&Type>,
) -> Arc<CheckedItem> {
    let mut checker = ItemChecker {
        item,
        globals,
        builtins,
        out: Output::default(),
        exprs: ArenaMap::with_capacity(item.exprs.len()),
        pats: ArenaMap::with_capacity(item.pats.len()),
        modules: Default::default(),
        imports: Vec::new(),
        lookups: vec![Lookup::Number(globals.number)],
        scope: Scope::default(),
        number: globals.number,
        type_params: 0,
        binding: LocalKind::Inner,
        is_drafting: false,
        in_template: false,
        empty_holes: 0,
    };
    let (root, role) = checker.root(goal);
    Arc::new(checker.finish(root, role))
}

struct ItemChecker<'a> {
    item: &'a Arc<Item>,
    globals: &'a Globals<'a>,
    builtins: &'a Builtins,
    out: Output,
    exprs: ArenaMap<ExprId, ExprInfo>,
    pats: ArenaMap<PatId, Type>,
    /// The definitions of each module that has not been given its name yet.
    modules: rustc_hash::FxHashMap<ExprId, Vec<DefinitionId>>,
    imports: Vec<Import>,
    lookups: Vec<Lookup>,
    scope: Scope,
    /// The type of integer literals and undotted operators.
    number: Number,
    /// How many type variables are in scope.
    type_params: u32,
    /// What kind of local a pattern's variables are.
    binding: LocalKind,
    /// Whether the output will be thrown away. A draft never drafts, which keeps nesting cheap.
    is_drafting: bool,
    in_template: bool,
    empty_holes: u32,
}

/// All that a draft must take back.
#[derive(Default)]
struct Output {
    terms: Table<Term>,
    patterns: Table<Pattern>,
    locals: Table<Local>,
    holes: Table<Hole>,
    definitions: Table<Definition>,
    references: Vec<Reference>,
    problems: Vec<Problem>,
    /// Variables that must be used, now that their scope has ended.
    must_use: Vec<DefinitionId>,
}

/// An arena that can be cut back.
struct Table<T>(Vec<T>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Table<T> {
    fn alloc(&mut self, value: T) -> Idx<T> {
        self.0.push(value);
        Idx::from_raw((self.0.len() as u32 - 1).into())
    }
}

impl<T> std::ops::Index<Idx<T>> for Table<T> {
    type Output = T;

    fn index(&self, id: Idx<T>) -> &T {
        &self.0[id.into_raw().into_u32() as usize]
    }
}

impl<T> std::ops::IndexMut<Idx<T>> for Table<T> {
    fn index_mut(&mut self, id: Idx<T>) -> &mut T {
        &mut self.0[id.into_raw().into_u32() as usize]
    }
}

impl ItemChecker<'_> {
    fn root(&mut self, goal: Option<&Type>) -> (TermId, Role) {
        let statement = match &self.item.kind {
            ItemKind::Result(expr) => {
                return (
                    self.analyze(*expr, goal.unwrap_or(&Type::open())),
                    Role::Result,
                );
            }
            ItemKind::Statement(statement) => statement,
        };
        let role = match statement.kind {
            StatementKind::Expr(expr) => return (self.synthesize(expr), Role::Cell),
            StatementKind::Let { .. } | StatementKind::Module { .. } => Role::Definition,
            _ => Role::Declaration,
        };
        let prefix = self.statement(statement, LocalKind::TopLevel, &Type::open());
        let range = TextRange::empty(statement.range.end());
        let exports = self
            .locals_since(0)
            .into_iter()
            .map(|local| self.local_term(local, range))
            .collect::<Vec<_>>();
        let tuple = self.tuple_term(Labels::plain(exports.len()), exports, range);
        (self.enclose(Vec::from_iter(prefix), tuple), role)
    }

    fn finish(mut self, root: TermId, role: Role) -> CheckedItem {
        self.report_unused();
        let core_exports = self.locals_since(0);
        let Output {
            terms,
            patterns,
            locals,
            holes,
            definitions,
            references,
            mut problems,
            ..
        } = self.out;
        problems.sort_by_key(|problem| problem.range.start());
        let core = Core {
            root,
            role,
            imports: self.imports,
            exports: core_exports,
            terms: terms.0.into_iter().collect(),
            patterns: patterns.0.into_iter().collect(),
            locals: locals.0.into_iter().collect(),
            holes: holes.0.into_iter().collect(),
        };
        CheckedItem {
            syntax: self.item.clone(),
            core: Arc::new(core),
            problems,
            exprs: self.exprs,
            pats: self.pats,
            definitions: definitions.0.into_iter().collect(),
            references,
            exports: self.scope.into_stack(),
            number: (self.number != self.globals.number).then_some(self.number),
            is_unfinished: self.empty_holes > 0,
            lookups: self.lookups,
        }
    }

    /// Runs `check` for what it returns, and takes back all that it wrote.
    fn draft<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let out = &self.out;
        let core = [
            out.terms.0.len(),
            out.patterns.0.len(),
            out.locals.0.len(),
            out.holes.0.len(),
        ];
        let notes = [
            out.definitions.0.len(),
            out.references.len(),
            out.problems.len(),
            out.must_use.len(),
        ];
        let was_drafting = std::mem::replace(&mut self.is_drafting, true);
        let result = self.scoped(check);
        self.is_drafting = was_drafting;
        let out = &mut self.out;
        out.terms.0.truncate(core[0]);
        out.patterns.0.truncate(core[1]);
        out.locals.0.truncate(core[2]);
        out.holes.0.truncate(core[3]);
        out.definitions.0.truncate(notes[0]);
        out.references.truncate(notes[1]);
        out.problems.truncate(notes[2]);
        out.must_use.truncate(notes[3]);
        result
    }

    fn report(&mut self, range: TextRange, kind: ProblemKind) {
        self.out.problems.push(Problem { range, kind });
    }

    fn term(&mut self, kind: TermKind, ty: Type, range: TextRange) -> TermId {
        self.out.terms.alloc(Term { kind, ty, range })
    }

    fn ty_of(&self, term: TermId) -> Type {
        self.out.terms[term].ty.clone()
    }

    fn new_hole(
        &mut self,
        kind: HoleKind,
        name: Option<Name>,
        ty: &Type,
        range: TextRange,
    ) -> Idx<Hole> {
        let (scope, type_params) = (self.scope.local, self.type_params);
        self.out.holes.alloc(Hole {
            name,
            kind,
            ty: ty.clone(),
            range,
            scope,
            type_params,
        })
    }

    fn empty_hole(
        &mut self,
        kind: HoleKind,
        name: Option<Name>,
        goal: &Type,
        range: TextRange,
    ) -> TermId {
        self.empty_holes += u32::from(kind == HoleKind::Empty);
        let ty = goal.closed();
        let hole = self.new_hole(kind, name, &ty, range);
        self.term(TermKind::Hole(hole), ty, range)
    }

    fn non_empty_hole(&mut self, inner: TermId, goal: &Type, range: TextRange) -> TermId {
        let ty = goal.closed();
        let hole = self.new_hole(HoleKind::NonEmpty, None, &ty, range);
        self.term(TermKind::NonEmptyHole(hole, inner), ty, range)
    }

    /// Reports a problem with a term and wraps it, so that the context can carry on.
    fn mark(
        &mut self,
        term: TermId,
        goal: &Type,
        range: TextRange,
        problem: ProblemKind,
    ) -> TermId {
        self.report(range, problem);
        self.non_empty_hole(term, goal, range)
    }
}
