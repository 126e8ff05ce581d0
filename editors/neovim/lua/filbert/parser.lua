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

--- What the compiler said, if the last build failed.
---@type string?
M.failure = nil

--- The buffers that wait for a build to succeed, as a set.
---@type table<integer, true>
local waiting_buffers = {}

local is_building = false

--- The C compiler that builds the parser, and then any arguments that $CC has.
---@return string[]
function M.compiler()
  local command = vim.env.CC or "cc"
  if vim.fn.executable(command) == 1 then
    return { command }
  end
  return vim.split(vim.trim(command), "%s+")
end

--- Tells whether the compiled parser exists, and is no older than its sources.
---@return boolean
function M.is_current()
  -- The time of a missing file is -1.
  local built = vim.fn.getftime(M.library)
  local parser_changed = vim.fn.getftime(sources .. "/parser.c")
  local scanner_changed = vim.fn.getftime(sources .. "/scanner.c")
  return built >= 0 and built >= parser_changed and built >= scanner_changed
end

--- Loads the compiled parser. One that is damaged, or is for another kind of
--- machine, does not load.
---@return boolean is_loaded
local function load_library()
  local options = { path = M.library }
  local is_ok, is_added = pcall(vim.treesitter.language.add, "hazel", options)
  return is_ok and is_added == true
end

local function highlight_waiting_buffers()
  for buffer in pairs(waiting_buffers) do
    -- The buffer may have been closed, or given another file type, meanwhile.
    if vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].filetype == "hazel" then
      vim.treesitter.start(buffer, "hazel")
    end
  end
  waiting_buffers = {}
end

--- Compiles the parser in the background, and then highlights the waiting buffers.
local function build()
  -- Compile to a name of this process's own and then rename, so that another
  -- Neovim never loads half a library.
  local output = M.library .. "." .. vim.fn.getpid()
  vim.fn.mkdir(vim.fs.dirname(output), "p")

  ---@param outcome vim.SystemCompleted
  local function on_exit(outcome)
    is_building = false
    local is_built = outcome.code == 0 and vim.uv.fs_rename(output, M.library)
    if is_built and load_library() then
      M.failure = nil
      highlight_waiting_buffers()
      return
    end

    vim.uv.fs_unlink(output)
    if not M.failure then
      local message = "Filbert could not build its parser. See :checkhealth filbert."
      vim.notify(message, vim.log.levels.WARN)
    end
    M.failure = outcome.stderr
  end

  local command = M.compiler()
  vim.list_extend(command, { "-shared", "-fPIC", "-O1", "-I.", "-o", output })
  vim.list_extend(command, { "parser.c", "scanner.c" })
  vim.system(command, { cwd = sources }, vim.schedule_wrap(on_exit))
  is_building = true
end

--- Highlights a buffer, at once or when the parser has been built. If it cannot
--- be built, the server's semantic tokens still colour the text, and the next
--- buffer that is opened tries again.
---@param buffer integer
function M.highlight(buffer)
  waiting_buffers[buffer] = true
  if M.is_current() and load_library() then
    highlight_waiting_buffers()
    return
  end

  local can_build = vim.fn.executable(M.compiler()[1]) == 1 and vim.uv.fs_stat(sources)
  if can_build and not is_building then
    build()
  end
end

return M
