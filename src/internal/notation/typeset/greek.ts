/** The Greek letters that LaTeX has a command for, by name. */
export const GREEK: ReadonlyMap<string, string> = new Map(
  [
    "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ",
    "nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω",
    "Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω hbar ℏ ell ℓ"
  ].flatMap((row) => Array.from(row.matchAll(/(\S+) (\S+)/g), ([, name, letter]) => [name, letter] as const))
)

/** The names of the Greek letters, by letter. */
export const GREEK_NAMES: ReadonlyMap<string, string> = new Map(Array.from(GREEK, ([name, letter]) => [letter, name]))
