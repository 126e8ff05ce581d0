-- Selects calls, and takes the cursor along.
--
-- A step starts from the cursor, and its answer may move the cursor. So a step
-- that is typed before the last one was answered waits for its turn.

local filbert = require("filbert")
local message = require("filbert.message")
local positions = require("filbert.positions")

--- A selection that the user has asked for.
---@class filbert.CallRequest
---@field window integer The window with the program.
---@field buffer integer
---@field choice filbert.CallChoice

local M = {}

--- Each client's requests that have no answer yet. Only the first has been sent.
--- A server that dies takes its queue with it, so it cannot block the next one.
---@type table<vim.lsp.Client, filbert.CallRequest[]>
local queues = setmetatable({}, { __mode = "k" })

---@param request filbert.CallRequest
---@return boolean
local function is_still_shown(request)
  return vim.api.nvim_win_is_valid(request.window)
    and vim.api.nvim_win_get_buf(request.window) == request.buffer
end

--- Sends the first request of a client's queue, and then the others in turn.
---@param client vim.lsp.Client
local function send_next(client)
  local request = queues[client][1]
  if not request or not is_still_shown(request) or not filbert.client(request.buffer) then
    queues[client] = nil
    return
  end

  local version = vim.lsp.util.buf_versions[request.buffer]
  ---@param arrival filbert.Arrival?
  ---@param failure lsp.ResponseError?
  local function arrive(arrival, failure)
    -- The cursor is not taken from a user who has gone on typing.
    local may_jump = is_still_shown(request)
      and filbert.is_current(request.buffer, version)
    if arrival and arrival.range and may_jump then
      positions.jump(request.window, arrival.range.start, client.offset_encoding)
    end
    local outcome = arrival or failure or { message = "The program is still running." }
    message.echo(outcome.message)
    vim.api.nvim_exec_autocmds("User", { pattern = "FilbertStepped", modeline = false })

    table.remove(queues[client], 1)
    send_next(client)
  end
  filbert.request(request.window, "filbert/selectCall", request.choice, arrive)
end

--- Selects a call, and shows the server's description of it. Afterwards it fires
--- the event `User FilbertStepped`.
---@param choice filbert.CallChoice
function M.select(choice)
  local window = filbert.source_window()
  local buffer = vim.api.nvim_win_get_buf(window)
  local client = filbert.client_or_warn(buffer)
  if not client then
    return
  end

  queues[client] = queues[client] or {}
  table.insert(queues[client], { window = window, buffer = buffer, choice = choice })
  if #queues[client] == 1 then
    send_next(client)
  end
end

return M
