//! Names in scope, and what they refer to.

use std::sync::Arc;

use filbert_syntax::{Name, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ItemChecker;
use crate::{
    Definition, DefinitionId, DefinitionKind, Members, Namespace, ProblemKind, Reference,
    Target, Type,
    core::{Import, Local, LocalId, LocalKind, TermId, TermKind},
};

#[derive(Default)]
pub(super) struct Scope {
    /// The definitions in scope, outermost first.
    stack: Vec<DefinitionId>,
    by_name: FxHashMap<(Namespace, Name), Vec<DefinitionId>>,
    /// For each variable in the stack that must be used, how many empty holes came before it.
    watched: Vec<(DefinitionId, u32)>,
    /// The globals asked for, each with its index among the imports if it is one.
    asked: FxHashMap<(Namespace, Name), Option<u32>>,
    pub local: Option<LocalId>,
}

impl Scope {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn since(&self, depth: usize) -> &[DefinitionId] {
        &self.stack[depth..]
    }

    pub fn innermost(&self) -> Option<DefinitionId> {
        self.stack.last().copied()
    }

    pub fn into_stack(self) -> Vec<DefinitionId> {
        self.stack
    }
}

/// What a name stands for.
pub(super) struct Found {
    pub target: Target,
    pub ty: Type,
    pub members: Option<Arc<Members>>,
    /// Whether the program itself declares it.
    pub is_declared: bool,
}

impl ItemChecker<'_> {
    /// Runs `check`, and then forgets the names that it bound.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let (depth, watched) = (self.scope.depth(), self.scope.watched.len());
        let outer = (self.scope.local, self.number, self.type_params);
        let result = check(self);
        for (id, holes) in self.scope.watched.drain(watched..) {
            self.out.must_use.extend((holes == self.empty_holes).then_some(id));
        }
        for id in self.scope.stack.drain(depth..) {
            let definition = &self.out.definitions[id];
            self.scope
                .by_name
                .entry((definition.namespace(), definition.name))
                .or_default()
                .pop();
        }
        (self.scope.local, self.number, self.type_params) = outer;
        result
    }

    pub(super) fn define(
        &mut self,
        name: Name,
        range: TextRange,
        kind: DefinitionKind,
        ty: Type,
    ) -> DefinitionId {
        let previous = self.scope.innermost();
        let definition = Definition {
            name,
            range,
            kind,
            ty,
            members: None,
            shape: None,
            previous,
        };
        let key = (definition.namespace(), name);
        let id = self.out.definitions.alloc(definition);
        self.scope.stack.push(id);
        self.scope.by_name.entry(key).or_default().push(id);
        id
    }

    pub(super) fn define_variable(
        &mut self,
        name: Name,
        range: TextRange,
        ty: Type,
    ) -> LocalId {
        let local = self.new_local(name, range, ty.clone(), self.binding);
        self.define(name, range, DefinitionKind::Variable(local), ty);
        local
    }

    /// A local that no source text can name.
    pub(super) fn hidden_local(&mut self, range: TextRange, ty: Type) -> LocalId {
        self.new_local(Name::new("_x"), range, ty, LocalKind::Hidden)
    }

    fn new_local(
        &mut self,
        name: Name,
        range: TextRange,
        ty: Type,
        kind: LocalKind,
    ) -> LocalId {
        let local = self.out.locals.alloc(Local {
            name,
            ty,
            range,
            kind,
            previous: self.scope.local,
        });
        if kind != LocalKind::Hidden {
            self.scope.local = Some(local);
        }
        local
    }

    pub(super) fn local_term(&mut self, local: LocalId, range: TextRange) -> TermId {
        self.term(TermKind::Local(local), self.out.locals[local].ty.clone(), range)
    }

    /// The variables bound since the scope had this depth.
    pub(super) fn locals_since(&self, depth: usize) -> Vec<LocalId> {
        let local = |&id| match self.out.definitions[id].kind {
            DefinitionKind::Variable(local) => Some(local),
            _ => None,
        };
        self.scope.since(depth).iter().filter_map(local).collect()
    }

    /// Asks for a warning about each variable bound since `depth` that its scope does not use.
    pub(super) fn watch_since(&mut self, depth: usize) {
        let bound = self.scope.stack[depth..].iter().map(|&id| (id, self.empty_holes));
        self.scope.watched.extend(bound);
    }

    pub(super) fn report_unused(&mut self) {
        let used: FxHashSet<_> = (self.out.references.iter())
            .filter_map(|reference| {
                if let Target::Local(id) = reference.target { Some(id) } else { None }
            })
            .collect();
        for id in std::mem::take(&mut self.out.must_use) {
            let definition = &self.out.definitions[id];
            let is_variable = definition.namespace() == Namespace::Value;
            if is_variable
                && !used.contains(&id)
                && !definition.name.as_str().starts_with('_')
            {
                self.report(definition.range, ProblemKind::Unused(definition.name));
            }
        }
    }

    pub(super) fn find(&mut self, namespace: Namespace, name: Name) -> Option<Found> {
        let declared = |definition: &Definition, target| Found {
            target,
            ty: definition.ty.clone(),
            members: definition.members.clone(),
            is_declared: true,
        };
        if let Some(&id) =
            self.scope.by_name.get(&(namespace, name)).and_then(|ids| ids.last())
        {
            return Some(declared(&self.out.definitions[id], Target::Local(id)));
        }
        self.scope.asked.entry((namespace, name)).or_insert_with(|| {
            self.lookups.push(self.globals.lookup(namespace, name));
            None
        });
        if let Some((definition, _)) = self.globals.get(namespace, name) {
            return Some(declared(definition, Target::Global));
        }
        let (target, ty) = match namespace {
            Namespace::Value => self
                .builtins
                .id(name)
                .map(|id| (Target::Builtin(id), self.builtins.ty(id)))?,
            _ => (Target::Global, self.builtins.declaration(namespace, name)?),
        };
        Some(Found {
            target,
            ty: ty.clone(),
            members: None,
            is_declared: false,
        })
    }

    /// Like [`Self::find`], and records the use.
    pub(super) fn resolve(
        &mut self,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) -> Option<Found> {
        let found = self.find(namespace, name)?;
        self.out.references.push(Reference {
            name,
            namespace,
            range,
            target: found.target,
        });
        Some(found)
    }

    pub(super) fn import(&mut self, name: Name, ty: &Type) -> u32 {
        *self
            .scope
            .asked
            .entry((Namespace::Value, name))
            .or_default()
            .get_or_insert_with(|| {
                self.imports.push(Import { name, ty: ty.clone() });
                self.imports.len() as u32 - 1
            })
    }
}
