-- Marks on a program that are true of one version of its text.
--
-- They go at the first edit, and an answer is not drawn if it is about an older
-- text or a later request has been made. So no mark is ever out of date.

local filbert = require("filbert")
local positions = require("filbert.positions")

---@class filbert.Overlay
---@field private name string
---@field private namespace integer
---@field private style vim.api.keyset.set_extmark How a marked range looks.
---@field private rounds table<integer, table> Each buffer's latest round of requests.
---@field private watched table<integer, true> The buffers whose next edit is awaited.
local Overlay = {}
Overlay.__index = Overlay

---@param name string The name of its namespace and of its autocommands' group.
---@param style vim.api.keyset.set_extmark
---@return filbert.Overlay
function Overlay.new(name, style)
  return setmetatable({
    name = name,
    namespace = vim.api.nvim_create_namespace(name),
    style = style,
    rounds = {},
    watched = {},
  }, Overlay)
end

--- Removes a buffer's marks, and disowns the answers that are still to come.
---@param buffer integer
function Overlay:clear(buffer)
  self.rounds[buffer] = nil
  vim.api.nvim_buf_clear_namespace(buffer, self.namespace, 0, -1)
end

--- `TextChanged` would miss an edit to a buffer other than the current one.
---@private
---@param buffer integer
function Overlay:clear_at_next_edit(buffer)
  if self.watched[buffer] then
    return
  end
  self.watched[buffer] = true

  local function on_edit()
    self.watched[buffer] = nil
    self:clear(buffer)
    local should_detach = true
    return should_detach
  end
  vim.api.nvim_buf_attach(buffer, false, { on_lines = on_edit, on_detach = on_edit })
end

---@private
---@param buffer integer
---@param range lsp.Range
---@param encoding string
function Overlay:mark(buffer, range, encoding)
  local row, column = positions.in_buffer(buffer, range.start, encoding)
  local end_row, end_column = positions.in_buffer(buffer, range["end"], encoding)
  local extent = { end_row = end_row, end_col = end_column }
  local options = vim.tbl_extend("error", self.style, extent)
  vim.api.nvim_buf_set_extmark(buffer, self.namespace, row, column, options)
end

--- Starts a round of requests, and gives the function that draws their answers.
--- The old marks stay until the first answer, so that they do not flicker.
---@param buffer integer
---@return fun(version: integer, ranges: lsp.Range[])
function Overlay:start_round(buffer)
  local round = { has_drawn = false }
  self.rounds[buffer] = round

  return function(version, ranges)
    local is_wanted = self.rounds[buffer] == round and filbert.is_current(buffer, version)
    local client = is_wanted and filbert.client(buffer)
    if not client then
      return
    end

    if not round.has_drawn then
      round.has_drawn = true
      vim.api.nvim_buf_clear_namespace(buffer, self.namespace, 0, -1)
      self:clear_at_next_edit(buffer)
    end
    for _, range in ipairs(ranges) do
      self:mark(buffer, range, client.offset_encoding)
    end
  end
end

--- Has a program's marks refreshed whenever it is evaluated or comes into view,
--- and cleared when its server leaves.
---@param refresh fun(buffer: integer) It is given only buffers that have a server.
function Overlay:follow(refresh)
  local group = vim.api.nvim_create_augroup(self.name, {})
  ---@param buffer integer
  local function refresh_if_served(buffer)
    if filbert.client(buffer) then
      refresh(buffer)
    end
  end

  vim.api.nvim_create_autocmd("User", {
    group = group,
    pattern = "FilbertEvaluated",
    callback = function(event)
      refresh_if_served(event.data.buffer)
    end,
  })
  vim.api.nvim_create_autocmd("BufWinEnter", {
    group = group,
    callback = function(event)
      refresh_if_served(event.buf)
    end,
  })
  vim.api.nvim_create_autocmd("LspDetach", {
    group = group,
    callback = function(event)
      local client = vim.lsp.get_client_by_id(event.data.client_id)
      if client and client.name == "filbert" then
        self:clear(event.buf)
      end
    end,
  })
end

return Overlay
