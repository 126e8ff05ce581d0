-- Walks through the examples, and uses each feature once through Neovim's API.

local checks = require("checks")

local contains = checks.contains
local eventually = checks.eventually
local go_to = checks.go_to
local run_action = checks.run_action
local sees_hint = checks.sees_hint
local sees_window = checks.sees_window
local wait_for_evaluation = checks.wait_for_evaluation

-- A search ends soon after it has a fill, but a busy machine may need over 5 s.
local SEARCH_SECONDS = 60

--- The messages that the server has shown.
local messages = {}

local function replace(old, new)
  go_to(old)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column + #old, { new })
end

--- Gives the name of the highlight capture at a place, counted from zero.
local function capture_at(row, column)
  return vim.treesitter.get_captures_at_pos(0, row, column)[1].capture
end

--- Stands in for the user: reads each message, and takes the first of any choices.
local function answer_messages()
  vim.lsp.handlers["window/showMessage"] = function(_, params)
    table.insert(messages, params.message)
  end
  vim.lsp.handlers["window/showMessageRequest"] = function(_, params)
    return params.actions[1]
  end
end

local function check_opening()
  vim.cmd.edit("grades.hz")
  sees_hint('?1:1 name = "Alice", hw = 88.0')
  sees_hint('?1:2 name = "Bob", hw = 76.0')
  sees_hint('?1:3 name = "Carol", hw = 93.0')

  eventually("the parser is built, and highlighting starts", function()
    return checks.is_highlighted(vim.api.nvim_get_current_buf())
  end)
  vim.treesitter.get_parser():parse()
  assert(capture_at(3, 0) == "keyword", "`let` is a keyword")
  assert(capture_at(4, 10) == "string", '"Alice" is a string')
  assert(vim.treesitter.query.get("hazel", "folds"), "the query for folds loads")
end

local function check_instances()
  replace("88.0", "50.0")
  sees_hint("hw = 50.0")

  wait_for_evaluation()
  vim.cmd.FilbertNextHole()
  assert(contains(vim.api.nvim_get_current_line(), "+. ?"), "the cursor is on the hole")
  vim.lsp.buf.hover()
  sees_window("hover shows the closure", { "?1 : Float", '"Alice"' })

  vim.cmd.FilbertNextInstance()
  sees_hint('▸ ?1:2 name = "Bob"')
  vim.cmd.FilbertInspector()
  sees_window("the inspector shows the selected instance", {
    'name : String = "Bob"',
    "Instances (3)",
  })
  vim.cmd.FilbertInspector()
end

local function check_filling()
  local result = "[1589.0, 2373.0, 2869.0]"
  run_action("Fill with midterm")
  sees_hint("⇒ " .. result)
  local report = checks.ask("filbert/report")
  assert(report.evaluation == "resumed", "the fill resumed the run")

  run_action("Evaluate")
  eventually("Evaluate shows the result", function()
    return contains(table.concat(messages), result)
  end)
end

local function check_rename_and_format()
  go_to("students,")
  vim.lsp.buf.rename("pupils")
  sees_window("rename changes the definition and the use", {
    "let pupils:",
    "map(pupils,",
  })

  replace("let pupils", "let    pupils")
  vim.lsp.buf.format({ timeout_ms = checks.PATIENCE_MILLISECONDS })
  sees_window("formatting mends the blanks", { "let pupils:" })
end

local function check_completion()
  replace("+. midterm", "+. fin")
  wait_for_evaluation()

  -- In Normal mode the cursor cannot go past the line's end, so the request does.
  local params = vim.lsp.util.make_position_params(0, "utf-8")
  params.position.character = #vim.api.nvim_get_current_line()
  local best = checks.ask("textDocument/completion", params).items[1]
  assert(best.label == "final", vim.inspect(best))
  assert(contains(best.detail, "Float = "), vim.inspect(best))
end

local function check_exercise()
  vim.cmd("edit! tree-exercise.hz")
  sees_hint("?count:1")

  go_to("?which")
  run_action("Fill with case tree")
  sees_window("a case split has a rule for each variant", { "| Leaf => ?\n", "| Node(" })

  go_to("?count")
  run_action("Fill from tests")
  sees_hint("⇒ 3")
end

--- Gives the parameter that a buffer marks as active, after the text before it.
---@param buffer integer
---@return string[]?
local function active_parameter(buffer)
  local every_namespace = -1
  local options = { details = true }
  local marks = vim.api.nvim_buf_get_extmarks(buffer, every_namespace, 0, -1, options)
  for _, mark in ipairs(marks) do
    local _, row, column, details = unpack(mark)
    if details.hl_group == "LspSignatureActiveParameter" then
      local line = vim.api.nvim_buf_get_lines(buffer, row, row + 1, true)[1]
      return { line:sub(1, column), vim.trim(line:sub(column + 1, details.end_col)) }
    end
  end
end

local function check_signature_help()
  checks.open("let größe: (Int, Int) -> Int = ? in\ngröße(1, 23)")
  go_to("3)")
  vim.lsp.buf.signature_help()
  local marked
  checks.wait_until("a parameter is marked", function()
    marked = vim.iter(vim.api.nvim_list_bufs()):map(active_parameter):next()
    return marked ~= nil
  end)
  local what = "signature help marks the right parameter after a non-ASCII name"
  checks.equal(what, marked, { "größe(Int, ", "Int" })
end

local function check_health()
  vim.cmd("checkhealth filbert")
  sees_window("the health check finds the server and the parser", {
    "OK filbert ",
    "parser is built",
  })
end

vim.lsp.config("filbert", {
  settings = { filbert = { suggest = { seconds = SEARCH_SECONDS } } },
})
answer_messages()

check_opening()
check_instances()
check_filling()
check_rename_and_format()
check_completion()
check_exercise()
check_signature_help()
check_health()
