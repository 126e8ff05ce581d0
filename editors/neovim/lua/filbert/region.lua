-- Finds the text that a command is given: a range of lines, or a selection.

--- A part of the current buffer, from one place up to another. Lines count from
--- one, and columns are bytes from zero.
---@class filbert.Region
---@field first_line integer
---@field start_column integer
---@field last_line integer
---@field end_column integer

local M = {}

--- The command line that is being carried out, if the user entered one.
---@type string?
local command_line

--- Keeps a command line for as long as it takes to carry it out.
---@param text string
function M.note_command_line(text)
  command_line = text
  vim.schedule(function()
    command_line = nil
  end)
end

---@param first integer
---@param last integer
---@return filbert.Region
local function of_lines(first, last)
  return {
    first_line = first,
    start_column = 0,
    last_line = last,
    end_column = #vim.fn.getline(last),
  }
end

--- The region from the first selected character to the last.
---@param one_end string As `getpos()` names it.
---@param other_end string
---@param mode string The kind of Visual mode.
---@return filbert.Region
local function of_selection(one_end, other_end, mode)
  local from = vim.fn.getpos(one_end)
  local to = vim.fn.getpos(other_end)
  local rows = vim.fn.getregionpos(from, to, { type = mode, eol = true })

  -- Each row has the places of its first and last bytes, with columns from one.
  local _, first_line, first_column = unpack(rows[1][1])
  local _, last_line, last_column = unpack(rows[#rows][2])
  return {
    first_line = first_line,
    start_column = first_column - 1,
    last_line = last_line,
    end_column = last_column,
  }
end

--- The region that was last selected in Visual mode.
---@return filbert.Region
function M.last_selection()
  local mode = vim.fn.visualmode()
  return of_selection("'<", "'>", mode == "" and "v" or mode)
end

--- Tells whether a command's range is `'<,'>`. Without a command line to read,
--- as in a script, a range of just those lines is taken to be.
---@param arguments vim.api.keyset.create_user_command.command_args
---@return boolean
local function is_last_selection(arguments)
  local has_its_lines = arguments.range == 2
    and arguments.line1 == vim.fn.line("'<")
    and arguments.line2 == vim.fn.line("'>")
  if not has_its_lines or not command_line then
    return has_its_lines
  end
  return vim.fn.match(command_line, [[\V'<\|*\s\*Filbert]]) >= 0
end

--- The region that a command is given, or nil if it is about the whole program.
---@param arguments vim.api.keyset.create_user_command.command_args
---@return filbert.Region?
function M.of_command(arguments)
  if is_last_selection(arguments) then
    return M.last_selection()
  end
  if arguments.range > 0 then
    return of_lines(arguments.line1, arguments.line2)
  end

  -- A mapping with <Cmd> gives no range, and stays in Visual mode.
  local mode = vim.fn.mode()
  if vim.list_contains({ "v", "V", vim.keycode("<C-v>") }, mode) then
    return of_selection("v", ".", mode)
  end
end

---@param line integer
---@param column integer It may be past the line's end.
---@param encoding string
---@return lsp.Position
local function position(line, column, encoding)
  local text = vim.api.nvim_buf_get_lines(0, line - 1, line, false)[1]
  local character = vim.str_utfindex(text, encoding, math.min(column, #text))
  return { line = line - 1, character = character }
end

--- A region as the protocol gives it.
---@param region filbert.Region
---@param encoding string What the server's columns count.
---@return lsp.Range
function M.to_range(region, encoding)
  return {
    start = position(region.first_line, region.start_column, encoding),
    ["end"] = position(region.last_line, region.end_column, encoding),
  }
end

return M
