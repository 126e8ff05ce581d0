-- Comments lines out and in again, for `gc` and `gcc`.
--
-- A comment ends at the next `#`, so Neovim's own operator would turn a comment
-- on the line into code. This one doubles each `#`, which closes the comment
-- and opens another:
--
--   1 + 2 # sum #       becomes       # 1 + 2 ## sum ## #

---@class filbert.Mapping
---@field mode string
---@field keys string
---@field action fun(): string Gives the keys to run.

local M = {}

--- Undoes `comment_out`.
---@param line string
---@return string? code Nil unless the line holds nothing but such a comment.
local function uncomment(line)
  local indentation, inside = line:match("^(%s*)#(.*)#%s*$")
  if not inside or inside:gsub("##", ""):find("#") then
    return nil
  end
  local code = inside:gsub("^ ", ""):gsub(" $", ""):gsub("##", "#")
  return indentation .. code
end

---@param line string
---@param column integer How many bytes of blanks stay before the comment.
---@return string
local function comment_out(line, column)
  local code = line:sub(column + 1):gsub("#", "##")
  return ("%s# %s #"):format(line:sub(1, column), code)
end

---@param line string
---@return boolean
local function has_text(line)
  return line:find("%S") ~= nil
end

--- Comments lines out, or in again if all are out. Blank lines are left alone.
---@param lines string[]
---@return string[]
local function toggled(lines)
  local are_all_comments = true
  local column = math.huge
  for line in vim.iter(lines):filter(has_text) do
    are_all_comments = are_all_comments and uncomment(line) ~= nil
    column = math.min(column, #line:match("^%s*"))
  end

  return vim.tbl_map(function(line)
    if not has_text(line) then
      return line
    end
    return are_all_comments and uncomment(line) or comment_out(line, column)
  end, lines)
end

--- Toggles the lines that a motion went over. This is the 'operatorfunc'.
function M.operate()
  local first = vim.fn.line("'[")
  local last = vim.fn.line("']")
  vim.fn.setline(first, toggled(vim.fn.getline(first, last)))
end

--- Makes an action that starts the operator, and follows it with a motion.
---@param motion string
---@return fun(): string
local function operator_with(motion)
  return function()
    vim.o.operatorfunc = "v:lua.require'filbert.comment'.operate"
    return "g@" .. motion
  end
end

--- The mappings to put in place of Neovim's own. Keys that the user has given
--- another meaning, or none, are left out.
---@return filbert.Mapping[]
function M.mappings()
  local mappings = {
    { mode = "n", keys = "gc", action = operator_with("") },
    { mode = "x", keys = "gc", action = operator_with("") },
    { mode = "n", keys = "gcc", action = operator_with("_") },
  }
  return vim.tbl_filter(function(mapping)
    local is_abbreviation = false
    local as_table = true
    local current = vim.fn.maparg(mapping.keys, mapping.mode, is_abbreviation, as_table)
    return vim.startswith(current.desc or "", "Toggle comment")
  end, mappings)
end

return M
