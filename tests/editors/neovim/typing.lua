-- Types whole programs key by key from an empty file, with completion and
-- indentation on. No blank is typed at the start of a line, and yet each
-- program must come out exactly as in its file.

local checks = require("checks")
local terminal = require("terminal")

-- Nothing is awaited after a key, so this decides only which answers come late.
local HASTY_PAUSE_MILLISECONDS = 3

local KEYS_BY_CHARACTER = { ["\n"] = "<CR>", ["<"] = "<lt>" }

local HAS_NO_COMPLETION_PENDING = [[
  vim.iter(vim.tbl_values(vim.lsp.get_clients()[1].requests)):all(function(request)
    return request.method ~= "textDocument/completion"
  end)
]]

--- How often the menu was open when Enter was pressed.
local enters_in_menu = 0

local function is_menu_open()
  return terminal.lua("return vim.fn.pumvisible()") == 1
end

--- Pauses until the menu has had its chance to open.
local function wait_for_menu()
  terminal.wait_until("completion is answered", HAS_NO_COMPLETION_PENDING)
end

local function pause_briefly()
  vim.wait(HASTY_PAUSE_MILLISECONDS)
end

local function never_pause() end

local function type_text(text, pause)
  for _, character in ipairs(vim.fn.split(text, [[\zs]])) do
    if character == "\n" and pause == wait_for_menu and is_menu_open() then
      enters_in_menu = enters_in_menu + 1
    end
    terminal.press(KEYS_BY_CHARACTER[character] or character)
    pause()
  end
end

local function check_program(what, program, pause)
  terminal.open("")
  terminal.press("i")
  type_text(program:gsub("\n +", "\n"), pause)
  terminal.press("<Esc>")
  checks.equal(what, terminal.text(), program)
end

local function check_programs()
  local programs = checks.programs_in("tests/editors/typed", "tests/editors/neovim")
  for name, program in vim.spairs(programs) do
    check_program(name .. " is typed with pauses", program, wait_for_menu)
    check_program(name .. " is typed in haste", program, pause_briefly)
    check_program(name .. " is typed with no pause", program, never_pause)
  end
  assert(enters_in_menu > 0, "Enter was pressed while the menu was open")

  for name, program in vim.spairs(checks.programs_in("examples")) do
    check_program(name .. " is typed with no pause", program, never_pause)
  end
end

local function check_menu()
  terminal.open("let größe = 42 in\nlet row = (price=1) in\n")
  terminal.press("Go")
  type_text("gr", wait_for_menu)
  terminal.sees("the menu offers a variable with its value", "Int = 42")

  terminal.press("<C-n>")
  type_text(" + row.", wait_for_menu)
  terminal.press("<C-n><C-y><Esc>")
  local line = terminal.lua("return vim.fn.getline('.')")
  checks.equal("CTRL-N picks a variable and a field", line, "größe + row.price")
end

--- The menu is open at `in`, which has moved the line to the left.
local function check_picking_a_name_that_starts_like_a_keyword()
  terminal.open("let inches = 1 in\nlet b =\n")
  terminal.press("Go")
  type_text("inc", wait_for_menu)
  terminal.press("<C-n><C-y><Esc>")
  local expected = "let inches = 1 in\nlet b =\n  inches"
  checks.equal("a name is picked after `in`", terminal.text(), expected)
end

local function check_repeating_and_undoing()
  terminal.open("let total = 1 in\n")
  terminal.press("o")
  type_text("total + total;", wait_for_menu)
  terminal.press("<Esc>.")
  local expected = "let total = 1 in\ntotal + total;\ntotal + total;"
  checks.equal("`.` repeats what was typed", terminal.text(), expected)
  terminal.press("uu")
  checks.equal("`u` undoes a whole insertion", terminal.text(), "let total = 1 in")
end

local function check_turning_the_menu_off()
  terminal.lua("vim.g.filbert_completion = false")
  terminal.open("let total = 1 in\n")
  terminal.press("o")
  type_text("to", wait_for_menu)
  checks.equal("the menu can be turned off", is_menu_open(), false)
end

terminal.start()
check_menu()
check_picking_a_name_that_starts_like_a_keyword()
check_repeating_and_undoing()
check_programs()
check_turning_the_menu_off()
terminal.finish()
