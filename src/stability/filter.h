/* The truth about a curve on a short run of floats, in plain doubles with a rigorous slack. It
 * tells which binary32 results can be the worst, so that only those need the gauge. */
#ifndef STABILITY_FILTER_H
#define STABILITY_FILTER_H

#include "stability/gauge.h"

enum { FILTER_BATCH = 128 };

/* One coordinate at one parameter. The true value is within `slack` of anchor + offset. */
typedef struct {
    double anchor;
    double offset;
    double slack; /* infinite where the filter cannot tell */
    /* At least the reciprocals of the ulp, u S and u M; the last two within a relative 2^-31. */
    double per_unit[ERROR_METRICS];
    double least_per_ulp; /* at most the reciprocal of the ulp */
    double condition;
} enclosure;

typedef struct error_filter error_filter;

/* The curve is rounded to f32 already, and must outlive the filter. */
error_filter *filter_new(const kn_spline *curve, bool basis, const limits *bounds);
void filter_free(error_filter *self);

/* Prepares for the floats from `first` to `last`, at most 2^17 of them, all in this span. */
kn_status filter_focus(error_filter *self, slong span, double first, double last, kn_error *error);

/* For FILTER_BATCH of those floats: coordinate c at x[i] is result[c * FILTER_BATCH + i]. */
void filter_enclose(enclosure *result, const error_filter *self, const double *x);

#endif
