/* A curve given by polynomials in the power basis, on an interval. */
#ifndef POSITIVE_RATIONAL_FUNCTION_H
#define POSITIVE_RATIONAL_FUNCTION_H

#include "spline/spline.h"

/* `rational_function f = {0};` may be cleared. */
typedef struct {
    slong degree;    /* the highest among the polynomials, and at least 1 */
    slong dimension; /* the number of numerators, which may be 0 */
    /* Row k, of dimension + 1 numbers, multiplies x^k: the numerators, then the denominator. */
    fmpq *coefficients;
    fmpq *interval; /* two numbers, ascending */
} rational_function;

/* All zeros. */
rational_function rational_function_new(slong degree, slong dimension);
void rational_function_clear(rational_function *f);

/* The same curve, over the same parameter, in rational Bezier form. NULL on failure. */
kn_status rational_function_spline(kn_spline **curve, const rational_function *f,
                                   const limits *bounds, kn_error *error);

/* As spline_rounded: what a program in this arithmetic sees. Clear the result either way. */
kn_status rational_function_rounded(rational_function *result, const rational_function *f,
                                    const arith *ar, kn_error *error);

#endif
