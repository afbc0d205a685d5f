/* A control point of degree q is the blossom, at its function's q inner knots, of any piece on
 * which that function lives (de Boor and Fix). The blossom of s^k is e_k / C(q, k), where e_k is
 * the k-th elementary symmetric function of the knots. So each new point is a combination of old
 * ones, whose factors depend on knots alone. They are computed exactly, and are not negative if the
 * new basis refines the old. */
#include "operation/respace.h"

#include "number/memory.h"

typedef struct {
    const net *old;
    const axis *breaks;
    axis open;     /* `breaks`, and if that is periodic as many periods as the result needs */
    slong *blocks; /* of powers: the first row of each span; otherwise NULL */
    slong length;  /* old rows that bear on a span */
    fmpq_poly_struct *basis; /* their polynomials, and then two for scratch */
    slong basis_span;
} change;

static kn_status unroll(change *self, const fmpq_t from, const fmpq_t to, kn_error *error) {
    const axis *a = self->breaks;
    fmpz *periods = _fmpz_vec_init(2);
    fmpq *shift = rationals_new(2);
    fmpq *period = shift + 1;
    split_periods(shift, periods + 1, a, to);
    split_periods(shift, periods, a, from);
    fmpq_sub(shift, from, shift);
    fmpq_sub(period, axis_end(a), axis_start(a));
    fmpz_sub(periods, periods + 1, periods);
    slong further =
        saturating_product(fmpz_fits_si(periods) ? fmpz_get_si(periods) : WORD_MAX, a->points);
    kn_status status =
        limit_check(self->old->job->bounds, LIMIT_COUNT, further, "the count of knots", error);
    if (status == KN_OK) {
        self->open = (axis){.degree = a->degree, .functions = a->functions + further};
        fmpq *t = self->open.knots = rationals_new(axis_knot_count(&self->open));
        for (slong i = 0; i < axis_knot_count(&self->open); i++) {
            bool is_first = i < axis_knot_count(a);
            fmpq_add(t + i, is_first ? a->knots + i : t + i - a->points, is_first ? shift : period);
        }
    }
    _fmpz_vec_clear(periods, 2);
    rationals_free(shift, 2);
    return status;
}

/* The row of polynomial j of a span of the unrolled axis. */
static slong old_row(const change *self, slong span, slong j) {
    const axis *a = self->breaks;
    slong own = (span - a->degree) % a->points;
    return self->blocks != NULL ? self->blocks[own] + j : axis_point_of(a, own + j);
}

/* The widest span, from `first` on, that begins before `end`; it extrapolates least. */
static slong widest_span(const axis *a, slong first, const fmpq_t end) {
    fmpq *widths = rationals_new(2);
    slong widest = first;
    for (slong span = first; span < a->functions && fmpq_cmp(a->knots + span, end) < 0; span++) {
        fmpq_sub(widths + 1, a->knots + span + 1, a->knots + span);
        if (fmpq_cmp(widths + 1, widths) > 0) {
            fmpq_swap(widths, widths + 1);
            widest = span;
        }
    }
    rationals_free(widths, 2);
    return widest;
}

/* Coefficient k becomes the blossom of s^k. */
static void blossom_powers(fmpq_poly_t blossoms, fmpq_poly_t line, const change *self, slong span,
                           const fmpq *knots, slong q) {
    fmpq_t s;
    fmpq_init(s);
    fmpq_poly_one(blossoms);
    for (slong k = 0; k < q; k++) {
        if (k == 0 || !fmpq_equal(knots + k, knots + k - 1)) {
            span_parameter(s, &self->open, span, knots + k);
            fmpq_poly_one(line);
            fmpq_poly_set_coeff_fmpq(line, 1, s);
        }
        if (line->length > 1) {
            fmpq_poly_mullow(blossoms, blossoms, line, self->length);
            charge_polynomial(self->old->job, blossoms);
        }
    }
    /* 1/C(q, k) = k! (q - k)! / q! */
    fmpz *factor = fmpq_numref(s);
    fmpz_fac_ui(factor, (ulong)q);
    fmpz_mul(blossoms->den, blossoms->den, factor);
    for (slong k = 0; k < blossoms->length; k++) {
        fmpz_mul(blossoms->coeffs + k, blossoms->coeffs + k, factor);
        fmpz_mul_si(factor, factor, k + 1);
        fmpz_divexact_si(factor, factor, FLINT_MAX(q - k, 1));
    }
    fmpq_poly_canonicalise(blossoms);
    fmpq_clear(s);
}

/* The polynomial whose function has these inner knots already, or -1. */
static slong same_function(const change *self, slong span, const fmpq *knots, slong q) {
    for (slong j = 0; self->blocks == NULL && q == self->open.degree && j <= q; j++) {
        slong k = 0;
        while (k < q && fmpq_equal(knots + k, self->open.knots + span - q + j + 1 + k)) {
            k++;
        }
        if (k == q) {
            return j;
        }
    }
    return -1;
}

static kn_status set_point(net *result, slong i, change *self, slong span, kn_error *error) {
    slong row = axis_point_of(result->axis, i);
    slong q = result->axis->degree;
    const fmpq *knots = result->axis->knots + i + 1;
    slong same = same_function(self, span, knots, q);
    if (same >= 0) {
        net_copy(result, row, self->old, old_row(self, span, same));
        return KN_OK;
    }
    if (self->blocks == NULL && span != self->basis_span) {
        TRY(span_basis(self->basis, &self->open, span, result->job, error));
        self->basis_span = span;
    }
    fmpq_poly_struct *blossoms = self->basis + self->length;
    blossom_powers(blossoms, blossoms + 1, self, span, knots, q);
    fmpq_t factor;
    fmpq_init(factor);
    slong terms = 0;
    for (slong j = 0; j < self->length; j++) {
        const fmpq_poly_struct *f = self->basis + j;
        _fmpz_vec_dot(fmpq_numref(factor), f->coeffs, blossoms->coeffs,
                      FLINT_MIN(f->length, blossoms->length));
        fmpz_mul(fmpq_denref(factor), f->den, blossoms->den);
        charge_words(result->job, 1 + f->length / 8, (slong)fmpz_size(fmpq_denref(factor)));
        fmpq_canonicalise(factor);
        if (terms == 0 && fmpq_is_one(factor)) {
            net_copy(result, row, self->old, old_row(self, span, j));
        } else if (!fmpq_is_zero(factor)) {
            net_add(result, row, self->old, old_row(self, span, j), factor, NULL);
        }
        terms += !fmpq_is_zero(factor);
    }
    fmpq_clear(factor);
    return KN_OK;
}

/* A function that is 0 on the whole domain may have any point, and takes the nearest span's. Those
 * of a period begin within it, and are followed to their ends. */
static kn_status set_points(net *result, change *self, kn_error *error) {
    const axis *fresh = result->axis;
    slong q = fresh->degree;
    slong offset = fresh->periodic ? q : 0;
    const fmpq *start = axis_start(fresh);
    const fmpq *end = fresh->periodic ? fresh->knots + axis_knot_count(fresh) - 1 : axis_end(fresh);
    TRY(unroll(self, start, end, error));
    const axis *open = &self->open;
    slong first = axis_knots_below(open, start, true) - 1;
    slong last = axis_knots_below(open, end, false) - 1;
    stage points = stage_begin(result->job, "control points", result->rows);
    for (slong i = offset; i < offset + result->rows; i++) {
        while (first < last && fmpq_cmp(open->knots + first + 1, fresh->knots + i) <= 0) {
            first++;
        }
        const fmpq *reach = fresh->knots + i + q + 1;
        TRY(set_point(result, i, self,
                      widest_span(open, first, fmpq_cmp(reach, end) < 0 ? reach : end), error));
        TRY(stage_step(&points, i + 1 - offset, error));
    }
    return KN_OK;
}

static kn_status carry_out(net *result, change *self, axis_data shape, kn_error *error) {
    self->basis = polynomials_new(self->length + 2);
    self->basis_span = NO_SPAN;
    for (slong k = 0; self->blocks != NULL && k < self->length; k++) {
        fmpq_poly_set_coeff_si(self->basis + k, k, 1);
    }
    kn_status status = net_init_on(result, self->old, shape, error);
    status = status == KN_OK ? set_points(result, self, error) : status;
    polynomials_free(self->basis, self->length + 2);
    rationals_free(self->open.knots, axis_knot_count(&self->open));
    flint_free(self->blocks);
    return status;
}

kn_status respace(net *result, const net *curve, axis_data shape, kn_error *error) {
    change self = {.old = curve, .breaks = curve->axis, .length = curve->axis->degree + 1};
    return carry_out(result, &self, shape, error);
}

kn_status respace_powers(net *result, const net *powers, const axis *breaks, axis_data shape,
                         kn_error *error) {
    change self = {.old = powers,
                   .breaks = breaks,
                   .blocks = allocate(breaks->functions, sizeof(slong)),
                   .length = powers->rows / FLINT_MAX(count_spans(breaks), 1)};
    for (slong k = 1; k < breaks->functions - breaks->degree; k++) {
        self.blocks[k] =
            self.blocks[k - 1] + (span_is_empty(breaks, breaks->degree + k - 1) ? 0 : self.length);
    }
    return carry_out(result, &self, shape, error);
}

kn_status powers_of(net *result, const net *curve, const void *lengths, kn_error *error) {
    const axis *a = curve->axis;
    slong length = ((const slong *)lengths)[curve->along];
    stage spans = stage_begin(curve->job, "spans", count_spans(a));
    TRY(net_init(result, curve, spans.total * length, error));
    fmpq_poly_struct *columns = polynomials_new(curve->width);
    kn_status status = KN_OK;
    for (slong span = a->degree, done = 0; status == KN_OK && span < a->functions; span++) {
        if (span_is_empty(a, span)) {
            continue;
        }
        status = span_polynomials(columns, curve, span, error);
        fmpq *block = net_row(result, done++ * length);
        for (slong e = 0; e < (a->degree + 1) * curve->width; e++) {
            fmpq_poly_get_coeff_fmpq(block + e, columns + e % curve->width, e / curve->width);
        }
        status = status == KN_OK ? stage_step(&spans, done, error) : status;
    }
    polynomials_free(columns, curve->width);
    return status;
}

/* How often the knot at this index occurs from there on. */
static slong run_length(const axis *a, slong index) {
    slong run = 1;
    while (index + run < axis_knot_count(a) &&
           fmpq_equal(a->knots + index, a->knots + index + run)) {
        run++;
    }
    return run;
}

/* The ends of the domain stay knots, and so do those beyond it. */
static kn_status regrade(number_list *knots, const axis *a, slong more, slong most,
                         const limits *bounds, kn_error *error) {
    number_budget budget = {.bounds = bounds};
    for (slong i = 0; i < axis_knot_count(a); i += run_length(a, i)) {
        const fmpq *x = a->knots + i;
        int from_start = fmpq_cmp(x, axis_start(a));
        int from_end = fmpq_cmp(x, axis_end(a));
        slong times = run_length(a, i);
        if (a->periodic && from_start == 0) { /* its copies may stand at either end of the period */
            times =
                run_length(a, a->degree) + a->functions - axis_knots_below(a, axis_end(a), false);
        }
        if (!a->periodic || (from_start >= 0 && from_end < 0)) {
            times = FLINT_MAX(FLINT_MIN(times + more, most), from_start <= 0 || from_end >= 0);
            TRY(number_list_add(knots, x, times, &budget, error));
        }
    }
    return a->periodic ? number_list_add(knots, axis_end(a), 1, &budget, error) : KN_OK;
}

kn_status axis_regraded(axis_data *shape, const axis *a, slong degree, slong more, slong most,
                        const limits *bounds, kn_error *error) {
    *shape = (axis_data){.degree = degree, .periodic = a->periodic};
    TRY(limit_check(bounds, LIMIT_DEGREE, degree, "the degree of the result", error));
    number_list list = {0};
    kn_status status = regrade(&list, a, more, most, bounds, error);
    if (status == KN_OK) {
        /* Exactly `degree` knots lie beyond each end: the nearest, and the last of them repeated.
         */
        axis all = {.functions = list.count - 1, .knots = list.at};
        slong first = a->periodic ? 0 : axis_knots_below(&all, axis_start(a), true) - 1 - degree;
        slong last =
            a->periodic ? list.count - 1 : axis_knots_below(&all, axis_end(a), false) + degree;
        shape->knot_count = last + 1 - first;
        fmpq *knots = rationals_new(shape->knot_count);
        for (slong i = first; i <= last; i++) {
            fmpq_set(knots + i - first, axis_knot(&all, i));
        }
        shape->knots = knots;
    }
    number_list_free(&list);
    return status;
}

void axis_data_free(axis_data *shape) {
    rationals_free((fmpq *)shape->knots, shape->knot_count);
}
