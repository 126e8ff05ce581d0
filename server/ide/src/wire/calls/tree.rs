//! Opens the call tree, one level and one page at a time.

use filbert_dynamics::calls::{FirstLevel, Page, Traced};
use serde::Serialize;

use super::row::CallRow;
use crate::live::{Live, calls::wording};

/// How many calls are sent at once.
const PAGE_CALLS: u64 = 100;

/// Some of the calls that one call makes, or some of the items.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CallPage {
    /// The version of the text that this is about.
    version: i32,
    calls: Vec<CallRow>,
    /// Whether there is another page after this one.
    has_more: bool,
}

/// The page from index `start` on of the calls under the call with an id.
/// Without an id, it is a page of the items that make calls. It is an error if
/// the id names nothing.
pub fn call_page(
    live: Live,
    id: Option<&str>,
    start: u64,
) -> Traced<Result<CallPage, String>> {
    let Some(id) = id else { return items(live, start).map(Ok) };
    let Some((item, number)) = wording::parse_id(live.outcome, id) else {
        return Ok(Err(wording::unknown_id(id)));
    };

    let page = Page { start, count: PAGE_CALLS, levels: 1 };
    let listing =
        live.outcome
            .calls()
            .listing(item, FirstLevel::CalleesOf(number), page)?;
    if listing.caller.is_none() {
        return Ok(Err(wording::unknown_id(id)));
    }
    Ok(Ok(CallPage {
        version: live.analysis.version,
        calls: listing
            .calls
            .iter()
            .map(|listed| CallRow::of_listed(live, item, listed))
            .collect(),
        has_more: listing.first_level_count > start.saturating_add(PAGE_CALLS),
    }))
}

fn items(live: Live, start: u64) -> Traced<CallPage> {
    let calls = live.outcome.calls();
    let mut candidates =
        (0..live.outcome.program.items.len()).filter(|&item| calls.may_call(item));

    // Only a census tells whether an item calls any of the user's functions.
    // A page's worth is asked for at a time, and one more shows that there are.
    let wanted = start.saturating_add(PAGE_CALLS + 1) as usize;
    let mut callers = Vec::new();
    while callers.len() < wanted {
        let batch = candidates.by_ref().take(wanted - callers.len());
        let censuses: Vec<_> = batch.map(|item| (item, calls.census(item))).collect();
        if censuses.is_empty() {
            break;
        }
        for (item, census) in censuses {
            let count = census?.callee_count;
            callers.extend((count > 0).then_some((item, count)));
        }
    }

    let page = callers.iter().skip(start as usize).take(PAGE_CALLS as usize);
    Ok(CallPage {
        version: live.analysis.version,
        calls: page
            .map(|&(item, count)| CallRow::of_item(live, item, count))
            .collect(),
        has_more: callers.len() == wanted,
    })
}
