//! Direct calls of the built-ins that work on labels.
//!
//! No arrow type can describe these functions, since the type of the result
//! depends on which labels are passed:
//!
//! ```text
//! select_labels((a=1, b=true), `b`)   has the type   (b=Bool)
//! ```
//!
//! So the table of built-ins gives them vague types such as `? -> ?`, and a
//! direct call is cast to the type that is worked out here.

use filbert_syntax::{
    Name, TextRange,
    ast::{ExprId, ExprKind},
};

use super::{
    ItemChecker,
    apply::CalledBuiltin,
    expr::Checked::{self, Analyzed, Synthesized},
};
use crate::{
    core::{Literal, TermId, TermKind},
    problem::ProblemKind,
    types::{Type, TypeKind},
};

/// A built-in whose direct calls have a rule of their own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LabelBuiltin {
    /// `to_lvs(tuple)`: the fields as a list of labels and values.
    ToLabelsAndValues,
    /// `omit_all_labels(tuple)`: the fields, without their labels.
    OmitAllLabels,
    /// `select_labels(tuple, label, …)`: those fields, in that order.
    SelectLabels,
    /// `project_labels(tuple, label, …)`: those fields, without their labels.
    ProjectLabels,
    /// `omit_labels(tuple, label, …)`: all the other fields.
    OmitLabels,
    /// `group_by_label(rows, label)`: a field for each string in that column.
    GroupByLabel,
}

/// The checked argument of a label built-in.
struct LabelCall {
    argument: TermId,
    /// The type of the result, if the argument tells more than the table does.
    result: Option<Type>,
}

/// An argument that a label built-in cannot take. It is marked in place of the
/// whole call.
struct RefusedArgument {
    argument: TermId,
    problem: ProblemKind,
}

/// A field of a tuple type, with its label if it has one.
type FieldType = (Option<Name>, Type);

impl LabelBuiltin {
    pub fn named(name: Name) -> Option<Self> {
        Some(match name.as_str() {
            "to_lvs" => Self::ToLabelsAndValues,
            "omit_all_labels" => Self::OmitAllLabels,
            "select_labels" => Self::SelectLabels,
            "project_labels" => Self::ProjectLabels,
            "omit_labels" => Self::OmitLabels,
            "group_by_label" => Self::GroupByLabel,
            _ => return None,
        })
    }

    /// The type of the result for a tuple that has `fields`, of which the
    /// labels that are passed pick `chosen`.
    fn result_type(
        self,
        mut fields: Vec<FieldType>,
        chosen: Vec<FieldType>,
    ) -> Option<Type> {
        match self {
            Self::ToLabelsAndValues => Some(labels_and_values_type(&fields)),
            Self::OmitAllLabels => Some(unlabeled_tuple(fields)),
            Self::SelectLabels => Some(Type::labeled(chosen)),
            Self::ProjectLabels => Some(unlabeled_tuple(chosen)),
            Self::OmitLabels => {
                fields.retain(|(label, _)| {
                    chosen.iter().all(|(omitted, _)| omitted != label)
                });
                Some(Type::labeled(fields))
            }
            // The labels of the result are strings that only a run can tell.
            Self::GroupByLabel => None,
        }
    }
}

impl ItemChecker<'_> {
    /// Checks a direct call of `builtin`, which is the label built-in `which`.
    pub(super) fn apply_label_builtin(
        &mut self,
        which: LabelBuiltin,
        builtin: &CalledBuiltin,
        argument: ExprId,
        goal: &Type,
        range: TextRange,
    ) -> Checked {
        let checked = match which {
            LabelBuiltin::ToLabelsAndValues | LabelBuiltin::OmitAllLabels => {
                self.tuple_argument(which, argument)
            }
            LabelBuiltin::SelectLabels
            | LabelBuiltin::ProjectLabels
            | LabelBuiltin::OmitLabels
            | LabelBuiltin::GroupByLabel => {
                self.tuple_and_label_arguments(which, argument)
            }
        };
        let LabelCall { argument, result } = match checked {
            Ok(call) => call,
            Err(RefusedArgument { argument, problem }) => {
                return Analyzed(self.mark(argument, goal, range, problem));
            }
        };

        let argument = self.cast(argument, &builtin.parameter);
        let mut call = self.builtin_call(builtin.id, builtin.name, argument, range);
        if let Some(result) = result {
            call = self.cast(call, &result);
        }
        Synthesized(call)
    }

    /// Checks the argument of a built-in that takes just a tuple.
    fn tuple_argument(
        &mut self,
        which: LabelBuiltin,
        argument: ExprId,
    ) -> Result<LabelCall, RefusedArgument> {
        let argument = self.synthesize_tuple(argument);
        let Some(fields) = self.type_of(argument).fields() else {
            return Ok(LabelCall { argument, result: None });
        };
        if which == LabelBuiltin::ToLabelsAndValues
            && fields.iter().any(|(label, _)| label.is_none())
        {
            return Err(RefusedArgument {
                argument,
                problem: ProblemKind::UnlabeledField,
            });
        }
        Ok(LabelCall {
            argument,
            result: which.result_type(fields, Vec::new()),
        })
    }

    /// Checks the arguments of a built-in that takes a tuple, or a list of
    /// tuples, and then labels of its fields.
    fn tuple_and_label_arguments(
        &mut self,
        which: LabelBuiltin,
        argument: ExprId,
    ) -> Result<LabelCall, RefusedArgument> {
        let item = self.item;
        let is_grouping = which == LabelBuiltin::GroupByLabel;

        // The labels must be written out in the call, and grouping takes one.
        let arguments = match &item[item.bare(argument)].kind {
            ExprKind::Tuple(fields) => fields.as_slice(),
            _ => &[],
        };
        let has_right_count =
            if is_grouping { arguments.len() == 2 } else { arguments.len() >= 2 };
        if !has_right_count || arguments[0].label.is_some() {
            let argument = self.synthesize(argument);
            return Err(RefusedArgument { argument, problem: ProblemKind::NeedsLabel });
        }

        let first = if is_grouping {
            self.synthesize_table(arguments[0].value)
        } else {
            self.synthesize_tuple(arguments[0].value)
        };
        let mut tuple_type = self.type_of(first);
        if is_grouping {
            tuple_type = tuple_type.matched_list().unwrap_or(tuple_type);
        }

        let mut terms = vec![first];
        let mut choices = Vec::new();
        for label in &arguments[1..] {
            let (term, choice) = self.label_argument(label.value, &tuple_type);
            terms.push(term);
            choices.push(choice);
        }

        // The result is known only if the tuple and every choice are.
        let chosen: Option<Vec<_>> = choices.into_iter().collect();
        let result = match (tuple_type.fields(), chosen) {
            (Some(fields), Some(chosen)) => which.result_type(fields, chosen),
            _ => None,
        };
        let argument = self.plain_tuple_term(terms, item[argument].range);
        Ok(LabelCall { argument, result })
    }

    /// Checks an expression that must be a list of tuples, as far as its type
    /// is known.
    fn synthesize_table(&mut self, id: ExprId) -> TermId {
        let term = self.synthesize(id);
        let ty = self.type_of(term);
        if let Some(element) = ty.matched_list()
            && matches!(element.kind(), TypeKind::Tuple(..) | TypeKind::Unknown)
        {
            return term;
        }
        self.mark(term, &Type::unknown(), self.item[id].range, ProblemKind::NotATable(ty))
    }

    /// Checks an argument that must be a label of `tuple_type`. Gives its term,
    /// and the field that it picks if that is known.
    fn label_argument(
        &mut self,
        id: ExprId,
        tuple_type: &Type,
    ) -> (TermId, Option<FieldType>) {
        let range = self.item[id].range;
        let unknown = Type::unknown();
        let label = match self.item[self.item.bare(id)].kind {
            ExprKind::Label(label) => label,
            ExprKind::Hole(name) => {
                return (self.empty_hole(name, &unknown, range), None);
            }
            _ => {
                let term = self.synthesize(id);
                return (self.mark(term, &unknown, range, ProblemKind::NeedsLabel), None);
            }
        };

        let term =
            self.term(TermKind::Literal(Literal::Label(label)), unknown.clone(), range);
        match tuple_type.field(label) {
            Some(field) => (term, Some((Some(label), field))),
            None if tuple_type.is_unknown() => (term, None),
            None => {
                let problem = ProblemKind::NoSuchLabel { label, ty: tuple_type.clone() };
                (self.mark(term, &unknown, range, problem), None)
            }
        }
    }
}

/// The tuple type of `fields`, without their labels.
fn unlabeled_tuple(fields: Vec<FieldType>) -> Type {
    Type::labeled(fields.into_iter().map(|(_, ty)| (None, ty)))
}

/// The type `[(label=String, value=T)]`, where `T` is the merge of the types of
/// `fields`, or `?` if they have none.
fn labels_and_values_type(fields: &[FieldType]) -> Type {
    let merged = fields
        .iter()
        .try_fold(Type::unknown(), |merged, (_, ty)| merged.merge(ty));
    let entry = Type::labeled([
        (Some(Name::new("label")), Type::string()),
        (Some(Name::new("value")), merged.unwrap_or_else(Type::unknown)),
    ]);
    Type::list(entry)
}
