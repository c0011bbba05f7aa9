/** Text from a file or from standard input, in whichever encoding it has. */
import * as Result from "effect/Result"
import { readFileSync } from "node:fs"
import { buffer } from "node:stream/consumers"
import * as Effect from "effect/Effect"
import { InputError } from "./failure.ts"

const decodeAs = (encoding: string, bytes: Uint8Array): string => {
  const decoder = new TextDecoder(encoding, { fatal: true })
  // Without `stream`, some versions of Node decode Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode()
}

/**
 * The UTF-8 bytes of Latin letters, Greek letters and symbols. Real Windows-1252 text does not have these sequences.
 */
const UTF_8 = /[\xc2\xc3\xce\xcf][\x80-\xbf]|\xe2[\x80-\xbf]{2}/

/** Decodes by the byte-order mark if there is one, else as UTF-8 if that is valid, else as Windows-1252. */
const decode = (bytes: Uint8Array): string => {
  const mark = Buffer.from(bytes.subarray(0, 3)).toString("hex")
  if (mark.startsWith("fffe")) return decodeAs("utf-16le", bytes)
  if (mark.startsWith("feff")) return decodeAs("utf-16be", bytes)
  if (bytes.includes(0)) throw new Error("it holds zero bytes. Save it as UTF-8, or as UTF-16 with a byte-order mark")
  return Result.getOrElse(
    Result.try(() => decodeAs("utf-8", bytes)),
    (error) => {
      if (mark === "efbbbf") throw error
      if (UTF_8.test(Buffer.from(bytes).toString("latin1"))) {
        const lines = new TextDecoder().decode(bytes).split("\n")
        const line = lines.findIndex((text) => text.includes("\ufffd")) + 1
        throw new Error(`it is UTF-8, but line ${line} has another encoding. Save it all as UTF-8`, { cause: error })
      }
      return decodeAs("windows-1252", bytes)
    }
  )
}

/** The text of a file, or of standard input for `-`. */
export const readInput = (file: string): Effect.Effect<string, InputError> =>
  Effect.tryPromise({
    try: async () => decode(file === "-" ? await buffer(process.stdin) : readFileSync(file)),
    catch: (error) =>
      new InputError({ message: `Cannot read ${file === "-" ? "standard input" : file}: ${(error as Error).message}` })
  })
