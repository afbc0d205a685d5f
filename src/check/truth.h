/* All that grading needs to know of a spline at one parameter: the true value, and the scales of
 * its error. A truth belongs to one thread; its spline must outlive it. */
#ifndef CHECK_TRUTH_H
#define CHECK_TRUTH_H

#include "check/scales.h"
#include "number/twofold.h"

/* The true number lies within `radius` of rounded + excess, and the radius is below 2^-20 ulp of a
 * double. If `rounded` overflowed, it lies that near `excess`. */
typedef struct {
    double rounded; /* correctly, to the format */
    wide value;     /* near it, and in its binade */
    wide excess;
    wide radius;
} true_number;

typedef struct {
    slong width;
    const true_number *numbers; /* valid until the next truth_at */
    slong spans[MAX_AXES];
} true_value;

typedef struct truth truth;

/* `format` is that of the results that are to be graded. */
kn_status truth_new(truth **result, const kn_spline *spline, const query *ask, number_format format,
                    const limits *bounds, kn_error *error);
void truth_free(truth *self);

/* Free if the parameter is the one before. */
kn_status truth_at(true_value *result, truth *self, const parameter *at, kn_error *error);

/* For many parameters, as evaluator_enclose; and bounds on the scales where it gave a finite ball.
 */
void truth_enclose(twofold *values, slong *spans, truth *self, const double *at, slong count);
scale_bounds truth_bounds(truth *self, const slong spans[MAX_AXES], slong column, double size);

/* One parameter's part of those, which may spare the next truth_at its work. */
void truth_offer(truth *self, const parameter *at, const twofold *balls, const slong *spans);

/* Whether such a ball is narrow enough to be a true_number, and then its members. */
static inline bool round_enclosure(double *rounded, twofold ball, number_format format) {
    return twofold_round(rounded, ball, format) && ball.radius <= 0x1p-74 * fabs(ball.high);
}

/* Towards 0, so that a value just below a power of two stays in its binade. */
static inline double enclosed_value(twofold ball) {
    bool just_below = copysign(1, ball.high) * ball.low < -ball.radius;
    return ball.high * (1 - 0x1p-53 * just_below);
}

static inline double enclosed_excess(twofold ball, double rounded) {
    return (ball.high - rounded) + ball.low;
}

/* The rest is of the last truth_at, which succeeded. One number's scale; it is infinite where
 * rounding can ruin the result, and truth_ruin then says how. */
kn_status truth_scale(wide *size, truth *self, scale_kind kind, slong column, kn_error *error);
doubt truth_ruin(const truth *self);

/* After a normwise truth_scale, the factor in it that allows for periods. */
double truth_widening(const truth *self);

/* The largest error of one number that is normwise, with the allowance for weights of 1. */
kn_status truth_tolerance(double *tolerance, truth *self, slong column, kn_error *error);

/* K of the grades. */
slong truth_roundings(const truth *self);

/* For each number, the largest size found among a few samples inside the span. */
const wide *truth_reach(truth *self);

/* One number, correctly rounded to so many digits. */
kn_status truth_digits(text *out, truth *self, slong column, slong digits, kn_error *error);

/* The true number less `rounded`; 0 if that overflowed. */
static inline double true_excess(const true_number *number) {
    return isfinite(number->rounded) ? wide_double(number->excess) : 0;
}

/* |result - true number|, less the uncertainty: never too large. The result is finite. */
static inline wide true_error(const true_number *number, double result) {
    wide base = wide_of(isfinite(number->rounded) ? number->rounded : 0);
    wide error = wide_abs(wide_sub(wide_sub(wide_of(result), base), number->excess));
    return wide_max(wide_sub(error, number->radius), wide_of(0));
}

#endif
