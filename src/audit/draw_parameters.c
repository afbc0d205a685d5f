/* Parameters: in no order, but with the ends of the domain first, so that any first few of them are
 * a fair sample. */
#include "number/memory.h"
#include "audit/recipe.h"

enum { PARAMETERS = 96, ATTEMPTS = 2 * PARAMETERS };

static slong random_span(generator *source, const case_axis *a) {
    slong span = random_integer(source, a->degree, a->points - 1);
    while (a->knots[span] == a->knots[span + 1]) {
        span = span + 1 < a->points ? span + 1 : a->degree;
    }
    return span;
}

/* A number of the format beside the knot, on the side of `towards`. The neighbours of 0 are
 * subnormal, which some parsers refuse; a fault there would be the adapter's, so a normal number
 * stands in. */
static double beside(double knot, double towards, number_format format) {
    if (knot == 0) {
        double near = fabs(towards) * (format_is_narrow(format) ? 0x1p-30 : 0x1p-60);
        return round_double(
            copysign(format == FORMAT_F16 ? smallest_normal(format) : near, towards), format);
    }
    return next_in_format(knot, towards, format);
}

double draw_parameter(generator *source, const case_axis *a, int places, number_format format) {
    slong span = random_span(source, a);
    bool from_right = one_in(source, 2);
    double knot = a->knots[span + from_right];
    double other = a->knots[span + !from_right];
    double start = case_start(a);
    double end = case_end(a);
    bool allowed = (places & (knot == start || knot == end ? PLACE_ENDS : PLACE_KNOTS)) != 0;
    slong kind = random_integer(source, 0, 7);
    if (kind < 2 && allowed) {
        return knot;
    }
    if (kind == 2 && (places & PLACE_NEAR) != 0) {
        return beside(knot, other, format);
    }
    double part = random_unit(source);
    if (kind >= 6 && (places & PLACE_NEAR) != 0) {
        part = power_of_ten(-random_integer(source, 4, 12));
        part *= one_in(source, 2) ? 1 : 0.5;
    } else if (kind == 3) {
        part = (double)random_integer(source, 1, 7) / 8;
    }
    double x = round_double(knot + (other - knot) * part, format);
    return fmin(fmax(fabs(x) < smallest_normal(format) ? 0 : x, start), end);
}

/* Whole periods away; or beyond an end, by an ulp or by up to twice the end span. */
static double move_outside(double x, generator *source, const case_axis *a, number_format format) {
    double length = case_end(a) - case_start(a);
    if (a->periodic) {
        return round_double(x + (double)random_integer(source, -3, 3) * length, format);
    }
    bool right = one_in(source, 2);
    double end = right ? case_end(a) : case_start(a);
    double width = end - a->knots[right ? a->points - 1 : a->degree + 1];
    return one_in(source, 8) ? beside(end, end + 2 * width, format)
                             : round_double(end + width * random_between(source, 0, 2), format);
}

static bool is_new(const audit_case *c, const double *at) {
    for (slong i = 0; i < c->count; i++) {
        if (memcmp(c->at + i * c->axes, at, (size_t)c->axes * sizeof(double)) == 0) {
            return false;
        }
    }
    return true;
}

void draw_parameters(audit_case *c, generator *source, int places, number_format format) {
    c->at = allocate((slong)PARAMETERS * c->axes, sizeof(double));
    c->count = 0;
    c->outside = (places & PLACE_OUTSIDE) != 0;
    slong corners = (places & PLACE_ENDS) != 0 ? WORD(1) << c->axes : 0;
    /* With room for one parameter only, an end should not always be the one. */
    slong first_corner = random_integer(source, 0, 1);
    for (slong attempt = 0; attempt < ATTEMPTS && c->count < PARAMETERS; attempt++) {
        double *at = c->at + c->count * c->axes;
        slong corner = attempt - first_corner;
        for (int a = 0; a < c->axes; a++) {
            const case_axis *along = c->axis + a;
            bool left = corner / (WORD(1) << a) % 2 == 1;
            at[a] = corner >= 0 && corner < corners
                        ? along->knots[left ? along->degree : along->points]
                        : draw_parameter(source, along, places, format);
            if (c->outside && corner >= corners && one_in(source, 2)) {
                at[a] = move_outside(at[a], source, along, format);
            }
            at[a] += 0.0; /* never -0 */
        }
        c->count += is_new(c, at);
    }
}
