/** The JavaScript target, which prints an ES module. */
import { common, factorials, ternary } from "../text/target.ts"
import { C_OPERATORS, indented, type Language, paragraphs, wrapped } from "./language.ts"

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield Math Number NaN Infinity`

const COUNT = `function countUnits(x, places) {
  const [mantissa, exponent] = x.toExponential().split("e");
  const [digits, kept] = [mantissa.replace(".", "").padEnd(20, "0"), Number(exponent) + 1 + places];
  return kept < 0 ? 0 : Number(digits.slice(0, kept)) + (digits[kept] >= "5" ? 1 : 0);
}`

const math = (name: string): string => `Math.${name}($0)`

export const javascript = (): Language => ({
  ...C_OPERATORS,
  title: "JavaScript",
  natives: {
    ...common(math),
    ln: math("log"),
    cbrt: math("cbrt"),
    expm1: math("expm1"),
    log1p: math("log1p"),
    log2: math("log2"),
    log10: math("log10"),
    tanh: math("tanh"),
    sign: math("sign"),
    hypot: "Math.hypot($0, $1)",
    min: "Math.min($0, $1)",
    max: "Math.max($0, $1)",
    round: "(Math.sign($0) * Math.round(Math.abs($0)))",
    atan2: "Math.atan2($0, $1)",
    pow: "Math.pow($0, $1)",
    remainder: "(#0 % #1)",
    factorial: "FACTORIALS[$0]",
    count: "countUnits($0, $1)",
    shift: 'Number(#0 + "e" + #1)'
  },
  helpers: { countUnits: COUNT, FACTORIALS: `const FACTORIALS = [${wrapped(factorials(String), "  ")}\n];` },
  literal: String,
  infinity: "Infinity",
  noValue: "NaN",
  equals: "===",
  differs: "!==",
  choice: ternary("NaN"),
  isFinite: "Number.isFinite($0)",
  atZeroDivisor: "infinity",
  maxDepth: 100,
  converted: "Number($0)",
  keywords: KEYWORDS,
  // An export of this name would make `await import(…)` take the module for a promise.
  globals: /^then$/,
  // Each takes room in the function's frame, and the stack has about a megabyte.
  maxParameters: 10_000,
  maxStatements: 60_000,
  file: ({ helpers, name, parameters, result, statements, unused }) => {
    const ignored = new Set(unused)
    const lines = [
      ...parameters.flatMap((each) => (ignored.has(each) ? [] : `if (typeof ${each} !== "number") ${each} = NaN;`)),
      ...statements.map((statement) => `const ${statement.name} = ${statement.value};`),
      `return ${typeof result === "string" ? result : `[${result.join(", ")}]`};`
    ]
    return paragraphs([...helpers, `export function ${name}(${parameters.join(", ")}) {\n${indented(lines, "  ")}\n}`])
  }
})
