-- Tests that hover shows a user's comment on the screen as it was written.

local checks = require("checks")
local terminal = require("terminal")

local COMMENTS = {
  "snake_case",
  "_one_ *two* **three**",
  "[text](target) <tag> &amp;",
  "1 < 2 | a\\b ~c~",
}

terminal.start()
for _, comment in ipairs(COMMENTS) do
  -- The blank lines keep the comment itself off the screen.
  terminal.open(("# %s #\nlet total = 1 in%stotal"):format(comment, ("\n"):rep(100)))
  terminal.press("G")
  checks.wait_until("the comment is off the screen", function()
    local screen = terminal.screen()
    return checks.contains(screen, "Bot") and not checks.contains(screen, comment)
  end)
  terminal.press("K")
  terminal.wait_until("hover opens", "#vim.api.nvim_list_wins() > 1")
  terminal.sees("hover shows " .. comment, comment)
end
terminal.finish()
