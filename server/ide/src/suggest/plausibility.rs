//! A few tests fit many fills. This says which of those look like coincidences.

use filbert_dynamics::Operation;
use filbert_statics::{Type, core::BinaryOp};
use filbert_syntax::Name;
use rustc_hash::FxHashSet;

use super::{
    bank::{Bank, Term, TermId},
    grammar::{Form, VARIABLE},
    scope::Scope,
    spelling::Notation,
};

/// What each sign of a coincidence adds to a fill's cost.
const DOUBT: u32 = 3;
/// What an unused name adds. A pattern must put something in each place, but a parameter has a purpose.
const UNUSED_PART: u32 = 2;
const UNUSED_PARAMETER: u32 = 4;

/// What the text around a hole suggests that its fill will do.
pub(super) struct Expectations {
    /// Each with the doubt that leaving it unused casts.
    spare_names: Vec<(Name, u32)>,
    substructures: Vec<Name>,
}

pub(super) struct Appraisal {
    /// The cost of its terms, in which a repeated call counts as a variable.
    pub size: u32,
    pub doubt: u32,
    /// The names that it uses: the more, the likelier.
    pub variety: usize,
}

impl Expectations {
    pub fn new(scope: &Scope) -> Self {
        let spare = scope.variables.iter().filter(|variable| {
            variable.is_spare && (scope.is_in_branch || !variable.ty.has_function())
        });
        Self {
            spare_names: spare
                .map(|variable| {
                    (
                        variable.name,
                        if variable.is_parameter {
                            UNUSED_PARAMETER
                        } else {
                            UNUSED_PART
                        },
                    )
                })
                .collect(),
            substructures: scope.substructures.clone(),
        }
    }

    pub fn appraise(&self, bank: &Bank, parts: &[TermId], text: &str) -> Appraisal {
        let (mut pending, mut seen, mut size, mut signs) =
            (parts.to_vec(), FxHashSet::default(), 0, 0);
        let mut unvisited = self.substructures.clone();
        while let Some(id) = pending.pop() {
            let (term, production) =
                (&bank.terms[id], &bank.grammar.productions[bank.terms[id].production]);
            if !seen.insert(id) && term.is_recursive {
                size += VARIABLE;
                continue;
            }
            let operands = || term.operands.iter().map(|&id| &bank.terms[id]);
            let is_magic = |operand: &Term| {
                operand.is_constant
                    && operand.cost != 3
                    && operand.column[0]
                        .as_ref()
                        .is_some_and(|value| value.as_int().is_some_and(|n| n != 0))
            };
            signs += match production.form {
                Form::Call { recursion: Some(_), .. } => {
                    let is_argument = |name: Name| {
                        operands().any(|operand| matches!(&bank.grammar.productions[operand.production].notation, Notation::Word(word, _) if word == name.as_str()))
                    };
                    unvisited.retain(|&name| !is_argument(name));
                    operands()
                        .filter(|operand| operand.is_constant || operand.is_recursive)
                        .count()
                }
                Form::Apply {
                    operation: Operation::Binary(BinaryOp::Equal | BinaryOp::NotEqual),
                    ..
                } if bank.grammar.sorts[production.operands[0]] == Type::bool() => {
                    operands().filter(|operand| !operand.operands.is_empty()).count()
                }
                Form::Apply { operation: Operation::Binary(_), .. }
                    if bank.grammar.sorts[production.result] == Type::bool() =>
                {
                    operands().filter(|operand| is_magic(operand)).count()
                }
                // Its operands are written twice.
                Form::Apply { operation: Operation::Extreme(_), .. } => operands()
                    .filter(|operand| {
                        !operand.operands.is_empty() && !operand.is_recursive
                    })
                    .count(),
                _ => 0,
            };
            size += production.cost;
            pending.extend(&term.operands);
        }
        // A branch that is a test's answer, or a condition on a call whose result is then dropped.
        let is_condition =
            |index: usize| index.is_multiple_of(2) && index + 1 < parts.len();
        let is_odd = |&(index, &id): &(usize, &TermId)| match &bank.terms[id] {
            term if is_condition(index) => term
                .operands
                .iter()
                .any(|id| bank.terms[*id].is_recursive && !parts.contains(id)),
            term => {
                parts.len() > 1
                    && term.has_example
                    && term.column[0]
                        .as_ref()
                        .is_some_and(|value| value.as_str().is_none())
            }
        };
        signs += 2 * parts.iter().enumerate().filter(is_odd).count();
        let words: FxHashSet<_> = text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| word.starts_with(char::is_alphabetic))
            .collect();
        let unused = self
            .spare_names
            .iter()
            .filter(|(name, _)| !words.contains(name.as_str()));
        let doubt = DOUBT * (signs + unvisited.len()) as u32
            + unused.map(|(_, doubt)| doubt).sum::<u32>();
        Appraisal {
            size: size.max(0) as u32,
            doubt,
            variety: words.len(),
        }
    }
}
