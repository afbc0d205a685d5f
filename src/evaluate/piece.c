#include "evaluate/piece.h"

#include "number/memory.h"
#include "scheme/scheme_run.h"
#include "scheme/taylor.h"

void poly_from_column(fmpq_poly_t poly, const fmpq *column, slong length, slong stride) {
    fmpq_poly_fit_length(poly, length);
    fmpz *common = fmpq_poly_denref(poly);
    fmpz_one(common);
    for (slong k = 0; k < length; k++) {
        fmpz_lcm(common, common, fmpq_denref(column + k * stride));
    }
    for (slong k = 0; k < length; k++) {
        fmpz *coefficient = fmpq_poly_numref(poly) + k;
        fmpz_divexact(coefficient, common, fmpq_denref(column + k * stride));
        fmpz_mul(coefficient, coefficient, fmpq_numref(column + k * stride));
    }
    _fmpq_poly_set_length(poly, length);
    _fmpq_poly_normalise(poly);
}

kn_status exact_piece_init(exact_piece *piece, const kn_spline *curve, window_content content,
                           slong span, const limits *bounds, kn_error *error) {
    slong width = window_width(curve, content);
    bool rational = curve->weights != NULL;
    slong stride = width + rational;
    slong length = curve->axis[0].degree + 1;
    fmpq *coefficients = rationals_new(length * stride);
    fmpq *frame = rationals_new(2); /* centre 0 and unit 1: powers of x itself */
    fmpq_one(frame + 1);
    arith_meter meter = {.work_limit = limit_of(bounds, LIMIT_WORK)};
    taylor_piece_exact(coefficients, curve, content, span, frame, frame + 1,
                       &(arith){.kind = ARITH_EXACT, .meter = &meter});
    length = meter_is_exhausted(&meter) ? 0 : length;

    piece->width = width;
    piece->numerators = allocate(width, sizeof(fmpq_poly_struct));
    for (slong c = 0; c < width; c++) {
        fmpq_poly_init(piece->numerators + c);
        poly_from_column(piece->numerators + c, coefficients + c, length, stride);
    }
    fmpq_poly_init(piece->denominator);
    if (rational) {
        poly_from_column(piece->denominator, coefficients + width, length, stride);
    } else {
        fmpq_poly_one(piece->denominator);
    }
    rationals_free(coefficients, (curve->axis[0].degree + 1) * stride);
    rationals_free(frame, 2);
    return meter_is_exhausted(&meter) ? fail_for_work(bounds, error) : KN_OK;
}

void exact_piece_clear(exact_piece *piece) {
    for (slong c = 0; c < piece->width; c++) {
        fmpq_poly_clear(piece->numerators + c);
    }
    flint_free(piece->numerators);
    fmpq_poly_clear(piece->denominator);
}
