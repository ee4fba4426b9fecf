-- From the repository root, with costgame on the PATH:
-- nvim --headless -u NONE -i NONE -S editors/vim/test/server.lua

local PATIENCE = 60000

local function wait_until(what, condition)
  assert(vim.wait(PATIENCE, condition), "waited in vain until " .. what)
end

local function test()
  vim.cmd("set noswapfile runtimepath^=editors/vim | filetype plugin on")
  vim.cmd("edit examples/arbiter.game")
  local original = vim.fn.getline(1, "$")

  vim.cmd("%substitute/response grant/response grnat/")
  wait_until("the misspelling is reported", function()
    return #vim.diagnostic.get(0) > 0
  end)
  local diagnostic = vim.diagnostic.get(0)[1]
  assert(diagnostic.message:find("grant"), diagnostic.message)

  local cursor = { line = diagnostic.lnum, character = diagnostic.col }
  local _, response = next(vim.lsp.buf_request_sync(0, "textDocument/codeAction", {
    textDocument = vim.lsp.util.make_text_document_params(),
    range = { start = cursor, ["end"] = cursor },
    context = { diagnostics = {} },
  }, PATIENCE))
  vim.lsp.util.apply_workspace_edit(response.result[1].edit, "utf-16")
  assert(vim.deep_equal(vim.fn.getline(1, "$"), original), "the fix restores the text")
  wait_until("the error is gone", function()
    return #vim.diagnostic.get(0) == 0
  end)

  vim.fn.search("response \\zsgrant")
  vim.lsp.buf.rename("accordé 😀")
  wait_until("the vertex is renamed", function()
    return vim.fn.search('decide -> "accordé 😀": 1;', "n") > 0
  end)
  vim.lsp.buf.rename("grant")
  wait_until("it has its old name again", function()
    return vim.deep_equal(vim.fn.getline(1, "$"), original)
  end)
end

local passed, failure = pcall(test)
io.stderr:write(passed and "" or failure .. "\n")
vim.cmd(passed and "qall!" or "cquit")
