-- Dims the code in view that the selected calls did not run.

local Overlay = require("filbert.overlay")
local filbert = require("filbert")
local message = require("filbert.message")

local M = {}

local overlay = Overlay.new("filbert.dimming", {
  hl_group = "FilbertSkipped",
  -- Over the colours of the syntax, and under those of diagnostics.
  priority = vim.hl.priorities.semantic_tokens + 10,
})

---@return boolean
local function is_on()
  -- Vim script has 0 for false.
  return vim.g.filbert_dimming ~= false and vim.g.filbert_dimming ~= 0
end

---@param window integer
---@return lsp.Range
local function lines_in_view(window)
  return {
    start = { line = vim.fn.line("w0", window) - 1, character = 0 },
    ["end"] = { line = vim.fn.line("w$", window), character = 0 },
  }
end

--- Asks about the lines that each window shows of a buffer.
---@param buffer integer
local function refresh(buffer)
  if not is_on() then
    overlay:clear(buffer)
    return
  end

  local draw = overlay:start_round(buffer)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local params = { range = lines_in_view(window) }
    ---@param skipped filbert.Skipped?
    filbert.request(window, "filbert/skipped", params, function(skipped)
      -- With no answer, the old marks may be those of another call.
      skipped = skipped or { version = vim.lsp.util.buf_versions[buffer], ranges = {} }
      draw(skipped.version, skipped.ranges)
    end)
  end
end

--- Refreshes the programs in the windows that have scrolled or changed in size.
local function refresh_scrolled()
  local buffers = {}
  -- The event's keys are the ids of those windows, and "all".
  for key in pairs(vim.v.event) do
    local window = tonumber(key)
    if window and vim.api.nvim_win_is_valid(window) then
      buffers[vim.api.nvim_win_get_buf(window)] = true
    end
  end
  vim.iter(vim.tbl_keys(buffers)):filter(filbert.client):each(refresh)
end

--- Keeps the dimming of every program up to date from now on.
function M.start()
  overlay:follow(refresh)
  vim.api.nvim_create_autocmd("WinScrolled", {
    group = vim.api.nvim_create_augroup("filbert.scrolling", {}),
    callback = refresh_scrolled,
  })
end

--- Turns the dimming off or on, in every buffer.
function M.toggle()
  vim.g.filbert_dimming = not is_on()
  vim.iter(vim.api.nvim_list_bufs()):filter(filbert.client):each(refresh)
  message.echo(is_on() and "Skipped code is dimmed." or "Skipped code is not dimmed.")
end

return M
