/* Gaussian elimination on a collocation matrix. That of an open axis is totally positive, so it
 * needs no pivoting, and its factors are not negative (de Boor and Pinkus, "Backward error analysis
 * for totally positive linear systems"). A periodic one is not, nor one with derivatives, and they
 * take the largest pivot. */
#include "operation/collocation.h"
#include "scheme/span.h"

/* The column of the site's function i; -1 if there is no such function. */
static slong column_at(const collocation *self, slong site, slong i) {
    slong point = axis_point_of(self->a, self->spans[site] - self->a->degree + i);
    return point < 0 ? -1 : collocation_column(self, point);
}

/* Adds the site's equation to a row: as it is, or times a factor. */
static void add_equation(num *band, net *sides, const net *values, const collocation *self,
                         slong site, slong row, const num *basis, const num *factor, num *term,
                         const arith *ar) {
    slong p = self->a->degree;
    for (slong i = 0; i <= p + (values != NULL ? values->width : 0); i++) {
        slong column = i <= p ? column_at(self, site, i) : i - p - 1;
        if (column < 0) {
            continue;
        }
        num *sum =
            i <= p ? band + band_index(self, row, column) : (num *)net_row(sides, row) + column;
        const num *part = i <= p ? basis + i : (const num *)net_row(values, site) + column;
        if (factor != NULL) {
            num_mul(term, factor, part, ar);
        }
        num_add(sum, sum, factor != NULL ? term : part, ar);
    }
}

static void add_site(num *band, net *sides, const net *values, const collocation *self, slong site,
                     num *basis, const struct span *span) {
    const arith *ar = span->ar;
    slong p = span->degree;
    const fmpq *slopes = self->slopes[site];
    num *factor = span->scratch;
    num_set_si(basis + p, 1, ar);
    for (slong j = 1; slopes == NULL && j <= p; j++) {
        TYPED(cox_de_boor_step)(basis, j, span);
    }
    for (slong i = 0; slopes != NULL && i <= p; i++) {
        num_set_rational(basis + i, slopes + i, ar);
    }
    if (!self->least_squares) {
        add_equation(band, sides, values, self, site, self->rows[site], basis, NULL, factor, ar);
    }
    if (slopes != NULL && values != NULL) {
        net_set(sides, self->rows[site], sides, self->rows[site], slopes + p + 1, NULL);
    }
    for (slong i = 0; self->least_squares && i <= p; i++) {
        num_set(factor, basis + i);
        if (self->weights != NULL) {
            num_set_rational(factor, self->weights + site, ar);
            num_mul(factor, factor, basis + i, ar);
        }
        slong row = column_at(self, site, i);
        if (row >= 0) {
            add_equation(band, sides, values, self, site, row, basis, factor, factor + 1, ar);
        }
    }
}

kn_status TYPED(collocation_fill)(void *band, net *sides, const net *values,
                                  const collocation *self, computation *job, kn_error *error) {
    const arith *ar = &job->ar;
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
    kn_status status = num_is_finite(x) ? KN_OK : KN_UNDEFINED;
    struct span span = {.ar = ar, .degree = p, .x = x, .scratch = x + 1};
    stage sites = stage_begin(job, "sites", self->count);
    for (slong site = 0; status == KN_OK && site < self->count; site++) {
        span.knots = knots + self->spans[site];
        num_set_rational(x, self->sites + site, ar);
        add_site(band, sides, values, self, site, basis, &span);
        status = stage_step(&sites, site + 1, error);
    }
    nums_free(knots, padded);
    nums_free(basis, p + 2 + SPAN_TEMPORARIES);
    return status;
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
    if (s->shape->pivots) {
        choose_pivot(s, k);
    }
    const num *pivot = entry(s, k, k);
    TRY(check_divisor(pivot, s->ar));
    num *factor = s->scratch + 1;
    for (slong i = k + 1; i <= band_last_row(s->shape, k); i++) {
        num_div(factor, entry(s, i, k), pivot, s->ar);
        subtract_multiple(entry(s, i, k) + 1, factor, pivot + 1, band_last_column(s->shape, k) - k,
                          s);
        subtract_multiple(s->sides + i * s->width, factor, s->sides + k * s->width, s->width, s);
    }
    return KN_OK;
}

static kn_status solve(const linear_system *s, computation *job, kn_error *error) {
    slong n = s->shape->a->points;
    stage rows = stage_begin(job, "eliminating", n);
    rows.grows = true;
    /* A row has about this many entries on each side of the diagonal. */
    double side = (double)FLINT_MAX(s->shape->reach / 2, 1);
    double width = (double)s->width;
    rows.sequel = (2 * side + 1) * width / (side * (1 + 2 * side + 2 * width));
    for (slong k = 0; k < n; k++) {
        TRY(eliminate(s, k));
        TRY(stage_step(&rows, k + 1, error));
    }
    rows = stage_begin(job, "substituting", n);
    for (slong k = n - 1; k >= 0; k--) {
        num *row = s->sides + k * s->width;
        for (slong j = k + 1; j <= band_last_column(s->shape, k); j++) {
            subtract_multiple(row, entry(s, k, j), s->sides + j * s->width, s->width, s);
        }
        for (slong c = 0; c < s->width; c++) {
            num_div(row + c, row + c, entry(s, k, k), s->ar);
        }
        TRY(stage_step(&rows, n - k, error));
    }
    return KN_OK;
}

kn_status TYPED(band_solve)(void *sides, slong width, void *band, const collocation *self,
                            computation *job, kn_error *error) {
    linear_system s = {self, &job->ar, band, sides, width, nums_new(2, &job->ar)};
    kn_status status = solve(&s, job, error);
    nums_free(s.scratch, 2);
    return status;
}
