-- Lays out calls: the stack, a function's calls, and the call tree.
--
--   Stack
--     twice(101)
--     ✗ test sum_twice([1, 101]) == 204
--
--   Calls of twice  call 2 of 2
--       1  1    ⇒ 2
--     ● 2  101  ⇒ 203
--
--   Call tree
--     ▾ ✗ test sum_twice([1, 101]) == 204
--         twice(1) ⇒ 2
--         twice(101) ⇒ 203

local Tree = require("filbert.inspector.tree")
local text = require("filbert.inspector.text")

local M = {}

-- How many rows of the stack and of a function's calls show at first. With more,
-- the tree would be off the screen.
local STACK_ROWS = 6
local CALL_ROWS = 7

-- The columns that a call keeps for itself, however deep it is in the tree.
local NARROWEST_CALL = 30

---@type table<string, filbert.Span>
local VERDICT_MARKS = {
  passed = { text = "✓ ", highlight = "DiagnosticOk" },
  failed = { text = "✗ ", highlight = "DiagnosticError" },
  indeterminate = { text = "? ", highlight = "DiagnosticWarn" },
}

--- Tells whether a printed value is a tuple, and so has brackets of its own.
---@param value filbert.Shown
---@return boolean
local function is_tuple(value)
  local parts = value.parts
  return vim.startswith(parts[1].text, "(")
    and (vim.endswith(parts[#parts].text, ")") or vim.endswith(parts[#parts].text, "…"))
end

--- Spells a call as it would be written, or an item as its label.
---@param call filbert.Call
---@return filbert.Span[]
local function spelling(call)
  if call.verdict then
    return text.join({ VERDICT_MARKS[call.verdict] }, call.name)
  elseif not call.argument then
    -- Without its line, an item such as `f(2)` would look like the call it makes.
    local place = ("line %d: "):format(call.range.start.line + 1)
    return text.join(text.faint(place), call.name)
  end
  local name = { { text = call.name, highlight = "Function" } }
  if is_tuple(call.argument) then
    return text.join(name, call.argument.parts)
  end
  return text.join(name, "(", call.argument.parts, ")")
end

---@param call filbert.Call
---@return filbert.Span[]
local function result_of(call)
  return text.join(text.faint("⇒ "), call.result and call.result.parts or "…")
end

--- Spells a call and its result. Each gets half of the width if both are long.
---@param call filbert.Call
---@param width integer
---@return filbert.Span[]
local function spelling_with_result(call, width)
  local head = spelling(call)
  -- A test's verdict is its result.
  if not call.result or call.verdict then
    return text.cut(head, width)
  end
  local tail = text.join(" ", result_of(call))
  tail = text.cut(tail, math.max(width - text.width(head), math.floor(width / 2)))
  return text.join(text.cut(head, width - text.width(tail)), tail)
end

--- Makes a line select a call.
---@param line filbert.Line
---@param list string The list that the line is in. A call may be in several.
---@param call filbert.Call
---@param version integer
---@return filbert.Line
local function selecting(line, list, call, version)
  line.key = list .. " " .. call.id
  line.call = call
  line.version = version
  return line
end

--- Lays out the selected call, its callers, and the item that they came from.
---@param scene filbert.Scene
---@param width integer
---@return filbert.Line[]
function M.stack(scene, width)
  local stack = scene.callee and scene.callee.stack or {}
  if #stack == 0 then
    return {}
  end

  local lines = { text.title("Stack") }
  ---@param call filbert.Call
  local function add(call)
    local line = text.line(text.cut(spelling(call), width - #text.INDENT))
    table.insert(lines, selecting(line, "stack", call, scene.calls.version))
  end

  local call_count = #stack - 1
  local is_whole = scene.revealed.stack or call_count <= STACK_ROWS
  local shown_count = is_whole and call_count or STACK_ROWS - 1
  vim.iter(stack):take(shown_count):each(add)

  local hidden_count = call_count - shown_count + scene.callee.hiddenCallers
  if hidden_count > 0 then
    local label = ("%d more"):format(hidden_count)
    table.insert(lines, text.omission(label, not is_whole and "stack" or nil))
  end
  add(stack[#stack])
  return lines
end

--- The indexes of the first and the last of a function's calls that are to show.
---@param scene filbert.Scene
---@return integer first
---@return integer last
local function calls_in_view(scene)
  local calls = scene.callee.calls
  if scene.revealed.calls or #calls <= CALL_ROWS then
    return 1, #calls
  end

  local first = 1
  for index, call in ipairs(calls) do
    if call.id == scene.selected then
      first = math.max(index - math.floor(CALL_ROWS / 2), 1)
    end
  end
  local last = math.min(first + CALL_ROWS - 1, #calls)
  return last - CALL_ROWS + 1, last
end

--- Lays out the calls of the function at the cursor, around the selected one.
---@param scene filbert.Scene
---@param width integer
---@return filbert.Line[]
function M.calls(scene, width)
  local callee = scene.callee
  if not callee then
    return {}
  end

  local first, last = calls_in_view(scene)
  local calls = vim.list_slice(callee.calls, first, last)
  local earlier_count = callee.callsBefore + first - 1
  local number_format = ("%%%dd"):format(#tostring(earlier_count + #calls))
  local rows = {}
  for index, call in ipairs(calls) do
    local mark = call.id == scene.selected and "● " or "  "
    local number = text.faint(number_format:format(earlier_count + index))
    local argument = call.argument and call.argument.parts or {}
    rows[index] = { text.join(mark, number), argument, result_of(call) }
  end

  local lines = { text.title("Calls of " .. callee.name, callee.position) }
  if earlier_count > 0 then
    table.insert(lines, text.omission("earlier", first > 1 and "calls" or nil))
  end
  for index, line in ipairs(text.grid(rows, width)) do
    line.is_selected = calls[index].id == scene.selected
    table.insert(lines, selecting(line, "calls", calls[index], scene.calls.version))
  end
  if last < #callee.calls then
    table.insert(lines, text.omission("later", "calls"))
  end
  return lines
end

--- Lays out the items that make calls, and the calls under those that are open.
---@param tree filbert.Tree
---@param selected string? The id of the selected call.
---@param width integer
---@return filbert.Line[]
function M.tree(tree, selected, width)
  local lines = {}

  ---@param id string
  ---@param indent string
  local function add_calls_under(id, indent)
    local page = tree.pages[id]
    if not page then
      table.insert(lines, text.line(indent, text.faint("  …")))
      return
    end

    for _, call in ipairs(page.calls) do
      local is_branch = call.callCount > 0
      local is_open = is_branch and tree.open[call.id]
      local handle = text.faint(is_open and "▾ " or is_branch and "▸ " or "  ")
      local room = width - #text.INDENT - #indent - text.width(handle)
      local spelt = spelling_with_result(call, math.max(room, NARROWEST_CALL))

      local line = selecting(text.line(indent, handle, spelt), "tree", call, page.version)
      line.is_branch = is_branch
      line.is_selected = call.id == selected
      table.insert(lines, line)
      if is_open then
        add_calls_under(call.id, indent .. text.INDENT)
      end
    end
    if page.hasMore then
      local line = text.line(indent, text.faint("  … more calls"))
      line.continues = id
      table.insert(lines, line)
    end
  end

  local top = tree.pages[Tree.TOP]
  if top and #top.calls > 0 then
    table.insert(lines, text.title("Call tree", "Enter selects, o opens"))
    add_calls_under(Tree.TOP, "")
  end
  return lines
end

return M
