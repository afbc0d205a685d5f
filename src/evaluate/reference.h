/* The source of evaluator.h's true values where the pieces are polynomials. */
#ifndef EVALUATE_REFERENCE_H
#define EVALUATE_REFERENCE_H

#include "evaluate/kernels/kernels.h"
#include "evaluate/results.h"
#include "scheme/scheme_run.h"

typedef struct reference reference;

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error);
void reference_free(reference *self);
void reference_use_kernels(reference *self, kernel_set most);

kn_status reference_evaluate(results *out, reference *self, parameters at, kn_error *error);
kn_status reference_exact_at(evaluation *result, reference *self, const fmpq *at, kn_error *error);
void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count);

#endif
