#include "check/scales.h"

#include "check/span_sizes.h"
#include "number/memory.h"

/* Series of the quotient r = A/W, with one term for each row. */
enum { INVERSE, GROWTH, QUOTIENT, OVER_SQUARE, NUMERATOR_SIZE, SERIES };

struct scale_finder {
    span_sizes parts;
    number_format format;
    double gamma;
    wide factorials; /* of the orders asked for */
    wide *sizes;     /* for each column and row */
    wide *values;
    double widening; /* the least factor for periods, at the last parameter */
    wide *series[SERIES];
};

slong spline_roundings(const kn_spline *spline) {
    slong degree = 0;
    for (int a = 0; a < spline->axes; a++) {
        degree += spline->axis[a].degree;
    }
    return grade_roundings(degree, spline->weights != NULL);
}

scale_finder *scale_finder_new(const kn_spline *spline, const query *ask, number_format format,
                               bool unit_weights) {
    scale_finder *self = allocate(1, sizeof *self);
    span_sizes_init(&self->parts, spline, ask, format, unit_weights || spline->weights != NULL);
    self->format = format;
    self->widening = 1;
    self->gamma = gamma_bound(spline_roundings(spline), unit_roundoff(format));
    self->factorials = wide_of(1);
    for (int a = 0; a < spline->axes; a++) {
        for (slong k = 2; k <= ask->derivative[a]; k++) {
            self->factorials = wide_times(self->factorials, (double)k);
        }
    }
    slong rows = self->parts.rows;
    self->sizes = allocate((2 * self->parts.columns + SERIES) * rows, sizeof(wide));
    self->values = self->sizes + self->parts.columns * rows;
    for (int i = 0; i < SERIES; i++) {
        self->series[i] = self->values + (self->parts.columns + i) * rows;
    }
    return self;
}

void scale_finder_free(scale_finder *self) {
    if (self != NULL) {
        span_sizes_clear(&self->parts);
        flint_free(self->sizes);
    }
    flint_free(self);
}

double wrapping_reach(const axis *along, double x, slong span, number_format format) {
    if (!along->periodic) {
        return 0;
    }
    double start = wide_double(wide_from_rational(axis_start(along)));
    double end = wide_double(wide_from_rational(axis_end(along)));
    bool moves_knots = span + 1 < 2 * along->degree || span + along->degree > along->functions;
    /* Many programs form a + (x - a) mod (b - a) even in the first period. */
    bool moves_x =
        x < start || x >= end || round_double(start + round_double(x - start, format), format) != x;
    return moves_knots || moves_x ? fabs(x) + fabs(start) + fabs(end) : 0;
}

/* Moving x or a knot by d changes derivative k by about d/h of its M, where h is what the next
 * differentiation divides by. To first order the axes' changes add. False if they can move by an
 * average span. */
static bool allow_for_periods(scale_finder *self, const span_data *span, const parameter *at) {
    const span_sizes *parts = &self->parts;
    wide reach[MAX_AXES] = {{0}};
    bool moves = false;
    self->widening = 1;
    for (int a = 0; a < parts->spline->axes; a++) {
        const axis *along = parts->spline->axis + a;
        reach[a] = wide_of(wrapping_reach(along, at->value[a], span->spans[a], self->format));
        if (reach[a].part == 0) {
            continue;
        }
        wide period =
            wide_sub(wide_from_rational(axis_end(along)), wide_from_rational(axis_start(along)));
        if (wide_at_most(period, wide_times(reach[a],
                                            unit_roundoff(self->format) * (double)along->points))) {
            return false;
        }
        moves = true;
    }
    for (slong row = 0; moves && row < parts->rows; row++) {
        wide factor = wide_of(1);
        for (int a = 0; a < parts->spline->axes; a++) {
            slong degree = parts->spline->axis[a].degree;
            if (degree > 0 && reach[a].part != 0) {
                slong step = FLINT_MIN(parts->orders[row][a] + 1, degree);
                wide divisor = narrowest_divisor(span->knots + a, degree, step);
                factor = wide_add(factor, wide_div(reach[a], divisor));
            }
        }
        for (slong k = row; k < parts->columns * parts->rows; k += parts->rows) {
            self->sizes[k] = wide_mul(self->sizes[k], factor);
        }
        self->widening = fmin(row > 0 ? self->widening : DBL_MAX, wide_double(factor));
    }
    return true;
}

double scales_widening(const scale_finder *self) {
    return self->widening;
}

/* Term `row` of the product of two series, from term `first` of a; of their sizes, unless `signs`.
 */
static wide product_term(const span_sizes *parts, const wide *a, const wide *b, slong row,
                         slong first, bool signs) {
    wide sum = {0};
    for (slong j = first; j <= row; j++) {
        bool within = a[j].part != 0;
        for (int along = 0; along < MAX_AXES; along++) {
            within = within && parts->orders[j][along] <= parts->orders[row][along];
        }
        if (within) {
            wide term = wide_mul(a[j], b[row - j]);
            sum = wide_add(sum, signs ? term : wide_abs(term));
        }
    }
    return sum;
}

/* The quotient rule. `top` is NULL for 1. */
static void divide(wide *result, const span_sizes *parts, const wide *top, const wide *w) {
    for (slong row = 0; row < parts->rows; row++) {
        wide rest = wide_sub(top != NULL ? top[row] : wide_of(row == 0),
                             product_term(parts, w, result, row, 1, true));
        result[row] = wide_div(rest, w[0]);
    }
}

/* With q = 1/W, errors dA and dW, and the quotient rule's own roundings p, the error e of r obeys
 *     e = q (dA + p) - r q dW - q dW e,
 * as series. The derivatives of q and r q are the true ones, so that sizes never multiply sizes,
 * but in the last term, which is of second order. The numerators' sizes become those of e. */
static bool divide_sizes(scale_finder *self, double most_perturbation) {
    const span_sizes *parts = &self->parts;
    slong rows = parts->rows;
    wide *const *series = self->series;
    const wide *w = self->values + (parts->columns - 1) * rows;
    const wide *w_size = self->sizes + (parts->columns - 1) * rows;
    double perturbation = self->gamma * wide_double(wide_div(w_size[0], wide_abs(w[0])));
    if (!(perturbation < most_perturbation)) {
        return false;
    }
    divide(series[INVERSE], parts, NULL, w);
    for (slong row = 1; row < rows; row++) {
        series[GROWTH][row] =
            wide_times(product_term(parts, w_size, series[INVERSE], row, 0, false), self->gamma);
    }
    for (slong c = 0; c < parts->columns - 1; c++) {
        wide *size = self->sizes + c * rows;
        divide(series[QUOTIENT], parts, self->values + c * rows, w);
        divide(series[OVER_SQUARE], parts, series[QUOTIENT], w);
        for (slong row = 0; row < rows; row++) {
            series[NUMERATOR_SIZE][row] =
                wide_add(size[row], product_term(parts, w, series[QUOTIENT], row, 1, false));
            wide first_order = wide_add(
                product_term(parts, series[INVERSE], series[NUMERATOR_SIZE], row, 0, false),
                product_term(parts, w_size, series[OVER_SQUARE], row, 0, false));
            wide rest = product_term(parts, series[GROWTH], size, row, 1, false);
            size[row] = wide_times(wide_add(first_order, rest), 1 / (1 - perturbation));
        }
    }
    return true;
}

doubt scales_at(wide *scales, scale_finder *self, scale_kind kind, const parameter *at,
                const slong spans[MAX_AXES]) {
    span_sizes *parts = &self->parts;
    const span_data *span = span_sizes_load(parts, spans);
    span_sizes_at(self->sizes, self->values, parts, span, at, kind == SCALE_COMPONENTWISE);
    /* Weights that the spline does not have excuse only a small perturbation of the denominator. */
    double most = kind == SCALE_UNIT_WEIGHTS ? fmin(0.5, fmax(0x1p-10, 4 * self->gamma)) : 0.5;
    doubt ruin = kind != SCALE_COMPONENTWISE && !allow_for_periods(self, span, at) ? DOUBT_PERIODS
                 : parts->quotient && !divide_sizes(self, most) ? DOUBT_DENOMINATOR
                                                                : DOUBT_NONE;
    for (slong c = 0; c < parts->columns - parts->quotient; c++) {
        wide floor = span->floors[c];
        if (parts->quotient) {
            floor = wide_add(wide_mul(floor, wide_abs(self->series[INVERSE][0])), parts->tiny);
        }
        wide size = wide_mul(self->sizes[(c + 1) * parts->rows - 1], self->factorials);
        scales[c] = ruin == DOUBT_NONE ? wide_add(size, floor)
                                       : wide_of(kind == SCALE_UNIT_WEIGHTS ? 0 : (double)INFINITY);
    }
    return ruin;
}

/* Always |value| <= S <= M. On its span the basis is positive and sums to 1, so a polynomial's S
 * lies between the least and the largest of the sizes, and M is at least the largest. Of a
 * quotient's M, the terms |r q| M(W) sum to at least |value|, and |q| M(A) >= M(A)/M(W) is another.
 * Underflow and periods only add to M, and to S less than the floor. */
scale_bounds scale_bounds_of(scale_finder *self, const slong spans[MAX_AXES], slong column,
                             double size) {
    span_sizes *parts = &self->parts;
    scale_bounds bounds = {size * BOUND_MARGIN, size * BOUND_MARGIN, INFINITY};
    if (parts->ask.outside != OUTSIDE_ERROR) {
        return bounds;
    }
    const span_data *span = span_sizes_load(parts, spans);
    slong last = (column + 1) * parts->rows - 1;
    wide largest = wide_mul(span->largest[last], self->factorials);
    if (parts->quotient) {
        largest = wide_div(largest, span->largest[(parts->columns - 1) * parts->rows]);
        bounds.least_normwise = fmin(size + wide_double(largest), DBL_MAX) * BOUND_MARGIN;
        return bounds;
    }
    wide least = wide_mul(span->least[last], self->factorials);
    return (scale_bounds){fmin(wide_double(least), DBL_MAX) * BOUND_MARGIN,
                          fmin(wide_double(largest), DBL_MAX) * BOUND_MARGIN,
                          wide_double(wide_add(largest, span->floors[column])) / BOUND_MARGIN};
}
