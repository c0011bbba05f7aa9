/**
 * Mathematical expression trees on Effect. Each namespace is also a subpath, such as `effect-expr/Infix`.
 *
 * @module
 */
export * as Compile from "./compile/Compile.ts"
export * as Dag from "./core/Dag.ts"
export * as Evaluate from "./core/Evaluate.ts"
export * as Expr from "./core/Expr.ts"
export * as Functions from "./core/Functions.ts"
export * as Tree from "./core/Tree.ts"
export * as Diagram from "./notation/Diagram.ts"
export * as ExprSchema from "./notation/ExprSchema.ts"
export * as Infix from "./notation/Infix.ts"
export * as Latex from "./notation/Latex.ts"
export * as MathMl from "./notation/MathMl.ts"
export * as Postfix from "./notation/Postfix.ts"
export * as Prefix from "./notation/Prefix.ts"
export * as Parser from "./parser/Parser.ts"
export * as Rewrite from "./rewrite/Rewrite.ts"
export * as Algebra from "./symbolic/Algebra.ts"
export * as Calculus from "./symbolic/Calculus.ts"
