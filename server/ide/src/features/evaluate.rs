//! The command "Evaluate": the value of a selected expression, or of the
//! program.

use filbert_statics::TypeScopes;
use filbert_syntax::TextRange;

use crate::live::{
    Live,
    calls::{CallScope, wording},
    display::{instance_name, value_in_width},
    fragment::{self, Locals, TypedValue},
};

/// The most steps that a selected expression may take. It runs on the
/// evaluator's thread, and holds up the program's own evaluation.
const MAX_STEPS: u64 = 50_000_000;

/// The columns of the value, which an editor shows as a passing message.
const VALUE_WIDTH: usize = 600;

/// A message with the value and type of the selected range, such as
/// `20 : Int, in call 2 of 5`, or with the reason that it has none. If nothing
/// or everything is selected, the message has the program's result.
pub fn evaluate(live: Live, range: TextRange) -> String {
    let Live { analysis, outcome, .. } = live;
    if fragment::means_whole_program(analysis, range) {
        let result = value_in_width(outcome, outcome.result(), VALUE_WIDTH);
        return format!("{result} : {}", analysis.program.type_of_last_expression());
    }

    let selected = fragment::of_range(analysis, range);
    let locals = fragment::locals_for(live, &selected, range);
    let TypedValue { value, ty } =
        match fragment::evaluate(outcome, &selected, &locals, MAX_STEPS) {
            Ok(typed) => typed,
            Err(why) => return why,
        };

    let ty = TypeScopes::new(&analysis.program).shown(&ty, range.start());
    let value = value_in_width(outcome, &value, VALUE_WIDTH);
    match locals {
        Locals::Call(CallScope { innermost: call, .. }) if !call.call().is_root() => {
            // Counting the calls may take long, and the value is there already.
            let position = outcome
                .calls()
                .tracer()
                .optionally(|| wording::position(outcome, &call));
            format!("{value} : {ty}, in {position}")
        }
        Locals::Instance(id) => {
            format!("{value} : {ty}, in instance {}", instance_name(outcome, id))
        }
        Locals::Call(_) | Locals::None | Locals::Pending => format!("{value} : {ty}"),
    }
}
