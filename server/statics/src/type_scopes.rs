//! What the names of types mean at each place of a program.
//!
//! A type carries the aliases that it was written with, and may be shown where
//! they mean something else. At the end of
//!
//! ```text
//! type T = Int in let x: T = 1 in type T = Bool in x
//! ```
//!
//! the type of `x` must be shown as `Int`.

use std::{
    cell::{OnceCell, RefCell},
    rc::Rc,
};

use filbert_syntax::{Name, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    info::{CheckedItem, Definition, DefinitionId, Members},
    namespace::Namespace,
    program::Program,
    types::{Type, TypeKind},
};

/// Respells types for the places where they are shown. It reads the program
/// only once it is given a type with a name in it.
pub struct TypeScopes<'a> {
    program: &'a Program,
    top_level: OnceCell<TopLevelTypes<'a>>,
    /// The answers of [`meanings`](Self::meanings) so far.
    known: RefCell<FxHashMap<(Name, TextSize), Meanings<'a>>>,
}

/// The types that one name stands for, nearest first.
type Meanings<'a> = Rc<[&'a Type]>;

/// The aliases that the items of a program export, by name.
#[derive(Default)]
struct TopLevelTypes<'a> {
    /// Each meaning after the index of its item, in source order.
    aliases: FxHashMap<Name, Vec<(usize, &'a Type)>>,
    /// The meanings inside modules.
    members: FxHashMap<Name, Vec<&'a Type>>,
}

impl<'a> TypeScopes<'a> {
    /// Prepares to show types in `program`.
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            top_level: OnceCell::new(),
            known: RefCell::default(),
        }
    }

    /// An equal type whose names do not mislead at an offset in the file.
    pub fn shown(&self, ty: &Type, offset: TextSize) -> Type {
        ty.unhidden(|name, part| {
            let meanings = self.meanings(name, offset);
            match meanings.iter().position(|&meaning| meaning == part) {
                Some(nearer) => nearer,
                None if part.alias().is_none() => 0,
                // `M.T` may go by its last name if nothing else does.
                None if meanings.is_empty() && self.is_sole_member(name, part) => 0,
                None => 1,
            }
        })
    }

    /// The type as it can be written at an offset in the file, with `?` for
    /// each variable that has no name there.
    pub fn written(&self, ty: &Type, offset: TextSize) -> Type {
        let is_visible =
            |name, part: &Type| self.meanings(name, offset).first() == Some(&part);
        ty.rewrite(&|part, _| match (part.shown_name(), part.kind()) {
            (Some(name), _) if is_visible(name, part) => Some(part.clone()),
            (_, TypeKind::Param { .. }) => Some(Type::unknown()),
            _ => None,
        })
    }

    /// All that a name means at an offset, nearest first, hidden or not.
    fn meanings(&self, name: Name, offset: TextSize) -> Meanings<'a> {
        let mut known = self.known.borrow_mut();
        let meanings = known.entry((name, offset)).or_insert_with(|| {
            let index = self.program.item_at(offset);
            let item = &self.program.items[index];
            let within = offset.checked_sub(item.start).unwrap_or_default();

            let mut meanings = local_meanings(&item.checked, name, within);
            let exported = self.top_level().aliases.get(&name).into_iter().flatten();
            let earlier = exported.rev().filter(|&&(other, _)| other < index);
            meanings.extend(earlier.map(|&(_, ty)| ty));
            meanings.extend(self.program.builtins.declaration(Namespace::Type, name));
            meanings.into()
        });
        meanings.clone()
    }

    /// Whether every module that has a type of this name means `ty` by it.
    fn is_sole_member(&self, name: Name, ty: &Type) -> bool {
        let members = self.top_level().members.get(&name);
        members.is_some_and(|members| members.iter().all(|&member| member == ty))
    }

    fn top_level(&self) -> &TopLevelTypes<'a> {
        self.top_level.get_or_init(|| TopLevelTypes::of(self.program))
    }
}

impl<'a> TopLevelTypes<'a> {
    fn of(program: &'a Program) -> Self {
        let mut types = Self::default();
        let mut modules: Vec<&Members> = Vec::new();
        for (index, item) in program.items.iter().enumerate() {
            for &id in &item.checked.exports {
                let export = &item.checked.definitions[id];
                if export.namespace() == Namespace::Type {
                    types
                        .aliases
                        .entry(export.name)
                        .or_default()
                        .push((index, &export.ty));
                }
                modules.extend(export.members.as_deref());
            }
        }

        // Modules may share their inner ones, many times over.
        let mut seen = FxHashSet::default();
        while let Some(module) = modules.pop() {
            if !seen.insert(module.spelling) {
                continue;
            }
            for (name, ty) in &module.types {
                types.members.entry(*name).or_default().push(ty);
            }
            modules.extend(module.modules.iter().map(|(_, inner)| &**inner));
        }
        types
    }
}

/// The meanings that an item itself gives to a name at an offset in it, nearest
/// first.
fn local_meanings(item: &CheckedItem, name: Name, offset: TextSize) -> Vec<&Type> {
    let defines_it = |definition: &&Definition| {
        definition.name == name && definition.namespace() == Namespace::Type
    };

    // Most items define no type, and are spared the search for the scope.
    if !item.definitions.values().any(|definition| defines_it(&definition)) {
        return Vec::new();
    }
    let in_scope = item.in_scope(scope_at(item, offset)).map(|id| &item.definitions[id]);
    in_scope.filter(defines_it).map(|definition| &definition.ty).collect()
}

/// The scope just after the name that is defined at an offset, or else that of
/// the innermost expression there.
fn scope_at(item: &CheckedItem, offset: TextSize) -> Option<DefinitionId> {
    let is_here = |range: TextRange| range.contains_inclusive(offset);
    let defined = item.definitions.iter().rfind(|(_, it)| is_here(it.range));
    if let Some((id, _)) = defined {
        return Some(id);
    }
    let around = item.exprs.iter().filter(|&(id, _)| is_here(item.syntax[id].range));
    let (_, innermost) = around.min_by_key(|&(id, _)| item.syntax[id].range.len())?;
    innermost.scope
}
