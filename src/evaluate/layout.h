/* Which polynomials a query needs. For a polynomial spline they are the derivative asked for, one
 * for each number of the value. For a rational one they are the quotient rule's whole table. */
#ifndef EVALUATE_LAYOUT_H
#define EVALUATE_LAYOUT_H

#include "scheme/quotient.h"

typedef struct {
    bool rational;
    slong width;  /* of the value */
    slong stride; /* of a row: the width, and the denominator if there is one */
    slong rows;
    slong order[MAX_AXES];
} value_layout;

static inline value_layout layout_of(const kn_spline *spline, const query *ask) {
    bool rational = spline_has_weights(spline);
    slong width = query_width(spline, ask);
    return (value_layout){rational,
                          width,
                          width + rational,
                          rational ? quotient_rows(ask->derivative) : 1,
                          {ask->derivative[0], ask->derivative[1], ask->derivative[2]}};
}

static inline slong layout_size(const value_layout *layout) {
    return layout->rows * layout->stride;
}

/* The lowest order of derivative that is needed along an axis. */
static inline slong layout_lowest_order(const value_layout *layout, int along) {
    return layout->rational ? 0 : layout->order[along];
}

#endif
