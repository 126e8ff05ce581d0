-- The inspector: a window that shows the live context at the cursor.
--
-- While it is open, each move of the cursor and each evaluation gathers a scene
-- from the server. `layout.lua` turns that and the call tree into lines, and
-- `pane.lua` draws them. This file has the events and the keys.

local Tree = require("filbert.inspector.tree")
local calls = require("filbert.calls")
local filbert = require("filbert")
local keys = require("filbert.keys")
local layout = require("filbert.inspector.layout")
local pane = require("filbert.inspector.pane")
local positions = require("filbert.positions")
local scenes = require("filbert.inspector.scene")

---@class filbert.Inspector
---@field window integer
---@field lines filbert.Line[] What it shows.
---@field scene filbert.Scene?
---@field tree filbert.Tree?
---@field asked_count integer How many scenes it has asked for.
---@field shown_number integer Which of those it shows.

local M = {}

local source_line_namespace = vim.api.nvim_create_namespace("filbert.source_line")

--- The inspector, while it is open. There is at most one.
---@type filbert.Inspector?
local inspector

local function draw()
  -- The window may have been closed while the server was answering.
  if not inspector or not inspector.scene then
    return
  end
  local width = vim.api.nvim_win_get_width(inspector.window)
  local lines = layout.lines(inspector.scene, inspector.tree, width)
  pane.draw(inspector.window, lines, inspector.lines)
  inspector.lines = lines
end

--- The window that the inspector follows, if that still shows a program.
---@return integer?
local function source_window()
  local window = vim.w[inspector.window].filbert_source
  local is_open = window and vim.api.nvim_win_is_valid(window)
  return is_open and filbert.client(vim.api.nvim_win_get_buf(window)) and window or nil
end

local function unmark_source_line()
  local buffer = inspector.tree and inspector.tree.buffer
  if buffer and vim.api.nvim_buf_is_valid(buffer) then
    vim.api.nvim_buf_clear_namespace(buffer, source_line_namespace, 0, -1)
  end
end

--- Shows where a step has led, since only the current window shows its cursor.
---@param source integer
local function mark_source_line(source)
  local buffer = vim.api.nvim_win_get_buf(source)
  local row = vim.api.nvim_win_get_cursor(source)[1] - 1
  local options = { line_hl_group = "CursorLine" }
  vim.api.nvim_buf_set_extmark(buffer, source_line_namespace, row, 0, options)
end

--- Asks for the scene at a window's cursor, and draws it unless a later one shows.
---@param source integer
local function show_scene_at(source)
  local asker = inspector
  asker.asked_count = asker.asked_count + 1
  local number = asker.asked_count
  scenes.gather(source, function(scene)
    if number < asker.shown_number then
      return
    end
    -- The lists that the user opened stay so until the user leaves the inspector.
    if asker.scene and vim.api.nvim_get_current_win() == asker.window then
      scenes.keep_revealed(scene, asker.scene)
    end
    asker.scene = scene
    asker.shown_number = number
    draw()
  end)
end

--- Asks the server about the cursor of the Hazel window that was used last.
local function refresh()
  if filbert.client(0) then
    vim.w[inspector.window].filbert_source = vim.api.nvim_get_current_win()
  end
  unmark_source_line()
  local source = source_window()
  if not source then
    return
  end

  local buffer = vim.api.nvim_win_get_buf(source)
  if not inspector.tree or inspector.tree.buffer ~= buffer then
    inspector.tree = Tree.new(buffer, draw)
  end
  if vim.api.nvim_get_current_win() == inspector.window then
    mark_source_line(source)
  end
  show_scene_at(source)
  inspector.tree:refresh()
end

--- Shows more of a list that is cut short.
---@param excerpt filbert.Excerpt
local function reveal(excerpt)
  local scene = inspector.scene
  local source = source_window()
  if excerpt == "table" and scene.revealed.table and source then
    scenes.load_more_rows(scene, source, draw)
  end
  scene.revealed[excerpt] = true
  draw()
end

--- Opens or closes the call on a line, or shows the rows that the line stands for.
---@param line filbert.Line
local function open(line)
  if line.is_branch then
    inspector.tree:set_open(line.call.id, not inspector.tree.open[line.call.id])
  elseif line.continues then
    inspector.tree:load_more(line.continues)
  elseif line.reveals then
    reveal(line.reveals)
  end
end

--- Selects the call or the instance on a line. A call in the tree opens too.
---@param line filbert.Line
local function choose(line)
  local instance = pane.instance_near(line, vim.fn.col(".") - 1)
  if line.call then
    calls.select({ call = line.call.id, version = line.version })
    if line.is_branch then
      inspector.tree:set_open(line.call.id, true)
    end
  elseif instance then
    filbert.select({ instance = instance, version = inspector.scene.inspection.version })
  else
    open(line)
  end
end

--- Leaves the inspector for the place where the call on a line is written.
---@param line filbert.Line
local function go_to_source(line)
  local source = source_window()
  if line.call and source then
    vim.api.nvim_set_current_win(source)
    positions.jump(source, line.call.range.start, filbert.client(0).offset_encoding)
  end
end

--- Gives the current buffer the inspector's keys.
local function map_keys()
  ---@param key string
  ---@param description string
  ---@param action fun(line: filbert.Line)
  local function map_on_line(key, description, action)
    vim.keymap.set("n", key, function()
      -- A split of the inspector's window may outlive it.
      local line = inspector and inspector.lines[vim.fn.line(".")]
      if line then
        action(line)
      end
    end, { buffer = true, desc = description })
  end
  map_on_line("<CR>", "Select this call or instance", choose)
  map_on_line("o", "Open or close this call", open)
  map_on_line("gd", "Go to where this call is written", go_to_source)
  vim.keymap.set("n", "q", M.toggle, { buffer = true, desc = "Close" })

  for key, command in pairs(keys.for_calls()) do
    local options = { buffer = true, desc = command }
    vim.keymap.set("n", key, ("<Cmd>%s<CR>"):format(command), options)
  end
end

--- Keeps the inspector up to date until its window is closed, by whatever means.
---@param window integer
local function refresh_until_closed(window)
  local group = vim.api.nvim_create_augroup("filbert.inspector", {})
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI" }, {
    group = group,
    callback = function()
      if filbert.client(0) then
        refresh()
      end
    end,
  })
  vim.api.nvim_create_autocmd("User", {
    group = group,
    pattern = { "FilbertEvaluated", "FilbertStepped" },
    callback = refresh,
  })
  vim.api.nvim_create_autocmd("WinResized", { group = group, callback = draw })
  vim.api.nvim_create_autocmd("WinClosed", {
    group = group,
    pattern = tostring(window),
    callback = function()
      unmark_source_line()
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

  local window = pane.open()
  inspector = { window = window, lines = {}, asked_count = 0, shown_number = 0 }
  vim.w[window].filbert_source = vim.api.nvim_get_current_win()
  vim.api.nvim_win_call(window, map_keys)
  refresh_until_closed(window)
  refresh()
end

return M
