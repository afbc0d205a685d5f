/* Rational Bezier segments in integers, and de Casteljau's subdivision of them. The checker and the
 * distance rest on this alone: it shares no code with the search for breakpoints. */
#ifndef POSITIVE_SEGMENT_H
#define POSITIVE_SEGMENT_H

#include "spline/spline.h"

/* Homogeneous Bezier points, all times one positive number. */
typedef struct {
    slong degree, dimension;
    fmpq_t from, to;
    fmpz *columns; /* degree + 1 for each coordinate, and then the weights */
} segment;

/* With zeros for its points. */
void segment_make(segment *s, slong degree, slong dimension, const fmpq_t from, const fmpq_t to);

/* Span l of a curve whose spans are Bezier segments. */
void segment_init(segment *s, const kn_spline *curve, slong l);

/* The same polynomials on [from, to]. That may reach outside, but `to` is above whole->from. */
void segment_init_part(segment *s, const segment *whole, const fmpq_t from, const fmpq_t to);

void segment_clear(segment *s);

static inline const fmpz *segment_weights(const segment *s) {
    return s->columns + s->dimension * (s->degree + 1);
}

/* The denominator alone. It borrows all from the segment, and is not to be cleared. */
static inline segment segment_weights_view(const segment *s) {
    segment view = *s;
    view.columns += s->dimension * (s->degree + 1);
    view.dimension = 0;
    return view;
}

/* For two segments on one interval: coordinate c of a minus that of b is a quotient, with
 * `segment_gap` above and `segment_common_weight` below. Coefficient k of either result is C(2n, k)
 * times Bernstein coefficient k. */
void segment_gap(fmpz_poly_t gap, const segment *a, const segment *b, slong c);
void segment_common_weight(fmpz_poly_t product, const segment *a, const segment *b);

/* drift.c: raises `bound` to a proved upper bound of the Euclidean distance between two curves at
 * equal parameters, over the domain that they share. They have one degree and dimension and are in
 * Bezier form, and the denominator of `truth` is positive. As a rule the bound is within 1/8 of the
 * largest distance; it is infinite if `rounded` may have a pole, or once the limit on work is
 * reached. */
kn_status drift_bound(mag_t bound, const kn_spline *rounded, const kn_spline *truth,
                      const limits *bounds, kn_error *error);

/* The next span after l that is not empty, or a->functions. Start from a->degree - 1. */
slong next_span(const axis *a, slong l);

#endif
