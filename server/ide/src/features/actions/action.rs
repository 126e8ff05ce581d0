//! What a code action is: a title, with edits to make or a command to run.

use serde::{Deserialize, Serialize};

use crate::{
    document::{Span, TextEdit},
    live::InstanceRef,
};

/// An entry in an editor's menu of code actions.
#[derive(Clone, Debug)]
pub struct Action {
    /// The text of the entry.
    pub title: String,
    /// What the action is for, by which an editor may group or filter it.
    pub kind: ActionKind,
    /// The edits that it makes, in source order.
    pub edits: Vec<TextEdit>,
    /// What the server does when it is chosen, if it makes no edit itself.
    pub command: Option<Command>,
}

/// What an action is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    /// It puts something in the place of a hole.
    Fill,
    /// It removes a problem.
    Mend,
    /// It wraps or unwraps an expression.
    Rewrite,
    /// It changes no text, but evaluates or moves among instances.
    Run,
}

/// Work for the server to do when an action is chosen. Its ranges and indexes
/// hold only for the version of the text that it was made for.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "camelCase")]
pub enum Command {
    /// Shows the value of an expression.
    Evaluate {
        /// The expression. An empty span means the whole program.
        range: Span,
    },
    /// Shows the steps by which an expression reduces.
    ShowSteps {
        /// The expression. An empty span means the test or the expression
        /// there, or the whole program if it is at the very start.
        range: Span,
        /// Whether casts, and the steps that only move them, are shown.
        casts: bool,
    },
    /// Lets a paused item go on.
    Continue {
        /// The index of the item. Without one, every paused item goes on.
        item: Option<usize>,
    },
    /// Makes an instance the selected one of its hole.
    Select {
        /// The instance to select.
        instance: InstanceRef,
    },
    /// Searches for a fill that passes the tests.
    FillFromTests {
        /// The index of the hole.
        hole: usize,
    },
}
