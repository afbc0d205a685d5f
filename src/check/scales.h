/* The sizes S and M that errors are measured against: the spline's recurrences, run on absolute
 * values. docs/checking.md defines them. They are thresholds, not results, and are computed in long
 * double for its range. */
#ifndef CHECK_SCALES_H
#define CHECK_SCALES_H

#include "spline/locate.h"
#include "number/grade.h"

typedef struct scale_finder scale_finder;

/* `format` sets the term for underflow. The spline must outlive the finder. */
scale_finder *scale_finder_new(const kn_spline *spline, const query *ask, number_format format);
void scale_finder_free(scale_finder *self);

typedef struct {
    slong spans[MAX_AXES];      /* neither is NO_SPAN */
    long double at[MAX_AXES];   /* on a periodic axis, within the first period */
    long double from[MAX_AXES]; /* the parameter before it was moved there */
    const long double *sizes;   /* |true value| of each number; needed for a rational spline only */
    /* |W|, for a rational spline; 0 will do if its terms cannot cancel. */
    long double denominator;
} scale_place;

/* query_width scales, valid until the next call. Without `componentwise` S may be left 0, which is
 * much quicker. *cancellation, unless NULL, receives the sum of |w_i| N_i over |W|, or 1. */
const error_scales *scales_at(long double *cancellation, scale_finder *self,
                              const scale_place *place, bool componentwise);

#endif
