/* A curve as one reduced quotient of polynomials for each span, and its poles. */
#ifndef POSITIVE_SPANS_H
#define POSITIVE_SPANS_H

#include "positive/roots.h"
#include "evaluate/piece.h"

typedef struct {
    const fmpq *from, *to; /* knots of the curve */
    exact_piece piece;     /* in lowest terms */
    /* The factor that the denominator shared with all numerators: primitive, and 1 if there was
     * none. A curve without points has nothing cancelled. */
    fmpz_poly_t cancelled;
} reduced_span;

/* The spans that are not empty, in order. Borrows the curve. */
typedef struct {
    const kn_spline *curve;
    reduced_span *at;
    slong count;
} span_list;

/* KN_UNDEFINED if the denominator is 0 on a whole span. Clear the list either way. */
kn_status span_list_init(span_list *spans, const kn_spline *curve, const limits *bounds,
                         kn_error *error);
void span_list_clear(span_list *spans);

/* Adds the poles in the domain to an empty list, each with its minimal polynomial and its order as
 * the multiplicity. At a knot that is the higher order of the two sides; the seam of a periodic
 * curve counts once, at the start. Clear the list either way. */
kn_status span_list_poles(root_list *poles, const span_list *spans, const limits *bounds,
                          kn_error *error);

/* The same, from the curve. */
kn_status curve_poles(root_list *poles, const kn_spline *curve, const limits *bounds,
                      kn_error *error);

#endif
