//! The names in scope: the paper's typing context, Γ.
//!
//! A name is looked up among the item's own definitions, then among the exports
//! of earlier items, and last among the built-ins. The item's own definitions
//! form a stack, which [`ItemChecker::scoped`] cuts back as a scope ends.
//!
//! A variable gets a warning if its scope neither uses it nor has an empty hole
//! that may come to use it. So `fun x -> 1` has a warning, and `fun x -> ?` has
//! none.

use std::sync::Arc;

use filbert_syntax::{Name, TextRange};
use rustc_hash::FxHashMap;

use super::ItemChecker;
use crate::{
    core::{Import, Local, LocalId, LocalKind},
    globals::Globals,
    info::{
        Definition, DefinitionId, DefinitionKind, Dependency, Members, Reference, Target,
    },
    namespace::Namespace,
    types::Type,
};

/// The item's own definitions that are in scope.
#[derive(Default)]
pub(super) struct ItemScope {
    /// The definitions, outermost first.
    stack: Vec<DefinitionId>,
    /// The definitions of each name, outermost first.
    by_name: FxHashMap<(Namespace, Name), Vec<DefinitionId>>,
    /// The innermost local that source text can name.
    innermost_local: Option<LocalId>,
    /// The definitions in `stack` that their scope should use, outermost first.
    expected_uses: Vec<ExpectedUse>,
}

/// A definition that gets a warning if it is a variable that goes unused.
struct ExpectedUse {
    definition: DefinitionId,
    /// How many empty holes had been met when its scope began.
    empty_holes_before: u32,
}

/// What an item has asked of the items before it.
pub(super) struct GlobalUses {
    /// Every question with its answer, including those that a draft asked.
    pub dependencies: Vec<Dependency>,
    /// The variables whose values the item needs.
    pub imports: Vec<Import>,
    /// The names that are among the dependencies, each with its index among the
    /// imports if it is one of those too.
    asked: FxHashMap<(Namespace, Name), Option<u32>>,
}

/// What a name stands for.
pub(super) struct NameResolution {
    pub target: Target,
    /// See [`Definition::ty`].
    pub ty: Type,
    /// The type members, if the name stands for a module.
    pub members: Option<Arc<Members>>,
    /// Whether the name is built in, rather than defined by the program.
    pub is_builtin: bool,
}

impl ItemScope {
    /// How many definitions are in scope, shadowed ones included.
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    /// The definitions that have been made since the scope had this depth.
    pub fn since(&self, depth: usize) -> &[DefinitionId] {
        &self.stack[depth..]
    }

    /// The latest definition, which stands for the whole scope.
    pub fn innermost(&self) -> Option<DefinitionId> {
        self.stack.last().copied()
    }

    /// The latest local, which stands for all the variables in scope.
    pub fn innermost_local(&self) -> Option<LocalId> {
        self.innermost_local
    }

    /// All the definitions in scope, outermost first.
    pub fn into_definitions(self) -> Vec<DefinitionId> {
        self.stack
    }

    /// The innermost definition of a name.
    fn get(&self, namespace: Namespace, name: Name) -> Option<DefinitionId> {
        self.by_name.get(&(namespace, name))?.last().copied()
    }
}

impl GlobalUses {
    pub fn new(globals: &Globals) -> Self {
        Self {
            // Every item counts as depending on the last `use` before it.
            dependencies: vec![Dependency::Number(globals.number)],
            imports: Vec::new(),
            asked: FxHashMap::default(),
        }
    }

    /// Notes that the item's result depends on what a name means in `globals`.
    fn depend_on(&mut self, globals: &Globals, namespace: Namespace, name: Name) {
        self.asked.entry((namespace, name)).or_insert_with(|| {
            self.dependencies.push(globals.dependency_on(namespace, name));
            None
        });
    }

    /// The index of a global variable among the imports, to which its first use
    /// adds it.
    pub fn import(&mut self, name: Name, ty: &Type) -> u32 {
        let index = self.asked.entry((Namespace::Value, name)).or_default();
        *index.get_or_insert_with(|| {
            self.imports.push(Import { name, ty: ty.clone() });
            self.imports.len() as u32 - 1
        })
    }
}

impl NameResolution {
    fn defined(definition: &Definition, target: Target) -> Self {
        let ty = definition.ty.clone();
        Self {
            target,
            ty,
            members: definition.members.clone(),
            is_builtin: false,
        }
    }

    fn builtin(ty: &Type, target: Target) -> Self {
        Self {
            target,
            ty: ty.clone(),
            members: None,
            is_builtin: true,
        }
    }
}

impl ItemChecker<'_> {
    /// Runs `check` in a scope of its own. Afterwards, the names that it bound
    /// and any `use` in it are forgotten.
    pub(super) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.scope.depth();
        let expected_uses = self.scope.expected_uses.len();
        let innermost_local = self.scope.innermost_local;
        let number = self.number;
        let type_params = self.type_params;

        let result = check(self);

        // An empty hole in a variable's scope may yet come to use it.
        for expected in self.scope.expected_uses.drain(expected_uses..) {
            if expected.empty_holes_before == self.empty_holes {
                self.out.must_use.push(expected.definition);
            }
        }
        for id in self.scope.stack.drain(depth..) {
            let definition = &self.out.definitions[id];
            let key = (definition.namespace(), definition.name);
            self.scope.by_name.entry(key).or_default().pop();
        }
        self.scope.innermost_local = innermost_local;
        self.number = number;
        self.type_params = type_params;
        result
    }

    /// Brings a name into scope. `range` is where it is written.
    pub(super) fn define(
        &mut self,
        name: Name,
        kind: DefinitionKind,
        ty: Type,
        range: TextRange,
    ) {
        let definition = Definition {
            name,
            range,
            kind,
            ty,
            members: None,
            shape: None,
            previous: self.scope.innermost(),
        };
        let key = (definition.namespace(), name);
        let id = self.out.definitions.alloc(definition);
        self.scope.stack.push(id);
        self.scope.by_name.entry(key).or_default().push(id);
    }

    /// Brings a variable of the current pattern into scope.
    pub(super) fn define_variable(
        &mut self,
        name: Name,
        ty: &Type,
        range: TextRange,
    ) -> LocalId {
        let local = self.new_local(name, self.pattern_locals, ty, range);
        self.scope.innermost_local = Some(local);
        self.define(name, DefinitionKind::Variable(local), ty.clone(), range);
        local
    }

    /// A new local for elaboration's own use. It is in no scope, so it can
    /// neither be named nor shadow anything.
    pub(super) fn hidden_local(&mut self, ty: &Type, range: TextRange) -> LocalId {
        self.new_local(Name::new("_x"), LocalKind::Hidden, ty, range)
    }

    fn new_local(
        &mut self,
        name: Name,
        kind: LocalKind,
        ty: &Type,
        range: TextRange,
    ) -> LocalId {
        let previous = self.scope.innermost_local;
        self.out
            .locals
            .alloc(Local { name, ty: ty.clone(), range, kind, previous })
    }

    /// The variables that have been bound since the scope had this depth.
    pub(super) fn locals_since(&self, depth: usize) -> Vec<LocalId> {
        let mut locals = Vec::new();
        for &id in self.scope.since(depth) {
            if let DefinitionKind::Variable(local) = self.out.definitions[id].kind {
                locals.push(local);
            }
        }
        locals
    }

    /// Finds what a name stands for, and records its use at `range`.
    pub(super) fn resolve(
        &mut self,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) -> Option<NameResolution> {
        let resolution = self.look_up(namespace, name)?;
        self.refer(namespace, name, range, resolution.target);
        Some(resolution)
    }

    /// Finds what a name stands for, without counting that as a use of it.
    pub(super) fn look_up(
        &mut self,
        namespace: Namespace,
        name: Name,
    ) -> Option<NameResolution> {
        if let Some(id) = self.scope.get(namespace, name) {
            let definition = &self.out.definitions[id];
            return Some(NameResolution::defined(definition, Target::Local(id)));
        }

        // The item depends on the answer even if no earlier item binds the
        // name, since after an edit one may.
        self.global_uses.depend_on(self.globals, namespace, name);
        if let Some(definition) = self.globals.get(namespace, name) {
            return Some(NameResolution::defined(definition, Target::Global));
        }

        if namespace == Namespace::Value {
            let id = self.builtins.id(name)?;
            Some(NameResolution::builtin(self.builtins.ty(id), Target::Builtin(id)))
        } else {
            let ty = self.builtins.declaration(namespace, name)?;
            Some(NameResolution::builtin(ty, Target::Global))
        }
    }

    /// Records that the name at `range` stands for `target`.
    pub(super) fn refer(
        &mut self,
        namespace: Namespace,
        name: Name,
        range: TextRange,
        target: Target,
    ) {
        self.out.references.push(Reference { name, namespace, range, target });
    }

    /// Asks for a warning about each variable that has been bound since the
    /// scope had this depth, should it go unused.
    pub(super) fn expect_uses_since(&mut self, depth: usize) {
        for &definition in &self.scope.stack[depth..] {
            let expected =
                ExpectedUse { definition, empty_holes_before: self.empty_holes };
            self.scope.expected_uses.push(expected);
        }
    }
}
