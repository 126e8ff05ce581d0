//! Finds the values that a list of patterns misses, and the patterns that no
//! value reaches.
//!
//! This is the usefulness algorithm of Maranget's "Warnings for pattern
//! matching". The patterns form a *matrix*, with a row for each rule and a
//! column for each part of the value that is still to be looked at. One step
//! picks a *head*, an outermost form that the value in the first column may
//! have, and *specializes* the matrix: it keeps the rows that allow that head,
//! and replaces the column by the head's parts.
//!
//! ```text
//! case xs                  for `[]`     for `_ :: _`
//! | [] => …                one row      dropped
//! | true :: rest => …      dropped      true, rest
//! end
//! ```
//!
//! Specializing the last matrix for `false` leaves no row, so `false :: _` is
//! missed.
//!
//! What is unfinished gets the benefit of the doubt. A pattern with a hole may
//! cover anything but hides no later rule, and any pattern covers type `?`.

use filbert_syntax::{Name, deeper};

use crate::{
    core::{Literal, Pattern, PatternId, PatternKind},
    labels::Labels,
    types::{Type, TypeKind},
};

/// How many matrix entries one question may look at, since the algorithm is
/// exponential at worst. What has not been found by then goes unreported.
const MAX_ENTRIES_VISITED: usize = 2_000_000;

/// The search for missed values tries no further heads once it has this many
/// examples. Their number can be exponential, and few are of use to a reader.
const ENOUGH_EXAMPLES: usize = 24;

/// Answers one question about the patterns of a `case`, `let` or function.
pub(crate) struct Coverage<'a> {
    /// All the patterns of the item, indexed by [`PatternId`].
    patterns: &'a [Pattern],
    /// What is left of [`MAX_ENTRIES_VISITED`].
    entries_left: usize,
}

/// What one rule demands of one part of the value.
#[derive(Clone, Copy)]
enum MatrixEntry<'a> {
    /// Nothing: it stands for a part of what a variable or wildcard matches.
    Any,
    Pattern(PatternId),
    /// The remaining elements of a pattern `[a, b, …]`, which is read as
    /// `a :: b :: … :: []`.
    Elements(&'a [PatternId]),
}

/// What one rule demands of each column. The first column is stored last, so
/// that taking it off is cheap. Column types and examples are stored likewise.
type MatrixRow<'a> = Vec<MatrixEntry<'a>>;

/// The text of a pattern for each column, which together describe values that
/// no row matches.
type MissedRow = Vec<String>;

/// The outermost form of a value, which a pattern can test for.
///
/// Where this module specializes for an `Option<PatternHead>`, `None` stands
/// for all the heads that no row mentions.
#[derive(Clone, PartialEq)]
enum PatternHead<'a> {
    Tuple(Labels),
    Nil,
    Cons,
    Variant { name: Name, has_payload: bool },
    Literal(&'a Literal),
}

impl<'a> Coverage<'a> {
    pub fn new(patterns: &'a [Pattern]) -> Self {
        Self { patterns, entries_left: MAX_ENTRIES_VISITED }
    }

    /// The text of patterns for values of type `ty` that no rule matches.
    pub fn missed(mut self, rules: &[PatternId], ty: &Type) -> Vec<String> {
        let rows = rules.iter().map(|&rule| vec![MatrixEntry::Pattern(rule)]).collect();
        // There is one column, so each missed row is one pattern.
        self.missed_rows(rows, vec![ty.clone()])
            .into_iter()
            .flatten()
            .collect()
    }

    /// The indexes of the rules that no value of type `ty` reaches.
    pub fn redundant(mut self, rules: &[PatternId], ty: &Type) -> Vec<usize> {
        let mut earlier = Vec::new();
        let mut redundant = Vec::new();
        for (index, &rule) in rules.iter().enumerate() {
            // Pay for copying the earlier rows.
            if !self.spend(index) {
                break;
            }
            let row = vec![MatrixEntry::Pattern(rule)];
            if !self.is_useful(earlier.clone(), row.clone(), vec![ty.clone()]) {
                redundant.push(index);
            }
            // An unfinished pattern may yet turn out to match very little.
            if self.is_finished(rule) {
                earlier.push(row);
            }
        }
        redundant
    }

    /// Whether some value matches `new_row` but none of `rows`. `types` has
    /// the type of each column.
    fn is_useful(
        &mut self,
        rows: Vec<MatrixRow<'a>>,
        new_row: MatrixRow<'a>,
        mut types: Vec<Type>,
    ) -> bool {
        // With no column left to tell them apart, any row matches first.
        let Some(ty) = types.pop() else { return rows.is_empty() };

        // A search that gives up must not call a rule redundant.
        if !self.spend(rows.len() * new_row.len()) {
            return true;
        }

        for head in self.heads_for_new_row(&rows, &new_row, &ty) {
            let head = head.as_ref();
            let Some(new_row) = self.specialize_row(&new_row, head) else { continue };
            let rows = self.specialize(&rows, head);
            let types = specialize_types(&types, &ty, head);
            if deeper(|| self.is_useful(rows, new_row, types)) {
                return true;
            }
        }
        false
    }

    /// The heads under which `new_row` may be useful, where the first column
    /// has the type `ty`.
    fn heads_for_new_row(
        &self,
        rows: &[MatrixRow<'a>],
        new_row: &MatrixRow<'a>,
        ty: &Type,
    ) -> Vec<Option<PatternHead<'a>>> {
        if let Some(head) = self.first_head(new_row) {
            return vec![Some(head)];
        }

        // The new row allows every head. One that no row mentions is its best
        // chance, so only if there is none must each head be tried.
        let mentioned: Vec<_> =
            rows.iter().filter_map(|row| self.first_head(row)).collect();
        match known_heads(ty) {
            Some(all)
                if !is_open_sum(ty)
                    && all.iter().all(|head| mentioned.contains(head)) =>
            {
                all.into_iter().map(Some).collect()
            }
            _ => vec![None],
        }
    }

    /// Examples of the values that none of `rows` matches. `types` has the type
    /// of each column.
    fn missed_rows(
        &mut self,
        mut rows: Vec<MatrixRow<'a>>,
        mut types: Vec<Type>,
    ) -> Vec<MissedRow> {
        // A row that demands nothing leaves no value to be missed.
        if rows.iter().any(|row| self.matches_anything(row)) {
            return Vec::new();
        }
        if !self.spend(rows.len() * types.len()) {
            return Vec::new();
        }
        // A row of no columns would have matched anything, so there is no row
        // left, and the heads chosen on the way here describe a missed value.
        let Some(ty) = types.pop() else { return vec![MissedRow::new()] };

        // The values of type `?` cannot be listed, so any pattern covers them.
        if ty.is_unknown() {
            for first in rows.iter_mut().filter_map(|row| row.last_mut()) {
                *first = MatrixEntry::Any;
            }
        }

        // What is missed is, for each head, what the rows that allow it miss.
        let mut missed = Vec::new();
        for head in self.heads_to_cover(&rows, &ty) {
            let head = head.as_ref();
            let rows = self.specialize(&rows, head);
            let types = specialize_types(&types, &ty, head);
            for example in deeper(|| self.missed_rows(rows, types)) {
                missed.push(restore_head(example, head));
            }
            if missed.len() >= ENOUGH_EXAMPLES {
                break;
            }
        }
        missed
    }

    /// The heads that `rows` must cover in a first column of type `ty`. The `?`
    /// variant of a sum counts as covered, as the type `?` does.
    fn heads_to_cover(
        &self,
        rows: &[MatrixRow<'a>],
        ty: &Type,
    ) -> Vec<Option<PatternHead<'a>>> {
        let Some(all) = known_heads(ty) else { return vec![None] };

        // Splitting a column that no row looks at would never end on a
        // recursive type. But `Void` is split, into nothing, as it has no value
        // to miss.
        let is_inspected = rows.iter().any(|row| self.first_head(row).is_some());
        let is_void = all.is_empty() && !is_open_sum(ty);
        if is_inspected || is_void {
            all.into_iter().map(Some).collect()
        } else {
            vec![None]
        }
    }

    /// The rows that allow `head`, each with the head's parts in place of its
    /// first column.
    fn specialize(
        &self,
        rows: &[MatrixRow<'a>],
        head: Option<&PatternHead>,
    ) -> Vec<MatrixRow<'a>> {
        rows.iter().filter_map(|row| self.specialize_row(row, head)).collect()
    }

    /// The row with the parts of `head` in place of its first column, unless it
    /// demands another head there.
    fn specialize_row(
        &self,
        row: &MatrixRow<'a>,
        head: Option<&PatternHead>,
    ) -> Option<MatrixRow<'a>> {
        let (&first, rest) = row.split_last()?;
        let parts = match self.split(first) {
            Some((demanded, parts)) if Some(&demanded) == head => parts,
            Some(_) => return None,
            None => vec![MatrixEntry::Any; arity(head)],
        };
        Some(rest.iter().copied().chain(parts.into_iter().rev()).collect())
    }

    /// The head that an entry demands, with what it demands of the head's
    /// parts. There is none if the entry matches anything.
    fn split(
        &self,
        entry: MatrixEntry<'a>,
    ) -> Option<(PatternHead<'a>, Vec<MatrixEntry<'a>>)> {
        let kind = match entry {
            MatrixEntry::Any => return None,
            MatrixEntry::Elements([]) => return Some((PatternHead::Nil, Vec::new())),
            MatrixEntry::Elements([first, rest @ ..]) => {
                let parts =
                    vec![MatrixEntry::Pattern(*first), MatrixEntry::Elements(rest)];
                return Some((PatternHead::Cons, parts));
            }
            MatrixEntry::Pattern(id) => self.kind(id),
        };
        let head = match kind {
            PatternKind::List(elements) => {
                return self.split(MatrixEntry::Elements(elements));
            }
            PatternKind::Literal(literal) => PatternHead::Literal(literal),
            PatternKind::Tuple(labels, _) => PatternHead::Tuple(*labels),
            PatternKind::Cons(..) => PatternHead::Cons,
            PatternKind::Construct(name, payload) => {
                PatternHead::Variant { name: *name, has_payload: payload.is_some() }
            }
            PatternKind::Wildcard
            | PatternKind::Bind(_)
            | PatternKind::Hole
            | PatternKind::Marked(_) => return None,
        };

        let mut parts = Vec::new();
        kind.for_each_child(|part| parts.push(MatrixEntry::Pattern(part)));
        Some((head, parts))
    }

    /// The head that a row demands in its first column, if any.
    fn first_head(&self, row: &MatrixRow<'a>) -> Option<PatternHead<'a>> {
        let (head, _) = self.split(*row.last()?)?;
        Some(head)
    }

    fn matches_anything(&self, row: &MatrixRow<'a>) -> bool {
        row.iter().all(|&entry| self.split(entry).is_none())
    }

    /// Whether a pattern has neither a hole nor an error anywhere in it.
    fn is_finished(&self, id: PatternId) -> bool {
        let kind = self.kind(id);
        let mut is_finished = !matches!(kind, PatternKind::Hole | PatternKind::Marked(_));
        kind.for_each_child(|child| {
            is_finished = is_finished && deeper(|| self.is_finished(child));
        });
        is_finished
    }

    fn kind(&self, id: PatternId) -> &'a PatternKind {
        &self.patterns[u32::from(id.into_raw()) as usize].kind
    }

    /// Pays for a step that looks at so many entries, and says whether the
    /// search may go on. Even a step on an empty matrix costs something.
    fn spend(&mut self, entries: usize) -> bool {
        self.entries_left = self.entries_left.saturating_sub(entries + 1);
        self.entries_left > 0
    }
}

/// The heads that a value of type `ty` can have, if they can be listed. For a
/// sum with a `?` variant, they are those of its other variants.
fn known_heads(ty: &Type) -> Option<Vec<PatternHead<'static>>> {
    static BOOLS: [Literal; 2] = [Literal::Bool(true), Literal::Bool(false)];
    match ty.kind() {
        TypeKind::Bool => Some(BOOLS.iter().map(PatternHead::Literal).collect()),
        TypeKind::List(_) => Some(vec![PatternHead::Nil, PatternHead::Cons]),
        TypeKind::Tuple(labels, _) => Some(vec![PatternHead::Tuple(*labels)]),
        _ => {
            let (variants, _) = ty.variants()?;
            let heads = variants.iter().map(|variant| PatternHead::Variant {
                name: variant.name,
                has_payload: variant.payload.is_some(),
            });
            Some(heads.collect())
        }
    }
}

/// Whether the type is a sum with a `?` variant.
fn is_open_sum(ty: &Type) -> bool {
    ty.variants().is_some_and(|(_, open)| open)
}

/// How many columns take the place of one that is specialized for `head`.
fn arity(head: Option<&PatternHead>) -> usize {
    match head {
        Some(PatternHead::Tuple(labels)) => labels.width(),
        Some(PatternHead::Cons) => 2,
        Some(PatternHead::Variant { has_payload: true, .. }) => 1,
        Some(PatternHead::Variant { has_payload: false, .. }) => 0,
        Some(PatternHead::Nil | PatternHead::Literal(_)) | None => 0,
    }
}

/// The types of the columns once the first, of type `first`, has been replaced
/// by the parts of `head`.
fn specialize_types(
    rest: &[Type],
    first: &Type,
    head: Option<&PatternHead>,
) -> Vec<Type> {
    // A type such as `?` does not say what the parts are.
    let known = head.and_then(|head| head.part_types(first));
    let parts = known.unwrap_or_else(|| vec![Type::unknown(); arity(head)]);
    rest.iter().cloned().chain(parts.into_iter().rev()).collect()
}

/// Undoes the specialization of an example, by folding the columns for the
/// parts of `head` back into one.
fn restore_head(mut example: MissedRow, head: Option<&PatternHead>) -> MissedRow {
    let mut parts = example.split_off(example.len() - arity(head));
    parts.reverse();
    example.push(match head {
        Some(head) => head.spell(&parts),
        None => "_".into(),
    });
    example
}

impl PatternHead<'_> {
    /// The types of this head's parts in a value of type `ty`, if it has parts
    /// and the type tells.
    fn part_types(&self, ty: &Type) -> Option<Vec<Type>> {
        match self {
            Self::Tuple(labels) => ty.matched_tuple(labels.width()),
            Self::Cons => Some(vec![ty.matched_list()?, ty.clone()]),
            Self::Variant { name, has_payload: true } => {
                Some(vec![ty.variant(*name)?.payload?])
            }
            Self::Variant { has_payload: false, .. } | Self::Nil | Self::Literal(_) => {
                None
            }
        }
    }

    /// The text of the pattern with this head and these parts.
    fn spell(&self, parts: &[String]) -> String {
        match (self, parts) {
            // `::` groups to the right, so one on its left needs brackets.
            (Self::Cons, [first, rest])
                if first.contains("::") && !first.ends_with(')') =>
            {
                format!("({first}) :: {rest}")
            }
            (Self::Cons, _) => parts.join(" :: "),
            (Self::Nil, _) => "[]".into(),
            (Self::Tuple(_), _) => format!("({})", parts.join(", ")),
            // A tuple's own brackets serve the constructor: `C(_, _)`.
            (Self::Variant { name, .. }, [payload])
                if payload.starts_with('(') && payload.ends_with(')') =>
            {
                format!("{name}{payload}")
            }
            (Self::Variant { name, .. }, [payload]) => format!("{name}({payload})"),
            (Self::Variant { name, .. }, _) => name.to_string(),
            // The only literals that `known_heads` lists are the two Booleans.
            (Self::Literal(Literal::Bool(true)), _) => "true".into(),
            (Self::Literal(_), _) => "false".into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{problem::ProblemKind, testing::check};

    /// All the examples for a `case`, of which its message shows only one.
    fn missed(ty: &str, rules: &str) -> Vec<String> {
        let program = check(&format!("case ? : ({ty}) {rules} end"));
        match &program.items[0].checked.problems[..] {
            [] => Vec::new(),
            [problem] if let ProblemKind::Inexhaustive(missed) = &problem.kind => {
                missed.clone()
            }
            problems => panic!("{problems:?}"),
        }
    }

    #[test]
    fn each_missed_form_gets_an_example() {
        assert_eq!(missed("[Bool]", "| [] => 0 | true :: _ => 1"), ["false :: _"]);
        assert_eq!(missed("[[Int]]", "| [] :: _ => 0"), ["[]", "(_ :: _) :: _"]);
        assert_eq!(missed("A + B(Int) + C", "| A => 0"), ["B(_)", "C"]);
        assert_eq!(
            missed("+ P(Bool, Bool)", "| P(true, false) => 0"),
            ["P(true, true)", "P(false, _)"]
        );
    }

    #[test]
    fn what_is_unknown_or_has_no_value_counts_as_covered() {
        assert_eq!(missed("A + B + ?", "| A => 0"), ["B"]);
        assert_eq!(missed("(?, Bool)", "| (1, true) => 0"), ["(_, false)"]);
        assert_eq!(missed("A + B(Void) + C", "| A => 0"), ["C"]);
    }

    #[test]
    fn the_examples_are_limited() {
        let variants: Vec<_> = (0..100).map(|index| format!("C{index}")).collect();
        assert_eq!(missed(&variants.join(" + "), "| C0 => 0").len(), ENOUGH_EXAMPLES);
    }
}
