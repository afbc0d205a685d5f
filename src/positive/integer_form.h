/* Bernstein coefficients up to a positive factor, in integers. Searches need only their signs and
 * ratios, and this way pay for no gcd. bernstein.h has the paper's own recurrences. */
#ifndef POSITIVE_INTEGER_FORM_H
#define POSITIVE_INTEGER_FORM_H

#include "number/arith.h"

/* A positive multiple of p(origin + unit x), for a unit other than 0. */
void integer_substitute(fmpz_poly_t result, const fmpz_poly_t p, const fmpq_t origin,
                        const fmpq_t unit);

/* The degree + 1 Bernstein coefficients of p from `from` to `to`, which differ, all times one
 * positive number. The degree is at least that of p. */
void integer_bernstein(fmpz *coefficients, slong degree, const fmpz_poly_t p, const fmpq_t from,
                       const fmpq_t to, arith_meter *meter);

/* The coefficients themselves, `stride` apart. */
void rational_bernstein(fmpq *coefficients, slong stride, slong degree, const fmpq_poly_t p,
                        const fmpq_t from, const fmpq_t to, arith_meter *meter);

/* Charges the meter, which may be NULL, for so many products or gcds of this length. */
void charge_products(arith_meter *meter, slong count, slong words);

/* The same for one triangle of sums over these integers. */
void charge_triangle(arith_meter *meter, const fmpz *coefficients, slong count);

#endif
