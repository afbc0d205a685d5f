# Shows each finding in R by calling it directly; see confirm.py.
cat("R", "evaluate basis thorough", "`splineDesign` gives 0 for the highest derivative at the right end",
    "degree 1, Bézier, the second function, order 1, at 1",
    splines::splineDesign(c(0, 0, 1, 1), 1, 2, 1)[2], "1\n", sep = "\t")

s <- splines::interpSpline(c(0, 512, 600, 820, 1024), c(0, 0, 1, 0, 0), bSpline = TRUE)
cat("R", "interpolate", "`interpSpline` loses two digits on a long domain",
    "sites 0 512 600 820 1024, values 0 0 1 0 0, at 256",
    sprintf("%.17g", predict(s, 256)$y), "-1.164761280704239\n", sep = "\t")
