/* Knot vectors: the widths of the spans, then their place on the line, then multiplicities. */
#include "number/memory.h"
#include "audit/recipe.h"

static void draw_widths(double *widths, slong count, generator *source, knot_spacing spacing,
                        number_format format) {
    bool equal = one_in(source, 3);
    bool shrinking = one_in(source, 2);
    slong deepest = format_is_narrow(format) ? if_narrow(format, 5, 2, 2) : 13;
    double ratio = (double)random_integer(source, 2, count <= deepest ? 10 : 3);
    slong cluster = random_integer(source, 0, count - 1);
    double width = 1;
    for (slong i = 0; i < count; i++) {
        if (spacing == SPACING_GEOMETRIC) {
            widths[shrinking ? count - 1 - i : i] = width;
            width *= ratio;
            continue;
        }
        widths[i] = equal ? 1 : random_between(source, 0.1, 1);
        if (spacing == SPACING_CLUSTERED && (i == cluster || one_in(source, 3))) {
            widths[i] *= power_of_ten(-random_integer(source, if_narrow(format, 3, 1, 1), deepest));
        }
    }
}

typedef struct {
    double start, length;
} interval;

static interval draw_domain(generator *source, domain_kind kind, slong spans,
                            number_format format) {
    bool single = format_is_narrow(format);
    double length = one_in(source, 2)   ? 1
                    : one_in(source, 2) ? (double)spans
                                        : random_between(source, 0.5, 8);
    bool plain = one_in(source, 2);
    if (kind == DOMAIN_OFFSET) {
        double start = power_of_ten(
            random_integer(source, single ? 1 : 2, single ? if_narrow(format, 4, 2, 1) : 12));
        return (interval){one_in(source, 4) ? -start : start, length};
    }
    if (kind == DOMAIN_TINY || kind == DOMAIN_HUGE) {
        slong exponent = random_integer(source, if_narrow(format, 3, 1, 3),
                                        single              ? if_narrow(format, 10, 2, 10)
                                        : one_in(source, 3) ? 100
                                                            : 20);
        length *= power_of_ten(kind == DOMAIN_TINY ? -exponent : exponent);
        return (interval){plain ? 0 : length * random_between(source, -1, 2), length};
    }
    if (kind == DOMAIN_NEGATIVE) {
        /* It ends at 0, holds 0, or lies below. */
        return (interval){-length * (one_in(source, 3) ? 1 : random_between(source, 0.1, 3)),
                          length};
    }
    return (interval){plain || length == 1 ? 0 : random_between(source, 0.1, 3), length};
}

/* spans + 1 numbers of the format that increase strictly. */
static double *draw_breakpoints(generator *source, slong spans, const case_recipe *recipe,
                                number_format format) {
    double *breaks = allocate(spans + 1, sizeof(double));
    draw_widths(breaks + 1, spans, source, recipe->spacing, format);
    interval domain = draw_domain(source, recipe->domain, spans, format);
    for (slong i = 1; i <= spans; i++) {
        breaks[i] += breaks[i - 1];
    }
    double total = breaks[spans];
    for (slong i = 0; i <= spans; i++) {
        double offset = i == spans ? domain.length : domain.length * breaks[i] / total;
        breaks[i] = round_double(domain.start + offset, format);
        if (i > 0 && breaks[i] <= breaks[i - 1]) {
            breaks[i] =
                breaks[i - 1] == 0
                    ? round_double(fmax(domain.length * 0x1p-40, smallest_normal(format)), format)
                    : next_in_format(breaks[i - 1], INFINITY, format);
        }
    }
    return breaks;
}

/* Of breakpoint i; `chosen` is the one that is sure to be special. */
static slong draw_multiplicity(generator *source, const case_recipe *recipe, slong degree,
                               bool chosen) {
    if (recipe->multiplicity == KNOTS_SIMPLE || (!chosen && one_in(source, 2))) {
        return 1;
    }
    if (recipe->multiplicity == KNOTS_MULTIPLE) {
        return degree < 2 ? 1 : random_integer(source, 2, degree);
    }
    return degree + 1 + (recipe->multiplicity == KNOTS_EXCESS ? random_integer(source, 1, 2) : 0);
}

/* The `degree` knots beyond the end of the domain, which is *end; `step` is 1 or -1. */
static void draw_outer_knots(double *end, slong step, slong degree, double width, bool clamped,
                             generator *source, number_format format) {
    bool equal = one_in(source, 2);
    for (slong i = 1; i <= degree; i++) {
        double last = end[(i - 1) * step];
        double gap = equal ? width : one_in(source, 5) ? 0 : width * random_between(source, 0.1, 2);
        double knot =
            round_double(last + (double)step * (i == 1 && gap == 0 ? width : gap), format);
        end[i * step] = clamped ? last : knot;
    }
}

/* How many knots more than one an end of the domain has inside it, where they make empty spans. */
static void draw_empty_spans(slong extra[2], generator *source, const case_recipe *recipe,
                             slong degree) {
    extra[0] = extra[1] = 0;
    slong end = random_integer(source, 0, 1);
    if (recipe->ends == OUTER_EMPTY_SPAN) {
        extra[end] = random_integer(source, 1, FLINT_MAX(degree - 1, 1));
    } else if (recipe->multiplicity == KNOTS_EXCESS && !one_in(source, 3)) {
        extra[end] = 1;
    }
}

case_axis draw_axis(generator *source, const case_recipe *recipe, number_format format) {
    slong p = random_integer(source, recipe->least_degree, recipe->most_degree);
    bool needs_inner = recipe->multiplicity != KNOTS_SIMPLE || recipe->spacing != SPACING_EVEN;
    slong spans = recipe->most_spans > 0
                      ? random_integer(source, recipe->least_spans, recipe->most_spans)
                      : random_integer(source, needs_inner ? 2 : 1, 6);
    double *breaks = draw_breakpoints(source, spans, recipe, format);
    double *knots = allocate((spans + 3) * (p + 3), sizeof(double));
    slong extra[2];
    draw_empty_spans(extra, source, recipe, p);
    slong chosen = random_integer(source, 1, FLINT_MAX(spans - 1, 1));
    slong next = p;
    for (slong i = 0; i <= spans; i++) {
        slong copies = i == 0 || i == spans ? 1 + extra[i == spans]
                                            : draw_multiplicity(source, recipe, p, i == chosen);
        while (copies-- > 0) {
            knots[next++] = breaks[i];
        }
    }
    /* Of unclamped axes, one in six is clamped at the left and one in six at the right. */
    slong clamped_end = recipe->ends == OUTER_UNCLAMPED ? random_integer(source, 0, 5) : -1;
    bool clamped = recipe->ends == OUTER_CLAMPED;
    double width = (breaks[spans] - breaks[0]) / (double)spans;
    draw_outer_knots(knots + p, -1, p, width, clamped || clamped_end == 0, source, format);
    draw_outer_knots(knots + next - 1, 1, p, width, clamped || clamped_end == 1, source, format);
    flint_free(breaks);
    return (case_axis){.degree = p, .points = next - 1, .knots = knots};
}
