-- Tests the inspector away from holes: values, tables, the stack and the call tree.

local checks = require("checks")
local shop = require("shop")

local press = checks.press

local function inspector_text()
  return checks.text(vim.fn.bufnr("Live Context"))
end

local function sees(what, text)
  local is_seen, failure = pcall(checks.eventually, what, function()
    return checks.contains(inspector_text(), text)
  end)
  assert(is_seen, ("%s: expected\n%s\nin\n%s"):format(failure, text, inspector_text()))
end

--- Moves the cursor to a text. A script's keys fire no event, unlike a user's.
local function point_at(text)
  checks.go_to(text)
  vim.api.nvim_exec_autocmds("CursorMoved", {})
end

--- Goes to a text below a title of the inspector, and presses keys there. It waits
--- for the title, since the call tree and the other sections arrive apart.
local function press_on(title, text, keys)
  checks.wait_until("the inspector has " .. title, function()
    return checks.contains(inspector_text(), title)
  end)
  vim.api.nvim_set_current_win(vim.fn.bufwinid("Live Context"))
  checks.go_to(title)
  checks.go_to(text)
  press(keys)
end

--- Opens a program in the window beside the inspector.
local function open(program)
  vim.cmd.wincmd("h")
  checks.open(program)
end

local function source_line()
  local source = require("filbert").source_window()
  return vim.api.nvim_win_call(source, vim.api.nvim_get_current_line)
end

local function check_sections()
  open(shop)
  point_at("first + total")
  sees("the value at the cursor shows", "first : Int\n  10\n")
  sees("so do the local variables", "  others  = [30]\n  first   = 10\n")
  sees("and the stack", "Stack\n  total([2, 30])\n  ✗ test total([2, 30]) == 160")

  point_at("count < 0")
  sees(
    "and the function's calls",
    [[
Calls of price  call 2 of 3
    1   1  ⇒ 5
  ● 2   2  ⇒ 10
    3  30  ⇒ 120
]]
  )
end

local function check_selecting()
  press_on("Calls of", "⇒ 120", "<CR>")
  sees("Enter selects a call", "Stack\n  price(30)\n  total([30])\n  total([2, 30])\n")
  local line = vim.api.nvim_get_current_line()
  checks.equal("the cursor stays on it as the stack grows", line, "  ● 3  30  ⇒ 120")

  press("[f")
  sees("the keys for calls work in the inspector", "call 2 of 3")
  press("\\o")
  sees("the inspector follows a step", "Calls of total")
  checks.equal("which moves the source", source_line(), "    let first = price(count) in")
end

local function check_tree()
  press_on("Call tree", "✗", "o")
  sees("o opens an item", "\n    ▸ total([2, 30]) ⇒ 130")
  press("jo")
  sees("and a call", "\n        price(2) ⇒ 10\n      ▸ total([30]) ⇒ 120")
  press("jj<CR>")
  sees("Enter selects a call of the tree", "Stack\n  total([30])\n")
  sees("and opens it", "\n          price(30) ⇒ 120")

  press("jgd")
  local line = vim.api.nvim_get_current_line()
  checks.equal("gd goes to the call's place", line, "    let first = price(count) in")

  vim.cmd([[%substitute/count \* 4/count * 5/]])
  sees("the tree stays open through an edit", "\n          price(30) ⇒ 150")
  press_on("Call tree", "total([2, 30]) ==", "o")
  sees("o closes an item", "▸ ✓ test total([2, 30]) == 160")
end

local function check_long_lists()
  open("let square = fun n -> n * n in\nlength(map(range(1, 150), square))")
  point_at("n * n")
  sees("only the calls near the selected one show", "⇒ 49\n  … later")
  press_on("Calls of", "… later", "<CR>")
  sees("Enter shows more of them", "⇒ 2500")

  press_on("Call tree", "▸", "o")
  sees("the tree shows a page of calls", "square(100) ⇒ 10000\n      … more calls")
  press("G<CR>")
  sees("Enter loads the next", "square(100) ⇒ 10000\n      square(101) ⇒ 10201")

  open("let down: Int -> Int = fun n -> if n == 0 then 0 else down(n - 1) in\ndown(9)")
  point_at("n == 0")
  press("[f")
  sees("a deep stack is cut short", "  down(4)\n  … 5 more\n")
  press_on("Stack", "… 5 more", "<CR>")
  sees("Enter shows the rest", "  down(4)\n  down(5)\n")
end

local function check_tables()
  open('let rows = [(town="Århus", mm=61.5), (town="東京", mm=148.0)] in\nlength(rows)')
  point_at("rows)")
  sees(
    "a table is a grid",
    [[
     town        mm
  0  "Århus"   61.5
  1  "東京"   148.0]]
  )

  open("let rows = map(range(1, 300), fun n -> (n=n, twice=2 * n)) in\nlength(rows)")
  point_at("rows)")
  sees("a long table is cut short", " 10     20\n  … more rows")
  press_on("rows", "… more rows", "<CR>")
  sees("Enter shows the rest of the page", " 11     22\n")
  press_on("rows", "… more rows", "<CR>")
  sees("and then the next page", " 51    102\n")
end

local function check_holes()
  open("let f = fun n -> n + ? in\n[f(4), f(5)]")
  point_at("?")
  sees("a hole has its own view", "?1:2  n = 5\n")
  press_on("Instances", "1:2", "<CR>")
  sees("Enter selects an instance", "n : ? = 5")
  sees("and with it the call", "Stack\n  f(5)\n")

  vim.cmd.wincmd("h")
  point_at("n + ?")
  sees("beside a hole, its view follows the value", "n : ?\n  5\n\nHole ?1")
end

checks.open("1")
vim.cmd.FilbertInspector()
check_sections()
check_selecting()
check_tree()
check_long_lists()
check_tables()
check_holes()
