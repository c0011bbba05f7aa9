/** Prints a source file with one function, in any of the languages. */
import * as Result from "effect/Result"
import { abort } from "../../core/abort.ts"
import { limitsOf } from "../../core/limits.ts"
import type { Expr } from "../../expr/model.ts"
import { isExpr } from "../../expr/node.ts"
import { attempt, emit, type TargetError, type TargetOptions } from "../text/emit.ts"
import { beyondEngine } from "../text/target.ts"
import { type CodeTemplate, Precedence, verbatim } from "../text/template.ts"
import { checkLength, layOut, printDefinition, printUse } from "../text/layout.ts"
import type { TermNode } from "../text/terms.ts"
import { Identifiers, wordsIn } from "./identifiers.ts"
import type { Language } from "./language.ts"

/** Lines of about this length are still read with ease. */
const MAX_OPERAND_LENGTH = 80

const checkCount = (count: number, most: number, what: string, { title }: Language): void => {
  if (count <= most) return
  return abort(
    beyondEngine("terms", most, "language", `The function needs more than the ${most} ${what} that ${title} allows`)
  )
}

/** The terms that occur in the text. */
const reachable = (all: ReadonlyArray<TermNode>, outputs: ReadonlyArray<TermNode>): Set<TermNode> => {
  const found = new Set(outputs)
  for (const node of all.toReversed()) {
    if (found.has(node)) for (const { position } of node.template.holes) found.add(node.args[position])
  }
  return found
}

const wordsOf = ({ pieces }: CodeTemplate): Array<string> =>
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
    checkCount(names.length, language.maxParameters, "parameters", language)
    // Parameters are named last, once it is known which identifiers the rest of the text uses.
    const positions = new Map<CodeTemplate, number>()
    const input = (index: number): CodeTemplate => {
      const template = { ...verbatim(""), length: Math.min(names[index].length, 8) }
      positions.set(template, index)
      return template
    }
    const boundary = { input, converted: language.converted }
    return Result.map(emit(isExpr(self) ? [self] : self, names, language, boundary, options), (program) => {
      const layout = layOut(program, { maxRepeatedLength: 0, maxOperandLength: MAX_OPERAND_LENGTH, namesInputs: false })
      checkLength(layout, limitsOf(options))
      checkCount(layout.named.length, language.maxStatements, "local variables", language)
      const templates = new Set(Array.from(reachable(program.terms.all, program.outputs), ({ template }) => template))
      const words = new Set([...templates].flatMap(wordsOf))
      const identifiers = new Identifiers(language, words)
      const routine = identifiers.routine(name)
      const parameters = identifiers.parameters(names)
      const locals = new Map(layout.named.map((node) => [node, identifiers.numbered("t")]))
      const reference = (node: TermNode): string | undefined =>
        locals.get(node) ?? parameters[positions.get(node.template) ?? -1]
      const read = new Set(Array.from(templates, (template) => positions.get(template)))
      const results = program.outputs.map((output) =>
        printUse(output, reference, language.resultPrecedence ?? Precedence.Any)
      )
      return language.file({
        name: routine,
        parameters,
        unused: parameters.filter((_, index) => !read.has(index)),
        statements: Array.from(locals, ([node, local]) => ({
          name: local,
          value: printDefinition(node, reference),
          isCondition: node._tag === "Condition"
        })),
        result: isExpr(self) ? results[0] : results,
        helpers: Object.entries(language.helpers).flatMap(([helper, source]) => (words.has(helper) ? source : []))
      })
    })
  })
