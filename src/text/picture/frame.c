#include "text/picture/frame.h"

#include <float.h>

#define LINEAR_UNIT 32
#define MARGIN 0.04 /* of the range, on either side */

static double position(const chart_axis *axis, double value) {
    if (!isfinite(value) || (axis->logarithmic && value <= 0)) {
        return NAN;
    }
    return axis->logarithmic ? log10(value) : value / LINEAR_UNIT;
}

static void find_range(ruler *r, const chart *c, int along) {
    const chart_axis *axes[] = {&c->x, &c->y};
    r->axis = *axes[along];
    r->unit = r->axis.logarithmic ? 1 : LINEAR_UNIT;
    r->least = INFINITY;
    r->most = -INFINITY;
    for (const chart_series *s = c->series; s != NULL && s < c->series + c->count; s++) {
        for (slong i = 0; i < s->count && !(s->kind == SERIES_RULES && along == 1); i++) {
            if (s->kind == SERIES_RULES ||
                !isnan(position(axes[1 - along], s->xy[2 * i + 1 - along]))) {
                r->least = fmin(r->least, position(&r->axis, s->xy[2 * i + along]));
                r->most = fmax(r->most, position(&r->axis, s->xy[2 * i + along]));
            }
        }
    }
    if (r->axis.least < r->axis.most) {
        r->least = position(&r->axis, r->axis.least);
        r->most = position(&r->axis, r->axis.most);
    }
    if (!(r->least <= r->most)) {
        r->least = r->most = 0;
    }
    if (r->axis.logarithmic && !r->axis.whole) {
        r->least = floor(r->least);
        r->most = ceil(r->most);
    }
    double margin = MARGIN * (r->most - r->least);
    if (margin == 0) {
        margin = r->axis.logarithmic || r->least == 0 ? 1 / r->unit : fabs(r->least) / 2;
    }
    margin = fmax(margin, 8 * (DBL_EPSILON * fabs(r->least) + DBL_TRUE_MIN));
    r->least -= margin;
    r->most += margin;
}

void fit_rulers(ruler rulers[2], const chart *c) {
    double coarsest = 0; /* units a pixel */
    for (int along = 0; along < 2; along++) {
        ruler *r = rulers + along;
        find_range(r, c, along);
        coarsest = fmax(coarsest, (r->most - r->least) / fabs(r->length));
    }
    for (ruler *r = rulers; c->equal_scales && r < rulers + 2; r++) {
        double middle = (r->least + r->most) / 2;
        r->least = middle - coarsest * fabs(r->length) / 2;
        r->most = middle + coarsest * fabs(r->length) / 2;
    }
}

static double pixel_of(const ruler *r, double place) {
    double part = (place - r->least) / (r->most - r->least);
    /* Far outside the frame, but within what viewers can draw. */
    return r->start + r->length * (part < -100 ? -100 : part > 100 ? 100 : part);
}

double ruler_pixel(const ruler *r, double value) {
    return pixel_of(r, position(&r->axis, value));
}

/* 1, 2 or 5 times a power of 10. */
static double round_step(double at_least) {
    double power = pow(10, floor(log10(at_least)));
    double ratio = at_least / power;
    return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

/* A logarithmic axis of counts, such as degrees, is marked at 1, 2, 5, 10, ... */
static int count_ticks(tick ticks[MOST_TICKS], const ruler *r) {
    int count = 0;
    double value = round_step(pow(10, r->least));
    while (count < MOST_TICKS && log10(value) <= r->most) {
        ticks[count] = (tick){.pixel = pixel_of(r, log10(value))};
        (void)snprintf(ticks[count++].label, sizeof ticks->label, "%g", value);
        value = round_step(value * 1.5);
    }
    return count;
}

int ruler_ticks(tick ticks[MOST_TICKS], const ruler *r) {
    if (r->axis.logarithmic && r->axis.whole && r->most - r->least < 4) {
        return count_ticks(ticks, r);
    }
    double range = r->most - r->least;
    double size = fmax(fabs(r->least), fabs(r->most));
    /* Labels of an offset range are long, so there are fewer. */
    double step = round_step(range / (size > 1000 * range ? 4 : 9) * r->unit);
    step = r->axis.logarithmic || r->axis.whole ? fmax(step, 1) : step;
    int digits = (int)fmin(fmax(log10(size / step * r->unit) + 2, 5), DBL_DECIMAL_DIG);
    double first = ceil(fmax(r->least, -DBL_MAX / r->unit) / step * r->unit);
    int count = 0;
    for (; count < MOST_TICKS && (first + count) * step / r->unit <= r->most; count++) {
        double place = (first + count) * step;
        ticks[count] =
            (tick){.pixel = pixel_of(r, place / r->unit), .is_power = r->axis.logarithmic};
        (void)snprintf(ticks[count].label, sizeof ticks->label, "%.*g", digits, place);
    }
    return count;
}
