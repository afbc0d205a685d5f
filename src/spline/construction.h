/* A spline whose control points were computed in some arithmetic. */
#ifndef SPLINE_CONSTRUCTION_H
#define SPLINE_CONSTRUCTION_H

#include "spline/spline.h"

/* `construction c = {0};` is empty. */
typedef struct {
    kn_spline *spline; /* the computed numbers exactly; of balls, their midpoints */
    arith ar;
    void *points; /* as in the spline, but values of the arithmetic */
    void *weights;
    slong point_count;
    slong dimension;
} construction;

/* Makes room for the points, and for weights if `rational`. */
void construction_init(construction *made, slong point_count, slong dimension, bool rational,
                       const arith *ar);

/* KN_UNDEFINED for a float, KN_UNDECIDED for a ball. */
kn_status fail_not_finite(const char *what, const arith *ar, kn_error *error);

/* Makes the spline from the values, if they are finite, and from the axes of `shape`. */
kn_status construction_finish(construction *made, spline_data shape, kn_error *error);

/* Hands over the spline, which is NULL if there is none, and releases the rest. */
kn_spline *construction_release(construction *made);

void construction_free(construction *made);

/* `ar` itself if it counts operations; otherwise with a meter, started here, that bounds exact
 * work. */
arith arith_metered(const arith *ar, arith_meter *meter, const limits *bounds);

/* KN_LIMIT once that meter is exhausted. */
kn_status check_work(const arith *ar, const limits *bounds, kn_error *error);

/* One computation, whose exact work is bounded. It must not move. */
typedef struct {
    arith ar;
    arith_meter meter;
    const limits *bounds;
    const char *advice; /* what would work, if that work is too much; or NULL */
} computation;

void computation_start(computation *work, const arith *ar, const limits *bounds);

/* In place, as the arithmetic reads them; `what` names one that overflows. */
kn_status rationals_round(fmpq *numbers, slong count, const char *what, const arith *ar,
                          kn_error *error);

#endif
