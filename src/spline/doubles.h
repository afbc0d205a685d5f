/* A spline that is made from doubles keeps them, and has no rationals: its knots, points and
 * weights are NULL. The evaluator takes it as it is, and converts the spans that need it. All other
 * code gets spline_exact of it, at the public function that it enters by. */
#ifndef SPLINE_DOUBLES_H
#define SPLINE_DOUBLES_H

#include "spline/spline.h"

typedef struct {
    const double *knots[MAX_AXES];
    const double *points;
    const double *weights;
} double_arrays;

/* As spline_new, with these arrays in place of those of `shape`. A periodic spline is exact from
 * the start, since its unrolled knots need not be doubles. */
kn_status spline_from_doubles(kn_spline **spline, const spline_data *shape,
                              const double_arrays *arrays, const limits *bounds, kn_error *error);

/* Takes over a spline of polynomial pieces whose rationals are all doubles, and returns one that
 * keeps them as such, if it is not periodic. */
kn_spline *spline_into_doubles(kn_spline *exact);

/* The same spline in rationals, which lives as long as it does. Safe among threads. */
const kn_spline *spline_exact(const kn_spline *spline);

#endif
