-- Tests that the server's text stays the buffer's, whatever ends its lines.

local checks = require("checks")

local LINES = { 'let größe = "😀é" in', "let n = 1 + 2 in", "# 数 #", "(größe, n, ?)" }

-- What ends each of those lines, and how Neovim is to read the file.
local FILES = {
  { name = "LF", ends = { "\n", "\n", "\n", "\n" } },
  { name = "CRLF", ends = { "\r\n", "\r\n", "\r\n", "\r\n" } },
  { name = "mixed", ends = { "\r\n", "\n", "\r\n", "\n" } },
  { name = "a lone CR", ends = { "\r", "\n", "\r\r\n", "\n" } },
  { name = "CR before CRLF", ends = { "\r\r\n", "\r\n", "\r", "\r\n" } },
  { name = "no last line end", ends = { "\r\n", "\n", "\n", "" } },
  { name = "Mac", ends = { "\r", "\n", "\r", "\r" }, formats = "mac" },
}

local EDITS = {
  "Ax<Esc>", "A<BS><Esc>", "$x", "$X", "Aé😀<Esc>", "I1 + <Esc>", "i<C-v><CR><Esc>",
  "A<CR>2<Esc>", "i<CR><Esc>", "I<BS><Esc>", "o3<Esc>", "O4;<Esc>", "J", "dd", "yyp",
  "x", "dw", "u", "<C-r>", "j", "k", "w", "G", "gg", "<Cmd>s/ /\\r/e<CR>",
  "ggdG", "P", "<Cmd>edit!<CR>", "<Cmd>set ff=dos<CR>", "<Cmd>set ff=unix<CR>",
}

local EDITS_FOR_EACH_FILE = 60

--- What the server makes of the text: each token's place, and the result.
local function view()
  local report = checks.ask("filbert/report")
  local tokens = checks.ask("textDocument/semanticTokens/full")
  return { tokens = tokens.data, result = report.result, problems = report.diagnostics }
end

--- The view of a new file that has the buffer's lines, and blanks for `^M`.
local function fresh_view()
  local buffer = vim.api.nvim_get_current_buf()
  local cursor = vim.fn.getcurpos()
  local formats = vim.o.fileformats
  vim.o.fileformats = "unix"
  checks.open(checks.text():gsub("\r", " ") .. "\n")
  local fresh = view()
  vim.o.fileformats = formats
  vim.cmd.buffer(buffer)
  vim.cmd.bwipeout("#")
  vim.fn.setpos(".", cursor)
  return fresh
end

local function open(file)
  local text = ""
  for index, line in ipairs(LINES) do
    text = text .. line .. file.ends[index]
  end
  vim.o.fileformats = file.formats or "unix,dos"
  checks.open(text)
end

local function check_places(file)
  open(file)
  checks.press("]h")
  local rest = vim.api.nvim_get_current_line():sub(vim.fn.col("."))
  checks.assert_equal("the cursor is at the hole", rest:sub(1, 1), "?")

  checks.press("ggAx<Esc>x")
  local result = checks.ask("filbert/report").result
  checks.equal(file.name .. ": typing and deleting", result, '("😀é", 3, ?1:1)')

  vim.lsp.buf.format({ timeout_ms = checks.PATIENCE_MILLISECONDS })
  checks.equal(file.name .. ": formatting", checks.ask("filbert/report").result, result)
end

local function check_random_edits(file)
  open(file)
  local done = {}
  for _ = 1, EDITS_FOR_EACH_FILE do
    local keys = EDITS[math.random(#EDITS)]
    table.insert(done, keys)
    vim.cmd("silent! normal " .. vim.keycode(keys))
    local what = file.name .. " after " .. table.concat(done, " ")
    checks.assert_equal(what, view(), fresh_view())
  end
  checks.passed(file.name .. ": random edits")
end

math.randomseed(1)
for _, file in ipairs(FILES) do
  check_places(file)
  check_random_edits(file)
end
