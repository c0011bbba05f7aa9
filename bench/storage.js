import { Schema } from "effect"
import { Dag, ExprSchema, Tree } from "../dist/index.js"
import { figure, race, raceOver, report } from "./harness.js"
import { formulas, mathjs } from "./peers.js"

const ours = (schema) => {
  const [encode, decode] = [Schema.encodeSync(schema), Schema.decodeSync(schema)]
  return ({ expr }) =>
    () =>
      decode(JSON.parse(JSON.stringify(encode(expr))))
}

const theirs = ({ text }) => {
  const parsed = mathjs.parse(text)
  return () => JSON.parse(JSON.stringify(parsed), mathjs.reviver)
}

export const run = () => {
  const [bicycle] = formulas("bicycle")
  const shared = Dag.share(bicycle.expr)
  const [tree, dag] = [Tree.size(shared), Dag.size(shared)]
  const kB = (value) => `${figure(JSON.stringify(value).length / 1000)} kB`
  report(
    "long formula: nodes as a tree over nodes as a DAG",
    tree / dag,
    {},
    `${tree} (${kB(bicycle.expr)}), ${dag} (${kB(shared)})`
  )
  for (const [name, expr] of Object.entries({ "as parsed": bicycle.expr, shared })) {
    const jobs = { ours: ours(ExprSchema.Dag)({ expr }), mathjs: theirs(bicycle) }
    race(`long formula: Dag round trip, ${name}`, jobs, { atLeast: 3, millis: 200, rounds: 5 })
  }
  for (const [name, schema] of Object.entries({ Tree: ExprSchema.Tree, Dag: ExprSchema.Dag })) {
    raceOver(`physics: ${name} round trip`, formulas("physics"), { ours: ours(schema), mathjs: theirs }, { atLeast: 3 })
  }
}
