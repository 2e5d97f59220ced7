-- Uses the server as a person would, and writes down what the editor then shows.
local seen = {}

local function await(what, done)
  assert(vim.wait(60000, done), "no " .. what)
end

local function ask(method, params)
  return select(2, next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))).result
end

await("diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
local found = vim.diagnostic.get(0)[1]
seen.marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)

vim.fn.search("list")
seen.first = ask("hover", vim.lsp.util.make_position_params(0, "utf-16")).contents.value:match("FIRST[^\n]*")
vim.lsp.buf.definition()
await("jump", function() return vim.fn.line(".") == 2 end)
seen.definition = vim.api.nvim_win_get_cursor(0)

vim.lsp.buf.rename("items")
await("rename", function() return vim.fn.getline(1):find("items") ~= nil end)

vim.ui.select = function(choices, _, chosen) chosen(choices[1]) end
vim.lsp.buf.code_action()
await("fix", function() return vim.fn.line("$") == 3 and #vim.diagnostic.get(0) == 0 end)

vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
vim.cmd("wq")
