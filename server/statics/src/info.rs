//! What checking learns about one item: its core term and its problems, the
//! type of each expression and pattern, and where each name is bound and used.
//!
//! Nothing here depends on where the item is in its file. Ranges count from the
//! start of the item, and earlier items are known only by the names that they
//! bind. So a result can be kept when its item moves.

use std::sync::Arc;

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, Item, PatId},
};
use la_arena::{Arena, ArenaMap, Idx};
use rustc_hash::FxHashSet;

use crate::{
    core::{BuiltinId, Core, LocalId, TermId},
    hash::mix,
    namespace::Namespace,
    problem::Problem,
    types::{Number, Type},
};

/// An index into [`CheckedItem::definitions`].
pub type DefinitionId = Idx<Definition>;

/// The result of checking one top-level item.
#[derive(Debug)]
pub struct CheckedItem {
    /// The surface tree that was checked.
    pub syntax: Arc<Item>,
    /// The elaboration of the item.
    pub core: Arc<Core>,
    /// The errors and warnings, in the order of where they start.
    pub problems: Vec<Problem>,
    /// The expressions that are legal but hardly meant, such as `[1; 2]`.
    #[doc(hidden)]
    pub oddities: Vec<TextRange>,
    /// The types and the scope at each expression.
    pub exprs: ArenaMap<ExprId, ExprInfo>,
    /// The term that has each expression's value: the one that a probe around
    /// the expression would hold. The name in a call of a built-in or a
    /// constructor has none.
    #[doc(hidden)]
    pub terms: ArenaMap<ExprId, ExprTerm>,
    /// The type that each pattern was checked against.
    pub pats: ArenaMap<PatId, Type>,
    /// Every binding of a name in the item.
    pub definitions: Arena<Definition>,
    /// Every use of a name that is bound, or that may be a member of a module.
    pub references: Vec<Reference>,
    /// The definitions that later items can name, in the order of binding.
    pub exports: Vec<DefinitionId>,
    /// The type of integer literals in later items, if this item is a `use`
    /// that changes it.
    pub number: Option<Number>,
    /// Whether the item has an empty hole, which may yet come to use any
    /// variable in scope.
    pub is_unfinished: bool,
    /// Where each variable is bound that another function of its `let` uses.
    pub(crate) used_by_siblings: FxHashSet<TextRange>,
    /// All that the item asked about earlier items. As long as the answers stay
    /// the same, this result can be reused.
    pub(crate) dependencies: Vec<Dependency>,
}

/// What is known at one expression.
#[derive(Clone, Debug)]
pub struct ExprInfo {
    /// The type of the expression itself, before subsumption casts or marks it.
    pub actual: Type,
    /// The type that the context expects, unless it expects nothing.
    pub expected: Option<Type>,
    /// The innermost definition in scope: see [`CheckedItem::in_scope`].
    pub scope: Option<DefinitionId>,
    /// The type of integer literals here, which `use` sets.
    pub number: Number,
}

/// The term that an expression became.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct ExprTerm {
    /// The term, which meets the expression's goal.
    pub term: TermId,
    /// The first term that was made afterwards. Any cast from here on that is
    /// inside `term` was moved there from an enclosing expression.
    pub first_later: TermId,
}

/// A place that binds a name.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The name that is bound.
    pub name: Name,
    /// Where the name is written. It is empty for a constructor that an alias
    /// takes over from another alias.
    pub range: TextRange,
    /// What sort of thing the name stands for.
    pub kind: DefinitionKind,
    /// The type of a variable, the meaning of an alias or a type variable, or
    /// the sum that a constructor builds.
    pub ty: Type,
    /// The type members, if the name stands for a module.
    pub members: Option<Arc<Members>>,
    /// Where the members are defined, if the name stands for a module.
    pub shape: Option<ModuleShape>,
    /// The definition before this one in scope, so that one definition stands
    /// for a whole scope.
    pub previous: Option<DefinitionId>,
}

/// What sort of thing a [`Definition`] binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// A variable or a module, with its local in the core.
    Variable(LocalId),
    /// The `A` of `type T = A + B`.
    Constructor,
    /// The `T` of `type T = A + B`.
    Alias,
    /// The `a` of `typfun a`, `poly a` or `rec a`, or an alias as its own
    /// definition sees it.
    TypeVariable,
}

/// Where the members of a module are defined.
#[derive(Clone, Debug)]
pub enum ModuleShape {
    /// The module is written out in braces, which hold these definitions.
    Written(Vec<DefinitionId>),
    /// The module is another name for a module, as in `module N = M`. The index
    /// is that of the reference to `M` in [`CheckedItem::references`].
    Copy(usize),
}

/// The members of a module that a path such as `M.N.T` can reach in a type.
///
/// The type of a module is just the labeled tuple of its values, so its types
/// are recorded apart from that.
#[derive(Debug, Default)]
pub struct Members {
    /// The aliases with their meanings, in order, shadowed ones included.
    pub types: Vec<(Name, Type)>,
    /// The modules inside this one, in order, shadowed ones included.
    pub modules: Vec<(Name, Arc<Members>)>,
    /// A hash of all the members, in the manner of [`Type::spelling`].
    pub(crate) spelling: u64,
}

/// A place that uses a name.
#[derive(Clone, Debug)]
pub struct Reference {
    /// The name that is used.
    pub name: Name,
    /// The namespace in which the name was looked up.
    pub namespace: Namespace,
    /// Where the name is written.
    pub range: TextRange,
    /// What the name stands for.
    pub target: Target,
}

/// What a [`Reference`] refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// A definition in the same item.
    Local(DefinitionId),
    /// The last earlier item that exports the name, or else a built-in type or
    /// constructor.
    Global,
    /// A built-in value.
    Builtin(BuiltinId),
    /// A member of a module, such as the `x` of `M.x`. The index is that of the
    /// reference to `M` in [`CheckedItem::references`].
    Member(usize),
}

/// A question that an item asked about the items before it, with the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dependency {
    /// What a name stands for.
    Name {
        namespace: Namespace,
        name: Name,
        /// A hash of the name's type and members, or zero if it was not bound.
        digest: u64,
    },
    /// The type of integer literals.
    Number(Number),
}

impl CheckedItem {
    /// The item's own definitions in `scope`, innermost first, shadowed ones
    /// included.
    pub fn in_scope(
        &self,
        scope: Option<DefinitionId>,
    ) -> impl Iterator<Item = DefinitionId> {
        std::iter::successors(scope, |&id| self.definitions[id].previous)
    }
}

impl Definition {
    /// The namespace in which the name is bound.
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
        // Start above zero, which stands for "not a module" in a digest.
        let mut spelling = 1;
        for (name, ty) in &types {
            spelling = mix(spelling, name.to_raw().into());
            spelling = mix(spelling, ty.spelling());
        }
        for (name, module) in &modules {
            spelling = mix(spelling, name.to_raw().into());
            spelling = mix(spelling, module.spelling);
        }
        Self { types, modules, spelling }
    }

    /// The meaning of the module's last alias called `name`.
    pub fn ty(&self, name: Name) -> Option<&Type> {
        let (_, ty) = self.types.iter().rfind(|(member, _)| *member == name)?;
        Some(ty)
    }

    /// The members of the module's last inner module called `name`.
    pub fn module(&self, name: Name) -> Option<&Arc<Self>> {
        let (_, module) = self.modules.iter().rfind(|(member, _)| *member == name)?;
        Some(module)
    }
}
