/* The source of evaluator.h's true values where they come from integrals of weight functions. */
#ifndef EVALUATE_WEIGHTED_H
#define EVALUATE_WEIGHTED_H

#include "evaluate/results.h"
#include "scheme/scheme_run.h"

typedef struct weighted weighted;

kn_status weighted_new(weighted **result, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error);
void weighted_free(weighted *self);

kn_status weighted_at(const results *out, weighted *self, const fmpq *at, kn_error *error);
kn_status weighted_exact_at(evaluation *result, weighted *self, const fmpq *at, kn_error *error);
kn_status weighted_area(const results *out, weighted *self, int a, slong i, kn_error *error);
kn_status weighted_scales(mag_ptr componentwise, mag_ptr normwise, weighted *self, kn_error *error);

#endif
