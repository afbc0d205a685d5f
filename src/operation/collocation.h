/* The equations of a fit along one axis, as a band: B F = Z, where B holds basis values at the
 * sites; or for least squares, B^T W B F = B^T W Z. */
#ifndef OPERATION_COLLOCATION_H
#define OPERATION_COLLOCATION_H

#include "scheme/net.h"
#include "scheme/stage.h"
#include "spline/locate.h"

typedef struct {
    const axis *a;
    slong count;         /* of sites; that of the points, unless for least squares */
    const slong *orders; /* of the derivative at each site, or NULL */
    bool least_squares;
    const fmpq *weights; /* of the sites, or NULL */
    outside_rule outside;
    bool encloses; /* balls go to band_enclose */
    /* The rest is filled in. */
    fmpq *sites; /* in the caller's order, moved into the period if any */
    slong *spans;
    slong *rows; /* the equation of each site */
    /* For each site NULL, or the derivatives of its functions and a factor for its value: all
     * multiplied by a power of the span's width, so that rows are alike in size. */
    fmpq **slopes;
    slong reach; /* entries lie at most this far from the diagonal */
    bool pivots; /* the matrix is not totally positive */
} collocation;

/* Completes it. KN_UNDEFINED, naming the place, if the matrix is singular. Clear it either way. */
kn_status collocation_init(collocation *self, const fmpq *sites, const limits *bounds,
                           kn_error *error);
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
    return self->pivots ? 2 * self->reach : self->reach;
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

/* Fills a band that holds zeros; and from a row of values for each site, unless that is NULL, the
 * right-hand sides. KN_UNDEFINED, without a message, if a difference of knots overflows. */
typedef kn_status band_filler(void *band, net *sides, const net *values, const collocation *self,
                              computation *job, kn_error *error);
TYPED_DECLARE(band_filler, collocation_fill);

/* Replaces `width` right-hand sides, stored row by row, by the solutions, and destroys the band.
 * Without a message, KN_UNDEFINED at a pivot that is 0 and KN_UNDECIDED at a ball around 0. */
typedef kn_status band_solver(void *sides, slong width, void *band, const collocation *self,
                              computation *job, kn_error *error);
TYPED_DECLARE(band_solver, band_solve);
band_solver band_enclose;

/* Exactly; KN_UNDEFINED, without a message, if it is singular. */
kn_status check_regular(const collocation *self, const limits *bounds, kn_error *error);

/* Whether these control points, in rows as wide as the exact values', solve the system. */
bool is_solution(const fmpq *points, const net *values, const collocation *self);

#endif
