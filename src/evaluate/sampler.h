/* A spline's values or basis as text, computed as the settings say: exactly, correctly rounded, or
 * by a scheme in some arithmetic. The spline must outlive the sampler. */
#ifndef EVALUATE_SAMPLER_H
#define EVALUATE_SAMPLER_H

#include "command/settings.h"
#include "scheme/tableau.h"

typedef struct sampler sampler;

/* The spline has had the settings' reading of inputs applied. */
kn_status sampler_new(sampler **result, const kn_spline *spline, const settings *options,
                      bool basis, bool wants_tableau, kn_error *error);
void sampler_free(sampler *self);

typedef struct {
    slong count;
    const text *values;  /* valid until the next call */
    const slong *points; /* of a basis: whose function each value is, among the spline's points */
} sample;

/* `record` is an empty tableau if one was wanted, and NULL otherwise. */
kn_status sampler_at(sample *result, sampler *self, const fmpq *at, tableau *record,
                     kn_error *error);

/* How the values come about. */
typedef struct {
    const char *scheme; /* NULL if they are true values, which no scheme affects */
    excerpt arithmetic;
    excerpt inputs; /* "written", or what they were rounded to */
    rounding round;
} sample_method;

sample_method sampler_method(const sampler *self);

/* A parameter as the computation sees it: rounded, if the inputs or the arithmetic are. */
void sampler_print_parameter(text *out, const sampler *self, const fmpq_t x);

#endif
