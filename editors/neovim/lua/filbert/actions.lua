-- Shows what comes of the server's code actions: a message, a jump, or steps.
--
-- Neovim's own handlers would put the steps in place of the program, jump in the
-- wrong one of two windows, and ask for Enter after each move to another call.

local message = require("filbert.message")
local names = require("filbert.names")
local positions = require("filbert.positions")

local M = {}

local STEPS_FILE = "steps.txt"

--- Handles `window/showMessage`. A message of the type Log only describes a new
--- selection, and may be cut short. Others, such as a result, are shown in full.
---@param failure lsp.ResponseError?
---@param params lsp.ShowMessageParams
---@param context lsp.HandlerContext
function M.show_message(failure, params, context)
  if params.type == vim.lsp.protocol.MessageType.Log then
    message.echo(params.message)
  else
    vim.lsp.handlers[context.method](failure, params, context)
  end
end

--- Finds a window of this tab page that shows a buffer, the current one if it does.
---@param buffer integer?
---@return integer?
local function window_of(buffer)
  if buffer == vim.api.nvim_get_current_buf() then
    return vim.api.nvim_get_current_win()
  end
  local window = buffer and vim.fn.bufwinid(buffer)
  return window ~= -1 and window or nil
end

--- Handles `window/showDocument`.
---@param failure lsp.ResponseError?
---@param params lsp.ShowDocumentParams
---@param context lsp.HandlerContext
---@return lsp.ShowDocumentResult
function M.show_document(failure, params, context)
  if vim.fs.basename(params.uri) == STEPS_FILE then
    require("filbert.steps").show(vim.uri_to_fname(params.uri))
    return { success = true }
  end

  local client = vim.lsp.get_client_by_id(context.client_id)
  local window = window_of(names.buffer_of(params.uri))
  if not client or not window or not params.selection then
    return vim.lsp.handlers[context.method](failure, params, context)
  end
  positions.jump(window, params.selection.start, client.offset_encoding)
  return { success = true }
end

return M
