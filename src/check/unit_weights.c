#include "check/unit_weights.h"

#include "number/round.h"

/* Beyond this the binomials make the scale so large that it would pass anything. */
enum { HIGHEST_ORDER = 16 };

static long double knot_distance(const axis *a, slong from, slong to) {
    fmpq_t distance;
    fmpq_init(distance);
    fmpq_sub(distance, axis_knot(a, to), axis_knot(a, from));
    long double result = rational_to_long_double(distance);
    fmpq_clear(distance);
    return result;
}

/* Differentiation number `step` multiplies the largest coefficient by at most this. Past the degree
 * only rounding errors are left, and they grow as in the last step. */
static long double growth(const axis *a, slong span, slong step) {
    slong degree = FLINT_MAX(a->degree - step + 1, 1);
    long double narrowest = INFINITY;
    for (slong i = span - degree + 1; i <= span; i++) {
        narrowest = fminl(narrowest, knot_distance(a, i, i + degree));
    }
    return 2 * (long double)degree / narrowest;
}

/* With G_i the product of the first i growths, derivative i of the denominator errs by about u G_i,
 * and derivative k - i of the spline is at most G_(k-i) max|c|. Leibniz's rule sums the products.
 */
static long double leibniz_sum(const axis *a, slong span, slong order) {
    long double products[HIGHEST_ORDER + 1] = {1};
    for (slong step = 1; step <= order; step++) {
        products[step] = products[step - 1] * growth(a, span, step);
    }
    long double sum = 0;
    long double choose = 1;
    for (slong i = 0; i <= order; i++) {
        sum += choose * products[i] * products[order - i];
        choose *= (long double)(order - i) / (long double)(i + 1);
    }
    return sum;
}

long double unit_weights_scale(const kn_spline *spline, const query *ask,
                               const slong spans[MAX_AXES], slong coordinate) {
    slong order = ask->derivative[0] + ask->derivative[1];
    if (order < 2 || order > HIGHEST_ORDER || ask->basis || spline->weights != NULL ||
        spline_has_weight_functions(spline) || spans[0] == NO_SPAN || spans[1] == NO_SPAN) {
        return 0;
    }
    long double scale = 0;
    for (slong i = 0; i <= spline->axis[0].degree; i++) {
        for (slong j = 0; j <= spline->axis[1].degree; j++) {
            slong point = alive_point(spline, spans, (slong[MAX_AXES]){i, j});
            if (point >= 0) {
                const fmpq *size = spline->points + point * spline->dimension + coordinate;
                scale = fmaxl(scale, fabsl(rational_to_long_double(size)));
            }
        }
    }
    for (int a = 0; a < spline->axes; a++) {
        scale *= leibniz_sum(spline->axis + a, spans[a], ask->derivative[a]);
    }
    return isfinite(scale) ? scale : 0;
}
