"""The distributions of one number, by their textbook formulas. A name is that of a method of Dist."""
from collections import namedtuple
from mpmath import mpf, atan2, besseli, cos, exp, inf, log, log1p, loggamma, pi, sqrt, workdps
from tails import *

POSITIVE = [1e-300, 1e-8, 0.05, 1, 2.5, 300, 1e5, 1e15]
REAL = [-1e15, -2, 0, 1e-300, 1.5]
LINK = [-inf, -700, -40, -2, 0.3, 9, 30, inf]
PROBABILITY = [0, 1e-300, 1e-9, 0.3, 0.999, 1 - 1e-12, 1]
COUNT = [0, 1, 7, 500, 3e4, 1e15]
CUTS = [[0.5], [-1, 0.3, 2], [-1e15, 0, 1e-300, 1e15], [1, 1 + 1e-9, 40]]

# Each function takes the parameters, after x if it has one. Tails gives (log P(X <= x), log P(X > x)), and bulk a centre and a width.
Family = namedtuple("Family", "grids density tails bulk support whole")
FAMILIES = {}


def add(name, grids, density, tails, bulk, support=lambda *p: (-inf, inf), whole=False):
    FAMILIES[name] = Family(grids, density, tails, bulk, support, whole)


def times(power, logarithm):
    return 0 if power == 0 else power * logarithm


def capped_exp(t):
    return inf if t > 5000 else 0 if t < -5000 else exp(t)


def logit(p):
    return ln(p) - ln(1 - p)


def positive(*p):
    return 0, inf


def located(name, density, tails, before=(), after=()):
    """A family with a location and a scale, from its standard member."""
    n = len(before)
    standard = lambda f: lambda x, *p: f((x - p[n]) / p[n + 1], *p[:n], *p[n + 2:])
    add(name, [*before, REAL, POSITIVE, *after], lambda x, *p: standard(density)(x, *p) - log(p[n + 1]), standard(tails), lambda *p: p[n:n + 2])


def halved(name, density, tails, before=()):
    add(name, [*before, POSITIVE], lambda x, *p: density(x / p[-1], *p[:-1]) + log(2 / p[-1]), lambda x, *p: tails(x / p[-1], *p[:-1]),
        lambda *p: (0, p[-1]), positive)


def normal(z):
    return -z * z / 2 - log(2 * pi) / 2


def student(z, degrees):
    return -(degrees + 1) / 2 * log1p(z * z / degrees) - log(degrees) / 2 - log_beta(degrees / 2, mpf(0.5))


def absolute_student_tails(z, degrees):
    return beta_tails(mpf(0.5), degrees / 2, ln(z * z / degrees))


def symmetric(beyond):
    """From the log probability of an absolute value above that of z."""
    def tails(z, *p):
        side = beyond(abs(z), *p) - log(2)
        return (side, complement(side)) if z < 0 else (complement(side), side)
    return tails


def skew_normal(z, shape):
    return log(2) + normal(z) + normal_log_cdf(shape * z)


def skew_normal_tails(z, shape):
    if abs(z) > 1e30:
        return None
    def density(t):
        skewed = shape * t
        with workdps(30):
            log_cdf = normal_log_cdf(+skewed) if abs(skewed) < 1e3 else None
        if log_cdf is None:
            log_cdf = 0 if skewed > 0 else normal(skewed) - log(-skewed) + log1p(-1 / skewed ** 2 + 3 / skewed ** 4)
        return log(2) + normal(t) + log_cdf

    # The density has a cliff at 0, so an integral that crosses it starts from there on both sides.
    def side(direction):
        if z * direction > 0:
            return log_integral(density, z, direction)
        from_zero = log(atan2(1, -direction * shape) / pi)
        return from_zero if z == 0 else log_sum([from_zero, between()])

    def between():
        cliff = min(abs(z), 12 / abs(shape)) if shape else abs(z)
        sign = 1 if z > 0 else -1
        beyond = [log_integral(density, sign * cliff, sign, abs(z) - cliff)] if cliff < abs(z) else []
        return log_sum([log_integral(density, 0, sign, cliff, cliff / 12), *beyond])
    return from_lesser(lambda: side(-1), lambda: side(1), z < 0)


def of_hazard(hazard):
    return (0, -inf) if hazard == inf else (complement(-hazard) if hazard < 5000 else 0, -hazard)


def of_log_hazard(t):
    return (t, 0) if t < -5000 else of_hazard(capped_exp(t))


located("Normal", normal, lambda z: (normal_log_cdf(z), normal_log_cdf(-z)))
located("StudentT", student, symmetric(lambda z, degrees: absolute_student_tails(z, degrees)[1]), before=[POSITIVE])
located("Cauchy", lambda z: -log(pi * (1 + z * z)), symmetric(lambda z: log(2 * atan2(1, z) / pi)))
located("Laplace", lambda z: -abs(z) - log(2), symmetric(lambda z: -z))
located("Logistic", lambda z: -softplus(z) - softplus(-z), lambda z: (-softplus(-z), -softplus(z)))
located("Gumbel", lambda z: -z - capped_exp(-z), lambda z: of_log_hazard(-z)[::-1])
located("SkewNormal", skew_normal, skew_normal_tails, after=[[-1e15, -3, 0, 1e-300, 0.7, 200]])
halved("HalfNormal", normal, lambda z: gamma_tails(mpf(0.5), z * z / 2))
halved("HalfCauchy", lambda z: student(z, mpf(1)), lambda z: absolute_student_tails(z, mpf(1)))
halved("HalfStudentT", student, absolute_student_tails, before=[POSITIVE])

add("LogNormal", [[-2, 0, 1e-300, 1.5], POSITIVE[1:]], lambda x, m, s: normal((log(x) - m) / s) - log(s * x) if x > 0 else -inf,
    lambda x, m, s: (normal_log_cdf((log(x) - m) / s), normal_log_cdf((m - log(x)) / s)), lambda m, s: (exp(m), exp(m) * s), positive)
add("Exponential", [POSITIVE], lambda x, rate: log(rate) - rate * x, lambda x, rate: of_hazard(rate * x), lambda rate: (1 / rate, 1 / rate), positive)
add("Gamma", [POSITIVE, POSITIVE], lambda x, a, b: a * log(b) + times(a - 1, ln(x)) - b * x - loggamma(a), lambda x, a, b: gamma_tails(a, b * x),
    lambda a, b: (a / b, sqrt(a) / b), positive)
add("InverseGamma", [POSITIVE, POSITIVE], lambda x, a, b: a * log(b) - (a + 1) * log(x) - b / x - loggamma(a) if x > 0 else -inf,
    lambda x, a, b: gamma_tails(a, b / x)[::-1], lambda a, b: (b / a, b / a ** 1.5), positive)
add("Weibull", [POSITIVE, POSITIVE], lambda x, k, s: log(k / s) + times(k - 1, ln(x / s)) - capped_exp(k * ln(x / s)),
    lambda x, k, s: of_log_hazard(k * log(x / s)), lambda k, s: (s, s / k), positive)
add("Pareto", [POSITIVE, POSITIVE], lambda x, m, a: log(a / x) + a * log(m / x), lambda x, m, a: of_hazard(a * log(x / m)),
    lambda m, a: (m, m / a), lambda m, a: (m, inf))
add("Uniform", [REAL, [1e-300, 2, 1e15]], lambda x, a, b: -log(b - a), lambda x, a, b: (-log1p((b - x) / (x - a)), -log1p((x - a) / (b - x))),
    lambda a, b: ((a + b) / 2, (b - a) / 4), lambda a, b: (a, b))
add("Beta", [POSITIVE, POSITIVE], lambda x, a, b: times(a - 1, ln(x)) + times(b - 1, ln(1 - x)) - log_beta(a, b),
    lambda x, a, b: beta_tails(a, b, logit(x)), lambda a, b: (a / (a + b), sqrt(a * b / (a + b + 1)) / (a + b)), lambda a, b: (0, 1))

HALF_TURN = mpf(3.141592653589793)


def von_mises_tails(x, location, k):
    constant = log(2 * pi * besseli(0, k))
    density = lambda t: k * cos(t - location) - constant
    turns = [location + n * pi for n in range(-9, 9)]

    def arc(start, end):
        stops = [start, *[t for t in turns if start < t < end], end]
        downhill = [(a, 1, b - a) if density(a) > density(b) else (b, -1, b - a) for a, b in zip(stops, stops[1:])]
        return log_sum([log_integral(density, *piece) for piece in downhill])
    return from_lesser(lambda: arc(-HALF_TURN, x), lambda: arc(x, HALF_TURN), True)


add("VonMises", [[-2, 0, 3, 10], [0, *POSITIVE]], lambda x, m, k: k * cos(x - m) - log(2 * pi * besseli(0, k)), von_mises_tails,
    lambda m, k: (m, 1 / sqrt(1 + k)), lambda m, k: (-HALF_TURN, HALF_TURN))


def by_link(name, grids, link, density, tails, bulk, support):
    """Counts, whose formulas take what the link makes of the parameters."""
    given = lambda f: lambda x, *p: f(x, *link(*p))
    add(name, grids, given(density), given(tails), lambda *p: bulk(*link(*p)), lambda *p: support(*link(*p)), whole=True)


def log_choose(n, k):
    return loggamma(n + 1) - loggamma(k + 1) - loggamma(n - k + 1)


BINOMIAL = (lambda x, n, t: log_choose(n, x) - times(x, softplus(-t)) - times(n - x, softplus(t)), lambda x, n, t: beta_tails(n - x, x + 1, -t),
            lambda n, t: (n * exp(-softplus(-t)), 1 + sqrt(n * exp(-softplus(t) - softplus(-t)))), lambda n, t: (0, n))
POISSON = (lambda x, m: times(x, ln(m)) - m - loggamma(x + 1) if m < inf else -inf, lambda x, m: gamma_tails(x + 1, m)[::-1],
           lambda m: (m, 1 + sqrt(m)), positive)
FAILURES = (lambda x, r, t: log_choose(x + r - 1, x) - r * softplus(-t) - times(x, softplus(t)), lambda x, r, t: beta_tails(r, x + 1, t),
            lambda r, t: (r * exp(-t), 1 + sqrt(r * exp(-t) * (1 + exp(-t)))), positive)
by_link("Bernoulli", [PROBABILITY], lambda p: (1, logit(p)), *BINOMIAL)
by_link("BernoulliLogit", [LINK], lambda t: (1, t), *BINOMIAL)
by_link("Binomial", [COUNT, PROBABILITY], lambda n, p: (n, logit(p)), *BINOMIAL)
by_link("BinomialLogit", [COUNT, LINK], lambda n, t: (n, t), *BINOMIAL)
by_link("Poisson", [[0, *POSITIVE]], lambda m: (m,), *POISSON)
by_link("PoissonLog", [LINK], lambda t: (exp(t),), *POISSON)
by_link("Geometric", [PROBABILITY[1:]], lambda p: (mpf(1), logit(p)), *FAILURES)
by_link("NegativeBinomial", [POSITIVE, PROBABILITY[1:]], lambda r, p: (r, logit(p)), *FAILURES)
by_link("NegativeBinomialMean", [[0, *POSITIVE], POSITIVE], lambda m, r: (r, log(r) - ln(m)), *FAILURES)
add("DiscreteUniform", [[-1e15, -3, 0], [0, 6, 1e15]], lambda x, a, b: -log(b - a + 1),
    lambda x, a, b: (log((x - a + 1) / (b - a + 1)), log((b - x) / (b - a + 1))), lambda a, b: ((a + b) / 2, (b - a) / 4), lambda a, b: (a, b), True)


def beta_binomial(x, n, a, b):
    return log_choose(n, x) + log_beta(x + a, n - x + b) - log_beta(a, b)


def beta_binomial_tails(x, n, a, b):
    if n > 1e4:
        return None
    masses = [exp(beta_binomial(mpf(0), n, a, b))]
    for k in range(int(n)):
        masses.append(masses[-1] * (n - k) * (k + a) / ((k + 1) * (n - k - 1 + b)))
    return summed_tails(lambda k: log(masses[int(k)]), x, n)


add("BetaBinomial", [[0, 1, 7, 500, 5000, 1e15], POSITIVE, POSITIVE], beta_binomial, beta_binomial_tails,
    lambda n, a, b: (n * a / (a + b), 1 + sqrt(n * a * b * (a + b + n) / (a + b + 1)) / (a + b)), lambda n, a, b: (0, n), True)


def ordinal(name, log_cdf):
    def density(x, eta, cuts):
        x = int(x)
        if x in (0, len(cuts)):
            return log_cdf(cuts[0] - eta if x == 0 else eta - cuts[-1])
        low, high = cuts[x - 1] - eta, cuts[x] - eta
        near, far = (high, low) if low + high < 0 else (-low, -high)
        return -inf if near == -inf else log_cdf(near) + complement(max(log_cdf(far) - log_cdf(near), -5000))
    add(name, [LINK, CUTS], density, lambda x, eta, cuts: (log_cdf(cuts[int(x)] - eta), log_cdf(eta - cuts[int(x)])),
        lambda eta, cuts: (1, 1), lambda eta, cuts: (0, len(cuts)), True)


ordinal("OrderedLogistic", lambda z: -softplus(-z))
ordinal("OrderedProbit", lambda z: normal_log_cdf(z) if z > -inf else -inf)


def with_zeros(form, name, grids):
    """Named as the method that wraps, then the one that it wraps."""
    inner = FAMILIES[name]

    def log_weight(share, p):
        return ln(1 - share) - (complement(inner.density(mpf(0), *p)) if form == "Hurdle" else 0)

    def density(x, share, *p):
        of_counts = log_weight(share, p) + inner.density(x, *p)
        return of_counts if x > 0 else ln(share) if form == "Hurdle" else log_sum([ln(share), of_counts])

    def tails(x, share, *p):
        lower, upper = inner.tails(x, *p)
        if form == "Hurdle":
            lower = -inf if x == 0 else lower + complement(max(inner.density(mpf(0), *p) - lower, -5000))
        upper = ln(1 - share) if form == "Hurdle" and x == 0 else log_weight(share, p) + upper
        return from_lesser(lambda: log_sum([ln(share), log_weight(share, p) + lower]), lambda: upper, False)
    add(f"{form} {name}", [PROBABILITY, *grids], density, tails, lambda share, *p: inner.bulk(*p), positive, True)


with_zeros("ZeroInflated", "PoissonLog", [LINK[:-1]])
with_zeros("Hurdle", "Poisson", [POSITIVE])
