-- Chooses the inspector's sections for the place of the cursor.

local call_view = require("filbert.inspector.call_view")
local hole_view = require("filbert.inspector.hole_view")
local positions = require("filbert.positions")
local text = require("filbert.inspector.text")
local value_view = require("filbert.inspector.value_view")

local M = {}

--- The sections about the cursor. A hole's view takes the place of the variables if
--- the hole is near and was reached, or if there are none.
---@param scene filbert.Scene
---@param width integer
---@return filbert.Line[][]
local function cursor_sections(scene, width)
  local hole = scene.inspection.hole
  if hole and positions.touches(scene.position, hole.range) then
    return { hole_view.closure(hole), hole_view.instances(hole) }
  end

  local value = value_view.cursor(scene, width)
  local variables = value_view.variables(scene, width)
  if hole and (scene.inspection.isHoleNear and hole.selected or #variables == 0) then
    return { value, hole_view.closure(hole), hole_view.instances(hole) }
  end
  return { value, variables }
end

--- Lays out the whole inspector, with a blank line between two sections.
---@param scene filbert.Scene
---@param tree filbert.Tree
---@param width integer
---@return filbert.Line[]
function M.lines(scene, tree, width)
  local sections = cursor_sections(scene, width)
  table.insert(sections, call_view.stack(scene, width))
  table.insert(sections, call_view.calls(scene, width))
  table.insert(sections, call_view.tree(tree, scene.selected, width))

  local result = scene.inspection.result
  local lines = { text.title("Result : " .. result.type), text.line(result.value.parts) }
  for _, section in ipairs(sections) do
    if #section > 0 then
      table.insert(lines, { parts = {} })
      vim.list_extend(lines, section)
    end
  end
  return lines
end

return M
