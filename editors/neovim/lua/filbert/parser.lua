--- Builds the tree-sitter parser from the checkout that the plug-in is in, when it is first needed.

local M = {}

local here = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))
local sources = vim.fs.normalize(vim.fs.dirname(here) .. "/../../../../server/grammar/src")

M.library = vim.fn.stdpath("cache") .. "/filbert/hazel.so"
M.compiler = vim.env.CC or "cc"

---@type fun()[]? What to do once the build that is under way has ended.
local waiting

---@return boolean
function M.is_current()
  local built = vim.fn.getftime(M.library)
  return built >= math.max(0, vim.fn.getftime(sources .. "/parser.c"), vim.fn.getftime(sources .. "/scanner.c"))
end

---@param on_built fun()
local function build(on_built)
  if waiting then
    return table.insert(waiting, on_built)
  end
  waiting = { on_built }
  vim.fn.mkdir(vim.fs.dirname(M.library), "p")
  local fresh = M.library .. "." .. vim.fn.getpid()
  local command = { M.compiler, "-shared", "-fPIC", "-O1", "-I.", "-o", fresh, "parser.c", "scanner.c" }
  vim.system(
    command,
    { cwd = sources },
    vim.schedule_wrap(function(outcome)
      if outcome.code ~= 0 or not vim.uv.fs_rename(fresh, M.library) then
        return vim.notify("Filbert could not build its parser:\n" .. outcome.stderr, vim.log.levels.WARN)
      end
      for _, resume in ipairs(waiting) do
        resume()
      end
      waiting = nil
    end)
  )
end

--- Without a C compiler, the server's semantic tokens still colour the text.
---@param buffer integer
function M.highlight(buffer)
  local function start()
    if vim.api.nvim_buf_is_loaded(buffer) and vim.treesitter.language.add("hazel", { path = M.library }) then
      vim.treesitter.start(buffer, "hazel")
    end
  end
  if M.is_current() then
    start()
  elseif vim.fn.executable(M.compiler) == 1 and vim.uv.fs_stat(sources) then
    build(start)
  end
end

return M
