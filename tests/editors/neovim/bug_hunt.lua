-- Goes from a failing test to the wrong value, with real keys on a real screen.
--
-- The example's `lower` is the upper one of the two middle numbers.

local checks = require("checks")
local terminal = require("terminal")

local PROGRAM = checks.programs_in("examples")["bug-hunt.hz"]

--- Waits for a row of the screen that matches a pattern.
local function sees_row(what, pattern)
  checks.eventually(what, function()
    return vim.iter(vim.split(terminal.screen(), "\n")):any(function(row)
      return row:find(pattern) ~= nil
    end)
  end)
end

--- Picks a code action from Neovim's own menu.
local function run_action(title)
  terminal.press("gra")
  local number
  checks.wait_until(title .. " is offered", function()
    number = terminal.screen():match("(%d+): " .. vim.pesc(title))
    return number ~= nil
  end)
  terminal.press(number .. "<CR>")
end

local function open_example()
  terminal.open(PROGRAM)
  sees_row("the wrong value shows unasked", "let lower = .* = 5")
end

--- Selects a call of the passing test, so that the hunt has to find its way back.
local function look_elsewhere()
  terminal.press("gg/let middle<CR>[f")
  sees_row("another call is selected", "xs = %[9, 2, 4%] ⇒ 4")
end

local function check_with_keys()
  open_example()
  look_elsewhere()
  terminal.press("]d")
  terminal.press("\\t")
  sees_row("two keys lead from the failure to the wrong value", "let lower = .* = 5")
end

local function check_with_actions()
  look_elsewhere()
  terminal.press("]d")
  run_action("Show this test's calls")
  sees_row("so do a key and a code action", "let lower = .* = 5")

  run_action("Step into median")
  terminal.wait_until("the cursor follows", "vim.fn.getline('.'):find('^let median')")
  run_action("Next call")
  sees_row("Next call changes the hints", "xs = %[30, 10, 20%] ⇒ 20")
  run_action("Go to caller")
  terminal.wait_until("the cursor returns", "vim.fn.getline('.'):find('^median')")
end

local function check_long_message()
  terminal.open("let f = fun xs -> xs in\n(f(range(1, 99)), f(range(1001, 1099)))")
  sees_row("the function has its hint", "call 1 of 2")
  terminal.lua("vim.o.columns = 50")
  terminal.press("f>")
  run_action("Next call")
  sees_row("a long description is cut short", "^f%(%[1001, .*…")
  checks.equal("and asks for no Enter", terminal.is_prompting(), false)
end

local function check_scrolling()
  local far_below = ("\n"):rep(300)
  terminal.open(far_below .. "let f = fun n -> if n then 1 else 2 in\nf(true)")
  terminal.press("G")
  local namespace = "vim.api.nvim_create_namespace('filbert.dimming')"
  local marks = ("vim.api.nvim_buf_get_extmarks(0, %s, 0, -1, {})"):format(namespace)
  terminal.wait_until("code is dimmed", "#" .. marks .. " == 1")
  checks.passed("code is dimmed when it is scrolled into view")
end

-- The whole example fits, with its hints and a menu of actions.
terminal.start({ width = 160, height = 50 })
terminal.lua("vim.o.messagesopt = 'hit-enter,history:100'")
check_with_keys()
check_with_actions()
check_scrolling()
check_long_message()
terminal.finish()
