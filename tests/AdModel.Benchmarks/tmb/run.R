# Builds, times or fits a TMB twin in the working folder, and prints "result" and some numbers for each repeat.
# Usage: Rscript run.R build|gradient|fit ENGINE REPEATS
suppressMessages(library(TMB))
arguments <- commandArgs(trailingOnly = TRUE)
say <- function(...) cat("result", sprintf("%.17g", c(...)), "\n")
now <- function() as.numeric(Sys.time())

if (arguments[1] == "build") {
  start <- now()
  compile("twin.cpp", flags = "-O2", framework = arguments[2], safebounds = FALSE, libtmb = FALSE)
  say(now() - start)
  quit()
}

source("inputs.R")
dyn.load(dynlib("twin"))
record <- function(idle = 0) {
  map <- lapply(parameters[fixed], function(values) factor(rep(NA, length(values))))
  MakeADFun(c(data, idle = idle), parameters, map, random = random, DLL = "twin", silent = TRUE)
}

# One forward and one reverse sweep, which give the value and the gradient.
seconds_per_sweep <- function(model, count) {
  point <- model$par
  start <- now()
  for (sweep in seq_len(count)) model$gr(point)
  (now() - start) / count
}

if (arguments[1] == "gradient") {
  model <- record()
  # With the same parameters and an empty tape, all that is left is the cost of the call from R.
  empty <- record(idle = 1)
  count <- ceiling(0.3 / seconds_per_sweep(model, 200))
}

for (turn in seq_len(as.integer(arguments[3]))) {
  if (arguments[1] == "gradient") {
    seconds <- seconds_per_sweep(model, count) - seconds_per_sweep(empty, count)
    say(seconds, model$fn(model$par), model$gr(model$par))
  } else {
    start <- now()
    model <- record()
    names <- names(model$par)
    limits <- list(eval.max = 10000, iter.max = 10000)
    fit <- nlminb(model$par, model$fn, model$gr, lower = lower[names], upper = upper[names], control = limits)
    errors <- suppressWarnings(summary(sdreport(model, fit$par, getReportCovariance = FALSE)))
    say(now() - start, fit$objective, errors[1, 2])
  }
}
