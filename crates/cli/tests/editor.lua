-- Drives `margay lsp` with Neovim's own client. Each step asserts; the last one prints "done".
local buffer = vim.api.nvim_get_current_buf()
local progress, messages = {}, {}

---@param what string
---@param condition fun(): boolean
local function await(what, condition)
  assert(vim.wait(120000, condition, 10), "timeout: " .. what)
end

---@return string
local function text()
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

---@param line integer
---@return table
local function action_at(line)
  vim.api.nvim_win_set_cursor(0, { line, 0 })
  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = {} }
  return vim.lsp.buf_request_sync(buffer, "textDocument/codeAction", params, 120000)[1].result[1]
end

local function main()
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  if vim.env.RESOLVES == "no" then
    capabilities.textDocument.codeAction.resolveSupport = nil
  end
  local client = vim.lsp.get_client_by_id(vim.lsp.start_client({
    cmd = { vim.env.MARGAY, "lsp", "--timeout=600" },
    capabilities = capabilities,
    handlers = {
      ["$/progress"] = function(_, step) table.insert(progress, step) end,
      ["window/showMessage"] = function(_, shown) table.insert(messages, shown.message) end,
    },
  }))
  vim.lsp.buf_attach_client(buffer, client.id)

  local function errors()
    return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
  end
  await("a counterexample", function() return #errors() == 1 end)
  local found = errors()[1]
  assert(found.message:find("division by zero") and found.message:find("Gäste = BigInt%(0%)"), found.message)
  local line = vim.api.nvim_buf_get_lines(buffer, found.lnum, found.lnum + 1, true)[1]
  assert(line:sub(found.col + 1, found.end_col) == "cake / Gäste", line:sub(found.col + 1, found.end_col))

  -- As the user does it, with the first item of the menu.
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  for _, step in ipairs({ { 5, "Repair", "if (Gäste == 0)" }, { 3, "Synthesize", "(größe + 1).ensuring" } }) do
    assert(action_at(step[1]).title == step[2])
    vim.lsp.buf.code_action()
    await(step[2], function() return text():find(step[3], 1, true) ~= nil end)
  end
  assert(vim.deep_equal(messages, { "Test.share: proved", "Test.next: proved" }), vim.inspect(messages))

  vim.cmd("silent write")
  await("no error after saving", function() return #errors() == 0 end)

  -- A search without end, cancelled through its request and then through its progress.
  for _, way in ipairs({ "request", "progress" }) do
    local action, answer = action_at(7), nil
    progress = {}
    local method, params = "codeAction/resolve", action
    if action.command then
      method, params = "workspace/executeCommand", action.command
    end
    local _, id = client.request(method, params, function(failure) answer = failure end, buffer)

    local token = nil
    await("progress", function()
      for _, step in ipairs(progress) do
        token = (step.value.message or ""):find("searching") and step.token or token
      end
      return token ~= nil
    end)
    if way == "request" then
      client.cancel_request(id)
    else
      client.notify("window/workDoneProgress/cancel", { token = token })
    end
    await("the end of the search", function()
      return #vim.tbl_filter(function(step) return step.token == token and step.value.kind == "end" end, progress) == 1
    end)
    assert(answer == nil or answer.code == -32800, vim.inspect(answer))
  end

  vim.api.nvim_buf_set_lines(buffer, 1, 1, true, { "def wrong: Int = true" })
  vim.cmd("silent write! " .. vim.fn.fnameescape(vim.api.nvim_buf_get_name(buffer)))
  await("a type error", function() return #errors() == 1 and errors()[1].message:find("type mismatch") ~= nil end)

  client.stop()
  await("the server's exit", function() return client.is_stopped() end)
end

local is_done, failure = pcall(main)
io.stdout:write(is_done and "done" or failure)
vim.cmd("qall!")
