---@class filbert.Overview
---@field version integer
---@field status string
---@field result string
---@field holes { name: string, range: lsp.Range }[]

---@class filbert.Instance
---@field hole integer
---@field index integer

---@class filbert.Module
local M = {}

---@param buffer integer
---@return vim.lsp.Client?
function M.client(buffer)
  return vim.lsp.get_clients({ name = "filbert", bufnr = buffer })[1]
end

--- Asks about the cursor of a window.
---@param window integer
---@param method string
---@param params table
---@param on_answer fun(answer: any)
function M.request(window, method, params, on_answer)
  local buffer = vim.api.nvim_win_get_buf(window)
  local client = M.client(buffer)
  if not client then
    return vim.notify("Filbert is not running here. See :checkhealth filbert.", vim.log.levels.WARN)
  end
  local at = vim.lsp.util.make_position_params(window, client.offset_encoding)
  client:request(method, vim.tbl_extend("force", at, params), function(_, answer)
    if answer ~= nil then
      on_answer(answer)
    end
  end, buffer)
end

--- Keeps the state of the run in `b:filbert`, for status lines too.
---@param buffer integer
---@param overview filbert.Overview
function M.receive(buffer, overview)
  vim.b[buffer].filbert = overview
  vim.api.nvim_exec_autocmds("User", { pattern = "FilbertEvaluated", modeline = false })
end

---@param direction 1|-1
function M.go_to_hole(direction)
  local client, holes = M.client(0), (vim.b.filbert or {}).holes or {}
  if not client or #holes == 0 then
    return vim.notify("There is no hole.")
  end
  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding).position
  local ordered = direction == 1 and holes or vim.iter(holes):rev():totable()
  local hole = vim.iter(ordered):find(function(candidate)
    local start = candidate.range.start
    local distance = start.line ~= cursor.line and start.line - cursor.line
      or start.character - cursor.character
    return distance * direction > 0
  end) or ordered[1]
  vim.lsp.util.show_document({ uri = vim.uri_from_bufnr(0), range = hole.range }, client.offset_encoding)
end

---@param move { step: integer?, instance: filbert.Instance?, version: integer? }
---@param window integer?
function M.select(move, window)
  M.request(window or 0, "filbert/select", move, function(message)
    vim.api.nvim_echo({ { message:sub(1, vim.v.echospace) } }, false, {})
  end)
end

---@param task table
---@param on_selection boolean
function M.act(task, on_selection)
  local client = M.client(0)
  if not client then
    return vim.notify("Filbert is not running here. See :checkhealth filbert.", vim.log.levels.WARN)
  end
  local encoding = client.offset_encoding
  local at = on_selection and vim.lsp.util.make_given_range_params(nil, nil, 0, encoding)
    or vim.lsp.util.make_range_params(0, encoding)
  local argument = vim.tbl_extend("force", task, { uri = at.textDocument.uri, range = at.range })
  client:exec_cmd({ title = task.command, command = "filbert.act", arguments = { argument } })
end

return M
