//! Recursive `let`s, which elaborate to `fix`.
//!
//! Hazel has no keyword for recursion. A `let` is recursive if it binds a
//! variable to a function that is written out, or a tuple of variables to a
//! tuple of such functions:
//!
//! ```text
//! let f = fun n -> f(n)   becomes   let f = fix f -> fun n -> f(n)
//! let n = n + 1           uses an outer `n`
//! ```
//!
//! The function needs no annotation. Where it has none, it is drafted with its
//! own name at the type `?`, and the type so found is then given to the name.

use filbert_syntax::{
    Name,
    ast::{ExprId, ExprKind, PatId, PatKind},
};

use super::{ItemChecker, definition::LetParts, pattern::MatchedValue};
use crate::{
    core::{LocalKind, PatternId, PatternKind, TermId, TermKind},
    info::{DefinitionId, DefinitionKind},
    types::{Type, TypeKind},
};

/// The parts of `fix pattern -> body`.
struct FixParts {
    pattern: PatternId,
    /// The definitions of the pattern's variables.
    variables: Vec<DefinitionId>,
    body: TermId,
}

impl ItemChecker<'_> {
    /// Whether the variables of a `let` are in scope in its own value, which
    /// has the goal `goal`.
    pub(super) fn is_recursive(&self, parts: LetParts, goal: &Type) -> bool {
        // `let f(x) = …` is always a function.
        if parts.header.is_some() {
            return true;
        }

        // In `let (even, odd) = (fun …, fun …)`, each field must be a function.
        let item = self.item;
        if let PatKind::Tuple(pats) = &item[self.unannotated(parts.pat)].kind
            && let ExprKind::Tuple(values) = &item[item.bare(parts.value)].kind
            && pats.len() == values.len()
            && !pats.is_empty()
            && let Some(goals) = goal.matched_tuple(pats.len())
        {
            return (0..pats.len()).all(|index| {
                self.binds_function(pats[index].value, values[index].value, &goals[index])
            });
        }
        self.binds_function(parts.pat, parts.value, goal)
    }

    /// Whether `pat` is a variable, and `value` is a function that is written
    /// out and that its goal allows.
    fn binds_function(&self, pat: PatId, value: ExprId, goal: &Type) -> bool {
        if self.lone_variable(pat).is_none() {
            return false;
        }

        // Look under any `typfun`s, and under any `poly`s of the goal.
        let item = self.item;
        let mut value = item.bare(value);
        let is_type_function = matches!(item[value].kind, ExprKind::TypeFun(..));
        while let ExprKind::TypeFun(_, body) = item[value].kind {
            value = item.bare(body);
        }
        let mut goal = goal;
        while let TypeKind::Poly(_, body) = goal.kind() {
            goal = body;
        }

        // If the goal vouches for a function, a `typfun` may have any body.
        let is_fun = matches!(item[value].kind, ExprKind::Fun(..));
        if goal.is_open() {
            is_fun
        } else {
            (is_fun || is_type_function) && goal.matched_arrow().is_some()
        }
    }

    /// Checks the value of a recursive `let`, and gives the term
    /// `fix pattern -> value`. Its variables are locals of the given `kind`.
    pub(super) fn recursive_value(
        &mut self,
        parts: LetParts,
        goal: &Type,
        kind: LocalKind,
    ) -> TermId {
        // Most functions do not call themselves, and are spared the draft.
        let needs_draft =
            goal.has_open() && !self.is_drafting && self.may_use_itself(parts);
        let mut assumed = goal.closed();
        if needs_draft {
            assumed = self.draft(|this| {
                let draft = this.check_assuming(&assumed, parts, goal, kind);
                this.type_of(draft.body)
            });
        }

        let mut fix = self.check_assuming(&assumed, parts, goal, kind);
        let range = self.out.terms[fix.body].range;

        // The pattern and the body of a `fix` must have the same type.
        if needs_draft {
            // The body relies on what was assumed, so the body must adapt.
            fix.body = self.subsume(fix.body, &assumed, range);
        } else if goal.has_open() {
            // The body does not use the name, or else this is only a draft.
            self.retype_pattern(&fix);
        }

        self.name_functions(fix.pattern, fix.body);
        self.term(TermKind::Fix(fix.pattern, fix.body), self.type_of(fix.body), range)
    }

    /// Checks the value of a `let` against `goal`, with the `let`'s own pattern
    /// in scope at the type `assumed`.
    fn check_assuming(
        &mut self,
        assumed: &Type,
        parts: LetParts,
        goal: &Type,
        kind: LocalKind,
    ) -> FixParts {
        self.scoped(|this| {
            let depth = this.scope.depth();
            let checkpoint = this.out.checkpoint();
            let pattern =
                this.whole_pattern(parts.pat, &MatchedValue::of_type(assumed), kind);
            // The `let` checks the same pattern again, and reports on it then.
            this.out.roll_back_notes(checkpoint);

            let variables = this.scope.since(depth).to_vec();
            let body = this.let_value(parts, goal);
            FixParts { pattern, variables, body }
        })
    }

    /// Whether the value of a `let` may use a variable that the `let` binds.
    ///
    /// This only searches the text. A false alarm, as from a comment, costs no
    /// more than a needless draft.
    fn may_use_itself(&self, parts: LetParts) -> bool {
        let Some(name) = self.lone_variable(parts.pat) else { return true };
        let text = &self.item.text[self.item[parts.value].range];
        contains_word(text, name.as_str())
    }

    /// Gives the pattern of a `fix` the type of its body.
    fn retype_pattern(&mut self, fix: &FixParts) {
        let ty = self.type_of(fix.body);
        let pattern = &mut self.out.patterns[fix.pattern];
        let old_type = std::mem::replace(&mut pattern.ty, ty.clone());

        // If the variable's type differs, an annotation gave it, so it stays.
        if let PatternKind::Bind(local) = pattern.kind
            && self.out.locals[local].ty == old_type
        {
            self.out.locals[local].ty = ty;
        }

        // An editor reads the type of a variable from its definition.
        for &variable in &fix.variables {
            let definition = &mut self.out.definitions[variable];
            if let DefinitionKind::Variable(local) = definition.kind {
                definition.ty = self.out.locals[local].ty.clone();
            }
        }
    }

    /// Names each function in `term` after the variable of `pattern` that it is
    /// bound to, so that its value can be printed by that name.
    fn name_functions(&mut self, pattern: PatternId, term: TermId) {
        let pattern_kind = self.out.patterns[pattern].kind.clone();
        let term_kind = self.out.terms[term].kind.clone();
        match (pattern_kind, term_kind) {
            (PatternKind::Bind(local), _) => {
                self.name_function(term, self.out.locals[local].name);
            }
            (_, TermKind::Cast(inner)) => self.name_functions(pattern, inner),
            (PatternKind::Tuple(_, parts), TermKind::Tuple(_, fields)) => {
                for (part, field) in parts.into_iter().zip(fields) {
                    self.name_functions(part, field);
                }
            }
            _ => {}
        }
    }

    /// Names a function and any `typfun`s around it, unless they have names.
    fn name_function(&mut self, mut term: TermId, variable: Name) {
        loop {
            match &mut self.out.terms[term].kind {
                TermKind::Cast(inner) => term = *inner,
                TermKind::TypeFun { name, body, .. } => {
                    name.get_or_insert(variable);
                    term = *body;
                }
                TermKind::Fun { name, .. } => {
                    name.get_or_insert(variable);
                    return;
                }
                _ => return,
            }
        }
    }
}

/// Whether `word` occurs in `text`, other than as a part of a longer name.
fn contains_word(text: &str, word: &str) -> bool {
    let continues_name = |c: char| c.is_ascii_alphanumeric() || c == '_';
    text.match_indices(word).any(|(start, _)| {
        let before = &text[..start];
        let after = &text[start + word.len()..];
        !before.ends_with(continues_name) && !after.starts_with(continues_name)
    })
}
