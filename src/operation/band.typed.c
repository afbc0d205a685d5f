/* Gaussian elimination on a collocation matrix. That of an open axis is totally positive, so it
 * needs no pivoting, and its factors are not negative (de Boor and Pinkus, "Backward error analysis
 * for totally positive linear systems"). A periodic one is not, and takes the largest pivot. */
#include "operation/collocation.h"
#include "scheme/span.h"

bool TYPED(collocation_fill)(void *band, const collocation *self, const arith *ar) {
    const axis *a = self->a;
    slong p = a->degree;
    slong padded = axis_knot_count(a) + 2 * p; /* for sites beyond the domain */
    num *knots = nums_new(padded, ar);
    num *basis = nums_new(p + 2 + SPAN_TEMPORARIES, ar);
    num *x = basis + p + 1;
    for (slong i = 0; i < padded; i++) {
        num_set_rational(knots + i, axis_knot(a, i - p), ar);
    }
    num_sub(x, knots + padded - 1, knots, ar);
    bool finite = num_is_finite(x);
    struct span span = {.ar = ar, .degree = p, .x = x, .scratch = x + 1};
    for (slong site = 0; site < a->points; site++) {
        span.knots = knots + self->spans[site];
        num_set_rational(x, self->sites + site, ar);
        num_set_si(basis + p, 1, ar);
        for (slong j = 1; j <= p; j++) {
            TYPED(cox_de_boor_step)(basis, j, &span);
        }
        for (slong i = 0; i <= p; i++) {
            slong point = axis_point_of(a, self->spans[site] - p + i);
            if (point >= 0) {
                slong column = collocation_column(self, point);
                num *entry = (num *)band + band_index(self, self->rows[site], column);
                num_add(entry, entry, basis + i, ar);
            }
        }
    }
    nums_free(knots, padded);
    nums_free(basis, p + 2 + SPAN_TEMPORARIES);
    return finite;
}

typedef struct {
    const collocation *shape;
    const arith *ar;
    num *band;
    num *sides;
    slong width;
    num *scratch; /* two numbers */
} linear_system;

static num *entry(const linear_system *s, slong row, slong column) {
    return s->band + band_index(s->shape, row, column);
}

/* Whether |a| > |b|, where a ball around 0 counts as 0. */
static bool is_larger(const num *a, const num *b, const linear_system *s) {
    int sign_a = num_sign(a) % SIGN_UNKNOWN;
    int sign_b = num_sign(b) % SIGN_UNKNOWN;
    if (sign_a == 0 || sign_b == 0) {
        return sign_a != 0;
    }
    (sign_a == sign_b ? num_sub : num_add)(s->scratch, a, b, s->ar);
    return num_sign(s->scratch) == sign_a;
}

static void exchange(num *a, num *b, slong count) {
    for (slong i = 0; i < count; i++) {
        num held = a[i];
        a[i] = b[i];
        b[i] = held;
    }
}

static void choose_pivot(const linear_system *s, slong k) {
    slong best = k;
    for (slong i = k + 1; i <= band_last_row(s->shape, k); i++) {
        best = is_larger(entry(s, i, k), entry(s, best, k), s) ? i : best;
    }
    exchange(entry(s, k, k), entry(s, best, k), band_last_column(s->shape, k) - k + 1);
    exchange(s->sides + k * s->width, s->sides + best * s->width, s->width);
}

/* row <- row - factor * other */
static void subtract_multiple(num *row, const num *factor, const num *other, slong count,
                              const linear_system *s) {
    for (slong c = 0; !num_is_zero(factor) && c < count; c++) {
        num_mul(s->scratch, factor, other + c, s->ar);
        num_sub(row + c, row + c, s->scratch, s->ar);
    }
}

static kn_status eliminate(const linear_system *s, slong k) {
    if (s->shape->a->periodic) {
        choose_pivot(s, k);
    }
    const num *pivot = entry(s, k, k);
    kn_status status = check_divisor(pivot, s->ar);
    num *factor = s->scratch + 1;
    for (slong i = k + 1; status == KN_OK && i <= band_last_row(s->shape, k); i++) {
        num_div(factor, entry(s, i, k), pivot, s->ar);
        subtract_multiple(entry(s, i, k) + 1, factor, pivot + 1, band_last_column(s->shape, k) - k,
                          s);
        subtract_multiple(s->sides + i * s->width, factor, s->sides + k * s->width, s->width, s);
    }
    return status;
}

kn_status TYPED(band_solve)(void *sides, slong width, void *band, const collocation *self,
                            const arith *ar) {
    linear_system s = {self, ar, band, sides, width, nums_new(2, ar)};
    kn_status status = KN_OK;
    for (slong k = 0; status == KN_OK && k < self->a->points; k++) {
        status = eliminate(&s, k);
    }
    for (slong k = self->a->points - 1; status == KN_OK && k >= 0; k--) {
        num *row = s.sides + k * width;
        for (slong j = k + 1; j <= band_last_column(self, k); j++) {
            subtract_multiple(row, entry(&s, k, j), s.sides + j * width, width, &s);
        }
        for (slong c = 0; c < width; c++) {
            num_div(row + c, row + c, entry(&s, k, k), ar);
        }
    }
    nums_free(s.scratch, 2);
    return status;
}
