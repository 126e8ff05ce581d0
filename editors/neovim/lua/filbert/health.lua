-- `:checkhealth filbert`: reports whether the server can be found, and whether
-- the tree-sitter parser is built or can be.

local parser = require("filbert.parser")

local M = {}

local function check_server()
  local server = vim.lsp.config.filbert.cmd[1]
  if vim.fn.executable(server) == 1 then
    local outcome = vim.system({ server, "--version" }):wait()
    vim.health.ok(vim.trim(outcome.stdout))
  else
    local advice = "Run `cargo install --locked --path .` in Filbert's folder."
    vim.health.error(server .. " was not found", advice)
  end
end

local function check_parser()
  if parser.failure then
    local advice = "Mend the compiler or set $CC, and then open a .hz file again."
    vim.health.warn("The tree-sitter parser did not build\n" .. parser.failure, advice)
  elseif parser.is_current() then
    vim.health.ok("The tree-sitter parser is built")
  elseif vim.fn.executable(parser.compiler()[1]) == 1 then
    vim.health.info("The tree-sitter parser is built when a .hz file is first opened")
  else
    local advice = "Install one, or set $CC."
    vim.health.warn("There is no C compiler to build the tree-sitter parser", advice)
  end
end

--- Writes the report. Neovim finds this function by its name.
function M.check()
  vim.health.start("Filbert")
  check_server()
  check_parser()
end

return M
