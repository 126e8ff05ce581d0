//! The examples in the manual are run, and the page of built-ins is made from
//! their table.

use expect_test::expect_file;
use filbert_dynamics::builtin_table;
use filbert_ide::{
    Live, TextSize,
    diagnostics::{self, Severity},
};

use crate::with_live;

const LANGUAGE_PAGE: &str = include_str!("../../../../docs/language.md");
const BUILTINS_PAGE: &str = include_str!("../../../../docs/builtins.md");

/// Starts a claim: the comment `# ⇒ VALUE #` after a cell or the result.
const CLAIM_START: &str = "# ⇒ ";

/// More than the value of any example takes.
const VALUE_BYTES: usize = 1000;

/// Ends the part of the page of built-ins that is written by hand.
const TABLE_MARK: &str = "<!-- The rest is made from the table in the source. \
    UPDATE_EXPECT=1 cargo test rewrites it. -->\n";

/// Runs each `hazel` block of a page, and says how many claims it checked.
fn check_examples(page: &str) -> usize {
    let mut claims = 0;
    for rest in page.split("```hazel\n").skip(1) {
        let (block, _) = rest.split_once("```").unwrap();
        claims += with_live(block, |live, _| {
            check_errors(live, block);
            check_claims(live, block)
        });
    }
    claims
}

/// Checks that an example has errors if, and only if, it shows a non-empty
/// hole.
fn check_errors(live: Live, block: &str) {
    let found = diagnostics::of_text(live.analysis);
    let has_errors =
        found.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
    assert_eq!(has_errors, block.contains("{!"), "{block}\n{found:?}");
}

/// Checks each claim against the item before it, and says how many there were.
fn check_claims(live: Live, block: &str) -> usize {
    let mut count = 0;
    for (start, _) in block.match_indices(CLAIM_START) {
        let line = block[start + CLAIM_START.len()..].lines().next().unwrap();
        let claimed = line.strip_suffix(" #").unwrap();

        let last_byte_before = TextSize::of(block[..start].trim_end()) - TextSize::new(1);
        let item = live.analysis.program.item_at(last_byte_before);
        let value = &live.outcome.values(item)[0];
        assert_eq!(live.outcome.print(value, VALUE_BYTES), claimed, "in\n{block}");
        count += 1;
    }
    count
}

#[test]
fn the_examples_in_the_manual_hold() {
    // The counts would show if a change of notation left the claims unchecked.
    assert!(check_examples(LANGUAGE_PAGE) > 25);
    assert!(check_examples(BUILTINS_PAGE) > 15);
}

#[test]
fn the_page_of_built_ins_is_current() {
    let (introduction, _) = BUILTINS_PAGE.split_once(TABLE_MARK).unwrap();
    let mut page = format!("{introduction}{TABLE_MARK}");
    for section in builtin_table().chunk_by(|a, b| a.section == b.section) {
        page += &format!("\n## {}\n\n", section[0].section);
        page += "| Name | Type | Gives |\n|---|---|---|\n";
        for builtin in section {
            let description = builtin.description.replace('|', "\\|");
            page +=
                &format!("| `{}` | `{}` | {description} |\n", builtin.name, builtin.ty);
        }
    }
    expect_file!["../../../../docs/builtins.md"].assert_eq(&page);
}
