---@meta
-- The types of the server's own methods, as far as the plug-in reads them.
-- `docs/protocol.md` describes the methods. This file holds only annotations,
-- and is never loaded.

--- What the server sends after each evaluation.
---@class filbert.Overview
---@field version integer The version of the text that was evaluated.
---@field status "value"|"indeterminate"|"paused"|"running"
---@field result string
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

--- A variable or the result, with its value.
---@class filbert.Entry
---@field name string
---@field type string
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
