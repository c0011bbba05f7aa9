/** Chooses which terms get a name and are computed beforehand, and prints terms. */
import { abort } from "../../core/abort.ts"
import { LimitExceeded, type Limits } from "../../core/limits.ts"
import type { Program } from "./emit.ts"
import { Precedence } from "./template.ts"
import type { TermNode } from "./terms.ts"

/** When to give a term a name. A term that is nested too deeply for the target always gets one. */
export interface NamingPolicy {
  /** A term that is used more than once is repeated, not named, if it has at most this many characters. */
  readonly maxRepeatedLength: number
  /** An operand with more characters than this gets a name in any case. */
  readonly maxOperandLength: number
  readonly namesInputs: boolean
}

/** The terms that get names. */
export interface Layout {
  /** Each comes after those that it reads. */
  readonly named: ReadonlyArray<TermNode>
  /** About how many characters all of it takes. */
  readonly length: number
}

/** The characters that a name and its brackets are taken to have. */
const NAME_LENGTH = 4

/** How many characters count as one of `limits.nodes`, and about the longest string that engines allow. */
const [CHARACTERS_PER_NODE, MAX_TEXT_LENGTH] = [100, 200_000_000]

/** How often each term occurs in the text if all unpinned terms are named. More than twice counts as twice. */
const usesIn = ({ outputs, terms: { all } }: Program): Uint8Array => {
  const uses = new Uint8Array(all.length)
  const use = ({ index }: TermNode, times: number): void => {
    uses[index] = Math.min(2, uses[index] + times)
  }
  for (const output of outputs) use(output, 1)
  for (let i = all.length - 1; i >= 0; i--) {
    const { args, template, isPinned } = all[i]
    if (uses[i] > 0) for (const { position } of template.holes) use(args[position], isPinned ? uses[i] : 1)
  }
  return uses
}

/** Chooses the terms of a program that get names. */
export const layOut = (
  program: Program,
  { maxOperandLength, maxRepeatedLength, namesInputs }: NamingPolicy
): Layout => {
  const { all, target } = program.terms
  const inputs: ReadonlySet<TermNode> = program.inputs
  const uses = usesIn(program)
  const [lengths, depths] = [new Float64Array(all.length), new Float64Array(all.length)]
  const named = new Set<TermNode>()
  const lengthOf = (node: TermNode): number => (named.has(node) ? NAME_LENGTH : lengths[node.index])
  const depthOf = (node: TermNode): number => (named.has(node) ? 0 : depths[node.index])
  /** Names an operand. A pinned one cannot be moved, so its own operands are named instead. */
  const hoist = (node: TermNode): void => {
    if (!node.isPinned) {
      if (node.args.length > 0) named.add(node)
      return
    }
    for (const { position } of node.template.holes) hoist(node.args[position])
    measure(node)
  }
  const measure = ({ args, template, index }: TermNode): void => {
    lengths[index] = template.holes.reduce((total, { position }) => total + lengthOf(args[position]), template.length)
    depths[index] = template.holes.reduce((most, { depth, precedence, position }) => {
      const brackets = args[position].template.precedence < precedence ? 1 : 0
      return Math.max(most, depth + brackets + depthOf(args[position]))
    }, 0)
  }
  for (const node of all) {
    if (uses[node.index] === 0) continue
    for (const { depth, position } of node.template.holes) {
      const arg = node.args[position]
      const isNestedLogic =
        target.namesNestedLogic === true &&
        [node, arg].every(({ template }) => template.precedence === Precedence.Logic)
      if (isNestedLogic || depth + depthOf(arg) >= target.maxDepth || lengthOf(arg) > maxOperandLength) hoist(arg)
    }
    measure(node)
    const isShared = uses[node.index] > 1 && lengths[node.index] > maxRepeatedLength
    if (inputs.has(node) ? namesInputs : isShared && !node.isPinned && node.args.length > 0) named.add(node)
  }
  const order = [...named].sort((a, b) => a.index - b.index)
  const length = order.reduce((total, { index }) => total + lengths[index], 0)
  return { named: order, length: program.outputs.reduce((total, output) => total + lengthOf(output), length) }
}

/** Refuses a layout whose text would be too long. */
export const checkLength = ({ length }: Layout, { nodes }: Limits): void => {
  if (length > Math.min(nodes * CHARACTERS_PER_NODE, MAX_TEXT_LENGTH)) {
    return abort(new LimitExceeded("nodes", nodes, `${CHARACTERS_PER_NODE} characters of the text count as a node`))
  }
}

/** The name by which a term is read, if it has one. */
export type Reference = (node: TermNode) => string | undefined

/** A term written out, with names for its named operands. A layout bounds the depth of the recursion. */
export const printDefinition = ({ args, template }: TermNode, reference: Reference): string => {
  let text = ""
  for (const piece of template.pieces) {
    text += typeof piece === "string" ? piece : printUse(args[piece.position], reference, piece.precedence)
  }
  return text
}

/** The name of a term, or else its text, in brackets if it binds less tightly than `precedence`. */
export const printUse = (node: TermNode, reference: Reference, precedence: number = Precedence.Any): string =>
  reference(node) ??
  (node.template.precedence < precedence ? `(${printDefinition(node, reference)})` : printDefinition(node, reference))

/** The named terms that the text of a term reads. */
export const namedDependencies = (
  { args, template }: TermNode,
  isNamed: (node: TermNode) => boolean,
  found = new Set<TermNode>()
): Set<TermNode> => {
  for (const { position } of template.holes) {
    if (isNamed(args[position])) found.add(args[position])
    else namedDependencies(args[position], isNamed, found)
  }
  return found
}
