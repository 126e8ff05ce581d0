--- A window that shows the live context at the cursor. <CR> on an instance selects it.

local filbert = require("filbert")

---@alias filbert.Part { text: string, instance: filbert.Instance? }

---@class filbert.Inspector
---@field window integer
---@field source integer The window whose cursor it follows.
---@field version integer?
---@field links table<integer, filbert.Instance> By the id of their extmark.

local M = {}
local marks = vim.api.nvim_create_namespace("filbert.inspector")

---@type filbert.Inspector?
local open

---@param inspection table
---@return { style: string?, parts: filbert.Part[] }[]
local function describe(inspection)
  local lines = {}
  ---@param style string?
  ---@param text string
  ---@param parts filbert.Part[]?
  local function add(style, text, parts)
    table.insert(lines, { style = style, parts = vim.list_extend({ { text = text } }, parts or {}) })
  end
  add("Title", "Result : " .. inspection.result.type)
  add(nil, "  ", inspection.result.value.parts)
  local hole = inspection.hole
  if not hole then
    return lines
  end
  add(nil, "")
  add("Title", ("Hole ?%s : %s"):format(hole.name, hole.type))
  local path = {}
  for _, step in ipairs(hole.path) do
    vim.list_extend(path, { step[1], { text = " › " .. step[2] .. " › " } })
  end
  table.insert(path, hole.selected or { text = "not reached" })
  add(nil, "  ", path)
  add(nil, "")
  for _, variable in ipairs(hole.variables) do
    local style = variable.isTopLevel and "Comment" or nil
    local head = ("  %s : %s"):format(variable.name, variable.type)
    add(style, variable.value and head .. " = " or head, variable.value and variable.value.parts)
  end
  add(nil, "")
  add("Title", ("Instances (%d)"):format(hole.instanceCount))
  for _, row in ipairs(hole.instances.rows) do
    local parts = { row[1] }
    for column, cell in ipairs(row[2]) do
      table.insert(parts, { text = ("  %s = "):format(hole.instances.columns[column]) })
      vim.list_extend(parts, cell.parts)
    end
    add(nil, "  ", parts)
  end
  return lines
end

---@param inspection table
local function draw(inspection)
  if not open then
    return
  end
  local buffer, lines = vim.api.nvim_win_get_buf(open.window), describe(inspection)
  local texts = vim.tbl_map(function(line)
    return table.concat(vim.tbl_map(function(part)
      return part.text
    end, line.parts))
  end, lines)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  vim.bo[buffer].modifiable = false
  vim.api.nvim_buf_clear_namespace(buffer, marks, 0, -1)
  open.version, open.links = inspection.version, {}
  for row, line in ipairs(lines) do
    local column = 0
    for _, part in ipairs(line.parts) do
      local style = { end_col = column + #part.text, hl_group = part.instance and "Underlined" or line.style }
      open.links[vim.api.nvim_buf_set_extmark(buffer, marks, row - 1, column, style)] = part.instance
      column = column + #part.text
    end
  end
end

local function refresh()
  if open and vim.bo.filetype == "hazel" then
    open.source = vim.api.nvim_get_current_win()
  end
  if open and vim.api.nvim_win_is_valid(open.source) and filbert.client(vim.api.nvim_win_get_buf(open.source)) then
    filbert.request(open.source, "filbert/inspect", {}, draw)
  end
end

--- Selects the last instance on the line that starts at or before the cursor, or else the first.
local function follow()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local chosen
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, marks, { row - 1, 0 }, { row - 1, -1 }, {})) do
    if open and open.links[mark[1]] and (not chosen or mark[3] <= column) then
      chosen = open.links[mark[1]]
    end
  end
  if open and chosen then
    filbert.select({ instance = chosen, version = open.version }, open.source)
  end
end

function M.toggle()
  if open then
    return vim.api.nvim_win_close(open.window, true)
  end
  local buffer = vim.api.nvim_create_buf(false, true)
  vim.api.nvim_buf_set_name(buffer, "Live Context")
  vim.bo[buffer].bufhidden = "wipe"
  vim.keymap.set("n", "<CR>", follow, { buffer = buffer, desc = "Select this instance" })
  vim.keymap.set("n", "q", M.toggle, { buffer = buffer, desc = "Close" })
  local window = vim.api.nvim_open_win(buffer, false, { split = "right", width = 52, style = "minimal" })
  vim.wo[window].wrap, vim.wo[window].winfixbuf = false, true
  open = { window = window, source = vim.api.nvim_get_current_win(), links = {} }

  local group = vim.api.nvim_create_augroup("filbert.inspector", {})
  vim.api.nvim_create_autocmd({ "CursorMoved", "CursorMovedI" }, { group = group, callback = refresh })
  vim.api.nvim_create_autocmd("User", { group = group, pattern = "FilbertEvaluated", callback = refresh })
  vim.api.nvim_create_autocmd("WinClosed", {
    group = group,
    pattern = tostring(window),
    callback = function()
      open = nil
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  refresh()
end

return M
