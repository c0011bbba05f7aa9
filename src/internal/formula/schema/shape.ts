/** What a formula can make of a Schema: the types that it understands, and nothing of the others. */
import * as BigDecimal from "effect/BigDecimal"
import * as SchemaAST from "effect/SchemaAST"

/** A bound on a number. */
export interface Bound {
  readonly value: BigDecimal.BigDecimal
  readonly isExcluded: boolean
}

/** A number, or a boolean that counts as one. */
export interface NumberShape {
  readonly _tag: "Number"
  readonly type: "number" | "bigint" | "decimal" | "boolean"
  readonly isWhole: boolean
  readonly low: Bound | undefined
  readonly high: Bound | undefined
}

/** A text. Without `choices`, it may be any. */
export interface TextShape {
  readonly _tag: "Text"
  readonly choices: ReadonlyArray<string> | undefined
}

/** An instant: a `Date` or a `DateTime`. */
export interface DateShape {
  readonly _tag: "Date"
  readonly type: "Date" | "DateTime"
}

export interface StructShape {
  readonly _tag: "Struct"
  readonly members: ReadonlyMap<string, Member>
  /** What any other key holds, if it is a `Schema.Record`. */
  readonly others: Member | undefined
}

export interface ListShape {
  readonly _tag: "List"
  readonly item: Member
  readonly shortest: number
  readonly longest: number
}

export type Shape = NumberShape | TextShape | DateShape | StructShape | ListShape | { readonly _tag: "Other" }

/** A field of a struct, or the items of a list. */
export interface Member {
  readonly shape: Shape
  readonly isOptional: boolean
  readonly description: string | undefined
}

const OTHER: Shape = { _tag: "Other" }

/** A recursive schema is followed this many times. */
const MOST_RECURSIONS = 2

/** What the checks of a schema say about its values. Each check of Effect's states that for the sake of random values. */
interface Constraint {
  readonly minimum?: unknown
  readonly maximum?: unknown
  readonly exclusiveMinimum?: boolean
  readonly exclusiveMaximum?: boolean
  readonly number?: string
  readonly minLength?: number
  readonly maxLength?: number
}

const constraintsOf = (checks: SchemaAST.Checks | undefined): Array<Constraint> =>
  (checks ?? []).flatMap((check) =>
    check._tag === "FilterGroup"
      ? constraintsOf(check.checks)
      : ((check.annotations?.arbitraryConstraint as Constraint | undefined) ?? [])
  )

const boundAt = (value: unknown, isExcluded = false): Array<Bound> => {
  if (typeof value === "bigint") return [{ value: BigDecimal.fromBigInt(value), isExcluded }]
  if (typeof value === "number")
    return Number.isFinite(value) ? [{ value: BigDecimal.fromNumberUnsafe(value), isExcluded }] : []
  return BigDecimal.isBigDecimal(value) ? [{ value, isExcluded }] : []
}

/** Some bounds, from the loosest to the tightest. `inward` is 1 for lower bounds, and −1 for upper ones. */
const byTightness = (bounds: ReadonlyArray<Bound>, inward: 1 | -1): Array<Bound> =>
  bounds.toSorted((a, b) => inward * BigDecimal.Order(a.value, b.value) || Number(a.isExcluded) - Number(b.isExcluded))

const numberShape = (ast: SchemaAST.AST, type: NumberShape["type"], known: Constraint = {}): NumberShape => {
  const all = [known, ...constraintsOf(ast.checks)]
  return {
    _tag: "Number",
    type,
    isWhole: type === "bigint" || type === "boolean" || all.some(({ number }) => number === "integer"),
    low: byTightness(
      all.flatMap((each) => boundAt(each.minimum, each.exclusiveMinimum)),
      1
    ).at(-1),
    high: byTightness(
      all.flatMap((each) => boundAt(each.maximum, each.exclusiveMaximum)),
      -1
    ).at(-1)
  }
}

const literalShape = (ast: SchemaAST.AST, literal: string | number | bigint | boolean): Shape => {
  if (typeof literal === "string") return { _tag: "Text", choices: [literal] }
  const value = typeof literal === "boolean" ? Number(literal) : literal
  const type = typeof literal === "boolean" ? "boolean" : typeof literal === "bigint" ? "bigint" : "number"
  return numberShape(ast, type, {
    minimum: value,
    maximum: value,
    ...(Number.isInteger(value) && { number: "integer" })
  })
}

/** The shape of a union. Of structs, a field that only some have is optional. */
const either = (a: Shape, b: Shape): Shape => {
  if (a._tag === "Number" && b._tag === "Number") {
    const [low, high] = [
      a.low && b.low && byTightness([a.low, b.low], 1)[0],
      a.high && b.high && byTightness([a.high, b.high], -1)[0]
    ]
    // An example is made in this type, so it must have room for the values of both.
    const type = a.type === "boolean" || (a.isWhole && !b.isWhole) ? b.type : a.type
    return { _tag: "Number", type, isWhole: a.isWhole && b.isWhole, low, high }
  }
  if (a._tag === "Text" && b._tag === "Text") {
    return { _tag: "Text", choices: a.choices && b.choices && [...new Set([...a.choices, ...b.choices])] }
  }
  if (a._tag === "List" && b._tag === "List") {
    const [shortest, longest] = [Math.min(a.shortest, b.shortest), Math.max(a.longest, b.longest)]
    return { _tag: "List", item: anyOf([a.item, b.item]), shortest, longest }
  }
  if (a._tag === "Date" && b._tag === "Date") return a
  if (a._tag !== "Struct" || b._tag !== "Struct") return OTHER
  const keys = new Set([...a.members.keys(), ...b.members.keys()])
  return {
    _tag: "Struct",
    members: new Map(Array.from(keys, (key) => [key, anyOf([a.members.get(key), b.members.get(key)])])),
    others: (a.others ?? b.others) && anyOf([a.others, b.others])
  }
}

/** The member for several alternatives, of which `undefined` is that there is none. */
export const anyOf = (alternatives: ReadonlyArray<Member | undefined>): Member => {
  const present = alternatives.filter((member) => member !== undefined)
  return {
    shape: present.length === 0 ? OTHER : present.map(({ shape }) => shape).reduce(either),
    isOptional: alternatives.some((member) => member?.isOptional ?? true),
    description: present.find(({ description }) => description !== undefined)?.description
  }
}

const plain = (shape: Shape): Member => ({ shape, isOptional: false, description: undefined })

const idOf = (ast: SchemaAST.AST): string | undefined =>
  (ast.annotations?.representation as { readonly id?: string } | undefined)?.id

const isOption = (ast: SchemaAST.AST): boolean => ast._tag === "Declaration" && idOf(ast) === "effect/schema/Option"

const isNothing = ({ _tag }: SchemaAST.AST): boolean => _tag === "Null" || _tag === "Undefined" || _tag === "Void"

/** What an `Option` holds, or the fields of a class. */
export const contentOf = (ast: SchemaAST.Declaration): SchemaAST.AST | undefined => {
  const inner = ast.typeParameters.at(0)
  // A class is a named declaration over a struct. Effect's own containers, such as sets, have a representation instead.
  const isClass = inner?._tag === "Objects" && idOf(ast) === undefined && ast.annotations?.toCodec !== undefined
  return isClass || isOption(ast) ? inner : undefined
}

/** Whether a schema lets a value be missing, in any way. */
export const mayBeMissing = (ast: SchemaAST.AST): boolean => {
  if (SchemaAST.isOptional(ast) || isNothing(ast) || isOption(ast)) return true
  return ast._tag === "Suspend" ? mayBeMissing(ast.thunk()) : ast._tag === "Union" && ast.types.some(mayBeMissing)
}

const declared = (ast: SchemaAST.Declaration, recursions: number): Member => {
  if (idOf(ast) === "effect/schema/BigDecimal") return plain(numberShape(ast, "decimal"))
  if (idOf(ast) === "effect/schema/Date") return plain({ _tag: "Date", type: "Date" })
  if (idOf(ast) === "effect/schema/DateTimeUtc") return plain({ _tag: "Date", type: "DateTime" })
  const content = contentOf(ast)
  if (content === undefined) return plain(OTHER)
  return isOption(ast) ? anyOf([memberOf(content, recursions), undefined]) : memberOf(content, recursions)
}

const undescribed = (ast: SchemaAST.AST, recursions: number): Member => {
  switch (ast._tag) {
    case "Number":
      return plain(numberShape(ast, "number"))
    case "BigInt":
      return plain(numberShape(ast, "bigint"))
    case "Boolean":
      return plain(numberShape(ast, "boolean", { minimum: 0, maximum: 1 }))
    case "String":
    case "TemplateLiteral":
      return plain({ _tag: "Text", choices: undefined })
    case "Literal":
      return plain(literalShape(ast, ast.literal))
    case "Enum":
      return anyOf(ast.enums.map(([, value]) => plain(literalShape(ast, value))))
    case "Union":
      return anyOf(ast.types.map((type) => (isNothing(type) ? undefined : memberOf(type, recursions))))
    case "Objects": {
      const members = ast.propertySignatures.flatMap(({ name, type }) =>
        typeof name === "symbol" ? [] : [[String(name), memberOf(type, recursions)] as const]
      )
      const others = ast.indexSignatures.map(({ type }) => memberOf(type, recursions))
      return plain({
        _tag: "Struct",
        members: new Map(members),
        others: others.length === 0 ? undefined : anyOf(others)
      })
    }
    case "Arrays": {
      const constraints = constraintsOf(ast.checks)
      const required = ast.elements.filter((element) => !SchemaAST.isOptional(element)).length
      return plain({
        _tag: "List",
        item: anyOf([...ast.elements, ...ast.rest].map((item) => memberOf(item, recursions))),
        shortest: Math.max(required, ...constraints.map(({ minLength = 0 }) => minLength)),
        longest: Math.min(
          ast.rest.length === 0 ? ast.elements.length : Infinity,
          ...constraints.map(({ maxLength = Infinity }) => maxLength)
        )
      })
    }
    case "Declaration":
      return declared(ast, recursions)
    case "Suspend":
      return recursions < MOST_RECURSIONS ? memberOf(ast.thunk(), recursions + 1) : plain(OTHER)
    default:
      return plain(OTHER)
  }
}

/** The member that a schema describes, on its decoded side. */
export const memberOf = (ast: SchemaAST.AST, recursions = 0): Member => {
  const { description, isOptional, shape } = undescribed(ast, recursions)
  const own = ast.context?.annotations?.description ?? SchemaAST.resolveDescription(ast) ?? ast.annotations?.description
  return {
    shape,
    isOptional: isOptional || SchemaAST.isOptional(ast),
    description: typeof own === "string" ? own : description
  }
}
