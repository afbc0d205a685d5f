/* Whether two curves are the same function, decided exactly, and if not how far apart they are. */
#ifndef CHECK_COMPARE_H
#define CHECK_COMPARE_H

#include "spline/locate.h"

/* The largest distance is enclosed to within 2^-COMPARE_BITS of its size. */
enum { COMPARE_BITS = 60 };

/* All zeros: on the whole domain, for equality. */
typedef struct {
    bool common_part;      /* only where both are defined, whatever their domains */
    const fmpq *interval;  /* or only between these two numbers; or NULL */
    const fmpq *tolerance; /* or NULL */
} comparison_request;

/* The curves are compared as rational functions on each open interval between knots, so the value
 * that a convention gives at a jump does not count, nor does a 0/0 that cancels. */
typedef struct {
    bool pass;
    bool same;           /* on [from, to] */
    bool domains_differ; /* and the request did not say where to compare, so they cannot pass */
    bool has_poles[2];
    fmpq_t from, to;
    slong pieces; /* intervals between the knots of both */

    /* Unless they are the same: */
    slong differing_pieces; /* if some exceed the tolerance, these alone */
    fmpq_t differ_from, differ_to;
    bool unbounded;      /* their difference has a pole, near `at` */
    fmpq_t lower, upper; /* otherwise, the supremum of the Euclidean distance lies here */
    fmpq_t at;           /* and the distance here, as a limit from `side`, is at least `lower` */
    knot_side side;
    bool within_tolerance;
    slong dimension;
    fmpq *values; /* of the first curve at `at`, then of the second; NULL at a pole */
} comparison;

/* A periodic curve's domain is the whole line, but it counts as that of another curve if that spans
 * a period. KN_INVALID for surfaces, for different dimensions, and for domains that do not overlap;
 * KN_UNDEFINED if a denominator is 0 on a whole span. Clear the result, even on failure. */
kn_status compare_curves(comparison *result, const kn_spline *first, const kn_spline *second,
                         const comparison_request *request, const limits *bounds, kn_error *error);

void comparison_clear(comparison *result);

#endif
