-- Looks at a PL/0 program as a person would, and writes down what the editor shows.
local seen = {}

local function await(what, done)
  assert(vim.wait(60000, done), "no " .. what)
end

await("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
local found = vim.diagnostic.get(0)[1]
seen.error = { found.lnum, found.message:match("help.*") }

local function colour(line, column)
  local token = (vim.lsp.semantic_tokens.get_at_pos(0, line, column) or {})[1]
  return token and token.type
end
await("colours", function() return colour(0, 0) ~= nil end)
seen.colours = { colour(0, 0), colour(0, 4), colour(2, 11) }

-- Types `CTRL-X CTRL-O` at the end of a line, and leaves insert mode once the line has changed or a minute has passed.
local line, ticks = vim.fn.getline(4), 0
vim.fn.timer_start(50, function(timer)
  ticks = ticks + 1
  if vim.fn.getline(4) ~= line or ticks > 1200 then
    seen.completed = vim.fn.getline(4):match("%a+$")
    vim.fn.timer_stop(timer)
    vim.api.nvim_input("<Esc>")
  end
end, { ["repeat"] = -1 })
vim.api.nvim_feedkeys(vim.keycode("4GA<C-x><C-o>"), "x!", false)

vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("quit!")
