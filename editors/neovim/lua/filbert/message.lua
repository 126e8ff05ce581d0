-- Shows a message on the command line, without bringing up "Press ENTER".

local M = {}

--- Cuts a text between two characters, so that it fits some columns. An ellipsis
--- marks the cut.
---@param text string
---@param width integer
---@return string
function M.shortened(text, width)
  if vim.fn.strdisplaywidth(text) <= width then
    return text
  end
  local start = vim.fn.strcharpart(text, 0, width)
  while start ~= "" and vim.fn.strdisplaywidth(start .. "…") > width do
    start = vim.fn.slice(start, 0, -1)
  end
  return start .. "…"
end

--- Shows as much of a text as fits on one line.
---@param text string
function M.echo(text)
  local line = M.shortened(text:gsub("%s*\n%s*", " "), vim.v.echospace)
  -- A redraw that is still due, as after a jump, would wipe the message.
  vim.cmd.redraw()
  local is_kept_in_history = false
  vim.api.nvim_echo({ { line } }, is_kept_in_history, {})
end

return M
