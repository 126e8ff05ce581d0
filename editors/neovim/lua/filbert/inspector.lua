-- The inspector: a window that shows the live context at the cursor.
--
-- While it is open, each move of the cursor and each evaluation asks the server
-- for an inspection, which `layout.lua` turns into lines. Every part of a line
-- gets an extmark. That colours it, and lets <CR> find the instance to select.

local filbert = require("filbert")
local layout = require("filbert.layout")

---@class filbert.Inspector
---@field window integer
---@field source integer The window whose cursor the inspector follows.
---@field version integer? The version of the text that it shows.
---@field instances table<integer, filbert.Instance> Keyed by the id of their extmark.

local M = {}

-- Wide enough for a variable and a short value, and leaves the program most of
-- the screen.
local WINDOW_WIDTH = 52

local namespace = vim.api.nvim_create_namespace("filbert.inspector")

--- The inspector, while it is open. There is at most one.
---@type filbert.Inspector?
local inspector

--- Replaces the text of a buffer that the user may not change.
---@param buffer integer
---@param lines filbert.Line[]
local function set_text(buffer, lines)
  local texts = {}
  for row, line in ipairs(lines) do
    local pieces = vim.tbl_map(function(part)
      return part.text
    end, line.parts)
    texts[row] = table.concat(pieces)
  end

  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  vim.bo[buffer].modifiable = false
end

--- Replaces a buffer's extmarks with one for each part of each line.
---@param buffer integer
---@param lines filbert.Line[]
---@return table<integer, filbert.Instance> instances Keyed by the id of their extmark.
local function set_marks(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  local instances = {}
  for row, line in ipairs(lines) do
    local column = 0
    for _, part in ipairs(line.parts) do
      local end_column = column + #part.text
      local id = vim.api.nvim_buf_set_extmark(buffer, namespace, row - 1, column, {
        end_col = end_column,
        hl_group = part.instance and "Underlined" or line.highlight,
      })
      instances[id] = part.instance
      column = end_column
    end
  end
  return instances
end

---@param inspection filbert.Inspection
local function draw(inspection)
  -- The window may have been closed while the server was answering.
  if not inspector then
    return
  end
  local buffer = vim.api.nvim_win_get_buf(inspector.window)
  local lines = layout.lines(inspection)
  set_text(buffer, lines)
  inspector.instances = set_marks(buffer, lines)
  inspector.version = inspection.version
end

--- Asks the server about the cursor of the Hazel window that was used last.
local function refresh()
  if not inspector then
    return
  end
  if filbert.client(0) then
    inspector.source = vim.api.nvim_get_current_win()
  end
  if not vim.api.nvim_win_is_valid(inspector.source) then
    return
  end

  -- With no client, a request would warn on every move of the cursor.
  local buffer = vim.api.nvim_win_get_buf(inspector.source)
  if filbert.client(buffer) then
    filbert.request(inspector.source, "filbert/inspect", {}, draw)
  end
end

--- Finds the last instance on the cursor's line that starts at or before the
--- cursor, or else the first on the line.
---@param instances table<integer, filbert.Instance> Keyed by the id of their extmark.
---@return filbert.Instance?
local function instance_at_cursor(instances)
  local row, cursor_column = unpack(vim.api.nvim_win_get_cursor(0))
  local line_start = { row - 1, 0 }
  local line_end = { row - 1, -1 }
  local marks = vim.api.nvim_buf_get_extmarks(0, namespace, line_start, line_end, {})

  local found
  for _, mark in ipairs(marks) do
    local id, _, column = unpack(mark)
    if instances[id] and (not found or column <= cursor_column) then
      found = instances[id]
    end
  end
  return found
end

local function select_instance_at_cursor()
  if not inspector then
    return
  end
  local instance = instance_at_cursor(inspector.instances)
  if instance then
    filbert.select({ instance = instance, version = inspector.version }, inspector.source)
  end
end

--- Opens an empty window at the right, and leaves the cursor where it is.
---@return integer window
local function create_window()
  local is_listed = false
  local is_scratch = true
  local buffer = vim.api.nvim_create_buf(is_listed, is_scratch)
  vim.api.nvim_buf_set_name(buffer, "Live Context")
  vim.bo[buffer].bufhidden = "wipe"
  vim.keymap.set("n", "<CR>", select_instance_at_cursor, {
    buffer = buffer,
    desc = "Select this instance",
  })
  vim.keymap.set("n", "q", M.toggle, { buffer = buffer, desc = "Close" })

  local takes_cursor = false
  local window = vim.api.nvim_open_win(buffer, takes_cursor, {
    split = "right",
    width = WINDOW_WIDTH,
    style = "minimal",
  })
  vim.wo[window].wrap = false
  vim.wo[window].winfixbuf = true
  return window
end

--- Keeps the inspector up to date until its window is closed, by whatever means.
---@param window integer
local function refresh_until_closed(window)
  local group = vim.api.nvim_create_augroup("filbert.inspector", {})
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI" }, {
    group = group,
    callback = refresh,
  })
  vim.api.nvim_create_autocmd("User", {
    group = group,
    pattern = "FilbertEvaluated",
    callback = refresh,
  })
  vim.api.nvim_create_autocmd("WinClosed", {
    group = group,
    pattern = tostring(window),
    callback = function()
      inspector = nil
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
end

--- Opens the inspector, or closes it if it is open.
function M.toggle()
  if inspector then
    vim.api.nvim_win_close(inspector.window, true)
    return
  end

  local window = create_window()
  inspector = { window = window, source = vim.api.nvim_get_current_win(), instances = {} }
  refresh_until_closed(window)
  refresh()
end

return M
