-- What all the Neovim tests share: waiting, comparing, and opening programs.
--
-- `run` starts each script of the folder above in a copy of the examples. Each
-- action is done once, and then the test waits for the effect that its next
-- action needs. A failed check ends the process with status 1.

local M = {}

-- How long any wait may take. Only a failure or a very busy machine comes near.
M.PATIENCE_MILLISECONDS = 120000

-- How often a wait looks at its condition. Neovim handles events in between.
local POLL_MILLISECONDS = 10

--- The folder for a script's own files. Neovim deletes it on leaving.
M.folder = vim.fn.tempname()
vim.fn.mkdir(M.folder)

local file_count = 0

function M.passed(what)
  io.write("ok  ", what, "\n")
end

--- Waits until a condition holds. An error in a callback ends the wait too.
function M.wait_until(what, holds)
  local function is_over()
    return vim.v.errmsg ~= "" or holds()
  end
  assert(vim.wait(M.PATIENCE_MILLISECONDS, is_over, POLL_MILLISECONDS), what)
  assert(vim.v.errmsg == "", vim.v.errmsg)
end

--- Waits until a condition holds, and logs that as a passed check.
function M.eventually(what, holds)
  M.wait_until(what, holds)
  M.passed(what)
end

function M.assert_equal(what, actual, expected)
  local function shown(value)
    return type(value) == "string" and value or vim.inspect(value)
  end
  if not vim.deep_equal(actual, expected) then
    local template = "%s: expected\n%s\nbut found\n%s"
    error(template:format(what, shown(expected), shown(actual)))
  end
end

--- Compares two values, and logs that as a passed check.
function M.equal(what, actual, expected)
  M.assert_equal(what, actual, expected)
  M.passed(what)
end

function M.contains(text, wanted)
  local is_plain = true
  return text:find(wanted, 1, is_plain) ~= nil
end

--- The lines of a buffer, or of the current one, as one text.
function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

--- Carries out keys as if they had been typed all at once.
function M.press(keys)
  vim.api.nvim_feedkeys(vim.keycode(keys), "tx", false)
end

--- The programs in some folders of the project, as texts by their file names.
function M.programs_in(...)
  local programs = {}
  for _, folder in ipairs({ ... }) do
    local path = vim.fs.joinpath(vim.env.ROOT, folder)
    for name in vim.fs.dir(path) do
      if vim.endswith(name, ".hz") then
        programs[name] = table.concat(vim.fn.readfile(vim.fs.joinpath(path, name)), "\n")
      end
    end
  end
  assert(next(programs), "there are programs")
  return programs
end

--- Writes a file with exactly these bytes, and gives its path.
function M.write(text, name)
  file_count = file_count + 1
  local path = vim.fs.joinpath(M.folder, name or file_count .. ".hz")
  local file = assert(io.open(path, "wb"))
  file:write(text)
  file:close()
  return path
end

--- Waits until the server has evaluated the buffer as it is now. Before that,
--- the plug-in knows only old holes, and answers may come without values.
function M.wait_for_evaluation()
  local buffer = vim.api.nvim_get_current_buf()
  M.wait_until("the buffer is evaluated", function()
    local overview = vim.b[buffer].filbert
    return overview ~= nil and overview.version == vim.lsp.util.buf_versions[buffer]
  end)
end

--- Opens a program in a new file, and waits for its values.
function M.open(text, name)
  vim.cmd.edit({ M.write(text, name), magic = { file = false } })
  M.wait_for_evaluation()
end

--- Sends a request about the buffer, and gives the server's answer.
function M.ask(method, params)
  local document = { textDocument = vim.lsp.util.make_text_document_params() }
  local request = vim.tbl_extend("force", document, params or {})
  local answers = vim.lsp.buf_request_sync(0, method, request, M.PATIENCE_MILLISECONDS)
  local _, answer = next(answers)
  return assert(answer.result, vim.inspect(answer))
end

--- Waits until one window, which may be a floating one, has all of some texts.
function M.sees_window(what, texts)
  local function has_texts(window)
    local shown = M.text(vim.api.nvim_win_get_buf(window))
    return vim.iter(texts):all(function(text)
      return M.contains(shown, text)
    end)
  end
  M.eventually(what, function()
    return vim.iter(vim.api.nvim_list_wins()):any(has_texts)
  end)
end

function M.sees_hint(wanted)
  M.eventually("a hint shows " .. wanted, function()
    local hints = vim.lsp.inlay_hint.get({ bufnr = 0 })
    return vim.iter(hints):any(function(hint)
      return M.contains(hint.inlay_hint.label, wanted)
    end)
  end)
end

--- Moves the cursor to the next occurrence of a text, wrapping around the buffer.
function M.go_to(text)
  local line = vim.fn.search("\\V" .. text, "cw")
  assert(line > 0, text)
end

--- Runs the first code action whose title starts with `title`.
function M.run_action(title)
  M.wait_for_evaluation()

  -- Neovim applies an action unasked if it is the only one that passes the filter.
  local is_found = false
  local function is_first_match(action)
    if is_found or not vim.startswith(action.title, title) then
      return false
    end
    is_found = true
    return true
  end
  vim.lsp.buf.code_action({ apply = true, filter = is_first_match })

  M.eventually("the action " .. title .. " is offered", function()
    return is_found
  end)
end

function M.is_highlighted(buffer)
  return vim.treesitter.highlighter.active[buffer] ~= nil
end

return M
