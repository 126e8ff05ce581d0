//! Modules, their signatures and their type members.
//!
//! The core has no modules. A module is its statements followed by a labeled
//! tuple, and a signature is a labeled tuple type:
//!
//! ```text
//! { let a = 1; let b = a }   becomes   let a = 1 in let b = a in (a=a, b=b)
//! { let a: Int }             means     (a=Int)
//! ```
//!
//! That leaves out the aliases in a module. They are kept as [`Members`] on the
//! definition of the module's name, where a type such as `M.T` finds them.

use std::sync::Arc;

use filbert_syntax::{
    Name, TextRange,
    ast::{
        ExprId, ExprKind, Label, PatKind, SignatureItem, Statement, StatementKind, TyId,
        TyKind,
    },
    deeper,
};
use rustc_hash::FxHashMap;

use super::ItemChecker;
use crate::{
    core::{LocalId, LocalKind, TermId},
    fields::{arrange, extend_fields},
    info::{DefinitionId, DefinitionKind, Members, ModuleShape, Target},
    labels::Labels,
    namespace::Namespace,
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// What a variable learns from being bound to a module, beyond its type.
pub(super) struct ModuleFacts {
    pub members: Arc<Members>,
    pub shape: Option<ModuleShape>,
}

impl ItemChecker<'_> {
    /// Checks the expression `id`, which is `{ members }`. The term has yet to
    /// meet the goal by subsumption.
    pub(super) fn module(
        &mut self,
        id: ExprId,
        members: &[Statement],
        goal: &Type,
    ) -> TermId {
        let member_goals = self.member_goals(members, goal);
        self.scoped(|this| {
            let depth = this.scope.depth();
            let mut prefixes = Vec::new();
            for (member, member_goal) in members.iter().zip(&member_goals) {
                prefixes.extend(this.statement(member, LocalKind::Inner, member_goal));
            }
            this.unnamed_modules.insert(id, this.scope.since(depth).to_vec());

            let tuple = this.module_tuple(depth, goal, this.item[id].range);
            this.enclose(prefixes, tuple)
        })
    }

    /// What the goal of a module asks of the value of each of its statements.
    fn member_goals(&self, members: &[Statement], goal: &Type) -> Vec<Type> {
        // Only the last definition of a name is exported, so the goal asks
        // nothing of those that it shadows.
        let mut last_definitions = FxHashMap::default();
        for (index, member) in members.iter().enumerate() {
            if let StatementKind::Let { pat, .. } | StatementKind::Module { pat, .. } =
                member.kind
                && let Some(name) = self.lone_variable(pat)
            {
                last_definitions.insert(name, index);
            }
        }

        let mut goals = vec![Type::open(); members.len()];
        for (name, index) in last_definitions {
            if let Some(field) = goal.field(name) {
                goals[index] = field;
            }
        }
        goals
    }

    /// The tuple that ends a module, of the variables that have been bound
    /// since the scope had the given depth.
    fn module_tuple(&mut self, depth: usize, goal: &Type, range: TextRange) -> TermId {
        // Keep the last variable of each name, in the order of binding.
        let mut by_name = FxHashMap::default();
        for local in self.locals_since(depth) {
            by_name.insert(self.out.locals[local].name, local);
        }
        let mut locals: Vec<_> = by_name.into_values().collect();
        locals.sort();

        // A signature may list the members in another order.
        if let TypeKind::Tuple(labels, _) = goal.kind()
            && let Some(order) = arrange(&self.names_as_labels(&locals), *labels)
        {
            locals = order.into_iter().map(|index| locals[index]).collect();
        }

        let labels = Labels::new(&self.names_as_labels(&locals));
        let fields = locals
            .into_iter()
            .map(|local| self.local_term(local, range))
            .collect();
        self.tuple_term(labels, fields, range)
    }

    fn names_as_labels(&self, locals: &[LocalId]) -> Vec<Option<Name>> {
        locals
            .iter()
            .map(|&local| Some(self.out.locals[local].name))
            .collect()
    }

    /// The facts about the expression that has just been checked, if it is a
    /// module: one in braces, or a path to one.
    pub(super) fn module_facts(&mut self, value: ExprId) -> Option<ModuleFacts> {
        let value = self.item.bare(value);
        if let Some(definitions) = self.unnamed_modules.remove(&value) {
            let members = self.collect_members(&definitions);
            return Some(ModuleFacts {
                members,
                shape: Some(ModuleShape::Written(definitions)),
            });
        }

        let members = self.module_in_expression(value)?;
        let reference = self.reference_that_ends(self.item[value].range);
        Some(ModuleFacts { members, shape: reference.map(ModuleShape::Copy) })
    }

    /// The aliases and inner modules among the definitions of a module.
    fn collect_members(&self, definitions: &[DefinitionId]) -> Arc<Members> {
        let mut types = Vec::new();
        let mut modules = Vec::new();
        for &id in definitions {
            let definition = &self.out.definitions[id];
            if definition.kind == DefinitionKind::Alias {
                types.push((definition.name, definition.ty.clone()));
            }
            if let Some(members) = &definition.members {
                modules.push((definition.name, members.clone()));
            }
        }
        Arc::new(Members::new(types, modules))
    }

    /// The members of the module that an expression such as `A.B` names.
    fn module_in_expression(&mut self, mut path: ExprId) -> Option<Arc<Members>> {
        // The last label of the path is outermost in the tree.
        let mut labels = Vec::new();
        let root = loop {
            match self.item[self.item.bare(path)].kind {
                ExprKind::Var(name) | ExprKind::Constructor(name) => break name,
                ExprKind::Project(owner, label) => {
                    labels.push(label.name()?);
                    path = owner;
                }
                _ => return None,
            }
        };

        let mut members = self.look_up(Namespace::Value, root)?.members?;
        for label in labels.into_iter().rev() {
            members = members.module(label)?.clone();
        }
        Some(members)
    }

    /// The members of the module that the `A.B` of a type `A.B.T` names. The
    /// use of each name that proves to be a module is recorded.
    pub(super) fn module_in_type(&mut self, path: TyId) -> Option<Arc<Members>> {
        match self.item[path].kind {
            TyKind::Name(name) => {
                let resolution = self.look_up(Namespace::Value, name)?;
                let members = resolution.members?;
                self.refer(
                    Namespace::Value,
                    name,
                    self.item[path].range,
                    resolution.target,
                );
                Some(members)
            }
            TyKind::Project(owner, label) => {
                let outer = deeper(|| self.module_in_type(owner))?;
                let name = label.name()?;
                let members = outer.module(name)?.clone();
                self.refer_to_member(
                    self.item[owner].range,
                    Namespace::Value,
                    name,
                    label.range,
                );
                Some(members)
            }
            _ => None,
        }
    }

    /// Reads the type `owner.label`, where `owner` is a module with `members`.
    pub(super) fn member_type(
        &mut self,
        owner: TyId,
        members: &Members,
        label: Label,
    ) -> Type {
        let Some(name) = label.name() else { return Type::unknown() };
        self.refer_to_member(self.item[owner].range, Namespace::Type, name, label.range);
        match members.ty(name) {
            Some(ty) => ty.clone(),
            None => self.malformed_type(label.range, ProblemKind::NoSuchMember(name)),
        }
    }

    /// Reads the type `{ let a: T; type U = …; … }`. Its aliases are in scope
    /// only within it.
    pub(super) fn signature(&mut self, entries: &[SignatureItem]) -> Type {
        self.scoped(|this| {
            let mut fields = Vec::new();
            for entry in entries {
                match *entry {
                    SignatureItem::Alias { binder, ty } => this.alias(binder, ty),
                    SignatureItem::Value(pat) => {
                        let ty = match this.item[this.item.bare_pat(pat)].kind {
                            PatKind::Annotate(_, ty) => this.written_type(ty),
                            _ => Type::unknown(),
                        };
                        // A later entry for the same name replaces the earlier.
                        fields =
                            extend_fields(fields, vec![(this.lone_variable(pat), ty)]);
                    }
                }
            }
            Type::labeled(fields)
        })
    }

    /// Records `name`, at `range`, as a use of a member of what stands before
    /// the dot. That text, at `owner`, must just have been checked. Nothing is
    /// recorded unless it ends in a name.
    pub(super) fn refer_to_member(
        &mut self,
        owner: TextRange,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) {
        if let Some(index) = self.reference_that_ends(owner) {
            self.refer(namespace, name, range, Target::Member(index));
        }
    }

    /// The index of the latest reference, if it ends where `range` does.
    fn reference_that_ends(&self, range: TextRange) -> Option<usize> {
        let index = self.out.references.len().checked_sub(1)?;
        let reference = &self.out.references[index];
        (reference.range.end() == range.end()).then_some(index)
    }
}
