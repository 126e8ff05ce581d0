//! Functions that have been cast to a type which asks more than their own.

use std::rc::Rc;

use filbert_statics::{Type, TypeKind};

use super::{Kinds, Site, Value};

pub(crate) struct Guard {
    pub function: Value,
    pub contract: Rc<Contract>,
    pub site: Site,
}

/// What a guard must check. Those of one function's closures share it.
pub(crate) struct Contract {
    pub ty: Type,
    /// For a call that is not trusted, and for one that is.
    pub checks_argument: [bool; 2],
    /// The results that pass with no closer look.
    pub plain_results: Kinds,
}

impl Contract {
    /// `known` has the types of the guards that a function has already, and last its own.
    pub fn new(ty: &Type, known: &[&Type]) -> Self {
        let TypeKind::Arrow(parameter, result) = ty.kind() else {
            return Self {
                ty: ty.clone(),
                checks_argument: [false; 2],
                plain_results: Kinds::NONE,
            };
        };
        let arrows: Vec<_> =
            known.iter().filter_map(|known| known.matched_arrow()).collect();
        let checks_argument = !arrows.iter().any(|known| known.0.refines(parameter));
        // A trusted caller has seen a precise parameter type, which can then only be this one.
        let is_the_only_precise = arrows.iter().all(|known| !known.0.is_precise());
        let is_result_known = arrows.iter().any(|known| known.1.refines(result));
        Self {
            ty: ty.clone(),
            checks_argument: [checks_argument, checks_argument && !is_the_only_precise],
            plain_results: if is_result_known {
                Kinds::ALL
            } else {
                Kinds::sure_to_have(result)
            },
        }
    }

    /// Whether a call may go straight to the function inside.
    #[inline]
    pub fn is_idle(&self, is_trusted: bool) -> bool {
        !self.checks_argument[usize::from(is_trusted)] && self.plain_results == Kinds::ALL
    }
}
