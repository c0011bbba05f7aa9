// All the glue between a language of formulas and CodeMirror 6: colours, completion and underlined faults.
import { autocompletion } from "@codemirror/autocomplete"
import { linter } from "@codemirror/lint"
import type { Extension } from "@codemirror/state"
import { Decoration, EditorView } from "@codemirror/view"
import type { Formula } from "effect-expr"

const ICONS = {
  field: "property",
  choice: "enum",
  local: "variable",
  function: "function",
  constant: "constant",
  keyword: "keyword"
}

/** Each token gets a class such as `formula-field`, for the page to colour. */
export const formulaSupport = <A>(language: Formula.Language<A>): Extension => [
  EditorView.decorations.compute(["doc"], ({ doc }) =>
    Decoration.set(
      language
        .tokens(doc.toString())
        .map(({ kind, span }) => Decoration.mark({ class: `formula-${kind}` }).range(span.start, span.end))
    )
  ),
  autocompletion({
    override: [
      ({ explicit, pos, state }) => {
        const found = language.complete(state.doc.toString(), pos)
        const span = found.at(0)?.span
        if (span === undefined || (span.start === pos && !explicit)) return null
        const options = found.map(({ detail, kind, label }) => ({ label, detail, type: ICONS[kind] }))
        return { from: span.start, to: span.end, options, filter: false }
      }
    ]
  }),
  linter(
    ({ state }) =>
      language.check(state.doc.toString()).map(({ description, span, suggestion }) => ({
        from: Math.min(span.start, state.doc.length),
        to: Math.min(span.end, state.doc.length),
        severity: "error",
        message: suggestion === undefined ? description : `${description}. ${suggestion}`
      })),
    { delay: 100 }
  )
]
