-- Puts new inlay hints on the screen when the values change and the text does not.
--
-- Neovim draws a line's hints once for each version of the text. When the server
-- asks for a refresh, Neovim forgets that it has drawn them, and asks for new ones.
-- But a redraw before those arrive draws the old hints again, and then they stay.
-- It also leaves out the buffers that are hidden.
--
-- Enabling the hints again has neither fault: it makes Neovim draw nothing until the
-- next answer. So that is done instead, once no older answer is on its way.

local filbert = require("filbert")

local M = {}

local METHOD = "textDocument/inlayHint"

--- The buffers whose hints are older than their values.
---@type table<integer, true>
local outdated = {}

---@param client vim.lsp.Client
---@param buffer integer
---@return boolean
local function awaits_hints(client, buffer)
  for _, request in pairs(client.requests) do
    if request.method == METHOD and request.bufnr == buffer then
      return true
    end
  end
  return false
end

--- Asks for a buffer's hints, if they are outdated and now is the time.
---@param buffer integer
local function renew(buffer)
  local client = outdated[buffer] and filbert.client(buffer)
  local is_shown = #vim.fn.win_findbuf(buffer) > 0
  if not client or not is_shown or awaits_hints(client, buffer) then
    return
  end

  outdated[buffer] = nil
  if vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

--- Handles the server's request to refresh all hints.
---@param context lsp.HandlerContext
---@return vim.NIL
function M.refresh(_, _, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  for buffer in pairs(client and client.attached_buffers or {}) do
    outdated[buffer] = true
    renew(buffer)
  end
  return vim.NIL
end

--- Renews from now on the hints that a refresh has to leave for later.
function M.start()
  vim.api.nvim_create_autocmd({ "BufWinEnter", "LspRequest" }, {
    group = vim.api.nvim_create_augroup("filbert.hints", {}),
    callback = function(event)
      -- The event of an answer comes just before the answer is handled.
      if outdated[event.buf] then
        vim.schedule_wrap(renew)(event.buf)
      end
    end,
  })
end

return M
