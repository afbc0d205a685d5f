#include "check/unprinted.h"

#include "number/round.h"

static double knot_or_infinity(const axis *along, slong index) {
    return index < 0                         ? -(double)INFINITY
           : index >= axis_knot_count(along) ? (double)INFINITY
                                             : round_binary(along->knots + index, FORMAT_F64);
}

/* By Markov's inequality, a piece of degree p needs at least 1/(2p^2) of its span to cross its
 * range. Beside its ends, a stretch that is much shorter needs no sample. */
static void add_stretch(unprinted *result, double from, double to, double span, slong degree) {
    double wanted = 4 * (double)((degree + 1) * (degree + 1)) * fmax((to - from) / span, 0);
    slong steps = wanted < UNPRINTED_STEPS ? (slong)wanted + 1 : UNPRINTED_STEPS;
    for (slong i = 1; i < steps; i++) {
        result->at[result->count++] = from + (to - from) * (double)i / (double)steps;
    }
}

/* A derivative may jump or turn at a knot, so it is sampled there and on both sides. */
static void add_inner_samples(unprinted *result, const axis *along, double x) {
    double from = result->at[0];
    double to = result->at[1];
    fmpq_t place;
    fmpq_init(place);
    rational_from_double(place, x);
    slong span = 0;
    (void)axis_locate(&span, place, along, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    double periods = x - round_binary(place, FORMAT_F64);
    rational_from_double(place, from - periods);
    slong next = axis_knots_below(along, place, false);
    for (int passed = 0; !result->too_wide; passed++) {
        double knot = knot_or_infinity(along, next) + periods;
        double before = knot_or_infinity(along, next - 1) + periods;
        add_stretch(result, fmax(before, from), fmin(knot, to), knot - before, along->degree);
        if (knot > to) {
            break;
        }
        result->too_wide = passed == UNPRINTED_KNOTS;
        if (!result->too_wide) {
            result->at[result->count++] = fmax(nextafter(knot, -INFINITY), from);
            result->at[result->count++] = knot;
            result->at[result->count++] = fmin(nextafter(knot, INFINITY), to);
            next = axis_knots_below(along, along->knots + next, true);
        }
    }
    result->count = result->too_wide ? 2 : result->count;
    fmpq_clear(place);
}

void unprinted_find(unprinted *result, const axis *along, outside_rule outside, double x,
                    double reach) {
    result->count = 1;
    result->at[0] = x;
    result->too_wide = false;
    if (reach == 0) {
        return;
    }
    bool confined = outside == OUTSIDE_ERROR && !along->periodic;
    double least = confined ? round_binary(axis_start(along), FORMAT_F64) : -DBL_MAX;
    double most = confined ? round_binary(axis_end(along), FORMAT_F64) : DBL_MAX;
    result->count = 2;
    result->at[0] = fmax(nextafter(x - reach, -INFINITY), least);
    result->at[1] = fmin(nextafter(x + reach, INFINITY), most);
    add_inner_samples(result, along, x);
}
