/* How far rounding has moved a split.
 *
 * Where the two curves are single segments their difference is a rational Bezier curve of twice the
 * degree. If its weights are positive it lies in the hull of its points, of which the first and the
 * last are on it. Bisection brings the bounds from above and from below together. */
#include "number/memory.h"
#include "positive/integer_form.h"
#include "positive/segment.h"

/* Bisections of one overlap that serve only to tighten the bound; and in all, for a rounded curve
 * with weights of both signs. */
enum { TIGHTENING_STEPS = 100, SIGNED_STEPS = 1000 };

/* The difference as one segment. */
static void difference_init(segment *difference, const segment *a, const segment *b) {
    slong n = 2 * a->degree;
    segment_make(difference, n, a->dimension, &(fmpq){0, 1}, &(fmpq){1, 1});
    fmpz_poly_t form;
    fmpz_t factorial;
    fmpz_poly_init(form);
    fmpz_init(factorial);
    for (slong c = 0; c <= a->dimension; c++) {
        if (c < a->dimension) {
            segment_gap(form, a, b, c);
        } else {
            segment_common_weight(form, a, b);
        }
        for (slong k = 0; k < form->length; k++) { /* times n!/C(n, k) */
            fmpz *target = difference->columns + c * (n + 1) + k;
            fmpz_fac_ui(target, (ulong)k);
            fmpz_fac_ui(factorial, (ulong)(n - k));
            fmpz_mul(target, target, factorial);
            fmpz_mul(target, target, form->coeffs + k);
        }
    }
    fmpz_clear(factorial);
    fmpz_poly_clear(form);
}

/* The length of point k, from above; infinite unless its weight is positive. */
static void point_length(mag_t length, const segment *s, slong k) {
    mag_t part;
    mag_init(part);
    mag_zero(length);
    for (slong c = 0; c < s->dimension; c++) {
        mag_set_fmpz(part, s->columns + c * (s->degree + 1) + k);
        mag_addmul(length, part, part);
    }
    mag_sqrt(length, length);
    mag_set_fmpz_lower(part, segment_weights(s) + k);
    mag_div(length, length, part);
    if (fmpz_sgn(segment_weights(s) + k) <= 0) {
        mag_inf(length);
    }
    mag_clear(part);
}

typedef struct {
    mag_struct *bound;
    mag_t enough; /* 9/8 of the largest distance seen */
    slong most_steps;
    arith_meter *meter;
} drift;

/* Raises the bound and returns true, unless the segment should be bisected. */
static bool settle(drift *state, const segment *s, slong steps) {
    mag_t length;
    mag_t hull;
    mag_init(length);
    mag_init(hull);
    for (slong k = 0; k <= s->degree; k++) {
        point_length(length, s, k);
        mag_max(hull, hull, length);
        if (k == 0 || k == s->degree) {
            mag_mul_ui(length, length, 9);
            mag_mul_2exp_si(length, length, -3);
            mag_max(state->enough, state->enough, length);
        }
    }
    bool settled = mag_cmp(hull, state->enough) <= 0 || meter_is_exhausted(state->meter) ||
                   steps >= (mag_is_inf(hull) ? state->most_steps : TIGHTENING_STEPS);
    if (settled) {
        mag_max(state->bound, state->bound, hull);
    }
    mag_clear(hull);
    mag_clear(length);
    return settled;
}

static void bound_overlap(drift *state, const segment *a, const segment *b) {
    const fmpq *from = fmpq_cmp(a->from, b->from) > 0 ? a->from : b->from;
    const fmpq *to = fmpq_cmp(a->to, b->to) < 0 ? a->to : b->to;
    if (fmpq_cmp(from, to) >= 0) {
        return;
    }
    segment parts[2];
    segment_init_part(parts, a, from, to);
    segment_init_part(parts + 1, b, from, to);
    slong capacity = 0;
    segment *stack = reserve(NULL, &capacity, 1, sizeof(segment));
    difference_init(stack, parts, parts + 1);
    segment_clear(parts);
    segment_clear(parts + 1);
    fmpq_t middle;
    fmpq_init(middle);
    for (slong depth = 1, steps = 0; depth > 0;) {
        segment top = stack[--depth];
        if (!settle(state, &top, steps)) {
            fmpq_add(middle, top.from, top.to);
            fmpq_div_2exp(middle, middle, 1);
            stack = reserve(stack, &capacity, depth + 2, sizeof(segment));
            segment_init_part(stack + depth++, &top, middle, top.to);
            segment_init_part(stack + depth++, &top, top.from, middle);
            charge_triangle(state->meter, segment_weights(&top), top.degree + 1);
            steps++;
        }
        segment_clear(&top);
    }
    fmpq_clear(middle);
    flint_free(stack);
}

kn_status drift_bound(mag_t bound, const kn_spline *rounded, const kn_spline *truth,
                      const limits *bounds, kn_error *error) {
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    drift state = {.bound = bound,
                   .most_steps = rounded->weights_positive ? WORD_MAX : SIGNED_STEPS,
                   .meter = &meter};
    mag_init(state.enough);
    mag_set(state.enough, bound);
    const axis *a = rounded->axis;
    const axis *b = truth->axis;
    slong k = next_span(a, a->degree - 1);
    slong l = next_span(b, b->degree - 1);
    kn_status status = KN_OK;
    while (status == KN_OK && k < a->functions && l < b->functions) {
        segment pair[2];
        segment_init(pair, rounded, k);
        segment_init(pair + 1, truth, l);
        bound_overlap(&state, pair, pair + 1);
        int order = fmpq_cmp(pair[0].to, pair[1].to);
        k = order <= 0 ? next_span(a, k) : k;
        l = order >= 0 ? next_span(b, l) : l;
        segment_clear(pair);
        segment_clear(pair + 1);
        status = limit_progress(bounds, "distance", l < b->functions ? k : a->functions,
                                a->functions, error);
    }
    mag_clear(state.enough);
    return status;
}
