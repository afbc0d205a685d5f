#include "spline/summary.h"

#include "spline/locate.h"

static slong multiplicity(const axis *a, const fmpq_t knot) {
    return axis_knots_below(a, knot, true) - axis_knots_below(a, knot, false);
}

axis_summary axis_summary_of(const axis *a) {
    slong at_start = multiplicity(a, axis_start(a));
    slong highest = a->periodic ? at_start : 0;
    slong pieces = 0;
    for (slong i = a->degree; i < a->functions; i++) {
        if (!fmpq_equal(a->knots + i, a->knots + i + 1) && pieces++ > 0) {
            slong here = multiplicity(a, a->knots + i);
            highest = FLINT_MAX(highest, here);
        }
    }
    return (axis_summary){.pieces = pieces,
                          .has_joins = highest > 0,
                          .smoothness = FLINT_MAX(a->degree - highest, -1),
                          .clamped = !a->periodic && at_start > a->degree &&
                                     multiplicity(a, axis_end(a)) > a->degree};
}

weight_signs weight_signs_of(const kn_spline *spline) {
    weight_signs signs = {0};
    for (slong i = 0; spline->weights != NULL && i < spline_point_count(spline); i++) {
        int sign = fmpq_sgn(spline->weights + i);
        ++*(sign < 0 ? &signs.negative : sign == 0 ? &signs.zero : &signs.positive);
    }
    return signs;
}
