/**
 * A formula editor for CodeMirror 6. This module is only the subpath `effect-expr/CodeMirror`, since it needs the optional
 * peers `@codemirror/state`, `view`, `autocomplete` and `lint`.
 *
 * @module
 */
import { autocompletion, type CompletionSource } from "@codemirror/autocomplete"
import { type Diagnostic as LintDiagnostic, linter } from "@codemirror/lint"
import { type Extension, StateField, type Text } from "@codemirror/state"
import { Decoration, type DecorationSet, EditorView, hoverTooltip } from "@codemirror/view"
import type { Completion, Diagnostic, Language, TokenKind } from "./Formula.ts"
import { wrongArgument } from "./internal/core/arguments.ts"

/** What the editor needs of a language. Any result of `Formula.language` will do. */
export interface EditorLanguage extends Pick<Language<never>, "tokens" | "complete" | "diagnostics" | "help"> {}

/** How the editor words things. */
export interface Options {
  /** The text of a diagnostic, for instance translated by its `code` and `data`. The default is its `message`. */
  readonly message?: ((diagnostic: Diagnostic) => string) | undefined
  /** The label of the button that applies a diagnostic's fix. */
  readonly fixLabel?: ((diagnostic: Diagnostic) => string) | undefined
}

/** The colour of each kind of token, on a light and on a dark background. */
const COLOURS: Partial<Record<TokenKind, readonly [light: string, dark: string]>> = {
  number: ["#0550ae", "#79c0ff"],
  text: ["#116329", "#7ee787"],
  field: ["#953800", "#ffa657"],
  local: ["#953800", "#ffa657"],
  function: ["#6639ba", "#d2a8ff"],
  constant: ["#0550ae", "#79c0ff"],
  keyword: ["#cf222e", "#ff7b72"],
  comment: ["#59636e", "#9198a1"]
}

/** A token has the class `cm-formula-<kind>`. A page can also set the custom property `--formula-<kind>`. */
const theme = (): Extension =>
  EditorView.baseTheme({
    ...Object.fromEntries(
      Object.entries(COLOURS).flatMap(([kind, [light, dark]]) => [
        // An editor without a dark theme of its own follows the `color-scheme` of its page.
        [`&light .cm-formula-${kind}`, { color: `var(--formula-${kind}, light-dark(${light}, ${dark}))` }],
        [`&dark .cm-formula-${kind}`, { color: `var(--formula-${kind}, ${dark})` }]
      ])
    ),
    "&light .cm-tooltip": { backgroundColor: "light-dark(#f6f8fa, #21262d)", color: "light-dark(#1f2328, #e6edf3)" },
    // CodeMirror's own cursor is black, and its drawn selection pale, whatever the page.
    "&light .cm-content": { caretColor: "light-dark(black, white)" },
    "&light .cm-cursor, &light .cm-dropCursor": { borderLeftColor: "light-dark(black, white)" },
    "&light .cm-selectionBackground": { background: "light-dark(#d9d9d9, #30363d)" },
    "&light.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
      background: "light-dark(#d7d4f0, #264f78)"
    },
    ".cm-completionDetail": { fontSize: "85%", opacity: "0.8" },
    ".cm-formula-help": { padding: "4px 8px", maxWidth: "32em" },
    ".cm-formula-help code": { display: "block", fontWeight: "bold" }
  })

const highlighting = (language: EditorLanguage): Extension => {
  const marksIn = (doc: Text): DecorationSet =>
    Decoration.set(
      language
        .tokens(doc.toString())
        .map(({ kind, span }) => Decoration.mark({ class: `cm-formula-${kind}` }).range(span.start, span.end))
    )
  return StateField.define({
    create: ({ doc }) => marksIn(doc),
    update: (marks, { docChanged, newDoc }) => (docChanged ? marksIn(newDoc) : marks),
    provide: (field) => EditorView.decorations.from(field)
  })
}

const ICONS: Readonly<Record<Completion["kind"], string>> = {
  field: "property",
  choice: "enum",
  function: "function",
  constant: "constant",
  keyword: "keyword",
  local: "variable"
}

const completions =
  (language: EditorLanguage): CompletionSource =>
  ({ explicit, pos, state }) => {
    const found = language.complete(state.doc.toString(), pos)
    if (found.length === 0) return null
    const [{ kind, span }] = found
    // Without being asked, the list opens only inside a word, or where just a few texts can stand.
    if (!explicit && span.start === pos && kind !== "choice") return null
    const options = found.map(({ detail, kind: each, label }) => ({
      label,
      // A function's detail is its signature, which starts with the label.
      detail: each === "function" && detail?.startsWith(`${label}(`) ? detail.slice(label.length) : detail,
      type: ICONS[each]
    }))
    return { from: span.start, to: span.end, options, filter: false }
  }

const hoverHelp = (language: EditorLanguage): Extension =>
  hoverTooltip(
    (view, position) => {
      const help = language.help(view.state.doc.toString(), position)
      if (help === undefined) return null
      const create = () => {
        const page = view.dom.ownerDocument
        const [dom, title] = [page.createElement("div"), page.createElement("code")]
        title.textContent = help.title
        dom.className = "cm-formula-help"
        dom.append(title, help.detail)
        return { dom }
      }
      return { pos: help.span.start, end: help.span.end, create }
    },
    { hideOnChange: true }
  )

const defaultFixLabel = ({ fix }: Diagnostic): string => {
  const text = fix?.text.trim() ?? ""
  return text === ""
    ? "Remove"
    : fix?.span.start === fix?.span.end
      ? `Insert ${text}`
      : text.length > 30
        ? "Fix"
        : `Use ${text}`
}

const diagnostics = (
  language: EditorLanguage,
  { fixLabel = defaultFixLabel, message = (each) => each.message }: Options
): Extension =>
  linter(
    ({ state: { doc } }) =>
      language.diagnostics(doc.toString()).map((diagnostic): LintDiagnostic => {
        const { fix, severity, span } = diagnostic
        const apply = (view: EditorView): void => {
          // The span of a fix is only right for the text that it was found in.
          if (fix === undefined || !view.state.doc.eq(doc)) return
          view.dispatch({
            changes: { from: fix.span.start, to: fix.span.end, insert: fix.text },
            userEvent: "input.fix"
          })
          view.focus()
        }
        const actions = fix === undefined ? [] : [{ name: fixLabel(diagnostic), apply }]
        return {
          from: Math.min(span.start, doc.length),
          to: Math.min(span.end, doc.length),
          severity,
          message: message(diagnostic),
          actions
        }
      }),
    { delay: 150 }
  )

/**
 * The extension for a language: colours for light and dark pages, completion, help on hover, and diagnostics with fixes.
 * For undo, add CodeMirror's own `history()` and its keys, or `minimalSetup`.
 *
 * @example
 * ```ts
 * import { EditorState } from "@codemirror/state"
 * import { Schema } from "effect"
 * import { Formula } from "effect-expr"
 * import * as CodeMirror from "effect-expr/CodeMirror"
 *
 * const Rules = Formula.language(Schema.Struct({ price: Schema.Number }), { returns: Schema.Boolean })
 * const state = EditorState.create({ doc: "price > 100", extensions: [CodeMirror.formula(Rules)] })
 * state.doc.toString() // => "price > 100"
 * ```
 */
export const formula = (language: EditorLanguage, options: Options = {}): Extension => {
  if (typeof language?.diagnostics !== "function") throw wrongArgument("a language from Formula.language", language)
  return [
    theme(),
    highlighting(language),
    autocompletion({ override: [completions(language)] }),
    hoverHelp(language),
    diagnostics(language, options)
  ]
}
