/* True values, as fast as each need allows. A reference remembers the spans that it has visited, so
 * it belongs to one thread; its spline must outlive it. Every function fails with KN_UNDEFINED at a
 * pole or outside the domain, and with KN_LIMIT past the limit on exact work.
 *
 * A parameter is one number for each axis, and a value is query_width numbers. Where `spans` is not
 * NULL it receives MAX_AXES spans for each parameter, which basis_point needs. */
#ifndef EVALUATE_REFERENCE_H
#define EVALUATE_REFERENCE_H

#include "number/twofold.h"
#include "scheme/evaluator.h"

typedef struct reference reference;

kn_status reference_new(reference **result, const kn_spline *spline, const query *ask,
                        const limits *bounds, kn_error *error);
void reference_free(reference *self);

/* Gives the same results without AVX2, for the tests. */
void reference_use_portable_code(reference *self);

/* Values stay valid until the next call. */
kn_status reference_exact(const fmpq **value, slong *spans, reference *self, const fmpq *at,
                          kn_error *error);

/* Balls with `bits` correct bits at least, or exact zeros. */
kn_status reference_ball(arb_ptr value, slong *spans, reference *self, const fmpq *at, slong bits,
                         kn_error *error);

/* Correctly rounded text, appended to one `text` for each number. */
kn_status reference_print(text *value, slong *spans, reference *self, const fmpq *at,
                          rounding target, kn_error *error);

/* Correctly rounded to a binary format. */
kn_status reference_round_at(double *value, reference *self, const fmpq *at, number_format format,
                             kn_error *error);

/* The fast stage alone, for many parameters: rigorous balls, nearly always of about 100 bits. A
 * ball is wider where digits cancel, and not finite where this stage cannot tell, poles and
 * parameters outside the domain included. twofold_round tells whether one suffices. */
void reference_enclose(twofold *values, slong *spans, reference *self, const double *at,
                       slong count);

/* Correctly rounded values for many parameters. On failure *failed, if not NULL, is the index of
 * the parameter. */
kn_status reference_round(double *values, slong *failed, reference *self, const double *at,
                          slong count, number_format format, kn_error *error);

#endif
