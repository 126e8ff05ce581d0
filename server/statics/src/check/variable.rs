//! Variables, bound and unbound.
//!
//! A variable synthesizes the type that its scope gives it. One that is not in
//! scope is reported and becomes a hole of that name, so `total + 1` still has
//! the type `Int` and still runs.

use filbert_syntax::{Name, TextRange};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{LocalId, TermId, TermKind},
    info::{DefinitionKind, Target},
    namespace::Namespace,
    problem::ProblemKind,
    types::Type,
};

impl ItemChecker<'_> {
    /// Checks a use of a variable or a module: rule ESVar.
    pub(super) fn variable(
        &mut self,
        name: Name,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let Some(resolution) = self.resolve(Namespace::Value, name, range) else {
            return Analyzed(self.unbound_variable(name, goal, range));
        };
        let term = match resolution.target {
            Target::Builtin(id) => self.builtin_value(id, name, range),
            Target::Local(id)
                if let DefinitionKind::Variable(local) =
                    self.out.definitions[id].kind =>
            {
                self.local_term(local, range)
            }
            _ => {
                let import = self.global_uses.import(name, &resolution.ty);
                self.term(TermKind::Import(import), resolution.ty, range)
            }
        };
        Synthesized(term)
    }

    /// The term for a use of a local.
    pub(super) fn local_term(&mut self, local: LocalId, range: TextRange) -> TermId {
        let ty = self.out.locals[local].ty.clone();
        self.term(TermKind::Local(local), ty, range)
    }

    fn unbound_variable(&mut self, name: Name, goal: &Type, range: TextRange) -> TermId {
        // The wildcards of a filter's template are spelled as variables.
        if self.in_template && matches!(name.as_str(), "$e" | "$v") {
            let wildcard = TermKind::Meta { values_only: name.as_str() == "$v" };
            return self.term(wildcard, goal.closed(), range);
        }
        self.report_unbound(Namespace::Value, name, range);
        self.unbound_hole(name, goal, range)
    }

    /// Reports that a variable, constructor or type is not in scope.
    pub(super) fn report_unbound(
        &mut self,
        namespace: Namespace,
        name: Name,
        range: TextRange,
    ) {
        let problem = if editor_builtins(namespace).contains(&name.as_str()) {
            ProblemKind::Unsupported(name)
        } else {
            ProblemKind::Unbound(namespace, name)
        };
        self.report(range, problem);
    }
}

/// The built-ins with which Hazel's own editor is configured. They are left out
/// here, and to call one undefined would send its user looking for a typo.
fn editor_builtins(namespace: Namespace) -> &'static [&'static str] {
    match namespace {
        Namespace::Value => &[
            "color_lighten",
            "color_darken",
            "color_with_lightness",
            "color_saturate",
            "color_rotate",
            "color_fade",
            "color_lightness",
            "color_mix",
        ],
        Namespace::Constructor => &[
            "Meta",
            "Ctrl",
            "Shift",
            "Alt",
            "Unbound",
            "Bound",
            "Oklch",
            "Rgb",
            "Fade",
            "Transparent",
        ],
        Namespace::Type => &["KeyMod", "Shortcut", "ColorValue"],
    }
}
