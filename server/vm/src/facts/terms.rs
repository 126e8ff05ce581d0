//! Small questions about one term or pattern, which need no walk of the item.

use filbert_statics::{
    Type,
    core::{Core, LocalId, PatternId, PatternKind, TermId, TermKind},
};

/// Whether a cast between these types can fail. One towards `?` cannot.
fn needs_check(from: &Type, to: &Type) -> bool {
    !from.refines(to)
}

/// The term inside any casts and filters.
pub fn bare(core: &Core, mut term: TermId) -> TermId {
    while let TermKind::Cast(inner) | TermKind::Filter { body: inner, .. } =
        core[term].kind
    {
        term = inner;
    }
    term
}

/// The term inside any casts and filters that do nothing at run time. Unlike
/// [`bare`], it stops at a cast that can fail.
pub fn effective(core: &Core, mut term: TermId) -> TermId {
    loop {
        term = match core[term].kind {
            TermKind::Filter { body, .. } => body,
            TermKind::Cast(inner) if !needs_check(&core[inner].ty, &core[term].ty) => {
                inner
            }
            _ => return term,
        }
    }
}

/// The variables of a pattern from left to right, each with the subpattern that
/// binds it.
pub fn binders(core: &Core, pattern: PatternId) -> Vec<(PatternId, LocalId)> {
    let mut found = Vec::new();
    let mut pending = vec![pattern];
    while let Some(pattern) = pending.pop() {
        if let PatternKind::Bind(local) = core[pattern].kind {
            found.push((pattern, local));
        }

        // The leftmost child must end up on top, to be taken first.
        let first_child = pending.len();
        core[pattern].kind.for_each_child(|child| pending.push(child));
        pending[first_child..].reverse();
    }
    found
}

/// Whether binding a variable casts its value in a way that can fail, as `x`
/// does in `let x: Int = y` when `y` has the type `?`.
pub fn binder_checks(core: &Core, binder: PatternId) -> bool {
    match core[binder].kind {
        PatternKind::Bind(local) => needs_check(&core[binder].ty, &core[local].ty),
        _ => false,
    }
}

/// The functions of `fix pattern -> body`, each with its variable, if the body
/// is one function or a tuple of nothing but functions.
pub fn recursive_functions(
    core: &Core,
    pattern: PatternId,
    body: TermId,
) -> Option<Vec<(LocalId, TermId)>> {
    if let PatternKind::Tuple(pattern_labels, parts) = &core[pattern].kind
        && let TermKind::Tuple(body_labels, fields) = &core[effective(core, body)].kind
        && pattern_labels == body_labels
        && !parts.is_empty()
    {
        let pairs = parts.iter().zip(fields);
        return pairs
            .map(|(&part, &field)| named_function(core, part, field))
            .collect();
    }
    Some(vec![named_function(core, pattern, body)?])
}

/// The variable and the function, if `pattern` only gives a name to the
/// function `term`, with no cast in between.
fn named_function(
    core: &Core,
    pattern: PatternId,
    term: TermId,
) -> Option<(LocalId, TermId)> {
    let PatternKind::Bind(local) = core[pattern].kind else { return None };
    let term = effective(core, term);
    let is_function =
        matches!(core[term].kind, TermKind::Fun { .. } | TermKind::TypeFun { .. });
    (is_function && !binder_checks(core, pattern)).then_some((local, term))
}

/// Whether a term is a `fun` of the source text. Elaboration makes up others,
/// for `f(_, 1)` and for a built-in or a constructor that is passed around.
pub fn is_written_function(core: &Core, term: TermId) -> bool {
    // A parameter that is made up has no text of its own.
    let TermKind::Fun { param, .. } = core[term].kind else { return false };
    core[param].range != core[term].range
}

/// The parameter of the function that a built-in's item defines.
pub fn builtin_parameter(core: &Core) -> Option<PatternId> {
    // Terms are allocated after their parts, so the outermost function is last.
    core.terms.values().rev().find_map(|term| match term.kind {
        TermKind::Fun { param, .. } => Some(param),
        _ => None,
    })
}
