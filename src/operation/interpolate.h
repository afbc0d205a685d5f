/* The typed half of fit.h. */
#ifndef OPERATION_INTERPOLATE_H
#define OPERATION_INTERPOLATE_H

#include "operation/collocation.h"
#include "spline/construction.h"

/* Replaces the values in made->points by the control points that interpolate them. `denominators`
 * are those of a rational spline at the sites, or NULL. */
typedef kn_status interpolator(construction *made, const collocation *systems, int axes,
                               const fmpq *denominators, const arith *ar, kn_error *error);
TYPED_DECLARE(interpolator, interpolate);

#endif
