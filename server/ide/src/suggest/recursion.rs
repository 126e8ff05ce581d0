//! Which recursive calls are worth trying, and how usual each is.
//!
//! Most recursive calls that could be written never end, and a trial of one is
//! slow. So a call is built only if some argument gets nearer to an end, as in
//! `f(rest)`, `f(n - 1)` or `gcd(b, int_mod(a, b))`.
//!
//! That is judged from the samples, by comparing each argument's column with
//! its parameter's. It is a guess and not a proof: trials have limits too.

use filbert_dynamics::Value;

use super::{phrase::Phrase, samples::Column};

/// How many levels of a value are searched for a part. A pattern seldom reaches
/// further.
const PART_DEPTH: usize = 4;

/// The size up to which values are measured, which bounds the work on huge
/// ones.
const MAX_MEASURED_SIZE: usize = 10_000;

/// A function that the hole is in, and that a fill could call.
#[derive(Clone)]
pub(super) struct RecursiveFunction {
    /// The function's index among the variables in scope.
    pub variable: usize,
    /// The column of each parameter, if it is a variable in scope at the hole.
    pub parameters: Vec<Option<Column>>,
    /// How many rows of those columns are real instances.
    pub real_rows: usize,
}

/// The recursive calls that one production makes.
pub(super) struct RecursiveCall {
    pub function: RecursiveFunction,
    pub style: CallStyle,
}

/// How much a recursive call changes its arguments.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CallStyle {
    /// It changes one argument, or takes one step in each that it changes:
    /// `power(b, e - 1)` or `take(rest, n - 1)`.
    Usual,
    /// It changes several in other ways: `sum(rest, total + x)`.
    Free,
}

/// How an argument of a recursive call compares with its parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ArgumentChange {
    /// It is the parameter itself.
    Unchanged,
    /// It is a part of the parameter, or one less.
    Step,
    /// It is nearer to an end in some other way.
    Nearer,
    /// It does nothing to end the recursion.
    Unrelated,
}

impl RecursiveFunction {
    /// The style of a call with these arguments, or nothing if none of them
    /// brings the recursion nearer to its end.
    pub fn style_of_call(&self, arguments: &[&Phrase]) -> Option<CallStyle> {
        // The two do not line up if, say, one variable takes a whole tuple.
        let has_matching_parameters = self.parameters.len() == arguments.len();

        let mut changed = 0;
        let mut steps = 0;
        let mut makes_progress = false;
        for (position, argument) in arguments.iter().enumerate() {
            let change = if has_matching_parameters
                && let Some(parameter) = &self.parameters[position]
            {
                self.compare(argument, parameter, position)
            } else {
                guess_change(argument)
            };
            if change != ArgumentChange::Unchanged {
                changed += 1;
            }
            if change == ArgumentChange::Step {
                steps += 1;
            }
            makes_progress |=
                matches!(change, ArgumentChange::Step | ArgumentChange::Nearer);
        }

        // One argument that nears an end makes the call worth trying. How the
        // others change decides only what it costs.
        if !makes_progress {
            None
        } else if changed == 1 || changed == steps {
            Some(CallStyle::Usual)
        } else {
            Some(CallStyle::Free)
        }
    }

    /// Compares an argument with `parameter`, the column of the parameter at
    /// `position`.
    fn compare(
        &self,
        argument: &Phrase,
        parameter: &Column,
        position: usize,
    ) -> ArgumentChange {
        // Made-up rows give each variable a value of its own. So that `rest` is
        // a part of `xs` shows only in the real rows, whereas that `n - 1` is
        // one less than `n` shows in all of them.
        let all_rows = &argument.column;
        let real_rows = &argument.column[..self.real_rows];
        let is_data = parameter[0]
            .as_ref()
            .is_some_and(|value| value.is_list() || value.constructor_name().is_some());

        if argument.is_leaf() && always(all_rows, is_equal, parameter) {
            return ArgumentChange::Unchanged;
        }

        // These can look smaller in a few rows only by chance: a constant, a
        // made-up result, or data that is put together from several operands.
        let is_assembled = is_data && argument.operands.len() > 1;
        if argument.is_constant || argument.is_recursive || is_assembled {
            return ArgumentChange::Unrelated;
        }

        // These are the two steps that people usually recurse by: to a part of
        // the data, and to the number before.
        if (is_data && always(real_rows, is_part, parameter))
            || (argument.is_leaf() && always(all_rows, is_one_less, parameter))
        {
            return ArgumentChange::Step;
        }

        // A part of another parameter says nothing about this one.
        let mut others = self.parameters_other_than(position);
        if is_data && others.clone().any(|other| always(real_rows, is_part, other)) {
            return ArgumentChange::Unrelated;
        }

        // Any other way of shrinking will do too, such as `n / 10`. A recursion
        // can also count up, towards another parameter.
        if always(real_rows, is_smaller, parameter)
            || (always(all_rows, is_one_more, parameter)
                && others.any(|bound| always(real_rows, was_within, bound)))
        {
            return ArgumentChange::Nearer;
        }
        ArgumentChange::Unrelated
    }

    /// The columns of the parameters in scope, but for the one at `position`.
    fn parameters_other_than(
        &self,
        position: usize,
    ) -> impl Iterator<Item = &Column> + Clone {
        let before = &self.parameters[..position];
        let after = &self.parameters[position + 1..];
        before.iter().chain(after).flatten()
    }
}

/// Judges an argument that has no parameter to be compared with. A variable or
/// an idiom gets the benefit of the doubt.
fn guess_change(argument: &Phrase) -> ArgumentChange {
    if argument.is_leaf() && !argument.is_constant {
        ArgumentChange::Nearer
    } else {
        ArgumentChange::Unrelated
    }
}

/// A relation between two values. It gives `None` if it does not apply to them.
type Relation = fn(&Value, &Value) -> Option<bool>;

/// Whether a relation applies in some row, and holds in each where it applies.
fn always(left: &[Option<Value>], relation: Relation, right: &Column) -> bool {
    let mut answers = left
        .iter()
        .zip(right)
        .filter_map(|(left, right)| relation(left.as_ref()?, right.as_ref()?));
    answers.next() == Some(true) && answers.all(|holds| holds)
}

/// Whether `part` is strictly inside `whole`. This does not apply, and gives
/// `None`, if `whole` has no parts.
pub(super) fn is_part(part: &Value, whole: &Value) -> Option<bool> {
    if whole.fields().is_empty() {
        return None;
    }
    Some(has_part(whole, part.digest(), PART_DEPTH))
}

/// Whether a value with this digest is at most `depth` levels inside `whole`.
fn has_part(whole: &Value, digest: u64, depth: usize) -> bool {
    // A function's fields are what it has captured, which no pattern can reach.
    if depth == 0 || whole.is_function() {
        return false;
    }
    let mut fields = whole.fields().iter();
    fields.any(|field| field.digest() == digest || has_part(field, digest, depth - 1))
}

fn is_equal(left: &Value, right: &Value) -> Option<bool> {
    Some(left.digest() == right.digest())
}

fn is_one_less(left: &Value, right: &Value) -> Option<bool> {
    Some(left.as_int()?.checked_add(1) == right.as_int())
}

fn is_one_more(left: &Value, right: &Value) -> Option<bool> {
    is_one_less(right, left)
}

/// Whether `left` is nearer to zero than `right`, or has fewer parts. This does
/// not apply if `right` is zero, where a recursion would have ended.
fn is_smaller(left: &Value, right: &Value) -> Option<bool> {
    let limit = magnitude(right);
    if limit == 0 {
        return None;
    }
    Some(magnitude(left) < limit)
}

/// An integer's distance from zero, or the size of any other value.
fn magnitude(value: &Value) -> u64 {
    match value.as_int() {
        Some(n) => n.unsigned_abs(),
        None => value.size(MAX_MEASURED_SIZE) as u64,
    }
}

/// Whether a counter that has just gone up by one was at most its bound.
fn was_within(counter: &Value, bound: &Value) -> Option<bool> {
    Some(counter.as_int()?.saturating_sub(1) <= bound.as_int()?)
}
