/**
 * Limits in `x` with known answers, one a line: the formula, the point, the answer, and the parameters that are above 0.
 * A point may end in `+` or `-` for one side.
 */
const TABLES = {
  "first course": `
    (x^2 - 4)/(x - 2) ; 2 ; 4
    (x^3 - 1)/(x^2 - 1) ; 1 ; 3/2
    (x^100 - 1)/(x^7 - 1) ; 1 ; 100/7
    (x^3 + 8)/(x + 2) ; -2 ; 12
    (1/x - 1/3)/(x - 3) ; 3 ; -1/9
    (sqrt(x + 1) - 1)/x ; 0 ; 1/2
    (sqrt(6 - x) - 2)/(sqrt(3 - x) - 1) ; 2 ; 1/2
    (cbrt(x) - 1)/(sqrt(x) - 1) ; 1 ; 2/3
    (cbrt(x) + 2)/(x + 8) ; -8 ; 1/12
    (root(x, 4) - 2)/(x - 16) ; 16 ; 1/32
    (x^2 - 2)/(x - sqrt(2)) ; sqrt(2) ; 2 sqrt(2)
    (x^2 - 0.25)/(x - 0.5) ; 0.5 ; 1
    1/(x sqrt(1 + x)) - 1/x ; 0 ; -1/2
    1/(1 - x) - 3/(1 - x^3) ; 1 ; -1
    sin(x)/x ; 0 ; 1
    sin(3x)/tan(5x) ; 0 ; 3/5
    (1 - cos(x))/x^2 ; 0 ; 1/2
    (x - sin(x))/x^3 ; 0 ; 1/6
    (tan(x) - sin(x))/x^3 ; 0 ; 1/2
    (tan(x) - x)/(x - sin(x)) ; 0 ; 2
    (sin(tan(x)) - tan(sin(x)))/x^7 ; 0 ; -1/30
    (sin(tan(x)) - tan(sin(x)))/(asin(atan(x)) - atan(asin(x))) ; 0 ; 1
    (asin(x) - atan(x))/x^3 ; 0 ; 1/2
    1/x - 1/sin(x) ; 0 ; 0
    1/x^2 - 1/sin(x)^2 ; 0 ; -1/3
    1/x^2 - cot(x)^2 ; 0 ; 2/3
    csc(x) - cot(x) ; 0 ; 0
    sec(x) - tan(x) ; pi/2 ; 0
    (1 - tan(x))/(sin(x) - cos(x)) ; pi/4 ; -sqrt(2)
    (2 cos(x) - 1)/(3x - pi) ; pi/3 ; -sqrt(3)/3
    (1 - x) tan(pi x/2) ; 1 ; 2/pi
    sin(x)/(x - pi) ; pi ; -1
    sin(pi x)/ln(x) ; 1 ; -pi
    tan(x)/tan(3x) ; pi/2 ; 3
    (sin(x) - sin(1))/(x - 1) ; 1 ; cos(1)
    (tan(x) - tan(2))/(x - 2) ; 2 ; 1/cos(2)^2
    (sin(x) - sin(pi/5))/(x - pi/5) ; pi/5 ; cos(pi/5)
    (sin(2x) - 2 sin(1) cos(1))/(x - 1) ; 1 ; 2 cos(2)
    (asin(x) - pi/6)/(x - 1/2) ; 1/2 ; 2/sqrt(3)
    (atan(x) - pi/4)/(x - 1) ; 1 ; 1/2
    acos(x)/sqrt(1 - x) ; 1 ; sqrt(2)
    (pi - acos(x))/sqrt(1 + x) ; -1 ; sqrt(2)
    acosh(x)/sqrt(x - 1) ; 1 ; sqrt(2)
    (e^x - 1 - x)/x^2 ; 0 ; 1/2
    (e^x - e^(-x) - 2x)/(x - sin(x)) ; 0 ; 2
    (e^x - e^sin(x))/(x - sin(x)) ; 0 ; 1
    (5^x - 4^x)/(3^x - 2^x) ; 0 ; ln(5/4)/ln(3/2)
    (6^x - 2^x - 3^x + 1)/x^2 ; 0 ; ln(2) ln(3)
    (2^x - x^2)/(x - 2) ; 2 ; 4 ln(2) - 4
    (x^x - x)/(1 - x + ln(x)) ; 1 ; -2
    (x^x - 4)/(x - 2) ; 2 ; 4 + 4 ln(2)
    x/(x - 1) - 1/ln(x) ; 1 ; 1/2
    1/x - 1/expm1(x) ; 0 ; 1/2
    1/ln(x + sqrt(1 + x^2)) - 1/log1p(x) ; 0 ; -1/2
    ln(cos(2x))/ln(cos(3x)) ; 0 ; 4/9
    (log(x, 2) - 3)/(x - 8) ; 8 ; 1/(8 ln(2))
    (log10(x) - 2)/(x - 100) ; 100 ; 1/(100 ln(10))
    (ln(x) - 1)/(x - e) ; e ; 1/e
    (ln(x) - ln(2) - ln(3))/(x - 6) ; 6 ; 1/6
    (sinh(x) - x)/(x - tanh(x)) ; 0 ; 1/2
    (cosh(x) - cosh(1))/(x - 1) ; 1 ; sinh(1)
    (cos(x) - exp(-x^2/2))/x^4 ; 0 ; -1/12
    (sqrt(1 + tan(x)) - sqrt(1 + sin(x)))/x^3 ; 0 ; 1/4
    (1 - cos(x) sqrt(cos(2x)) cbrt(cos(3x)))/x^2 ; 0 ; 3
    (sqrt(x + 2 sqrt(2)) - 1 - sqrt(2))/(x - 3) ; 3 ; (sqrt(2) - 1)/2
    (sin(x)^2 + cos(x)^2 - 1)/x^100 ; 0 ; 0
    (x^1000 + x^2000)/x^1000 ; 0 ; 1
    sinh(x) ; 1 ; sinh(1)
    hypot(x, 4) ; 3 ; 5`,
  powers: `
    (1 + 1/x)^x ; inf ; e
    (1 + 1/x)^x ; -inf ; e
    (1 - 2/x)^(3x) ; inf ; e^-6
    ((2x - 3)/(2x + 5))^(2x + 1) ; inf ; e^-8
    (1 + x)^(1/x) ; 0 ; e
    ((1 + x)^(1/x) - e)/x ; 0 ; -e/2
    ((1 + x)^(1/x)/e)^(1/x) ; 0 ; e^(-1/2)
    (1 + 1/x)^(x^2)/e^x ; inf ; e^(-1/2)
    cos(x)^(1/x^2) ; 0 ; e^(-1/2)
    (sin(x)/x)^(1/(1 - cos(x))) ; 0 ; e^(-1/3)
    (tan(x)/x)^(1/x^2) ; 0 ; e^(1/3)
    (1 + sin(4x))^cot(x) ; 0 ; e^4
    tan(x)^tan(2x) ; pi/4 ; 1/e
    (2 - x)^tan(pi x/2) ; 1 ; e^(2/pi)
    sin(x)^tan(x) ; pi/2 ; 1
    tan(x)^cos(x) ; pi/2 ; 1
    x^(1/(1 - x)) ; 1 ; 1/e
    ((2^x + 8^x)/2)^(1/x) ; 0 ; 4
    ((2^x + 3^x + 4^x)/3)^(1/x) ; 0 ; cbrt(24)
    (2^x + 3^x)^(1/x) ; inf ; 3
    (2^x + 3^x)^(1/x) ; -inf ; 2
    (e^x + x)^(1/x) ; 0 ; e^2
    (e^x + x)^(1/x) ; inf ; e
    (2 atan(x)/pi)^x ; inf ; e^(-2/pi)
    x^x ; 0 ; 1
    x^(1/x) ; 0 ; 0
    x^x^x ; 0 ; 0
    x^(x^x - 1) ; 0 ; 1
    (x^x - 1)/(x ln(x)) ; 0 ; 1
    sin(x)^tan(x) ; 0 ; 1
    cot(x)^(1/ln(x)) ; 0 ; 1/e
    x^(ln(2)/(1 + ln(x))) ; inf ; 2
    ln(x)^(1/x) ; inf ; 1
    x (2^(1/x) - 1) ; inf ; ln(2)
    x (x^(1/x) - 1)/ln(x) ; inf ; 1
    (x + 1)^(x + 1)/x^x - x^x/(x - 1)^(x - 1) ; inf ; e
    x^pi/(x^3 + x^e) ; inf ; inf
    (x^sqrt(2) + x)/(2 x^sqrt(2) + 1) ; inf ; 1/2
    0^x ; 0 ; 0
    x^0 ; 0 ; 1
    1^x ; inf ; 1
    0.5^x ; inf ; 0
    1.0001^x/x^1000 ; inf ; inf
    (6^x + 1)/(2^x * 3^x) ; inf ; 1
    (2^(x + 1) + 3^(x + 1))/(2^x + 3^x) ; inf ; 3
    4^x - (2^x + 2^(-x))^2 ; inf ; -2`,
  "infinity and domains": `
    (3x^2 - x)/(5x^2 + 4) ; inf ; 3/5
    (2x - 3)^20 (3x + 2)^30/(2x + 1)^50 ; inf ; (3/2)^30
    x^3 - x^2 ; -inf ; -inf
    sqrt(x^2 + x) - x ; inf ; 1/2
    sqrt(x^2 + x) + x ; -inf ; -1/2
    sqrt(9x^6 - x)/(x^3 + 1) ; -inf ; -3
    cbrt(x^3 + x^2) - x ; -inf ; 1/3
    sqrt(x + sqrt(x + sqrt(x))) - sqrt(x) ; inf ; 1/2
    x^1.5 (sqrt(x + 1) + sqrt(x - 1) - 2 sqrt(x)) ; inf ; -1/4
    x - x^2 ln(1 + 1/x) ; inf ; 1/2
    x e^(1/x) - x ; inf ; 1
    x^100/e^x ; inf ; 0
    x^2 e^x ; -inf ; 0
    ln(x)^100/x^0.01 ; inf ; 0
    ln(ln(x))/ln(x) ; inf ; 0
    x^ln(x)/ln(x)^x ; inf ; 0
    exp(sqrt(ln(x)))/ln(x)^9 ; inf ; inf
    ln(1 + e^x) - x ; inf ; 0
    ln(1 + 3^x)/ln(1 + 2^x) ; inf ; ln(3)/ln(2)
    ln(1 + 3^x)/ln(1 + 2^x) ; -inf ; 0
    ln(2x + 1) - ln(x + 5) ; inf ; ln(2)
    x - ln(cosh(x)) ; inf ; ln(2)
    tanh(x) ; -inf ; -1
    e^(2x) (1 - tanh(x)) ; inf ; 2
    asinh(x) + ln(-x) ; -inf ; -ln(2)
    atan(x) ; -inf ; -pi/2
    x (pi/2 - atan(x)) ; inf ; 1
    e^x (atan(x) + atan(1/x) - pi/2) ; inf ; 0
    asec(x) ; inf ; pi/2
    x acot(x) ; inf ; 1
    asin(x/sqrt(1 + x^2)) ; -inf ; -pi/2
    x acos(tanh(ln(x))) ; inf ; 2
    atan2(1, x) ; -inf ; pi
    sqrt(x) ; 0 ; 0
    sqrt(x) ; 0- ; none
    sqrt(x) ; -1 ; none
    sqrt(-x^2) ; 0 ; none
    sqrt(4 - x^2) ; 2 ; 0
    sqrt(x)^2/x ; 0- ; none
    sqrt(x)^2/abs(x) ; 0 ; 1
    exp(ln(x)) ; -1 ; none
    x/(x - x) ; 0 ; none
    1/(sin(x)^2 + cos(x)^2 - 1) ; 0 ; none
    asin(x) ; 2 ; none
    x^(1/3) ; -8 ; none
    x^pi ; 0 ; 0
    x^(sqrt(2)^2) ; -3 ; 9
    ln(x) ; 0 ; -inf
    ln(x) ; -inf ; none
    x ln(x) ; 0 ; 0
    ln(x) ln(1 - x) ; 1 ; 0
    ln(sin(2x))/ln(sin(x)) ; 0 ; 1
    atanh(x) ; 1 ; inf
    1/x ; 0 ; none
    1/x ; 0+ ; inf
    -1/x^2 ; 0 ; -inf
    (x + 1)/(x - 2) ; 2- ; -inf
    1/cbrt(x) ; 0 ; none
    tan(x) ; pi/2 ; none
    tan(x) ; pi/2- ; inf
    cot(x) ; pi- ; -inf
    exp(1/x) ; 0 ; none
    exp(1/x) ; 0- ; 0
    exp(-1/x^2)/x^50 ; 0 ; 0
    1/(1 + 2^(1/x)) ; 0- ; 1
    atan(1/x) ; 0 ; none
    atan(1/x^2) ; 0 ; pi/2
    7 ; inf ; 7`,
  switches: `
    abs(x)/x ; 0 ; none
    abs(x)/x ; 0- ; -1
    abs(x - 2)/(x^2 - 4) ; 2+ ; 1/4
    (abs(2x - 1) - abs(2x + 1))/x ; 0 ; -4
    1/x - 1/abs(x) ; 0- ; -inf
    1/x - 1/abs(x) ; 0+ ; 0
    sqrt(1 - cos(x))/x ; 0 ; none
    sqrt(x^2)/x ; -inf ; -1
    sqrt(x^2 - 2x + 1)/(x - 1) ; 1- ; -1
    sign(x) ; 0 ; none
    sign(x)^2 ; 0 ; 1
    sign(x - sin(x)) ; 0- ; -1
    floor(x) ; 2 ; none
    floor(x) ; 2- ; 1
    floor(x) ; pi ; 3
    floor(x) + floor(-x) ; 2 ; -1
    floor(x^2) ; sqrt(2)- ; 1
    floor(sin(x)/x) ; 0 ; 0
    floor(cos(x)) ; 0 ; 0
    floor(atan(x)) ; inf ; 1
    ceil(x^2) ; 0 ; 1
    round(x) ; 0.5 ; none
    round(x, 1) ; 0.25- ; 0.2
    trunc(x) ; 0 ; 0
    mod(x, 3) ; 6- ; 3
    floor(x)/x ; inf ; 1
    floor(x) ; -inf ; -inf
    x floor(1/x) ; 0 ; 1
    x^2 floor(1/x) ; 0 ; 0
    x - floor(x) ; inf ; none
    floor(x) - floor(x - 1) ; inf ; 1
    mod(x, 2) ; inf ; none
    mod(x, 2)/x ; inf ; 0
    (1 + 1/floor(x))^x ; inf ; e
    sqrt(floor(x)) - sqrt(x) ; inf ; 0
    max(x, x^2)/x ; 0+ ; 1
    max(x, x^2)/x ; 0- ; 0
    min(x, 5, ln(x)) ; inf ; 5
    max(e^x, x^100)/e^x ; inf ; 1
    x < 1 ? x^2 : 2 - x ; 1 ; 1
    x < 1 ? x^2 : 3 - x ; 1 ; none
    x == 0 ? 7 : sin(x)/x ; 0 ; 1
    x > 0 ? sqrt(x) : sqrt(-x) ; 0 ; 0
    x > 0 and x < 1 ? 1/x : ln(x) ; 0 ; inf
    sin(x) < x ; 0+ ; 1
    atan2(x, -1) ; 0 ; none
    acot(x) ; 0+ ; pi/2
    iferror(sqrt(x), 5) ; 0 ; none
    iferror(sin(x)/x, 5) ; 0 ; 1
    clamp(x, 0, 3) ; inf ; 3
    pmt(x, 10, 1000) ; 0 ; -100`,
  oscillation: `
    sin(x) ; inf ; none
    cos(1/x) ; 0 ; none
    sin(ln(x)) ; 0 ; none
    sin(x)^2 ; inf ; none
    abs(sin(x)) ; inf ; none
    tan(x) ; inf ; none
    1/sin(x) ; inf ; none
    x sin(x) ; inf ; none
    x (1 + sin(x)) ; inf ; none
    x abs(sin(x)) ; inf ; none
    sin(1/x)/x ; 0 ; none
    exp(sin(x)) ; inf ; none
    x^sin(x) ; inf ; none
    exp(x sin(x)) ; inf ; none
    sign(sin(x)) ; inf ; none
    floor(sin(x)) ; inf ; none
    sin(x) + cos(2x) ; inf ; none
    sin(x) + sin(sqrt(2) x) ; inf ; none
    sin(x) sin(x^2) ; inf ; none
    sin(x + 1) - sin(x) ; inf ; none
    sin(x + sin(x)) ; inf ; none
    sin(sqrt(x^2 + 1)) ; inf ; none
    2x sin(1/x) - cos(1/x) ; 0 ; none
    (x + sin(x) cos(x))/(exp(sin(x)) (x + sin(x) cos(x))) ; inf ; none
    x sin(1/x) ; 0 ; 0
    x sin(1/x) ; inf ; 1
    sin(x)/x ; inf ; 0
    sqrt(x) exp(sin(pi/x)) ; 0 ; 0
    x^2 sin(1/x)/sin(x) ; 0 ; 0
    (x + sin(x))/x ; inf ; 1
    (x - sin(x))/(x + cos(x)) ; inf ; 1
    x + sin(x) ; inf ; inf
    x (2 + sin(x)) ; -inf ; -inf
    x/(3 + sin(x) + cos(x^2)) ; inf ; inf
    x^2 + x sin(x) ; inf ; inf
    x exp(sin(x)) ; inf ; inf
    exp(-x) cos(x) ; inf ; 0
    exp(-x (2 + sin(x))) ; inf ; 0
    (2 + sin(x))^(1/x) ; inf ; 1
    (1 + sin(x)/x^2)^x ; inf ; 1
    ln(2 + cos(x))/ln(x) ; inf ; 0
    atan(x + sin(x)) ; inf ; pi/2
    sin(x)^2 + cos(x)^2 ; inf ; 1
    sin(2x) - 2 sin(x) cos(x) ; inf ; 0
    x (sin(x)^2 + cos(x)^2 - 1) ; inf ; 0
    cos(x)^4 - sin(x)^4 - cos(2x) + 3 ; inf ; 3
    sin(sqrt(x + 1)) - sin(sqrt(x)) ; inf ; 0
    cos(ln(x + 1)) - cos(ln(x)) ; inf ; 0
    sin(x + 2 pi) - sin(x) ; inf ; 0
    sin(x)/sin(x) ; inf ; 1
    sqrt(sin(x))/x ; inf ; 0
    abs(sin(x))/x ; inf ; 0
    max(sin(x), 0)/x ; inf ; 0
    x sign(sin(1/x)) ; 0 ; 0
    x atan(tan(1/x)) ; 0 ; 0
    x asin(sin(1/x)) ; 0 ; 0
    sin(x sin(x))/x ; inf ; 0
    sin(1/x) > 0 ? x : -x^2 ; 0 ; 0
    sqrt(sin(x) - 2) ; inf ; none
    sqrt(sin(x) + cos(x) - 1.5)/x ; inf ; none
    x (sin(x) + cos(x) + 1.5) ; inf ; inf
    x (sin(x) + cos(x) + 1.4) ; inf ; none
    x (sin(x) + sin(x/5) + 1.5) ; inf ; unsolved
    x cos(sin(x)) ; inf ; inf
    tan(x)/x ; inf ; none
    x tan(1/x) ; 0 ; none
    1 + exp(-x)/sin(x) ; inf ; none
    ln(abs(sin(x)))/x ; inf ; none
    x^2 sin(x)^2 + x ; inf ; unsolved`,
  "gamma and erf": `
    x! ; inf ; inf
    x! ; 3 ; none
    x!/x^x ; inf ; 0
    10^x/x! ; inf ; 0
    (x!)^(1/x)/x ; inf ; 1/e
    x! e^x/(x^x sqrt(x)) ; inf ; sqrt(2 pi)
    x (x! e^x/(x^x sqrt(2 pi x)) - 1) ; inf ; 1/12
    (x + 1)!/(x x!) ; inf ; 1
    ((x + 2)! - (x + 1)!)/((x + 2)! + (x + 1)!) ; inf ; 1
    (2x)! sqrt(x)/(4^x (x!)^2) ; inf ; 1/sqrt(pi)
    ln(x!)/(x ln(x)) ; inf ; 1
    ((x + 1)!)^(1/(x + 1)) - (x!)^(1/x) ; inf ; 1/e
    sin(x) x!/x^x ; inf ; 0
    binomial(2x, x)^(1/x) ; inf ; 4
    binomial(x, 3)/x^3 ; inf ; 1/6
    (x^2)!/(x!)^2 ; inf ; inf
    (-1)^(x (x + 1)/2) x!/(x + 1)! ; inf ; 0
    (-1)^x ; inf ; none
    (-1)^x/x ; inf ; 0
    (-1)^x x/(x + 1) ; inf ; none
    (-2)^x ; inf ; none
    (-1/2)^x ; inf ; 0
    (x + (-1)^x)/x ; inf ; 1
    (-3)^x/x! ; inf ; 0
    (-1)^x ; 0 ; none
    (-1)^floor(1/x) ; 0 ; none
    x (-1)^floor(1/x) ; 0 ; 0
    x! (x + 1/2)! ; inf ; unsolved
    gamma(x) ; 0 ; none
    gamma(x) ; 1/2 ; sqrt(pi)
    gamma(x) ; pi ; gamma(pi)
    x gamma(x) ; 0 ; 1
    (x + 3) gamma(x) ; -3 ; -1/6
    gamma(x) - 1/x ; 0 ; digamma(1)
    gamma(x + 1) - x gamma(x) ; inf ; 0
    gamma(x + 1/2)/(gamma(x) sqrt(x)) ; inf ; 1
    gamma(x + 1/ln(x))/gamma(x) ; inf ; e
    lgamma(x)/ln(x) ; 0+ ; -1
    digamma(x) - ln(x) ; inf ; 0
    x digamma(x) ; 0 ; -1
    x polygamma(1, x) ; inf ; 1
    (digamma(1 + x) - digamma(1))/x ; 0 ; pi^2/6
    erf(x) ; -inf ; -1
    erf(x)/x ; 0 ; 2/sqrt(pi)
    x exp(x^2) erfc(x) ; inf ; 1/sqrt(pi)
    ln(normcdf(x))/x^2 ; -inf ; -1/2
    (erfc(x) - erfc(1))/(x - 1) ; 1 ; -2/(e sqrt(pi))`,
  // From chapter 8 of Gruntz's thesis, "On Computing Limits in a Symbolic Manipulation System", and its running examples.
  Gruntz: `
    e^x (exp(1/x - e^(-x)) - exp(1/x)) ; inf ; -1
    e^x (exp(1/x + e^(-x) + exp(-x^2)) - exp(1/x - exp(-e^x))) ; inf ; 1
    exp(exp(x - e^(-x))/(1 - 1/x)) - exp(e^x) ; inf ; inf
    exp(exp(e^x/(1 - 1/x))) - exp(exp(e^x/(1 - 1/x - ln(x)^(-ln(x))))) ; inf ; -inf
    exp(exp(exp(x + e^(-x))))/exp(exp(e^x)) ; inf ; inf
    exp(exp(e^x))/exp(exp(exp(x - exp(-e^x)))) ; inf ; inf
    exp(exp(e^x))/exp(exp(exp(x - exp(-exp(e^x))))) ; inf ; 1
    exp(e^x)/exp(exp(x - exp(-exp(e^x)))) ; inf ; 1
    ln(x)^2 exp(sqrt(ln(x)) ln(ln(x))^2 exp(sqrt(ln(ln(x))) ln(ln(ln(x)))^3))/sqrt(x) ; inf ; 0
    x ln(x) ln(x e^x - x^2)^2/ln(ln(x^2 + 2 exp(exp(3 x^3 ln(x))))) ; inf ; 1/3
    (exp(x e^(-x)/(e^(-x) + exp(-2 x^2/(x + 1)))) - e^x)/x ; inf ; -e^2
    (3^x + 5^x)^(1/x) ; inf ; 5
    x/ln(x^(ln(x)^(ln(2)/ln(x)))) ; inf ; inf
    exp(exp(2 ln(x^5 + x) ln(ln(x))))/exp(exp(10 ln(x) ln(ln(x)))) ; inf ; inf
    4 exp(exp(5/2 * x^(-5/7) + 21/8 * x^(6/11) + 2 x^(-8) + 54/17 * x^(49/45)))^8/(9 ln(ln(-ln(4/3 * x^(-5/14))))^(7/6)) ; inf ; inf
    (exp(4 x e^(-x)/(1/e^x + 1/exp(2 x^2/(x + 1)))) - e^x)/(e^x)^4 ; inf ; 1
    exp(x e^(-x)/(e^(-x) + exp(-2 x^2/(x + 1))))/e^x ; inf ; 1
    exp(exp(-x/(1 + e^(-x)))) exp(-x/(1 + exp(-x/(1 + e^(-x))))) exp(exp(-x + exp(-x/(1 + e^(-x)))))/exp(-x/(1 + e^(-x)))^2 - e^x + x ; inf ; 2
    (ln(ln(x) + ln(ln(x))) - ln(ln(x)))/ln(ln(x) + ln(ln(ln(x)))) * ln(x) ; inf ; 1
    exp(ln(ln(x + exp(ln(x) ln(ln(x)))))/ln(ln(ln(e^x + x + ln(x))))) ; inf ; e
    e^x (sin(1/x + e^(-x)) - sin(1/x + exp(-x^2))) ; inf ; 1
    exp(e^x) (exp(sin(1/x + exp(-e^x))) - exp(sin(1/x))) ; inf ; 1
    (erf(x - exp(-e^x)) - erf(x)) exp(e^x) exp(x^2) ; inf ; -2/sqrt(pi)
    exp(gamma(x - e^(-x)) exp(1/x)) - exp(gamma(x)) ; inf ; inf
    (gamma(x + 1/gamma(x)) - gamma(x))/ln(x) ; inf ; 1
    x (gamma(x - 1/gamma(x)) - gamma(x) + ln(x)) ; inf ; 1/2
    ((gamma(x + 1/gamma(x)) - gamma(x))/ln(x) - cos(1/x)) x ln(x) ; inf ; -1/2
    gamma(x + 1)/sqrt(2 pi) - e^(-x) (x^(x + 1/2) + x^(x - 1/2)/12) ; inf ; inf
    ln(gamma(gamma(x)))/e^x ; inf ; inf
    exp(exp(digamma(digamma(x))))/x ; inf ; e^(-1/2)
    exp(exp(digamma(ln(x))))/x ; inf ; e^(-1/2)
    exp(exp(exp(digamma(digamma(digamma(x))))))/x ; inf ; 0
    max(x, e^x)/ln(min(e^(-x), exp(-e^x))) ; inf ; -1
    exp(x - e^(-x)) - e^x ; inf ; -1
    1/exp(-x + e^(-x)) - e^x ; inf ; -1
    ln(ln(x exp(x e^x) + 1)) - exp(exp(ln(ln(x)) + 1/x)) ; inf ; 0
    exp(1/x + e^(-x)) e^x - exp(1/x) e^x ; inf ; 1
    1/x^(ln(ln(ln(ln(1/x)))) - 1) ; 0 ; inf
    exp(ln(x)^2/(ln(x) + 1))/x ; inf ; 1/e`,
  parameters: `
    sin(a x)/x ; 0 ; a
    sin(a x)/sin(b x) ; 0 ; a/b
    (cos(a x) - cos(b x))/x^2 ; 0 ; (b^2 - a^2)/2
    (1 + a/x)^(b x) ; inf ; exp(a b)
    ((x + a)/(x - a))^x ; inf ; exp(2a)
    (a^x - b^x)/x ; 0 ; ln(a) - ln(b)
    ((a^x + b^x)/2)^(1/x) ; 0 ; sqrt(a b)
    ((1 + x)^a - 1)/x ; 0 ; a
    (x^a - 1)/(x^b - 1) ; 1 ; a/b
    a/(1 - x^a) - b/(1 - x^b) ; 1 ; (a - b)/2
    (x^3 - a^3)/(x - a) ; a ; 3 a^2
    (x^b - a^b)/(x - a) ; a ; b a^(b - 1)
    (x^a - a^x)/(x - a) ; a ; a^a (1 - ln(a))
    (x^x - a^a)/(x - a) ; a ; a^a (1 + ln(a))
    (sqrt(2 a^3 x - x^4) - a cbrt(a^2 x))/(a - root(a x^3, 4)) ; a ; 16 a/9 ; a
    (sqrt(a + x) - sqrt(a))/x ; 0 ; 1/(2 sqrt(a))
    (cbrt(a + x) - cbrt(a))/x ; 0 ; 1/(3 cbrt(a)^2)
    (ln(a + x) - ln(a))/x ; 0 ; 1/a
    (1/(a + x) - 1/a)/x ; 0 ; -1/a^2
    (tan(a + x) - tan(a))/x ; 0 ; 1/cos(a)^2
    (atan(a + x) - atan(a))/x ; 0 ; 1/(1 + a^2)
    (asin((a + x)/4) - asin(a/4))/x ; 0 ; 1/sqrt(16 - a^2)
    (sin(a + 2x) - 2 sin(a + x) + sin(a))/x^2 ; 0 ; -sin(a)
    (sin(x)/sin(a))^(1/(x - a)) ; a ; exp(cot(a))
    sqrt(x^2 + a x) - sqrt(x^2 + b x) ; inf ; (a - b)/2
    (a x^2 + 1)/(b x^2 + x) ; inf ; a/b
    sqrt(a^2 x^2 + 1)/x ; inf ; abs(a)
    abs(x) ; a ; abs(a)
    x floor(a) + max(a, b) ; 0 ; max(a, b)
    x^a/e^x ; inf ; 0
    a^x/x! ; inf ; 0
    sin(a x)/x ; inf ; 0
    x^2 + a x ; inf ; inf
    (a^2 + 1) x ; inf ; inf
    gamma(x + a)/(gamma(x) x^a) ; inf ; 1
    a x ; inf ; unsolved
    a x ; inf ; inf ; a
    a^2 x ; inf ; unsolved
    a/x ; 0 ; unsolved
    a/x ; 0 ; none ; a
    a/x^2 ; 0 ; unsolved
    exp(-a x) ; inf ; unsolved
    exp(-a x) ; inf ; 0 ; a
    x^b exp(-a x) ; inf ; 0 ; a
    b/(1 + exp(-a x)) ; inf ; b ; a
    x^a ; inf ; unsolved
    x^a ln(x) ; 0+ ; 0 ; a
    ln(x)/x^a ; inf ; 0 ; a
    a^x ; inf ; unsolved ; a
    (1 + a)^x ; inf ; inf ; a
    (a - b) x ; inf ; unsolved ; a,b
    atan(a x) ; inf ; unsolved
    atan(a x) ; inf ; pi/2 ; a
    sin(a x) ; inf ; unsolved
    a sin(x) ; inf ; unsolved
    sin(a x) ; inf ; none ; a
    a abs(x)/x ; 0 ; unsolved
    sign(a + x) ; 0 ; unsolved
    floor(x) ; a ; unsolved
    x/(abs(a) - a + x) ; 0 ; unsolved
    x/(atan(a) + atan(1/a) - pi/2 + x) ; 0 ; unsolved
    x/(sqrt(a^2 + 2a + 1) - a - 1 + x) ; 0 ; unsolved
    sqrt(a x)^2/(a abs(x)) ; 0 ; unsolved
    a > 0 ? ln(-x) : x ; 1 ; unsolved
    abs(x)/x ; 0 ; 1 ; x`
}

export interface KnownLimit {
  readonly formula: string
  readonly point: string
  readonly from: "left" | "right" | undefined
  readonly answer: string
  readonly positive: Array<string>
}

const read = (line: string): KnownLimit => {
  const [formula, to, answer, positive] = line.split(";").map((part) => part.trim())
  const from = to.endsWith("+") ? "right" : to.endsWith("-") ? "left" : undefined
  return {
    formula,
    point: from === undefined ? to : to.slice(0, -1),
    from,
    answer,
    positive: positive?.split(",") ?? []
  }
}

export const KNOWN_LIMITS: Array<[topic: string, rows: Array<KnownLimit>]> = Object.entries(TABLES).map(
  ([topic, text]) => [topic, text.trim().split("\n").map(read)]
)
