---@meta
-- The types of the server's own methods, as far as the plug-in reads them.
-- `docs/protocol.md` describes the methods. This file holds only annotations,
-- and is never loaded.

--- What the server sends after each evaluation.
---@class filbert.Overview
---@field version integer The version of the text that was evaluated.
---@field status "value"|"indeterminate"|"paused"|"running"
---@field result string
---@field effort string A description of the work that evaluation took.
---@field holes { name: string, range: lsp.Range }[] The holes, in source order.

--- One time that evaluation reached a hole.
---@class filbert.Instance
---@field hole integer The hole's index, from zero.
---@field index integer The instance's index among those of its hole, from zero.

--- The instance to select: either `step`, or `instance` and `version`.
---@class filbert.Move
---@field step integer? How far to go from the selected instance.
---@field instance filbert.Instance?
---@field version integer? The version of the text that `instance` was shown for.

--- What the command `filbert.act` is to do.
---@class filbert.Task
---@field command "evaluate"|"showSteps"|"continue"
---@field casts boolean? Whether the steps are to show casts.

--- A stretch of a printed value. It has an `instance` if it is the label of one.
---@class filbert.Part
---@field text string
---@field instance filbert.Instance?

--- A printed value.
---@class filbert.Shown
---@field parts filbert.Part[]

--- A variable, an expression or the result, with its value.
---@class filbert.Entry
---@field name string
---@field type string?
---@field value filbert.Shown?
---@field isTopLevel boolean

--- The instances of a hole: a row for each, and a column for each variable.
---@class filbert.Table
---@field columns string[]
---@field rows [filbert.Part, filbert.Shown[]][] Each row's label and values.

--- A hole, as it was at its selected instance.
---@class filbert.Hole
---@field name string
---@field type string
---@field range lsp.Range
---@field instanceCount integer
---@field selected filbert.Part? Absent if evaluation has not reached the hole.
---@field path [filbert.Part, string][] The instances and variables that lead to it.
---@field variables filbert.Entry[]
---@field instances filbert.Table

--- The answer to `filbert/inspect`.
---@class filbert.Inspection
---@field version integer The version of the text that was evaluated.
---@field result filbert.Entry
---@field hole filbert.Hole? The hole at the cursor, or else the nearest.
---@field isHoleNear boolean Whether that is in the function or the item at the cursor.

--- The answer to `filbert/expand`. Its table has columns only if the value is one.
---@class filbert.Expansion
---@field table filbert.Table
---@field hasMore boolean

--- One call of a function, or a top-level item as the root of its calls.
---@class filbert.Call
---@field id string Names the call in this version of the text.
---@field name string
---@field argument filbert.Shown? An item has none.
---@field result filbert.Shown? Absent if the call never ended, and in a stack.
---@field range lsp.Range Where the call is written.
---@field callCount integer How many calls it made itself.
---@field verdict "passed"|"failed"|"indeterminate"|nil

--- A function, seen from its selected call.
---@class filbert.FunctionCalls
---@field name string
---@field position string Which call is selected, such as `call 5 of 11`.
---@field stack filbert.Call[] The selected call, its callers, and last the item.
---@field hiddenCallers integer How many are left out of `stack`, before the item.
---@field calls filbert.Call[] The function's calls around the selected one.
---@field callsBefore integer How many of its calls come before those.

--- The answer to `filbert/calls`. Its field `function` is a `filbert.FunctionCalls`,
--- if there is a function around the cursor.
---@class filbert.CallInspection
---@field version integer
---@field isPending boolean Whether parts are missing for now.
---@field cursor filbert.Entry? The expression or variable at the cursor.
---@field variables filbert.Entry[] The local variables in scope at the cursor.

--- The answer to `filbert/callTree`: some of the calls under one call.
---@class filbert.CallPage
---@field version integer
---@field calls filbert.Call[]
---@field hasMore boolean

--- The call to select: either `move`, or `call` and `version`.
---@class filbert.CallChoice
---@field move "next"|"previous"|"into"|"out"|"over"|"back"|"test"|nil
---@field call string? The call's id.
---@field version integer? The version of the text that `call` was shown for.

--- The answer to `filbert/selectCall`.
---@class filbert.Arrival
---@field message string Describes the selected call, or says why nothing has moved.
---@field range lsp.Range? Where the cursor should go, if it should move.

--- The answer to `filbert/skipped`: the code that the selected calls did not run.
---@class filbert.Skipped
---@field version integer
---@field ranges lsp.Range[]

--- A stretch of code, and whether a test reaches it.
---@class filbert.Reach
---@field range lsp.Range
---@field isReached boolean

--- The answer to `filbert/coverage`.
---@class filbert.Coverage
---@field version integer
---@field functions filbert.Reach[]
---@field branches filbert.Reach[] Each function's body, and each branch. They nest.
