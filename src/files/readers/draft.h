/* A spline while it is being read, and the conversions between formats' conventions. */
#ifndef FILES_READERS_DRAFT_H
#define FILES_READERS_DRAFT_H

#include "files/spline_catalogue.h"

/* No count in a file may be larger, so sums and small multiples of counts cannot overflow. */
#define DRAFT_MOST (WORD_MAX / 16)

typedef struct {
    spline_catalogue *catalogue;
    catalogue_entry *entry;
    number_budget *budget;

    int axes;
    slong degree[MAX_AXES];
    slong size[MAX_AXES]; /* points along each axis; 0 to take the count from the knots */
    bool periodic[MAX_AXES];
    number_list knots[MAX_AXES];
    weight_functions *functions[MAX_AXES]; /* or NULL */
    slong dimension;
    number_list points;
    number_list weights;
    number_list multiplicities; /* for draft_repeat_knots */
    number_list spare;          /* for whoever needs a list for a while */

    bool u_runs_fastest;
    bool homogeneous;          /* the last coordinate is the weight, and multiplies the others */
    bool may_be_homogeneous;   /* the format does not say, so the user may */
    bool may_lack_outer_knots; /* as in openNURBS */
    bool has_directions;       /* a point of weight 0 is a direction; otherwise it has no effect */
} spline_draft;

/* A curve with nothing in it, for this entry. */
spline_draft draft_for(spline_catalogue *catalogue, catalogue_entry *entry);

/* "" on a curve; otherwise " along u", and so on. */
const char *draft_along(const spline_draft *draft, int a);

/* The product of the sizes. */
slong draft_point_count(const spline_draft *draft);

/* Moves the numbers to the spare list, which it returns, so that `list` can be made anew. */
const number_list *draft_set_aside(spline_draft *draft, number_list *list);

/* Repeats each knot of the axis as often as its multiplicity says, and empties those. */
kn_status draft_repeat_knots(spline_draft *draft, int a, kn_error *error);

/* Adds so many copies of the first knot and of the last. */
kn_status draft_repeat_ends(spline_draft *draft, int a, slong more, kn_error *error);

/* For a reader that is about to compute with the knots and points. Under a floating reading of
 * inputs a program saw these rounded, so they are rounded now, and the result stays exact. */
kn_status draft_round(spline_draft *draft, kn_error *error);

/* For a curve without weights: lists the knots and the points backwards; makes it repeat. */
void draft_reverse(spline_draft *draft);
kn_status draft_make_periodic(spline_draft *draft, kn_error *error);

/* Unless `status` is a failure or the entry has its spline already, validates the draft and makes
 * the spline. Releases the draft in any case. */
kn_status draft_finish(spline_draft *draft, kn_status status, kn_error *error);

/* The same, for one spline of several, which begins at this "line" or "byte" (or 0). If it is
 * invalid its entry keeps the message and the others are not spoilt, so the result is KN_OK. */
kn_status draft_settle(spline_draft *draft, kn_status status, const char *unit, slong place,
                       kn_error *error);

#endif
