#include "check/compare.h"

#include "number/memory.h"
#include "positive/roots.h"
#include "evaluate/piece.h"
#include "evaluate/evaluator.h"
#include "check/compare_distance.h"

static const char *const ordinals[2] = {"first", "second"};

static void period_of(fmpq_t period, const axis *a) {
    fmpq_sub(period, axis_end(a), axis_start(a));
}

static kn_status check_curves(const kn_spline *const curves[2], kn_error *error) {
    for (int k = 0; k < 2; k++) {
        if (curves[k]->axes != 1) {
            return FAIL(error, KN_INVALID, "the %s is a %s, and only curves can be compared",
                        ordinals[k], spline_kinds[curves[k]->axes]);
        }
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
static void common_period(comparison *result, const axis *a, const axis *b) {
    fmpq *period = rationals_new(2);
    period_of(period, a);
    period_of(period + 1, b);
    fmpq_div(period + 1, period + 1, period);
    fmpq_mul_fmpz(period, period, fmpq_numref(period + 1));
    fmpq_set(result->from, axis_start(a));
    fmpq_add(result->to, result->from, period);
    rationals_free(period, 2);
}

static void common_domain(comparison *result, const axis *a, const axis *b) {
    if (a->periodic && b->periodic) {
        common_period(result, a, b);
    } else if (a->periodic || b->periodic) {
        const axis *open = a->periodic ? b : a;
        period_of(result->from, a->periodic ? a : b);
        period_of(result->to, open);
        result->domains_differ = fmpq_cmp(result->to, result->from) < 0;
        fmpq_set(result->from, axis_start(open));
        fmpq_set(result->to, axis_end(open));
    } else {
        int starts = fmpq_cmp(axis_start(a), axis_start(b));
        int ends = fmpq_cmp(axis_end(a), axis_end(b));
        fmpq_set(result->from, axis_start(starts > 0 ? a : b));
        fmpq_set(result->to, axis_end(ends < 0 ? a : b));
        result->domains_differ = starts != 0 || ends != 0;
    }
}

/* A periodic curve is walked once for each period in the interval. */
static kn_status check_repeats(const comparison *result, const axis *a, const limits *bounds,
                               kn_error *error) {
    fmpq *length = rationals_new(2);
    fmpq_sub(length, result->to, result->from);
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

static kn_status choose_interval(comparison *result, const kn_spline *const curves[2],
                                 const comparison_request *request, const limits *bounds,
                                 kn_error *error) {
    const axis *a = curves[0]->axis;
    const axis *b = curves[1]->axis;
    common_domain(result, a, b);
    if (fmpq_cmp(result->from, result->to) >= 0) {
        return FAIL(error, KN_INVALID, "the domains [%s, %s] and [%s, %s] do not overlap",
                    excerpt_of_rational(axis_start(a)).text, excerpt_of_rational(axis_end(a)).text,
                    excerpt_of_rational(axis_start(b)).text, excerpt_of_rational(axis_end(b)).text);
    }
    const fmpq *ends = request->interval;
    if (ends != NULL) {
        if (fmpq_cmp(ends, ends + 1) >= 0) {
            return FAIL(error, KN_INVALID, "the interval [%s, %s] is empty or one point",
                        excerpt_of_rational(ends).text, excerpt_of_rational(ends + 1).text);
        }
        if (!(a->periodic && b->periodic) &&
            (fmpq_cmp(ends, result->from) < 0 || fmpq_cmp(ends + 1, result->to) > 0)) {
            return FAIL(error, KN_INVALID,
                        "the interval [%s, %s] is not inside [%s, %s], where both are defined",
                        excerpt_of_rational(ends).text, excerpt_of_rational(ends + 1).text,
                        excerpt_of_rational(result->from).text,
                        excerpt_of_rational(result->to).text);
        }
        fmpq_set(result->from, ends);
        fmpq_set(result->to, ends + 1);
    }
    result->domains_differ = result->domains_differ && ends == NULL && !request->common_part;
    TRY(a->periodic ? check_repeats(result, a, bounds, error) : KN_OK);
    return b->periodic ? check_repeats(result, b, bounds, error) : KN_OK;
}

/* A curve's piece, as it holds from the walk's position up to `end`. */
typedef struct {
    const kn_spline *curve;
    exact_piece piece;
    bool loaded;
    fmpq *end;
} walker;

/* f(x) <- f(x - shift) */
static void translate(exact_piece *piece, const fmpq_t shift) {
    fmpq_poly_t argument;
    fmpq_poly_init(argument);
    fmpq_poly_set_coeff_si(argument, 1, 1);
    fmpq_poly_sub_fmpq(argument, argument, shift);
    fmpq_poly_compose(piece->denominator, piece->denominator, argument);
    for (slong c = 0; c < piece->width; c++) {
        fmpq_poly_compose(piece->numerators + c, piece->numerators + c, argument);
    }
    fmpq_poly_clear(argument);
}

static kn_status walk_to(walker *w, const fmpq_t x, const limits *bounds, kn_error *error) {
    if (w->loaded && fmpq_cmp(x, w->end) < 0) {
        return KN_OK;
    }
    const axis *a = w->curve->axis;
    slong span = 0;
    fmpq_set(w->end, x);
    TRY(axis_locate(&span, w->end, a, SIDE_RIGHT, OUTSIDE_ERROR, error));
    if (w->loaded) {
        exact_piece_clear(&w->piece);
    }
    w->loaded = true;
    TRY(exact_piece_init(&w->piece, w->curve, WINDOW_POINTS, span, bounds, error));
    fmpq_sub(w->end, x, w->end); /* the whole periods that x was moved by */
    if (!fmpq_is_zero(w->end)) {
        translate(&w->piece, w->end);
    }
    fmpq_add(w->end, w->end, a->knots + span + 1);
    if (fmpq_poly_is_zero(w->piece.denominator)) {
        return FAIL(error, KN_UNDEFINED, "the denominator is 0 on all of [%s, %s]",
                    excerpt_of_rational(a->knots + span).text,
                    excerpt_of_rational(a->knots + span + 1).text);
    }
    return KN_OK;
}

static kn_status note_poles(bool *has_poles, const walker *w, const fmpq *ends,
                            const limits *bounds, kn_error *error) {
    if (*has_poles || w->curve->weights_positive) {
        return KN_OK;
    }
    root_list poles = {0};
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    bool complete = real_roots_rational(&poles, w->piece.denominator, ends, ends + 1, &meter);
    *has_poles = poles.count > 0;
    root_list_clear(&poles);
    return complete ? KN_OK
                    : limit_check(bounds, LIMIT_WORK, WORD_MAX, "the work of finding poles", error);
}

/* Once a piece exceeds the tolerance, those that do not are of no interest. */
static void count_difference(comparison *result, bool past, const fmpq *ends) {
    if (past && result->within_tolerance) {
        result->within_tolerance = false;
        result->differing_pieces = 0;
    }
    if (result->differing_pieces++ == 0) {
        fmpq_set(result->differ_from, ends);
    }
    fmpq_set(result->differ_to, ends + 1);
}

/* a/b - c/d = (a d - c b)/(b d) */
static kn_status compare_piece(comparison *result, distance_search *search, const walker walkers[2],
                               const fmpq *ends, kn_error *error) {
    const exact_piece *first = &walkers[0].piece;
    const exact_piece *second = &walkers[1].piece;
    exact_piece difference = {.width = first->width,
                              .numerators = allocate(first->width, sizeof(fmpq_poly_struct))};
    fmpq_poly_init(difference.denominator);
    bool same = true;
    for (slong c = 0; c < difference.width; c++) {
        fmpq_poly_init(difference.numerators + c);
        fmpq_poly_mul(difference.numerators + c, first->numerators + c, second->denominator);
        fmpq_poly_submul(difference.numerators + c, second->numerators + c, first->denominator);
        same = same && fmpq_poly_is_zero(difference.numerators + c);
    }
    kn_status status = KN_OK;
    result->pieces++;
    if (!same) {
        bool past = false;
        fmpq_poly_mul(difference.denominator, first->denominator, second->denominator);
        status = distance_search_add(&past, search, &difference, ends, error);
        if (past || result->within_tolerance || search->tolerance == NULL) {
            count_difference(result, past, ends);
        }
    }
    exact_piece_clear(&difference);
    return status;
}

/* `ends` has room for those of a piece. */
static kn_status walk(comparison *result, distance_search *search, walker walkers[2], fmpq *ends,
                      kn_error *error) {
    for (fmpq_set(ends, result->from); fmpq_cmp(ends, result->to) < 0; fmpq_set(ends, ends + 1)) {
        fmpq_set(ends + 1, result->to);
        for (int k = 0; k < 2; k++) {
            TRY_AT(walk_to(walkers + k, ends, search->bounds, error), error, "in the %s",
                   ordinals[k]);
            if (fmpq_cmp(walkers[k].end, ends + 1) < 0) {
                fmpq_set(ends + 1, walkers[k].end);
            }
        }
        for (int k = 0; k < 2; k++) {
            TRY(note_poles(result->has_poles + k, walkers + k, ends, search->bounds, error));
        }
        TRY(compare_piece(result, search, walkers, ends, error));
    }
    return KN_OK;
}

/* NULL if a curve has no value there. */
static fmpq *values_at(const kn_spline *const curves[2], const fmpq_t x, knot_side side,
                       const limits *bounds) {
    slong dimension = curves[0]->dimension;
    fmpq *values = rationals_new(2 * dimension);
    for (int k = 0; k < 2; k++) {
        kn_error ignored;
        if (evaluate_exactly(values + k * dimension, curves[k], &(query){.side = side}, x, bounds,
                             &ignored) != KN_OK) {
            rationals_free(values, 2 * dimension);
            return NULL;
        }
    }
    return values;
}

/* The side is left only where that makes a difference. */
static void show_witness(comparison *result, const kn_spline *const curves[2],
                         const limits *bounds) {
    result->values = values_at(curves, result->at, result->side, bounds);
    fmpq *plain = values_at(curves, result->at, SIDE_RIGHT, bounds);
    bool continuous = result->values != NULL && plain != NULL;
    for (slong c = 0; continuous && c < 2 * result->dimension; c++) {
        continuous = fmpq_equal(result->values + c, plain + c);
    }
    result->side = continuous ? SIDE_RIGHT : result->side;
    rationals_free(plain, 2 * result->dimension);
}

enum { NUMBER_FIELDS = 7 };

static void each_number(comparison *c, void (*apply)(fmpq *)) {
    fmpq *fields[NUMBER_FIELDS] = {c->from,  c->to,    c->differ_from, c->differ_to,
                                   c->lower, c->upper, c->at};
    for (int i = 0; i < NUMBER_FIELDS; i++) {
        apply(fields[i]);
    }
}

kn_status compare_curves(comparison *result, const kn_spline *first, const kn_spline *second,
                         const comparison_request *request, const limits *bounds, kn_error *error) {
    const kn_spline *const curves[2] = {first, second};
    *result =
        (comparison){.dimension = first->dimension, .within_tolerance = request->tolerance != NULL};
    each_number(result, fmpq_init);
    if (request->tolerance != NULL && fmpq_sgn(request->tolerance) < 0) {
        return FAIL(error, KN_INVALID, "the tolerance cannot be negative");
    }
    TRY(check_curves(curves, error));
    TRY(choose_interval(result, curves, request, bounds, error));
    fmpq *places = rationals_new(4);
    walker walkers[2] = {{.curve = first, .end = places}, {.curve = second, .end = places + 1}};
    distance_search search;
    distance_search_init(&search, request->tolerance, bounds);
    kn_status status = walk(result, &search, walkers, places + 2, error);
    if (status == KN_OK) {
        result->same = result->differing_pieces == 0;
        result->unbounded = search.unbounded;
        result->pass = !result->domains_differ && (result->same || result->within_tolerance);
        result->side = search.side;
        fmpq_set(result->at, search.at);
        distance_search_bounds(result->lower, result->upper, &search);
        if (!result->same && !result->unbounded) {
            show_witness(result, curves, bounds);
        }
    }
    for (int k = 0; k < 2 && walkers[k].loaded; k++) {
        exact_piece_clear(&walkers[k].piece);
    }
    rationals_free(places, 4);
    distance_search_clear(&search);
    return status;
}

void comparison_clear(comparison *result) {
    each_number(result, fmpq_clear);
    rationals_free(result->values, 2 * result->dimension);
}
