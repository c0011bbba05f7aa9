// Writes a Markdown page for each public module, from the doc comments that TypeDoc collects.
import { readFileSync } from "node:fs"
import { Application, Comment, Converter, ReflectionKind, TypeScript as ts } from "typedoc"

const { exports } = JSON.parse(readFileSync("package.json", "utf8"))
const MODULES = Object.keys(exports).flatMap((path) => /^\.\/([A-Z]\w*)$/.exec(path)?.[1] ?? [])

const FULL_TYPES = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope

/**
 * The declaration of each export, as code. TypeDoc takes a constant such as `simplify: Operation<Expr>` for a variable,
 * so the type checker is asked for its call signatures.
 */
const declarations = new Map()

const noteDeclaration = (context, reflection) => {
  const symbol = context.getSymbolFromReflection(reflection)
  if (symbol === undefined) return
  if (reflection.kindOf(ReflectionKind.TypeAlias)) {
    const code = symbol.declarations[0].getText().replace(/^export /, "")
    declarations.set(reflection, { code })
  } else if (reflection.kindOf(ReflectionKind.Interface)) {
    // The members are listed below the code, which leaves it the type parameters and the call signatures.
    const { members, typeParameters } = symbol.declarations.find(ts.isInterfaceDeclaration)
    const parameters = typeParameters ? `<${typeParameters.map((each) => each.getText()).join(", ")}>` : ""
    const calls = members.filter(ts.isCallSignatureDeclaration).map((each) => `  ${each.getText()}\n`)
    const rest = parameters + (calls.length > 0 ? ` {\n${calls.join("")}}` : "")
    if (rest !== "") declarations.set(reflection, { code: `interface ${reflection.name}${rest}` })
  } else if (reflection.kindOf([ReflectionKind.FunctionOrMethod, ReflectionKind.VariableOrProperty])) {
    const checker = context.programs[0].getTypeChecker()
    const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol))
    const head = reflection.name + (reflection.flags.isOptional ? "?" : "")
    const lines = type.getCallSignatures().map((each) => head + checker.signatureToString(each, undefined, FULL_TYPES))
    const code = lines.length > 0 ? lines.join("\n") : `${head}: ${reflection.type?.toString()}`
    declarations.set(reflection, {
      code: code.replaceAll(/ \| undefined(?=[,)]|$)(?<=\?: [^:]*)/g, ""),
      isFunction: lines.length > 0
    })
  }
}

const fenced = (code) => `\`\`\`ts\n${code}\n\`\`\``
const textOf = (parts) => Comment.combineDisplayParts(parts)
const commentOf = (reflection) => reflection.comment ?? reflection.signatures?.[0].comment

const TAGS = { "@example": "**Example**", "@remarks": "**Details**" }

/** The summary of a comment, then some blocks, then its example and its remarks. */
const described = (reflection, ...blocks) => {
  const comment = commentOf(reflection)
  const tags = Object.entries(TAGS).flatMap(([tag, title]) =>
    (comment?.getTags(tag) ?? []).flatMap(({ content }) => [title, textOf(content)])
  )
  return [textOf(comment?.summary), ...blocks, ...tags]
}

const memberItem = (member) => {
  const code = (declarations.get(member)?.code ?? member.name).replaceAll("\n", "; ")
  const summary = textOf(commentOf(member)?.summary).replaceAll("\n", " ")
  return `- \`\` ${code} \`\`${summary && "\\\n  "}${summary}`
}

const entryOf = (module, reflection) => {
  const members = (reflection.children ?? []).filter(
    (member) => declarations.has(member) && !member.name.startsWith("[") && !member.flags.isExternal
  )
  const code = declarations.get(reflection)?.code
  const blocks = [code && fenced(code), members.map(memberItem).join("\n")]
  return [`### ${module}.${reflection.name}`, ...described(reflection, ...blocks)]
}

const sectionOf = (reflection) => {
  if (reflection.kindOf(ReflectionKind.Class)) return "Classes"
  if (reflection.kindOf([ReflectionKind.Interface, ReflectionKind.TypeAlias])) return "Types"
  return declarations.get(reflection)?.isFunction ? "Functions" : "Constants"
}

const pageOf = (module) => {
  // An error class is exported by several modules, and TypeDoc describes it under only one of them.
  const children = module.children.map((child) => child.getTargetReflectionDeep?.() ?? child)
  // If `export type` names both an interface and a constant, TypeDoc lists the constant too, as a type alias.
  const interfaces = children.filter((child) => child.kindOf(ReflectionKind.Interface)).map(({ name }) => name)
  const entries = children.filter(
    (child) => !(child.kindOf(ReflectionKind.TypeAlias) && interfaces.includes(child.name))
  )
  const sections = ["Functions", "Constants", "Types", "Classes"].flatMap((title) => {
    const own = entries.filter((entry) => sectionOf(entry) === title)
    return own.length === 0 ? [] : [`## ${title}`, ...own.flatMap((entry) => entryOf(module.name, entry))]
  })
  const usage = fenced(`import * as ${module.name} from "effect-expr/${module.name}"`)
  return [`# ${module.name}`, ...described(module, usage), ...sections].filter(Boolean).join("\n\n")
}

/** The text of each module's page, by the module's name. */
export const referencePages = async () => {
  const app = await Application.bootstrap({
    entryPoints: MODULES.map((name) => `src/${name}.ts`),
    tsconfig: "tsconfig.build.json",
    // The project's own, newer compiler checks the types.
    skipErrorChecking: true,
    disableSources: true,
    sort: ["source-order"],
    logLevel: "Warn"
  })
  app.converter.on(Converter.EVENT_RESOLVE, noteDeclaration)
  const project = await app.convert()
  return new Map(project.children.map((module) => [module.name, pageOf(module)]))
}
