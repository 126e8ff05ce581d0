//! Prints holes, with the values that were in scope at their instances.
//!
//! For `let f = fun n: Int -> n * ?k in [f(4), f(5)]`:
//!
//! ```text
//! Hole ?k : Int  line 1, 2 instances
//!   ?k:1  n = 4
//!   ?k:2  n = 5
//! ```

use std::io::{self, Write};

use filbert_dynamics::{InstanceId, Value};
use filbert_ide::{
    Analysis, Outcome, TypeScopes,
    text::{counted, cut, inert},
};

use super::style::{FAINT, NOTABLE};

/// How many instances of a hole are shown, so that one hole fits on a screen.
const MAX_INSTANCES: usize = 10;

/// How many holes an error message names before it gets too long to read.
const MAX_NAMES: usize = 20;

/// The columns of a wide terminal. A value is cut to this width, and the values
/// of an instance share a line only if they fit in it.
const WIDTH: usize = 100;

/// The bytes that a value is printed to before it is cut to [`WIDTH`]. A
/// character takes up to four.
const VALUE_BYTES: usize = 4 * WIDTH;

/// What parts the values of an instance that share a line.
const COMMA: &str = ", ";

/// Writes a heading for the hole of this index, and then its first instances.
pub fn write(
    out: &mut impl Write,
    analysis: &Analysis,
    outcome: &Outcome,
    scopes: &TypeScopes,
    hole: usize,
) -> io::Result<()> {
    let named = &outcome.holes[hole].named;
    let count = outcome.holes[hole].instance_count();
    let ty = scopes.shown(&named.hole.ty, named.range.start()).to_string();
    let line = analysis.lines.line(named.range.start()) + 1;
    let reached = match count {
        0 => "not reached".into(),
        _ => counted(count as u64, "instance"),
    };
    writeln!(
        out,
        "{NOTABLE}Hole ?{}{NOTABLE:#} : {}  {FAINT}line {line}, {reached}{FAINT:#}",
        inert(&named.name),
        inert(&ty)
    )?;

    for index in 0..count.min(MAX_INSTANCES) {
        write_instance(out, outcome, InstanceId { hole, index })?;
    }
    if count > MAX_INSTANCES {
        writeln!(out, "  {FAINT}+{} more{FAINT:#}", count - MAX_INSTANCES)?;
    }
    Ok(())
}

/// Writes the value inside a non-empty hole, and the instance's variables.
/// An instance with neither is left out.
fn write_instance(
    out: &mut impl Write,
    outcome: &Outcome,
    instance: InstanceId,
) -> io::Result<()> {
    let mut parts = Vec::new();
    if let Some(content) = outcome.content(instance) {
        parts.push(format!("{{! {} !}}", print_short(outcome, content)));
    }
    for binding in outcome.bindings(instance) {
        let name = inert(binding.name.as_str());
        parts.push(format!("{name} = {}", print_short(outcome, binding.value)));
    }
    if parts.is_empty() {
        return Ok(());
    }

    let label = format!("?{}", inert(&outcome.label(instance)));
    let length: usize = parts.iter().map(|part| part.len() + COMMA.len()).sum();
    let separator = if length > WIDTH {
        // Each part gets its own line, and starts right under the first part.
        format!("\n  {}  ", " ".repeat(label.chars().count()))
    } else {
        COMMA.into()
    };
    writeln!(out, "  {NOTABLE}{label}{NOTABLE:#}  {}", parts.join(&separator))
}

fn print_short(outcome: &Outcome, value: &Value) -> String {
    cut(&outcome.print(value, VALUE_BYTES), WIDTH)
}

/// The names of a program's first holes, such as `1, low, 2`, for an error
/// message about a name that is none of them.
pub fn list_names(analysis: &Analysis) -> String {
    let first_holes = analysis.holes().iter().take(MAX_NAMES);
    let names: Vec<_> = first_holes.map(|hole| hole.name.as_str()).collect();
    names.join(", ")
}
