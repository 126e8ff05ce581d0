//! Shows that the suite can fail. Each case here is wrong in one way, and the
//! runner must say how.

use filbert_suite::{Case, Suite, compare};

use crate::evaluated::Evaluated;

/// A case that must fail.
struct WrongCase {
    name: &'static str,
    /// The text of the case below its heading, so it begins on line 2.
    text: &'static str,
    /// The lines of the difference that must be reported.
    report: &'static [&'static str],
}

const WRONG_CASES: &[WrongCase] = &[
    WrongCase {
        name: "a_wrong_value",
        text: "1;  # ⇒ 1 #\n1 + 2  # ⇒ 4 #",
        report: &["line 3: 1 + 2", "  - ⇒ 4", "  + ⇒ 3"],
    },
    WrongCase {
        name: "a_value_beside_a_definition",
        text: "let x = 1 in  # ⇒ 1 #\nx",
        report: &[
            "line 2: let x = 1 in",
            "  - ⇒ 1",
            "  + (no cell or result ends on this line)",
        ],
    },
    WrongCase {
        name: "a_wrong_type",
        text: "1  # type: Bool #",
        report: &["line 2: 1", "  - type: Bool", "  + type: Int"],
    },
    WrongCase {
        name: "a_wrong_closure",
        text: "(fun x -> ?h)(1)  # x in ?h:1: 2 #",
        report: &["line 2: (fun x -> ?h)(1)", "  - x in ?h:1: 2", "  + x in ?h:1: 1"],
    },
    WrongCase {
        name: "an_error_that_is_not_expected",
        text: "1 / 0;\n2  # ⇒ 2 #",
        report: &[
            "line 2: 1 / 0;",
            "  + dynamic error[run-time-error] at «1 / 0»: Division by zero: `1 / 0`.",
        ],
    },
    WrongCase {
        name: "an_error_that_does_not_come",
        text: "1  # error[unbound] at «1»: No. #",
        report: &["line 2: 1", "  - error[unbound] at «1»: No."],
    },
    WrongCase {
        name: "an_error_in_another_place",
        text: "1 + (1 : Bool; 2)\n\
               # error[type-mismatch] at «1»: Expected `Bool`, found `Int`. #",
        report: &[
            "line 2: 1 + (1 : Bool; 2)",
            "  - error[type-mismatch] at «1»: Expected `Bool`, found `Int`.",
            "  + error[type-mismatch] at «1», column 6: Expected `Bool`, found `Int`.",
        ],
    },
    WrongCase {
        name: "an_error_on_another_line",
        text: "!1;\n!true  # error[type-mismatch] at «1»: Expected `Bool`, found `Int`. #",
        report: &[
            "line 2: !1;",
            "  + error[type-mismatch] at «1»: Expected `Bool`, found `Int`.",
            "line 3: !true",
            "  - error[type-mismatch] at «1»: Expected `Bool`, found `Int`.",
        ],
    },
    WrongCase {
        name: "a_fill_that_brings_an_error",
        text: "!?h\n# fill ?h: 1 #\n# type: Bool #",
        report: &[
            "line 2: !?h",
            "  + error[type-mismatch] at «1»: Expected `Bool`, found `Int`.",
        ],
    },
    WrongCase {
        name: "a_fill_without_a_hole",
        text: "1\n# fill ?h: 2 #\n# ⇒ 1 #",
        report: &["line 2: 1", "  - fill ?h: 2", "  + (there is no hole ?h)"],
    },
];

/// Adds a test for each wrong case, which passes if the case fails as it
/// should.
pub fn add_tests(suite: &mut Suite) {
    for WrongCase { name, text, report } in WRONG_CASES {
        suite.add_test(&format!("runner::{name}"), move || {
            let cases = Case::parse_all(&format!("# --- {name} --- #\n{text}"))?;
            let found = compare::<Evaluated>(&cases[0]).err().ok_or("the case passed")?;
            assert_eq!(found.lines().collect::<Vec<_>>(), *report);
            Ok(())
        });
    }
}
