/* What the antiderivative lends to integration. */
#ifndef OPERATION_ANTIDERIVATIVE_H
#define OPERATION_ANTIDERIVATIVE_H

#include "operation/pieces.h"

/* With any constant. That of a periodic curve is not periodic, and lives on the first period. */
kn_status running_sums(net *result, const net *curve, kn_error *error);

/* A view of the spline, which has no weights if they are all equal. */
kn_spline without_equal_weights(const kn_spline *spline);

#endif
