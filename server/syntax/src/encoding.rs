//! Files as people save them.

use std::fmt;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::MAX_SOURCE_BYTES;

/// How a file's text was stored, so that it can be written back the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    codec: &'static encoding_rs::Encoding,
    has_mark: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecodeError {
    TooLong,
    Binary,
    /// The byte-order mark names an encoding that the rest does not follow.
    Malformed(&'static str),
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Other text is taken as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), DecodeError> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(DecodeError::TooLong);
    }
    let (codec, mark) =
        encoding_rs::Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
    let text = codec
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or(DecodeError::Malformed(codec.name()))?;
    if codec != UTF_8 && text.contains('\0') {
        return Err(DecodeError::Binary);
    }
    Ok((text.into_owned(), Encoding { codec, has_mark: mark > 0 }))
}

/// Programs are mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn guess(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let mostly_zero = |first: usize| {
        let zeros =
            bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
        bytes.len().is_multiple_of(2) && zeros * 4 > bytes.len()
    };
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

impl Encoding {
    /// Whether the encoding is a guess at a legacy code page.
    pub fn is_legacy(self) -> bool {
        self.codec == WINDOWS_1252
    }

    /// The inverse of [`decode`].
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = if self.has_mark { &format!("\u{feff}{text}") } else { text };
        if self.codec == UTF_16LE {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.codec == UTF_16BE {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.codec.encode(text).0.into_owned()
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
