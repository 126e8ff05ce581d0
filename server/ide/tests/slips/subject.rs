//! A program that slips are made in, and its functions.

use filbert_syntax::{
    File, PlacedItem, TextRange,
    ast::{ExprId, ExprKind, Item, ItemKind, PatKind, Statement, StatementKind},
    parse,
};

/// A program with no syntax error, in which every member has a witness: a
/// top-level variable that shows its value.
pub struct Subject {
    pub file: File,
    pub is_indented: bool,
}

/// The definition of a function that has several lines.
pub struct Function {
    /// From the `let` to its `in`, or to the end of the member.
    pub range: TextRange,
    /// What follows the `=`.
    pub value: TextRange,
    /// The first variable of its parameter, and where that is written.
    pub parameter: (String, TextRange),
    pub is_member: bool,
}

impl Subject {
    /// The program as it is written, and with every line at the margin. There
    /// are none if it has a syntax error.
    pub fn in_both_layouts(text: &str) -> Vec<Self> {
        let file = parse(text);
        if !file.problems.is_empty() {
            return Vec::new();
        }
        let indented = with_witnesses(&file);
        let lines: Vec<_> = indented.lines().map(str::trim_start).collect();
        vec![
            Self { file: parse(&indented), is_indented: true },
            Self { file: parse(&lines.join("\n")), is_indented: false },
        ]
    }

    pub fn text(&self) -> &str {
        &self.file.text
    }

    /// The functions at the top level, and in the modules there.
    pub fn functions(&self) -> Vec<Function> {
        let mut functions = Vec::new();
        for placed in &self.file.items {
            let ItemKind::Statement(statement) = &placed.item.kind else { continue };
            functions.extend(function(placed, statement, false));
            for member in members(&placed.item, statement) {
                functions.extend(function(placed, member, true));
            }
        }
        functions
    }
}

/// The text of `file`, with a line such as `let seen_M_a = M.a in` after the
/// module `M` for each of its members.
fn with_witnesses(file: &File) -> String {
    let mut text = file.text.clone();
    for placed in file.items.iter().rev() {
        let item = &placed.item;
        let ItemKind::Statement(statement) = &item.kind else { continue };
        let Some(module) = name(item, statement) else { continue };
        for member in members(item, statement).iter().filter_map(|it| name(item, it)) {
            let witness = format!("\nlet seen_{module}_{member} = {module}.{member} in");
            text.insert_str(placed.range().end().into(), &witness);
        }
    }
    text
}

/// The members of the module that `statement` defines, if it defines one.
fn members<'a>(item: &'a Item, statement: &Statement) -> &'a [Statement] {
    match value(statement).map(|value| &item[value].kind) {
        Some(ExprKind::Module(members)) => members,
        _ => &[],
    }
}

fn value(statement: &Statement) -> Option<ExprId> {
    match statement.kind {
        StatementKind::Let { value, .. } | StatementKind::Module { value, .. } => {
            Some(value)
        }
        _ => None,
    }
}

/// The first variable that `statement` binds.
fn name(item: &Item, statement: &Statement) -> Option<String> {
    value(statement)?;
    variables_in(item, statement.range).next().map(|(name, _)| name)
}

/// The variables that patterns bind within `range` of the item, in order.
fn variables_in(
    item: &Item,
    range: TextRange,
) -> impl Iterator<Item = (String, TextRange)> {
    let mut variables = Vec::new();
    for pat in item.pats.values().filter(|pat| range.contains_range(pat.range)) {
        if let PatKind::Var(name) = pat.kind {
            variables.push((name.to_string(), pat.range));
        }
    }
    variables.sort_by_key(|(_, range)| range.start());
    variables.into_iter()
}

/// The function that `statement` defines, if it is one of several lines.
fn function(
    placed: &PlacedItem,
    statement: &Statement,
    is_member: bool,
) -> Option<Function> {
    let item = &placed.item;
    let value = &item[value(statement)?];

    // The first variable is the function's own name.
    let (name, range) = variables_in(item, statement.range).nth(1)?;
    let has_header =
        item.text[TextRange::new(statement.range.start(), range.start())].ends_with('(');
    let is_function = matches!(value.kind, ExprKind::Fun(..)) || has_header;
    let has_lines = item.text[statement.range].contains('\n');
    (is_function && has_lines).then(|| Function {
        range: statement.range + placed.start,
        value: value.range + placed.start,
        parameter: (name, range + placed.start),
        is_member,
    })
}
