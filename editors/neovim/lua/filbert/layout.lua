-- Lays out an inspection as the lines of the inspector window:
--
--   Result : [Int]
--     [?1:1, ?1:2]
--
--   Hole ?1 : Int
--     1:1
--
--     n : Int = 4
--
--   Instances (2)
--     1:1  n = 4
--     1:2  n = 5
--
-- A line stays a list of parts, so that the window can tell where its instances
-- are.

---@class filbert.Line
---@field highlight string? The highlight group of its text.
---@field parts filbert.Part[]

local M = {}

local INDENT = "  "

--- Makes a line of some plain text, and then some parts.
---@param text string
---@param parts filbert.Part[]?
---@return filbert.Line
local function line(text, parts)
  return { parts = vim.list_extend({ { text = text } }, parts or {}) }
end

---@param text string
---@return filbert.Line
local function title(text)
  return { highlight = "Title", parts = { { text = text } } }
end

--- Shows the way from the result to the selected instance: `1:1 › rest › 1:3`.
---@param hole filbert.Hole
---@return filbert.Line
local function path_line(hole)
  local parts = {}
  for _, step in ipairs(hole.path) do
    local instance, variable = unpack(step)
    table.insert(parts, instance)
    table.insert(parts, { text = (" › %s › "):format(variable) })
  end
  table.insert(parts, hole.selected or { text = "not reached" })
  return line(INDENT, parts)
end

--- Shows a variable's name, type and value. A top-level variable is dimmed.
---@param variable filbert.Entry
---@return filbert.Line
local function variable_line(variable)
  local head = ("%s%s : %s"):format(INDENT, variable.name, variable.type)
  local shown
  if variable.value then
    shown = line(head .. " = ", variable.value.parts)
  else
    shown = line(head)
  end
  if variable.isTopLevel then
    shown.highlight = "Comment"
  end
  return shown
end

--- Shows an instance's label, and the value that each variable had there.
---@param names string[] The names of the variables.
---@param row [filbert.Part, filbert.Shown[]]
---@return filbert.Line
local function instance_line(names, row)
  local label, values = unpack(row)
  local parts = { label }
  for column, value in ipairs(values) do
    table.insert(parts, { text = ("  %s = "):format(names[column]) })
    vim.list_extend(parts, value.parts)
  end
  return line(INDENT, parts)
end

--- Lays out the result and, if there is a hole, its variables and instances.
---@param inspection filbert.Inspection
---@return filbert.Line[]
function M.lines(inspection)
  local lines = {
    title("Result : " .. inspection.result.type),
    line(INDENT, inspection.result.value.parts),
  }
  local hole = inspection.hole
  if not hole then
    return lines
  end

  table.insert(lines, line(""))
  table.insert(lines, title(("Hole ?%s : %s"):format(hole.name, hole.type)))
  table.insert(lines, path_line(hole))

  table.insert(lines, line(""))
  for _, variable in ipairs(hole.variables) do
    table.insert(lines, variable_line(variable))
  end

  table.insert(lines, line(""))
  table.insert(lines, title(("Instances (%d)"):format(hole.instanceCount)))
  for _, row in ipairs(hole.instances.rows) do
    table.insert(lines, instance_line(hole.instances.columns, row))
  end
  return lines
end

return M
