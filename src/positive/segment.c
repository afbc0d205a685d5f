#include "positive/segment.h"

#include "number/memory.h"

static slong segment_size(const segment *s) {
    return (s->degree + 1) * (s->dimension + 1);
}

void segment_make(segment *s, slong degree, slong dimension, const fmpq_t from, const fmpq_t to) {
    *s = (segment){.degree = degree, .dimension = dimension};
    s->columns = _fmpz_vec_init(segment_size(s));
    fmpq_init(s->from);
    fmpq_init(s->to);
    fmpq_set(s->from, from);
    fmpq_set(s->to, to);
}

void segment_init(segment *s, const kn_spline *curve, slong l) {
    const axis *a = curve->axis;
    slong order = a->degree + 1;
    segment_make(s, a->degree, curve->dimension, a->knots + l, a->knots + l + 1);
    slong size = segment_size(s);
    fmpq *exact = rationals_new(size);
    fmpz_t common;
    fmpz_init_set_ui(common, 1);
    for (slong k = 0; k < size; k++) {
        spline_homogeneous(exact + k, curve, l - a->degree + k % order, k / order);
        fmpz_lcm(common, common, fmpq_denref(exact + k));
    }
    for (slong k = 0; k < size; k++) {
        fmpz_divexact(s->columns + k, common, fmpq_denref(exact + k));
        fmpz_mul(s->columns + k, s->columns + k, fmpq_numref(exact + k));
    }
    fmpz_clear(common);
    rationals_free(exact, size);
}

/* Keeps the part from 0 to t = p/q of b[0], b[step] ... b[degree * step], times q^degree. */
static void keep_start(fmpz *b, slong step, slong degree, const fmpq_t t) {
    fmpz_t rest;
    fmpz_init(rest);
    fmpz_sub(rest, fmpq_denref(t), fmpq_numref(t));
    for (slong level = 1; level <= degree; level++) {
        for (slong j = degree; j >= level; j--) {
            fmpz_mul(b + j * step, b + j * step, fmpq_numref(t));
            fmpz_addmul(b + j * step, b + (j - 1) * step, rest);
        }
    }
    fmpz_one(rest);
    for (slong j = degree - 1; j >= 0; j--) {
        fmpz_mul(rest, rest, fmpq_denref(t));
        fmpz_mul(b + j * step, b + j * step, rest);
    }
    fmpz_clear(rest);
}

void segment_init_part(segment *s, const segment *whole, const fmpq_t from, const fmpq_t to) {
    slong n = whole->degree;
    segment_make(s, n, whole->dimension, from, to);
    _fmpz_vec_set(s->columns, whole->columns, segment_size(s));
    fmpq *t = rationals_new(3);
    fmpq_sub(t, whole->to, whole->from);
    fmpq_sub(t + 1, to, from);
    fmpq_sub(t + 2, to, whole->from);
    fmpq_div(t, t + 2, t);
    fmpq_div(t + 1, t + 1, t + 2);
    for (fmpz *b = s->columns; b < s->columns + segment_size(s); b += n + 1) {
        if (!fmpq_is_one(t)) {
            keep_start(b, 1, n, t);
        }
        if (!fmpq_is_one(t + 1)) {
            keep_start(b + n, -1, n, t + 1);
        }
    }
    rationals_free(t, 3);
}

void segment_clear(segment *s) {
    _fmpz_vec_clear(s->columns, segment_size(s));
    fmpq_clear(s->from);
    fmpq_clear(s->to);
}

/* The sum of C(n, j) b_j z^j: Bernstein forms multiply as these polynomials do. */
static void binomial_form(fmpz_poly_t form, const segment *s, slong c) {
    fmpz_t term;
    fmpz_init(term);
    fmpz_poly_init2(form, s->degree + 1);
    for (slong j = 0; j <= s->degree; j++) {
        fmpz_bin_uiui(term, (ulong)s->degree, (ulong)j);
        fmpz_mul(term, term, s->columns + c * (s->degree + 1) + j);
        fmpz_poly_set_coeff_fmpz(form, j, term);
    }
    fmpz_clear(term);
}

/* Column c of a times the weights of b. */
static void cross(fmpz_poly_t product, const segment *a, slong c, const segment *b) {
    fmpz_poly_t left;
    fmpz_poly_t right;
    binomial_form(left, a, c);
    binomial_form(right, b, b->dimension);
    fmpz_poly_mul(product, left, right);
    fmpz_poly_clear(right);
    fmpz_poly_clear(left);
}

void segment_gap(fmpz_poly_t gap, const segment *a, const segment *b, slong c) {
    fmpz_poly_t other;
    fmpz_poly_init(other);
    cross(gap, a, c, b);
    cross(other, b, c, a);
    fmpz_poly_sub(gap, gap, other);
    fmpz_poly_clear(other);
}

void segment_common_weight(fmpz_poly_t product, const segment *a, const segment *b) {
    cross(product, a, a->dimension, b);
}

slong next_span(const axis *a, slong l) {
    do {
        l++;
    } while (l < a->functions && fmpq_equal(a->knots + l, a->knots + l + 1));
    return l;
}
