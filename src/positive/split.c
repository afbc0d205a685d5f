#include "positive/split.h"

#include "number/memory.h"
#include "positive/breakpoints.h"
#include "positive/integer_form.h"
#include "text/suggest.h"

enum { WORK_OF_ENTRY = 100 };

const char *const split_method_names[SPLIT_METHODS] = {"fewest", "paper", "monotone", "at"};

kn_status parse_split_method(split_method *method, const char *name, kn_error *error) {
    int choice = SPLIT_FEWEST;
    TRY(name != NULL ? parse_choice(&choice, name, split_method_names, SPLIT_AT, error) : KN_OK);
    *method = (split_method)choice;
    return KN_OK;
}

static void scale_span(reduced_span *span, const fmpq_t factor) {
    exact_piece *piece = &span->piece;
    fmpq_poly_scalar_mul_fmpq(piece->denominator, piece->denominator, factor);
    for (slong c = 0; c < piece->width; c++) {
        fmpq_poly_scalar_mul_fmpq(piece->numerators + c, piece->numerators + c, factor);
    }
}

/* Gives the span a positive denominator. If the curve is continuous at its start, the result is
 * true and the weights of the two sides agree there, so that one control point serves both. */
static bool match_span(reduced_span *span, const reduced_span *before) {
    fmpq *value = rationals_new(4);
    fmpq *factor = value + 2;
    fmpq *weight = value + 3;
    fmpq_poly_evaluate_fmpq(weight, span->piece.denominator, span->from);
    bool joined = before != NULL;
    if (joined) {
        fmpq_poly_evaluate_fmpq(factor, before->piece.denominator, span->from);
        fmpq_div(factor, factor, weight);
    }
    for (slong c = 0; joined && c < span->piece.width; c++) {
        fmpq_poly_evaluate_fmpq(value, before->piece.numerators + c, span->from);
        fmpq_poly_evaluate_fmpq(value + 1, span->piece.numerators + c, span->from);
        fmpq_submul(value, value + 1, factor);
        joined = fmpq_is_zero(value);
    }
    if (span->piece.width == 0) { /* the denominator itself is the subject */
        joined = joined && fmpq_is_pm1(factor);
    }
    if (!joined) {
        fmpq_set_si(factor, fmpq_sgn(weight), 1);
    }
    scale_span(span, factor);
    rationals_free(value, 4);
    return joined;
}

static kn_status sort_given(root_list *given, const split_request *request, const axis *a,
                            kn_error *error) {
    for (slong k = 0; k < request->at_count; k++) {
        const fmpq *x = request->at + k;
        if (fmpq_cmp(x, axis_start(a)) < 0 || fmpq_cmp(x, axis_end(a)) > 0) {
            return FAIL(error, KN_INVALID, "the breakpoint %s is outside the domain [%s, %s]",
                        excerpt_of_rational(x).text, excerpt_of_rational(axis_start(a)).text,
                        excerpt_of_rational(axis_end(a)).text);
        }
        root_set_rational(root_list_add(given), x);
    }
    root_list_sort(given);
    return KN_OK;
}

static void given_breakpoints(root_list *inner, const root_list *given, const reduced_span *span) {
    for (slong place = 0; place < given->count; place++) {
        const real_root *x = given->at + place;
        if (fmpq_cmp(span->from, x->lower) < 0 && fmpq_cmp(x->lower, span->to) < 0) {
            root_set(root_list_add(inner), x);
        }
    }
}

/* A piece with irrational ends costs a triangle of operations for each coordinate, on numbers that
 * grow with the digits, to compute it and to bound its distance from the curve. */
static kn_status find_monotone(root_list *inner, const denominator *d, const piece_list *pieces,
                               const split_request *request, kn_error *error) {
    arith_meter each = {0};
    charge_products(&each, WORK_OF_ENTRY * piece_size(pieces) * (pieces->degree + 1),
                    request->round.digits / 100);
    slong most = d->meter->work_limit / each.work;
    if (monotone_breakpoints(inner, d, most)) {
        return KN_OK;
    }
    return FAIL(
        error, KN_LIMIT,
        "--method monotone needs over %ld breakpoints on [%s, %s], which at degree %ld is past the "
        "limit on work; --method fewest or paper needs far fewer, or raise it with --limit work=N",
        most, excerpt_of_rational(d->from).text, excerpt_of_rational(d->to).text, pieces->degree);
}

static kn_status choose_breakpoints(root_list *inner, split_result *result, slong i,
                                    const root_list *given, const split_request *request,
                                    kn_error *error) {
    const limits *bounds = request->bounds;
    const reduced_span *span = result->spans.at + i;
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    fmpz_poly_t polynomial;
    fmpz_poly_init(polynomial);
    fmpq_poly_get_numerator(polynomial, span->piece.denominator);
    denominator d = {polynomial, result->pieces.degree, span->from, span->to, &meter};
    kn_status status = KN_OK;
    if (result->method == SPLIT_FEWEST) {
        status = fewest_breakpoints(inner, result->obstacles + i, &d, bounds, error);
    } else if (result->method == SPLIT_PAPER) {
        paper_breakpoints(inner, &d);
    } else if (result->method == SPLIT_MONOTONE) {
        status = find_monotone(inner, &d, &result->pieces, request, error);
    } else {
        given_breakpoints(inner, given, span);
    }
    fmpz_poly_clear(polynomial);
    return status == KN_OK ? check_split_work(&meter, bounds, error) : status;
}

static kn_status split_span(split_result *result, slong i, const root_list *given, root_list *inner,
                            const split_request *request, kn_error *error) {
    reduced_span *span = result->spans.at + i;
    bool joined = match_span(span, i > 0 ? span - 1 : NULL);
    root_list_clear(inner);
    TRY(choose_breakpoints(inner, result, i, given, request, error));
    root_set_rational(root_list_add(inner), span->to);
    slong numbers =
        saturating_product(result->pieces.count + inner->count, piece_size(&result->pieces));
    TRY(limit_check(request->bounds, LIMIT_COUNT, numbers, "the count of numbers in the result",
                    error));
    for (slong k = 0; k < inner->count; k++) {
        root_set(root_list_add(&result->breakpoints), inner->at + k);
        piece_list_add(&result->pieces, i, joined || k > 0);
    }
    return KN_OK;
}

static kn_status split_spans(split_result *result, const kn_spline *curve,
                             const split_request *request, root_list *given, root_list *inner,
                             kn_error *error) {
    TRY(span_list_init(&result->spans, curve, request->bounds, error));
    TRY(sort_given(given, request, curve->axis, error));
    if (!curve->weights_positive) {
        TRY(span_list_poles(&result->poles, &result->spans, request->bounds, error));
    }
    if (result->poles.count > 0) {
        return KN_OK;
    }
    if (request->method == SPLIT_FEWEST) {
        result->obstacles = allocate(result->spans.count, sizeof(root_list));
    }
    root_set_rational(root_list_add(&result->breakpoints), axis_start(curve->axis));
    for (slong i = 0; i < result->spans.count; i++) {
        TRY(split_span(result, i, given, inner, request, error));
        TRY(limit_progress(request->bounds, "breakpoints", i + 1, result->spans.count, error));
    }
    return split_finish(result, request, error);
}

kn_status split_curve(split_result *result, const kn_spline *curve, const split_request *request,
                      kn_error *error) {
    *result =
        (split_result){.method = request->method,
                       .pieces = {.degree = curve->axis[0].degree, .dimension = curve->dimension}};
    mag_init(result->distance);
    root_list given = {0};
    root_list inner = {0};
    kn_status status = split_spans(result, curve, request, &given, &inner, error);
    root_list_clear(&given);
    root_list_clear(&inner);
    return status;
}

void split_result_clear(split_result *result) {
    for (slong i = 0; result->obstacles != NULL && i < result->spans.count; i++) {
        root_list_clear(result->obstacles + i);
    }
    flint_free(result->obstacles);
    span_list_clear(&result->spans);
    root_list_clear(&result->poles);
    root_list_clear(&result->breakpoints);
    piece_list_clear(&result->pieces);
    spline_free(result->spline);
    mag_clear(result->distance);
    *result = (split_result){0};
}
