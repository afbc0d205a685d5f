/* A curve given by polynomials in the power basis, on an interval. */
#ifndef FILES_RATIONAL_FUNCTION_H
#define FILES_RATIONAL_FUNCTION_H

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

/* Changes degree + 1 rows of `width` coefficients in place, from the powers of x, constant terms
 * first, to the Bernstein basis of [from, to]. */
typedef void basis_changer(void *rows, slong degree, slong width, const void *from, const void *to,
                           const arith *ar);
TYPED_DECLARE(basis_changer, power_to_bernstein);

/* KN_LIMIT if changing a file's basis has exhausted the meter. */
kn_status check_change_of_basis(const arith_meter *meter, const limits *bounds, kn_error *error);

#endif
