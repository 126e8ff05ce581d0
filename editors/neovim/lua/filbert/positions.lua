-- Compares the server's positions, and finds them in a buffer.

local M = {}

--- Tells whether one position comes strictly before another.
---@param first lsp.Position
---@param second lsp.Position
---@return boolean
function M.is_before(first, second)
  if first.line ~= second.line then
    return first.line < second.line
  end
  return first.character < second.character
end

--- Tells whether a position is in a range, or at its end.
---@param position lsp.Position
---@param range lsp.Range
---@return boolean
function M.touches(position, range)
  return not M.is_before(position, range.start)
    and not M.is_before(range["end"], position)
end

--- Gives a position's row and its column in bytes, both from zero.
---@param buffer integer
---@param position lsp.Position It may be past the end of its line or the text.
---@param encoding string What its column counts.
---@return integer row
---@return integer column
function M.in_buffer(buffer, position, encoding)
  local row = math.min(position.line, vim.api.nvim_buf_line_count(buffer) - 1)
  local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]
  if row < position.line then
    return row, #line
  end
  local is_strict = false
  return row, vim.str_byteindex(line, encoding, position.character, is_strict)
end

--- Moves a window's cursor as a jump, and opens any folds there. Neovim 0.11's
--- `show_document` fails when the cursor starts on a blank line.
---@param window integer
---@param position lsp.Position
---@param encoding string What its column counts.
function M.jump(window, position, encoding)
  local row, column = M.in_buffer(vim.api.nvim_win_get_buf(window), position, encoding)
  vim.api.nvim_win_call(window, function()
    vim.cmd("normal! m'")
    vim.api.nvim_win_set_cursor(0, { row + 1, column })
    vim.cmd("normal! zv")
  end)
end

return M
