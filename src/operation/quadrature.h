/* Sums of integrals that have no rational value, enclosed by Arb's Gauss-Legendre quadrature. */
#ifndef OPERATION_QUADRATURE_H
#define OPERATION_QUADRATURE_H

#include "operation/algebraic.h"

/* Of above/below, which has no pole there, between two numbers of [0, 1]. If `radicand` is not 0 it
 * is positive on the real line, and this is the absolute integral of above sqrt(radicand)/below. */
typedef struct {
    fmpq_poly_t above, below, radicand;
    real_root ends[2];
} integral;

/* `integral_list list = {0};` is empty. */
typedef struct {
    integral *at;
    slong count, capacity;
} integral_list;

/* Appends one from 0 to 1 without a radicand; valid until the list next grows. */
integral *integral_list_add(integral_list *list, const fmpq_poly_t above, const fmpq_poly_t below);
void integral_list_clear(integral_list *list);

/* Adds them to number i, which is exact so far. KN_UNDECIDED if the sum seems to be 0 or a tie. */
kn_status answer_add_integrals(operation_answer *answer, slong i, integral_list *list,
                               const operation_mode *mode, computation *job, kn_error *error);

/* Splits f[0]/f[1] into the derivative of rational[0]/rational[1], and a rest that it leaves in f:
 * in lowest terms, proper, and with a square-free monic denominator. Its integral is logarithms. */
void hermite_reduce(fmpq_poly_struct rational[2], fmpq_poly_struct f[2]);

#endif
