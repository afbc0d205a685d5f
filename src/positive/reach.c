#include "positive/reach.h"

#include "number/memory.h"
#include "positive/integer_form.h"

void rational_between(fmpq_t result, const fmpq_t a, const fmpq_t b, slong numerator,
                      slong divisor) {
    fmpq *step = rationals_new(2);
    fmpq_set_si(step + 1, numerator, (ulong)divisor);
    fmpq_sub(step, b, a);
    fmpq_mul(step, step, step + 1);
    fmpq_add(result, a, step);
    rationals_free(step, 2);
}

static slong index_of_least(const fmpz *numbers, slong count) {
    slong least = 0;
    for (slong j = 1; j < count; j++) {
        least = fmpz_cmp(numbers + j, numbers + least) < 0 ? j : least;
    }
    return least;
}

/* Not a call of log2, whose last bit depends on the platform and would then choose breakpoints:
 * the chord between powers of 2, which is within 0.09 of it. */
static double rough_log2_ratio(const fmpz_t a, const fmpz_t b) {
    slong exponent_a = 0;
    slong exponent_b = 0;
    int exponent = 0;
    double ratio = fmpz_get_d_2exp(&exponent_a, a) / fmpz_get_d_2exp(&exponent_b, b);
    double significand = frexp(ratio, &exponent);
    return (double)(exponent_a - exponent_b + exponent) + 2 * significand - 2;
}

double interval_margin(const denominator *d, const fmpq_t s, const fmpq_t t) {
    slong n = d->degree;
    if (meter_is_exhausted(d->meter)) {
        return 0;
    }
    fmpz *w = _fmpz_vec_init(n + 1);
    integer_bernstein(w, n, d->polynomial, s, t, d->meter);
    const fmpz *least = w + index_of_least(w, n + 1);
    double margin = fmpz_sgn(least) > 0
                        ? rough_log2_ratio(least, fmpz_cmp(w, w + n) < 0 ? w : w + n)
                        : -HUGE_VAL;
    _fmpz_vec_clear(w, n + 1);
    return margin;
}

/* The denominator as a polynomial in the distance h from s, and a bracket of the reach in h. */
typedef struct {
    const denominator *d;
    fmpz_poly_t shifted;
    fmpq_t zero, good, bad;
    slong worst; /* a weight that is not positive at `bad` */
} search;

/* Makes h the one end of the bracket or the other; true if the good one. */
static bool probe(search *s, const fmpq_t h) {
    slong n = s->d->degree;
    fmpz *w = _fmpz_vec_init(n + 1);
    integer_bernstein(w, n, s->shifted, s->zero, h, s->d->meter);
    slong least = index_of_least(w, n + 1);
    bool good = fmpz_sgn(w + least) > 0;
    fmpq_set(good ? s->good : s->bad, h);
    s->worst = good ? s->worst : least;
    _fmpz_vec_clear(w, n + 1);
    return good;
}

static void set_power_of_two(fmpq_t x, slong exponent) {
    fmpq_one(x);
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(x, x, (ulong)FLINT_ABS(exponent));
}

/* Brackets the reach between two neighbouring powers of 2, given one beyond it. */
static void find_binade(search *s, slong beyond) {
    fmpq_t h;
    fmpq_init(h);
    set_power_of_two(h, beyond);
    probe(s, h);
    slong drop = 2;
    for (; !meter_is_exhausted(s->d->meter); beyond -= drop, drop *= 2) {
        set_power_of_two(h, beyond - drop);
        if (probe(s, h)) {
            break;
        }
    }
    for (drop /= 2; drop > 0 && !meter_is_exhausted(s->d->meter); drop /= 2) {
        set_power_of_two(h, beyond - drop);
        beyond -= probe(s, h) ? 0 : drop;
    }
    fmpq_clear(h);
}

/* q_j(h), the sum of C(j, i)/C(n, i) a_i h^i, times n!/j!. */
static void weight_polynomial(fmpz_poly_t q, const search *s, slong j) {
    fmpz_t factor;
    fmpz_init(factor);
    fmpz_poly_set(q, s->shifted);
    fmpz_poly_truncate(q, j + 1);
    for (slong i = 0; i < q->length; i++) {
        fmpz_rfac_uiui(factor, (ulong)(j - i + 1), (ulong)(s->d->degree - j));
        fmpz_mul(q->coeffs + i, q->coeffs + i, factor);
    }
    fmpz_clear(factor);
}

/* Narrows a root of one weight that has failed, which is far cheaper than bisecting on all of them.
 * If another has failed before that root, it is next. */
static void close_in(search *s, slong bits) {
    fmpq *scratch = rationals_new(2);
    fmpq *width = scratch;
    fmpq *lower = scratch + 1;
    fmpz_poly_t q;
    fmpz_poly_init(q);
    fmpq_div_2exp(width, s->good, (ulong)bits);
    for (int i = 0; i < 3; i++) {
        rational_between(lower, s->good, s->bad, 1, 2);
        probe(s, lower);
    }
    do {
        weight_polynomial(q, s, s->worst);
        fmpq_set(lower, s->bad);
        if (polynomial_sign_at(q, s->bad) < 0) {
            fmpq_set(lower, s->good);
            narrow_sign_change(lower, s->bad, q, width);
        }
        if (fmpq_equal(lower, s->bad)) {
            fmpq_sub(lower, lower, width);
        }
    } while (!probe(s, lower) && !meter_is_exhausted(s->d->meter));
    fmpz_poly_clear(q);
    rationals_free(scratch, 2);
}

bool reach(fmpq_t good, fmpq_t bad, const denominator *d, const fmpq_t s, const fmpq_t end,
           slong bits) {
    if (fmpq_equal(s, end) || isfinite(interval_margin(d, s, end))) {
        return true;
    }
    search state = {.d = d};
    fmpq *scratch = rationals_new(2);
    fmpq *direction = scratch;
    fmpq *length = scratch + 1;
    fmpz_poly_init(state.shifted);
    fmpq_init(state.zero);
    fmpq_init(state.good);
    fmpq_init(state.bad);
    fmpq_sub(length, end, s);
    fmpq_set_si(direction, fmpq_sgn(length), 1);
    fmpq_abs(length, length);
    integer_substitute(state.shifted, d->polynomial, s, direction);
    find_binade(&state, rough_log2(length) + 1);
    if (!meter_is_exhausted(d->meter)) {
        close_in(&state, bits);
    }
    fmpq_set(good, s);
    fmpq_addmul(good, direction, state.good);
    fmpq_set(bad, s);
    fmpq_addmul(bad, direction, fmpq_cmp(state.bad, length) < 0 ? state.bad : length);
    fmpq_clear(state.bad);
    fmpq_clear(state.good);
    fmpq_clear(state.zero);
    fmpz_poly_clear(state.shifted);
    rationals_free(scratch, 2);
    return meter_is_exhausted(d->meter);
}
