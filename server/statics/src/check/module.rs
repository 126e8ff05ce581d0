//! Modules: nested bindings that end in a labeled tuple.

use std::sync::Arc;

use filbert_syntax::{
    Name,
    ast::{ExprId, ExprKind, Statement, StatementKind},
};
use rustc_hash::FxHashMap;

use super::{
    ItemChecker,
    data::arrange,
    expr::Checked::{self, Synthesized},
};
use crate::{
    DefinitionId, DefinitionKind, Labels, Members, ModuleShape, Namespace, Type,
    TypeKind, core::LocalKind,
};

impl ItemChecker<'_> {
    pub(super) fn module(
        &mut self,
        id: ExprId,
        members: &[Statement],
        goal: &Type,
    ) -> Checked {
        let names: Vec<_> =
            members.iter().map(|member| self.member_name(member)).collect();
        let last: FxHashMap<_, _> =
            names.iter().enumerate().map(|(index, name)| (*name, index)).collect();
        let range = self.item[id].range;
        Synthesized(self.scoped(|this| {
            let depth = this.scope.depth();
            let mut prefixes = Vec::new();
            for (index, (member, name)) in members.iter().zip(&names).enumerate() {
                let wanted = name
                    .filter(|_| last[name] == index)
                    .and_then(|name| goal.field(name));
                prefixes.extend(this.statement(
                    member,
                    LocalKind::Inner,
                    &wanted.unwrap_or_else(Type::open),
                ));
            }
            this.modules.insert(id, this.scope.since(depth).to_vec());

            let innermost = this
                .locals_since(depth)
                .into_iter()
                .map(|local| (this.out.locals[local].name, local));
            let mut fields: Vec<_> =
                FxHashMap::from_iter(innermost).into_iter().collect();
            fields.sort_by_key(|&(_, local)| local);
            let written: Vec<_> = fields.iter().map(|&(name, _)| Some(name)).collect();
            if let TypeKind::Tuple(labels, _) = goal.kind()
                && let Some(order) = arrange(&written, *labels)
            {
                fields = order.into_iter().map(|index| fields[index]).collect();
            }
            let (labels, terms): (Vec<_>, _) = fields
                .into_iter()
                .map(|(name, local)| (Some(name), this.local_term(local, range)))
                .unzip();
            let tuple = this.tuple_term(Labels::new(&labels), terms, range);
            this.enclose(prefixes, tuple)
        }))
    }

    fn member_name(&self, member: &Statement) -> Option<Name> {
        match member.kind {
            StatementKind::Let { pat, .. } | StatementKind::Module { pat, .. } => {
                self.lone_variable(pat)
            }
            _ => None,
        }
    }

    /// What a variable inherits from the expression just checked as its definition.
    pub(super) fn module_of(
        &mut self,
        value: ExprId,
    ) -> (Option<Arc<Members>>, Option<ModuleShape>) {
        let value = self.item.bare(value);
        match self.modules.remove(&value) {
            Some(definitions) => (
                Some(self.members(&definitions)),
                Some(ModuleShape::Written(definitions)),
            ),
            None => {
                let members = self.members_at(value);
                let shape =
                    members.as_ref().and(self.reference_ending(self.item[value].range));
                (members, shape.map(ModuleShape::Copy))
            }
        }
    }

    fn members(&self, definitions: &[DefinitionId]) -> Arc<Members> {
        let definitions = || definitions.iter().map(|&id| &self.out.definitions[id]);
        let types = definitions()
            .filter(|d| d.kind == DefinitionKind::Alias)
            .map(|d| (d.name, d.ty.clone()));
        let modules = definitions().filter_map(|d| Some((d.name, d.members.clone()?)));
        Arc::new(Members::new(types.collect(), modules.collect()))
    }

    /// The members of the module that a path such as `A.B` names.
    fn members_at(&mut self, mut path: ExprId) -> Option<Arc<Members>> {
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
        let root = self.find(Namespace::Value, root)?.members?;
        labels
            .into_iter()
            .rev()
            .try_fold(root, |members, label| members.module(label).cloned())
    }
}
