// A client for the language server of TypeScript 7, with one open file.
import { spawn } from "node:child_process"
import { pathToFileURL } from "node:url"

const MARKDOWN = {
  hover: { contentFormat: ["markdown"] },
  signatureHelp: { signatureInformation: { documentationFormat: ["markdown"] } }
}

async function* messagesIn(stream) {
  let bytes = Buffer.alloc(0)
  for await (const chunk of stream) {
    bytes = Buffer.concat([bytes, chunk])
    for (;;) {
      const [header, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(bytes.toString("latin1", 0, 40)) ?? []
      if (header === undefined || bytes.length < header.length + Number(length)) break
      yield JSON.parse(bytes.toString("utf8", header.length, header.length + Number(length)))
      bytes = bytes.subarray(header.length + Number(length))
    }
  }
}

/** The file need not exist. Ask one thing at a time. */
export const openInLanguageServer = async (path, text) => {
  const server = spawn("node_modules/.bin/tsc", ["--lsp", "--stdio"], { stdio: ["pipe", "pipe", "ignore"] })
  const messages = messagesIn(server.stdout)
  const send = (message) => {
    const json = JSON.stringify({ jsonrpc: "2.0", ...message })
    server.stdin.write(`Content-Length: ${Buffer.byteLength(json)}\r\n\r\n${json}`)
  }
  let id = 0
  const request = async (method, params) => {
    send({ id: ++id, method, params })
    for (;;) {
      const { done, value } = await messages.next()
      if (done || value.error) throw new Error(`${method} failed: ${value?.error.message ?? "the server ended"}`)
      if (value.method === undefined) return value.result
      // The server has requests of its own, and waits for an answer.
      if (value.id !== undefined) send({ id: value.id, result: null })
    }
  }

  const uri = pathToFileURL(path).href
  await request("initialize", { processId: process.pid, rootUri: null, capabilities: { textDocument: MARKDOWN } })
  send({ method: "initialized", params: {} })
  send({
    method: "textDocument/didOpen",
    params: { textDocument: { uri, languageId: "typescript", version: 1, text } }
  })
  return {
    ask: (what, position) => request(`textDocument/${what}`, { textDocument: { uri }, position }),
    close: async () => {
      await request("shutdown")
      send({ method: "exit" })
      server.stdin.end()
      await messages.return()
    }
  }
}
