/** What the tests use of `@fast-check/vitest`. Importing that package takes seconds, which every mutant would pay. */
import * as fc from "fast-check"
import { test as plainTest } from "vitest"

export { fc }

type Arbitraries = Array<fc.Arbitrary<unknown>> | Record<string, fc.Arbitrary<unknown>>

export const it = {
  prop:
    (arbitraries: Arbitraries, parameters?: fc.Parameters<[Array<unknown>]>) =>
    (name: string, body: (...values: Array<unknown>) => boolean | void | Promise<boolean | void>) => {
      const values = Array.isArray(arbitraries) ? fc.tuple(...arbitraries) : fc.tuple(fc.record(arbitraries))
      const property = fc.asyncProperty<[Array<unknown>]>(values, async (drawn) => body(...drawn))
      const examples = parameters?.examples?.map((example): [Array<unknown>] => [
        Array.isArray(example) ? example : [example]
      ])
      plainTest(name, () => fc.assert(property, { ...parameters, examples: examples ?? [] }))
    }
}

export const test = Object.assign((...args: Parameters<typeof plainTest>) => plainTest(...args), it)
