/* Two splines on one domain: moving one there, and the cells on which both are smooth. */
#ifndef CHECK_COMPARE_KNOTS_H
#define CHECK_COMPARE_KNOTS_H

#include "spline/locate.h"
#include "text/number_list.h"

/* Appends the knots that lie strictly between two numbers, ascending and as often as they occur; of
 * a periodic axis, those of every period. */
kn_status knots_between(number_list *list, const axis *a, const fmpq_t from, const fmpq_t to,
                        const limits *bounds, kn_error *error);

/* Sorts a list that is not empty, and keeps one of each number. */
void sort_distinct(number_list *list);

/* Fills an empty list with `from`, the distinct knots of both axes after it, and `to`. */
kn_status common_breaks(number_list *list, const axis *a, const axis *b, const fmpq_t from,
                        const fmpq_t to, const limits *bounds, kn_error *error);

/* Maps each number by the line that takes the axis's domain to [from, to]. */
void map_from_domain(fmpq *numbers, slong count, const axis *a, const fmpq_t from, const fmpq_t to);

/* The same points on other knots, which are as many as the axis's own, unrolled if it is periodic.
 * An axis without any keeps its own. */
kn_status spline_on_knots(kn_spline **result, const kn_spline *spline, fmpq *const knots[MAX_AXES],
                          kn_error *error);

/* The same, with the domain of axis a moved to [ends[2a], ends[2a + 1]]. */
kn_status spline_on_domain(kn_spline **result, const kn_spline *spline, const fmpq *ends,
                           kn_error *error);

#endif
