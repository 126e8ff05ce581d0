-- The window that shows reduction steps beside the program.

local M = {}

local BUFFER_NAME = "filbert://steps"

--- Makes an empty buffer. It has no file, since the server rewrites its own for
--- each request and deletes it on leaving, and Neovim would warn of both.
---@return integer
local function create_buffer()
  local is_listed = false
  local is_scratch = true
  local buffer = vim.api.nvim_create_buf(is_listed, is_scratch)
  vim.api.nvim_buf_set_name(buffer, BUFFER_NAME)
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].filetype = "hazelsteps"
  vim.keymap.set("n", "q", "<Cmd>quit<CR>", { buffer = buffer, desc = "Close" })
  return buffer
end

--- Opens a window to the right of the current one.
---@param buffer integer
---@return integer
local function create_window(buffer)
  local takes_cursor = false
  local options = { split = "right", style = "minimal" }
  local window = vim.api.nvim_open_win(buffer, takes_cursor, options)
  vim.wo[window][0].wrap = true
  vim.wo[window][0].linebreak = true
  vim.wo[window][0].breakindent = true
  vim.wo[window][0].breakindentopt = "shift:2"
  return window
end

--- Shows the steps that the server has saved, in place of any earlier ones.
---@param path string
function M.show(path)
  local exists = vim.fn.bufloaded(BUFFER_NAME) == 1
  local buffer = exists and vim.fn.bufadd(BUFFER_NAME) or create_buffer()
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, vim.fn.readfile(path))
  vim.bo[buffer].modifiable = false

  local window = vim.fn.bufwinid(buffer)
  vim.api.nvim_set_current_win(window == -1 and create_window(buffer) or window)
  vim.api.nvim_win_set_cursor(0, { 1, 0 })
end

return M
