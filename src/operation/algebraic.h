/* Numbers such as the least value of a piece: a rational function, at a root of a polynomial. */
#ifndef OPERATION_ALGEBRAIC_H
#define OPERATION_ALGEBRAIC_H

#include "operation/pieces.h"
#include "positive/roots.h"

/* above(s)/below(s) at the root s, where `below` is not 0. */
typedef struct {
    real_root root;
    fmpq_poly_t above, below;
} algebraic;

void algebraic_init(algebraic *x);
void algebraic_clear(algebraic *x);
void algebraic_set(algebraic *x, const real_root *root, const fmpq_poly_t above,
                   const fmpq_poly_t below);

/* The curve's parameter at this s of the piece. */
void algebraic_set_parameter(algebraic *x, const real_root *root, const curve_piece *piece);

/* A ball around it, which shrinks to a point as `bits` grows. */
void algebraic_ball(arb_t ball, algebraic *x, slong bits);

bool algebraic_is_rational(fmpq_t value, algebraic *x);

/* The sign of x - y, exactly. */
int algebraic_compare(algebraic *x, algebraic *y);

/* For a message. */
excerpt algebraic_excerpt(algebraic *x);

/* Number i becomes x, or its square root: exactly if that is rational. */
void answer_take_algebraic(operation_answer *answer, slong i, algebraic *x, bool square_root,
                           const operation_mode *mode);

/* Whether x is the square of a rational; if so, x becomes the root. */
bool take_square_root(fmpq_t x);

/* Those of a polynomial that is not 0, in [0, 1]. Clear the list, even on failure. */
kn_status unit_roots(root_list *roots, const fmpq_poly_t f, computation *job, kn_error *error);

/* KN_UNDEFINED, with the place, if the piece has a pole, be it at an end. */
kn_status refuse_poles(const curve_piece *piece, kn_error *error);

#endif
