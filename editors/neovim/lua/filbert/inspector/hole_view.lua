-- Lays out a hole, as it was at its selected instance:
--
--   Hole ?1 : Int
--     ?1:1
--
--     n : Int = 4
--
--   Instances (2)
--     ?1:1  n = 4
--     ?1:2  n = 5

local text = require("filbert.inspector.text")

local M = {}

--- Spells an instance `?1:2`, since `1:2` would read as a line and a column.
---@param label filbert.Part
---@return filbert.Part
local function spelled(label)
  return { text = "?" .. label.text, instance = label.instance }
end

--- Shows the way from the result to the selected instance: `?1:1 › rest › ?1:3`.
---@param hole filbert.Hole
---@return filbert.Line
local function path_line(hole)
  local parts = {}
  for _, step in ipairs(hole.path) do
    local instance, variable = unpack(step)
    table.insert(parts, spelled(instance))
    table.insert(parts, { text = (" › %s › "):format(variable) })
  end
  local last = hole.selected and spelled(hole.selected) or { text = "not reached" }
  table.insert(parts, last)
  return text.line(parts)
end

--- Shows a variable's name, type and value. A top-level variable is dimmed.
---@param variable filbert.Entry
---@return filbert.Line
local function variable_line(variable)
  local head = ("%s : %s"):format(variable.name, variable.type)
  local line = text.line(head, variable.value and text.join(" = ", variable.value.parts))
  if variable.isTopLevel then
    line.highlight = "Comment"
  end
  return line
end

--- Shows an instance's label, and the value that each variable had there.
---@param names string[] The names of the variables.
---@param row [filbert.Part, filbert.Shown[]]
---@return filbert.Line
local function instance_line(names, row)
  local label, values = unpack(row)
  local parts = { spelled(label) }
  for column, value in ipairs(values) do
    table.insert(parts, { text = ("  %s = "):format(names[column]) })
    vim.list_extend(parts, value.parts)
  end
  local line = text.line(parts)
  line.key = "instance " .. label.text
  return line
end

--- Lays out a hole's path and variables.
---@param hole filbert.Hole
---@return filbert.Line[]
function M.closure(hole)
  local title = text.title(("Hole ?%s : %s"):format(hole.name, hole.type))
  local lines = { title, path_line(hole) }
  if #hole.variables > 0 then
    table.insert(lines, { parts = {} })
  end
  return vim.list_extend(lines, vim.tbl_map(variable_line, hole.variables))
end

---@param hole filbert.Hole
---@return filbert.Line[]
function M.instances(hole)
  local lines = { text.title(("Instances (%d)"):format(hole.instanceCount)) }
  for _, row in ipairs(hole.instances.rows) do
    table.insert(lines, instance_line(hole.instances.columns, row))
  end
  return lines
end

return M
