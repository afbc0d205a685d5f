/* Sums of terms c t^power exp(rate t + offset), all four numbers rational, where
 * x = origin + direction t. Sums of powers, and polynomials times exponentials, can be multiplied
 * and integrated without leaving this form. */
#ifndef TCHEBYCHEFF_CLOSED_FORM_H
#define TCHEBYCHEFF_CLOSED_FORM_H

#include "number/expression.h"

typedef struct {
    fmpq_t factor;
    fmpq_t power;
    fmpq_t rate;
    fmpq_t offset;
} closed_term;

/* `closed_form f = {0};` is 0. No two terms are alike, and no factor is 0. */
typedef struct {
    closed_term *terms;
    slong count;
    slong capacity;
} closed_form;

void closed_form_clear(closed_form *f);

/* Those that return bool leave a result to clear, and false if it has no such form or a long one.
 * Results start as 0. */

/* The expression for t > 0. `direction` is 1 or -1. */
bool closed_form_of(closed_form *result, const expression *formula, const fmpq_t origin,
                    int direction);

/* An antiderivative in x of a times b, where NULL stands for 1. */
bool closed_form_integral(closed_form *result, const closed_form *a, const closed_form *b,
                          int direction);

/* True, with c, if the node divides by, or takes a root or the size of, a multiple of (x - c)^m. */
bool node_singular_point(fmpq_t c, const expression *formula, slong node);

/* At t >= 0. The first is false unless the term is rational there. */
bool closed_term_exact(fmpq_t value, const closed_term *term, const fmpq_t t);
void closed_term_ball(arb_t value, const closed_term *term, const fmpq_t t, slong bits);

#endif
