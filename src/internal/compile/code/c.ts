/** The C99 target. */
import { common, factorials, NO_EXTRAS, ternary, withPoint } from "../text/target.ts"
import { assignments, C_OPERATORS, indented, type Language, paragraphs, wrapped } from "./language.ts"

/** The keywords of C up to C23, and the macros in lower case that compilers and the three headers define. */
const KEYWORDS = `alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern
  false float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct
  switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while results
  errno i386 linux math_errhandling stderr stdin stdout unix`

const MATH = `a?(?:sin|cos|tan)h?|atan2|cbrt|ceil|copysign|drem|erfc?|exp(?:2|10|m1)?|fabs|fdim|finite|floor|fma|fmax|fmin|fmod|\
frexp|[lt]?gamma|hypot|ilogb|[jy][01n]|ldexp|l?l?rint|l?l?round|log(?:2|10|1p|b)?|modf|nan|nearbyint|nextafter|nexttoward|\
pow|remainder|remquo|scalbl?n|scalb|significand|sincos|sqrt|trunc`

const LIBRARY = `main|abort|l?l?abs|l?l?div|exit|free|[cm]alloc|realloc|s?rand(?:om)?|system|remove|rename|index|qsort|bsearch|\
signgam|signbit|fpclassify|is[a-z]+|str[a-z]+|mem[a-z]+|ato[a-z]+|[a-z]*(?:printf|scanf)|f?(?:get|put)(?:c|s|char|env)|\
f(?:open|close|read|write|seek|tell|flush|eof|error)|rewind|perror|select|time|clock|(?:asc|c|diff|gm|local|mk)time|signal|raise|\
to(?:lower|upper)|c(?:a?(?:sin|cos|tan)h?|abs|arg|exp|imag|log|onj|pow|proj|real|sqrt)[fl]?`

const INCLUDES = "#include <stdio.h>\n#include <stdlib.h>"

const COUNT = `static double count_units(double x, double places) {
  char text[48];
  int last = 0, kept;
  double count = 0;
  do snprintf(text, sizeof text, "%#.*e", last, x);
  while (strtod(text, NULL) != x && ++last < 17);
  kept = atoi(text + last + 3) + 1 + (int) places;
  for (int i = 0; i <= kept; i++) {
    const int digit = i > last ? 0 : text[i == 0 ? 0 : i + 1] - '0';
    count = i < kept ? 10 * count + digit : count + (digit >= 5);
  }
  return count;
}`

const SHIFT = `static double shift_decimal(double count, double places) {
  char text[48];
  snprintf(text, sizeof text, "%.0fe%.0f", count, places);
  return strtod(text, NULL);
}`

const call = (name: string): string => `${name === "abs" ? "fabs" : name}($0)`

export const c = (): Language => ({
  ...C_OPERATORS,
  title: "C",
  natives: {
    ...common(call),
    ...NO_EXTRAS,
    ln: call("log"),
    expm1: call("expm1"),
    log1p: call("log1p"),
    log2: call("log2"),
    log10: call("log10"),
    tanh: call("tanh"),
    round: call("round"),
    hypot: "hypot($0, $1)",
    atan2: "atan2($0, $1)",
    pow: "pow($0, $1)",
    remainder: "fmod($0, $1)",
    factorial: "FACTORIALS[(int) #0]",
    count: "count_units($0, $1)",
    shift: "shift_decimal($0, $1)"
  },
  helpers: {
    count_units: `${INCLUDES}\n\n${COUNT}`,
    shift_decimal: `${INCLUDES}\n\n${SHIFT}`,
    FACTORIALS: `static const double FACTORIALS[] = {${wrapped(factorials(withPoint), "  ")}\n};`
  },
  literal: withPoint,
  infinity: "HUGE_VAL",
  noValue: "NAN",
  // GCC 12 takes `a <= b || (a > b && c)` for `a <= b || c`, which is wrong for NaN.
  namesNestedLogic: true,
  choice: ternary("NAN"),
  isFinite: "isfinite($0)",
  atZeroDivisor: "infinity",
  maxDepth: 100,
  converted: "(double) #0",
  keywords: KEYWORDS,
  // The shapes of the headers' macros, such as EOF and M_PI, and of their types.
  reserved: /^[A-Z]{3}[A-Z\d]*$|^[A-Z][A-Z\d]*_|_t$/,
  globals: new RegExp(`^(?:(?:${MATH})[fl]?|${LIBRARY})$`),
  maxParameters: Infinity,
  maxStatements: Infinity,
  file: (routine) => {
    const { helpers, name, parameters, result, statements, unused } = routine
    const isOne = typeof result === "string"
    const declared = [...parameters.map((each) => `double ${each}`), ...(isOne ? [] : ["double *results"])]
    const lines = [
      ...[...unused, ...(result.length === 0 ? ["results"] : [])].map((each) => `(void) ${each};`),
      ...statements.map((each) => `const ${each.isCondition ? "int" : "double"} ${each.name} = ${each.value};`),
      ...assignments(routine)
    ]
    const head = `${isOne ? "double" : "void"} ${name}(${declared.join(", ") || "void"})`
    return paragraphs(["#include <math.h>", ...helpers, `${head} {\n${indented(lines, "  ")}\n}`])
  }
})
