/* An expression on one side of a rational point, as u^valuation g(u) with g analytic, where
 * x = centre + step u^root. The root absorbs fractional powers, and the valuation poles and zeros,
 * so x^(-1/2) exp(x) and sin(x)/x have expansions at 0 as good as any other. */
#ifndef TCHEBYCHEFF_EXPANSION_H
#define TCHEBYCHEFF_EXPANSION_H

#define WITH_ARB_POLY
#include "number/flint.h"

#include "number/expression.h"

typedef enum {
    EXPANDED,
    EXPANSION_NOT_REAL, /* a root or a logarithm of what is certainly negative */
    EXPANSION_FLAT,     /* a part is 0 to every order that was tried */
    EXPANSION_SINGULAR  /* a singularity that is no power, or a zero that balls cannot prove */
} expansion_outcome;

typedef struct {
    slong valuation;
    slong cancelled;   /* leading coefficients that proved to be exactly 0 */
    int sign;          /* of the operand of abs */
    fmpq_poly_t local; /* a polynomial's g, in u^root */
} expanded_node;

typedef struct {
    const expression *formula;
    expanded_node *nodes;
    slong root;
    slong valuation;
    slong cancelled; /* in all nodes */
    bool branches;   /* it need not continue analytically to the other side of the centre */
} expansion;

/* The root becomes a multiple of the one given. Clear the expansion, whatever the outcome. */
expansion_outcome expansion_init(expansion *self, const expression *formula, const fmpq_t centre,
                                 const fmpq_t step, slong root, slong bits);
void expansion_clear(expansion *self);

/* Encloses the first Taylor coefficients of g at every point of `box`, which contains 0. True only
 * if g is proved analytic on the box. `values`, if not NULL, receives every node's own g there. */
bool expansion_series(acb_poly_t series, acb_ptr values, const expansion *self, const acb_t box,
                      slong length, slong bits);

/* An upper bound on |g| over the square |Re u|, |Im u| <= 2^radius; infinite unless g is proved
 * analytic there. */
void expansion_bound(mag_t bound, const expansion *self, slong radius, slong bits);

/* The Taylor coefficients of g at u = 0, which are real. */
bool expansion_taylor(arb_poly_t series, const expansion *self, slong length, slong bits);

/* Where to halve [a, b]: at the simplest fraction of its middle, so that halving comes to land on
 * any rational point at which an expression is singular. */
void split_point(fmpq_t middle, const fmpq_t a, const fmpq_t b);

/* Halving stops here. */
enum { MOST_HALVINGS = 400 };

#endif
