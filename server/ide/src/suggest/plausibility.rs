//! Says which fills look like coincidences.
//!
//! A few tests fit many fills. If they sum only lists of ones, then
//! `1 + sum(rest)` passes as well as `x + sum(rest)` does, and costs the same.
//! But it leaves `x` unused. Each such sign casts *doubt*, which is added to
//! the fill's cost when fills are ranked. Doubt never rules a fill out.

use filbert_dynamics::{Operation, Value};
use filbert_statics::{Type, core::BinaryOp};
use filbert_syntax::Name;
use rustc_hash::FxHashSet;

use super::{
    bank::Bank,
    costs::{self, Cost},
    grammar::{Meaning, Notation, SortId},
    if_chain::IfChain,
    phrase::{Phrase, PhraseId},
    surroundings::Surroundings,
};

/// The doubt for one sign of a coincidence. It is what one more operator and
/// variable would cost, so a fill that much longer draws level.
const ODDITY: Cost = 3;

/// The doubt for an odd condition or branch. An `if` can be made to fit almost
/// any tests, so its signs count double.
const ODD_IF_PART: Cost = 2 * ODDITY;

/// The doubt for leaving a variable unused. It is mild, since a pattern has to
/// put something in each place.
const UNUSED_VARIABLE: Cost = 2;

/// The doubt for leaving a parameter unused, which was put there on purpose.
const UNUSED_PARAMETER: Cost = 4;

/// What the text around a hole suggests that its fill will do.
pub(super) struct Expectations {
    /// The variables that a fill should use, since nothing else does.
    unused: Vec<UnusedName>,
    /// The variables on which a fill should recurse.
    substructures: Vec<Name>,
}

struct UnusedName {
    name: Name,
    /// The doubt cast on a fill that does not use the name either.
    doubt: Cost,
}

/// How likely a fill looks, apart from the tests that it passes.
pub(super) struct Appraisal {
    /// The cost of its phrases, in which a repeated recursive call counts only
    /// as a variable.
    pub size: Cost,
    pub doubt: Cost,
    /// How many different names and keywords its text has.
    pub variety: usize,
}

impl Expectations {
    pub fn new(surroundings: &Surroundings) -> Self {
        let mut unused = Vec::new();
        for variable in &surroundings.variables {
            // Outside a branch, an unused function is most likely the one being
            // defined, which need not be recursive at all.
            let is_excused = variable.ty.has_function() && !surroundings.is_in_branch;
            if variable.is_unused && !is_excused {
                let doubt = if variable.is_parameter {
                    UNUSED_PARAMETER
                } else {
                    UNUSED_VARIABLE
                };
                unused.push(UnusedName { name: variable.name, doubt });
            }
        }
        Self {
            unused,
            substructures: surroundings.substructures.clone(),
        }
    }

    /// Appraises a fill. `text` is the whole of it, with its sketch.
    pub fn appraise(&self, bank: &Bank, chain: &IfChain, text: &str) -> Appraisal {
        let mut size = 0;
        let mut oddities = 0;
        let mut skipped_substructures = self.substructures.clone();

        // One walk over the fill adds up its size and its odd operands, and
        // strikes off each substructure that it recurses on.
        let mut seen = FxHashSet::default();
        let mut pending: Vec<_> = chain.parts().collect();
        while let Some(id) = pending.pop() {
            let phrase = &bank[id];

            // A person would name the result of a recursive call, and use the
            // name the second time.
            let is_repeat = !seen.insert(id);
            if is_repeat && phrase.is_recursive {
                size += costs::VARIABLE;
                continue;
            }

            let production = bank.production_of(phrase);
            if let Meaning::Call { recursion: Some(_), .. } = production.meaning {
                skipped_substructures.retain(|&name| !has_argument(bank, phrase, name));
            }
            size += production.cost;
            oddities += count_odd_operands(bank, phrase);
            pending.extend(&phrase.operands);
        }

        // A fill that skips a substructure, such as one subtree of two,
        // probably ignores a part of its input.
        oddities += skipped_substructures.len();

        // The text is searched, and not the phrases, since the sketch may use
        // a name too.
        let words = words_in(text);
        let unused = self
            .unused
            .iter()
            .filter(|unused| !words.contains(unused.name.as_str()));
        let doubt = ODDITY * oddities as Cost
            + ODD_IF_PART * count_odd_if_parts(bank, chain) as Cost
            + unused.map(|unused| unused.doubt).sum::<Cost>();
        Appraisal { size: size.max(0), doubt, variety: words.len() }
    }
}

/// Whether one of a call's arguments is the variable of this name.
fn has_argument(bank: &Bank, call: &Phrase, name: Name) -> bool {
    bank.operands_of(call)
        .any(|argument| match &bank.production_of(argument).notation {
            Notation::Fixed(text, _) => text == name.as_str(),
            _ => false,
        })
}

/// How many of a phrase's own operands a person would be unlikely to put there.
fn count_odd_operands(bank: &Bank, phrase: &Phrase) -> usize {
    let production = bank.production_of(phrase);
    let is_bool = |sort: SortId| bank.grammar.sorts[sort] == Type::bool();

    let is_odd: fn(&Phrase) -> bool = match &production.meaning {
        // `f(rest, 0)` or `f(f(rest))`
        Meaning::Call { recursion: Some(_), .. } => {
            |argument| argument.is_constant || argument.is_recursive
        }
        Meaning::Operation { operation, .. } => match operation {
            // `(a < b) == (b < c)`
            Operation::Binary(BinaryOp::Equal | BinaryOp::NotEqual)
                if is_bool(production.operands[0]) =>
            {
                |operand| !operand.is_leaf()
            }
            // `n < 7`
            Operation::Binary(_) if is_bool(production.result) => is_unexplained_number,
            // `if a + b > c then a + b else c`, which writes an operand twice.
            Operation::Extreme(_) => {
                |operand| !operand.is_leaf() && !operand.is_recursive
            }
            _ => return 0,
        },
        Meaning::Call { recursion: None, .. } | Meaning::Leaf { .. } => return 0,
    };
    bank.operands_of(phrase).filter(|operand| is_odd(operand)).count()
}

/// Whether a phrase is a constant integer, other than zero, whose cost does not
/// mark it as one of the program's own.
fn is_unexplained_number(phrase: &Phrase) -> bool {
    let number = phrase.first_value().and_then(Value::as_int);
    phrase.is_constant
        && phrase.cost != costs::PROGRAM_CONSTANT
        && number.is_some_and(|n| n != 0)
}

/// How many of the conditions and branches of an `if` look made to fit.
fn count_odd_if_parts(bank: &Bank, chain: &IfChain) -> usize {
    if chain.clauses.is_empty() {
        return 0;
    }

    // A condition may look at the result of a recursive call, but then that
    // result should be a branch too, as it is in finding a maximum.
    let is_dropped_call =
        |&id: &PhraseId| bank[id].is_recursive && chain.parts().all(|part| part != id);
    let odd_conditions = chain
        .clauses
        .iter()
        .filter(|clause| bank[clause.condition].operands.iter().any(is_dropped_call));

    // A branch with a literal from a test is probably that test's answer.
    let odd_branches = chain
        .branches()
        .filter(|&id| bank[id].has_test_literal && bank[id].is_other_than_string());

    odd_conditions.count() + odd_branches.count()
}

/// The names and keywords in a text.
fn words_in(text: &str) -> FxHashSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| word.starts_with(char::is_alphabetic))
        .collect()
}
