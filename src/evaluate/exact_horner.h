/* Exact values of one polynomial piece, in lowest terms, without the large gcd that would cost many
 * times as much as Horner's rule itself. */
#ifndef EVALUATE_EXACT_HORNER_H
#define EVALUATE_EXACT_HORNER_H

#include "spline/spline.h"

/* An odd divisor of the denominator, each of whose primes divides the numerator only where it also
 * divides x - knot. */
typedef struct {
    const fmpq *knot;
    fmpz modulus;
} knot_modulus;

typedef struct {
    fmpq_poly_t polynomial;
    knot_modulus *moduli;
    slong count;
    fmpz_t rest; /* holds every other odd prime of the denominator */
} exact_horner;

/* Derivative `order` of a piece of that span. The axis must outlive it. */
void exact_horner_init(exact_horner *self, const fmpq_poly_t piece, slong order, const axis *a,
                       slong span);
void exact_horner_clear(exact_horner *self);

enum { EXACT_HORNER_SCRATCH = 3 };

void exact_horner_evaluate(fmpq_t value, const exact_horner *self, const fmpq_t x, fmpz *scratch);

#endif
