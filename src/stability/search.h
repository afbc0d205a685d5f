/* The search for worst cases. It spends as many evaluations as the plan has cases, and on the same
 * family or range, so that it can be compared with sampling. */
#ifndef STABILITY_SEARCH_H
#define STABILITY_SEARCH_H

#include "stability/trials.h"

/* The budget is spent in independent climbs; there are none unless the plan asks for a search. */
slong climb_count(const study_plan *plan);

/* Offers the worst input of climb `index` to result->found. */
kn_status climb(statistics *result, test_bench *bench, slong method, slong index, kn_error *error);

#endif
