/**
 * The GLSL ES 3.00 target. It has only floats, and leaves its functions unspecified at NaN and outside their domains.
 */
import { common, factorials, NO_EXTRAS, roundByFloor, ternary, withPoint } from "../text/target.ts"
import { assignments, C_OPERATORS, indented, type Language, paragraphs, wrapped } from "./language.ts"

const KEYWORDS = `active asm atomic_uint attribute bool break buffer case cast centroid class coherent common const continue
  default defined discard do double else enum extern external false filter fixed flat float for goto half highp if in inline
  inout input int interface invariant layout long lowp mediump namespace noinline noperspective out output partition patch
  precise precision public readonly resource restrict return sample shared short sizeof smooth static struct subroutine
  superp switch template this true typedef uint uniform union unsigned using varying void volatile while writeonly results`

const BUILT_IN = `main|radians|degrees|a?(?:sin|cos|tan)h?|pow|exp2?|log2?|(?:inverse)?sqrt|abs|sign|floor|trunc|round(?:Even)?|\
ceil|fract|modf?|min|max|clamp|mix|(?:smooth)?step|isnan|isinf|floatBitsToU?[iI]nt|u?intBitsToFloat|(?:un)?pack\\w+x16|length|\
distance|dot|cross|normalize|faceforward|reflect|refract|matrixCompMult|outerProduct|transpose|determinant|inverse|\
(?:less|greater)Than(?:Equal)?|equal|notEqual|any|all|not|texture\\w*|texelFetch\\w*|dFd[xy]|fwidth`

const [NAN, INFINITY] = ["uintBitsToFloat(0x7fc00000u)", "uintBitsToFloat(0x7f800000u)"]

/** The floats have the factorials up to 34!. */
const FACTORIALS = 35

const POWER = `highp float real_power(highp float a, highp float b) {
  if (isnan(a) || isnan(b)) return a + b;
  if (b == 0.0) return 1.0;
  highp float size = a == 0.0 ? 0.0 : abs(a) == 1.0 ? 1.0 : pow(abs(a), b);
  // Repeated squaring keeps a small whole power exact.
  if (b == floor(b) && abs(b) <= 64.0) {
    highp float factor = abs(a);
    size = 1.0;
    for (int n = int(abs(b)); n > 0; n /= 2) {
      if (n % 2 == 1) size *= factor;
      factor *= factor;
    }
    if (b < 0.0) size = 1.0 / size;
  }
  return a < 0.0 && mod(b, 2.0) == 1.0 ? -size : size;
}`

const ANGLE = `highp float polar_angle(highp float y, highp float x) {
  if (isnan(y) || isnan(x)) return y + x;
  if (y == 0.0) return x < 0.0 ? 3.14159265 : 0.0;
  return x == 0.0 ? sign(y) * 1.57079633 : atan(y, x);
}`

const factorial = (): string => `highp float whole_factorial(highp float n) {
  const highp float all[${FACTORIALS}] = float[](${wrapped(factorials(withPoint, FACTORIALS), "    ")}
  );
  return n < ${FACTORIALS}.0 ? all[int(n)] : ${INFINITY};
}`

const SHIFTED = "(#0 * real_power(10.0, $1))"

const keepingNaN = (name: string): string => `(isnan($0) ? #0 : ${name}($0))`

export const glsl = (): Language => ({
  ...C_OPERATORS,
  title: "GLSL",
  natives: {
    ...common((name) => (name === "abs" ? "abs($0)" : keepingNaN(name))),
    ...NO_EXTRAS,
    ln: keepingNaN("log"),
    // The native `asinh` takes the logarithm of a difference that cancels for a negative operand.
    asinh: "(isnan($0) ? #0 : sign($0) * asinh(abs($0)))",
    round: `(isnan($0) ? #0 : ${roundByFloor("0.49999997")})`,
    atan2: "polar_angle($0, $1)",
    pow: "real_power($0, $1)",
    remainder: "(isinf($1) && !isinf($0) ? #0 : #0 - #1 * trunc(#0 / #1))",
    factorial: "whole_factorial($0)",
    count: `floor(${SHIFTED} + 0.49999997)`,
    shift: SHIFTED
  },
  helpers: { real_power: POWER, polar_angle: ANGLE, whole_factorial: factorial() },
  literal: (value) => withPoint(Math.fround(value) === 0 ? 0 : value),
  infinity: INFINITY,
  noValue: NAN,
  nearest: Math.fround,
  choice: ternary(NAN),
  isFinite: "(!isnan($0) && !isinf($0))",
  atZeroDivisor: "infinity",
  needsDomainGuards: true,
  maxDepth: 100,
  converted: "float($0)",
  keywords: KEYWORDS,
  reserved: /^(?:gl|GL|webgl)_|^[bdfhiu]?vec\d$|^d?mat\d|^[iu]?(?:sampler|image)(?:\d|Cube|Buffer|External)/,
  globals: new RegExp(`^(?:${BUILT_IN})$`),
  // The limit of ANGLE, which compiles WebGL's shaders, less one for the results.
  maxParameters: 254,
  maxStatements: Infinity,
  file: (routine) => {
    const { helpers, name, parameters, result, statements } = routine
    const isOne = typeof result === "string"
    const results = isOne ? [] : [`out highp float results[${Math.max(1, result.length)}]`]
    const declared = [...parameters.map((each) => `highp float ${each}`), ...results]
    const lines = [
      ...statements.map((each) => `${each.isCondition ? "bool" : "highp float"} ${each.name} = ${each.value};`),
      ...assignments(routine)
    ]
    const head = `${isOne ? "highp float" : "void"} ${name}(${declared.join(", ")})`
    return paragraphs([...helpers, `${head} {\n${indented(lines, "  ")}\n}`])
  }
})
