/** SQL has no `let`. Named terms are computed in stages instead, each of which reads only the stages before it. */
import { abort } from "../../core/abort.ts"
import type { Limits } from "../../core/limits.ts"
import type { Program } from "../text/emit.ts"
import { beyondEngine } from "../text/target.ts"
import { checkLength, type Layout, layOut, namedDependencies } from "../text/layout.ts"
import type { TermNode } from "../text/terms.ts"
import type { Dialect } from "./dialect.ts"
import { tooManyColumns } from "./size.ts"

/** Where a named term is computed, and the last stage to read it. The outputs are read after all stages. */
export interface Placement {
  readonly number: number
  readonly stage: number
  lastRead: number
}

/** The named terms by stage. Only the first stage reads columns, so no generated name can hide a column or a result. */
export interface Stages {
  readonly stages: ReadonlyArray<ReadonlyArray<TermNode>>
  readonly places: ReadonlyMap<TermNode, Placement>
}

/** Values to try for `maxRepeatedLength`, in order. Repeating short terms saves stages and columns. */
const REPEAT_THRESHOLDS = [0, 40, 200, 1000]

const arrange = ({ inputs, outputs }: Program, { named }: Layout): Stages => {
  const sources: ReadonlySet<TermNode> = inputs
  const places = new Map<TermNode, Placement>()
  const stages: Array<Array<TermNode>> = [[]]
  const isNamed = (node: TermNode): boolean => places.has(node)
  const placesOf = (nodes: Iterable<TermNode>): Array<Placement> => [...nodes].flatMap((node) => places.get(node) ?? [])
  for (const node of named) {
    const read = placesOf(namedDependencies(node, isNamed))
    const stage = sources.has(node) ? 0 : 1 + read.reduce((last, place) => Math.max(last, place.stage), 0)
    for (const place of read) place.lastRead = Math.max(place.lastRead, stage)
    places.set(node, { number: places.size + 1, stage, lastRead: stage })
    ;(stages[stage] ??= []).push(node)
  }
  for (const output of outputs) {
    for (const place of placesOf(isNamed(output) ? [output] : namedDependencies(output, isNamed)))
      place.lastRead = stages.length
  }
  return { stages, places }
}

/** For each stage, how many terms of earlier stages it has to carry forward to later ones. */
export const carriedCounts = ({ places, stages }: Stages): Array<number> => {
  const changes = Array<number>(stages.length + 1).fill(0)
  for (const { lastRead, stage } of places.values()) {
    changes[stage + 1]++
    changes[lastRead]--
  }
  let count = 0
  return stages.map((_, stage) => (count += changes[stage]))
}

/** The stages for a program, within the engine's limits. `extra` more columns pass through each. */
export const stagesOf = (program: Program, dialect: Dialect, most: number, extra: number, limits: Limits): Stages => {
  const { maxColumns, title } = dialect
  let isTooDeep = false
  for (const maxRepeatedLength of REPEAT_THRESHOLDS) {
    const layout = layOut(program, { maxRepeatedLength, maxOperandLength: Infinity, namesInputs: true })
    checkLength(layout, limits)
    const arranged = arrange(program, layout)
    const { stages } = arranged
    isTooDeep = stages.length > most
    const fits = (count: number, stage: number): boolean => count + stages[stage].length + extra <= maxColumns
    if (!isTooDeep && carriedCounts(arranged).every(fits)) return arranged
  }
  return abort(
    isTooDeep
      ? beyondEngine("depth", most, "dialect", `The formula needs more than the ${most} levels that ${title} can nest`)
      : tooManyColumns(dialect)
  )
}
