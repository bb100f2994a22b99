# Writes core/internal/notation/testdata/calls.tsv: calls that mean the same in R and in a formula, each with
# a point, R's value there, and its slope by Richardson's extrapolation. Run from the repository root.

continuous <- c(
  "norm(x, 1, 2)", "exp(x)", "exp(x, rate = 3)", "gamma(x, 2.5, 3)", "gamma(x, shape = 2.5, scale = 3)", "beta(x, 2, 5)",
  "beta(x, shape2 = 0.5, shape1 = 3)", "unif(x)", "unif(x, -1, 3)", "t(x, 5)", "chisq(x, 3)", "f(x, 3, 7)",
  "cauchy(x, 1, 2)", "logis(x, 1, 2)", "lnorm(x, 0.5, 2)", "weibull(x, 2, 3)"
)
discrete <- c(
  "binom(x, 10, 0.3)", "binom(x, size = 10, prob = 0.3)", "pois(x, 3)", "geom(x, 0.3)", "nbinom(x, 3, 0.4)",
  "nbinom(x, size = 3, mu = 2)", "hyper(x, 7, 5, 4)"
)
with_option <- function(calls, option) sub("\\)$", paste0(", ", option, ")"), calls)
both <- c(continuous, discrete)

rows <- function(calls, points, sloped = TRUE) {
  unlist(lapply(calls, function(call) {
    f <- function(x) suppressWarnings(eval(parse(text = call)))
    difference <- function(x, h) (f(x + h) - f(x - h)) / (2 * h)
    slope <- function(x, h = 1e-4 * abs(x)) if (sloped) (4 * difference(x, h) - difference(x, 2 * h)) / 3 else NaN
    sapply(points, function(x) sprintf("%s\t%.17g\t%.17g\t%.17g", call, x, f(x), slope(x)))
  }))
}

writeLines(c(
  rows(paste0(c("d", "p", "q"), rep(continuous, each = 3)), 0.7),
  rows(with_option(paste0("d", continuous), "log = TRUE"), 0.3),
  rows(with_option(paste0(c("p", "q"), rep(continuous, each = 2)), "lower.tail = FALSE"), 0.3),
  rows(paste0("d", both), c(-2, 2.5, 3), sloped = FALSE),
  rows(paste0(c("p", "q"), rep(discrete, each = 2)), c(0.45, 2), sloped = FALSE),
  rows(c("dt(x, 5, 1)", "pchisq(x, 3, ncp = 2)", "df(x, 3, 7, 2)"), 1.5, sloped = FALSE),
  rows(c("pgamma(x, 2, lower.tail = FALSE, log.p = TRUE)", "dgamma(x, 3, log = TRUE)", "log(dpois(2, x))"), 600),
  # The parameters vary.
  rows(c(
    "dnorm(1, x, x, log = TRUE)", "dexp(2, x)", "dgamma(2, 3 * x, x)", "dgamma(2, 3, scale = x)", "dbeta(0.2, x, 1 + x)",
    "dunif(0.1, 0, x)", "dt(1, x)", "dchisq(2, x)", "df(2, x, 3 * x)", "dcauchy(1, x, x)", "dlogis(1, x, x)",
    "dlnorm(2, x, x)", "dweibull(2, x, 1 + x)", "dbinom(7, 10, x)", "dpois(3, x)", "dgeom(2, x)", "dnbinom(2, 3 * x, x)",
    "dnbinom(2, 3, mu = x)"
  ), 0.6),
  rows(c("pbinom(3, 10, x)", "qgamma(0.3, x, x)", "dbinom(7, 10, x)", "dpois(2, x)", "dbinom(0, 10, x)"), c(-1, 0.4, 1), FALSE),
  rows("dhyper(2, x, 5, 4)", 7, sloped = FALSE),
  rows(sprintf("bessel%s(x, %s)", c("I", "K"), rep(c(0, 1, 0.5, -0.3, -1.5, 2.7, 30), each = 2)), c(0.001, 0.7, 12, 300, 650)),
  rows(sprintf("bessel%s(x, %s, expon.scaled = TRUE)", c("I", "K"), rep(c(0, 3.5, 450), each = 2)), c(400, 2e4))
), "core/internal/notation/testdata/calls.tsv")
