-- Tests the keys and the code actions that move among calls, and Show steps.

local checks = require("checks")
local shop = require("shop")

local go_to = checks.go_to
local press = checks.press
local sees_hint = checks.sees_hint

local function sees_cursor_on(what, text)
  checks.eventually(what, function()
    return checks.contains(vim.api.nvim_get_current_line(), text)
  end)
end

local function check_next_and_previous()
  checks.open(shop)
  sees_hint("count = 2 ⇒ 10")
  go_to("count < 0")
  press("]f")
  sees_hint("count = 30 ⇒ 120")
  press("[f[f")
  sees_hint("count = 1 ⇒ 5")
end

local function check_stepping()
  go_to("test total([2")
  press("\\t")
  sees_hint("counts = [2, 30] ⇒ 130")

  go_to("price(count)")
  press("\\i")
  sees_cursor_on("stepping into a call goes to the function", "let price")
  press("<C-o>")
  sees_cursor_on("that is a jump", "let first")
  press("<C-i>\\n")
  sees_hint("counts = [30] ⇒ 120")
  sees_cursor_on("stepping over goes to the next call", "let total")
  press("\\b")
  sees_cursor_on("stepping back returns", "let price")
  press("\\o")
  sees_cursor_on("stepping out goes to the call", "let first")

  -- The second key must start from where the first one leads.
  go_to("total(others)")
  press("\\i\\i")
  sees_hint("count = 30 ⇒ 120")
  sees_cursor_on("keys that are typed ahead take their turns", "let price")
end

local function check_actions_in_split()
  vim.cmd("belowright split")
  local window = vim.api.nvim_get_current_win()
  checks.run_action("Go to caller")
  sees_cursor_on("an action moves the cursor", "let first")
  checks.equal("it stays in its window", vim.api.nvim_get_current_win(), window)
  vim.cmd.close()
end

local function shows_steps_of(text)
  return vim.bo.filetype == "hazelsteps" and checks.contains(checks.text(), text)
end

local function check_steps()
  local program_window = vim.api.nvim_get_current_win()
  go_to("total([1])")
  vim.cmd.FilbertSteps()
  checks.eventually("the steps start from the cursor", function()
    return shows_steps_of("total([1])")
  end)
  checks.equal("they are beside the program", vim.fn.winlayout(), {
    "row",
    { { "leaf", program_window }, { "leaf", vim.api.nvim_get_current_win() } },
  })
  checks.equal("their lines wrap", vim.wo.wrap, true)

  vim.api.nvim_set_current_win(program_window)
  go_to("total([2, 30])")
  checks.run_action("Show steps")
  checks.eventually("later steps replace them", function()
    return shows_steps_of("total([2, 30])")
  end)
  press("q")
  checks.equal("q closes their window", vim.fn.winlayout(), { "leaf", program_window })
end

local function check_users_keys()
  vim.keymap.set("n", "]f", "<Nop>", { desc = "the user's" })
  vim.keymap.set("n", "\\tt", "<Nop>")
  checks.open(shop)
  local mapping = vim.fn.maparg("]f", "n", false, true)
  checks.equal("a user's mapping is kept", mapping.desc, "the user's")
  checks.equal("and a longer one is not delayed", vim.fn.maparg("\\t", "n"), "")

  vim.bo.filetype = "text"
  checks.equal("the keys go with the file type", vim.fn.maparg("\\i", "n"), "")
end

-- The steps must wrap even for a user who has turned that off.
vim.o.wrap = false
check_next_and_previous()
check_stepping()
check_actions_in_split()
check_steps()
check_users_keys()
