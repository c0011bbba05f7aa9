/**
 * The methods of integration, in the order in which they are tried: first those that are sure to give a short result,
 * then those that only transform the problem. Each result has a value wherever the integrand has one, except at
 * isolated points.
 */
import type { Rule } from "../search.ts"
import { ansatz } from "./ansatz.ts"
import {
  byDefinition,
  fromTable,
  multiplyOut,
  multiplyOutAll,
  asOneFraction,
  positiveVariable,
  powerRule,
  termByTerm
} from "./basic.ts"
import { gaussian } from "./gaussian.ts"
import { inverseFunction, trigonometricSubstitution } from "./inverse.ts"
import { partsOnCall, partsOnPolynomial, partsOnPowerOfCall } from "./parts.ts"
import { pieceByPiece } from "./piecewise.ts"
import { algebraicPart, euler, rootOfQuadratic } from "./quadratic-root.ts"
import { conjugate, factorRadicands, linearRoot, onlyLinearRoot, rootOverRational, twoLinearRoots } from "./radicals.ts"
import { powersOfLinear, polynomial, rationalFunction } from "./rational.ts"
import { exponential, innerFraction, innerFunction, powerOfVariable } from "./substitution.ts"
import { bioche, halfAngleSquare, tangentUnderRoot, weierstrass } from "./trigonometric.ts"
import { bySinesAndCosines, productToSum } from "./product-to-sum.ts"

export const RULES: ReadonlyArray<Rule> = [
  { name: "table", apply: fromTable },
  { name: "definition", apply: byDefinition },
  { name: "term by term", apply: termByTerm },
  { name: "power rule", apply: powerRule },
  { name: "powers of a linear bracket", apply: powersOfLinear },
  { name: "polynomial", apply: polynomial },
  { name: "positive variable", apply: positiveVariable },
  { name: "piece by piece", apply: pieceByPiece },
  { name: "power of the variable", apply: powerOfVariable },
  { name: "rational function", apply: rationalFunction },
  { name: "product to sum", apply: productToSum },
  { name: "error function", apply: gaussian },
  { name: "sines and cosines", apply: bySinesAndCosines },
  { name: "Bioche's rules", apply: bioche },
  { name: "multiply out", apply: multiplyOutAll },
  { name: "parts, on a call", apply: partsOnCall },
  { name: "square of a half angle", apply: halfAngleSquare },
  { name: "tangent under a root", apply: tangentUnderRoot },
  { name: "tangent of the half angle", apply: weierstrass },
  { name: "exponential", apply: exponential },
  { name: "root of a linear fraction", apply: onlyLinearRoot },
  { name: "factors of a radicand", apply: factorRadicands },
  { name: "root of a quadratic", apply: rootOfQuadratic },
  { name: "inner function", apply: innerFunction },
  { name: "root over a rational function", apply: rootOverRational },
  { name: "algebraic part", apply: algebraicPart },
  { name: "conjugate", apply: conjugate },
  { name: "one of several linear roots", apply: linearRoot },
  { name: "quotient of two linear roots", apply: twoLinearRoots },
  { name: "inverse function", apply: inverseFunction },
  { name: "parts, on a power of a call", apply: partsOnPowerOfCall },
  { name: "parts, on a polynomial", apply: partsOnPolynomial },
  { name: "Risch-Norman ansatz", apply: ansatz },
  { name: "multiply out the numerator", apply: multiplyOut },
  { name: "Euler's substitution", apply: euler },
  { name: "trigonometric substitution", apply: trigonometricSubstitution },
  { name: "inner linear fraction", apply: innerFraction },
  { name: "one fraction", apply: asOneFraction }
]
