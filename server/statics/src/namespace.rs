//! The three kinds of name, which never shadow one another.

/// The kind of thing that a name stands for.
///
/// After `type Id = + Id(Int) in`, the type `Id` and the constructor `Id` are
/// both in scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    /// Variables, modules and built-in values.
    Value,
    /// The constructors of sum types.
    Constructor,
    /// Aliases and type variables.
    Type,
}
