/* How much the usual algorithms magnify rounding errors, where they remove knots. */
#include "check/operation_trial.h"

/* The widths of an axis's spans, continued by its period, or else by zeros. */
typedef struct {
    const axis *along;
    double *widths;
} spacing;

static slong own_span(const axis *a, slong span) {
    return a->periodic ? a->degree + ((span - a->degree) % a->points + a->points) % a->points
                       : span;
}

/* Of `count` spans from this one on, in the direction of the count's sign. */
static double length_of(const spacing *s, slong span, slong count) {
    double sum = 0;
    for (slong k = 0; k < labs(count); k++) {
        slong own = own_span(s->along, count > 0 ? span + k : span - k);
        sum += own >= 0 && own < axis_knot_count(s->along) - 1 ? s->widths[own] : 0;
    }
    return sum;
}

/* Continuing the piece of a span across the next p - 1 knots, as a blossom, magnifies its errors by
 * about the product of their distances in units of the span. */
static double extrapolation(const spacing *s, slong span) {
    double width = length_of(s, span, 1);
    double left = width;
    double right = width;
    double product = 1;
    for (slong j = 1; j < s->along->degree && width > 0; j++) {
        left += length_of(s, span - j, 1);
        right += length_of(s, span + j, 1);
        product *= fmax(left, right) / width;
    }
    return product;
}

/* Removal solves n equations of insertion, from both ends to the middle. One that reaches as far as
 * `behind` on the side that it comes from, and `ahead` on the other, magnifies errors by
 * 1 + 2 ahead/behind. The knot lies between the spans `below` and `above`. */
static double removal(const spacing *s, slong below, slong above, slong n) {
    double products[2] = {2, 2};
    for (slong k = 1; 2 * k <= n; k++) {
        products[0] *= 1 + 2 * length_of(s, above, k) / length_of(s, below, k - n - 1);
        products[1] *= 1 + 2 * length_of(s, below, -k) / length_of(s, above, n + 1 - k);
    }
    return fmax(products[0], products[1]);
}

static void allow_for_removal(double *conditions, const spacing *s, fmpq_t knot, slong times) {
    const axis *a = s->along;
    slong above = 0;
    (void)axis_locate(&above, knot, a, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    slong below = axis_knots_below(a, knot, false) - 1;
    above = axis_knots_below(a, knot, true) - 1;
    double factor = 1;
    for (slong copies = above - below; copies > FLINT_MAX(above - below - times, 0); copies--) {
        factor *= removal(s, below, above, a->degree - copies + 1);
    }
    slong count = above - below + 2 * a->degree + 3;
    for (slong k = 0; k < (a->periodic ? FLINT_MIN(count, a->points) : count); k++) {
        slong span = own_span(a, below - a->degree - 1 + k);
        if (span >= 0 && span < a->functions) {
            conditions[span] *= factor;
        }
    }
}

const double *removal_conditions(trial *t, int along) {
    const axis *a = t->request->spline->axis + along;
    const argument_list *knots = t->request->arguments + ARG_KNOT;
    spacing s = {a, trial_allocate(t, axis_knot_count(a), sizeof(double))};
    double *conditions = trial_allocate(t, axis_knot_count(a), sizeof(double));
    fmpq *x = trial_rationals(t, NULL, 1);
    for (slong i = 0; i + 1 < axis_knot_count(a); i++) {
        fmpq_sub(x, a->knots + i + 1, a->knots + i);
        s.widths[i] = nearest_double(x);
        conditions[i] = 1;
    }
    for (slong k = 0; k < knots->count; k++) {
        fmpq_set(x, knots->at + k);
        allow_for_removal(conditions, &s, x, request_integer(t->request, ARG_TIMES));
    }
    /* A change of degree goes through Bezier segments, and then removes knots everywhere. */
    for (slong span = a->degree; knots->count == 0 && span < a->functions; span++) {
        double factor = extrapolation(&s, span);
        for (slong near = span - a->degree; near <= span + a->degree; near++) {
            conditions[own_span(a, near)] = fmax(conditions[own_span(a, near)], factor);
        }
    }
    return conditions;
}
