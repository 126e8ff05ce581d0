//! Reads a file's bytes as text, and writes text back in the same encoding.
//!
//! Not every editor saves UTF-8, and formatting a file should not change how it
//! is stored. A byte-order mark decides the encoding; otherwise it is guessed.

use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::MAX_SOURCE_BYTES;

/// How a file's text was stored, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    codec: &'static encoding_rs::Encoding,
    /// Whether the file starts with a byte-order mark.
    has_mark: bool,
}

/// Why a file's bytes could not be read as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    /// The file is longer than [`MAX_SOURCE_BYTES`].
    TooLong,
    /// The file is not UTF-8 and holds a zero character, so it is unlikely to
    /// be text at all.
    Binary,
    /// The bytes do not follow the named encoding, which the byte-order mark
    /// gave or which was guessed.
    Malformed(&'static str),
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Other text is
/// taken as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLong);
    }

    let marked = encoding_rs::Encoding::for_bom(bytes);
    let (codec, mark_len) = marked.unwrap_or_else(|| (guess_codec(bytes), 0));
    let text = codec
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_len..])
        .ok_or(DecodeError::Malformed(codec.name()))?;

    // Any bytes at all are valid Windows-1252, so decoding alone proves little.
    if codec != UTF_8 && text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    let encoding = Encoding { codec, has_mark: mark_len > 0 };
    Ok((text.into_owned(), encoding))
}

/// The likeliest encoding of a file that has no byte-order mark.
fn guess_codec(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    // Programs are mostly ASCII, so in UTF-16 the high byte of most pairs is
    // zero. Little-endian order puts that byte second.
    if most_pairs_have_zero_at(1, bytes) {
        UTF_16LE
    } else if most_pairs_have_zero_at(0, bytes) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// Whether `bytes` divide into pairs, over half of which have a zero at
/// `index`.
fn most_pairs_have_zero_at(index: usize, bytes: &[u8]) -> bool {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let zeros = pairs.iter().filter(|pair| pair[index] == 0).count();
    odd_byte.is_empty() && zeros > pairs.len() / 2
}

impl Encoding {
    /// Whether the encoding is a guess at a legacy code page.
    pub fn is_legacy(self) -> bool {
        self.codec == WINDOWS_1252
    }

    /// The bytes of `text` in this encoding: the inverse of [`decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_mark { &format!("\u{feff}{text}") } else { text };

        // `encoding_rs` reads UTF-16, but does not write it.
        if self.codec == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.codec == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            let (bytes, _, _) = self.codec.encode(text);
            bytes.into_owned()
        }
    }
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLong => {
                write!(f, "the text is over the limit of {} MiB", MAX_SOURCE_BYTES >> 20)
            }
            Self::Binary => write!(f, "this is not a text file; save it as UTF-8"),
            Self::Malformed(name) => {
                write!(f, "the text is not valid {name}; save it as UTF-8")
            }
        }
    }
}

impl std::error::Error for DecodeError {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_is_read_and_written_back() {
        let files: [&[u8]; 6] = [
            b"n\xc3\xa9",
            b"\xef\xbb\xbfn\xc3\xa9",
            b"\xff\xfen\0\xe9\0",
            b"\xfe\xff\0n\0\xe9",
            b"n\0\xe9\0",
            b"n\xe9",
        ];
        for bytes in files {
            let (text, encoding) = decode(bytes).unwrap();
            assert_eq!(text, "né");
            assert_eq!(encoding.encode(&text), bytes);
        }
    }

    #[test]
    fn what_is_not_text_is_refused() {
        assert_eq!(decode(b"\x89PNG\r\n\x1a\n\0\0\0"), Err(DecodeError::Binary));
        assert_eq!(decode(b"\xef\xbb\xbf\xff"), Err(DecodeError::Malformed("UTF-8")));
    }
}
