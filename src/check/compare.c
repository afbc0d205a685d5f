#include "check/compare.h"

#include "check/compare_cells.h"
#include "check/compare_knots.h"
#include "number/memory.h"
#include "operation/operation.h"

static void period_of(fmpq_t period, const axis *a) {
    fmpq_sub(period, axis_end(a), axis_start(a));
}

static kn_status check_curves(const kn_spline *const curves[2], kn_error *error) {
    if (curves[0]->axes != curves[1]->axes) {
        return FAIL(error, KN_INVALID, "the first is a %s, but the second a %s",
                    spline_kinds[curves[0]->axes], spline_kinds[curves[1]->axes]);
    }
    for (int k = 0; k < 2; k++) {
        TRY_AT(spline_require_polynomial(curves[k], "comparison", error), error, "the %s",
               ordinals[k]);
        if (curves[k]->dimension == 0) {
            return FAIL(error, KN_INVALID, "the %s has no \"points\"", ordinals[k]);
        }
    }
    if (curves[0]->dimension != curves[1]->dimension) {
        return FAIL(error, KN_INVALID, "their points have dimensions %ld and %ld",
                    curves[0]->dimension, curves[1]->dimension);
    }
    return KN_OK;
}

/* Two periodic curves repeat together after the least common multiple of their periods. */
static void common_period(fmpq_t from, fmpq_t to, const axis *a, const axis *b) {
    period_of(from, a);
    period_of(to, b);
    fmpq_div(to, to, from);
    fmpq_mul_fmpz(from, from, fmpq_numref(to));
    fmpq_add(to, axis_start(a), from);
    fmpq_set(from, axis_start(a));
}

/* True if the domains differ. */
static bool common_domain(fmpq_t from, fmpq_t to, const axis *a, const axis *b) {
    if (a->periodic && b->periodic) {
        common_period(from, to, a, b);
        return false;
    }
    if (a->periodic || b->periodic) {
        const axis *open = a->periodic ? b : a;
        period_of(from, a->periodic ? a : b);
        period_of(to, open);
        bool shorter = fmpq_cmp(to, from) < 0;
        fmpq_set(from, axis_start(open));
        fmpq_set(to, axis_end(open));
        return shorter;
    }
    int starts = fmpq_cmp(axis_start(a), axis_start(b));
    int ends = fmpq_cmp(axis_end(a), axis_end(b));
    fmpq_set(from, axis_start(starts > 0 ? a : b));
    fmpq_set(to, axis_end(ends < 0 ? a : b));
    return starts != 0 || ends != 0;
}

/* A periodic curve is walked once for each period in the interval. */
static kn_status check_repeats(const fmpq_t from, const fmpq_t to, const axis *a,
                               const limits *bounds, kn_error *error) {
    fmpq *length = rationals_new(2);
    fmpq_sub(length, to, from);
    period_of(length + 1, a);
    fmpq_div(length, length, length + 1);
    fmpz *turns = fmpq_numref(length + 1);
    fmpz_cdiv_q(turns, fmpq_numref(length), fmpq_denref(length));
    slong pieces =
        fmpz_fits_si(turns) ? saturating_product(fmpz_get_si(turns), a->points) : WORD_MAX;
    rationals_free(length, 2);
    kn_status status = limit_check(bounds, LIMIT_COUNT, pieces,
                                   "the count of pieces in all periods to be compared", error);
    if (status != KN_OK) {
        error_append(error, ", or choose an interval with --on A,B");
    }
    return status;
}

static kn_status choose_interval(comparison *result, const kn_spline *const curves[2], int along,
                                 const comparison_request *request, const limits *bounds,
                                 kn_error *error) {
    const axis *a = curves[0]->axis + along;
    const axis *b = curves[1]->axis + along;
    fmpq *from = result->from + along;
    fmpq *to = result->to + along;
    bool differ = common_domain(from, to, a, b);
    if (fmpq_cmp(from, to) >= 0) {
        return FAIL(error, KN_INVALID,
                    "the domains [%s, %s] and [%s, %s] do not overlap; --up-to rescaled maps one "
                    "onto the other",
                    excerpt_of_rational(axis_start(a)).text, excerpt_of_rational(axis_end(a)).text,
                    excerpt_of_rational(axis_start(b)).text, excerpt_of_rational(axis_end(b)).text);
    }
    const fmpq *ends = request->interval != NULL ? request->interval + 2L * along : NULL;
    if (ends != NULL) {
        if (fmpq_cmp(ends, ends + 1) >= 0) {
            return FAIL(error, KN_INVALID, "the interval [%s, %s] is empty or one point",
                        excerpt_of_rational(ends).text, excerpt_of_rational(ends + 1).text);
        }
        if (!(a->periodic && b->periodic) &&
            (fmpq_cmp(ends, from) < 0 || fmpq_cmp(ends + 1, to) > 0)) {
            return FAIL(error, KN_INVALID,
                        "the interval [%s, %s] is not inside [%s, %s], where both are defined",
                        excerpt_of_rational(ends).text, excerpt_of_rational(ends + 1).text,
                        excerpt_of_rational(from).text, excerpt_of_rational(to).text);
        }
        fmpq_set(from, ends);
        fmpq_set(to, ends + 1);
    }
    result->domains_differ |= differ && ends == NULL && !request->common_part;
    TRY(a->periodic ? check_repeats(from, to, a, bounds, error) : KN_OK);
    return b->periodic ? check_repeats(from, to, b, bounds, error) : KN_OK;
}

static void each_number(comparison *c, void (*apply)(fmpq *)) {
    fmpq *fields[] = {c->from, c->to, c->scale, c->shift, c->differ_from, c->differ_to, c->at};
    for (slong i = 0; i < LENGTH_OF(fields) * MAX_AXES; i++) {
        apply(fields[i / MAX_AXES] + i % MAX_AXES);
    }
    apply(c->lower);
    apply(c->upper);
}

static void comparison_init(comparison *result, const kn_spline *first) {
    *result = (comparison){.axes = first->axes, .dimension = first->dimension};
    each_number(result, fmpq_init);
}

void comparison_clear(comparison *result) {
    each_number(result, fmpq_clear);
    rationals_free(result->values, 2 * result->dimension);
}

static kn_status reverse_along(kn_spline **spline, int along, const limits *bounds,
                               kn_error *error) {
    operation_request request = {.what = operation_named("reverse"), .spline = *spline};
    if ((*spline)->axes > 1) {
        request_set_integer(&request, ARG_ALONG, along);
    }
    operation_answer answer;
    kn_status status =
        operation_apply(&answer, &request, &(operation_mode){.bounds = bounds}, error);
    *spline = answer.made.spline;
    answer.made.spline = NULL;
    answer_clear(&answer);
    request_clear(&request);
    return status;
}

/* The second spline from the start of the first one's domain, reversed along the axes in the set.
 */
static kn_status move_second(kn_spline **moved, comparison *result,
                             const kn_spline *const curves[2], domain_change up_to,
                             unsigned reversed, const limits *bounds, kn_error *error) {
    fmpq *ends = rationals_new(2L * MAX_AXES);
    for (slong a = 0; a < result->axes; a++) {
        const axis *own = curves[1]->axis + a;
        fmpq *length = ends + 2 * a + 1;
        fmpq *scale = result->scale + a;
        bool backwards = (reversed >> (ulong)a & 1U) != 0;
        period_of(length, up_to >= UP_TO_RESCALED ? curves[0]->axis + a : own);
        period_of(scale, own);
        fmpq_div(scale, scale, length);
        fmpq_mul_si(scale, scale, backwards ? -1 : 1);
        fmpq_set(ends + 2 * a, axis_start(curves[0]->axis + a));
        fmpq_add(length, length, ends + 2 * a);
        fmpq_set(result->shift + a, backwards ? axis_end(own) : axis_start(own));
        fmpq_submul(result->shift + a, scale, ends + 2 * a);
    }
    kn_status status = spline_on_domain(moved, curves[1], ends, error);
    rationals_free(ends, 2L * MAX_AXES);
    TRY(status);
    for (int a = 0; a < result->axes; a++) {
        TRY((reversed >> (unsigned)a & 1U) != 0 ? reverse_along(moved, a, bounds, error) : KN_OK);
    }
    return KN_OK;
}

static kn_status compare_one_way(comparison *result, kn_spline **moved,
                                 const kn_spline *const given[2], const comparison_request *request,
                                 unsigned reversed, const limits *bounds, kn_error *error) {
    if (request->up_to != UP_TO_NOTHING) {
        TRY(move_second(moved, result, given, request->up_to, reversed, bounds, error));
    }
    const kn_spline *const curves[2] = {given[0], *moved != NULL ? *moved : given[1]};
    for (int a = 0; a < result->axes; a++) {
        TRY(placed_along(choose_interval(result, curves, a, request, bounds, error), given[0], a,
                         error));
    }
    TRY(compare_cells(result, curves, request->tolerance, bounds, error));
    result->pass = !result->domains_differ && (result->same || result->within_tolerance);
    return KN_OK;
}

static bool is_nearer(const comparison *a, const comparison *b) {
    return a->unbounded != b->unbounded ? b->unbounded : fmpq_cmp(a->upper, b->upper) < 0;
}

kn_status compare_curves(comparison *result, const kn_spline *first, const kn_spline *second,
                         const comparison_request *request, const limits *bounds, kn_error *error) {
    const kn_spline *const curves[2] = {first, second};
    comparison_init(result, first);
    if (request->tolerance != NULL && fmpq_sgn(request->tolerance) < 0) {
        return FAIL(error, KN_INVALID, "the tolerance cannot be negative");
    }
    TRY(check_curves(curves, error));
    unsigned ways = request->up_to == UP_TO_REVERSED ? 1U << (unsigned)first->axes : 1;
    for (unsigned reversed = 0; reversed < ways && !result->pass; reversed++) {
        comparison other;
        kn_spline *moved = NULL;
        comparison_init(&other, first);
        kn_status status =
            compare_one_way(&other, &moved, curves, request, reversed, bounds, error);
        if (reversed == 0 || other.pass || is_nearer(&other, result)) {
            comparison worse = *result;
            *result = other;
            other = worse;
        }
        comparison_clear(&other);
        spline_free(moved);
        TRY(status);
    }
    return KN_OK;
}
