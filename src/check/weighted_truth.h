/* The part of truth.h for splines with weight functions. */
#ifndef CHECK_WEIGHTED_TRUTH_H
#define CHECK_WEIGHTED_TRUTH_H

#include "spline/locate.h"
#include "number/grade.h"

typedef struct weighted_truth weighted_truth;

kn_status weighted_truth_new(weighted_truth **result, const kn_spline *spline, const query *ask,
                             number_format format, const limits *bounds, kn_error *error);
void weighted_truth_free(weighted_truth *self);

/* For each number, a ball of 74 bits and the correct rounding. What lies far below the subnormals
 * is given as 0. */
kn_status weighted_truth_at(arb_ptr balls, double *rounded, slong spans[MAX_AXES],
                            weighted_truth *self, const fmpq *at, kn_error *error);

/* At the same parameter; valid until the next call. */
kn_status weighted_truth_scales(const error_scales **scales, weighted_truth *self, kn_error *error);

/* One number to so many digits, or its ball if that cannot be decided. */
kn_status weighted_truth_digits(text *out, weighted_truth *self, const fmpq *at, slong column,
                                slong digits, kn_error *error);

#endif
