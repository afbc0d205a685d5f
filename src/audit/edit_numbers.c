#include "number/memory.h"
#include "audit/edits.h"

static const int digit_counts[] = {1, 2, 3, 5, 8, 11, 14};

/* The boldest variants give 0, 1, 2 and the nearest integer; the others keep more and more digits.
 */
enum { WHOLE_FORMS = 4, SHORT_FORMS = WHOLE_FORMS + LENGTH_OF(digit_counts) };

static double short_form(double x, slong form) {
    if (form < WHOLE_FORMS) {
        return form < WHOLE_FORMS - 1 ? (double)form : nearbyint(x) + 0.0;
    }
    return to_digits(x, digit_counts[form - WHOLE_FORMS]);
}

/* The distinct knots become 0, 1, 2, ..., or multiples of another step, or start from elsewhere. */
bool renumber_knots(audit_case *c, slong variant) {
    slong a = take_digit(&variant, c->axes);
    const case_axis *along = c->axis + a;
    double start = case_start(along);
    double length = case_end(along) - start;
    double decade = pow(10, floor(log10(length)));
    const double frames[][2] = {{0, 1},
                                {0, 2},
                                {1, 1},
                                {0, 0.5},
                                {0, 0.1},
                                {0, decade},
                                {0, decade / 10},
                                {to_digits(start, 1), 1},
                                {to_digits(start, 1), decade}};
    if (variant >= LENGTH_OF(frames)) {
        return false;
    }
    slong count = case_knot_count(along);
    double *knots = allocate(count, sizeof(double));
    for (slong i = 1; i < count; i++) {
        knots[i] = knots[i - 1] + (along->knots[i] > along->knots[i - 1]);
    }
    for (slong i = 0; i < count; i++) {
        knots[i] = to_digits(frames[variant][0] + frames[variant][1] * knots[i], DBL_DIG);
    }
    move_knots(c, a, knots);
    flint_free(knots);
    return true;
}

/* One knot, with all its copies. */
bool shorten_knot(audit_case *c, slong variant) {
    slong form = take_digit(&variant, SHORT_FORMS);
    slong a = take_digit(&variant, c->axes);
    slong index = variant;
    const case_axis *along = c->axis + a;
    if (index >= case_knot_count(along)) {
        return index <= case_point_count(c) + case_size_of(c).highest_degree;
    }
    double knot = along->knots[index];
    if (index > 0 && along->knots[index - 1] == knot) {
        return true;
    }
    double shorter = short_form(knot, form);
    double *knots = allocate(case_knot_count(along), sizeof(double));
    for (slong i = 0; i < case_knot_count(along); i++) {
        knots[i] = along->knots[i] == knot ? shorter : along->knots[i];
    }
    move_knots(c, a, knots);
    flint_free(knots);
    return true;
}

/* One of the first few parameters goes to an end or the middle of the domain, or loses digits. */
bool shorten_parameter(audit_case *c, slong variant) {
    slong a = take_digit(&variant, c->axes);
    double *x =
        c->count > 0 ? c->at + a + c->axes * take_digit(&variant, FLINT_MIN(c->count, 8)) : NULL;
    const case_axis *along = c->axis + a;
    double start = case_start(along);
    double end = case_end(along);
    const double places[] = {start, end, (start + end) / 2};
    if (x == NULL || variant >= LENGTH_OF(places) + DBL_DIG + 1) {
        return false;
    }
    *x = variant < LENGTH_OF(places) ? places[variant]
                                     : to_digits(*x, (int)(variant - LENGTH_OF(places)) + 1);
    return true;
}

/* All the numbers at once, then all but one as `neutral`, then one at a time. */
static bool shorten_numbers(double *numbers, slong count, double neutral, slong variant) {
    if (variant < SHORT_FORMS) {
        for (slong i = 0; i < count; i++) {
            numbers[i] = short_form(numbers[i], variant);
        }
        return true;
    }
    variant -= SHORT_FORMS;
    if (variant < count) {
        for (slong i = 0; i < count; i++) {
            numbers[i] = neutral + (i == variant);
        }
        return true;
    }
    variant -= count;
    slong form = take_digit(&variant, SHORT_FORMS);
    if (variant < count) {
        numbers[variant] = short_form(numbers[variant], form);
    }
    return variant < count;
}

bool shorten_points(audit_case *c, slong variant) {
    return shorten_numbers(c->points, case_point_count(c) * c->dimension, 0, variant);
}

bool shorten_weights(audit_case *c, slong variant) {
    return c->weights != NULL && shorten_numbers(c->weights, case_point_count(c), 1, variant);
}

bool shorten_arguments(audit_case *c, slong variant) {
    static const argument_kind kinds[] = {ARG_VALUES, ARG_SITE_WEIGHTS, ARG_LEVEL,
                                          ARG_POINT,  ARG_LEFT,         ARG_RIGHT};
    slong most = 0;
    for (slong k = 0; k < LENGTH_OF(kinds); k++) {
        most = FLINT_MAX(most, c->extra[kinds[k]].count);
    }
    argument_kind kind = kinds[take_digit(&variant, LENGTH_OF(kinds))];
    case_argument *own = c->extra + kind;
    slong order = argument_types[kind].role == ROLE_CONDITION;
    if (own->count > 0 && (order == 0 || own->count == own->width)) {
        (void)shorten_numbers(own->numbers + order, own->count - order, kind == ARG_SITE_WEIGHTS,
                              variant);
    }
    return most > 0 && variant < (most + 1) * (SHORT_FORMS + 1);
}
