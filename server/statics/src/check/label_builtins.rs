//! Direct calls of the built-ins that take labels, whose result types follow from their arguments.

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind},
};

use super::{
    ItemChecker,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    Labels, ProblemKind, Type, TypeKind,
    core::{BuiltinId, HoleKind, Literal, TermId, TermKind},
};

type Fields = Vec<(Option<Name>, Type)>;

impl ItemChecker<'_> {
    pub(super) fn label_builtin(
        &mut self,
        id: BuiltinId,
        name: Name,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Option<Checked> {
        let checked = match name.as_str() {
            "to_lvs" | "omit_all_labels" => self.whole_tuple(name, argument),
            "select_labels" | "project_labels" | "omit_labels" | "group_by_label" => {
                self.tuple_and_labels(name, argument)
            }
            _ => return None,
        };
        Some(match checked {
            Ok((argument, result)) => {
                let parameter = self.builtins.ty(id).matched_arrow()?.0;
                let argument = self.cast(argument, &parameter);
                let call = self.builtin_call(id, name, argument, range);
                Synthesized(result.map_or(call, |result| self.cast(call, &result)))
            }
            Err((argument, problem)) => {
                Analyzed(self.mark(argument, goal, range, problem))
            }
        })
    }

    fn whole_tuple(
        &mut self,
        builtin: Name,
        argument: ExprId,
    ) -> Result<(TermId, Option<Type>), (TermId, ProblemKind)> {
        let term = self.synthesize_tuple(argument);
        let Some(fields) = self.ty_of(term).fields() else { return Ok((term, None)) };
        if builtin.as_str() == "omit_all_labels" {
            return Ok((
                term,
                Some(Type::labeled(fields.into_iter().map(|(_, ty)| (None, ty)))),
            ));
        }
        if fields.iter().any(|(label, _)| label.is_none()) {
            return Err((term, ProblemKind::UnlabeledField));
        }
        let merged = fields
            .iter()
            .try_fold(Type::unknown(), |merged, (_, ty)| merged.merge(ty));
        let entry =
            [("label", Type::string()), ("value", merged.unwrap_or_else(Type::unknown))];
        Ok((
            term,
            Some(Type::list(Type::labeled(
                entry.map(|(label, ty)| (Some(Name::new(label)), ty)),
            ))),
        ))
    }

    fn tuple_and_labels(
        &mut self,
        builtin: Name,
        argument: ExprId,
    ) -> Result<(TermId, Option<Type>), (TermId, ProblemKind)> {
        let (item, is_grouping) = (self.item, builtin.as_str() == "group_by_label");
        let (first, rest) = match &item[item.bare(argument)].kind {
            ExprKind::Tuple(fields)
                if let [first, rest @ ..] = fields.as_slice()
                    && first.label.is_none()
                    && (rest.len() == 1 || !rest.is_empty() && !is_grouping) =>
            {
                (first.value, rest)
            }
            _ => return Err((self.synthesize(argument), ProblemKind::NeedsLabel)),
        };
        let subject = if is_grouping {
            self.synthesize_table(first)
        } else {
            self.synthesize_tuple(first)
        };
        let ty = self.ty_of(subject);
        let row = if is_grouping { ty.matched_list().unwrap_or(ty) } else { ty };
        let (mut terms, mut chosen) = (vec![subject], Some(Fields::new()));
        for field in rest {
            let (term, choice) = self.label_argument(field.value, &row);
            terms.push(term);
            chosen = chosen
                .zip(choice)
                .map(|(chosen, choice)| [chosen, vec![choice]].concat());
        }
        let result =
            chosen
                .zip(row.fields())
                .and_then(|(chosen, all)| match builtin.as_str() {
                    "select_labels" => Some(chosen),
                    "project_labels" => {
                        Some(chosen.into_iter().map(|(_, ty)| (None, ty)).collect())
                    }
                    "omit_labels" => Some(
                        all.into_iter()
                            .filter(|field| chosen.iter().all(|c| c.0 != field.0))
                            .collect(),
                    ),
                    _ => None,
                });
        Ok((
            self.tuple_term(Labels::plain(terms.len()), terms, item[argument].range),
            result.map(Type::labeled),
        ))
    }

    fn synthesize_table(&mut self, id: ExprId) -> TermId {
        let term = self.synthesize(id);
        let ty = self.ty_of(term);
        match ty.matched_list().as_ref().map(Type::kind) {
            Some(TypeKind::Tuple(..) | TypeKind::Unknown) => term,
            _ => self.mark(
                term,
                &Type::unknown(),
                self.item[id].range,
                ProblemKind::NotATable(ty),
            ),
        }
    }

    /// The term for a label, and the field of `row` that it picks.
    fn label_argument(
        &mut self,
        id: ExprId,
        row: &Type,
    ) -> (TermId, Option<(Option<Name>, Type)>) {
        let (range, unknown) = (self.item[id].range, Type::unknown());
        let label = match self.item[self.item.bare(id)].kind {
            ExprKind::Label(label) => label,
            ExprKind::Hole(name) => {
                return (self.empty_hole(HoleKind::Empty, name, &unknown, range), None);
            }
            _ => {
                let term = self.synthesize(id);
                return (self.mark(term, &unknown, range, ProblemKind::NeedsLabel), None);
            }
        };
        let term =
            self.term(TermKind::Literal(Literal::Label(label)), unknown.clone(), range);
        match row.field(label) {
            None if !row.is_unknown() => (
                self.mark(
                    term,
                    &unknown,
                    range,
                    ProblemKind::NoSuchLabel { label, ty: row.clone() },
                ),
                None,
            ),
            field => (term, field.map(|ty| (Some(label), ty))),
        }
    }
}
