/* Runs methods on one spline, just as `eval` and `basis` do, and measures their errors. A probe
 * belongs to one thread; its setting and its spline, which is rounded already, must outlive it. */
#ifndef STABILITY_PROBE_H
#define STABILITY_PROBE_H

#include "stability/gauge.h"

typedef struct probe probe;

probe *probe_new(const kn_spline *seen, const study_setting *where);
void probe_free(probe *self);

kn_status probe_measure(measurement *result, probe *self, slong method, const fmpq *at,
                        kn_error *error);

/* The operations of one evaluation there, without what is done once for a span or a curve. */
kn_status probe_count(arith_meter *operations, probe *self, slong method, const fmpq *at,
                      kn_error *error);

#endif
