//! Prints a trace for people to read.
//!
//! ```text
//! fib(3)  line 2
//! └─ fib(3) ⇒ 2  [2.1]
//!    ├─ fib(2) ⇒ 1  [2.2, +2 calls]
//!    └─ fib(1) ⇒ 1  [2.5]
//! ```

use std::io::{self, Write};

use filbert_ide::{
    Analysis,
    calls::trace::{PlaceSample, PlaceSamples, Tree, TreeCall, item_label},
    text::{counted, cut, inert, pad},
};
use unicode_width::UnicodeWidthStr;

use crate::cli::style::{FAINT, NOTABLE, STRONG};

/// The columns of a result, which shares its line with its call.
const RESULT_WIDTH: usize = 48;

/// The columns of a sample.
const SAMPLE_WIDTH: usize = 100;

/// Samples of up to this many columns have their calls beside them.
const ALIGNED_WIDTH: usize = 32;

/// The columns after which no further caller of a sample is named.
const CALLERS_WIDTH: usize = 56;

/// Writes a tree. `caller` is the id of the call that it is under, if any.
pub fn write_tree(
    out: &mut impl Write,
    analysis: &Analysis,
    tree: &Tree,
    caller: Option<&str>,
) -> io::Result<()> {
    if tree.call_count == 0 {
        return match caller {
            Some(id) => writeln!(out, "Call {} makes no calls.", inert(id)),
            None => writeln!(out, "No function is called."),
        };
    }

    let of_items = tree
        .calls
        .chunk_by(|first, second| first.frame.item == second.frame.item);
    for (index, calls) in of_items.enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        match caller {
            Some(id) => writeln!(out, "{NOTABLE}Call {}{NOTABLE:#}", inert(id))?,
            None => write_item(out, analysis, calls[0].frame.item)?,
        }
        write_calls(out, calls, 0, "")?;
    }

    let unlisted = tree.call_count - tree.calls.len() as u64;
    if unlisted > 0 {
        writeln!(out, "{FAINT}… and {}{FAINT:#}", counted(unlisted, "more call"))?;
    }
    if let Some(call) = first_closed(&tree.calls) {
        let id = &call.frame.id;
        writeln!(out, "\n{FAINT}Open a call by its id, as in `--call {id}`.{FAINT:#}")?;
    }
    Ok(())
}

/// The first call whose own calls are not listed.
fn first_closed(calls: &[TreeCall]) -> Option<&TreeCall> {
    calls.iter().find_map(|call| match &call.callees {
        Tree { call_count: 1.., calls } if calls.is_empty() => Some(call),
        callees => first_closed(&callees.calls),
    })
}

fn write_item(out: &mut impl Write, analysis: &Analysis, item: usize) -> io::Result<()> {
    let line = analysis.lines.line(analysis.program.items[item].start) + 1;
    writeln!(
        out,
        "{NOTABLE}{}{NOTABLE:#}  {FAINT}line {line}{FAINT:#}",
        item_label(analysis, item)
    )
}

/// Writes some calls of one caller, which makes `unlisted` more after them.
fn write_calls(
    out: &mut impl Write,
    calls: &[TreeCall],
    unlisted: u64,
    indent: &str,
) -> io::Result<()> {
    for (index, call) in calls.iter().enumerate() {
        let is_last = index + 1 == calls.len() && unlisted == 0;
        let (twig, trunk) =
            if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
        let Tree { call_count, calls: callees } = &call.callees;

        let mut note = call.frame.id.clone();
        if let Some(line) = call.frame.nameless_line {
            note += &format!(", line {line}");
        }
        if callees.is_empty() && *call_count > 0 {
            note += &format!(", +{}", counted(*call_count, "call"));
        }
        let text = inert(&call.frame.text);
        let result = cut(&call.result, RESULT_WIDTH);
        write!(out, "{FAINT}{indent}{twig}{FAINT:#}")?;
        write!(out, "{text} ⇒ {STRONG}{result}{STRONG:#}")?;
        writeln!(out, "  {FAINT}[{note}]{FAINT:#}")?;

        if !callees.is_empty() {
            write_calls(
                out,
                callees,
                call_count - callees.len() as u64,
                &format!("{indent}{trunk}"),
            )?;
        }
    }
    if unlisted > 0 {
        writeln!(
            out,
            "{FAINT}{indent}└─ … and {}{FAINT:#}",
            counted(unlisted, "more call")
        )?;
    }
    Ok(())
}

/// Writes the values of a place, each with its callers.
pub fn write_samples(out: &mut impl Write, all: &PlaceSamples) -> io::Result<()> {
    let count = match all.sample_count {
        0 => "never evaluated".into(),
        count => counted(count, "value"),
    };
    let line = all.range.start.line + 1;
    writeln!(
        out,
        "{NOTABLE}{}{NOTABLE:#}  {FAINT}line {line}, {count}{FAINT:#}",
        all.text
    )?;

    let values: Vec<_> =
        all.samples.iter().map(|it| cut(&it.value, SAMPLE_WIDTH)).collect();
    let width = values.iter().map(|value| value.width()).max().unwrap_or(0);
    for (sample, value) in all.samples.iter().zip(&values) {
        match callers(sample) {
            None => writeln!(out, "  {STRONG}{value}{STRONG:#}")?,
            Some(callers) if width <= ALIGNED_WIDTH => {
                writeln!(
                    out,
                    "  {STRONG}{}{STRONG:#}  {FAINT}{callers}{FAINT:#}",
                    pad(value, width)
                )?;
            }
            Some(callers) => writeln!(
                out,
                "  {STRONG}{value}{STRONG:#}\n      {FAINT}{callers}{FAINT:#}"
            )?,
        }
    }

    let unlisted = all.sample_count - all.samples.len() as u64;
    if unlisted > 0 {
        writeln!(out, "  {FAINT}… and {}{FAINT:#}", counted(unlisted, "more value"))?;
    }
    Ok(())
}

/// A text such as `in mean([]) [6.5] ← report([[]])`, unless the sample was
/// taken outside any call.
fn callers(sample: &PlaceSample) -> Option<String> {
    let (innermost, outer) = sample.stack.split_first()?;
    let mut text = format!("in {} [{}]", innermost.text, innermost.id);
    let mut named = 1;
    for caller in outer {
        if text.width() >= CALLERS_WIDTH {
            break;
        }
        text += &format!(" ← {}", caller.text);
        named += 1;
    }
    if sample.depth > named {
        text += " ← …";
    }
    Some(inert(&text).into_owned())
}
