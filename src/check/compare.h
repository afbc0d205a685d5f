/* Whether two splines are the same function, decided exactly, and if not how far apart they are. */
#ifndef CHECK_COMPARE_H
#define CHECK_COMPARE_H

#include "spline/locate.h"

/* The largest distance is enclosed to within 2^-COMPARE_BITS of its size by finding roots. Convex
 * hulls, which serve for several axes and high degrees, aim at 2^-HULL_BITS. */
enum { COMPARE_BITS = 60, HULL_BITS = 32 };

/* What may be done to the second spline's domain. Each includes those before it. */
typedef enum {
    UP_TO_NOTHING,
    UP_TO_MOVED,
    UP_TO_RESCALED,
    UP_TO_REVERSED,
    UP_TO_KINDS
} domain_change;

/* All zeros: on the whole domain, for equality. */
typedef struct {
    bool common_part;      /* only where both are defined, whatever their domains */
    const fmpq *interval;  /* or only between these two numbers on each axis; or NULL */
    const fmpq *tolerance; /* or NULL */
    domain_change up_to;
} comparison_request;

/* They are compared as rational functions on each open cell between knots, so the value
 * that a convention gives at a jump does not count, nor does a 0/0 that cancels. */
typedef struct {
    bool pass;
    bool same;           /* on [from, to] */
    bool domains_differ; /* and the request did not say where to compare, so they cannot pass */
    bool has_poles[2];
    int axes;
    fmpq from[MAX_AXES], to[MAX_AXES];
    /* The first at x is compared with the second at scale x + shift. */
    fmpq scale[MAX_AXES], shift[MAX_AXES];
    slong pieces; /* cells between the knots of both */

    /* Unless they are the same: */
    slong differing_pieces; /* if some exceed the tolerance, these alone */
    fmpq differ_from[MAX_AXES], differ_to[MAX_AXES];
    bool by_hulls;
    bool unbounded;      /* their difference has a pole, near `at`; by hulls, it may have one */
    fmpq_t lower, upper; /* otherwise, the supremum of the Euclidean distance lies here */
    fmpq at[MAX_AXES];   /* and the distance here, as a limit from `side`, is at least `lower` */
    knot_side side;
    bool within_tolerance;
    bool undecided; /* hulls could not tell the distance from the tolerance */
    slong dimension;
    fmpq *values; /* of the first curve at `at`, then of the second; NULL at a pole */
} comparison;

/* A periodic curve's domain is the whole line, but it counts as that of another curve if that spans
 * a period. KN_INVALID for different counts of axes or dimensions, and for domains that do not
 * overlap; KN_UNDEFINED if a denominator is 0 on a whole span. Clear the result, even on failure.
 */
kn_status compare_curves(comparison *result, const kn_spline *first, const kn_spline *second,
                         const comparison_request *request, const limits *bounds, kn_error *error);

void comparison_clear(comparison *result);

#endif
