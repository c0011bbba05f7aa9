/** Random equations of the kinds that the solver knows, as text. */
import { fc } from "@fast-check/vitest"

type Text = fc.Arbitrary<string>

const filled = (shape: string, parts: Readonly<Record<string, Text>>): Text => {
  const pieces = shape.split(/([A-Z])/)
  return fc
    .tuple(...pieces.map((piece) => parts[piece]?.map((text) => `(${text})`) ?? fc.constant(piece)))
    .map((texts) => texts.join(""))
}

/** One of some shapes, with something in the place of each capital letter. */
const shaped = (shapes: string, parts: Readonly<Record<string, Text>>): Text =>
  fc.oneof(...shapes.split("; ").map((shape) => filled(shape, parts)))

const number = fc.constantFrom(..."-3 -2 -1 -1 0 1 1 2 2 3 4 1/2 -1/2".split(" "))

/** Conditions in `x`, whose coefficients come from `K`. */
const conditions = (K: Text, relations: ReadonlyArray<string>): Text => {
  const L = shaped("x; x; x+K; K*x+K; K-x", { K })
  const P = shaped("L; L; L; L*L; x^2+K; L/L", { K, L })
  const algebraic = shaped(
    "P; P; sqrt(P); abs(P); cbrt(L); L^(2/3); L^(-1/2); L^3; max(L,P); min(L,K); sign(L); P>K ? L : P; L*sqrt(L); abs(L)/L; sqrt(abs(L)); floor(L); mod(L,K); K^floor(L); acot(L)",
    { K, L, P }
  )
  const exponential = shaped("2^L; 4^L; 3^L; e^L; (1/2)^P; K^L; K; K; cosh(x); tanh(x); L*2^x", { K, L, P })
  const logarithmic = shaped("ln(P); ln(L); log2(L); log(L,4); log(K,L); ln(L)^2; ln(abs(L)); K", { K, L, P })
  const A = shaped("x; x; x; 2x; 3x; x/2; x+pi/4; pi/3-x", {})
  const circular = shaped("sin(A); cos(A); tan(A); sin(A)^2; sec(A); cot(A); sin(A)*cos(A); abs(cos(A)); K; K", {
    A,
    K
  })
  const inverse = shaped("asin(L); acos(L); atan(L); K*pi/4", { K, L })
  const sides = [algebraic, algebraic, algebraic, exponential, logarithmic, circular, inverse].map((F) => {
    const side = shaped("F; F; F; K; K*F; F+K; F+F; F*F; F/F; F*P; F/P", { F, K, P })
    return fc.tuple(side, fc.constantFrom(...relations), shaped("F; K", { F, K })).map((parts) => parts.join(" "))
  })
  return fc.oneof(...sides)
}

export const equation = conditions(number, ["=="])

const comparison = conditions(number, ["<", "<=", ">", ">=", "!=", "=="])

export const inequality = shaped(
  "C; C; C; C and C; C or C; not C; C and abs(x) <= 5; sin(pi*x) == 0 and C; abs(x) < 7 and C",
  {
    C: comparison
  }
)

/** With the parameters `a` and `b`. */
export const withParameters = conditions(fc.oneof(number, fc.constantFrom("a", "b")), ["==", "==", "==", "<", ">="])
