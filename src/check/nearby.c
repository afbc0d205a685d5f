#include "check/nearby.h"

#include "number/memory.h"

/* A parameter may be snapped from this far, as a part of the domain, or of 1 if that is longer. */
#define WIDEST_SNAP 1e-3

void knot_line_init(knot_line *line, const axis *along) {
    double *knots = allocate(axis_knot_count(along), sizeof(double));
    for (slong i = 0; i < axis_knot_count(along); i++) {
        knots[i] = round_binary(along->knots + i, FORMAT_F64);
    }
    *line = (knot_line){along, knots, knots[along->degree], knots[along->functions]};
}

void knot_line_clear(knot_line *line) {
    flint_free(line->knots);
}

static double knot_or_infinity(const knot_line *line, slong index) {
    return index < 0                               ? -(double)INFINITY
           : index >= axis_knot_count(line->along) ? (double)INFINITY
                                                   : line->knots[index];
}

static slong knots_below(const knot_line *line, double x, bool or_equal) {
    slong low = 0;
    for (slong high = axis_knot_count(line->along); low < high;) {
        slong middle = (low + high) / 2;
        bool below = or_equal ? line->knots[middle] <= x : line->knots[middle] < x;
        low = below ? middle + 1 : low;
        high = below ? high : middle;
    }
    return low;
}

/* The whole periods between x and the domain. */
static double periods_to(const knot_line *line, double x) {
    double period = line->end - line->start;
    return line->along->periodic ? floor((x - line->start) / period) * period : 0;
}

const fmpq *knot_near(const knot_line *line, double x, int step) {
    double periods = periods_to(line, x);
    double knot = x - periods;
    slong index = 0;
    for (int taken = 0; taken < abs(step); taken++) {
        /* Wrapping rounds, so a parameter that it puts on a knot was only near it. */
        bool counts_itself = step < 0 && taken == 0 && periods != 0;
        index = knots_below(line, knot, step > 0 || counts_itself) - (step < 0);
        knot = knot_or_infinity(line, index);
    }
    bool near = isfinite(knot) &&
                fabs(knot - (x - periods)) <= WIDEST_SNAP * fmax(line->end - line->start, 1);
    return near ? line->along->knots + index : NULL;
}

bool stretches_near(stretches *result, const knot_line *line, outside_rule outside, double x,
                    double reach, slong most_steps) {
    *result = (stretches){reach == 0, {{x, x, 0}}};
    if (reach == 0) {
        return true;
    }
    bool confined = outside == OUTSIDE_ERROR && !line->along->periodic;
    double from = fmax(nextafter(x - reach, -INFINITY), confined ? line->start : -DBL_MAX);
    double to = fmin(nextafter(x + reach, INFINITY), confined ? line->end : DBL_MAX);
    double periods = periods_to(line, x);
    double order = (double)line->along->degree + 1;
    slong next = knots_below(line, from - periods, false);
    for (int passed = 0; passed <= MOST_KNOTS_PASSED; passed++) {
        double before = knot_or_infinity(line, next - 1) + periods;
        double knot = knot_or_infinity(line, next) + periods;
        double least = fmax(nextafter(before, INFINITY), from);
        double most = fmin(nextafter(knot, -INFINITY), to);
        if (least <= most) {
            /* By Markov's inequality, a piece of degree p needs at least 1/(2p^2) of its span to
             * cross its range. */
            double wanted = 2 + 4 * order * order * (most - least) / (knot - before);
            result->part[result->count++] =
                (struct stretch){least, most, (slong)fmin(wanted, (double)most_steps)};
        }
        if (!(knot <= to)) {
            return true;
        }
        if (passed < MOST_KNOTS_PASSED) {
            result->part[result->count++] = (struct stretch){knot, knot, 0};
        }
        next = knots_below(line, line->knots[next], true);
    }
    return false;
}
