-- The plug-in in a real Neovim. A failed check ends the process with status 1.

local function eventually(what, holds)
  assert(vim.wait(30000, holds, 20), what)
  io.write("ok  ", what, "\n")
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, false), "\n")
end

local function has(haystack, needle)
  return haystack:find(needle, 1, true) ~= nil
end

local function hint(wanted)
  eventually("a hint shows " .. wanted, function()
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = 0 })):any(function(found)
      return has(found.inlay_hint.label, wanted)
    end)
  end)
end

local function go_to(needle)
  assert(vim.fn.search("\\V" .. needle, "cw") > 0, needle)
end

local function replace(old, new)
  go_to(old)
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, column + #old, { new })
end

local function act(prefix)
  local is_taken = false
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      local is_first = not is_taken and vim.startswith(action.title, prefix)
      is_taken = is_taken or is_first
      return is_first
    end,
  })
  eventually("the action " .. prefix .. " is offered", function()
    return is_taken
  end)
end

local function shows(what, ...)
  local needles = { ... }
  eventually(what, function()
    return vim.iter(vim.api.nvim_list_wins()):any(function(window)
      return vim.iter(needles):all(function(needle)
        return has(text(vim.api.nvim_win_get_buf(window)), needle)
      end)
    end)
  end)
end

local messages = {}
vim.lsp.handlers["window/showMessage"] = function(_, params)
  table.insert(messages, params.message)
end
vim.lsp.handlers["window/showMessageRequest"] = function(_, params)
  return params.actions[1]
end

vim.cmd.edit("grades.hz")
hint('1:1 name = "Alice", hw = 88.0')
hint('1:2 name = "Bob", hw = 76.0')
hint('1:3 name = "Carol", hw = 93.0')
eventually("tree-sitter highlights a keyword and a string", function()
  return vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()] ~= nil
    and vim.treesitter.get_parser():parse()
    and vim.treesitter.get_captures_at_pos(0, 3, 0)[1].capture == "keyword"
    and vim.treesitter.get_captures_at_pos(0, 4, 10)[1].capture == "string"
    and vim.treesitter.query.get("hazel", "folds")
end)

replace("88.0", "50.0")
hint("hw = 50.0")
vim.cmd.FilbertNextHole()
assert(vim.fn.line(".") == 11, "the cursor is on the hole")
vim.lsp.buf.hover()
shows("hover shows the closure", "?1 : Float", '"Alice"')
vim.cmd.FilbertNextInstance()
hint('▸ 1:2 name = "Bob"')
vim.cmd.FilbertInspector()
shows("the inspector shows the selected instance", 'name : String = "Bob"', "Instances (3)")
vim.cmd.FilbertInspector()

act("Fill with midterm")
hint("⇒ [1589.0, 2373.0, 2869.0]")
local report = vim.lsp.buf_request_sync(0, "filbert/report", { textDocument = { uri = vim.uri_from_bufnr(0) } }, 10000)
assert(report[1].result.evaluation == "resumed", "the fill resumed the run")
act("Evaluate")
eventually("Evaluate shows the result", function()
  return has(table.concat(messages), "[1589.0, 2373.0, 2869.0]")
end)

go_to("students,")
vim.lsp.buf.rename("pupils")
shows("rename changes the definition and the use", "let pupils:", "map(pupils,")
replace("let pupils", "let    pupils")
vim.lsp.buf.format({ timeout_ms = 10000 })
shows("formatting mends the blanks", "let pupils:")
replace("+. midterm", "+. fin")
go_to("+. fin")
vim.cmd("normal! $")
local at = vim.lsp.util.make_position_params(0, "utf-8")
at.position.character = at.position.character + 1
local best = vim.lsp.buf_request_sync(0, "textDocument/completion", at, 10000)[1].result.items[1]
assert(best.label == "final" and has(best.detail, "Float = "), vim.inspect(best))

vim.cmd("edit! tree-exercise.hz")
hint("count:1")
go_to("?which")
act("Fill with case tree")
shows("a case split has a rule for each variant", "| Leaf => ?\n", "| Node(")
go_to("?count")
act("Fill from tests")
hint("⇒ 3")

vim.cmd("checkhealth filbert")
shows("the health check finds the server and the parser", "OK filbert ", "parser is built")
