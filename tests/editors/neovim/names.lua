-- Tests buffers with no name, with a new name, and with an odd one.

local checks = require("checks")

local ODD_NAMES = {
  "a b.hz",
  "a@b[1].hz",
  "#1?.hz",
  "100%.hz",
  "%41.hz",
  "größe 😀.hz",
  "a\\b.hz",
  "c:d;e'f\".hz",
}

local function path_of(name)
  return vim.fs.joinpath(checks.folder, name)
end

--- Writes a mistake into the buffer, and checks that the server's diagnostic
--- and its edits come back to that buffer, and to no new one.
local function check_round_trip(what)
  local buffer = vim.api.nvim_get_current_buf()
  local newest_buffer = vim.fn.bufnr("$")
  local unbound = ("unbound_%d_%d"):format(buffer, vim.b.changedtick)
  vim.api.nvim_buf_set_lines(0, 0, -1, true, { "let old = 1 in old + " .. unbound })
  checks.wait_until(what .. " gets its diagnostic", function()
    return checks.contains(vim.inspect(vim.diagnostic.get(buffer)), unbound)
  end)
  checks.wait_for_evaluation()

  checks.press("gg0w")
  vim.lsp.buf.rename("new")
  checks.wait_until(what .. " gets its edits", function()
    return checks.text() == "let new = 1 in new + " .. unbound
  end)
  assert(vim.fn.bufnr("$") <= newest_buffer, what .. " makes no other buffer")
  checks.passed(what .. " works")
end

local function open_unnamed()
  vim.cmd.enew()
  vim.bo.filetype = "hazel"
  checks.wait_for_evaluation()
end

local function check_unnamed()
  open_unnamed()
  local first = vim.api.nvim_get_current_buf()
  check_round_trip("an unnamed buffer")
  open_unnamed()
  check_round_trip("a second one")
  vim.cmd.buffer(first)
  check_round_trip("the first again")

  local is_written, why = pcall(vim.cmd.write)
  assert(not is_written and checks.contains(why, "No file name"), why)
  checks.equal("it cannot be written without a name", vim.bo.modified, true)
  vim.v.errmsg = ""

  vim.cmd.write(path_of("named.hz"))
  checks.equal("`:write` names it", vim.api.nvim_buf_get_name(0), path_of("named.hz"))
  checks.equal("and saves it", vim.bo.modified, false)
  check_round_trip("the buffer that was named")
  vim.cmd.write()
  local written = vim.fn.readfile(path_of("named.hz"))
  checks.equal("it is written again", written, { checks.text() })
end

--- Neovim attaches before it sets the buffer up, if the user's configuration
--- enables a server of any kind.
local function check_unnamed_and_attached_first()
  local client = require("filbert").client(0)
  vim.cmd.enew()
  vim.lsp.buf_attach_client(0, client.id)
  vim.bo.filetype = "hazel"
  check_round_trip("an unnamed buffer that was attached first")
end

local function check_renaming()
  checks.open("1", "first.hz")
  vim.cmd.file(path_of("second.hz"))
  check_round_trip("a buffer after `:file`")
  vim.cmd.saveas(path_of("third.hz"))
  check_round_trip("a buffer after `:saveas`")
  assert(not pcall(vim.cmd.file, path_of("named.hz")), "another buffer has that name")
  checks.wait_for_evaluation()
  check_round_trip("a buffer after a `:file` that failed")
  vim.cmd("0file")
  check_round_trip("a buffer after `:0file`")
  vim.cmd.saveas(path_of("fourth.hz"))
  check_round_trip("an unnamed buffer after `:saveas`")

  checks.open("2", "first.hz")
  check_round_trip("a file with the old name")
end

local function check_odd_names()
  for _, name in ipairs(ODD_NAMES) do
    checks.open("1", name)
    check_round_trip(name)
  end

  -- The server sends these back in another spelling.
  for _, name in ipairs({ "git://host/a é.hz", path_of("nowhere") .. "/../a.hz" }) do
    vim.cmd.edit(name)
    vim.fn.setline(1, "unbound")
    checks.eventually(name .. " gets its diagnostic", function()
      return #vim.diagnostic.get(0) == 1
    end)
  end
end

check_unnamed()
check_unnamed_and_attached_first()
check_renaming()
check_odd_names()
