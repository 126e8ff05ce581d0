-- What the :Filbert… commands do.
--
-- Neovim's own client handles the standard protocol. This module adds Filbert's
-- own methods: it sends requests about the cursor, and keeps the overview that
-- the server sends after each evaluation. `protocol.lua` has their types.

local region = require("filbert.region")

---@class filbert.Module
local M = {}

--- Finds the Filbert client that is attached to a buffer.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "filbert", bufnr = buffer })[1]
end

local function warn_not_running()
  local message = "Filbert is not running here. See :checkhealth filbert."
  vim.notify(message, vim.log.levels.WARN)
end

--- Copies JSON without the fields that are null. Neovim 0.11 leaves those out
--- itself, but 0.12 gives `vim.NIL`, which counts as true.
---@param json any
---@return any
local function without_nulls(json)
  if json == vim.NIL then
    return nil
  end
  return type(json) == "table" and vim.tbl_map(without_nulls, json) or json
end

--- Sends a request about a window's cursor.
---@param window integer
---@param method string
---@param params table The parameters besides the document and the position.
---@param on_answer fun(answer: any) Not called if the server has no answer.
function M.request(window, method, params, on_answer)
  local buffer = vim.api.nvim_win_get_buf(window)
  local client = M.client(buffer)
  if not client then
    warn_not_running()
    return
  end

  local cursor = vim.lsp.util.make_position_params(window, client.offset_encoding)
  local request = vim.tbl_extend("force", cursor, params)
  client:request(method, request, function(_, json)
    local answer = without_nulls(json)
    if answer ~= nil then
      on_answer(answer)
    end
  end, buffer)
end

--- Keeps an overview in `b:filbert`, where status lines can read it too, and
--- fires the event `User FilbertEvaluated`.
---@param buffer integer
---@param overview filbert.Overview
function M.receive(buffer, overview)
  vim.b[buffer].filbert = without_nulls(overview)
  vim.api.nvim_exec_autocmds("User", { pattern = "FilbertEvaluated", modeline = false })
end

--- Tells whether one position comes strictly before another.
---@param first lsp.Position
---@param second lsp.Position
---@return boolean
local function is_before(first, second)
  if first.line ~= second.line then
    return first.line < second.line
  end
  return first.character < second.character
end

--- Moves the cursor as a jump, and opens any folds there. Neovim 0.11's
--- `show_document` fails when the cursor starts on a blank line.
---@param position lsp.Position It may be past the end of its line or the text.
---@param encoding string What its column counts.
local function jump_to(position, encoding)
  local row = math.min(position.line + 1, vim.fn.line("$"))
  local is_strict = false
  local line = vim.fn.getline(row)
  local column = vim.str_byteindex(line, encoding, position.character, is_strict)
  vim.cmd("normal! m'")
  vim.api.nvim_win_set_cursor(0, { row, column })
  vim.cmd("normal! zv")
end

--- Moves the cursor to the next (1) or previous (-1) hole, wrapping around the
--- buffer.
---@param direction 1|-1
function M.go_to_hole(direction)
  local client = M.client(0)
  local overview = vim.b.filbert ---@type filbert.Overview?
  if not client or not overview or #overview.holes == 0 then
    vim.notify("There is no hole.")
    return
  end

  local holes = overview.holes
  local encoding = client.offset_encoding
  local cursor = vim.lsp.util.make_position_params(0, encoding).position
  local target
  if direction == 1 then
    local later = vim.iter(holes):find(function(hole)
      return is_before(cursor, hole.range.start)
    end)
    target = later or holes[1]
  else
    local earlier = vim.iter(holes):rfind(function(hole)
      return is_before(hole.range.start, cursor)
    end)
    target = earlier or holes[#holes]
  end

  jump_to(target.range.start, encoding)
end

--- Cuts a text between two characters, so that it fits some columns.
---@param text string
---@param width integer
---@return string
local function shortened(text, width)
  local start = vim.fn.strcharpart(text, 0, width)
  while vim.fn.strdisplaywidth(start) > width do
    start = vim.fn.slice(start, 0, -1)
  end
  return start
end

--- Selects an instance, and shows the server's description of it.
---@param move filbert.Move
---@param window integer? The window with the program, if not the current one.
function M.select(move, window)
  M.request(window or 0, "filbert/select", move, function(description)
    -- A message longer than `v:echospace` would bring up "Press ENTER".
    local message = shortened(description, vim.v.echospace)
    local is_kept_in_history = false
    vim.api.nvim_echo({ { message } }, is_kept_in_history, {})
  end)
end

--- Has the server do a task in the current buffer. It shows the outcome itself.
---@param task filbert.Task
---@param target boolean|filbert.Region? The text to act on, in place of the
---cursor. True means the last visual selection.
function M.act(task, target)
  local client = M.client(0)
  if not client then
    warn_not_running()
    return
  end

  local range
  if target then
    local wanted = target == true and region.last_selection() or target
    range = region.to_range(wanted, client.offset_encoding)
  else
    range = vim.lsp.util.make_range_params(0, client.offset_encoding).range
  end

  local location = { uri = vim.uri_from_bufnr(0), range = range }
  client:exec_cmd({
    title = task.command,
    command = "filbert.act",
    arguments = { vim.tbl_extend("force", task, location) },
  })
end

return M
