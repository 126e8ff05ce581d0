-- Reads lines from the top down, and keeps track of the forms that are open.
--
-- As in the formatter, a form's parts are placed by the indentation of the line
-- on which the form starts. That is the indentation as written, so a line that
-- the user has moved takes the lines under it along.

local LEVELS = require("filbert.indent.tokens").LEVELS

--- A form whose end has not been read yet.
---@class filbert.Form
---@field kind string The token that opened its current part, or one of the
---names that are explained below.
---@field edge integer The indentation of its closer, or of its next keyword.
---@field inner integer The indentation of its content.
---@field line_indent integer The indentation of the line on which it starts.
---@field is_broken boolean? Whether its content starts on a line of its own.
---@field has_value boolean? Whether it is a definition whose `=` has been read.
---@field chains filbert.Chain[] Its open operators, loosest first.
---@field operand integer? The indentation of lines that go on with its last
---operand.

--- Operands with operators of one level between them, as in `a + b - c`.
---@class filbert.Chain
---@field level integer
---@field indent integer The indentation of its later lines.

---@class filbert.Reader
---@field step integer The columns that one level adds.
---@field forms filbert.Form[] Outermost first.
---@field previous string? The last token.
---@field is_after_operand boolean Whether the last token completed an operand.
---@field line_indent integer The indentation of the line that is being read.
---@field starts_line boolean Whether the token being read is its line's first.
local Reader = {}
Reader.__index = Reader

---@param words string Separated by blanks.
---@return table<string, true>
local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

local DEFINING_KEYWORDS = set_of("let type module use theorem")
local FUNCTIONS = set_of("fun fix typfun forall")
local BRACKETS = set_of("( [ { {! @<")
local OPERAND_CLOSERS = set_of(") ] } !} end")
local FILTERS = set_of("hide eval pause debug")

-- The forms that `in` closes. A "member" is a definition in braces, which `;`
-- closes too, and a "filter" is `hide … in` or the like.
local DEFINITIONS = set_of("let type module use theorem member filter")

-- The forms that go on with a keyword or a `|` after an expression.
local CONTINUED = set_of("case if then hint")

-- The forms that have no closer, and last as long as what is around them. A
-- "body" is that of a function.
local OPEN_ENDED = set_of("body else |")

-- For each token that goes on with a form or closes it, the kinds of that form.
local OWNERS = {
  [")"] = set_of("("),
  ["]"] = set_of("["),
  ["}"] = set_of("{"),
  ["!}"] = set_of("{!"),
  ["in"] = DEFINITIONS,
  ["end"] = set_of("case test"),
  ["|"] = set_of("case"),
  ["then"] = set_of("if"),
  ["else"] = set_of("then"),
}

--- Makes a reader that is at the top level.
---@param step integer The columns that one level adds.
---@return filbert.Reader
function Reader.new(step)
  local file = { kind = "file", edge = 0, inner = 0, chains = {} }
  local reader = { step = step, forms = { file }, is_after_operand = false }
  return setmetatable(reader, Reader)
end

---@return filbert.Form
function Reader:innermost()
  return self.forms[#self.forms]
end

--- Finds the innermost form that waits for a token.
---@return filbert.Form
function Reader:waiting()
  local depth = #self.forms
  while OPEN_ENDED[self.forms[depth].kind] do
    depth = depth - 1
  end
  return self.forms[depth]
end

--- Finds the form that a token goes on with or closes, if there is one.
---@param token string
---@return filbert.Form?
function Reader:owner_of(token)
  local kinds = OWNERS[token]
  for depth = kinds and #self.forms or 0, 1, -1 do
    if kinds[self.forms[depth].kind] then
      return self.forms[depth]
    end
  end
end

--- Finds the definition that lacks its `in` or `;`, if a token starts the next.
---@param token string
---@return filbert.Form?
function Reader:unclosed_before(token)
  local form = self:waiting()
  if self.is_after_operand and DEFINING_KEYWORDS[token] and DEFINITIONS[form.kind] then
    return form
  end
end

--- Ends all the forms inside one.
---@param form filbert.Form
function Reader:return_to(form)
  while self:innermost() ~= form do
    table.remove(self.forms)
  end
end

--- Ends a form, and all those inside it.
---@param form filbert.Form
function Reader:close(form)
  self:return_to(form)
  table.remove(self.forms)
end

--- Opens a form on the current line.
---@param kind string
---@param edge integer? The indentation of its closer, if not that of the line.
function Reader:open(kind, edge)
  edge = edge or self.line_indent
  table.insert(self.forms, {
    kind = kind,
    edge = edge,
    inner = edge + self.step,
    line_indent = self.line_indent,
    chains = {},
  })
end

--- Forgets the innermost form's operands, as a new expression starts in it.
function Reader:start_expression()
  local form = self:innermost()
  form.chains = {}
  form.operand = nil
end

--- The indentation of later lines of whatever starts at the current token.
---@return integer
function Reader:hanging()
  return self.starts_line and self.line_indent or self.line_indent + self.step
end

--- Notes where an operand starts, unless the token only goes on with one.
function Reader:start_operand()
  local form = self:innermost()
  if self.is_after_operand or form.operand then
    return
  end
  if self.starts_line and #form.chains == 0 then
    form.inner = self.line_indent
    form.is_broken = true
  end
  form.operand = self:hanging()
end

--- The indentation of the chain that an operator of some level would join.
---@param form filbert.Form
---@param level integer
---@return integer
local function chain_indent(form, level)
  -- The chain starts where the loosest of the chains that it takes in does.
  for _, chain in ipairs(form.chains) do
    if chain.level >= level then
      return chain.indent
    end
  end
  return form.operand or form.inner
end

---@param operator string
function Reader:read_operator(operator)
  local form = self:innermost()
  local level = LEVELS[operator]
  local indent = self.starts_line and self.line_indent or chain_indent(form, level)
  while #form.chains > 0 and form.chains[#form.chains].level >= level do
    table.remove(form.chains)
  end
  table.insert(form.chains, { level = level, indent = indent })
  form.operand = nil
end

function Reader:read_comma()
  while self:innermost().kind == "body" or self:innermost().kind == "else" do
    table.remove(self.forms)
  end
  if BRACKETS[self:innermost().kind] then
    self:start_expression()
  else
    self:read_operator(",")
  end
end

function Reader:read_semicolon()
  if self:waiting().kind == "member" then
    self:close(self:waiting())
  end
  -- What follows `else b;` belongs to the branch, but is seldom meant to.
  while self:innermost().kind == "else" and not self:innermost().is_broken do
    table.remove(self.forms)
  end
  self:start_expression()
end

---@param keyword string
function Reader:read_definition(keyword)
  local unclosed = self:unclosed_before(keyword)
  if unclosed then
    self:close(unclosed)
  end
  self:start_operand()
  self:open(self:innermost().kind == "{" and "member" or keyword)
end

--- Reads `if` or `case`. One that starts in the middle of a line has its
--- keywords a level deeper, unless it is an operand or follows `else`.
---@param keyword string
function Reader:read_branching(keyword)
  local is_operand = #self:innermost().chains > 0
  local is_else_if = keyword == "if" and self.previous == "else"
  self:start_operand()
  self:open(keyword, (is_operand or is_else_if) and self.line_indent or self:hanging())
end

--- Reads a token that goes on with a form or closes it.
---@param token string
---@param form filbert.Form
---@param ends_line boolean
function Reader:read_owned(token, form, ends_line)
  self:return_to(form)
  if self.starts_line then
    form.edge = self.line_indent
  elseif token == "then" and ends_line then
    -- The branches are blocks, which the line of the `if` heads.
    form.edge = form.line_indent
  end

  if token == "|" then
    self:open("|")
  elseif token == "then" or token == "else" then
    form.kind = token
    form.inner = form.edge + self.step
    form.is_broken = false
    self:start_expression()
  elseif token == "in" then
    self:close(form)
    self:start_expression()
  else
    self:close(form)
  end
end

--- Tells whether a word starts a filter, and is not just a name.
---@param word string
---@param following string? The next token on its line.
---@return boolean
local function starts_filter(word, following)
  local is_operand = following and following:find('^[%w_$"]') and not OWNERS[following]
  return FILTERS[word] and is_operand
end

--- Reads a token.
---@param token string
---@param following string? The next token on its line.
---@return boolean? completes_operand
function Reader:read(token, following)
  local form = self:innermost()
  local owner = self:owner_of(token)
  if owner then
    self:read_owned(token, owner, following == nil)
    return OPERAND_CLOSERS[token]
  elseif token == ">" and form.kind == "@<" then
    self:close(form)
    return true
  elseif token == "=" and DEFINITIONS[form.kind] and not form.has_value then
    form.has_value = true
    self:start_expression()
  elseif token == "->" and FUNCTIONS[form.kind] then
    form.kind = "body"
    self:start_expression()
  elseif token == "=>" then
    self:start_expression()
  elseif token == "," then
    self:read_comma()
  elseif token == ";" then
    self:read_semicolon()
  elseif LEVELS[token] and self.is_after_operand then
    self:read_operator(token)
  elseif token == "test" and form.kind == "hint" then
    self:close(form)
    self:open("test")
  elseif token == "if" or token == "case" then
    self:read_branching(token)
  elseif DEFINING_KEYWORDS[token] then
    self:read_definition(token)
  elseif starts_filter(token, following) then
    self:read_definition("filter")
  elseif FUNCTIONS[token] or BRACKETS[token] or token == "test" or token == "hint" then
    self:start_operand()
    self:open(token)
  else
    self:start_operand()
    return not LEVELS[token] and token ~= "!"
  end
end

--- Reads the tokens of a line.
---@param tokens string[]
---@param indent integer The line's indentation.
function Reader:read_line(tokens, indent)
  self.line_indent = indent
  for index, token in ipairs(tokens) do
    self.starts_line = index == 1
    self.is_after_operand = self:read(token, tokens[index + 1]) or false
    self.previous = token
  end
end

--- The indentation of a line that comes next.
---@param token string? The line's first token, if it has one yet.
---@return integer
function Reader:indent_for(token)
  local form = self:innermost()
  local owner = token and (self:owner_of(token) or self:unclosed_before(token))
  if owner then
    return owner.edge
  end

  if not self.is_after_operand then
    local chain = form.chains[#form.chains]
    return chain and chain.indent or form.inner
  end
  if LEVELS[token] then
    return chain_indent(form, LEVELS[token])
  end

  -- The expression is complete, so what is around it probably goes on.
  local waiting = self:waiting()
  return CONTINUED[waiting.kind] and waiting.edge or waiting.inner
end

return Reader
