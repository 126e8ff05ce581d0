//! The tree of what a file defines.
//!
//! Its roots are the top-level definitions. A module has its members as its
//! children, and a sum type its constructors.

use filbert_statics::{
    Definition, DefinitionId, DefinitionKind, ModuleShape, ProgramItem,
};
use filbert_syntax::{TextRange, ast::ExprKind};

use crate::{
    document::{Analysis, text::cut},
    features::highlight::{Class, class_of_definition},
};

/// How deeply modules nest in an outline. Building, sending and dropping the
/// tree all recurse, so its depth must be bounded.
const MAX_NESTING: usize = 64;

/// The columns of the type that is shown beside a name.
const DETAIL_WIDTH: usize = 80;

/// A definition in an outline.
#[derive(Debug)]
pub struct Symbol {
    /// The name that is defined.
    pub name: &'static str,
    /// What kind of thing the name is.
    pub class: Class,
    /// Its type. This is empty for an alias, and for a module with members.
    pub detail: String,
    /// The whole definition.
    pub range: TextRange,
    /// The name inside the definition.
    pub name_range: TextRange,
    /// A module's members, or a sum type's constructors.
    pub children: Vec<Symbol>,
}

/// The symbols of a file's top-level definitions, in source order.
pub fn symbols(analysis: &Analysis) -> Vec<Symbol> {
    let items = analysis.program.items.iter();
    items
        .flat_map(|item| siblings(item, &item.checked.exports, 0))
        .collect()
}

/// The symbols of some definitions that lie inside `nesting` modules.
fn siblings(item: &ProgramItem, ids: &[DefinitionId], nesting: usize) -> Vec<Symbol> {
    let (constructors, mut others): (Vec<_>, Vec<_>) = ids
        .iter()
        .map(|&id| symbol(item, &item.checked.definitions[id], nesting))
        .partition(|symbol| symbol.class == Class::Constructor);

    // The checker lists constructors beside their type, but they read better
    // under it.
    for constructor in constructors {
        let is_owner = |other: &&mut Symbol| {
            other.class == Class::Type && other.range.contains_range(constructor.range)
        };
        if let Some(alias) = others.iter_mut().find(is_owner) {
            alias.children.push(constructor);
        }
    }
    others
}

fn symbol(item: &ProgramItem, definition: &Definition, nesting: usize) -> Symbol {
    let name_range = definition.range + item.start;
    let range = match definition.kind {
        DefinitionKind::Constructor => name_range,
        _ if nesting == 0 => item.range(),
        _ => member_around(item, name_range).unwrap_or(name_range),
    };
    let children = match &definition.shape {
        Some(ModuleShape::Written(members)) if nesting < MAX_NESTING => {
            siblings(item, members, nesting + 1)
        }
        _ => Vec::new(),
    };

    // An alias's type is its own name, and a module's only repeats its members.
    let detail = if definition.kind == DefinitionKind::Alias || !children.is_empty() {
        String::new()
    } else {
        cut(&definition.ty.to_string(), DETAIL_WIDTH)
    };

    Symbol {
        name: definition.name.as_str(),
        class: class_of_definition(definition),
        detail,
        range,
        name_range,
        children,
    }
}

/// The range of the innermost member of a module that holds a name.
fn member_around(item: &ProgramItem, name: TextRange) -> Option<TextRange> {
    let members = item.checked.syntax.exprs.values().flat_map(|expr| match &expr.kind {
        ExprKind::Module(members) => members.as_slice(),
        _ => &[],
    });
    members
        .map(|member| member.range + item.start)
        .filter(|range| range.contains_range(name))
        .min_by_key(|range| range.len())
}
