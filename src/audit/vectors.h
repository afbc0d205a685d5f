/* What a test vector says of a case: its true values, and how far from them a sound program may be.
 */
#ifndef AUDIT_VECTORS_H
#define AUDIT_VECTORS_H

#include "audit/marking.h"

typedef struct {
    fmpq *exact; /* each has a number for each coordinate */
    double *rounded;
    /* A result that is normwise or better lies this near `rounded`; infinite beside a pole. */
    double *tolerance;
} vector_value;

typedef struct vector_maker vector_maker;

/* The case must outlive it. */
kn_status vector_maker_new(vector_maker **result, const audit_case *c, knot_side side,
                           number_format format, const limits *bounds, kn_error *error);
void vector_maker_free(vector_maker *self);

/* Valid until the next call. KN_UNDEFINED at a pole. */
kn_status vector_at(const vector_value **value, vector_maker *self, slong parameter_index,
                    kn_error *error);

#endif
