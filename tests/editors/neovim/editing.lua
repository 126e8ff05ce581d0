-- Tests the keys that rework a text: `=` to indent, `gc` to comment, and `J`.

local checks = require("checks")

local function formatted(program)
  local outcome = vim.system({ "filbert", "fmt", "-" }, { stdin = program }):wait()
  assert(outcome.code == 0, outcome.stderr)
  return outcome.stdout
end

local function check_indenting(what, program)
  checks.open((program:gsub("\n +", "\n")))
  checks.press("gg=G")
  checks.equal("`gg=G` indents " .. what, checks.text(), vim.trim(program))
end

local function check_indenting_files()
  local programs =
    checks.programs_in("examples", "tests/editors/typed", "tests/editors/neovim")
  for name, program in vim.spairs(programs) do
    check_indenting(name, program)

    -- Longer names make the formatter break the lines in other places.
    local wide = program:gsub("(%l)([,)])", "%1_with_a_much_longer_name%2")
    check_indenting(name .. " as formatted", formatted(wide))
  end
end

local function check_other_styles()
  check_indenting("forms that start in the middle of a line", [[
let sign = fun n -> if n < 0 then -1
  else 1
in
let name = case sign(2)
  | 1 => case 2
    | _ => "plus"
    end
  | _ => "minus"
  end
in
let size = if true then
  1 +
  2
else
  id@<Int>(3)
in
hide 1 + 1 in
size]])
  check_indenting("what follows a missing `in`", "let a =\n  1\nlet b = 2 in\nb")
end

local function check_a_huge_item()
  local program = "module M = {\n" .. ("  let a = 1;\n"):rep(1500) .. "  let b = 2\n} in"
  checks.open(program)
  checks.press("1490G=G")
  checks.equal("the end of a huge item stays as it is", checks.text(), program)
end

local function check_following_the_user()
  checks.open("let f = fun n ->\n    case n\n      | 0 => 1")
  checks.press("Go| _ =><CR>2<Esc>")
  local expected = "let f = fun n ->\n    case n\n      | 0 => 1\n      | _ =>\n        2"
  checks.equal("new lines follow the user's indentation", checks.text(), expected)
end

local function check_commenting()
  local program = table.concat({
    "let a = 1 in",
    "# A note. #",
    "",
    '  let a = string_length("#1") in # Two. #',
    "## let a = a + 1 in ##",
    "a",
  }, "\n")
  checks.open(program)

  checks.press("2Ggc3j")
  local report = checks.ask("filbert/report")
  checks.equal("`gc` takes lines with `#` out", { report.result, report.diagnostics }, {
    "1",
    {},
  })
  checks.press("2GV3jgc")
  checks.equal("`gc` brings them back", checks.text(), program)

  checks.press("5Ggcck.")
  report = checks.ask("filbert/report")
  checks.equal("`gcc` and `.` take out a line each", report.result, "1")
  checks.press("4G2gcc")
  checks.equal("`2gcc` brings them back", checks.text(), program)
end

local function check_joining()
  checks.open("# One. #\n# Two. #\n1")
  checks.press("J")
  checks.equal("`J` keeps both comments whole", checks.text(), "# One. # # Two. #\n1")
end

local function check_changing_the_file_type()
  vim.bo.filetype = "text"
  checks.equal("another file type has no keys of ours", vim.fn.maparg("]h", "n"), "")
  checks.equal("nor our indentation", vim.bo.indentexpr, "")
end

check_indenting_files()
check_other_styles()
check_a_huge_item()
check_following_the_user()
check_commenting()
check_joining()
check_changing_the_file_type()
