#!/usr/bin/env node
/** The entry point of the `effect-expr` command. */
import * as Effect from "effect/Effect"
import { command } from "./command.ts"

const { note, status, text } = await Effect.runPromise(command(process.argv.slice(2)))
const stream = status === 0 ? process.stdout : process.stderr
process.exitCode = status
// A reader such as `head` may close the pipe early, and that is no failure.
stream.on("error", ({ code }: NodeJS.ErrnoException) => (process.exitCode = code === "EPIPE" ? status : 1))
if (note !== undefined) process.stderr.write(`note: ${note}\n`)
stream.write(`${text}\n`)
