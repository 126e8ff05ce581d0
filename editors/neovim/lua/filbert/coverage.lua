-- Marks the code that no test reaches, in the buffers where the user asked for it.

local Overlay = require("filbert.overlay")
local filbert = require("filbert")
local message = require("filbert.message")
local positions = require("filbert.positions")

local M = {}

local overlay = Overlay.new("filbert.coverage", {
  hl_group = "FilbertUntested",
  sign_text = "▌",
  sign_hl_group = "FilbertUntested",
  -- Over the dimming, since such code is nearly always skipped too.
  priority = vim.hl.priorities.semantic_tokens + 20,
})

--- The buffers that show the marks, and whether each has yet to tell its totals.
---@type table<integer, { owes_summary: boolean }>
local showing = {}

--- The ranges that no test reaches, without those that lie inside another.
---@param branches filbert.Reach[]
---@return lsp.Range[]
local function outermost_unreached(branches)
  local ranges = {}
  for _, branch in ipairs(branches) do
    if not branch.isReached then
      table.insert(ranges, branch.range)
    end
  end
  table.sort(ranges, function(first, second)
    if vim.deep_equal(first.start, second.start) then
      return positions.is_before(second["end"], first["end"])
    end
    return positions.is_before(first.start, second.start)
  end)

  local outermost = {}
  for _, range in ipairs(ranges) do
    local last = outermost[#outermost]
    if not last or not positions.is_before(range.start, last["end"]) then
      table.insert(outermost, range)
    end
  end
  return outermost
end

--- Gives a count such as `3 of 4`.
---@param places filbert.Reach[]
---@return string
local function share_reached(places)
  local reached = vim.tbl_filter(function(place)
    return place.isReached
  end, places)
  return ("%d of %d"):format(#reached, #places)
end

---@param coverage filbert.Coverage
---@return string
local function summary(coverage)
  local template = "The tests reach %s functions and %s branches."
  local functions = share_reached(coverage.functions)
  return template:format(functions, share_reached(coverage.branches))
end

---@param buffer integer
local function refresh(buffer)
  local state = showing[buffer]
  local window = vim.fn.win_findbuf(buffer)[1]
  if not state or not window then
    return
  end

  local draw = overlay:start_round(buffer)
  ---@param coverage filbert.Coverage?
  filbert.request(window, "filbert/coverage", {}, function(coverage)
    if not coverage or showing[buffer] ~= state then
      return
    end
    draw(coverage.version, outermost_unreached(coverage.branches))
    if state.owes_summary then
      state.owes_summary = false
      message.echo(summary(coverage))
    end
  end)
end

--- Shows or hides the marks in the current program.
function M.toggle()
  local buffer = vim.api.nvim_win_get_buf(filbert.source_window())
  if showing[buffer] then
    showing[buffer] = nil
    overlay:clear(buffer)
    message.echo("Untested code is not marked.")
  elseif filbert.client_or_warn(buffer) then
    showing[buffer] = { owes_summary = true }
    refresh(buffer)
  end
end

overlay:follow(refresh)

return M
