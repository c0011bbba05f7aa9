/**
 * Mathematical expression trees on Effect. Each namespace is also a subpath, such as `effect-expr/Infix`.
 *
 * @module
 */
export * as Algebra from "./algebra/Algebra.ts"
export * as Calculus from "./calculus/Calculus.ts"
export * as Code from "./compile/Code.ts"
export * as Compile from "./compile/Compile.ts"
export * as Dag from "./expr/Dag.ts"
export * as Diagram from "./notation/diagram/Diagram.ts"
export * as Evaluate from "./evaluate/Evaluate.ts"
export * as Exact from "./exact/Exact.ts"
export * as Expr from "./expr/Expr.ts"
export * as ExprSchema from "./notation/schema/ExprSchema.ts"
export * as Formula from "./formula/Formula.ts"
export * as Functions from "./functions/Functions.ts"
export * as Infix from "./notation/infix/Infix.ts"
export * as Interval from "./interval/Interval.ts"
export * as Latex from "./notation/latex/Latex.ts"
export * as MathMl from "./notation/mathml/MathMl.ts"
export * as Model from "./formula/Model.ts"
export * as Parser from "./parser/Parser.ts"
export * as Postfix from "./notation/polish/Postfix.ts"
export * as Prefix from "./notation/polish/Prefix.ts"
export * as Rewrite from "./rewrite/Rewrite.ts"
export * as Spreadsheet from "./notation/spreadsheet/Spreadsheet.ts"
export * as Sql from "./compile/Sql.ts"
export * as Tree from "./expr/Tree.ts"
