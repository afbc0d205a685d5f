/* What the knots and the weights of a spline say about it. */
#ifndef SPLINE_SUMMARY_H
#define SPLINE_SUMMARY_H

#include "spline/spline.h"

typedef struct {
    slong pieces;   /* spans of positive length in the domain */
    bool has_joins; /* a knot inside the domain, or the seam of a period */
    /* If so, the knots promise this many continuous derivatives at every join: the degree less the
     * highest multiplicity. -1 allows a jump. The points may give more. */
    slong smoothness;
    bool clamped; /* each end of the domain has the multiplicity degree + 1 */
} axis_summary;

axis_summary axis_summary_of(const axis *a);

typedef struct {
    slong negative, zero, positive;
} weight_signs;

/* All 0 for a spline without weights. */
weight_signs weight_signs_of(const kn_spline *spline);

#endif
