-- Highlights Hazel with tree-sitter.
--
-- The parser is C source in the checkout that the plug-in is part of. When a
-- buffer needs it and it is missing or out of date, it is compiled in the
-- background into Neovim's cache.

local M = {}

-- Lua gives a file's path with an `@` before it. The path is resolved, since the
-- plug-in may have been installed as a symbolic link into the checkout.
local this_file = debug.getinfo(1, "S").source:sub(2)
local this_folder = vim.fs.dirname(assert(vim.uv.fs_realpath(this_file)))
local sources = vim.fs.normalize(this_folder .. "/../../../../server/grammar/src")

--- The path of the compiled parser.
M.library = vim.fn.stdpath("cache") .. "/filbert/hazel.so"

--- The C compiler that builds the parser.
M.compiler = vim.env.CC or "cc"

--- The buffers that wait for the build. It is nil until a build starts and after
--- one succeeds. A failed build leaves it set, and so is not tried again.
---@type integer[]?
local waiting_buffers

--- Tells whether the compiled parser exists, and is no older than its sources.
---@return boolean
function M.is_current()
  -- The time of a missing file is -1.
  local built = vim.fn.getftime(M.library)
  local parser_changed = vim.fn.getftime(sources .. "/parser.c")
  local scanner_changed = vim.fn.getftime(sources .. "/scanner.c")
  return built >= 0 and built >= parser_changed and built >= scanner_changed
end

--- Loads the compiled parser, and turns highlighting on in a buffer.
---@param buffer integer
local function start_highlighting(buffer)
  -- The buffer may have been closed during the build.
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  if vim.treesitter.language.add("hazel", { path = M.library }) then
    vim.treesitter.start(buffer, "hazel")
  end
end

--- Compiles the parser in the background, and then highlights the waiting buffers.
local function build()
  -- Compile to a name of this process's own and then rename, so that another
  -- Neovim never loads half a library.
  local output = M.library .. "." .. vim.fn.getpid()
  vim.fn.mkdir(vim.fs.dirname(output), "p")

  ---@param outcome vim.SystemCompleted
  local function on_exit(outcome)
    local is_built = outcome.code == 0 and vim.uv.fs_rename(output, M.library)
    if not is_built then
      local message = "Filbert could not build its parser:\n" .. outcome.stderr
      vim.notify(message, vim.log.levels.WARN)
      return
    end
    for _, buffer in ipairs(waiting_buffers or {}) do
      start_highlighting(buffer)
    end
    waiting_buffers = nil
  end

  local command = { M.compiler, "-shared", "-fPIC", "-O1", "-I.", "-o", output }
  vim.list_extend(command, { "parser.c", "scanner.c" })
  vim.system(command, { cwd = sources }, vim.schedule_wrap(on_exit))
end

--- Highlights a buffer, at once or when the parser has been built. If it cannot
--- be built, the server's semantic tokens still colour the text.
---@param buffer integer
function M.highlight(buffer)
  if M.is_current() then
    start_highlighting(buffer)
    return
  end

  local can_build = vim.fn.executable(M.compiler) == 1 and vim.uv.fs_stat(sources)
  if not can_build then
    return
  end
  if waiting_buffers then
    table.insert(waiting_buffers, buffer)
  else
    waiting_buffers = { buffer }
    build()
  end
end

return M
