/* How far Bister and Prautzsch's Algorithm 8 cuts a corner when every span is halved: at degree 2,
 * from whole knots, with a weight function w_0 of period 1 and w_1 = w_2 = 1. */
#ifndef OPERATION_CUT_RATIOS_H
#define OPERATION_CUT_RATIOS_H

#include "number/limits.h"

/* The weight function of the paper's section 4. */
#define CUP_WEIGHT "x*(1-x)"

/* w_0 on [0, 1]. KN_INVALID unless it is a polynomial, positive but for isolated zeros, and
 * symmetric about 1/2, since the edges of a net have no direction. */
kn_status parse_cut_weight(fmpq_poly_t weight, const char *source, const limits *bounds,
                           kn_error *error);

/* After `level` halvings a period has 2^level spans, and each span a control point. The point of
 * span s hands on one that lies ratio s of the way to the point of span s + 1. One more ratio
 * follows, for the last span if the knots are clamped at its end. Release with rationals_free. */
fmpq *cut_ratios(const fmpq_poly_t weight, slong level);

static inline slong spans_of_level(slong level) {
    return (slong)1 << level;
}

#endif
