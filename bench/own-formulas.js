// The formulas that the benchmark uses where the public ones are absent. Each set has the shape of the file that it stands for.

const linesOf = (text) => text.trim().split(/\s*\n\s*/)

/** A formula with a point, and with ranges in which its variables descend in alphabetical order and stay apart. */
const withPoint = (formula) => {
  const names = [...new Set(formula.match(/\b(?!pi\b)[a-z]\w*\b(?!\()/g))].sort((a, b) => a.localeCompare(b))
  const lowOf = (i) => 0.9 / (i + 1)
  return {
    formula,
    point: Object.fromEntries(names.map((name, i) => [name, 1.05 * lowOf(i)])),
    ranges: Object.fromEntries(names.map((name, i) => [name, [lowOf(i), 1.1 * lowOf(i)]]))
  }
}

const PHYSICS = `
  m*v^2/2 + m*g*h
  x + v*t + a*t^2/2
  2*pi*sqrt(l/g)
  v^2*sin(2*w)/g
  sqrt(2*g*m/r)
  p*v/(n*r)
  r*s/(r + s)
  1/(2*pi*sqrt(l*c))
  sqrt(r^2 + (w*l - 1/(w*c))^2)
  u*(1 - exp(-t/(r*c)))
  a*exp(-b*t)*cos(w*t + p)
  u*log(m/n) - g*t
  f*(c + v)/(c - w)
  t/sqrt(1 - v^2/c^2)
  asin(n*sin(w)/m)
  d*r*v^2*a/2
  pi*r^4*p/(8*n*l)
  n*r*t/(v - w) - a*n^2/v^2
  f/sqrt((k - m*w^2)^2 + (c*w)^2)
  a*cos(w)^2
  s*a*(t^4 - u^4)
  q*l^2/(8*k*j)
  k*q*z/(z^2 + r^2)^(3/2)
  s + (t - s)*exp(-k*x)`

const CALCULUS = `
  x^3*log(x)/3 - x^3/9
  exp(2*x)*(2*sin(3*x) - 3*cos(3*x))/13
  x*asin(x) + sqrt(1 - x^2)
  log(x + sqrt(x^2 + a^2))
  atan((2*x + 1)/sqrt(3))*2/sqrt(3) + log(x^2 + x + 1)/2
  x/2 - sin(2*a*x)/(4*a)
  2*(a*x + b)^(3/2)*(3*a*x - 2*b)/(15*a^2)
  -cos(x)^5/5 + 2*cos(x)^3/3 - cos(x)
  x*sqrt(a^2 - x^2)/2 + a^2*asin(x/a)/2
  (x^2 - 2*x + 2)*exp(x)
  log((1 + x)/(1 - x))/4 + x/(2*(1 - x^2))
  tan(x)^3/3 - tan(x) + x
  2*sqrt(x) - 2*log(1 + sqrt(x))
  x*atan(x/a) - a*log(x^2 + a^2)/2
  -1/(2*(x + 1)^2) + 3/(x + 1) + log(x + 1)
  x*(sin(log(x)) - cos(log(x)))/2`

const FACTORS = `
  x^2 - 17*x + 60
  6*x^2 + 7*x - 20
  x^3 - 6*x^2 + 11*x - 6
  4*x^4 - 37*x^2 + 9
  -3*x^3 + 147*x
  x^4 + 2*x^3 - 13*x^2 - 14*x + 24
  8*x^3 + 125
  x^2 - 2027*x + 54000`

const EQUATIONS = {
  polynomial: `
    7*x - 4 == 3*x + 18
    (x - 2)/3 + x/4 == 4
    x^2 - 5*x == 14
    3*x^2 + 2*x - 7 == 0
    x^3 - 4*x^2 + x + 6 == 0
    x^4 - 10*x^2 + 9 == 0`,
  other: `
    abs(3*x - 5) == 7
    sqrt(2*x + 3) == x
    1/(x - 1) + 2/(x + 1) == 1
    3^(x + 1) == 81
    log(x - 2) == 1
    5*exp(2*x) == 40`
}

/** One coordinate of the tip of a robot arm, written out in full. Like the bicycle, it is long and repeats itself. */
const robotArm = (joints) => {
  let [x, y, z] = ["l0", "d0", "h"]
  for (let i = 1; i <= joints; i++) {
    const [cos, sin] = [`cos(q${i})`, `sin(q${i})`]
    ;[x, y, z] = [`(${x})*${sin} + (${y})*${cos}`, `${z} + d${i}`, `(${x})*${cos} - (${y})*${sin} + l${i}`]
  }
  return x
}

/** The rows of each set, by the name of the public file. */
export const OWN_FORMULAS = {
  physics: () => linesOf(PHYSICS).map(withPoint),
  calculus: () => linesOf(CALCULUS).map((formula) => ({ ...withPoint(formula), variable: "x" })),
  bicycle: () => [withPoint(robotArm(19))],
  factors: () => linesOf(FACTORS).map((formula) => ({ formula })),
  equations: () =>
    Object.entries(EQUATIONS).flatMap(([kind, text]) =>
      linesOf(text).map((formula) => ({ kind, formula, variable: "x" }))
    )
}
