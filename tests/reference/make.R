# Writes r-output.json, which the tests compare with so that they need no R.
# Run it in this folder: Rscript make.R   (needs the packages survival and KMsurv)
library(survival)
library(KMsurv)

json <- function(x) {
  if (is.list(x)) {
    parts <- vapply(x, json, "")
    if (is.null(names(x))) return(paste0("[\n", paste(parts, collapse = ",\n"), "\n]"))
    return(paste0("{", paste0('"', names(x), '": ', parts, collapse = ",\n "), "}"))
  }
  if (is.character(x)) return(paste0('"', x, '"'))
  paste0("[", paste(ifelse(is.finite(x), sprintf("%.15g", x), "null"), collapse = ","), "]")
}

life <- function(breaks, n, deaths, censored) {
  c(list(breaks = breaks, n = n), as.list(lifetab(breaks, n, censored, deaths)))
}

curve <- function(name, time, event, entry = NULL, weights = NULL) {
  y <- if (is.null(entry)) Surv(time, event) else Surv(entry, time, event)
  fit <- function(type, level = 0.95) survfit(y ~ 1, weights = weights, conf.type = type, conf.int = level, robust = FALSE)
  limits <- function(f) {
    q <- quantile(f, c(0.25, 0.5, 0.75))
    list(lower = f$lower, upper = f$upper, quantile = q$quantile, quantile_lower = q$lower, quantile_upper = q$upper)
  }
  f <- fit("plain")
  limit <- round(0.8 * max(time), 2)
  area <- survival:::survmean(f, rmean = limit)$matrix
  list(name = name, given = Filter(length, list(time = time, event = event, entry = entry, weights = weights)),
       time = f$time, at_risk = f$n.risk, deaths = f$n.event, censored = f$n.censor, survival = f$surv,
       se = f$surv * f$std.err, cumulative_hazard = f$cumhaz, se_cumulative_hazard = f$std.chaz,
       limit = limit, mean = area[["rmean"]], se_mean = area[["se(rmean)"]],
       plain = limits(f), log = limits(fit("log", 0.9)), "log-log" = limits(fit("log-log")))
}

# survdiff takes neither weights nor late entry. Whole weights are repeated rows, and with
# late entry the log-rank test is the score test of a Cox model with exact ties.
test <- function(name, time, event, group, entry = NULL, weights = NULL) {
  given <- Filter(length, list(time = time, event = event, group = group, entry = entry, weights = weights))
  if (!is.null(entry)) {
    score <- coxph(Surv(entry, time, event) ~ factor(group), ties = "exact", iter.max = 0)$score
    return(list(name = name, given = given, statistic = score, p = pchisq(score, length(unique(group)) - 1, lower.tail = FALSE)))
  }
  rows <- rep(seq_along(time), if (is.null(weights)) 1 else weights)
  d <- survdiff(Surv(time[rows], event[rows]) ~ group[rows])
  list(name = name, given = given, statistic = d$chisq, p = d$pvalue, observed = d$obs, expected = d$exp, variance = diag(d$var))
}

set.seed(1958)
n <- 40
time <- ceiling(rexp(n, 0.12))
event <- rbinom(n, 1, 0.7)
entry <- floor(runif(n) * time * 0.6)
whole <- sample(1:4, n, replace = TRUE)
group <- sample(1:4, n, replace = TRUE)

writeLines(json(list(
  made_with = paste("R", getRversion(), "survival", packageVersion("survival"), "KMsurv", packageVersion("KMsurv")),
  life_tables = list(
    life(c(0, 0.5, 2, 3, 7, 12, 20), 180, c(14, 31, 9, 40, 22, 11), c(3, 7, 0, 15, 18, 10)),
    life(c(0, 30, 90, 180, 365, 730), 1000, c(120, 0, 85, 64, 50), c(5, 41, 77, 130, 200)),
    life(c(2, 3, 5, 10), 9, c(1, 2, 3), c(1, 0, 1))),
  curves = list(
    curve("ties", time, event),
    curve("distinct times", round(rweibull(25, 1.4, 9), 3), rbinom(25, 1, 0.6)),
    curve("late entry", time, event, entry),
    curve("whole weights", time, event, weights = whole),
    curve("fractional weights", time, event, weights = round(runif(n, 0.2, 3), 2)),
    curve("late entry and weights", time, event, entry, whole),
    curve("no censoring", c(6, 1, 4, 2, 8, 3, 5, 7), rep(1, 8)),
    curve("ends on one half", c(0, 2, 3, 9), c(1, 1, 0, 0))),
  tests = list(
    test("two groups", time, event, group %% 2),
    test("three groups", time, event, group %% 3),
    test("four groups", time, event, group),
    test("weights", time, event, group %% 2, weights = whole),
    test("late entry", time, event, group %% 3, entry = entry),
    test("a group with no deaths", c(1, 2, 3, 4, 1, 2, 2, 5), c(0, 0, 0, 0, 1, 1, 0, 1), rep(1:2, each = 4)))
)), "r-output.json")
