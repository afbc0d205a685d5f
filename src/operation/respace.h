/* The same function in the basis of another degree or other knots. */
#ifndef OPERATION_RESPACE_H
#define OPERATION_RESPACE_H

#include "operation/pieces.h"

/* Each takes it on trust that, on its domain, the new basis spans the function. */
kn_status respace(net *result, const net *curve, axis_data shape, kn_error *error);

/* `powers` has the same count of rows for each span of `breaks` that is not empty: the coefficients
 * of 1, s, s^2, ... */
kn_status respace_powers(net *result, const net *powers, const axis *breaks, axis_data shape,
                         kn_error *error);

/* Those rows, of an exact curve. Its arguments are their count for each axis, above the degree. */
net_map powers_of;

/* The axis of that degree on the same domain, whose every knot occurs `more` times more often, but
 * at most `most` times; `more` may be negative. Release with axis_data_free. */
kn_status axis_regraded(axis_data *shape, const axis *a, slong degree, slong more, slong most,
                        const limits *bounds, kn_error *error);

void axis_data_free(axis_data *shape);

#endif
