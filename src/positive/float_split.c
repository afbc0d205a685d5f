#include "positive/float_split.h"

#include "scheme/refine.h"
#include "number/memory.h"
#include "positive/segment.h"

const char *const float_outcome_names[FLOAT_OUTCOMES] = {"finished", "pole", "no-end", "overflow"};

static kn_status run_span(float_split *result, float_span span, kn_error *error) {
    static float_span_function *const run[ARITH_KINDS] = TYPED_TABLE(float_split_span);
    arith_meter meter = {.work_limit = limit_of(span.request->bounds, LIMIT_WORK)};
    span.meter = &meter;
    run[result->ar.kind](result, &span);
    return check_split_work(&meter, span.request->bounds, error);
}

/* The program extracts the Bezier segments in its own arithmetic too. */
static kn_status run_on_curve(float_split *result, const split_request *request, kn_error *error) {
    construction made;
    const refinement bezier[MAX_AXES] = {{.bezier = true}};
    kn_status status =
        spline_refine(&made, result->seen, bezier, &result->ar, request->bounds, error);
    kn_spline *curve = construction_release(&made);
    if (status == KN_UNDEFINED) {
        result->outcome = FLOAT_OVERFLOW;
        fmpq_set(result->stopped_at, axis_start(result->seen->axis));
        return KN_OK;
    }
    TRY(status);
    const axis *a = curve->axis;
    slong width = curve->dimension + 1;
    fmpq *rows = rationals_new(piece_size(&result->pieces));
    float_span span = {.rows = rows, .request = request};
    for (slong before = -1, l = next_span(a, a->degree - 1);
         status == KN_OK && result->outcome == FLOAT_FINISHED && l < a->functions;
         before = l, l = next_span(a, l), span.index++) {
        for (slong j = 0; j <= a->degree; j++) {
            slong point = l - a->degree + j;
            for (slong c = 0; c < curve->dimension; c++) {
                fmpq_set(rows + j * width + c, curve->points + point * curve->dimension + c);
            }
            spline_homogeneous(rows + j * width + width - 1, curve, point, curve->dimension);
        }
        span.from = a->knots + l;
        span.to = a->knots + l + 1;
        span.joined = before >= 0 && l - before == a->degree;
        status = run_span(result, span, error);
    }
    rationals_free(rows, piece_size(&result->pieces));
    spline_free(curve);
    return status;
}

/* A weight at a breakpoint counts for both pieces. The truth is the denominator, uncancelled, with
 * the sign that it has at the start of the span. */
static kn_status count_signs(float_split *result, const limits *bounds, kn_error *error) {
    kn_spline *truth = NULL;
    TRY(spline_to_bezier(&truth, result->seen, bounds, error));
    const piece_list *pieces = &result->pieces;
    for (slong i = 0, l = pieces->degree - 1; i < pieces->count;) {
        l = next_span(truth->axis, l);
        segment whole;
        segment_init(&whole, truth, l);
        segment weights = segment_weights_view(&whole);
        int sign = fmpz_sgn(weights.columns) < 0 ? -1 : 1;
        for (slong span = pieces->at[i].span; i < pieces->count && pieces->at[i].span == span;
             i++) {
            segment part;
            segment_init_part(&part, &weights, pieces->at[i].from, pieces->at[i].to);
            for (slong j = 0; j <= part.degree; j++) {
                result->computed_not_positive += fmpq_sgn(piece_weight(pieces, i, j)) <= 0;
                result->truly_not_positive += sign * fmpz_sgn(part.columns + j) <= 0;
            }
            segment_clear(&part);
        }
        segment_clear(&whole);
    }
    spline_free(truth);
    return KN_OK;
}

static kn_status judge(float_split *result, const limits *bounds, kn_error *error) {
    bool has_pole = result->exact.poles.count > 0;
    result->false_pole = result->outcome == FLOAT_POLE && !has_pole;
    if (result->outcome != FLOAT_FINISHED) {
        return KN_OK;
    }
    result->missed_pole = has_pole;
    result->extra_pieces = has_pole ? 0 : result->pieces.count - result->exact.pieces.count;
    TRY(pieces_spline(&result->spline, &result->pieces, error));
    return count_signs(result, bounds, error);
}

static kn_status run_both(float_split *result, const kn_spline *curve,
                          const rational_function *function, rational_function *rounded,
                          const split_request *request, kn_error *error) {
    if (function != NULL) {
        TRY(rational_function_rounded(rounded, function, &result->ar, error));
        TRY(rational_function_spline(&result->seen, rounded, request->bounds, error));
    } else {
        TRY(spline_rounded(&result->seen, curve, &result->ar, error));
    }
    TRY(split_curve(&result->exact, result->seen, request, error));
    result->pieces =
        (piece_list){.degree = result->seen->axis[0].degree, .dimension = result->seen->dimension};
    if (function == NULL) {
        return run_on_curve(result, request, error);
    }
    float_span whole = {.rows = rounded->coefficients,
                        .power_basis = true,
                        .from = rounded->interval,
                        .to = rounded->interval + 1,
                        .request = request};
    return run_span(result, whole, error);
}

kn_status float_split_run(float_split *result, const kn_spline *curve,
                          const rational_function *function, const split_request *request,
                          const arith *ar, kn_error *error) {
    *result = (float_split){.ar = {.kind = ar->kind, .bits = ar->bits}};
    fmpq_init(result->stopped_at);
    rational_function rounded = {0};
    fmpq *at = rationals_copy(request->at, request->at_count);
    split_request seen = {request->method, at, request->at_count, {0}, request->bounds};
    for (slong i = 0; i < seen.at_count; i++) {
        (void)arith_round(at + i, ar); /* one that overflows is outside the domain */
    }
    kn_status status = run_both(result, curve, function, &rounded, &seen, error);
    rationals_free(at, request->at_count);
    rational_function_clear(&rounded);
    TRY(status);
    return judge(result, request->bounds, error);
}

void float_split_clear(float_split *result) {
    split_result_clear(&result->exact);
    spline_free(result->seen);
    spline_free(result->spline);
    piece_list_clear(&result->pieces);
    fmpq_clear(result->stopped_at);
}

const char *float_split_verdict(const float_split *result) {
    if (result->outcome == FLOAT_NO_END || result->outcome == FLOAT_OVERFLOW) {
        return result->outcome == FLOAT_NO_END ? "no end" : "overflow";
    }
    if (result->missed_pole || result->false_pole) {
        return result->missed_pole ? "missed pole" : "false pole";
    }
    return result->computed_not_positive + result->truly_not_positive > 0 ? "weights not positive"
                                                                          : "right";
}

bool float_split_is_sound(const float_split *result) {
    return strcmp(float_split_verdict(result), "right") == 0;
}
