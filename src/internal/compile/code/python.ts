/** The Python target. NumPy computes every branch for all rows at once, so each helper must accept any operands. */
import { Precedence, parseTemplate } from "../text/template.ts"
import { branches, common, factorials, withPoint } from "../text/target.ts"
import { C_OPERATORS, indented, type Language, paragraphs, wrapped } from "./language.ts"

const KEYWORDS = `False None True and as assert async await break class continue def del elif else except finally for from
  global if import in is lambda nonlocal not or pass raise return try while with yield np zeros`

const SHIFT = `def shift_decimal(x, places, where, whole=False):
    from decimal import ROUND_HALF_UP, Decimal

    x, places, where = np.broadcast_arrays(x, places, where)
    shifted = np.full(x.shape, np.nan)
    for i in np.flatnonzero(where & np.isfinite(x) & np.isfinite(places)):
        digits, _, exponent = repr(float(x.flat[i])).partition("e")
        text = f"{digits}e{int(exponent or 0) + int(places.flat[i])}"
        shifted.flat[i] = float(Decimal(text).to_integral_value(ROUND_HALF_UP) if whole else text)
    return shifted`

const numpy = (name: string): string => `np.${name.replace(/^a(?=sin|cos|tan)/, "arc")}($0)`

export const python = (): Language => ({
  ...C_OPERATORS,
  title: "Python",
  natives: {
    ...common(numpy),
    ln: numpy("log"),
    cbrt: undefined,
    expm1: numpy("expm1"),
    log1p: numpy("log1p"),
    log2: numpy("log2"),
    log10: numpy("log10"),
    tanh: numpy("tanh"),
    sign: numpy("sign"),
    hypot: "np.hypot($0, $1)",
    min: "np.minimum($0, $1)",
    max: "np.maximum($0, $1)",
    round: "np.copysign(np.floor(np.abs($0) + 0.49999999999999994), $0)",
    atan2: "np.arctan2($0, $1)",
    pow: "np.power($0, $1)",
    remainder: "np.fmod($0, $1)",
    factorial: 'FACTORIALS.take(np.nan_to_num($0).astype(np.intp), mode="clip")',
    count: "shift_decimal($0, $1, #2 != 0, True)",
    shift: "shift_decimal($0, $1, #2 != 0)"
  },
  helpers: {
    shift_decimal: SHIFT,
    FACTORIALS: `FACTORIALS = np.array([${wrapped(factorials(withPoint), "    ")}\n])`
  },
  literal: withPoint,
  infinity: "np.inf",
  noValue: "np.nan",
  and: "&",
  or: "|",
  logicPrecedence: Precedence.Atom,
  choice: (tests, hasDefault) => {
    const { last, pairs } = branches(tests, hasDefault, "np.nan")
    return parseTemplate(pairs.reduceRight((rest, [test, value]) => `np.where(${test}, ${value}, ${rest})`, last))
  },
  isFinite: "np.isfinite($0)",
  atZeroDivisor: "infinity",
  maxDepth: 100,
  converted: "np.asarray($0, np.float64)",
  keywords: KEYWORDS,
  globals: /^(?:repr|float|int)$/,
  resultPrecedence: Precedence.Product,
  maxParameters: Infinity,
  maxStatements: Infinity,
  file: ({ helpers, name, parameters, result, statements }) => {
    // Adding zeros gives a result the shape of all the arguments, also of those that it does not read.
    const shaped = (value: string): string => `zeros + ${value}`
    const body = [
      ...statements.map((statement) => `${statement.name} = ${statement.value}`),
      `return ${typeof result === "string" ? shaped(result) : `(${result.map((value) => `${shaped(value)},`).join(" ")})`}`
    ]
    // What a masked array hides has no value.
    const lines = [
      ...parameters.map((each) => `${each} = np.asarray(np.ma.filled(np.asanyarray(${each}, np.float64), np.nan))`),
      `zeros = np.zeros(np.broadcast_shapes(${parameters.map((each) => `${each}.shape`).join(", ")}))`,
      'with np.errstate(all="ignore"):'
    ]
    const routine = `def ${name}(${parameters.join(", ")}):\n${indented(lines, "    ")}\n${indented(body, "        ")}`
    return paragraphs(["import numpy as np", ...helpers, routine], "\n\n\n")
  }
})
