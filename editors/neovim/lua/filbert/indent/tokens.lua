-- Splits a line of Hazel into tokens, closely enough to indent it.
--
-- No token spans two lines, not even a comment or a string, so a line can be
-- read by itself.

local M = {}

-- The binary operators, loosest first. Those of one row share a level.
local OPERATOR_ROWS = {
  ",",
  "=",
  "->",
  "||",
  "&&",
  "|> == != < <= > >= ==. !=. <. <=. >. >=. $==",
  "@ ++",
  "::",
  "+ - +. -. ...",
  "* / *. /.",
  "** **.",
  ":",
  ".",
}

--- The level of each binary operator. A higher one binds more tightly.
---@type table<string, integer>
M.LEVELS = {}
for level, row in ipairs(OPERATOR_ROWS) do
  for operator in row:gmatch("%S+") do
    M.LEVELS[operator] = level
  end
end

-- The tokens of several signs that are no binary operators.
local DELIMITERS = { ["=>"] = true, ["{!"] = true, ["!}"] = true, ["@<"] = true }

-- The most bytes in an operator or a delimiter.
local LONGEST_SYMBOL = 3

-- A comment, a string, a label in backticks, a number and a name. The first
-- three end with the line if they are left open.
local PATTERNS = {
  "^#[^#]*#?",
  '^"[^"]*"?',
  "^`[^`]*`?",
  "^%d[%d_]*%.?%d*",
  "^[%w_'?^$\128-\255]+",
}

--- Reads the token that starts at a byte of a line.
---@param line string
---@param start integer
---@return string
local function token_at(line, start)
  for length = LONGEST_SYMBOL, 2, -1 do
    local symbol = line:sub(start, start + length - 1)
    if M.LEVELS[symbol] or DELIMITERS[symbol] then
      return symbol
    end
  end
  for _, pattern in ipairs(PATTERNS) do
    local token = line:match(pattern, start)
    if token then
      return token
    end
  end
  return line:sub(start, start)
end

--- The tokens of a line, without its comments.
---@param line string
---@return string[]
function M.of_line(line)
  local tokens = {}
  local start = line:find("%S")
  while start do
    local token = token_at(line, start)
    if not vim.startswith(token, "#") then
      table.insert(tokens, token)
    end
    start = line:find("%S", start + #token)
  end
  return tokens
end

return M
