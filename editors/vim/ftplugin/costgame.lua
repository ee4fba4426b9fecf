-- Attaches Neovim to the language server, unless g:costgame_server is empty.
local program = vim.g.costgame_server or "costgame"
if vim.fn.executable(program) ~= 1 then
  return
end

local config = {
  name = "costgame",
  cmd = { program, "lsp" },
  init_options = vim.g.costgame_options,
}

if vim.lsp.start then
  vim.lsp.start(config)
  return
end

-- Neovim 0.7 neither shares a client between buffers nor sets up completion by itself.
local running = vim.tbl_filter(function(client)
  return client.name == config.name
end, vim.lsp.get_active_clients())[1]
vim.lsp.buf_attach_client(0, running and running.id or vim.lsp.start_client(config))
vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
