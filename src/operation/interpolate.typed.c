/* Solves B F = Z (Shaini, Rexhepi and Rufati, (11) and (12)), on a surface along u and then along
 * v. With weights, the unknowns are w_i F_i, and each z is multiplied by the denominator there. */
#include "operation/interpolate.h"
#include "number/num.h"

/* The values are an array [outer][points][inner], with the axis in the middle. */
static kn_status solve_along(num *values, slong outer, slong inner, const collocation *system,
                             const arith *ar, kn_error *error) {
    slong n = system->a->points;
    slong width = outer * inner;
    num *band = nums_new(band_size(system), ar);
    num *sides = nums_new(n * width, ar);
    for (slong line = 0; line < outer * n; line++) {
        nums_set(sides + system->rows[line % n] * width + line / n * inner, values + line * inner,
                 inner);
    }
    bool finite = TYPED(collocation_fill)(band, system, ar);
    kn_status status = finite ? TYPED(band_solve)(sides, width, band, system, ar) : KN_UNDEFINED;
    for (slong line = 0; line < outer * n; line++) {
        nums_set(values + line * inner,
                 sides + collocation_column(system, line % n) * width + line / n * inner, inner);
    }
    nums_free(band, band_size(system));
    nums_free(sides, n * width);
    if (status == KN_OK) {
        return KN_OK;
    }
    return FAIL(error, status,
                "the system is regular, but in %s %s; raise the precision, or use --arith exact",
                arith_name(ar).text,
                !finite                  ? "a difference of knots overflows"
                : status == KN_UNDEFINED ? "a pivot is 0"
                                         : "a pivot is a ball around 0");
}

kn_status TYPED(interpolate)(construction *made, const collocation *systems, int axes,
                             const fmpq *denominators, const arith *ar, kn_error *error) {
    num *points = made->points;
    const num *weights = made->weights;
    slong dimension = made->dimension;
    slong numbers = made->point_count * dimension;
    num *factor = nums_new(1, ar);
    for (slong i = 0; denominators != NULL && i < numbers; i++) {
        num_set_rational(factor, denominators + i / dimension, ar);
        num_mul(points + i, factor, points + i, ar);
    }
    nums_free(factor, 1);
    slong rows = systems[0].a->points;
    kn_status status = solve_along(points, 1, numbers / rows, systems, ar, error);
    if (status == KN_OK && axes == 2) {
        status = solve_along(points, rows, dimension, systems + 1, ar, error);
    }
    for (slong i = 0; weights != NULL && i < numbers; i++) {
        if (!num_is_zero(weights + i / dimension)) {
            num_div(points + i, points + i, weights + i / dimension, ar);
        }
    }
    return status;
}
