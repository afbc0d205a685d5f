#include "positive/spans.h"

#include "number/memory.h"
#include "positive/segment.h"
#include "evaluate/evaluator.h"

static void cancel(reduced_span *span) {
    exact_piece *piece = &span->piece;
    fmpq_poly_t common;
    fmpq_poly_init(common);
    fmpq_poly_set(common, piece->denominator);
    for (slong c = 0; c < piece->width; c++) {
        fmpq_poly_gcd(common, common, piece->numerators + c);
    }
    if (piece->width > 0 && fmpq_poly_degree(common) > 0) {
        fmpq_poly_primitive_part(common, common);
        fmpq_poly_get_numerator(span->cancelled, common);
        fmpq_poly_div(piece->denominator, piece->denominator, common);
        for (slong c = 0; c < piece->width; c++) {
            fmpq_poly_div(piece->numerators + c, piece->numerators + c, common);
        }
    }
    fmpq_poly_clear(common);
}

kn_status span_list_init(span_list *spans, const kn_spline *curve, const limits *bounds,
                         kn_error *error) {
    *spans = (span_list){.curve = curve};
    if (curve->axes != 1) {
        return FAIL(error, KN_INVALID, "this is a %s, but a curve is needed",
                    spline_kinds[curve->axes]);
    }
    TRY(spline_require_polynomial(curve, "the search for poles", error));
    const axis *a = curve->axis;
    spans->at = allocate(a->functions - a->degree, sizeof(reduced_span));
    for (slong l = next_span(a, a->degree - 1); l < a->functions; l = next_span(a, l)) {
        reduced_span *span = spans->at + spans->count++;
        span->from = a->knots + l;
        span->to = a->knots + l + 1;
        fmpz_poly_init(span->cancelled);
        fmpz_poly_one(span->cancelled);
        TRY(exact_piece_init(&span->piece, curve, WINDOW_POINTS, l, bounds, error));
        if (fmpq_poly_is_zero(span->piece.denominator)) {
            return FAIL(error, KN_UNDEFINED,
                        "the denominator is 0 on all of [%s, %s], so there is no curve there",
                        excerpt_of_rational(span->from).text, excerpt_of_rational(span->to).text);
        }
        cancel(span);
    }
    return KN_OK;
}

void span_list_clear(span_list *spans) {
    for (slong i = 0; i < spans->count; i++) {
        exact_piece_clear(&spans->at[i].piece);
        fmpz_poly_clear(spans->at[i].cancelled);
    }
    flint_free(spans->at);
    *spans = (span_list){0};
}

kn_status span_list_poles(root_list *poles, const span_list *spans, const limits *bounds,
                          kn_error *error) {
    const axis *a = spans->curve->axis;
    bool complete = true;
    for (slong i = 0; complete && i < spans->count; i++) {
        const reduced_span *span = spans->at + i;
        arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
        root_list found = {0};
        complete =
            real_roots_rational(&found, span->piece.denominator, span->from, span->to, &meter);
        if (complete) {
            root_list_minimise(&found);
        }
        for (slong k = 0; complete && k < found.count; k++) {
            if (a->periodic && fmpq_equal(found.at[k].lower, axis_end(a))) {
                root_set_rational(found.at + k, axis_start(a));
            }
            root_set(root_list_add(poles), found.at + k);
        }
        root_list_clear(&found);
    }
    root_list_sort(poles);
    return complete ? KN_OK : fail_for_work(bounds, error);
}

kn_status curve_poles(root_list *poles, const kn_spline *curve, const limits *bounds,
                      kn_error *error) {
    if (curve->axes == 1 && curve->weights_positive) {
        return KN_OK;
    }
    span_list spans;
    kn_status status = span_list_init(&spans, curve, bounds, error);
    if (status == KN_OK) {
        status = span_list_poles(poles, &spans, bounds, error);
    }
    span_list_clear(&spans);
    return status;
}
