// The entry of the grading page's worker: grades each response against the key.
import { Result } from "effect"
import { Answer } from "effect-expr"
import { serve } from "../background.ts"
import { describeParseError } from "../parse-error.ts"

export interface Exercise {
  readonly key: string
  readonly responses: ReadonlyArray<string>
  readonly options: Pick<Answer.GraderOptions, "form" | "tolerance" | "domain">
}

export interface Graded {
  readonly response: string
  readonly grade: Answer.Grade["_tag"]
  readonly reason: string
}

export interface Grades {
  readonly grades: ReadonlyArray<Graded>
  /** Why some or all of the responses were not graded. */
  readonly problem?: string | undefined
}

const MOST_RESPONSES = 50

const reasonFor = (grade: Answer.Grade): string => {
  switch (grade._tag) {
    case "Right":
      return ""
    case "Wrong":
      return grade.reason
    case "Unreadable":
      return describeParseError(grade.error)
    case "Unknown":
      return "A teacher should look at this one."
  }
}

serve((_: "grades", { key, options, responses }: Exercise): Grades => {
  const grader = Answer.grader(key, options)
  if (Result.isFailure(grader)) return { grades: [], problem: `In the key: ${describeParseError(grader.failure)}` }
  const grades = responses.slice(0, MOST_RESPONSES).map((response) => {
    const grade = grader.success(response)
    return { response, grade: grade._tag, reason: reasonFor(grade) }
  })
  const isCut = responses.length > MOST_RESPONSES
  return { grades, problem: isCut ? `Only the first ${MOST_RESPONSES} responses are graded.` : undefined }
})
