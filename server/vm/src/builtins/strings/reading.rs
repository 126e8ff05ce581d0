//! Reads the strings that built-ins are given, and counts the steps for it.

use crate::{
    ops::{Attempt, known},
    value::Value,
};

/// How many bytes are searched or rewritten for each step that is counted.
const BYTES_READ_PER_STEP: u64 = 16;

/// How many characters are decoded for each step that is counted.
const CHARS_SKIPPED_PER_STEP: u64 = 8;

/// The text of a string that is about to be read from end to end.
pub(super) fn whole_text<'a>(string: &'a Value, work: &mut u64) -> Attempt<&'a str> {
    let text = known(string.as_str())?;
    *work += text.len() as u64 / BYTES_READ_PER_STEP;
    Ok(text)
}

/// The byte offset of the character at `position`, or of the end if that is the
/// string's length. Any other position gives `None`.
pub(super) fn byte_offset(
    string: &Value,
    position: i64,
    work: &mut u64,
) -> Attempt<Option<usize>> {
    let text = known(string.as_str())?;
    let Ok(position) = usize::try_from(position) else { return Ok(None) };
    if position > string.char_count() {
        return Ok(None);
    }

    // In ASCII each character is a byte, so nothing need be decoded. That keeps
    // a program that visits each position in turn from taking quadratic time.
    let is_ascii = string.char_count() == text.len();
    if is_ascii {
        return Ok(Some(position));
    }

    *work += position as u64 / CHARS_SKIPPED_PER_STEP;
    let mut offsets = text.char_indices().map(|(offset, _)| offset);
    Ok(Some(offsets.nth(position).unwrap_or(text.len())))
}
