"""The distributions that take or give vectors and matrices: (name, density, lists of arguments, values)."""
from mpmath import det, eigsy, inf, log, log1p, loggamma, matrix, mpf, pi
from families import times
from tails import ln, log_beta, log_sum

SCALE, TINY, HUGE = [[2, 0.5], [0.5, 1]], [[2e-300, 5e-301], [5e-301, 1e-300]], [[2e15, 5e14], [5e14, 1e15]]
INDEFINITE, LOPSIDED = [[1, 2], [2, 1]], [[1, 0.5], [0.1, 1]]


def is_covariance(x):
    return matrix(x) == matrix(x).T and min(eigsy(matrix(x), eigvals_only=True)) > 0


def squared_distance(x, location, scale):
    d = matrix(x) - matrix(location)
    return (d.T * matrix(scale) ** -1 * d)[0]


def normal(x, mean, covariance):
    return -(squared_distance(x, mean, covariance) + log(det(2 * pi * matrix(covariance)))) / 2


def student(x, degrees, location, scale):
    half = (degrees + len(x)) / 2
    return loggamma(half) - loggamma(degrees / 2) - log(det(degrees * pi * matrix(scale))) / 2 - half * log1p(squared_distance(x, location, scale) / degrees)


def dirichlet(x, a):
    if min(x) < 0 or abs(sum(x) - 1) > 1e-8:
        return -inf
    return loggamma(sum(a)) + sum(times(ai - 1, ln(xi)) - loggamma(ai) for xi, ai in zip(x, a))


def tallies(log_mass):
    def density(x, n, p):
        if sum(x) != n or min(x) < 0 or any(k % 1 for k in x):
            return -inf
        return loggamma(n + 1) - sum(loggamma(k + 1) for k in x) + log_mass(x, n, p)
    return density


multinomial = tallies(lambda x, n, w: sum(times(k, ln(wk / sum(w))) for k, wk in zip(x, w)))
dirichlet_multinomial = tallies(lambda x, n, a: loggamma(sum(a)) - loggamma(n + sum(a)) + sum(loggamma(k + ak) - loggamma(ak) for k, ak in zip(x, a)))


def categorical_log(x, logs):
    return logs[int(x)] - log_sum(logs) if x in range(len(logs)) else -inf


def wishart(x, degrees, scale):
    if not is_covariance(x):
        return -inf
    n, x, scale = len(x), matrix(x), matrix(scale)
    ratio = scale ** -1 * x
    log_gamma = n * (n - 1) * log(pi) / 4 + sum(loggamma((degrees - j) / 2) for j in range(n))
    return ((degrees - n - 1) * log(det(x)) - sum(ratio[i, i] for i in range(n)) - degrees * log(det(2 * scale))) / 2 - log_gamma


def inverse_wishart(x, degrees, scale):
    inverse = lambda m: ((matrix(m) ** -1 + matrix(m).T ** -1) / 2).tolist()
    return wishart(inverse(x), degrees, inverse(scale)) - (len(x) + 1) * log(det(matrix(x))) if is_covariance(x) else -inf


def lkj(x, size, eta):
    if not is_covariance(x) or any(x[i][i] != 1 for i in range(len(x))):
        return -inf
    shapes = [(size - k, eta + (size - k - 1) / 2) for k in range(1, int(size))]
    return (eta - 1) * log(det(matrix(x))) - sum(count * ((2 * b - 1) * log(2) + log_beta(b, b)) for count, b in shapes)


def lkj_of_factor(x, size, eta):
    n = len(x)
    if any(x[i][i] <= 0 or any(x[i][i + 1:]) or abs(sum(v * v for v in x[i]) - 1) > 1e-8 for i in range(n)):
        return -inf
    identity = [[int(i == j) for j in range(n)] for i in range(n)]
    return lkj(identity, size, eta) + sum((n - 1 - i + 2 * (eta - 1)) * log(1 - sum(v * v for v in x[i][:i])) / 2 for i in range(n))


def singular_normal(x, precision, sd):
    values, vectors = eigsy(precision)
    total = mpf(0)
    for i, value in enumerate(values):
        along = (vectors[:, i].T * matrix(x))[0]
        if abs(value) > 1e-100:
            total += (log(value / (2 * pi * sd * sd)) - value * (along / sd) ** 2) / 2
        elif abs(along) > 1e-8 * sum(map(abs, x)):
            return -inf
    return total


def sum_to_zero(x, length, sd):
    return singular_normal(x, matrix([[(i == j) - 1 / length for i in range(len(x))] for j in range(len(x))]), sd)


def autoregression(x, nodes, starts, ends, sd):
    precision = matrix(len(x))
    for i, j in {(int(min(edge)), int(max(edge))) for edge in zip(starts, ends)}:
        precision[i, j] = precision[j, i] = -1
    for i in range(len(x)):
        precision[i, i] = -sum(precision[i, :]) or 1
    return singular_normal(x, precision, sd)


SOME, SDS = [1e-300, 0.05, 2.5, 1e15], [1e-150, 0.05, 2.5, 1e15]
POINTS = [[0, 0], [1e-150, -2e-150], [0.3, -1], [1e7, 1e100]]
SHARES = [[1e-300, 1e-300, 1e-300], [0.001, 1, 2.5], [1e15, 2e15, 1e15]]
TALLIES = [[0, 0, 0], [2, 0, 5], [2, 1, 5], [8, -1, 0], [2.5, 0, 4.5], [2.5e14, 5e14 + 3e7, 2.5e14 - 3e7]]
MATRICES = [SCALE, TINY, HUGE, INDEFINITE, LOPSIDED]
CORRELATIONS = [[[1, r, 0], [r, d, s], [0, s, 1]] for r, s, d in [(0, 0, 1), (1e-8, 0, 1), (0.5, -0.7, 1), (0.9, 0.9, 1), (0, 0, 2)]]
FACTORS = [[[1, 0, u], [r, d, 0], [0, 0.8, 0.6]] for r, d, u in [(0, 1, 0), (1e-8, 1, 0), (-0.6, 0.8, 0), (0.6, -0.8, 0), (0.6, 0.6, 0), (0, 1, 0.1)]]
ARRAYS = [
    ("MultivariateNormal", normal, [[[0, 0], scale] for scale in (SCALE, TINY, HUGE)], POINTS),
    ("MultivariateNormalCholesky", lambda x, mean, lower: normal(x, mean, matrix(lower) * matrix(lower).T),
     [[[0, 0], [[2 * unit, 0], [-unit, unit]]] for unit in (1, 1e-150, 1e15)], POINTS),
    ("MultivariateNormalPrecision", lambda x, mean, precision: normal(x, mean, matrix(precision) ** -1),
     [[[0, 0], scale] for scale in (SCALE, TINY, HUGE)], POINTS),
    ("MultivariateStudentT", student, [[degrees, [0, 0], scale] for degrees, scale in zip(SOME, (SCALE, TINY, SCALE, HUGE))], [*POINTS, [1e200, 0]]),
    ("Dirichlet", dirichlet, [[a] for a in SHARES], [[0.25, 0.5, 0.25], [0.5, 0, 0.5], [1e-300, 0.5, 0.5], [3, 4, 1], [-0.25, 0.75, 0.5]]),
    ("Multinomial", multinomial, [[0, [1, 2, 1]], [7, [1, 0, 2]], [7, [1e-300, 1, 1e15]], [1e15, [1, 2, 1]]], TALLIES),
    ("DirichletMultinomial", dirichlet_multinomial, [[n, a] for n in (7, 1e15) for a in SHARES], TALLIES[1:]),
    ("Categorical", lambda x, w: categorical_log(x, list(map(ln, w))), [[[1, 0, 2]], [[1e-300, 1, 1e15]]], [-1, 0, 0.5, 1, 2, 3]),
    ("CategoricalLog", categorical_log, [[[0, -inf, 2]], [[-1e15, -700, 30]]], [-1, 0, 0.5, 1, 2, 3]),
    ("Wishart", wishart, [[1 + 1e-9, SCALE], [4.5, TINY], [1e15, [[2e-15, 5e-16], [5e-16, 1e-15]]]], MATRICES),
    ("InverseWishart", inverse_wishart, [[1 + 1e-9, SCALE], [4.5, TINY], [1e15, HUGE]], MATRICES),
    ("Lkj", lkj, [[3, eta] for eta in SOME], CORRELATIONS),
    ("LkjCholesky", lkj_of_factor, [[3, eta] for eta in SOME], FACTORS),
    ("SumToZeroNormal", sum_to_zero, [[3, sd] for sd in SDS], [[0, 0, 0], [1e-150, -1e-150, 0], [1, 2, -3], [1, 2, 3]]),
    # A triangle with a tail, a pair that is listed twice, and an island.
    ("IntrinsicAutoregression", autoregression, [[7, [0, 1, 2, 2, 4, 5], [1, 2, 0, 3, 5, 4], sd] for sd in SDS],
     [[0] * 7, [1, 2, -4, 1, 0.5, -0.5, 3], [1, 2, -4, 0, 0.5, 0.5, 0]]),
]
