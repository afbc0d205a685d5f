/* The sizes that the error of a derivative is measured against: those of the grades. They belong to
 * one thread, and the spline must outlive them. */
#ifndef STABILITY_DERIVATIVE_SCALES_H
#define STABILITY_DERIVATIVE_SCALES_H

#include "check/truth.h"
#include "stability/plan.h"

typedef struct {
    truth *plain;  /* in doubles, where the term for underflow is negligible */
    truth *graded; /* in a narrower format; or NULL */
} derivative_scales;

typedef struct {
    wide componentwise, normwise; /* S and M, with the term for underflow */
    wide terms;                   /* S without it; infinite within a rounding of a pole */
} derivative_sizes;

/* Of number c, at a parameter that is no pole. The scales start as all zeros. */
kn_status derivative_sizes_at(derivative_sizes *sizes, derivative_scales *self,
                              const kn_spline *seen, const study_setting *where, const fmpq *at,
                              slong c, kn_error *error);

void derivative_scales_clear(derivative_scales *self);

#endif
