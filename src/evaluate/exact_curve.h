/* Exact values of a curve by Horner's rule, on the spans that are visited often enough to repay
 * their polynomial pieces. */
#ifndef EVALUATE_EXACT_CURVE_H
#define EVALUATE_EXACT_CURVE_H

#include "evaluate/layout.h"

typedef struct exact_curve exact_curve;

/* The limits must outlive it. */
exact_curve *exact_curve_new(const kn_spline *curve, const query *ask, const limits *bounds);
void exact_curve_free(exact_curve *self);

/* The value, valid until the next call; or NULL, to leave it to the general evaluator, which also
 * explains any failure. */
const fmpq *exact_curve_value(slong spans[MAX_AXES], exact_curve *self, const fmpq_t at);

#endif
