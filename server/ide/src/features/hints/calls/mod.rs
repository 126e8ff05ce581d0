//! The hints that show the selected call of each function.
//!
//! ```text
//! let sum = fun xs ->         «xs = [5, 6] ⇒ 11» «call 1 of 3, test on line 9»
//!   case xs
//!   | [] => 0
//!   | h :: t =>               «◀ h = 5, t = [6]»
//!     let rest = sum(t) in    «= 6»
//!     h + rest
//!   end
//! ```
//!
//! The hints on a function's first line are its *header*. Those of its `let`s
//! and branches are its *details*.

mod details;
mod header;

use super::collector::HintCollector;
use crate::features::calls::branches::bodies_in;

impl HintCollector<'_> {
    /// Adds the hints of the selected call of each function in view, and the
    /// details of the items' own code.
    pub(super) fn add_calls(&mut self) {
        let bodies = bodies_in(self.live, self.view, details::is_telling);
        for (index, body) in bodies.iter().enumerate() {
            let next = bodies.get(index + 1).and_then(|next| next.function);
            if let Some(function) = body.function
                && !next.is_some_and(|next| self.shares_header(function, next))
            {
                self.add_header(function, body);
            }
            self.add_details(body);
        }
    }
}
