//! Functions that have been cast to a type which asks more than their own.
//!
//! Nothing can tell by looking whether a `? -> ?` will behave as an
//! `Int -> Int`. The paper therefore keeps the cast on the function, and splits
//! it into casts of the argument and of the result at each call (ITApCast). A
//! [`Guard`] is such a function with its cast.

use std::rc::Rc;

use filbert_statics::{Type, TypeKind};

use super::{Site, Value};
use crate::kind::Kinds;

/// A function whose calls are checked against a type.
pub struct Guard {
    /// The function that was cast: a closure, or another guard.
    pub function: Value,
    /// What its calls must be checked for.
    pub contract: Rc<Contract>,
    /// The cast, which is blamed when a check fails.
    pub site: Site,
}

/// What a guard must check. Guards of one function's closures can share it.
pub struct Contract {
    /// The type that the function was cast to.
    pub ty: Type,
    /// Whether to check the argument: first for a call that is not trusted, and
    /// then for one that is. A call indexes this, to spare a branch.
    checks_argument: [bool; 2],
    /// The kinds of result that pass with no closer look.
    pub(crate) plain_results: Kinds,
}

impl Contract {
    /// Works out what a cast to `ty` leaves to check. `known` has the types of
    /// the guards that the function has already, and then its own type.
    pub(crate) fn new(ty: &Type, known: &[&Type]) -> Self {
        // The argument of a `typfun` is a type, so only its result is checked.
        let TypeKind::Arrow(parameter, result) = ty.kind() else {
            return Self {
                ty: ty.clone(),
                checks_argument: [false; 2],
                plain_results: Kinds::NONE,
            };
        };

        // What an inner guard or the function itself ensures needs no second
        // check.
        let mut is_argument_checked = false;
        let mut is_result_known = false;
        let mut has_precise_parameter = false;
        for (inner_parameter, inner_result) in
            known.iter().filter_map(|ty| ty.matched_arrow())
        {
            is_argument_checked |= inner_parameter.refines(parameter);
            is_result_known |= inner_result.refines(result);
            has_precise_parameter |= inner_parameter.is_precise();
        }

        // A call is trusted when its caller saw a parameter type without any
        // `?`. If none of the `known` types is like that, the caller must have
        // seen `ty` itself, so its argument needs no check.
        let checks_untrusted = !is_argument_checked;
        let checks_trusted = checks_untrusted && has_precise_parameter;
        let plain_results =
            if is_result_known { Kinds::ALL } else { Kinds::sure_to_have(result) };
        Self {
            ty: ty.clone(),
            checks_argument: [checks_untrusted, checks_trusted],
            plain_results,
        }
    }

    /// Whether a call must have its argument checked.
    #[inline(always)]
    pub(crate) fn checks_argument(&self, is_trusted: bool) -> bool {
        self.checks_argument[usize::from(is_trusted)]
    }

    /// Whether a call has nothing to check, and may go straight to the function
    /// inside the guard.
    #[inline]
    pub(crate) fn is_idle(&self, is_trusted: bool) -> bool {
        !self.checks_argument(is_trusted) && self.plain_results == Kinds::ALL
    }
}
