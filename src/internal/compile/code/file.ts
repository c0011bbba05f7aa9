/** The text of a source file. */
import * as Result from "effect/Result"
import { limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { isExpr } from "../../expr/node.ts"
import { attempt, emit, type TargetError, type TargetOptions } from "../text/emit.ts"
import { beyondEngine } from "../text/beyond-engine.ts"
import { type Form, Level, verbatim } from "../text/form.ts"
import { checkLength, layOut, mention, spell } from "../text/layout.ts"
import type { Node } from "../text/terms.ts"
import { Identifiers, wordsIn } from "./identifiers.ts"
import type { Language } from "./language.ts"

/** Lines of about this length are still read with ease. */
const LONGEST_OPERAND = 80

const checkCount = (count: number, most: number, what: string, { title }: Language): void => {
  if (count <= most) return
  throw beyondEngine("terms", most, "language", `The function needs more than the ${most} ${what} that ${title} allows`)
}

/** The terms that stand in the text. */
const reachable = (all: ReadonlyArray<Node>, outputs: ReadonlyArray<Node>): Set<Node> => {
  const found = new Set(outputs)
  for (const node of all.toReversed()) {
    if (found.has(node)) for (const { position } of node.form.holes) found.add(node.args[position])
  }
  return found
}

const wordsOf = ({ pieces }: Form): Array<string> =>
  pieces.flatMap((piece) => (typeof piece === "string" ? wordsIn(piece) : []))

/** A file with one function, which gives the value of an expression or of each in a list. */
export const sourceFile = (
  self: Expr | ReadonlyArray<Expr>,
  names: ReadonlyArray<string>,
  language: Language,
  name: string,
  options: TargetOptions
): Result.Result<string, TargetError> =>
  attempt(() => {
    checkCount(names.length, language.mostParameters, "parameters", language)
    // A parameter gets its name last, when it is known which words the text has.
    const positions = new Map<Form, number>()
    const input = (index: number): Form => {
      const form = { ...verbatim(""), length: Math.min(names[index].length, 8) }
      positions.set(form, index)
      return form
    }
    const boundary = { input, converted: language.converted }
    return Result.map(emit(isExpr(self) ? [self] : self, names, language, boundary, options), (program) => {
      const layout = layOut(program, { longestRepeated: 0, longestOperand: LONGEST_OPERAND, namesInputs: false })
      checkLength(layout, limitsOf(options))
      checkCount(layout.named.length, language.mostStatements, "local variables", language)
      const forms = new Set(Array.from(reachable(program.terms.all, program.outputs), ({ form }) => form))
      const words = new Set([...forms].flatMap(wordsOf))
      const identifiers = new Identifiers(language, words)
      const routine = identifiers.routine(name)
      const parameters = identifiers.parameters(names)
      const locals = new Map(layout.named.map((node) => [node, identifiers.numbered("t")]))
      const reference = (node: Node): string | undefined =>
        locals.get(node) ?? parameters[positions.get(node.form) ?? -1]
      const read = new Set(Array.from(forms, (form) => positions.get(form)))
      const results = program.outputs.map((output) => mention(output, reference, language.resultLevel ?? Level.Any))
      return language.file({
        name: routine,
        parameters,
        unused: parameters.filter((_, index) => !read.has(index)),
        statements: Array.from(locals, ([node, local]) => ({
          name: local,
          value: spell(node, reference),
          isCondition: node._tag === "Condition"
        })),
        result: isExpr(self) ? results[0] : results,
        helpers: Object.entries(language.helpers).flatMap(([helper, source]) => (words.has(helper) ? source : []))
      })
    })
  })
