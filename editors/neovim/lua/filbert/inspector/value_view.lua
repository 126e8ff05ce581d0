-- Lays out the value at the cursor, and the local variables there:
--
--   wet : [(station=String, mm=Float)]
--        station      mm
--     0  "Ridge"    61.5
--     1  "Harbour"  80.5
--
--   Variables
--     limit  = 60.4

local text = require("filbert.inspector.text")

local M = {}

-- Enough for a record or a short list, and leaves room for the stack.
local VALUE_LINES = 6

-- How many rows of a table show at first.
local TABLE_ROWS = 10

---@param expansion filbert.Expansion
---@param is_revealed boolean Whether to show every row that has been loaded.
---@param width integer
---@return filbert.Line[]
local function table_lines(expansion, is_revealed, width)
  local headings = vim.tbl_map(text.faint, expansion.table.columns)
  local rows = { { {}, unpack(headings) } }

  local loaded = expansion.table.rows
  local count = is_revealed and #loaded or math.min(#loaded, TABLE_ROWS)
  for index = 1, count do
    local label, values = unpack(loaded[index])
    local cells = { text.faint(label.text) }
    for _, value in ipairs(values) do
      table.insert(cells, value.parts)
    end
    table.insert(rows, cells)
  end

  local lines = text.grid(rows, width)
  if count < #loaded or expansion.hasMore then
    table.insert(lines, text.omission("more rows", "table"))
  end
  return lines
end

--- Lays out the expression at the cursor with its type, and then its value.
---@param scene filbert.Scene
---@param width integer
---@return filbert.Line[]
function M.cursor(scene, width)
  local entry = scene.calls and scene.calls.cursor
  -- The value of a test, or of anything else of this type, says nothing.
  if not entry or entry.type == "()" then
    return {}
  end

  local lines = { text.title(entry.name .. (entry.type and " : " .. entry.type or "")) }
  if scene.table then
    return vim.list_extend(lines, table_lines(scene.table, scene.revealed.table, width))
  elseif entry.value then
    return vim.list_extend(lines, text.wrap(entry.value.parts, width, VALUE_LINES))
  end
  local reason = scene.calls.isPending and "…" or entry.error or "not run"
  return vim.list_extend(lines, { text.line(text.faint(reason)) })
end

--- Lays out the local variables that have a value.
---@param scene filbert.Scene
---@param width integer
---@return filbert.Line[]
function M.variables(scene, width)
  local rows = {}
  for _, variable in ipairs(scene.calls and scene.calls.variables or {}) do
    if variable.value then
      local name = { { text = variable.name, highlight = "Identifier" } }
      -- With the sign in its cell, a number stays beside its name.
      table.insert(rows, { name, text.join(text.faint("= "), variable.value.parts) })
    end
  end
  if #rows == 0 then
    return {}
  end
  return vim.list_extend({ text.title("Variables") }, text.grid(rows, width))
end

return M
