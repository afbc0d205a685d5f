/* What lies near a parameter on one axis: the knots that a program may have snapped it to, and the
 * parameters that it may have meant by one that it printed short. */
#ifndef CHECK_NEARBY_H
#define CHECK_NEARBY_H

#include "spline/locate.h"

/* An axis with its knots as doubles, which are quick to search. */
typedef struct {
    const axis *along;
    double *knots;
    double start, end; /* of the domain */
} knot_line;

void knot_line_init(knot_line *line, const axis *along);
void knot_line_clear(knot_line *line);

/* The knot that is `step` distinct knots from x: 1 is the next above, -2 the second below. NULL if
 * there is none that a tolerance could reach. On a periodic axis it is of the first period. */
const fmpq *knot_near(const knot_line *line, double x, int step);

enum { MOST_KNOTS_PASSED = 6 };

/* An interval, cut into parts on each of which the spline is smooth. A knot is a part of its own.
 */
typedef struct {
    slong count;
    struct stretch {
        double from, to;
        slong steps; /* so many equal steps leave the spline little to do between them */
    } part[2 * MOST_KNOTS_PASSED + 1];
} stretches;

/* Of the parameters within `reach` of x, in the domain if the program had to stay there. False if
 * more than MOST_KNOTS_PASSED knots are among them. */
bool stretches_near(stretches *result, const knot_line *line, outside_rule outside, double x,
                    double reach, slong most_steps);

#endif
