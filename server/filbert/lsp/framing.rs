//! Messages on a byte stream. A malformed one is reported, and reading goes on after it.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value as Json;

/// Room for the longest text, were every byte of it escaped.
const LONGEST: u64 = 8 * filbert_syntax::MAX_SOURCE_BYTES as u64;
const LONGEST_HEADER: u64 = 8 << 10;

/// The next message, or what was wrong with it. None at the end of the stream.
pub fn read(input: &mut impl BufRead) -> Option<Result<Json, String>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input
            .take(LONGEST_HEADER)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The rest of a message with a wrong length may come before the header on its line.
        length = line
            .rsplit_once("content-length:")
            .map_or(length, |(_, digits)| digits.trim().parse::<u64>().ok());
    }
    let Some(length) = length else {
        return Some(Err("The message has no valid Content-Length header.".into()));
    };
    if length > LONGEST {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return Some(Err(format!(
            "The message is over the limit of {} MiB.",
            LONGEST >> 20
        )));
    }
    let mut body = Vec::new();
    input
        .take(length)
        .read_to_end(&mut body)
        .ok()
        .filter(|&count| count as u64 == length)?;
    let mended = |_| {
        serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body)))
    };
    Some(
        serde_json::from_slice(&body)
            .or_else(mended)
            .map_err(|error| format!("The message is not JSON: {error}.")),
    )
}

pub fn write(out: &mut impl Write, message: &impl serde::Serialize) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    write!(out, "Content-Length: {}\r\n\r\n", body.len())?;
    out.write_all(&body)?;
    out.flush()
}

/// An editor may send half of a surrogate pair. U+FFFD is as wide, so later edits still line up.
fn without_lone_surrogates(json: &str) -> String {
    let unit =
        |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut out, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        out += &rest[..start];
        rest = &rest[start..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, false),
            (Some(0xd800..0xe000), _) => (6, true),
            _ => (rest.ceil_char_boundary(2), false),
        };
        out += if is_lone { "\u{fffd}" } else { &rest[..length] };
        rest = &rest[length..];
    }
    out + rest
}
