-- Tests the dimming of skipped code, and the marks on code that no test reaches.

local checks = require("checks")
local shop = require("shop")

--- The texts that a namespace marks in the current buffer, in order.
local function marked(name)
  local namespace = vim.api.nvim_create_namespace(name)
  local marks = vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true })
  return vim.tbl_map(function(mark)
    local _, row, column, extent = unpack(mark)
    local lines =
      vim.api.nvim_buf_get_text(0, row, column, extent.end_row, extent.end_col, {})
    return table.concat(lines, "\n")
  end, marks)
end

local function is_dimmed(text)
  return vim.list_contains(marked("filbert.dimming"), text)
end

local function sees_dimmed(what, text, not_text)
  checks.eventually(what, function()
    return is_dimmed(text) and not is_dimmed(not_text)
  end)
end

local function sees_untested(what, texts)
  checks.eventually(what, function()
    return vim.deep_equal(marked("filbert.coverage"), texts)
  end)
end

local function check_dimming()
  checks.open(shop)
  sees_dimmed("the branch that was not taken is dimmed", "count * 4", "count * 5")
  checks.go_to("count < 0")
  vim.cmd.FilbertNextCall()
  sees_dimmed("the dimming follows the selected call", "count * 5", "count * 4")

  vim.api.nvim_buf_set_lines(0, 0, 0, true, { "# Prices #" })
  checks.equal("an edit removes the dimming at once", marked("filbert.dimming"), {})
  sees_dimmed("it comes back, for the same call", "count * 5", "count * 4")

  vim.cmd.FilbertDimming()
  checks.equal(":FilbertDimming turns it off", marked("filbert.dimming"), {})
  vim.cmd.FilbertDimming()
  sees_dimmed("and on again", "count * 5", "count * 4")
end

local function check_answer_to_older_text()
  vim.cmd.FilbertDimming()
  vim.cmd.FilbertDimming()
  vim.api.nvim_buf_set_lines(0, 0, 1, true, {})
  checks.eventually("an answer about an older text is never drawn", function()
    local texts = marked("filbert.dimming")
    assert(#texts == 0 or is_dimmed("count * 5"), vim.inspect(texts))
    return #texts > 0
  end)
end

local function check_wide_characters()
  checks.open('let f = fun é -> if é == "😀" then "ü" else "ñ" in\nf("😀")')
  sees_dimmed("the dimming is in place after non-ASCII text", '"ñ"', '"ü"')
end

local function check_coverage()
  checks.open(shop)
  vim.cmd.FilbertCoverage()
  sees_untested("only the outermost untested code is marked", {
    "0",
    "if paid > 0 then paid else 0",
  })

  vim.api.nvim_buf_set_lines(0, -1, -1, true, { "test refund(3) == 3 end;" })
  checks.equal("an edit removes the marks at once", marked("filbert.coverage"), {})
  sees_untested("a new test reaches more", { "0", "0" })

  vim.cmd.FilbertCoverage()
  checks.equal(":FilbertCoverage hides them", marked("filbert.coverage"), {})
end

check_dimming()
check_answer_to_older_text()
check_wide_characters()
check_coverage()
