//! What checking learns about one item. Ranges count from the start of the item.

use std::sync::Arc;

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, Item, PatId},
};
use la_arena::{Arena, ArenaMap, Idx};

use crate::{
    Number, Problem, Type,
    core::{BuiltinId, Core, LocalId},
    globals::Lookup,
    types::mix,
};

pub type DefinitionId = Idx<Definition>;

#[derive(Debug)]
pub struct CheckedItem {
    pub syntax: Arc<Item>,
    pub core: Arc<Core>,
    pub problems: Vec<Problem>,
    pub exprs: ArenaMap<ExprId, ExprInfo>,
    pub pats: ArenaMap<PatId, Type>,
    pub definitions: Arena<Definition>,
    pub references: Vec<Reference>,
    /// What later items can name, in order.
    pub exports: Vec<DefinitionId>,
    /// The type that a `use` item sets for later ones.
    pub number: Option<Number>,
    /// Whether it has an empty hole, which may yet come to use any variable in scope.
    pub is_unfinished: bool,
    /// All that the item asked of earlier ones. While the answers stand, so does this result.
    pub(crate) lookups: Vec<Lookup>,
}

#[derive(Clone, Debug)]
pub struct ExprInfo {
    pub actual: Type,
    pub expected: Option<Type>,
    /// The innermost definition in scope.
    pub scope: Option<DefinitionId>,
    /// The type of integer literals here.
    pub number: Number,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Constructor,
    Type,
}

/// A place that binds a name.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub range: TextRange,
    pub kind: DefinitionKind,
    /// A variable's type, an alias's meaning, or the sum that a constructor builds.
    pub ty: Type,
    /// The type members, if it is a module.
    pub members: Option<Arc<Members>>,
    pub shape: Option<ModuleShape>,
    /// The definition before this one in scope.
    pub previous: Option<DefinitionId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    Variable(LocalId),
    Constructor,
    Alias,
    TypeVariable,
}

/// Where the members of a module are defined.
#[derive(Clone, Debug)]
pub enum ModuleShape {
    Written(Vec<DefinitionId>),
    /// It is another name for what this reference names.
    Copy(usize),
}

#[derive(Debug, Default)]
pub struct Members {
    pub types: Vec<(Name, Type)>,
    pub modules: Vec<(Name, Arc<Members>)>,
    pub(crate) spelling: u64,
}

/// A place that uses a name.
#[derive(Clone, Debug)]
pub struct Reference {
    pub name: Name,
    pub namespace: Namespace,
    pub range: TextRange,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Local(DefinitionId),
    /// The last earlier item that exports the name, or else a built-in type or constructor.
    Global,
    Builtin(BuiltinId),
    /// A member of the module that this other reference names.
    Member(usize),
}

impl CheckedItem {
    /// The item's own definitions in `scope`, innermost first, shadowed ones included.
    pub fn in_scope(
        &self,
        scope: Option<DefinitionId>,
    ) -> impl Iterator<Item = DefinitionId> {
        std::iter::successors(scope, |&id| self.definitions[id].previous)
    }
}

impl Definition {
    pub fn namespace(&self) -> Namespace {
        match self.kind {
            DefinitionKind::Variable(_) => Namespace::Value,
            DefinitionKind::Constructor => Namespace::Constructor,
            DefinitionKind::Alias | DefinitionKind::TypeVariable => Namespace::Type,
        }
    }
}

impl Members {
    pub(crate) fn new(types: Vec<(Name, Type)>, modules: Vec<(Name, Arc<Self>)>) -> Self {
        let entries = (types.iter().map(|(name, ty)| (name, ty.spelling())))
            .chain(modules.iter().map(|(name, module)| (name, module.spelling)));
        let spelling = entries
            .fold(1, |hash, (name, part)| mix(mix(hash, name.to_raw().into()), part));
        Self { types, modules, spelling }
    }

    pub fn ty(&self, name: Name) -> Option<&Type> {
        self.types
            .iter()
            .rev()
            .find(|member| member.0 == name)
            .map(|member| &member.1)
    }

    pub fn module(&self, name: Name) -> Option<&Arc<Self>> {
        self.modules
            .iter()
            .rev()
            .find(|member| member.0 == name)
            .map(|member| &member.1)
    }
}
