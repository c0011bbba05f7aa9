/** Runs GLSL in a vertex shader: the rows come from a texture, and the results go out by transform feedback. */
import { afterAll } from "vitest"
import type { Browser, Page } from "playwright-core"
import { launchChromium } from "../../support/chromium.ts"
import type { Engine } from "./engine.ts"
import { joined, sourcesOf } from "./languages.ts"

interface Work {
  readonly shader: string
  readonly cells: ReadonlyArray<number>
  readonly width: number
  readonly rows: number
  readonly results: number
}

/** This runs in the page. One vertex computes one result of one row. */
const draw = ({ cells, results, rows, shader, width }: Work): Array<number> => {
  const gl = document.createElement("canvas").getContext("webgl2")!
  const program = gl.createProgram()
  const stages = [
    [gl.VERTEX_SHADER, shader],
    [gl.FRAGMENT_SHADER, "#version 300 es\nvoid main() {}"]
  ] as const
  for (const [type, source] of stages) {
    const stage = gl.createShader(type)!
    gl.shaderSource(stage, source)
    gl.compileShader(stage)
    if (!gl.getShaderParameter(stage, gl.COMPILE_STATUS)) throw new Error(gl.getShaderInfoLog(stage)!)
    gl.attachShader(program, stage)
  }
  gl.transformFeedbackVaryings(program, ["result"], gl.SEPARATE_ATTRIBS)
  gl.linkProgram(program)
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program)!)
  gl.useProgram(program)
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture())
  gl.texImage2D(gl.TEXTURE_2D, 0, gl.R32F, width, rows, 0, gl.RED, gl.FLOAT, Float32Array.from(cells))
  for (const filter of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER])
    gl.texParameteri(gl.TEXTURE_2D, filter, gl.NEAREST)
  const values = new Float32Array(rows * results)
  gl.bindBufferBase(gl.TRANSFORM_FEEDBACK_BUFFER, 0, gl.createBuffer())
  gl.bufferData(gl.TRANSFORM_FEEDBACK_BUFFER, values.byteLength, gl.STREAM_READ)
  gl.enable(gl.RASTERIZER_DISCARD)
  gl.beginTransformFeedback(gl.POINTS)
  gl.drawArrays(gl.POINTS, 0, values.length)
  gl.endTransformFeedback()
  gl.getBufferSubData(gl.TRANSFORM_FEEDBACK_BUFFER, 0, values)
  if (gl.getError() !== gl.NO_ERROR) throw new Error("WebGL failed")
  gl.getExtension("WEBGL_lose_context")?.loseContext()
  return Array.from(values)
}

let session: Promise<{ browser: Browser; page: Page }> | undefined

const open = async () => {
  const browser = await launchChromium(["--use-angle=swiftshader", "--enable-unsafe-swiftshader"])
  return { browser, page: await browser.newPage() }
}

/** Call it in each test file that uses the engine. */
export const closeBrowserAfterAll = (): void =>
  afterAll(async () => {
    await (await session)?.browser.close()
    session = undefined
  })

export const webgl: Engine = {
  name: "glsl",
  run: async (job) => {
    const { exprs, names, rows, together } = job
    const args = names.map((_, i) => `texelFetch(cells, ivec2(${i}, row), 0).r`)
    const calls = together
      ? [`run_0(${[...args, "all"].join()});`]
      : exprs.map((_, i) => `all[${i}] = run_${i}(${args.join()});`)
    const shader = `#version 300 es
${joined(sourcesOf("glsl", job))}
uniform highp sampler2D cells;
out float result;
void main() {
  int row = gl_VertexID / ${exprs.length};
  float all[${exprs.length}];
  ${calls.join("\n")}
  result = all[gl_VertexID % ${exprs.length}];
}`
    const cells = rows.flatMap((row) => [...row.map((value) => value ?? NaN), 0])
    const { page } = await (session ??= open())
    const work = { shader, cells, width: names.length + 1, rows: rows.length, results: exprs.length }
    const values = await page.evaluate(draw, work)
    return rows.map((_, i) => values.slice(i * exprs.length, (i + 1) * exprs.length))
  }
}
