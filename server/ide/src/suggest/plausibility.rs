//! A few tests fit many fills. This says which of those look like coincidences.

use filbert_dynamics::Operation;
use filbert_statics::core::BinaryOp;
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

/// What the text around a hole suggests that its fill will do.
pub(super) struct Expectations {
    spare_names: Vec<Name>,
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
            spare_names: spare.map(|variable| variable.name).collect(),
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
                    operands().filter(|operand| operand.is_constant || operand.is_recursive).count()
                }
                Form::Apply { operation: Operation::Binary(BinaryOp::Number(_, op)), .. }
                    if op.is_comparison() =>
                {
                    operands().filter(|operand| is_magic(operand)).count()
                }
                _ => 0,
            };
            size += production.cost;
            pending.extend(&term.operands);
        }
        let words: FxHashSet<_> = text
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| word.starts_with(char::is_alphabetic))
            .collect();
        signs += unvisited.len()
            + self.spare_names.iter().filter(|name| !words.contains(name.as_str())).count();
        Appraisal { size: size.max(0) as u32, doubt: DOUBT * signs as u32, variety: words.len() }
    }
}
