//! Splits a file into cases, and each case into its code and its expectations.
//!
//! A comment above a case's code may be a note. Once the code has begun, every
//! comment that ends a line must be an expectation, so that a misspelt one
//! cannot pass for a note.

use crate::expectation::Expectation;

/// One named program, and what is expected of it.
#[derive(Clone, Debug)]
pub struct Case {
    /// The name in the case's heading.
    pub name: String,
    /// The program, without its notes and expectations.
    pub source: String,
    /// The line of the file on which `source` begins, counted from 1.
    pub(crate) first_line: usize,
    /// The expectations, in the order in which they are written.
    pub(crate) expectations: Vec<PlacedExpectation>,
}

/// An expectation, and the line of code that it is about.
#[derive(Clone, Debug)]
pub(crate) struct PlacedExpectation {
    /// The last line of code at or above the comment, counted from 0 in the
    /// case's source.
    pub line: usize,
    pub expectation: Expectation,
}

impl Case {
    /// Reads the cases of a file, or says what is wrong with it.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, String> {
        let mut cases = Vec::new();
        for (line, number) in text.lines().zip(1..) {
            read_line(&mut cases, line, number)
                .map_err(|fault| format!("line {number}: {fault}"))?;
        }

        if cases.is_empty() {
            return Err("the file has no case".into());
        }
        for case in &mut cases {
            case.source.truncate(case.source.trim_end().len());
            if !case.ends_with_a_claim() {
                return Err(format!("the case `{}` expects nothing", case.name));
            }
        }
        Ok(cases)
    }

    /// Whether something is expected of the program as it is after its last
    /// fill, if it has any.
    fn ends_with_a_claim(&self) -> bool {
        let last = self.expectations.last();
        last.is_some_and(|placed| !placed.expectation.is_fill())
    }

    /// Takes in the line of the file with this `number`.
    fn add_line(&mut self, line: Line, number: usize) -> Result<(), String> {
        let has_code = !line.code.trim().is_empty();
        if has_code && self.expectations.iter().any(|placed| placed.expectation.is_fill())
        {
            return Err("a fill must come after all of the code".into());
        }

        if self.source.is_empty() && !has_code {
            self.first_line = number + 1;
        } else {
            // Even a line without code is kept, so that the lines of the source
            // stay in step with those of the file.
            self.source += line.code.trim_end();
            self.source.push('\n');
        }

        let Some(comment) = line.comment else { return Ok(()) };
        match Expectation::parse(comment) {
            Some(expectation) => {
                let line = self.source.trim_end().matches('\n').count();
                self.expectations.push(PlacedExpectation { line, expectation });
                Ok(())
            }
            None if self.source.is_empty() => Ok(()),
            None => Err(format!(
                "`{comment}` is no known expectation, and a note belongs above the code"
            )),
        }
    }
}

/// Starts a new case if the line is a heading, or else adds it to the last
/// case.
fn read_line(cases: &mut Vec<Case>, text: &str, number: usize) -> Result<(), String> {
    let line = Line::split(text);
    if let Some(name) = line.heading() {
        if cases.iter().any(|case| case.name == name) {
            return Err(format!("there is already a case `{name}`"));
        }
        cases.push(Case {
            name: name.into(),
            source: String::new(),
            first_line: number + 1,
            expectations: Vec::new(),
        });
        return Ok(());
    }

    match cases.last_mut() {
        Some(case) => case.add_line(line, number),
        None if line.code.trim().is_empty() => Ok(()),
        None => Err("code needs a heading above it: `# --- name --- #`".into()),
    }
}

/// A line of a file, parted from the comment that ends it.
struct Line<'a> {
    code: &'a str,
    /// The text between the two `#`, without blanks at its ends.
    comment: Option<&'a str>,
}

impl<'a> Line<'a> {
    fn split(text: &'a str) -> Self {
        // A comment cannot hold a `#`, so the one before the last opens it.
        let unclosed = text.trim_end().strip_suffix('#');
        match unclosed.and_then(|rest| rest.rsplit_once('#')) {
            Some((code, comment)) => Self { code, comment: Some(comment.trim()) },
            None => Self { code: text, comment: None },
        }
    }

    /// The name in `# --- name --- #`, if that is the whole line.
    fn heading(&self) -> Option<&'a str> {
        if !self.code.is_empty() {
            return None;
        }
        self.comment?.strip_prefix("--- ")?.strip_suffix(" ---")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn refusal(text: &str) -> String {
        Case::parse_all(text).unwrap_err()
    }

    #[test]
    fn notes_and_expectations_are_taken_out_of_the_source() {
        let text = "# A file. #\n# --- a --- #\n# A note. #\n\"#\";  # ⇒ 1 #\n\
                    # type: Int #\n2 # kept # + 3\n# ⇒ 5 #\n\n# --- b --- #\n4 # ⇒ 4 #";
        let cases = Case::parse_all(text).unwrap();
        let lines: Vec<_> =
            cases[0].expectations.iter().map(|placed| placed.line).collect();

        assert_eq!(cases[0].source, "\"#\";\n\n2 # kept # + 3");
        assert_eq!(cases[0].first_line, 4);
        assert_eq!(lines, [0, 0, 2]);
        assert_eq!(cases[1].source, "4");
    }

    #[test]
    fn a_misspelt_expectation_is_refused() {
        let comments = [
            "=> 1",
            "⇒",
            "tpye: Int",
            "Type: Int",
            "type Int",
            "hole 1: empty",
            "eror[unbound] at «x»: …",
            "-- b --",
            "A note.",
        ];
        for comment in comments {
            let text = format!("# --- a --- #\n1  # ⇒ 1 #\n# {comment} #");
            let fault = format!("line 3: `{comment}` is no known expectation");
            assert!(refusal(&text).starts_with(&fault), "{comment}");
        }
    }

    #[test]
    fn a_case_must_expect_something() {
        let fault = "the case `a` expects nothing";
        assert_eq!(refusal("# --- a --- #\n# A note. #\n1"), fault);
        assert_eq!(refusal("# --- a --- #\n?  # type: ? #\n# fill ?1: 2 #"), fault);
    }

    #[test]
    fn a_malformed_file_is_refused() {
        assert_eq!(refusal("# A note. #"), "the file has no case");
        assert_eq!(
            refusal("1  # ⇒ 1 #"),
            "line 1: code needs a heading above it: `# --- name --- #`"
        );
        assert_eq!(
            refusal("# --- a --- #\n1  # ⇒ 1 #\n# --- a --- #"),
            "line 3: there is already a case `a`"
        );
        assert_eq!(
            refusal("# --- a --- #\n?;  # fill ?1: 2 #\n3  # ⇒ 3 #"),
            "line 3: a fill must come after all of the code"
        );
    }
}
