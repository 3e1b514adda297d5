-- Drives the server from Neovim's own client. `.ci/language-server` runs it.

local function expect(what, found, wanted)
  if not vim.deep_equal(found, wanted) then
    error(("%s: expected %s, found %s"):format(what, vim.inspect(wanted), vim.inspect(found)), 2)
  end
  io.stdout:write(what, ": ok\n")
end

local function wait_for(what, condition)
  assert(vim.wait(60000, condition, 10), "no " .. what)
end

-- Plays a client that Neovim would not be. Each step is a method, its parameters, and whether it is a request.
-- Gives all that the server sends, and its exit code.
local function converse(steps)
  local input = ""
  for index, step in ipairs(steps) do
    local body = vim.json.encode({ jsonrpc = "2.0", method = step[1], params = step[2], id = step.ask and index })
    input = input .. ("Content-Length: %d\r\n\r\n%s"):format(#body, body)
  end
  local output = vim.fn.system({ os.getenv("SERVER") }, input)
  local bodies = vim.split(output, "Content%-Length: %d+%s+", { trimempty = true })
  return vim.tbl_map(vim.json.decode, bodies), vim.v.shell_error
end

local function test_the_lifecycle_and_a_plain_client()
  local function start(capabilities)
    return { "initialize", { capabilities = { textDocument = capabilities } }, ask = true }
  end
  local file = { textDocument = { uri = "file:///a.py", version = 1, text = "class A:\n  def b(): c\n\nd = [1,\n  2\ne = 3\n" } }
  local open, symbols = { "textDocument/didOpen", file }, { "textDocument/documentSymbol", file, ask = true }
  local shutdown, exit = { "shutdown", ask = true }, { "exit" }
  local function outcome(steps)
    local sent, code = converse(steps)
    return { vim.tbl_map(function(each) return each.error and each.error.code or each.method or "ok" end, sent), code }
  end

  expect("before `initialize`", outcome({ open, symbols, exit }), { { -32002 }, 1 })
  expect("`exit` without `shutdown`", outcome({ start(), start(), exit }), { { "ok", -32600 }, 1 })
  expect("after `shutdown`", outcome({ start(), shutdown, open, symbols, shutdown, exit }), { { "ok", "ok", -32600, -32600 }, 0 })

  local folds = { "textDocument/foldingRange", file, ask = true }
  local sent = converse({ start({ foldingRange = { rangeLimit = 1 } }), open, symbols, folds })
  local function location(line, character)
    local range = { start = { line = line, character = character }, ["end"] = { line = 1, character = 12 } }
    return { uri = file.textDocument.uri, range = range }
  end
  expect("plain diagnostics", { sent[2].params.version, sent[2].params.diagnostics[1].relatedInformation }, {})
  expect("flat symbols", sent[3].result, {
    { name = "A", kind = 5, location = location(0, 0) },
    { name = "b", kind = 12, location = location(1, 2), containerName = "A" },
  })
  expect("a limit on folds", sent[4].result, { { startLine = 0, endLine = 1 } })
  sent = converse({ start({ publishDiagnostics = { versionSupport = true, relatedInformation = true } }), open })
  expect("full diagnostics", { sent[2].params.version, #sent[2].params.diagnostics[1].relatedInformation }, { 1, 1 })
end

local function test()
  test_the_lifecycle_and_a_plain_client()
  local buffer, capabilities, exit_code, published = vim.api.nvim_get_current_buf(), nil, nil, nil
  vim.api.nvim_buf_set_name(buffer, vim.fn.tempname() .. ".py")
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, {
    "class Shape:",
    "    def area(self, scale):",
    "        return self.width * [",
    "            2]",
    'match = "😀"; size = match.wi  # é',
    '"""a',
    'b"""',
  })
  local client = vim.lsp.get_client_by_id(vim.lsp.start_client({
    cmd = { os.getenv("SERVER") },
    flags = { debounce_text_changes = 0 },
    on_init = function(_, result) capabilities = result.capabilities end,
    on_exit = function(code) exit_code = code end,
    handlers = {
      ["textDocument/publishDiagnostics"] = function(failure, result, ...)
        vim.lsp.diagnostic.on_publish_diagnostics(failure, result, ...)
        published = result.diagnostics
      end,
    },
  }))
  vim.lsp.buf_attach_client(buffer, client.id)

  local function ask(method, position)
    local params = { textDocument = vim.lsp.util.make_text_document_params(buffer), position = position }
    local response = assert(client.request_sync("textDocument/" .. method, params, 60000, buffer))
    return response.result or response.err
  end
  local function line(index)
    return vim.api.nvim_buf_get_lines(buffer, index, index + 1, true)[1]
  end
  -- Neovim turns the server's UTF-16 columns into bytes, so each mark shows the text that it covers.
  local function errors()
    wait_for("diagnostics", function() return published end)
    return vim.tbl_map(function(each)
      return { each.lnum, line(each.lnum):sub(each.col + 1, each.end_col), each.message }
    end, vim.diagnostic.get(buffer))
  end
  local function errors_after(first, last, lines)
    published = false
    vim.api.nvim_buf_set_lines(buffer, first, last, true, lines)
    return errors()
  end
  local function outline(symbols)
    return vim.tbl_map(function(each)
      local kind = vim.lsp.protocol.SymbolKind[each.kind]
      return { kind, each.name, each.selectionRange.start.line, outline(each.children) }
    end, symbols)
  end
  local function labels(row, character)
    local items = ask("completion", { line = row, character = character })
    return table.concat(vim.tbl_map(function(item) return item.label end, items), " "), items
  end

  expect("a valid file", errors(), {})
  local shape = { "Class", "Shape", 0, { { "Function", "area", 1, {} } } }
  expect("outline", outline(ask("documentSymbol")), { shape })
  expect("the end of a symbol", ask("documentSymbol")[1].range["end"], { line = 3, character = 14 })
  local folds = vim.tbl_map(function(fold) return { fold.startLine, fold.endLine } end, ask("foldingRange"))
  expect("folding", folds, { { 0, 3 }, { 1, 3 }, { 2, 3 }, { 5, 6 } })

  local data, tokens, row, column = ask("semanticTokens/full").data, {}, 0, 0
  for index = 1, #data, 5 do
    row, column = row + data[index], data[index + 1] + (data[index] == 0 and column or 0)
    local first = vim.str_byteindex(line(row), column, true)
    local last = vim.str_byteindex(line(row), column + data[index + 2], true)
    local kind = capabilities.semanticTokensProvider.legend.tokenTypes[data[index + 3] + 1]
    table.insert(tokens, kind .. " " .. line(row):sub(first + 1, last))
  end
  expect("semantic tokens", tokens, {
    "keyword class", "class Shape",
    "keyword def", "function area", "parameter self", "parameter scale",
    "keyword return", "variable self", "property width", "number 2",
    "variable match", 'string "😀"', "variable size", "variable match", "property wi", "comment # é",
    'string """a', 'string b"""',
  })

  local attributes, items = labels(4, 29)
  expect("completion after a dot", attributes, "width")
  expect("completion in a comment", labels(4, 33), "")
  expect("completion of a new name", labels(1, 10), "")
  published = false
  vim.lsp.util.apply_text_edits({ items[1].textEdit }, buffer, "utf-16")
  expect("the chosen word", { line(4), errors() }, { 'match = "😀"; size = match.width  # é', {} })

  local broken = { 'x = "😀" + * 2', "y = 1", "f(a=1, b)", "import 1", "for item " }
  local found = errors_after(4, -1, broken)
  expect("errors while typing", vim.list_slice(found, 1, 3), {
    { 4, "*", "expected an expression, found `*`" },
    { 6, "b", "a positional argument cannot follow a keyword argument" },
    { 7, "1", "expected a name, found `1`" },
  })
  expect("the error in the last line", { #found, found[4][1] }, { 4, 8 })
  expect("completion after errors", labels(8, 9), "in")
  expect("outline after errors", outline(ask("documentSymbol")), { shape })

  errors_after(4, -1, { "x = [1,", "     2", "y = 3" })
  local opener = published[1].relatedInformation[1].location
  expect("the opener", { opener.uri, opener.range.start }, { vim.uri_from_bufnr(buffer), { line = 4, character = 4 } })
  expect("errors once mended", errors_after(4, -1, {}), {})
  expect("a request with no position", ask("completion").code, -32602)

  local nested = {}
  for depth = 1, 300 do
    nested[depth] = (" "):rep(depth - 1) .. "def f():"
  end
  table.insert(nested, (" "):rep(300) .. ("("):rep(5000) .. (")"):rep(5000))
  errors_after(0, -1, nested)
  expect("deep nesting", { #ask("documentSymbol"), #ask("foldingRange") }, { 1, 300 })

  client.stop()
  wait_for("exit", function() return exit_code end)
  expect("exit code", exit_code, 0)
end

local passed, failure = xpcall(test, debug.traceback)
io.stderr:write(passed and "" or failure .. "\n")
vim.cmd(passed and "quitall!" or "cquit!")
