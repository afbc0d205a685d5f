/* Runs methods on one spline, just as `eval` and `basis` do, and measures their errors. A probe
 * belongs to one thread; its setting and its spline, which is rounded already, must outlive it. */
#ifndef STABILITY_PROBE_H
#define STABILITY_PROBE_H

#include "stability/guest.h"

typedef struct probe probe;

/* `line` may be NULL if the adapter is never measured. */
probe *probe_new(const kn_spline *seen, const study_setting *where, guest_line *line);
void probe_free(probe *self);

kn_status probe_measure(measurement *result, probe *self, slong method, const fmpq *at,
                        kn_error *error);

/* Asks the adapter at once for parameters that are then measured in this order; any other costs a
 * request of its own. Each has STUDY_AXES numbers. The batch lasts until the next request. */
kn_status probe_ask(const guest_batch **answers, probe *self, const double *at, slong count,
                    kn_error *error);

/* Why the adapter refused the parameter at which it was last measured, or NULL. */
const char *probe_refusal(const probe *self);

/* The operations of one evaluation there, without what is done once for a span or a curve. */
kn_status probe_count(arith_meter *operations, probe *self, slong method, const fmpq *at,
                      kn_error *error);

#endif
