# R's splines::splineDesign: Rscript spline_design.R
# jsonlite reads every double exactly, which R's own parser does not promise.
input <- file("stdin", "r")
while (length(line <- readLines(input, n = 1)) > 0) {
  case <- jsonlite::fromJSON(line)
  basis <- if (is.null(case$weights) && length(case$degree) == 1) {
    tryCatch(splines::splineDesign(case$knots, case$at, case$degree + 1, case$derivative),
             error = function(refusal) NULL)
  }
  cat(if (is.null(basis)) "skip" else sprintf("%.17g", t(basis %*% case$points)), "\n")
  flush(stdout())
}
