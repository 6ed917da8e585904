"""Log tails by brute force: quadrature and sums at 400 digits, with none of the library's series or fractions."""
from mpmath import mp, mpf, exp, inf, log, log1p, expm1, loggamma, erfc, sqrt, pi

mp.dps = 400
with mp.workdps(25):
    NODES = list(zip(*mp.gauss_quadrature(12, "legendre")))


def ln(x):
    return log(x) if x > 0 else -inf


def complement(log_p):
    return ln(-expm1(log_p)) if log_p > -1 else log1p(-exp(log_p))


def log_sum(logs):
    top = max(logs)
    return top if top == -inf else top + log(sum(exp(x - top) for x in logs if x > top - 2000))


def log_integral(f, start, direction, length=inf, widest=1):
    """Of exp(f), which has at most one peak, in pieces over which f is straight or changes little."""
    done, step, here, pieces = mpf(0), mpf(widest), f(start), []
    peak = here
    while done < length and here > peak - 45:
        step = min(step, length - done)
        at = lambda share: f(start + direction * (done + share * step))
        middle, end = at(mpf(1) / 2), at(1)
        change = abs(end - here) + abs(middle - here)
        bend = abs(here - 2 * middle + end)
        if change > 9 or (bend > 1e-22 and step > widest) or bend > 1:
            step /= 2 if change < 1e6 else sqrt(min(change, step + 1e6))
            continue
        if bend <= 1e-22:
            pieces.append(here + log(step * (expm1(end - here) / (end - here) if end != here else 1)))
        else:
            pieces.append(here + log(step / 2 * sum(weight * exp(at((node + 1) / 2) - here) for node, weight in NODES)))
        done, here, peak = done + step, end, max(peak, end)
        step *= 1e6 if bend < 1e-60 and change < 1e-6 else 2
    return log_sum(pieces)


def from_lesser(lower, upper, lower_first):
    """Both log tails, from the one that is below a half."""
    first = (lower if lower_first else upper)()
    if first > -log(2):
        lower_first = not lower_first
        first = (lower if lower_first else upper)()
    return (first, complement(first)) if lower_first else (complement(first), first)


def of_log_concave(f, t, mode):
    return from_lesser(lambda: log_integral(f, t, -1), lambda: log_integral(f, t, 1), t < mode)


def gamma_tails(a, x):
    if x <= 0 or x == inf:
        return (-inf, 0) if x <= 0 else (0, -inf)
    constant = loggamma(a)
    if x > mpf(10) ** 60:
        upper = (a - 1) * log(x) - x - constant
        return 0, upper
    return of_log_concave(lambda t: a * t - exp(min(t, 999)) - constant if t > -999 else a * t - constant, log(x), log(a))


def softplus(t):
    return max(t, 0) + (log1p(exp(-abs(t))) if abs(t) < 5000 else 0)


def log_beta(a, b):
    return loggamma(a) + loggamma(b) - loggamma(a + b)


def beta_tails(a, b, logit):
    if abs(logit) == inf:
        return (-inf, 0) if logit < 0 else (0, -inf)
    constant = log_beta(a, b)
    return of_log_concave(lambda t: (a * t - (a + b) * softplus(t) if t < 0 else -b * t - (a + b) * softplus(-t)) - constant, logit, log(a / b))


def normal_log_cdf(z):
    if abs(z) > 1e9:
        return mpf(0) if z > 0 else -z * z / 2 - log(-z * sqrt(2 * pi)) - 1 / (z * z)
    return log(erfc(-z / sqrt(2)) / 2) if z < 0 else log1p(-erfc(z / sqrt(2)) / 2)


def summed_tails(log_mass, x, last):
    """For a count that ends at last."""
    side = lambda first, end: log_sum([log_mass(mpf(k)) for k in range(first, end + 1)])
    return from_lesser(lambda: side(0, int(x)), lambda: side(int(x) + 1, int(last)), x < last / 2)
