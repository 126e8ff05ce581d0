//! Backslash escapes, for `string_escaped` and `string_unescaped`.
//!
//! They are spelled as in OCaml, and stand for bytes and not for characters. A
//! line break is `\n`, and `é` is `\195\169`, its two bytes in decimal.

/// A byte that is escaped as a backslash and one more character.
struct ShortEscape {
    byte: u8,
    /// The character after the backslash.
    letter: u8,
}

const SHORT_ESCAPES: [ShortEscape; 6] = [
    ShortEscape { byte: b'\\', letter: b'\\' },
    ShortEscape { byte: b'"', letter: b'"' },
    ShortEscape { byte: b'\n', letter: b'n' },
    ShortEscape { byte: b'\t', letter: b't' },
    ShortEscape { byte: b'\r', letter: b'r' },
    ShortEscape { byte: b'\x08', letter: b'b' },
];

/// Spells a text in printable ASCII.
pub(super) fn escape(text: &str) -> String {
    text.bytes().map(escape_byte).collect()
}

fn escape_byte(byte: u8) -> String {
    match SHORT_ESCAPES.iter().find(|escape| escape.byte == byte) {
        Some(escape) => format!("\\{}", char::from(escape.letter)),
        None if (b' '..=b'~').contains(&byte) => char::from(byte).into(),
        None => format!("\\{byte:03}"),
    }
}

/// Replaces each escape with its byte. Gives `None` if an escape is malformed,
/// or if the bytes are not UTF-8.
pub(super) fn unescape(mut text: &str) -> Option<String> {
    let mut bytes = Vec::with_capacity(text.len());
    while let Some((plain, after_backslash)) = text.split_once('\\') {
        let (byte, rest) = read_escape(after_backslash)?;
        bytes.extend(plain.bytes());
        bytes.push(byte);
        text = rest;
    }
    bytes.extend(text.bytes());
    String::from_utf8(bytes).ok()
}

/// Reads the escape at the start of `text`, whose backslash is already gone.
/// Gives the byte that it stands for, and the text after it.
fn read_escape(text: &str) -> Option<(u8, &str)> {
    match text.bytes().next()? {
        // Two hexadecimal digits, as in `\x41`.
        b'x' => {
            let (digits, rest) = text[1..].split_at_checked(2)?;
            Some((u8::from_str_radix(digits, 16).ok()?, rest))
        }
        // Three decimal digits, as in `\065`.
        b'0'..=b'9' => {
            let (digits, rest) = text.split_at_checked(3)?;
            Some((digits.parse().ok()?, rest))
        }
        // These need no escape, but may have one.
        itself @ (b'\'' | b' ') => Some((itself, &text[1..])),
        letter => {
            let escape = SHORT_ESCAPES.iter().find(|escape| escape.letter == letter)?;
            Some((escape.byte, &text[1..]))
        }
    }
}
