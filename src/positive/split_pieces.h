/* The second half of split_curve: from the breakpoints to the spline. */
#ifndef POSITIVE_SPLIT_PIECES_H
#define POSITIVE_SPLIT_PIECES_H

#include "positive/split.h"

/* The pieces exist, with their spans and joints. Fills in their numbers, and makes the spline. */
kn_status split_finish(split_result *result, const split_request *request, kn_error *error);

/* KN_LIMIT once the meter is exhausted. */
kn_status check_split_work(const arith_meter *meter, const limits *bounds, kn_error *error);

#endif
