#include "positive/pieces.h"

#include "number/memory.h"
#include "positive/roots.h"

bezier_piece *piece_list_add(piece_list *pieces, slong span, bool joined) {
    pieces->at = reserve(pieces->at, &pieces->capacity, pieces->count + 1, sizeof(bezier_piece));
    bezier_piece *piece = pieces->at + pieces->count++;
    *piece =
        (bezier_piece){.rows = rationals_new(piece_size(pieces)), .span = span, .joined = joined};
    fmpq_init(piece->from);
    fmpq_init(piece->to);
    return piece;
}

static void piece_clear(bezier_piece *piece, slong size) {
    fmpq_clear(piece->from);
    fmpq_clear(piece->to);
    rationals_free(piece->rows, size);
}

void piece_list_clear(piece_list *pieces) {
    for (slong i = 0; i < pieces->count; i++) {
        piece_clear(pieces->at + i, piece_size(pieces));
    }
    flint_free(pieces->at);
    *pieces = (piece_list){.degree = pieces->degree, .dimension = pieces->dimension};
}

/* x is not 0. */
static void round_to_digits(fmpq_t result, const fmpq_t x, slong digits) {
    fmpz_t significand;
    fmpz_init(significand);
    slong exponent = 0;
    round_decimal(significand, &exponent, x, digits);
    fmpz_mul_si(significand, significand, fmpq_sgn(x));
    fmpq_set_si(result, 10, 1);
    fmpq_pow_si(result, result, exponent - digits + 1);
    fmpq_mul_fmpz(result, result, significand);
    fmpz_clear(significand);
}

/* The decimal that print_binary chooses: the first that reads back, and for a float also by way of
 * a double. */
static void short_decimal(fmpq_t result, double x, number_format format) {
    bool single = format_is_narrow(format);
    format = single ? FORMAT_F32 : format;
    fmpq *exact = rationals_new(1);
    rational_from_double(exact, x);
    fmpq_zero(result);
    slong digits = fabs(x) < smallest_normal(format) ? 1 : single ? FLT_DIG : DBL_DIG;
    while (digits <= (single ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG) &&
           (round_binary(result, format) != x ||
            (single && (float)round_binary(result, FORMAT_F64) != (float)x))) {
        round_to_digits(result, exact, digits++);
    }
    rationals_free(exact, 1);
}

bool round_as_printed(fmpq_t x, rounding target) {
    double nearest = target.digits > 0 ? 0 : round_binary(x, target.format);
    if (isinf(nearest)) {
        return false;
    }
    if (target.digits == 0) {
        short_decimal(x, nearest, target.format);
    } else if (!fmpq_is_zero(x)) {
        round_to_digits(x, x, target.digits);
    }
    return true;
}

static kn_status fit_weights(piece_list *pieces, number_format format, kn_error *error) {
    slong room = facts_of(format).most_exponent - 4;
    slong least = WORD_MAX;
    slong most = WORD_MIN;
    slong count = pieces->count * (pieces->degree + 1);
    for (slong k = 0; k < count; k++) {
        const fmpq *w = piece_weight(pieces, k % pieces->count, k / pieces->count);
        if (!fmpq_is_zero(w)) {
            slong exponent = rough_log2(w);
            least = FLINT_MIN(least, exponent);
            most = FLINT_MAX(most, exponent);
        }
    }
    if (least >= -room && most <= room) {
        return KN_OK;
    }
    if (most - least >= 2 * room) {
        return FAIL(error, KN_UNDEFINED,
                    "the weights differ by a factor of about 2^%ld, more than %s can hold",
                    most - least, number_format_names[format]);
    }
    slong shift = (least + most) / 2;
    for (slong k = 0; k < count; k++) {
        fmpq *w = piece_weight(pieces, k % pieces->count, k / pieces->count);
        (shift > 0 ? fmpq_div_2exp : fmpq_mul_2exp)(w, w, (ulong)FLINT_ABS(shift));
    }
    return KN_OK;
}

static void drop_empty_pieces(piece_list *pieces) {
    slong kept = 0;
    bool joined = true;
    slong width = pieces->dimension + 1;
    for (slong i = 0; i < pieces->count; i++) {
        bezier_piece *piece = pieces->at + i;
        joined = joined && piece->joined;
        if (fmpq_equal(piece->from, piece->to)) {
            for (slong c = 0; c < width; c++) {
                joined =
                    joined && fmpq_equal(piece->rows + c, piece->rows + pieces->degree * width + c);
            }
            piece_clear(piece, piece_size(pieces));
        } else {
            piece->joined = joined;
            pieces->at[kept++] = *piece;
            joined = true;
        }
    }
    pieces->count = kept;
}

kn_status pieces_round(piece_list *rounded, const piece_list *pieces, rounding target,
                       bool knots_too, kn_error *error) {
    *rounded = (piece_list){.degree = pieces->degree, .dimension = pieces->dimension};
    for (slong i = 0; i < pieces->count; i++) {
        const bezier_piece *piece = pieces->at + i;
        bezier_piece *twin = piece_list_add(rounded, piece->span, piece->joined);
        fmpq_set(twin->from, piece->from);
        fmpq_set(twin->to, piece->to);
        for (slong k = 0; k < piece_size(pieces); k++) {
            fmpq_set(twin->rows + k, piece->rows + k);
        }
    }
    TRY(target.digits > 0 ? KN_OK : fit_weights(rounded, target.format, error));
    for (slong i = 0; i < rounded->count; i++) {
        bezier_piece *piece = rounded->at + i;
        bool finite = !knots_too || (round_as_printed(piece->from, target) &&
                                     round_as_printed(piece->to, target));
        for (slong k = 0; finite && k < piece_size(pieces); k++) {
            finite = round_as_printed(piece->rows + k, target);
        }
        if (!finite) {
            return FAIL(error, KN_UNDEFINED, "a knot or a point of piece %ld overflows %s", i + 1,
                        number_format_names[target.format]);
        }
    }
    drop_empty_pieces(rounded);
    if (rounded->count == 0) {
        return FAIL(error, KN_UNDEFINED, "the two ends of the domain round to the same number");
    }
    return KN_OK;
}

kn_status pieces_spline(kn_spline **spline, const piece_list *pieces, kn_error *error) {
    slong order = pieces->degree + 1;
    slong dimension = pieces->dimension;
    slong most = pieces->count * order;
    fmpq *knots = rationals_new(most + order);
    fmpq *points = rationals_new(most * dimension);
    fmpq *weights = rationals_new(most);
    slong count = 0;
    for (slong i = 0; i < pieces->count; i++) {
        const bezier_piece *piece = pieces->at + i;
        for (slong j = piece->joined && order > 1; j < order; j++, count++) {
            for (slong c = 0; c < dimension; c++) {
                fmpq_set(points + count * dimension + c, piece->rows + j * (dimension + 1) + c);
            }
            fmpq_set(weights + count, piece_weight(pieces, i, j));
            fmpq_set(knots + count, piece->from);
        }
    }
    for (slong j = 0; j < order; j++) {
        fmpq_set(knots + count + j, pieces->at[pieces->count - 1].to);
    }
    spline_data data = {.axes = 1,
                        .axis = {{.degree = order - 1,
                                  .knots = knots,
                                  .knot_count = count + order,
                                  .points = count}},
                        .dimension = dimension,
                        .points = dimension > 0 ? points : NULL,
                        .weights = weights};
    kn_status status = spline_new(spline, &data, &no_limits, error);
    rationals_free(weights, most);
    rationals_free(points, most * dimension);
    rationals_free(knots, most + order);
    return status;
}
