import { LimitExceeded } from "../../core/limits.ts"

/** A bound of the engine's own. Only another target raises it, so `option` names the choice of target. */
export const beyondEngine = (
  limit: "depth" | "terms" | "length",
  maximum: number,
  option: "dialect" | "language",
  message: string
): LimitExceeded => Object.assign(new LimitExceeded(limit, maximum), { option, message })
