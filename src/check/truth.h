/* All that grading needs to know of a spline at one parameter: the true value, and the scales of
 * its error. A truth belongs to one thread; its spline must outlive it. */
#ifndef CHECK_TRUTH_H
#define CHECK_TRUTH_H

#include "spline/locate.h"
#include "number/grade.h"

typedef struct {
    double value[MAX_AXES];
    const fmpq *exact; /* NULL if the doubles are the parameter, and not just near it */
} parameter;

/* The true number lies within `radius` of rounded + excess, and the radius is below 2^-20 ulp of a
 * double. If `rounded` overflowed, it lies that near `value`. */
typedef struct {
    double rounded; /* correctly, to the format */
    long double value;
    long double excess;
    long double radius;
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

typedef struct {
    const error_scales *scales; /* one for each number */
    long double cancellation;   /* in the denominator: 1 for none */
} true_scales;

/* Of the last truth_at, which succeeded. Without `componentwise`, S may be left 0. */
kn_status truth_scales(true_scales *result, truth *self, bool componentwise, kn_error *error);

/* Of the same: u M of one number, or infinity. */
kn_status truth_rounding(double *size, truth *self, slong column, kn_error *error);

/* Of the same: the largest error of one number that is normwise, with every allowance; infinite
 * where a sound program may return anything. */
kn_status truth_tolerance(double *tolerance, truth *self, slong column, kn_error *error);

/* Of the same: one number, correctly rounded to so many digits. */
kn_status truth_digits(text *out, truth *self, slong column, slong digits, kn_error *error);

/* K of the grades. */
slong truth_roundings(const truth *self);

/* The true number less `rounded`; 0 if that overflowed. */
static inline double true_excess(const true_number *number) {
    return isfinite(number->rounded) ? (double)number->excess : 0;
}

/* |result - true number|, less the uncertainty: never too large. The result is finite. */
static inline long double true_error(const true_number *number, double result) {
    long double error = isfinite(number->rounded)
                            ? fabsl(((long double)result - number->rounded) - number->excess)
                            : fabsl(result - number->value);
    return error > number->radius ? error - number->radius : 0;
}

#endif
