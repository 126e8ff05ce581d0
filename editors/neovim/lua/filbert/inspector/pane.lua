-- The inspector's window: draws lines, and finds what is under its cursor.

local M = {}

-- Wide enough for a variable and a short value, and leaves the program most of
-- the screen. A wide screen gives the window a share instead.
local LEAST_WIDTH = 52
local SHARE_OF_SCREEN = 1 / 3

local namespace = vim.api.nvim_create_namespace("filbert.inspector")

--- Opens an empty window at the right, and leaves the cursor where it is.
---@return integer window
function M.open()
  local is_listed = false
  local is_scratch = true
  local buffer = vim.api.nvim_create_buf(is_listed, is_scratch)
  vim.api.nvim_buf_set_name(buffer, "Live Context")
  vim.bo[buffer].bufhidden = "wipe"
  vim.bo[buffer].modifiable = false

  local takes_cursor = false
  local window = vim.api.nvim_open_win(buffer, takes_cursor, {
    split = "right",
    width = math.max(LEAST_WIDTH, math.floor(vim.o.columns * SHARE_OF_SCREEN)),
    style = "minimal",
  })
  vim.wo[window][0].wrap = false
  -- An ellipsis at the edge shows that a line goes on.
  vim.wo[window][0].list = true
  vim.wo[window][0].listchars = "extends:…,precedes:…"
  vim.wo[window].winfixbuf = true
  vim.wo[window].winfixwidth = true
  return window
end

--- Replaces the text of a buffer that the user may not change.
---@param buffer integer
---@param lines filbert.Line[]
local function set_text(buffer, lines)
  local texts = {}
  for row, line in ipairs(lines) do
    local pieces = vim.tbl_map(function(part)
      return part.text
    end, line.parts)
    -- A buffer's line cannot hold a line break, which a label may have.
    texts[row] = table.concat(pieces):gsub("\n", " ")
  end

  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, texts)
  vim.bo[buffer].modifiable = false
end

---@param buffer integer
---@param lines filbert.Line[]
local function set_colours(buffer, lines)
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  for row, line in ipairs(lines) do
    if line.is_selected then
      local options = { line_hl_group = "FilbertSelected" }
      vim.api.nvim_buf_set_extmark(buffer, namespace, row - 1, 0, options)
    end

    local column = 0
    for _, part in ipairs(line.parts) do
      local group = part.instance and "Underlined" or part.highlight or line.highlight
      local end_column = column + #part.text
      if group then
        local options = { end_col = end_column, hl_group = group }
        vim.api.nvim_buf_set_extmark(buffer, namespace, row - 1, column, options)
      end
      column = end_column
    end
  end
end

--- Finds the row of the line that has a key.
---@param lines filbert.Line[]
---@param key string?
---@return integer?
local function row_of(lines, key)
  for row, line in ipairs(lines) do
    if key and line.key == key then
      return row
    end
  end
end

--- Chooses the view of a window whose lines have changed.
---@param window integer
---@param old vim.fn.winsaveview.ret
---@param row integer Where the line that had the cursor is now.
---@return vim.fn.winrestview.dict
local function next_view(window, old, row)
  local height = vim.api.nvim_win_get_height(window)
  local view = { lnum = row, col = old.col, topline = 1 }
  if window ~= vim.api.nvim_get_current_win() then
    -- The user is in the program, and what is about its cursor is at the top.
    view.lnum = row <= height and row or 1
  elseif vim.fn.line("$", window) > height then
    -- Selecting a call changes the sections above it, which must not move it.
    view.topline = math.max(old.topline + row - old.lnum, 1)
  end
  return view
end

--- Draws lines in place of earlier ones, and keeps the cursor on the same thing.
---@param window integer
---@param lines filbert.Line[]
---@param earlier filbert.Line[]
function M.draw(window, lines, earlier)
  if vim.deep_equal(lines, earlier) then
    return
  end

  local old = vim.api.nvim_win_call(window, vim.fn.winsaveview)
  local buffer = vim.api.nvim_win_get_buf(window)
  set_text(buffer, lines)
  set_colours(buffer, lines)

  local row = row_of(lines, vim.tbl_get(earlier, old.lnum, "key")) or old.lnum
  local view = next_view(window, old, row)
  vim.api.nvim_win_call(window, function()
    vim.fn.winrestview(view)
  end)
end

--- Finds the last instance on a line that starts at or before a column, or else
--- the first on the line.
---@param line filbert.Line
---@param cursor_column integer In bytes, from zero.
---@return filbert.Instance?
function M.instance_near(line, cursor_column)
  local found
  local column = 0
  for _, part in ipairs(line.parts) do
    if part.instance and (not found or column <= cursor_column) then
      found = part.instance
    end
    column = column + #part.text
  end
  return found
end

return M
