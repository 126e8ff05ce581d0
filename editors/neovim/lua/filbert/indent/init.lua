-- Works out the indentation of a line from the lines above it.
--
-- It reads tokens and not the parse tree, since the text is unfinished whenever
-- it is asked, and a machine without a C compiler has no parser.

local Reader = require("filbert.indent.reader")
local tokens = require("filbert.indent.tokens")

local M = {}

-- The most lines to look through for the start of an item, or for the code that
-- a comment is about. It bounds the work that a key causes in a huge item.
local MAX_LINES = 1000

-- With this for an answer, Neovim leaves a line as it is, and indents a new one
-- like the last.
local KEEP_INDENT = -1

-- The words that move a line to the left when they start it.
local KEYWORDS = { "in", "end", "then", "else" }

-- The signs that do so. Operators move a line too.
local SIGNS = { ")", "]", "}", "!}", "|" }

-- A comment before one of these is about what came before it.
local CLOSERS = { ")", "]", "}", "end", "in" }

-- At the left margin, these words start an item.
local ITEM_START = vim.regex([[^\%(let\|type\|module\|test\|hint\)\>]])

local group = vim.api.nvim_create_augroup("filbert.indent", {})

--- Reads the item that a line is in, up to that line.
---@param row integer
---@return filbert.Reader? reader Nil if the item starts too far above.
local function read_up_to(row)
  local first = math.max(row - 1, 1)
  while first > 1 and not ITEM_START:match_line(0, first - 1) do
    first = first - 1
    if row - first > MAX_LINES then
      return nil
    end
  end

  local reader = Reader.new(vim.fn.shiftwidth())
  for offset, line in ipairs(vim.fn.getline(first, row - 1)) do
    reader:read_line(tokens.of_line(line), vim.fn.indent(first + offset - 1))
  end
  return reader
end

--- Finds the first token below a line.
---@param row integer
---@return string?
local function token_below(row)
  for below = row + 1, math.min(row + MAX_LINES, vim.fn.line("$")) do
    local token = tokens.of_line(vim.fn.getline(below))[1]
    if token then
      return token
    end
  end
end

--- The columns of indentation for a line. This is the 'indentexpr'.
---@param row integer
---@return integer
function M.of_line(row)
  local reader = read_up_to(row)
  if not reader then
    return KEEP_INDENT
  end

  local line = vim.fn.getline(row)
  local token = tokens.of_line(line)[1]
  local is_comment = not token and line:find("#")
  if not is_comment then
    return reader:indent_for(token)
  end

  local below = token_below(row)
  local extra = vim.list_contains(CLOSERS, below) and vim.fn.shiftwidth() or 0
  return reader:indent_for(below) + extra
end

--- The value of 'indentkeys': a new line, CTRL-F, and each token that moves a
--- line by starting it.
---@return string
function M.keys()
  local operators = vim.tbl_keys(tokens.LEVELS)
  table.sort(operators)

  local keys = { "o", "O", "!^F" }
  for token in vim.iter({ KEYWORDS, SIGNS, operators }):flatten() do
    -- A comma separates the option's parts, and cannot be one.
    if token ~= "," then
      table.insert(keys, "0=" .. token)
    end
  end
  return table.concat(keys, ",")
end

--- Moves a line back when the keyword that starts it grows into a name, as `in`
--- does into `index`. 'indentkeys' has no way to say that.
---@param buffer integer
function M.watch_names(buffer)
  local function on_character()
    local before_cursor = vim.api.nvim_get_current_line():sub(1, vim.fn.col(".") - 1)
    local is_after_keyword = vim.list_contains(KEYWORDS, before_cursor:match("^%s*(.*)"))
    if not is_after_keyword or vim.fn.match(vim.v.char, [[\k]]) ~= 0 then
      return
    end

    -- A line that is not where the keyword belongs was placed by the user.
    local row = vim.fn.line(".")
    if vim.fn.indent(row) == M.of_line(row) then
      local before_other_keys = "in"
      vim.api.nvim_feedkeys(vim.keycode("<C-f>"), before_other_keys, false)
    end
  end

  vim.api.nvim_clear_autocmds({ group = group, buffer = buffer })
  vim.api.nvim_create_autocmd("InsertCharPre", {
    group = group,
    buffer = buffer,
    callback = on_character,
  })
end

return M
