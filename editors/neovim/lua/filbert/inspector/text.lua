-- The inspector's lines, and ways to fit them to its width.
--
-- A line stays a list of parts, so that the window can colour each, and tell where
-- the instances are.

local message = require("filbert.message")

--- A part of a value, or some text of the inspector's own.
---@class filbert.Span: filbert.Part
---@field highlight string?

--- A line, and what the user can do on it.
---@class filbert.Line
---@field parts filbert.Span[]
---@field highlight string? The highlight group of the parts that have none.
---@field key string? Names the line, so that the cursor can stay on it as it moves.
---@field call filbert.Call? The call that <CR> selects.
---@field version integer? The version of the text that `call` belongs to.
---@field is_selected boolean? Whether `call` is the selected one.
---@field is_branch boolean? Whether `call` can be opened in the tree.
---@field reveals filbert.Excerpt? The list of which <CR> shows more.
---@field continues string? The id of the call of whose calls <CR> loads more.

--- A list of which only a few rows show at first.
---@alias filbert.Excerpt "table"|"stack"|"calls"

local M = {}

M.INDENT = "  "

local COLUMN_GAP = "  "

-- A narrower column would say nothing. The window scrolls sideways instead.
local NARROWEST_COLUMN = 10

--- Joins texts and lists of parts into one list of parts.
---@param ... string|filbert.Span[]
---@return filbert.Span[]
function M.join(...)
  local parts = {}
  for _, piece in ipairs({ ... }) do
    vim.list_extend(parts, type(piece) == "string" and { { text = piece } } or piece)
  end
  return parts
end

--- Text that matters less than what is around it.
---@param text string
---@return filbert.Span[]
function M.faint(text)
  return { { text = text, highlight = "Comment" } }
end

--- Makes an indented line.
---@param ... string|filbert.Span[]
---@return filbert.Line
function M.line(...)
  return { parts = M.join(M.INDENT, ...) }
end

---@param name string
---@param remark string? Follows the name, faintly.
---@return filbert.Line
function M.title(name, remark)
  local parts = M.join(name, remark and M.faint(COLUMN_GAP .. remark))
  return { highlight = "Title", parts = parts, key = name }
end

---@param parts filbert.Span[]
---@return integer
function M.width(parts)
  local width = 0
  for _, part in ipairs(parts) do
    width = width + vim.fn.strdisplaywidth(part.text)
  end
  return width
end

--- Cuts parts off at a width. An ellipsis marks the cut.
---@param parts filbert.Span[]
---@param width integer
---@return filbert.Span[]
function M.cut(parts, width)
  if M.width(parts) <= width then
    return parts
  end

  local kept = {}
  local room = width
  for _, part in ipairs(parts) do
    local needed = M.width({ part })
    if needed >= room then
      local text = message.shortened(part.text .. "…", room)
      table.insert(kept, vim.tbl_extend("force", part, { text = text }))
      break
    end
    table.insert(kept, part)
    room = room - needed
  end
  return kept
end

--- Breaks a value at its blanks into indented lines.
---@param parts filbert.Span[]
---@param width integer
---@param most_lines integer The last line is cut if there would be more.
---@return filbert.Line[]
function M.wrap(parts, width, most_lines)
  local room = width - #M.INDENT
  local rows = { {} }
  local used = 0
  for _, part in ipairs(parts) do
    for word in part.text:gmatch(" *[^ ]* *") do
      local needed = vim.fn.strdisplaywidth(word)
      if used > 0 and used + needed > room and word ~= "" and #rows < most_lines then
        table.insert(rows, {})
        used = 0
      end
      table.insert(rows[#rows], vim.tbl_extend("force", part, { text = word }))
      used = used + needed
    end
  end
  rows[#rows] = M.cut(rows[#rows], room)
  return vim.tbl_map(M.line, rows)
end

--- Gives each column the width of its widest cell, and then narrows the widest
--- columns until all fit.
---@param rows filbert.Span[][][]
---@param room integer
---@return integer[]
local function column_widths(rows, room)
  local widths = {}
  for _, cells in ipairs(rows) do
    for column, cell in ipairs(cells) do
      widths[column] = math.max(widths[column] or 0, M.width(cell))
    end
  end

  local excess = #COLUMN_GAP * (#widths - 1) - room
  for _, width in ipairs(widths) do
    excess = excess + width
  end
  for _ = 1, excess do
    local widest = vim.fn.max(widths)
    if widest <= NARROWEST_COLUMN then
      break
    end
    widths[vim.fn.index(widths, widest) + 1] = widest - 1
  end
  return widths
end

--- Tells whether a column has only numbers below its first row, which may be a
--- heading.
---@param rows filbert.Span[][][]
---@param column integer
---@return boolean
local function is_numeric(rows, column)
  return #rows > 1 and vim.iter(rows):skip(1):all(function(cells)
    local cell = cells[column]
    return #cell == 1 and cell[1].text:find("^%-?[%d.]+$") ~= nil
  end)
end

--- Lines up rows of cells in columns, with numbers to the right.
---@param rows filbert.Span[][][] Each row has as many cells as the first.
---@param width integer
---@return filbert.Line[]
function M.grid(rows, width)
  local widths = column_widths(rows, width - #M.INDENT)
  local lines = vim.tbl_map(function()
    return M.line()
  end, rows)

  for column, column_width in ipairs(widths) do
    local is_last = column == #widths
    local is_flush_right = is_numeric(rows, column)
    for row, cells in ipairs(rows) do
      local cell = M.cut(cells[column], column_width)
      local padding = (" "):rep(column_width - M.width(cell))
      local before = is_flush_right and padding or ""
      local after = is_last and "" or (is_flush_right and "" or padding) .. COLUMN_GAP
      vim.list_extend(lines[row].parts, M.join(before, cell, after))
    end
  end
  return lines
end

--- Makes the line that stands for the rows of a list that are left out.
---@param label string
---@param excerpt filbert.Excerpt? The list, if <CR> can show more of it.
---@return filbert.Line
function M.omission(label, excerpt)
  local line = M.line(M.faint("… " .. label))
  line.reveals = excerpt
  return line
end

return M
