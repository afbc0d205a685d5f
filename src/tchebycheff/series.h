/* Polynomials in a cell's u, in the arithmetic at hand; in balls they are Taylor models. For typed
 * files only. */
#ifndef TCHEBYCHEFF_SERIES_H
#define TCHEBYCHEFF_SERIES_H

#include "number/num.h"
#include "tchebycheff/cells.h"

enum { LARGEST_EXPONENT = 1 << 22 };

typedef struct {
    num *terms;
    slong length;
} series;

#ifdef NUM_ball
static inline void set_from_ball(num *r, const arb_t x, slong scale, const arith *ar) {
    arb_set_round(r, x, ar->bits);
    arb_mul_2exp_si(r, r, scale);
}

/* Since 0 <= u <= 1, a later term lies within its coefficient's size times the last one kept. */
static inline void multiply(series *product, const series *a, const series *b, slong most,
                            const arith *ar) {
    slong full = a->length + b->length - 1;
    const series *longer = a->length >= b->length ? a : b;
    const series *shorter = longer == a ? b : a;
    arb_ptr terms = _arb_vec_init(full);
    _arb_poly_mul(terms, longer->terms, longer->length, shorter->terms, shorter->length, ar->bits);
    product->length = FLINT_MIN(full, most);
    product->terms = nums_new(product->length, ar);
    _arb_vec_set(product->terms, terms, product->length);
    for (slong j = product->length; j < full; j++) {
        arb_add_error(product->terms + product->length - 1, terms + j);
    }
    _arb_vec_clear(terms, full);
}
#else
/* Never called in exact arithmetic. What is out of every range becomes 0, infinite or NaN. */
static inline void set_from_ball(num *r, const arb_t x, slong scale, const arith *ar) {
    arf_t middle;
    fmpq_t exact;
    arf_init(middle);
    fmpq_init(exact);
    arf_mul_2exp_si(middle, arb_midref(x), scale);
    bool huge = !arb_is_finite(x) || arf_cmpabs_2exp_si(middle, LARGEST_EXPONENT) > 0;
    if (!huge && arf_cmpabs_2exp_si(middle, -LARGEST_EXPONENT) > 0) {
        arf_get_fmpq(exact, middle);
    }
    num_set_rational(r, exact, ar);
    if (huge) {
        num *sign = nums_new(1, ar);
        num_set_si(sign, arb_is_finite(x) ? arf_sgn(middle) : 0, ar);
        num_div(r, sign, r, ar);
        nums_free(sign, 1);
    }
    arf_clear(middle);
    fmpq_clear(exact);
}

static inline void multiply(series *product, const series *a, const series *b, slong most,
                            const arith *ar) {
    product->length = FLINT_MIN(a->length + b->length - 1, most);
    product->terms = nums_new(product->length, ar);
    num *term = nums_new(1, ar);
    for (slong i = 0; i < a->length && !meter_is_exhausted(ar->meter); i++) {
        for (slong j = 0; j < b->length && i + j < product->length; j++) {
            num_mul(term, a->terms + i, b->terms + j, ar);
            num_add(product->terms + i + j, product->terms + i + j, term, ar);
        }
    }
    nums_free(term, 1);
}
#endif

static inline void set_from_polynomial(num *terms, const fmpq_poly_t p, slong length,
                                       const arith *ar) {
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong j = 0; j < length; j++) {
        fmpq_poly_get_coeff_fmpq(coefficient, p, j);
        num_set_rational(terms + j, coefficient, ar);
    }
    fmpq_clear(coefficient);
}

static inline series series_of(const density *d, slong scale, const arith *ar) {
    series w = {NULL, FLINT_MAX(1, d->is_exact ? d->exact->length : d->model->length)};
    w.terms = nums_new(w.length, ar);
    set_from_polynomial(w.terms, d->exact, d->exact->length, ar);
    for (slong j = 0; j < d->model->length; j++) {
        set_from_ball(w.terms + j, d->model->coeffs + j, scale, ar);
    }
    return w;
}

/* From 0. For u >= 0, this takes a Taylor model to one of the integral. */
static inline series antiderivative(const series *f, const arith *ar) {
    series result = {nums_new(f->length + 1, ar), f->length + 1};
    for (slong j = 1; j <= f->length; j++) {
        num_set_si(result.terms + j, j, ar);
        num_div(result.terms + j, f->terms + j - 1, result.terms + j, ar);
    }
    return result;
}

#endif
