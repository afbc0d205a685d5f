/* The true values of a spline with weight functions. Balls of rising precision decide nearly all;
 * exact arithmetic and structure.h decide zeros and ties. Belongs to one thread; the spline must
 * outlive it. */
#ifndef TCHEBYCHEFF_TRUE_VALUES_H
#define TCHEBYCHEFF_TRUE_VALUES_H

#include "spline/locate.h"

typedef struct true_values true_values;

typedef struct {
    bool decided;
    bool is_exact;
    fmpq *exact;
    /* Contains the value. If that is decided, it is good to 22 bits more than the rounding needs,
     * or the rounding is binary and it lies far below the smallest subnormal. */
    arb_t ball;
    bool is_negligible; /* the latter */
    double rounded;     /* if the rounding is binary */
    text shown;         /* rounded, or exact; the ball if it is not decided */
} known_number;

/* With no rounding set, values have to be exact. A NULL query asks for areas alone. */
kn_status true_values_new(true_values **result, const kn_spline *spline, const query *ask,
                          rounding target, const limits *bounds, kn_error *error);
void true_values_free(true_values *self);

/* query_width numbers, valid until the next call; `spans` may be NULL. Fails as integration_at
 * does. With KN_UNDECIDED, *numbers is NULL unless every number that is not decided lies in a very
 * narrow ball around 0 or a tie. */
kn_status true_values_at(const known_number **numbers, slong *spans, true_values *self,
                         const fmpq *at, kn_error *error);

/* The same for the integral of basis function i of axis a. */
kn_status true_values_area(const known_number **number, true_values *self, int a, slong i,
                           kn_error *error);

/* The grades' scales S and M for each number, at the parameter last evaluated: see scales.c. */
kn_status true_values_sizes(mag_ptr componentwise, mag_ptr normwise, true_values *self,
                            kn_error *error);
kn_status true_values_scales(long double *componentwise, long double *normwise, true_values *self,
                             kn_error *error);

/* As reference_round: correctly rounded values for many parameters. */
kn_status tchebycheff_round(double *values, slong *failed, const kn_spline *spline,
                            const query *ask, const double *at, slong count, number_format format,
                            const limits *bounds, kn_error *error);

/* The bits that a rounding asks for. */
slong rounding_bits(rounding target);

#endif
