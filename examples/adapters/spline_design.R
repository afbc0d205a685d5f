# R's package splines: Rscript spline_design.R
# jsonlite reads every double exactly, which R's own parser does not promise.
numbers <- function(x, between = " ") paste(sprintf("%.17g", x), collapse = between)

answer <- function(case) {
  if (!is.null(case$weights) || length(case$degree) > 1) return("skip")
  if (!is.null(case$at) && case$derivative <= case$degree) {
    basis <- splines::splineDesign(case$knots, case$at, case$degree + 1, case$derivative)
    return(numbers(t(if (is.null(case$operation)) basis %*% case$points else basis)))
  }
  if (!identical(case$ends, "natural") || !is.null(case$knots)) return("skip")
  if (case$degree != 3 || ncol(case$values) > 1) return("skip")
  s <- splines::interpSpline(case$sites, case$values[, 1], bSpline = TRUE)
  sprintf('{"degree": 3, "knots": [%s], "points": [%s]}', numbers(s$knots, ","),
          numbers(s$coefficients, ","))
}

input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  cat(tryCatch(answer(jsonlite::fromJSON(line)),
               error = function(refusal) paste("error", conditionMessage(refusal))), "\n")
  flush(stdout())
}
