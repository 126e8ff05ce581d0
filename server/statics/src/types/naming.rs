//! Keeps one name from standing for two types.
//!
//! An alias or a type variable may be hidden by a nearer one of the same name.
//! A hidden alias is then spelled out, and a hidden variable `a`, which has no
//! other spelling, is shown as `outer a`.

use std::cell::RefCell;

use filbert_syntax::Name;
use rustc_hash::FxHashMap;

use super::{Type, TypeKind, display::MAX_BYTES};

/// The aliases in a text that has no place in the program, such as a result.
/// Each name keeps the meaning that it is first shown with.
#[derive(Default)]
pub struct TypeNames {
    meanings: RefCell<FxHashMap<Name, Type>>,
}

impl TypeNames {
    /// An equal type without the aliases whose names are taken. The others are
    /// taken from now on.
    pub fn claim(&self, ty: &Type) -> Type {
        ty.unhidden(|name, part| {
            if part.alias().is_none() {
                return 0;
            }
            let mut meanings = self.meanings.borrow_mut();
            let meaning = meanings.entry(name).or_insert_with(|| part.clone());
            usize::from(meaning != part)
        })
    }
}

impl Type {
    /// The name that the type is shown as, if it is an alias or a variable in
    /// scope.
    pub(crate) fn shown_name(&self) -> Option<Name> {
        match *self.kind() {
            TypeKind::Param { name, .. } => self.alias().or(Some(name)),
            _ => self.alias(),
        }
    }

    /// The parts that the type's text may show, each with the number of binders
    /// around it. What lies behind an alias is not among them.
    pub(super) fn shown_parts(&self) -> impl Iterator<Item = (Self, u32)> {
        let mut pending = vec![(self.clone(), 0)];
        let parts = std::iter::from_fn(move || {
            let (part, depth) = pending.pop()?;
            if part.alias().is_none() {
                let binds = matches!(part.kind(), TypeKind::Rec(..) | TypeKind::Poly(..));
                let inner_depth = depth + u32::from(binds);
                let first = pending.len();
                part.kind()
                    .for_each_part(|inner| pending.push((inner.clone(), inner_depth)));
                pending[first..].reverse();
            }
            Some((part, depth))
        });

        // Each part takes at least a byte of the text.
        parts.take(MAX_BYTES)
    }

    /// The parts that the type's text shows by a name, each after that name.
    pub(crate) fn named_parts(&self) -> impl Iterator<Item = (Name, Self)> {
        self.shown_parts()
            .filter_map(|(part, _)| Some((part.shown_name()?, part)))
    }

    /// An equal type whose text has no hidden name. `hiders` counts the
    /// meanings of a name that hide one part.
    pub(crate) fn unhidden(&self, hiders: impl Fn(Name, &Self) -> usize) -> Self {
        if self.named_parts().all(|(name, part)| hiders(name, &part) == 0) {
            return self.clone();
        }
        self.rewrite(&|part, _| {
            if part.alias().is_some_and(|alias| hiders(alias, part) == 0) {
                return Some(part.clone());
            }
            let TypeKind::Param { level, name } = *part.kind() else { return None };
            let prefix = "outer ".repeat(hiders(name, &Self::param(level, name)));
            Some(Self::param(level, Name::new(&format!("{prefix}{name}"))))
        })
    }
}
