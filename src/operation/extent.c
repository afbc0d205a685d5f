/* The least box that holds a curve, with the limits at its jumps. */
#include "number/memory.h"
#include "operation/minimum.h"

/* The greatest x is minus the least -x. */
static kn_status add_piece(void *context, const curve_piece *piece, kn_error *error) {
    minimum *sides = context;
    TRY(refuse_poles(piece, error));
    fmpq_poly_t signed_coordinate;
    fmpq_poly_init(signed_coordinate);
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < 2 * piece->curve->dimension; i++) {
        fmpq_poly_scalar_mul_si(signed_coordinate, piece->numerators + i / 2, i % 2 == 0 ? 1 : -1);
        status = minimum_add(sides + i, piece, signed_coordinate, 1, error);
    }
    fmpq_poly_clear(signed_coordinate);
    return status;
}

static kn_status extent(operation_answer *answer, const operation_request *request,
                        const operation_mode *mode, kn_error *error) {
    TRY(answer_init(answer, request->spline->dimension, 2, mode, error));
    minimum *sides = allocate(answer->count, sizeof *sides);
    for (slong i = 0; i < answer->count; i++) {
        minimum_init(sides + i);
    }
    computation job;
    exact_computation(&job, mode);
    kn_status status = visit_pieces(request->spline, NULL, add_piece, sides, &job, error);
    for (slong i = 0; i < answer->count; i++) {
        if (status == KN_OK) {
            fmpq_poly_scalar_mul_si(sides[i].value.above, sides[i].value.above,
                                    i % 2 == 0 ? 1 : -1);
            answer_take_algebraic(answer, i, &sides[i].value, false, mode);
        }
        minimum_clear(sides + i);
    }
    flint_free(sides);
    return status;
}

const operation extent_operation = {
    .command = {OPERATION_COMMAND("extent", ""), .summary = "find the bounding box of a curve",
                .details = "Prints the least and the greatest value of each coordinate, a line for "
                           "each. If the curve\n"
                           "has a pole, names it and exits with 1.",
                .examples = "knotary extent examples/cubic.json --round f64"},
    .traits = NEEDS_CURVE,
    .answer = extent,
    .grading = AS_BOX,
    .hard = HARD_NEARLY_LOWER,
};
