//! Reads and writes messages on a byte stream.
//!
//! A message is a header that gives its length, a blank line, and a JSON body:
//!
//! ```text
//! Content-Length: 33
//!
//! {"jsonrpc":"2.0","method":"exit"}
//! ```
//!
//! A malformed message is reported, and reading goes on after it.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value as Json;

/// The longest body that is read. It has room for the longest source text, even
/// if every byte of that takes six as an escape.
const MAX_BODY_BYTES: u64 = 8 * filbert_syntax::MAX_SOURCE_BYTES as u64;

/// How much of a header line is read at once, so that input without line breaks
/// cannot fill the memory.
const MAX_HEADER_LINE_BYTES: u64 = 8 << 10;

/// The length of a JSON escape such as `\ud83d`.
const UNICODE_ESCAPE_BYTES: usize = 6;

/// The body of a message, or a sentence that says why it could not be read.
pub type MessageBody = Result<Json, String>;

/// Reads the next message. Returns None at the end of the stream.
pub fn read(input: &mut impl BufRead) -> Option<MessageBody> {
    let Some(length) = read_header(input)?.content_length else {
        return Some(Err("The message has no valid Content-Length header.".into()));
    };
    let mut body = input.take(length);

    if length > MAX_BODY_BYTES {
        // The body is skipped, so that the next message is found.
        io::copy(&mut body, &mut io::sink()).ok()?;
        let mebibytes = MAX_BODY_BYTES >> 20;
        return Some(Err(format!("The message is over the limit of {mebibytes} MiB.")));
    }

    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes).ok()?;
    if (bytes.len() as u64) < length {
        // The stream has ended inside the message.
        return None;
    }
    Some(parse_body(&bytes))
}

/// Writes a message with its header, and flushes it.
pub fn write(out: &mut impl Write, message: &impl serde::Serialize) -> io::Result<()> {
    let body = serde_json::to_vec(message)?;
    write!(out, "Content-Length: {}\r\n\r\n", body.len())?;
    out.write_all(&body)?;
    out.flush()
}

/// What the server needs from the header of a message.
struct MessageHeader {
    /// The bytes of the body. None if the field is missing or is no number.
    content_length: Option<u64>,
}

/// Reads a header, and the blank line that ends it. Returns None at the end of
/// the stream.
fn read_header(input: &mut impl BufRead) -> Option<MessageHeader> {
    // Blank lines between messages end no header.
    let mut line = read_header_line(input)?;
    while line.is_empty() {
        line = read_header_line(input)?;
    }

    let mut content_length = None;
    while !line.is_empty() {
        // If the last message understated its length, the rest of it precedes
        // the field on this line.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            content_length = digits.trim().parse().ok();
        }
        line = read_header_line(input)?;
    }
    Some(MessageHeader { content_length })
}

/// Reads a line, trimmed and in lower case. Returns None at the end of the
/// stream.
fn read_header_line(input: &mut impl BufRead) -> Option<String> {
    let mut line = Vec::new();
    input.take(MAX_HEADER_LINE_BYTES).read_until(b'\n', &mut line).ok()?;
    if line.is_empty() {
        return None;
    }
    Some(String::from_utf8_lossy(&line).trim().to_ascii_lowercase())
}

fn parse_body(bytes: &[u8]) -> MessageBody {
    if let Ok(json) = serde_json::from_slice(bytes) {
        return Ok(json);
    }

    // The fault may be only bad Unicode in a document's text. To drop such an
    // edit would leave the server with a different text from the editor's.
    let mended = replace_lone_surrogates(&String::from_utf8_lossy(bytes));
    serde_json::from_str(&mended)
        .map_err(|error| format!("The message is not JSON: {error}."))
}

/// Replaces each escape of half a surrogate pair, which an editor may send but
/// a Rust string cannot hold. The replacement, U+FFFD, is also one UTF-16 unit
/// wide, so the positions of later edits still line up.
fn replace_lone_surrogates(json: &str) -> String {
    let mut mended = String::new();
    let mut rest = json;
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];

        let unit = escaped_unit(rest);
        let next_unit = rest.get(UNICODE_ESCAPE_BYTES..).and_then(escaped_unit);
        let kept_bytes = match (unit, next_unit) {
            // A high surrogate and then a low one make a pair.
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => 2 * UNICODE_ESCAPE_BYTES,
            // Any other surrogate is alone.
            (Some(0xd800..0xe000), _) => {
                mended.push(char::REPLACEMENT_CHARACTER);
                rest = &rest[UNICODE_ESCAPE_BYTES..];
                continue;
            }
            // The next character goes with the backslash, so that the second
            // half of `\\` does not start an escape.
            _ => rest.ceil_char_boundary(2),
        };
        mended += &rest[..kept_bytes];
        rest = &rest[kept_bytes..];
    }
    mended + rest
}

/// The UTF-16 unit of the `\uXXXX` escape that starts the text, if one does.
fn escaped_unit(text: &str) -> Option<u16> {
    let digits = text.get(..UNICODE_ESCAPE_BYTES)?.strip_prefix("\\u")?;
    u16::from_str_radix(digits, 16).ok()
}
