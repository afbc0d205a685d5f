/* Points, weights and the order of the derivative. */
#include "number/memory.h"
#include "audit/edits.h"
#include "audit/recipe.h"

static void draw_coordinate(audit_case *c, slong coordinate, generator *source, point_kind kind,
                            number_format format) {
    slong count = case_point_count(c);
    slong reach = format_is_narrow(format) ? if_narrow(format, 6, 1, 6)
                  : one_in(source, 3)      ? 100
                                           : 15;
    bool variant = one_in(source, 2);
    double scale = power_of_ten(random_integer(source, -reach, reach));
    slong chosen = one_in(source, 3) ? count - 1 : random_integer(source, 0, count - 1);
    for (slong i = 0; i < count; i++) {
        double x = random_between(source, -1, 1);
        if (kind == POINTS_UNIT) {
            x = i == chosen;
        } else if (kind == POINTS_SCALED) {
            x *= variant ? scale : power_of_ten(random_integer(source, -reach, reach));
        } else if (kind == POINTS_CANCELLING) {
            /* Signs that alternate cancel in the value, and a common offset in the derivative. */
            x = (variant || i % 2 == 0 ? 1 : -1) * power_of_ten(if_narrow(format, 6, 1, 1)) + x;
        } else if (variant && coordinate > 0) {
            x = nearbyint(100 * x) / 10;
        }
        c->points[i * c->dimension + coordinate] = round_double(x, format) + 0.0;
    }
}

/* Where the weights differ by a factor near 1/u, a sound program that forms 1 - alpha loses every
 * digit of the denominator, so they stay within about the square root of that. */
static void draw_weights(audit_case *c, generator *source, weighting kind, number_format format) {
    slong count = case_point_count(c);
    bool single = format_is_narrow(format);
    bool all_alike = kind == WEIGHTS_EXTREME && one_in(source, 3);
    slong spread = kind != WEIGHTS_EXTREME || all_alike ? 0
                   : single                             ? if_narrow(format, 1, 0, 0)
                                                        : 4;
    slong reach = !all_alike ? 0 : single ? if_narrow(format, 6, 1, 6) : 30;
    double scale = power_of_ten(random_integer(source, -reach, reach));
    bool simple = one_in(source, 3); /* so that neighbours are often equal */
    c->weights = allocate(count, sizeof(double));
    for (slong i = 0; i < count; i++) {
        double weight =
            simple ? (double)random_integer(source, 1, 4) / 2 : random_between(source, 0.3, 3);
        weight *= power_of_ten(random_integer(source, -spread, spread));
        c->weights[i] = round_double(weight * scale, format);
    }
    if (kind == WEIGHTS_ZERO || kind == WEIGHTS_NEGATIVE) {
        slong chosen = random_integer(source, 1, count - 2);
        double weight = kind == WEIGHTS_ZERO ? 0 : random_between(source, -0.25, -0.01);
        c->weights[chosen] = round_double(weight, format);
        /* A point of weight 0 is a direction to some and has no effect to others. They agree on 0.
         */
        for (slong k = 0; kind == WEIGHTS_ZERO && k < c->dimension; k++) {
            c->points[chosen * c->dimension + k] = 0;
        }
    }
}

/* A bound on |log2 x| over the numbers that are not 0. */
static slong binades(const double *numbers, slong count) {
    slong most = 0;
    for (slong i = 0; numbers != NULL && i < count; i++) {
        most = numbers[i] != 0 ? FLINT_MAX(most, labs(ilogb(numbers[i])) + 1) : most;
    }
    return most;
}

/* The same for what one differentiation multiplies by: 2p over a difference of knots. */
static slong binades_of_derivative(const case_axis *a) {
    double whole = a->knots[case_knot_count(a) - 1] - a->knots[0];
    slong most = binades(&whole, 1);
    for (slong i = 1; i < case_knot_count(a); i++) {
        double width = a->knots[i] - a->knots[i - 1];
        most = FLINT_MAX(most, binades(&width, 1));
    }
    return most + (slong)FLINT_BIT_COUNT((ulong)(2 * a->degree));
}

/* Binary16 has no room for a bound on both sides, so this follows the largest terms more closely.
 */
static bool stays_in_binary16(const audit_case *c) {
    slong count = case_point_count(c);
    double size = 1;
    double heaviest = 1;
    double lightest = 1;
    for (slong i = 0; i < count * c->dimension; i++) {
        double weight = c->weights != NULL ? fabs(c->weights[i / c->dimension]) : 1;
        size = fmax(size, fabs(c->points[i]));
        heaviest = fmax(heaviest, weight);
        lightest = weight > 0.25 || weight == 0 ? lightest : fmin(lightest, weight);
    }
    size *= 2 * heaviest / lightest;
    for (const case_axis *a = c->axis; a < c->axis + c->axes; a++) {
        double narrowest = 1;
        for (slong i = 1; i < case_knot_count(a); i++) {
            double width = a->knots[i] - a->knots[i - 1];
            narrowest = width > 0 ? fmin(narrowest, width) : narrowest;
            narrowest = a->knots[i] != 0 && fabs(a->knots[i]) < 0x1p-13 ? 0 : narrowest;
        }
        size *= narrowest < 0x1p-10 ? (double)INFINITY
                                    : fmax(a->knots[case_knot_count(a) - 1] - a->knots[0], 1);
        for (slong k = 0; k < a->derivative; k++) {
            size *= 2 * (double)FLINT_MAX(a->degree - k, 1) / narrowest * heaviest;
        }
    }
    return size < 0x1p15;
}

/* Textbook programs form products such as (x - t) w c before they divide, and w^2 in the quotient
 * rule. This bounds the exponent of all such terms, so that none leaves the range of the format. */
bool case_stays_in_range(const audit_case *c, number_format format) {
    if (format == FORMAT_F16) {
        return stays_in_binary16(c);
    }
    slong count = case_point_count(c);
    slong weights = binades(c->weights, count);
    slong total = binades(c->points, count * c->dimension) + 2 * weights;
    for (int a = 0; a < c->axes; a++) {
        slong order = c->axis[a].derivative;
        total += (order + 1) * binades_of_derivative(c->axis + a) + 2 * order * weights;
    }
    return total <= (format_is_narrow(format) ? FLT_MAX_EXP - 8 : DBL_MAX_EXP - 64);
}

static slong draw_order(generator *source, order_kind kind, slong degree) {
    if (kind == ORDER_ZERO) {
        return 0;
    }
    if (kind >= ORDER_PAST_DEGREE) {
        return degree + (kind == ORDER_PAST_DEGREE ? 1 : random_integer(source, 2, 3));
    }
    return random_integer(source, 1, FLINT_MIN(FLINT_MAX(degree, 1), kind == ORDER_LOW ? 2 : 99));
}

static audit_case draw_any_spline(generator *source, const case_recipe *recipe,
                                  number_format format) {
    audit_case c = {.axes = 1 + recipe->more_axes};
    slong undifferentiated = c.axes > 1 ? random_integer(source, 0, c.axes) : -1;
    for (int a = 0; a < c.axes; a++) {
        c.axis[a] = draw_axis(source, recipe, format);
        c.axis[a].derivative =
            a == undifferentiated ? 0 : draw_order(source, recipe->order, c.axis[a].degree);
    }
    static const slong dimensions[] = {1, 1, 1, 2, 2, 3};
    c.dimension = dimensions[random_integer(source, c.axes > 1 ? 2 : 0, 5)];
    c.points = allocate(case_point_count(&c) * c.dimension, sizeof(double));
    for (slong k = 0; k < c.dimension; k++) {
        draw_coordinate(&c, k, source, recipe->points, format);
    }
    if (recipe->weights != WEIGHTS_NONE) {
        draw_weights(&c, source, recipe->weights, format);
    }
    slong closed = recipe->periodic ? random_integer(source, 1, (WORD(1) << c.axes) - 1) : 0;
    for (int a = 0; a < c.axes; a++) {
        c.axis[a].periodic = closed / (WORD(1) << a) % 2 == 1;
    }
    wrap_periodic(&c, format);
    return c;
}

/* In half precision, knots that were meant to differ may round to one number. */
static bool has_merged_knots(const audit_case *c, const case_recipe *recipe, number_format format) {
    case_flags merged = FLAG_BIT(FLAG_EXCESS_MULTIPLICITY) | FLAG_BIT(FLAG_EMPTY_END_SPAN);
    bool meant = recipe->multiplicity == KNOTS_EXCESS || recipe->ends == OUTER_EMPTY_SPAN;
    return format > FORMAT_F32 && !meant && (case_flags_of(c) & merged) != 0;
}

audit_case draw_case_spline(generator *source, const case_recipe *recipe, number_format format) {
    case_recipe tamer = *recipe;
    audit_case c = draw_any_spline(source, recipe, format);
    for (int attempt = 1; !case_stays_in_range(&c, format) || has_merged_knots(&c, recipe, format);
         attempt++) {
        tamer.order = attempt < 8 ? tamer.order : ORDER_ZERO;
        tamer.domain = attempt < 16 ? tamer.domain : DOMAIN_MODEST;
        tamer.spacing = attempt < 64 ? tamer.spacing : SPACING_EVEN;
        case_clear(&c);
        c = draw_any_spline(source, &tamer, format);
    }
    return c;
}

audit_case case_draw(generator *source, const case_recipe *recipe, number_format format) {
    audit_case c = draw_case_spline(source, recipe, format);
    draw_parameters(&c, source, recipe->places, format);
    return c;
}
