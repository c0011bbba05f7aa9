/** What `--help` prints. */
export const HELP = `Usage: effect-expr VERB [FORMULA] [...] [--flags]

Verbs
  eval FORMULA x=1.5 y=10       the true value, rounded once; with --doubles, at every step
                                --digits N  --places N  --rounding half-even|floor|...
  range FORMULA x=0..1 y=2..    bounds on all values    --tolerance T
  diff FORMULA x                the derivative          --order N
  series FORMULA x=0            Taylor or Laurent       --order N (5)  --side  --positive
  limit FORMULA x=0             a limit, also at x=inf  --side  --positive
  slope FORMULA x=0             the slope at one point  --side  --positive
  integrate FORMULA x           an antiderivative       --positive
  integrate FORMULA x=0..1 a=2  a definite integral, also to x=0..inf
  fold FORMULA                  fold constants exactly  --approximate: sqrt(2) and pi too
  simplify FORMULA              a smaller form          --positive
                                --conditions: also say where the input has a value
  expand FORMULA                a sum of products       --positive
  collect FORMULA x             by powers of x          --positive
  cancel FORMULA                one reduced fraction    --positive
  factor FORMULA                irreducible factors     --positive
  apart FORMULA x               partial fractions in x  --positive
  distribute FORMULA            the distributive law alone
  equivalent FORMULA OTHER      Equal, Different or Unknown
                                --positive  --integer n,k  --up-to-constant x
                                --domain same: they must have values at the same points
  grade FORMULA RESPONSE        Right, Wrong, Unreadable or Unknown, against that key;
                                both are answers in LaTeX or plain text
                                --tolerance T  --form expanded|factored|lowestTerms|singleFraction
                                --positive  --integer  --up-to-constant  --domain same
  solve FORMULA x               all real solutions      --positive
  solve FORMULA FORMULA ... x,y those of a system       --positive
  solve FORMULA x=0..1 a=2      the roots in a range, as numbers
  rewrite FORMULA --rule 'a*1 -> a' ...
                                apply rules until none fits
                                --steps: list them  --any-order: of sums and products
                                --literal x,y: these match only themselves
                                --saturate: the smallest form that the rules reach
  convert FORMULA               another notation, by --from and --to
  show FORMULA                  a diagram: --to text, mermaid, dot or svg
                                --dag: draw equal parts once

A formula may start with a minus. If it is "-" or left out, it comes from standard input.

Flags
  --positive x,y                these variables are above 0
  --side left|right             approach the point from one side only
  --file PATH                   read the formula from a file
  --from FORMAT                 infix (default), prefix, postfix, latex, spreadsheet,
                                mathjson, tree, dag, json (tree or dag)
  --to FORMAT                   those, and mathml, text, mermaid, dot, svg;
                                sql:duckdb, sql:postgres, sql:sqlite, sql:clickhouse, sql:mysql;
                                javascript, python, c, glsl: a function of the --variables
  --with business,special       more functions: sum, roundup, pmt, ...; gamma, erf, gcd, ...
  --let                         write common subexpressions once, in a let
  --share                       read equal subexpressions as one node, for generated formulas
  --variables x,y               the only variables allowed; e may be one
  --letters                     each letter is a variable: ax is a*x
  --listed                      read the --variables as written: net price, order.total, $a
  --percent                     15% is 15/100; the remainder is mod
  --decimal-comma               1,5 is a number, and ; separates arguments
  --implicit-products MODE      how to read 1/2x: left, tight or off
  --log-base e|10               the base of a log without one (infix and LaTeX)
  --bracket-arguments           in LaTeX, always write a function's argument in brackets
  --limit NAME=N                change a limit: length, depth, digits, terms, work,
                                steps, nodes or nesting
  --json                        print the result, or the error, as JSON
  --help  --version

Exit status: 0 on success, 1 if the formula fails, 2 for wrong usage.`
