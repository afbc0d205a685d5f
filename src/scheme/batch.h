/* Runs a scheme in doubles on several parameters side by side, to the same bits as one at a time.
 */
#ifndef SCHEME_BATCH_H
#define SCHEME_BATCH_H

#include "scheme/scheme.h"
#include "spline/locate.h"

typedef struct batch batch;

/* NULL unless the spline keeps doubles, and neither the scheme nor the query has a branch. */
batch *batch_new(const kn_spline *spline, const query *ask, const scheme *method);
void batch_free(batch *self);

/* Returns how many parameters it has done: all before the first that is outside the domain or has
 * a computed denominator of 0. `spans` may be NULL. */
slong batch_run(double *values, slong *spans, batch *self, const double *at, slong count);

#endif
