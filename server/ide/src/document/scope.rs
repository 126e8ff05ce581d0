//! The names that are in scope at a place in the program.
//!
//! They come from three sources, nearest first: the item itself, the items
//! before it, and the built-ins. A nearer name hides a farther one that is
//! spelled the same and is in the same namespace.

use filbert_statics::{Builtins, Definition, ExprInfo, Namespace, Type, core::BuiltinId};
use filbert_syntax::Name;
use rustc_hash::FxHashSet;

use super::analysis::Analysis;

/// A name that can be written at some place.
#[derive(Clone, Copy)]
pub(crate) struct InScope<'a> {
    pub name: Name,
    pub namespace: Namespace,
    /// A variable's type, an alias's meaning, or the sum that a constructor
    /// builds.
    pub ty: &'a Type,
    pub origin: Origin<'a>,
}

/// Where a name in scope is defined.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    /// In the item that the place is in.
    Local(&'a Definition),
    /// In the earlier item that has this index.
    Global(usize, &'a Definition),
    /// In Filbert itself. Only values have an id; types and constructors do
    /// not.
    Builtin(Option<BuiltinId>),
}

impl<'a> InScope<'a> {
    fn defined_by(definition: &'a Definition, origin: Origin<'a>) -> Self {
        Self {
            name: definition.name,
            namespace: definition.namespace(),
            ty: &definition.ty,
            origin,
        }
    }
}

/// The names in scope at an expression of an item, nearest first. Without the
/// expression's `info`, they are the names in scope where the item starts.
pub(crate) fn names_in_scope<'a>(
    analysis: &'a Analysis,
    item: usize,
    info: Option<&ExprInfo>,
) -> impl Iterator<Item = InScope<'a>> + use<'a> {
    let checked = &analysis.program.items[item].checked;
    let innermost = info.and_then(|info| info.scope);
    let locals = checked.in_scope(innermost).map(|id| {
        let definition = &checked.definitions[id];
        InScope::defined_by(definition, Origin::Local(definition))
    });
    let globals = (0..item).rev().flat_map(|earlier| exported_names(analysis, earlier));
    let builtins = builtin_names(analysis.program.builtins);

    // The first entry for a name is the nearest, and hides the others.
    let mut seen = FxHashSet::default();
    locals
        .chain(globals)
        .chain(builtins)
        .filter(move |entry| seen.insert((entry.namespace, entry.name)))
}

/// The names that an item defines for the items after it, last first.
fn exported_names(analysis: &Analysis, item: usize) -> impl Iterator<Item = InScope<'_>> {
    let checked = &analysis.program.items[item].checked;
    checked.exports.iter().rev().map(move |&id| {
        let definition = &checked.definitions[id];
        InScope::defined_by(definition, Origin::Global(item, definition))
    })
}

/// The built-in values, and then the built-in types and constructors.
fn builtin_names(builtins: &Builtins) -> impl Iterator<Item = InScope<'_>> {
    let values = (0..).zip(builtins.values()).map(|(id, (name, ty))| InScope {
        name: *name,
        namespace: Namespace::Value,
        ty,
        origin: Origin::Builtin(Some(BuiltinId(id))),
    });
    let declared = builtins.declarations().iter().map(|(namespace, name, ty)| InScope {
        name: *name,
        namespace: *namespace,
        ty,
        origin: Origin::Builtin(None),
    });
    values.chain(declared)
}
