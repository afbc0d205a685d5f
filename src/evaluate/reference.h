/* The source of evaluator.h's true values where the pieces are polynomials. */
#ifndef EVALUATE_REFERENCE_H
#define EVALUATE_REFERENCE_H

#include "evaluate/results.h"
#include "scheme/scheme_run.h"

typedef struct reference reference;

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error);
void reference_free(reference *self);

/* Gives the same results without AVX2, for the tests. */
void reference_use_portable_code(reference *self);

kn_status reference_at(const results *out, reference *self, const fmpq *at, kn_error *error);
kn_status reference_exact_at(evaluation *result, reference *self, const fmpq *at, kn_error *error);

/* From doubles to doubles. */
kn_status reference_round_all(results *out, reference *self, parameters at, kn_error *error);

/* The fast stage alone, for many parameters: rigorous balls, nearly always of about 100 bits. A
 * ball is wider where digits cancel, and not finite where this stage cannot tell, poles and
 * parameters outside the domain included. twofold_round tells whether one suffices. */
void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count);

#endif
