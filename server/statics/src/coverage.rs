//! Which values a list of patterns misses, and which patterns no value reaches.
//!
//! This is the usefulness algorithm of Maranget's "Warnings for pattern matching", under a budget.

use filbert_syntax::{Name, deeper};

use crate::{
    Labels, Type, TypeKind,
    core::{Literal, Pattern, PatternId, PatternKind},
};

/// How many rows one question may look at. Past it the patterns get the benefit of the doubt.
const BUDGET: usize = 2_000_000;
const MAX_EXAMPLES: usize = 24;

#[derive(Clone, PartialEq)]
enum Head<'a> {
    Tuple(Labels),
    Nil,
    Cons,
    Variant(Name, bool),
    Literal(&'a Literal),
}

#[derive(Clone, Copy)]
enum Cell<'a> {
    Any,
    Pattern(PatternId),
    /// What is left of a list pattern.
    Elements(&'a [PatternId]),
}

/// The first column is last, so that taking it off is cheap.
type Row<'a> = Vec<Cell<'a>>;

pub(crate) struct Coverage<'a> {
    patterns: &'a [Pattern],
    budget: usize,
}

impl<'a> Coverage<'a> {
    pub fn new(patterns: &'a [Pattern]) -> Self {
        Self { patterns, budget: BUDGET }
    }

    /// Patterns for values of type `ty` that no rule matches.
    pub fn missed(&mut self, rules: &[PatternId], ty: &Type) -> Vec<String> {
        let rows = rules.iter().map(|&rule| vec![Cell::Pattern(rule)]).collect();
        self.examples(rows, vec![ty.clone()]).into_iter().flatten().collect()
    }

    /// The indexes of the rules that no value reaches.
    pub fn redundant(&mut self, rules: &[PatternId], ty: &Type) -> Vec<usize> {
        let (mut earlier, mut redundant) = (Vec::new(), Vec::new());
        for (index, &rule) in rules.iter().enumerate() {
            let row = vec![Cell::Pattern(rule)];
            if !self.spend(index) {
                break;
            }
            if !self.is_useful(earlier.clone(), row.clone(), vec![ty.clone()]) {
                redundant.push(index);
            }
            earlier.extend(self.is_finished(rule).then_some(row));
        }
        redundant
    }

    fn kind(&self, id: PatternId) -> &'a PatternKind {
        &self.patterns[u32::from(id.into_raw()) as usize].kind
    }

    fn is_finished(&self, id: PatternId) -> bool {
        let mut finished =
            !matches!(self.kind(id), PatternKind::Hole | PatternKind::Marked(_));
        self.kind(id).for_each_child(|child| {
            finished = finished && deeper(|| self.is_finished(child))
        });
        finished
    }

    fn spend(&mut self, rows: usize) -> bool {
        self.budget = self.budget.saturating_sub(rows + 1);
        self.budget > 0
    }

    fn split(&self, cell: Cell<'a>) -> Option<(Head<'a>, Vec<Cell<'a>>)> {
        let kind = match cell {
            Cell::Any => return None,
            Cell::Elements([]) => return Some((Head::Nil, Vec::new())),
            Cell::Elements([head, tail @ ..]) => {
                return Some((
                    Head::Cons,
                    vec![Cell::Pattern(*head), Cell::Elements(tail)],
                ));
            }
            Cell::Pattern(id) => self.kind(id),
        };
        let head = match kind {
            PatternKind::List(elements) => return self.split(Cell::Elements(elements)),
            PatternKind::Literal(literal) => Head::Literal(literal),
            PatternKind::Tuple(labels, _) => Head::Tuple(*labels),
            PatternKind::Cons(..) => Head::Cons,
            PatternKind::Construct(name, payload) => {
                Head::Variant(*name, payload.is_some())
            }
            PatternKind::Wildcard
            | PatternKind::Bind(_)
            | PatternKind::Hole
            | PatternKind::Marked(_) => return None,
        };
        let mut parts = Vec::new();
        kind.for_each_child(|part| parts.push(Cell::Pattern(part)));
        Some((head, parts))
    }

    fn head(&self, row: &Row<'a>) -> Option<Head<'a>> {
        Some(self.split(*row.last()?)?.0)
    }

    /// The rows that match `head`, or any other head if there is none, with its parts as columns.
    fn specialize(&self, rows: &[Row<'a>], head: Option<&Head>) -> Vec<Row<'a>> {
        let specialize = |row: &Row<'a>| {
            let (&first, rest) = row.split_last()?;
            let parts = match self.split(first) {
                Some((found, parts)) => (Some(&found) == head).then_some(parts)?,
                None => vec![Cell::Any; head.map_or(0, Head::arity)],
            };
            Some(rest.iter().copied().chain(parts.into_iter().rev()).collect())
        };
        rows.iter().filter_map(specialize).collect()
    }

    fn is_useful(
        &mut self,
        rows: Vec<Row<'a>>,
        row: Row<'a>,
        mut types: Vec<Type>,
    ) -> bool {
        let Some(ty) = types.pop() else { return rows.is_empty() };
        if !self.spend(rows.len() * row.len()) {
            return true;
        }
        let used: Vec<_> = rows.iter().filter_map(|row| self.head(row)).collect();
        let heads = match (self.head(&row), signature(&ty)) {
            (Some(head), _) => vec![Some(head)],
            (None, Some(all)) if all.iter().all(|head| used.contains(head)) => {
                all.into_iter().map(Some).collect()
            }
            (None, _) => vec![None],
        };
        heads.iter().map(Option::as_ref).any(|head| {
            let (rows, mut row) = (
                self.specialize(&rows, head),
                self.specialize(std::slice::from_ref(&row), head),
            );
            let types = columns(&types, head, &ty);
            row.pop()
                .is_some_and(|row| deeper(|| self.is_useful(rows, row, types)))
        })
    }

    /// Rows of pattern text, in the order of [`Row`], for values that `rows` miss.
    fn examples(
        &mut self,
        mut rows: Vec<Row<'a>>,
        mut types: Vec<Type>,
    ) -> Vec<Vec<String>> {
        let matches_all =
            |row: &Row<'a>| row.iter().all(|&cell| self.split(cell).is_none());
        if rows.iter().any(matches_all) || !self.spend(rows.len() * types.len()) {
            return Vec::new();
        }
        let Some(ty) = types.pop() else { return vec![Vec::new()] };
        if ty.is_unknown() {
            rows.iter_mut()
                .filter_map(|row| row.last_mut())
                .for_each(|cell| *cell = Cell::Any);
        }
        let is_inspected = rows.iter().any(|row| self.head(row).is_some());
        let heads = match signature(&ty).or_else(|| open_signature(&ty)) {
            Some(all) if is_inspected || all.is_empty() && !is_open_sum(&ty) => {
                all.into_iter().map(Some).collect()
            }
            _ => vec![None],
        };
        let mut examples = Vec::new();
        for head in heads.iter().map(Option::as_ref) {
            let (rows, types) =
                (self.specialize(&rows, head), columns(&types, head, &ty));
            for mut example in deeper(|| self.examples(rows, types)) {
                let parts =
                    example.split_off(example.len() - head.map_or(0, Head::arity));
                example.push(head.map_or("_".into(), |head| {
                    head.spell(parts.into_iter().rev().collect())
                }));
                examples.push(example);
            }
            if examples.len() >= MAX_EXAMPLES {
                break;
            }
        }
        examples
    }
}

/// Every head that a value of the type can have, if they can be listed.
fn signature(ty: &Type) -> Option<Vec<Head<'static>>> {
    static BOOLS: [Literal; 2] = [Literal::Bool(true), Literal::Bool(false)];
    match ty.kind() {
        TypeKind::Bool => Some(BOOLS.iter().map(Head::Literal).collect()),
        TypeKind::List(_) => Some(vec![Head::Nil, Head::Cons]),
        TypeKind::Tuple(labels, _) => Some(vec![Head::Tuple(*labels)]),
        _ => open_signature(ty).filter(|_| !is_open_sum(ty)),
    }
}

/// The known variants of a sum. Like `?`, the unknown ones count as covered.
fn open_signature(ty: &Type) -> Option<Vec<Head<'static>>> {
    Some(
        ty.variants()?
            .0
            .iter()
            .map(|v| Head::Variant(v.name, v.payload.is_some()))
            .collect(),
    )
}

fn is_open_sum(ty: &Type) -> bool {
    ty.variants().is_some_and(|(_, open)| open)
}

/// The column types once the first, of type `ty`, has been replaced by the parts of `head`.
fn columns(rest: &[Type], head: Option<&Head>, ty: &Type) -> Vec<Type> {
    let parts = match head {
        Some(Head::Tuple(labels)) => ty.matched_tuple(labels.width()),
        Some(Head::Cons) => ty.matched_list().map(|element| vec![element, ty.clone()]),
        Some(Head::Variant(name, true)) => {
            ty.variant(*name).and_then(|v| Some(vec![v.payload?]))
        }
        _ => None,
    };
    let parts =
        parts.unwrap_or_else(|| vec![Type::unknown(); head.map_or(0, Head::arity)]);
    rest.iter().cloned().chain(parts.into_iter().rev()).collect()
}

impl Head<'_> {
    fn arity(&self) -> usize {
        match self {
            Self::Tuple(labels) => labels.width(),
            Self::Cons => 2,
            Self::Variant(_, has_payload) => usize::from(*has_payload),
            Self::Nil | Self::Literal(_) => 0,
        }
    }

    fn spell(&self, parts: Vec<String>) -> String {
        match (self, parts.as_slice()) {
            (Self::Cons, [head, tail]) if head.contains("::") && !head.ends_with(')') => {
                format!("({head}) :: {tail}")
            }
            (Self::Cons, _) => parts.join(" :: "),
            (Self::Nil, _) => "[]".into(),
            (Self::Tuple(_), _) => format!("({})", parts.join(", ")),
            (Self::Variant(name, _), [payload])
                if payload.starts_with('(') && payload.ends_with(')') =>
            {
                format!("{name}{payload}")
            }
            (Self::Variant(name, _), [payload]) => format!("{name}({payload})"),
            (Self::Variant(name, _), _) => name.to_string(),
            (Self::Literal(literal), _) => (**literal == Literal::Bool(true)).to_string(),
        }
    }
}
