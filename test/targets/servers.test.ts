import { spawnSync } from "node:child_process"
import { existsSync } from "node:fs"
import { dirname } from "node:path"
import { expect, onTestFinished, test, vi } from "vitest"
import { startMariaDb, startPostgres } from "./engines/servers.ts"

test("Postgres speaks UTF-8, has no TCP, and leaves no folder", async () => {
  const { connect, socket, stop } = await startPostgres()
  onTestFinished(stop)
  const { rows } = await (
    await connect()
  ).query("SELECT length('é😀') AS n, current_setting('listen_addresses') AS tcp")
  expect(rows).toEqual([{ n: 2, tcp: "" }])
  await stop()
  expect(existsSync(socket)).toBe(false)
})

test("MariaDB speaks UTF-8, has no TCP, and leaves no folder", async () => {
  const { connect, socket, stop } = await startMariaDb()
  onTestFinished(stop)
  const connection = await connect()
  await connection.query("CREATE TABLE words (word TEXT)")
  await connection.query("INSERT INTO words VALUES ('é😀')")
  const [rows] = await connection.query("SELECT char_length(word) AS n, @@skip_networking AS isLocal FROM words")
  expect(rows).toEqual([{ n: 2, isLocal: 1 }])
  await stop()
  expect(existsSync(dirname(socket))).toBe(false)
})

test("the servers of a process that is killed are stopped and removed", async () => {
  const script = `
    import { startMariaDb, startPostgres } from "${new URL("engines/servers.ts", import.meta.url).href}"
    console.log(JSON.stringify([(await startPostgres()).socket, (await startMariaDb()).socket]))
    process.kill(process.pid, "SIGKILL")`
  const { stdout } = spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "--eval", script])
  const [postgres, mariaDb]: Array<string> = JSON.parse(String(stdout))
  await vi.waitFor(() => expect([postgres, dirname(mariaDb)].filter(existsSync)).toEqual([]), 60_000)
})
