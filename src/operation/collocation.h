/* The matrix of basis values at the sites of one axis, as a band. */
#ifndef OPERATION_COLLOCATION_H
#define OPERATION_COLLOCATION_H

#include "scheme/net.h"
#include "spline/locate.h"

typedef struct {
    const axis *a;
    fmpq *sites; /* one for each point, in the caller's order, moved into the period if any */
    slong *spans;
    slong *rows; /* the equation of each site */
    slong reach; /* entries lie at most this far from the diagonal */
} collocation;

/* KN_UNDEFINED, naming a site, if the matrix is singular. Clear it either way. */
kn_status collocation_init(collocation *self, const axis *a, const fmpq *sites,
                           outside_rule outside, const limits *bounds, kn_error *error);
void collocation_clear(collocation *self);

/* From values at the sites to control points: B F = Z (Shaini, Rexhepi and Rufati, (11) and (12)).
 * Its arguments are a collocation for each axis. */
net_map collocation_solve;

/* The unknown of control point k. A periodic matrix has entries in its far corners; taking the
 * points in the order 0, n - 1, 1, n - 2, ... makes it a band of twice the width. */
static inline slong collocation_column(const collocation *self, slong k) {
    slong n = self->a->points;
    return !self->a->periodic ? k : 2 * k < n ? 2 * k : 2 * (n - k) - 1;
}

/* How far right of the diagonal elimination reaches: further if it exchanges rows. */
static inline slong band_upper(const collocation *self) {
    return self->a->periodic ? 2 * self->reach : self->reach;
}

static inline slong band_size(const collocation *self) {
    return saturating_product(self->a->points, self->reach + 1 + band_upper(self));
}

static inline slong band_index(const collocation *self, slong row, slong column) {
    return row * (self->reach + band_upper(self)) + self->reach + column;
}

/* Elimination's step k changes rows and columns up to these. */
static inline slong band_last_row(const collocation *self, slong k) {
    return FLINT_MIN(k + self->reach, self->a->points - 1);
}
static inline slong band_last_column(const collocation *self, slong k) {
    return FLINT_MIN(k + band_upper(self), self->a->points - 1);
}

/* Fills a band that holds zeros. False if a difference of knots overflows. */
typedef bool band_filler(void *band, const collocation *self, const arith *ar);
TYPED_DECLARE(band_filler, collocation_fill);

/* Replaces `width` right-hand sides, stored row by row, by the solutions, and destroys the band.
 * KN_UNDEFINED at a pivot that is 0, KN_UNDECIDED at a ball around 0. */
typedef kn_status band_solver(void *sides, slong width, void *band, const collocation *self,
                              const arith *ar);
TYPED_DECLARE(band_solver, band_solve);

#endif
