/* The weight functions of one axis, written out and certified on its knots. */
#ifndef TCHEBYCHEFF_SYSTEM_H
#define TCHEBYCHEFF_SYSTEM_H

#include "spline/spline.h"
#include "tchebycheff/expansion.h"

typedef struct {
    slong degree;
    weight_function *w; /* w_0 .. w_degree */
    weight_functions *owner;
    fmpq *rates; /* if every w_k is a multiple of exp(rates[k] x); otherwise NULL */
    /* Shifting the knots shifts the basis, and mirroring them mirrors it. */
    bool shift_invariant;
    bool mirror_invariant;
    bool long_spans; /* w_0 and w_1 then have poles, and long_spans.h gives the basis */
    slong longest;   /* the most coefficients of a polynomial in any formula */
} weight_system;

/* An axis without weight functions has unit ones. Clear the system, even on failure. */
kn_status weight_system_init(weight_system *self, const axis *a, const limits *bounds,
                             kn_error *error);

/* The same with no proof, for knots that continue those of a certified axis periodically. */
void weight_system_init_trusted(weight_system *self, const axis *a);

void weight_system_clear(weight_system *self);

/* KN_LIMIT if x has too many digits for polynomials of such degrees to be expanded about it. */
kn_status weight_system_admits(const weight_system *self, const fmpq_t x, const limits *bounds,
                               kn_error *error);

/* Whether w_k is one constant. */
bool weight_is_constant(const weight_system *self, slong k);

/* Whether every weight function is a polynomial piece by piece, so that all values are rational. */
bool weight_system_is_rational(const weight_system *self);

/* The first Taylor coefficients of w_k at x, from one side, if they prove to be rational. */
bool weight_exact_jet(fmpq_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                      bool left, slong length);

/* The same in balls, which are not finite if `bits` are too few. KN_UNDEFINED if one of them does
 * not exist. */
kn_status weight_ball_jet(arb_poly_t jet, const weight_system *self, slong k, const fmpq_t x,
                          bool left, slong length, slong bits, kn_error *error);

#endif
