-- Tests the :Filbert… commands with each kind of range, and where the server
-- has nothing to say and sends null.

local checks = require("checks")

--- The last message that the server showed.
local message

vim.lsp.handlers["window/showMessage"] = function(_, params)
  message = params.message
end

local function evaluates(keys, expected)
  message = nil
  checks.press(keys)
  checks.wait_until("Evaluate answers", function()
    return message ~= nil
  end)
  checks.equal(keys .. " gives " .. expected, message, expected)
end

local function check_ranges()
  checks.open('1 + 2 + 4;\n10\n+ 20;\nlet é = "😀" in é ++ é;\n100\n')
  evaluates(":FilbertEvaluate<CR>", "100 : Int")
  evaluates(":1FilbertEvaluate<CR>", "7 : Int")
  evaluates("ggv4l:FilbertEvaluate<CR>", "3 : Int")

  -- None of these means the selection, although that is on the first line.
  evaluates(":1FilbertEvaluate<CR>", "7 : Int")
  evaluates(":1,1FilbertEvaluate<CR>", "7 : Int")
  evaluates(":2,3FilbertEvaluate<CR>", "30 : Int")
  evaluates(":%FilbertEvaluate<CR>", "100 : Int")
  evaluates("2G2:FilbertEvaluate<CR>", "30 : Int")

  evaluates(":*FilbertEvaluate<CR>", "3 : Int")
  evaluates("<Cmd>'<,'>FilbertEvaluate<CR>", "3 : Int")
  evaluates("3GVk:FilbertEvaluate<CR>", "30 : Int")
  evaluates("2G0vj$:FilbertEvaluate<CR>", "30 : Int")
  evaluates("gg0<C-v>4l:FilbertEvaluate<CR>", "3 : Int")
  evaluates("gg0wwv4l<Cmd>FilbertEvaluate<CR><Esc>", "6 : Int")
  evaluates("4G$hv5h:FilbertEvaluate<CR>", '"😀😀" : String')

  vim.o.selection = "exclusive"
  checks.open("12345")
  evaluates("v2l:FilbertEvaluate<CR>", "12 : Int")
  vim.o.selection = "inclusive"
end

local function check_steps()
  checks.open("1 + 2;\n30 + 40;\n5\n")
  checks.press("v4l<Esc>:2FilbertSteps<CR>")
  checks.sees_window(":2FilbertSteps steps the second line", { "30 + 40", "70" })
end

--- Opens the inspector on a program, and uses each command that reads a reply.
local function inspects(what, program, texts)
  checks.open(program)
  vim.cmd.FilbertInspector()
  checks.sees_window("the inspector shows " .. what, texts)

  checks.press("<C-w>w<CR>G<CR><C-w>p]h[h]i[i")
  vim.cmd.FilbertContinue()
  checks.ask("textDocument/documentSymbol")
  checks.wait_for_evaluation()
  vim.cmd.FilbertInspector()
end

local function check_nulls()
  inspects("a program with no hole", "1 + 2", { "Result : Int", "3" })
  inspects("an empty file", "", { "Result : ?" })
  inspects("a hole that is not reached", "let f = fun n -> ? in 1", {
    "not reached",
    "n : ?",
    "Instances (0)",
  })
  inspects("a line break in a value", 'let s = string_unescaped("a\\nb") in (s, ?)', {
    "s : String = ",
  })

  checks.open("let f = fun n -> test n end in\ntest true end;\n?")
  local overview = vim.inspect(vim.b.filbert)
  checks.equal("b:filbert has no null", checks.contains(overview, "vim.NIL"), false)
end

check_ranges()
check_steps()
check_nulls()
