/**
 * Debian's Postgres and MariaDB servers, each with a temporary data folder and a unix socket, and without TCP.
 *
 * A shell supervises each server. When its standard input closes, it stops the server and removes the folder. That
 * happens on `stop`, and also when this process ends in any way, so a failed or killed test leaves nothing behind.
 */
import { spawn } from "node:child_process"
import { chownSync, existsSync, mkdtempSync, readdirSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import mysql from "mysql2/promise"
import pg from "pg"
import { output } from "./engine.ts"

export interface Server<Connection, Options> {
  /** What the driver takes: for Postgres the folder of the socket, for MariaDB its path. */
  readonly socket: string
  /** A new connection, as the administrator, to a database that starts empty. */
  readonly connect: (options?: Options) => Promise<Connection>
  /** Closes the connections, stops the server and removes its folder. */
  readonly stop: () => Promise<void>
}

export type Postgres = Server<pg.Client, pg.ClientConfig>
export type MariaDb = Server<mysql.Connection, mysql.ConnectionOptions>

interface Recipe<Connection, Options> {
  /** The user that runs the server if this process is root's. */
  readonly user: string
  /** Where the commands are, if not on the PATH. */
  readonly binaries: string
  /** Shell commands, which run in the temporary folder. */
  readonly initialise: string
  readonly serve: string
  readonly stopSignal: string
  readonly socketIn: (folder: string) => string
  readonly connect: (socket: string, options?: Options) => Promise<Connection>
  readonly close: (connection: Connection) => unknown
}

const START_TIMEOUT_MS = 120_000

/** The signal is repeated because a server that is only just starting may ignore it. */
const supervisor = (initialise: string, serve: string, stopSignal: string): string => `
  trap '' PIPE
  trap 'rm -rf "$1"' EXIT
  ${initialise} < /dev/null >&2 || exit
  exec 3<&0
  ${serve} &
  server=$!
  { read -r _ <&3; while kill -s ${stopSignal} $server; do sleep 0.1; done; } 2> /dev/null &
  watcher=$!
  wait $server
  kill $watcher`

const ownerFor = (user: string): { readonly uid: number; readonly gid: number } | undefined =>
  process.getuid?.() === 0
    ? { uid: Number(output("id", ["-u", user])), gid: Number(output("id", ["-g", user])) }
    : undefined

const start = async <Connection, Options>(
  recipe: Recipe<Connection, Options>
): Promise<Server<Connection, Options>> => {
  const owner = ownerFor(recipe.user)
  // Only its owner can enter the folder, so the servers need no passwords.
  const folder = mkdtempSync(join(tmpdir(), `effect-expr-${recipe.user}-`))
  if (owner !== undefined) chownSync(folder, owner.uid, owner.gid)
  const shell = spawn("/bin/sh", ["-c", supervisor(recipe.initialise, recipe.serve, recipe.stopSignal), "sh", folder], {
    ...owner,
    cwd: folder,
    env: { PATH: `${recipe.binaries}:${process.env.PATH}`, TMPDIR: folder },
    // In a process group of its own, it outlives Ctrl-C and can clean up.
    detached: true,
    stdio: ["pipe", "ignore", "pipe"]
  })
  let log = ""
  shell.stderr.on("data", (chunk) => (log = `${log}${chunk}`.slice(-2000)))
  const closed = new Promise((resolve) => shell.on("close", resolve))
  const socket = recipe.socketIn(folder)
  const connections: Array<Connection> = []
  const connect = async (options?: Options) => {
    const connection = await recipe.connect(socket, options)
    connections.push(connection)
    return connection
  }
  const stop = async () => {
    await Promise.allSettled(connections.splice(0).map(recipe.close))
    shell.stdin.destroy()
    await closed
  }
  const deadline = Date.now() + START_TIMEOUT_MS
  for (;;) {
    try {
      await recipe.close(await recipe.connect(socket))
      return { socket, connect, stop }
    } catch (cause) {
      if (shell.exitCode !== null || Date.now() > deadline) {
        await stop()
        throw new Error(`The ${recipe.user} server did not start:\n${log}`, { cause })
      }
      await setTimeout(50)
    }
  }
}

/** Debian keeps the commands of each version of Postgres in a folder that is not on the PATH. */
const newestPostgres = (): string => {
  const root = "/usr/lib/postgresql"
  return join(root, String(Math.max(0, ...(existsSync(root) ? readdirSync(root) : []).map(Number))), "bin")
}

/** Starts Postgres. The user and the database are both `postgres`, and the socket is named for port 5432. */
export const startPostgres = (): Promise<Postgres> =>
  start<pg.Client, pg.ClientConfig>({
    user: "postgres",
    binaries: newestPostgres(),
    initialise: "initdb -D data --username=postgres --auth=trust --encoding=UTF8 --locale=C.UTF-8 --no-sync",
    serve: `postgres -D data -k "$1" -c listen_addresses= -c fsync=off -c timezone=UTC`,
    stopSignal: "INT",
    socketIn: (folder) => folder,
    connect: async (host, options) => {
      const client = new pg.Client({ host, port: 5432, user: "postgres", database: "postgres", ssl: false, ...options })
      await client.connect()
      return client
    },
    close: (client) => client.end()
  })

/** Starts MariaDB. The user is `root` and the database is `test`. */
export const startMariaDb = (): Promise<MariaDb> => {
  const shared = `--no-defaults --datadir="$1/data" --innodb-log-file-size=8M --innodb-flush-log-at-trx-commit=0`
  return start<mysql.Connection, mysql.ConnectionOptions>({
    user: "mysql",
    binaries: "/usr/sbin",
    initialise: `mariadb-install-db ${shared} --auth-root-authentication-method=normal --skip-name-resolve --skip-test-db`,
    serve: `mkdir data/test; mariadbd ${shared} --socket="$1/socket" --skip-networking --character-set-server=utf8mb4 --default-time-zone=+00:00`,
    stopSignal: "KILL",
    socketIn: (folder) => join(folder, "socket"),
    connect: (socketPath, options) =>
      mysql.createConnection({ socketPath, user: "root", database: "test", charset: "utf8mb4", ...options }),
    close: (connection) => connection.destroy()
  })
}
