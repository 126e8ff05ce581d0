//! Shows strings and labels so that two different ones never look the same.
//!
//! A literal has no escapes, so it cannot hold a `"` or a line break, and it
//! gives no sign of a character that is invisible. A string with any of those
//! is shown as the call that makes it: `string_unescaped("a\034b\n")`.

use std::{borrow::Cow, fmt::Write};

use crate::name::{Name, spell_label};

/// The combining mark that makes a digit into the emoji of a key.
const KEYCAP: char = '\u{20e3}';

/// A string as source text that evaluates to it, and that hides nothing.
pub fn quote_string(text: &str) -> String {
    if characters(text).all(|(_, needs_escape)| !needs_escape) {
        return format!("\"{text}\"");
    }

    let mut escaped = String::new();
    for (c, needs_escape) in characters(text) {
        match c {
            '\\' | '\n' | '\r' | '\t' => escaped.extend(c.escape_default()),
            // The other escapes stand for bytes, in three decimal digits.
            _ if needs_escape => {
                for byte in c.encode_utf8(&mut [0; 4]).bytes() {
                    let _ = write!(escaped, "\\{byte:03}");
                }
            }
            _ => escaped.push(c),
        }
    }
    format!("string_unescaped(\"{escaped}\")")
}

/// A label as it is written, if backticks can show it. A program can make a
/// label from any string, and the others are shown as that string.
pub fn quote_label(label: Name) -> Cow<'static, str> {
    let text = label.as_str();
    let is_shown = |(c, needs_escape): (char, bool)| c == '"' || !needs_escape;
    if !text.contains('`') && characters(text).all(is_shown) {
        spell_label(label)
    } else {
        quote_string(text).into()
    }
}

/// Each character of a text, and whether a literal would fail to show it.
fn characters(text: &str) -> impl Iterator<Item = (char, bool)> {
    text.char_indices().map(|(index, c)| {
        let before = || text[..index].chars().next_back();
        let after = || text[index + c.len_utf8()..].chars().next();
        let is_hidden = is_invisible(c) && !shapes_neighbours(before(), c, after());
        (c, c == '"' || is_hidden)
    })
}

/// Whether a character is drawn as nothing, or cannot be told from a space.
fn is_invisible(c: char) -> bool {
    // An ideographic space is plainly wider than a space.
    let is_odd_blank = c.is_whitespace() && !matches!(c, ' ' | '\u{3000}');

    // These are Unicode's default ignorable code points.
    let is_ignorable = matches!(
        c,
        '\u{ad}'
            | '\u{34f}'
            | '\u{61c}'
            | '\u{115f}'..='\u{1160}'
            | '\u{17b4}'..='\u{17b5}'
            | '\u{180b}'..='\u{180f}'
            | '\u{200b}'..='\u{200f}'
            | '\u{202a}'..='\u{202e}'
            | '\u{2060}'..='\u{206f}'
            | '\u{3164}'
            | '\u{fe00}'..='\u{fe0f}'
            | '\u{feff}'
            | '\u{ffa0}'
            | '\u{fff0}'..='\u{fff8}'
            | '\u{1bca0}'..='\u{1bca3}'
            | '\u{1d173}'..='\u{1d17a}'
            | '\u{e0000}'..='\u{e0fff}'
    );
    c.is_control() || is_odd_blank || is_ignorable
}

/// Whether an invisible character shows in how its neighbours are drawn, as the
/// joiners in an emoji or in a Persian word do.
fn shapes_neighbours(before: Option<char>, c: char, after: Option<char>) -> bool {
    // The alphabets that come before Arabic have no shapes to choose from.
    let has_shapes = |other: char| other >= '\u{600}' && other != c;
    let is_tag = |other: char| matches!(other, '\u{e0020}'..='\u{e007f}');
    match c {
        '\u{200c}' | '\u{200d}' => {
            before.is_some_and(has_shapes) && after.is_some_and(has_shapes)
        }
        '\u{fe0e}' | '\u{fe0f}' => {
            let is_symbol = |other: char| !other.is_ascii() && other != c;
            before.is_some_and(is_symbol) || after == Some(KEYCAP)
        }
        // Tags after a black flag spell the region whose flag it is.
        _ => is_tag(c) && before.is_some_and(|other| other == '🏴' || is_tag(other)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_that_a_literal_can_show_is_left_as_it_is() {
        let family = "👩\u{200d}👩\u{200d}👧";
        for text in ["", r"a\nb", "größe # `x`", "❤\u{fe0f}", family] {
            assert_eq!(quote_string(text), format!("\"{text}\""));
        }
    }

    #[test]
    fn any_other_string_is_escaped() {
        let cases = [
            ("a\", \"b", r"a\034, \034b"),
            ("é\\\n\t", r"é\\\n\t"),
            ("\u{1b}[0m", r"\027[0m"),
            ("a\u{a0}b", r"a\194\160b"),
            ("a\u{200d}b", r"a\226\128\141b"),
        ];
        for (text, escaped) in cases {
            assert_eq!(quote_string(text), format!("string_unescaped(\"{escaped}\")"));
        }
    }

    #[test]
    fn a_label_that_backticks_cannot_show_is_a_string() {
        let quoted = |text| quote_label(Name::new(text));
        assert_eq!(quoted("size"), "size");
        assert_eq!(quoted("5\" nail"), "`5\" nail`");
        assert_eq!(quoted("a`=1, `b"), "\"a`=1, `b\"");
        assert_eq!(quoted("a\nb"), r#"string_unescaped("a\nb")"#);
    }
}
