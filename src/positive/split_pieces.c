/* The second half of split_curve: from the breakpoints to the spline. */
#include "positive/split.h"

#include "scheme/refine.h"
#include "number/memory.h"
#include "positive/bernstein.h"
#include "positive/checker.h"
#include "positive/integer_form.h"
#include "positive/segment.h"

/* Irrational breakpoints get this many digits, and more where the pieces need them. */
enum { LEAST_DIGITS = 30 };

kn_status check_split_work(const arith_meter *meter, const limits *bounds, kn_error *error) {
    return meter_is_exhausted(meter)
               ? limit_check(bounds, LIMIT_WORK, WORD_MAX, "the work of splitting a span", error)
               : KN_OK;
}

static const fmpq_poly_struct *column_of(const reduced_span *span, slong c) {
    return c < span->piece.width ? span->piece.numerators + c : span->piece.denominator;
}

static void fill_exactly(bezier_piece *piece, slong degree, const reduced_span *span,
                         arith_meter *meter) {
    slong width = span->piece.width + 1;
    for (slong c = 0; c < width; c++) {
        rational_bernstein(piece->rows + c, width, degree, column_of(span, c), piece->from,
                           piece->to, meter);
    }
    for (fmpq *row = piece->rows; row < piece->rows + (degree + 1) * width; row += width) {
        for (slong c = 0; c < width - 1 && !fmpq_is_zero(row + width - 1); c++) {
            fmpq_div(row + c, row + c, row + width - 1);
        }
    }
}

void split_piece_balls(arb_ptr rows, split_result *result, slong i, slong bits) {
    const piece_list *pieces = &result->pieces;
    const reduced_span *span = result->spans.at + pieces->at[i].span;
    slong width = pieces->dimension + 1;
    for (slong k = 0; k < piece_size(pieces); k++) {
        const fmpq_poly_struct *column = column_of(span, k % width);
        arb_zero(rows + k);
        if (k / width < column->length) {
            arb_fmpz_div_fmpz(rows + k, column->coeffs + k / width, column->den, bits);
        }
    }
    arb_ptr ends = _arb_vec_init(2);
    root_ball(ends, result->breakpoints.at + i, bits);
    root_ball(ends + 1, result->breakpoints.at + i + 1, bits);
    power_to_bernstein_ball(rows, pieces->degree, width, ends, ends + 1,
                            &(arith){.kind = ARITH_BALL, .bits = bits});
    _arb_vec_clear(ends, 2);
}

/* Every weight gets `accuracy` correct bits. So does every coordinate, unless it still looks like 0
 * at four times the precision that the weights needed. Each number is then the simplest in its
 * ball, which finds zeros, and the short numbers that could be ties in rounding. */
static void fill_closely(split_result *result, slong i, slong accuracy, arith_meter *meter) {
    const piece_list *pieces = &result->pieces;
    slong width = pieces->dimension + 1;
    slong size = piece_size(pieces);
    arb_ptr rows = _arb_vec_init(size);
    int patience = 3;
    for (slong bits = 2 * accuracy; patience > 0 && !meter_is_exhausted(meter); bits *= 2) {
        split_piece_balls(rows, result, i, bits);
        charge_products(meter, size * pieces->degree / 4, bits / FLINT_BITS);
        bool weights_known = true;
        bool points_known = true;
        for (slong k = 0; k < size; k++) {
            arb_srcptr weight = rows + k - k % width + width - 1;
            if (rows + k != weight) {
                arb_div(rows + k, rows + k, weight, bits);
            }
            bool known = arb_rel_accuracy_bits(rows + k) >= accuracy;
            weights_known = weights_known && (known || rows + k != weight);
            points_known = points_known && known;
        }
        patience = points_known ? 0 : patience - weights_known;
    }
    fmpq *ends = rationals_new(2);
    for (slong k = 0; patience == 0 && k < size; k++) {
        ball_ends(ends, ends + 1, rows + k);
        fmpq_zero(pieces->at[i].rows + k);
        if (!arb_contains_zero(rows + k)) {
            fmpq_simplest_between(pieces->at[i].rows + k, ends, ends + 1);
        }
    }
    rationals_free(ends, 2);
    _arb_vec_clear(rows, size);
}

/* The breakpoint, or if it is irrational its rounding. */
static kn_status knot_of(fmpq_t knot, real_root *breakpoint, rounding target, kn_error *error) {
    fmpq_set(knot, root_rounding_alike(breakpoint, target));
    return root_is_exact(breakpoint) || round_as_printed(knot, target)
               ? KN_OK
               : FAIL(error, KN_UNDEFINED, "a breakpoint overflows");
}

static kn_status fill_pieces(split_result *result, const limits *bounds, kn_error *error) {
    slong accuracy = 128 + 4 * result->round.digits;
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    for (slong i = 0; i < result->pieces.count; i++) {
        bezier_piece *piece = result->pieces.at + i;
        real_root *ends = result->breakpoints.at + i;
        meter.work = i > 0 && piece[-1].span == piece->span ? meter.work : 0;
        TRY(knot_of(piece->from, ends, result->round, error));
        TRY(knot_of(piece->to, ends + 1, result->round, error));
        if (root_is_exact(ends) && root_is_exact(ends + 1)) {
            fill_exactly(piece, result->pieces.degree, result->spans.at + piece->span, &meter);
        } else {
            fill_closely(result, i, accuracy, &meter);
        }
        TRY(check_split_work(&meter, bounds, error));
        TRY(limit_progress(bounds, "pieces", i + 1, result->pieces.count, error));
    }
    return KN_OK;
}

/* Moving a knot by e moves the curve by about e/width, times the spread of the piece's weights,
 * times the size of its points. These digits leave some LEAST_DIGITS after both factors, in tens.
 */
static slong digits_needed(split_result *result) {
    const piece_list *pieces = &result->pieces;
    slong spread = 0;
    for (slong i = 0; i < pieces->count; i++) {
        slong bits = rough_log2(piece_weight(pieces, i, 0)) -
                     rough_log2(piece_weight(pieces, i, pieces->degree));
        spread = FLINT_MAX(spread, FLINT_ABS(bits));
    }
    return LEAST_DIGITS +
           (root_list_digits(&result->breakpoints, 5) - 5 + spread * 3 / 10) / 10 * 10;
}

static kn_status run_checker(split_result *result, const limits *bounds, kn_error *error) {
    kn_spline *original = NULL;
    TRY(spline_to_bezier(&original, result->spans.curve, bounds, error));
    split_claims claims = {.positive = result->method != SPLIT_AT,
                           .monotonic = result->method == SPLIT_MONOTONE,
                           .obstacles = result->obstacles};
    const char *fault = split_fault(result->spline, original, &claims);
    spline_free(original);
    if (fault != NULL) {
        return FAIL(
            error, KN_UNDECIDED,
            "the checker refuses the split: %s. This is a fault of Knotary; please report it",
            fault);
    }
    result->checked = true;
    return KN_OK;
}

/* The curve with its common factors cancelled, and a piece for each span. */
static kn_status reduced_curve(kn_spline **curve, const split_result *result, kn_error *error) {
    piece_list whole = {.degree = result->pieces.degree, .dimension = result->pieces.dimension};
    for (slong i = 0; i < result->spans.count; i++) {
        bezier_piece *piece = piece_list_add(&whole, i, false);
        fmpq_set(piece->from, result->spans.at[i].from);
        fmpq_set(piece->to, result->spans.at[i].to);
        fill_exactly(piece, whole.degree, result->spans.at + i, NULL);
    }
    kn_status status = pieces_spline(curve, &whole, error);
    piece_list_clear(&whole);
    return status;
}

static kn_status measure_rounding(split_result *result, const limits *bounds, kn_error *error) {
    kn_spline *truth = NULL;
    kn_spline *binary = NULL;
    TRY(reduced_curve(&truth, result, error));
    kn_status status = result->round.digits == 0
                           ? spline_read_as(&binary, result->spline, result->round.format, error)
                           : KN_OK;
    const kn_spline *const readings[] = {binary, result->spline};
    for (int i = binary == NULL; status == KN_OK && i < 2; i++) {
        status = drift_bound(result->distance, readings[i], truth, bounds, error);
    }
    spline_free(binary);
    spline_free(truth);
    return status;
}

static bool prints_exactly(const fmpq_t x, rounding target) {
    fmpq *printed = rationals_copy(x, 1);
    bool same = round_as_printed(printed, target) && fmpq_equal(printed, x);
    rationals_free(printed, 1);
    return same;
}

static kn_status round_spline(split_result *result, const split_request *request, kn_error *error) {
    const piece_list *pieces = &result->pieces;
    bool knots_too = rounding_is_set(request->round);
    for (slong i = 0; !knots_too && i < pieces->count; i++) {
        result->exact_knots |= !prints_exactly(pieces->at[i].from, result->round) ||
                               !prints_exactly(pieces->at[i].to, result->round);
    }
    spline_free(result->spline);
    result->spline = NULL;
    piece_list rounded;
    kn_status status = pieces_round(&rounded, pieces, result->round, knots_too, error);
    result->dropped = pieces->count - rounded.count;
    status = status == KN_OK ? pieces_spline(&result->spline, &rounded, error) : status;
    piece_list_clear(&rounded);
    TRY(status);
    return pieces->dimension > 0 ? measure_rounding(result, request->bounds, error) : KN_OK;
}

kn_status split_finish(split_result *result, const split_request *request, kn_error *error) {
    bool rational = all_rational(&result->breakpoints);
    bool choose_digits = !rational && !rounding_is_set(request->round);
    result->round = choose_digits ? (rounding){.digits = LEAST_DIGITS} : request->round;
    TRY(fill_pieces(result, request->bounds, error));
    if (choose_digits) {
        result->round.digits = digits_needed(result);
        TRY(result->round.digits > LEAST_DIGITS ? fill_pieces(result, request->bounds, error)
                                                : KN_OK);
    }
    if (rational) {
        TRY(pieces_spline(&result->spline, &result->pieces, error));
        TRY(run_checker(result, request->bounds, error));
    }
    return rounding_is_set(result->round) ? round_spline(result, request, error) : KN_OK;
}
