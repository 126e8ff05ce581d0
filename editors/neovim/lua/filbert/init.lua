-- The way to the server, and the commands about holes and evaluation.
--
-- Neovim's own client handles the standard protocol. This module adds Filbert's
-- own methods: it sends requests about the cursor, and keeps the overview that
-- the server sends after each evaluation. `protocol.lua` has their types.

local message = require("filbert.message")
local positions = require("filbert.positions")
local region = require("filbert.region")

---@class filbert.Module
local M = {}

--- Finds the Filbert client that is attached to a buffer.
---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  -- A server that is shutting down refuses requests, and a request to one that has
  -- gone can end a quitting Neovim with SIGPIPE.
  local clients = vim.lsp.get_clients({ name = "filbert", bufnr = buffer })
  return vim.iter(clients):find(function(client)
    return not client:is_stopped()
  end)
end

--- Finds a buffer's client for a command, and warns the user if there is none.
---@param buffer integer
---@return vim.lsp.Client?
function M.client_or_warn(buffer)
  local client = M.client(buffer)
  if not client then
    local warning = "Filbert is not running here. See :checkhealth filbert."
    vim.notify(warning, vim.log.levels.WARN)
  end
  return client
end

--- The window that a command is about: the current one, or from the inspector the
--- window that it follows.
---@return integer
function M.source_window()
  local followed = vim.w.filbert_source
  if followed and vim.api.nvim_win_is_valid(followed) then
    return followed
  end
  return vim.api.nvim_get_current_win()
end

--- Tells whether a version is that of a buffer's text as it is now.
---@param buffer integer
---@param version integer
---@return boolean
function M.is_current(buffer, version)
  return vim.api.nvim_buf_is_loaded(buffer)
    and vim.lsp.util.buf_versions[buffer] == version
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

--- Sends a request about a window's cursor. The server has no answer while it has
--- no values, or if the request fails.
---@param window integer
---@param method string
---@param params table The parameters besides the document and the position.
---@param on_reply fun(answer: any?, failure: lsp.ResponseError?)
function M.request(window, method, params, on_reply)
  local buffer = vim.api.nvim_win_get_buf(window)
  local client = M.client_or_warn(buffer)
  if not client then
    return
  end

  local cursor = vim.lsp.util.make_position_params(window, client.offset_encoding)
  local request = vim.tbl_extend("force", cursor, params)
  client:request(method, request, function(failure, json)
    on_reply(without_nulls(json), failure)
  end, buffer)
end

--- Keeps an overview in `b:filbert`, where status lines can read it too, and
--- fires the event `User FilbertEvaluated`, with the buffer in its data.
---@param buffer integer
---@param overview filbert.Overview
function M.receive(buffer, overview)
  vim.b[buffer].filbert = without_nulls(overview)
  vim.api.nvim_exec_autocmds("User", {
    pattern = "FilbertEvaluated",
    modeline = false,
    data = { buffer = buffer },
  })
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
      return positions.is_before(cursor, hole.range.start)
    end)
    target = later or holes[1]
  else
    local earlier = vim.iter(holes):rfind(function(hole)
      return positions.is_before(hole.range.start, cursor)
    end)
    target = earlier or holes[#holes]
  end

  positions.jump(0, target.range.start, encoding)
end

--- Selects an instance, and shows the server's description of it.
---@param move filbert.Move
function M.select(move)
  M.request(M.source_window(), "filbert/select", move, function(description)
    if description then
      message.echo(description)
    end
  end)
end

--- Has the server do a task in the current buffer. It shows the outcome itself.
---@param task filbert.Task
---@param target boolean|filbert.Region? The text to act on, in place of the
---cursor. True means the last visual selection.
function M.act(task, target)
  local client = M.client_or_warn(0)
  if not client then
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
