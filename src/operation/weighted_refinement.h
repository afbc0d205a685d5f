/* What `insert` prints for a spline with weight functions. */
#ifndef OPERATION_WEIGHTED_REFINEMENT_H
#define OPERATION_WEIGHTED_REFINEMENT_H

#include "scheme/refine.h"
#include "command/settings.h"

/* Refines as the settings say. If they say nothing and the points need not be rational, those are
 * rounded as weighted_rounding says, and the knots stay exact. */
kn_status write_weighted_refinement(FILE *out, const kn_spline *spline,
                                    const refinement along[MAX_AXES], const settings *options,
                                    kn_error *error);

#endif
