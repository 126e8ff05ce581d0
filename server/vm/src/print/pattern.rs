//! Prints the patterns of core terms, such as the `(a, b)` in the stuck value
//! `let (a, b) = ? in a`. Type annotations are not shown.

use filbert_statics::core::{Core, PatternId, PatternKind};
use filbert_syntax::{Level, deeper};

use super::{
    data::write_value,
    writer::{Printed, Writer},
};
use crate::value::Value;

/// The most bytes of a pattern that are shown. It is more than anyone writes by
/// hand, and bounds the cost of one that was generated.
const MAX_PATTERN_BYTES: usize = 1000;

/// A pattern as source text.
pub fn pattern_text(core: &Core, pattern: PatternId) -> String {
    Writer::plain_text(MAX_PATTERN_BYTES, |writer| {
        write_pattern(writer, core, pattern, Level::Open)
    })
}

fn write_pattern(
    writer: &mut Writer,
    core: &Core,
    pattern: PatternId,
    loosest: Level,
) -> Printed {
    match &core[pattern].kind {
        PatternKind::Wildcard => writer.write("_"),
        PatternKind::Hole => writer.write("?"),
        PatternKind::Bind(local) => writer.write(core[*local].name.as_str()),
        PatternKind::Literal(literal) => {
            write_value(writer, &Value::literal(literal), Level::Open)
        }
        PatternKind::Tuple(labels, fields) => {
            writer
                .tuple(*labels, fields, |writer, field| write_inner(writer, core, *field))
        }
        PatternKind::List(elements) => {
            writer.list(elements, |writer, element| write_inner(writer, core, *element))
        }
        PatternKind::Cons(head, tail) => {
            writer.at_level(Level::Cons, loosest, |writer| {
                // `::` groups to the right, so only a head may need brackets.
                deeper(|| write_pattern(writer, core, *head, Level::Add))?;
                writer.write(" :: ")?;
                write_inner(writer, core, *tail)
            })
        }
        PatternKind::Construct(name, None) => writer.write(name.as_str()),
        PatternKind::Construct(name, Some(payload)) => {
            writer.write(name.as_str())?;
            match core[*payload].kind {
                // A tuple's own brackets serve as those of the constructor.
                PatternKind::Tuple(..) => write_inner(writer, core, *payload),
                _ => writer.bracketed(|writer| write_inner(writer, core, *payload)),
            }
        }
        PatternKind::Marked(content) => {
            writer.write("{! ")?;
            write_inner(writer, core, *content)?;
            writer.write(" !}")
        }
    }
}

/// Prints a subpattern in a place where it needs no brackets.
fn write_inner(writer: &mut Writer, core: &Core, subpattern: PatternId) -> Printed {
    deeper(|| write_pattern(writer, core, subpattern, Level::Open))
}
