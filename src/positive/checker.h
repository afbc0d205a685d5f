/* Verifies a split by rational subdivision alone: no roots, no search, no power basis. */
#ifndef POSITIVE_CHECKER_H
#define POSITIVE_CHECKER_H

#include "positive/roots.h"
#include "spline/spline.h"

typedef struct {
    bool positive;  /* every weight is */
    bool monotonic; /* each piece's weights are */
    /* NULL, or for each span the ends of one bad interval fewer than it has pieces. The checker
     * passes over a span that has an irrational one. */
    const root_list *obstacles;
} split_claims;

/* Both curves are in Bezier form. NULL if `split` is the same curve as `original` and the claims
 * are true; otherwise what is wrong. */
const char *split_fault(const kn_spline *split, const kn_spline *original,
                        const split_claims *claims);

bool all_rational(const root_list *numbers);

#endif
