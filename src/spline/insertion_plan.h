/* The part of knot insertion that depends on knots alone, and so is exact in every arithmetic. It
 * makes each case an insertion into an axis that is not periodic, followed by a choice of points.
 */
#ifndef SPLINE_INSERTION_PLAN_H
#define SPLINE_INSERTION_PLAN_H

#include "spline/construction.h"

/* What to do along one axis; all zeros is nothing. */
typedef struct {
    /* In any order, each as often as it is to be added. They lie in the domain, ends included; on a
     * periodic axis anywhere. */
    const fmpq *knots;
    slong count;
    /* Then make every span a Bezier segment: the axis becomes clamped and not periodic, and each
     * inner knot occurs `degree` times, or degree + 1 times if it occurred more often than that. */
    bool bezier;
} refinement;

typedef struct {
    axis open;     /* the spline's axis, unrolled further if it is to stay periodic */
    slong *source; /* the spline's point for each function of `open` */
    fmpq *added;   /* ascending */
    slong added_count;
    fmpq *merged;     /* the knots of `open`, and each added one after its equals */
    slong *kept;      /* the function on `merged` for each point of the result */
    axis_data result; /* owns its knots */
} insertion_plan;

/* Clear the plan, even on failure. */
kn_status insertion_plan_init(insertion_plan *plan, const axis *a, const refinement *wanted,
                              const limits *bounds, kn_error *error);
void insertion_plan_clear(insertion_plan *plan);

/* Refuses plans whose work would hold more numbers than the limit allows. */
kn_status insertion_check_size(const kn_spline *spline, const insertion_plan plans[MAX_AXES],
                               const limits *bounds, kn_error *error);

#endif
