#include "spline/span_index.h"

#include "number/memory.h"

static double low_of(const span_index *self, slong i) {
    return self->low != NULL ? self->low[i] : 0;
}

/* The least double that is at least knot i, or from the left greater than it. */
static double first_after(const span_index *self, slong i, knot_side side) {
    bool above = low_of(self, i) > 0 || (low_of(self, i) == 0 && side == SIDE_LEFT);
    return above ? nextafter(self->high[i], INFINITY) : self->high[i];
}

static bool take_knots(span_index *self, const axis *a) {
    slong count = axis_knot_count(a);
    double *high = self->owned + count;
    double *low = high + count;
    self->high = high;
    for (slong i = 0; i < count; i++) {
        twofold knot = twofold_from_rational(a->knots + i);
        if (!twofold_is_tight(knot)) {
            return false;
        }
        high[i] = knot.high;
        low[i] = knot.low;
        self->low = knot.low != 0 ? low : self->low;
    }
    return true;
}

static bool is_empty(const axis *a, slong span) {
    return a->doubles != NULL ? a->doubles[span] == a->doubles[span + 1]
                              : fmpq_equal(a->knots + span, a->knots + span + 1) != 0;
}

bool span_index_init(span_index *self, const axis *a, knot_side side) {
    *self = (span_index){
        .high = a->doubles, .starts = a->doubles, .first = a->degree, .last = a->functions - 1};
    if (a->doubles == NULL || side == SIDE_LEFT) {
        self->starts = self->owned = allocate(3 * axis_knot_count(a), sizeof(double));
        if (a->doubles == NULL && !take_knots(self, a)) {
            return false;
        }
        for (slong i = a->degree; i <= a->functions; i++) {
            self->owned[i] = first_after(self, i, side);
        }
    }
    while (is_empty(a, self->first)) {
        self->first++;
    }
    while (is_empty(a, self->last)) {
        self->last--;
    }
    self->recent = self->first;
    /* Both ends belong to the domain, but only one to a period. */
    self->least = first_after(self, a->degree, a->periodic ? side : SIDE_RIGHT);
    double beyond = first_after(self, a->functions, a->periodic ? side : SIDE_LEFT);
    self->most = nextafter(beyond, -INFINITY);
    return true;
}

void span_index_clear(span_index *self) {
    flint_free(self->owned);
}

/* One step of a bisection, with no branch to mispredict. */
static inline slong step_to(const double *starts, slong from, slong step, double x) {
    return from + (step & -(slong)(starts[from + step] <= x));
}

/* The last span that starts at x or before, or else the first. It is often just after the recent.
 */
static slong span_of(const span_index *self, double x) {
    const double *starts = self->starts;
    slong from = starts[self->recent] <= x ? self->recent : self->first;
    slong left = self->last - from + 1;
    for (slong near = 1; near <= BLOCK && near < left; near *= 8) {
        left = x < starts[from + near] ? near : left;
    }
    for (; left > 1; left -= left / 2) {
        from = step_to(starts, from, left / 2, x);
    }
    return from;
}

/* Copies the parameters and finds their range, which is NaN or infinite if one of them is. */
static void take_parameters(double *x, double *range, const double *at, slong stride, slong count) {
    double least[2] = {at[0], at[0]};
    double most[2] = {at[0], at[0]};
    double spoilt[2] = {0, 0};
    for (slong i = 0; i < count; i += 2) { /* two chains, so that neither waits */
        double pair[2] = {at[i * stride], at[FLINT_MIN(i + 1, count - 1) * stride]};
        x[i] = pair[0];
        x[i + 1] = pair[1];
        least[0] = least[0] < pair[0] ? least[0] : pair[0];
        least[1] = least[1] < pair[1] ? least[1] : pair[1];
        most[0] = most[0] > pair[0] ? most[0] : pair[0];
        most[1] = most[1] > pair[1] ? most[1] : pair[1];
        spoilt[0] += 0 * pair[0];
        spoilt[1] += 0 * pair[1];
    }
    range[0] = (least[0] < least[1] ? least[0] : least[1]) + (spoilt[0] + spoilt[1]);
    range[1] = most[0] > most[1] ? most[0] : most[1];
}

void span_index_place(stations *out, span_index *self, const double *at, slong stride,
                      slong count) {
    double range[2];
    take_parameters(out->x, range, at, stride, count);
    out->outside = 0;
    if (!(range[0] >= self->least && range[1] <= self->most)) {
        for (slong i = 0; i < count; i++) {
            if (!(out->x[i] >= self->least && out->x[i] <= self->most)) {
                out->outside |= UINT64_C(1) << i;
                out->x[i] = self->least;
            }
        }
        take_parameters(out->x, range, out->x, 1, count);
    }
    for (; count % BLOCK_STEP != 0; count++) {
        out->x[count] = out->x[count - 1];
    }
    slong lowest = span_of(self, range[0]);
    self->recent = span_of(self, range[1]);
    out->one_span = lowest == self->recent;
    /* Several bisect together, so that no step waits for the one before it. */
    for (slong i = 0; i < count; i += BLOCK_STEP) {
        slong found[BLOCK_STEP] = {lowest, lowest, lowest, lowest, lowest, lowest, lowest, lowest};
        for (slong left = self->recent - lowest + 1; left > 1; left -= left / 2) {
#pragma GCC unroll 8
            for (slong k = 0; k < BLOCK_STEP; k++) {
                found[k] = step_to(self->starts, found[k], left / 2, out->x[i + k]);
            }
        }
#pragma GCC unroll 8
        for (slong k = 0; k < BLOCK_STEP; k++) {
            out->spans[i + k] = found[k];
        }
    }
}
