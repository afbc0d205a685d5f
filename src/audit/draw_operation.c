/* Hard cases for an operation, from what its row says: the arguments that it takes, what it needs
 * of the spline, and what is hard for it. */
#include "audit/case_request.h"
#include "audit/edits.h"
#include "audit/families.h"
#include "evaluate/evaluator.h"
#include "number/memory.h"

/* After so many draws without an answer the recipe is plain, and after twice as many, smallest. */
enum { PATIENCE = 6, MOST_DRAWS = 100 };

static bool takes(const operation *what, unsigned arguments) {
    return ((what->required | what->optional) & arguments) != 0;
}

/* Programs iterate for these, and fairly only on continuous curves of ordinary size. */
static bool is_iterative(const operation *what) {
    return what->grading >= AS_ROOTS;
}

static void choose_axes(case_recipe *recipe, generator *source, const operation *what,
                        const case_plan *plan) {
    bool surface = one_in(source, 4);
    bool volume = one_in(source, 8);
    bool periodic = one_in(source, 4);
    recipe->periodic = periodic && plan->periodic && (what->traits & NEEDS_NO_SPLINE) == 0;
    if (takes_several_axes(what)) {
        recipe->more_axes = volume && plan->volumes ? 2
                                                    : (surface && plan->surfaces) ||
                                                          (what->traits & NEEDS_SEVERAL_AXES) != 0;
    }
    if (recipe->more_axes > 0) {
        recipe->most_degree = FLINT_MIN(recipe->most_degree, 4 - recipe->more_axes);
        recipe->least_degree = FLINT_MIN(recipe->least_degree, recipe->most_degree);
        recipe->most_spans = 4 - recipe->more_axes;
    }
}

/* Level 0 is plain; 1 varies the knots; 2 the sizes too; and 3 goes to the extremes of degree. */
static case_recipe choose_recipe(generator *source, const operation *what, slong level) {
    bool is_fit = (what->traits & NEEDS_NO_SPLINE) != 0;
    bool is_tame = is_iterative(what) || what->undoes != NULL;
    case_recipe recipe = {.least_degree = 1, .most_degree = 5, .least_spans = 1, .most_spans = 5};
    if (level > 0) {
        recipe.multiplicity = (multiplicity_kind)any_of(source, KNOTS_JUMP);
        recipe.ends = (outer_knots)any_of(source, OUTER_EMPTY_SPAN);
        recipe.domain = one_in(source, 4) ? DOMAIN_NEGATIVE : DOMAIN_MODEST;
    }
    if (level == 2 && !is_tame) {
        recipe.spacing = (knot_spacing)any_of(source, SPACING_KINDS);
        recipe.domain = (domain_kind)any_of(source, DOMAIN_KINDS);
        recipe.points = (point_kind)any_of(source, POINTS_KINDS);
    }
    slong extreme = level == 3 ? random_integer(source, 1, 4) : 0;
    if (extreme == 1 && !is_iterative(what) && !is_fit) {
        recipe.multiplicity = KNOTS_JUMP;
        recipe.least_degree = 0;
        recipe.most_degree = 3;
    } else if (extreme == 2) {
        recipe.least_degree = 5;
        recipe.most_degree = is_tame || is_fit ? 6 : 9;
        recipe.most_spans = 3;
    } else if (extreme == 3) {
        recipe.least_degree = 2;
        recipe.most_degree = 3;
        recipe.most_spans = 1;
    }
    if (one_in(source, 3) && !is_fit && (what->traits & NEEDS_NO_WEIGHTS) == 0) {
        recipe.weights = WEIGHTS_MODEST;
        recipe.most_degree = FLINT_MAX(recipe.least_degree, 4);
    }
    if (takes(what, ARG(DERIVATIVE)) && (what->grading == AS_DERIVATIVE || one_in(source, 2))) {
        recipe.order =
            recipe.weights != WEIGHTS_NONE || one_in(source, 2) ? ORDER_LOW : ORDER_UP_TO_DEGREE;
    }
    recipe.places = (what->hard & HARD_AT_KNOTS) == 0 ? PLACE_ENDS
                    : level == 0 || is_tame           ? PLACE_ENDS | PLACE_KNOTS
                                                      : PLACE_ALL;
    return recipe;
}

/* Short numbers, from which the operation that is to be undone makes numbers of the format. */
static void make_short(audit_case *c, generator *source) {
    for (int a = 0; a < c->axes; a++) {
        case_axis *along = c->axis + a;
        double step = ldexp(1, (int)random_integer(source, -3, 1));
        slong widest = random_integer(source, 1, 3);
        double last = along->knots[0];
        along->knots[0] = 0;
        for (slong i = 1; i < case_knot_count(along); i++) {
            double width = along->knots[i] > last ? (double)random_integer(source, 1, widest) : 0;
            last = along->knots[i];
            along->knots[i] = along->knots[i - 1] + step * width;
        }
    }
    for (slong i = 0; i < case_point_count(c) * c->dimension; i++) {
        c->points[i] = (double)random_integer(source, -9, 9);
    }
    for (slong i = 0; c->weights != NULL && i < case_point_count(c); i++) {
        c->weights[i] = (double)random_integer(source, 1, 3);
    }
}

/* The degree is raised and the points are rounded, so that the leading terms are rounding errors.
 */
static void make_nearly_lower(audit_case *c, generator *source) {
    audit_case lower = *c;
    lower.what = operation_named("elevate");
    (void)case_transform(&lower, lower.what, false);
    lower.what = c->what;
    *c = lower;
    if (one_in(source, 2)) {
        c->points[0] += power_of_ten(-random_integer(source, 6, 14));
    }
}

static void add_parameter(audit_case *c, double x) {
    c->at = flint_realloc(c->at, (size_t)(++c->count * c->axes) * sizeof(double));
    c->at[(c->count - 1) * c->axes + c->along] = x;
}

static void draw_places(audit_case *c, generator *source, int places, number_format format) {
    const case_axis *along = c->axis + c->along;
    argument_kind kind = case_parameter_kind(c);
    slong count = kind == ARG_AT ? random_integer(source, 1, 4) : kind == ARG_INTERVAL ? 2 : 1;
    for (slong i = 0; i < count; i++) {
        double x = draw_parameter(source, along, places, format);
        if (c->what->undoes != NULL) {
            x = nearbyint(16 * x) / 16;
        }
        add_parameter(c, x + 0.0);
    }
    if (kind != ARG_INTERVAL) {
        return;
    }
    double *first = c->at + c->along;
    double *last = first + c->axes;
    bool whole = one_in(source, 5);
    bool any = (c->what->hard & HARD_ANY_INTERVAL) != 0;
    double ends[] = {whole ? case_start(along) : fmin(*first, *last),
                     whole ? case_end(along) : fmax(*first, *last)};
    c->outside = any && along->periodic && one_in(source, 2);
    for (int i = 0; c->outside && i < 2; i++) {
        ends[i] +=
            (double)random_integer(source, i - 2, i + 1) * (case_end(along) - case_start(along));
    }
    bool backwards = any && one_in(source, 4);
    *first = ends[backwards];
    *last = ends[!backwards];
}

/* A control point, a point of the curve, at a knot if that is hard, or any point nearby. */
static void draw_target(double *target, const audit_case *c, generator *source,
                        number_format format) {
    slong kind = random_integer(source, 0, 3);
    slong n = random_integer(source, 0, case_point_count(c) - 1);
    for (slong k = 0; k < c->dimension; k++) {
        double own = c->points[n * c->dimension + k];
        double shift = random_between(source, -1, 1);
        target[k] = kind == 0 ? own : own / 2 + shift;
    }
    bool at_knot = (c->what->hard & HARD_LEVEL_AT_KNOT) != 0;
    kn_spline *spline = NULL;
    if ((kind == 1 || (kind == 2 && at_knot)) && case_spline(&spline, c, NULL) == KN_OK) {
        fmpq *exact = rationals_new(1 + c->dimension);
        slong knot = random_integer(source, c->axis->degree, c->axis->points);
        rational_from_double(exact, kind == 2 ? c->axis->knots[knot]
                                              : draw_parameter(source, c->axis, 0, format));
        (void)evaluate_exactly(exact + 1, spline, &(query){0}, exact, NULL, NULL);
        for (slong k = 0; k < c->dimension; k++) {
            target[k] = round_binary(exact + 1 + k, format);
        }
        rationals_free(exact, 1 + c->dimension);
    }
    spline_free(spline);
}

static void draw_arguments(audit_case *c, generator *source, int places, number_format format) {
    const operation *what = c->what;
    case_axis *along = c->axis + c->along;
    if (case_parameter_kind(c) < ARGUMENT_KINDS) {
        draw_places(c, source, places, format);
    }
    if (takes(what, ARG(TIMES))) {
        slong room = along->degree + one_in(source, 8) - case_copies(along, c->at[c->along]);
        slong times = random_integer(source, 1, FLINT_MAX(room, 1));
        bool full = (what->hard & HARD_MULTIPLICITY) != 0 && one_in(source, 3);
        *case_set(c, ARG_TIMES, 1, 1) = (double)(full ? FLINT_MAX(room, 1) : times);
    }
    if (takes(what, ARG(BY))) {
        *case_set(c, ARG_BY, 1, 1) = (double)(one_in(source, 2) ? 1 : random_integer(source, 1, 3));
    }
    if (takes(what, ARG(LEVEL))) {
        draw_target(case_set(c, ARG_LEVEL, 1, 1), c, source, format);
    }
    if (takes(what, ARG(POINT))) {
        draw_target(case_set(c, ARG_POINT, c->dimension, 1), c, source, format);
    }
}

/* A cubic takes any ends; another degree only those that do not depend on it. */
static void draw_ends(audit_case *c, generator *source) {
    slong ends = c->axis->degree == 3 ? random_integer(source, 0, ENDS_GIVEN)
                 : one_in(source, 3)  ? ENDS_PERIODIC
                                      : ENDS_NOT_A_KNOT;
    *case_set(c, ARG_ENDS, 1, 1) = (double)ends;
    for (argument_kind end = ARG_LEFT; ends == ENDS_GIVEN && end <= ARG_RIGHT; end++) {
        double *row = case_set(c, end, 1 + c->dimension, 1 + c->dimension);
        row[0] = (double)random_integer(source, 1, 2);
        for (slong k = 1; k <= c->dimension; k++) {
            row[k] = random_between(source, -2, 2);
        }
    }
}

static void draw_sites(audit_case *c, generator *source, int places, number_format format) {
    const case_axis *along = c->axis;
    slong p = along->degree;
    bool is_square = c->what->grading == AS_INTERPOLANT;
    if (is_square) {
        draw_ends(c, source);
    }
    c->knots_given =
        !is_square || (case_integer(c, ARG_ENDS) == ENDS_NOT_A_KNOT && one_in(source, 3));
    /* Greville's abscissae are sites for the drawn knots; without knots, those are the sites. */
    for (slong i = 0; is_square && i < (c->knots_given ? along->points : along->points - p + 1);
         i++) {
        double mean = 0;
        for (slong k = 1; k <= p; k++) {
            mean += (along->knots[i + k] - along->knots[i + 1]) / (double)p;
        }
        add_parameter(c, c->knots_given ? fmin(along->knots[i + 1] + mean, case_end(along))
                                        : along->knots[p + i]);
    }
    for (slong span = p; !is_square && span < along->points; span++) {
        double width = along->knots[span + 1] - along->knots[span];
        for (slong k = 0; width > 0 && k <= p; k++) {
            double part = ((double)k + random_between(source, 0.1, 0.9)) / (double)(p + 1);
            add_parameter(c, along->knots[span] + width * part);
            if (k == p && one_in(source, 2)) {
                double x = draw_parameter(source, along, places | PLACE_KNOTS, format);
                add_parameter(c, x);
            }
        }
    }
    if ((c->what->hard & HARD_REPEATED_SITES) != 0 && one_in(source, 3)) {
        add_parameter(c, c->at[random_integer(source, 0, c->count - 1)]);
    }
    bool shuffled = (c->what->hard & HARD_UNSORTED_SITES) != 0 && one_in(source, 3) &&
                    case_integer(c, ARG_ENDS) != ENDS_PERIODIC;
    for (slong i = 1; i < c->count; i++) {
        slong place = shuffled ? random_integer(source, 0, i) : 0;
        for (slong k = i; k > place && (shuffled || c->at[k - 1] > c->at[k]); k--) {
            double later = c->at[k];
            c->at[k] = c->at[k - 1];
            c->at[k - 1] = later;
        }
    }
}

/* The values have the sizes and signs of the points that were drawn. */
static void draw_fit(audit_case *c, generator *source, int places, number_format format) {
    draw_sites(c, source, places, format);
    slong drawn = case_point_count(c) * c->dimension;
    double *values = case_set(c, ARG_VALUES, c->count * c->dimension, c->dimension);
    for (slong i = 0; i < c->count * c->dimension; i++) {
        values[i] = c->points[i % drawn] * (i < drawn ? 1 : random_between(source, -1, 1)) + 0.0;
    }
    if (takes(c->what, ARG(SITE_WEIGHTS)) && one_in(source, 3)) {
        double *weights = case_set(c, ARG_SITE_WEIGHTS, c->count, 1);
        for (slong i = 0; i < c->count; i++) {
            weights[i] = (double)random_integer(source, 1, 16) / 4;
        }
    }
}

static audit_case draw_candidate(generator *source, const operation *what, case_recipe recipe,
                                 number_format format) {
    if (what->grading == AS_INTERPOLANT) {
        recipe.multiplicity = KNOTS_SIMPLE;
        recipe.ends = OUTER_CLAMPED;
        recipe.least_degree = recipe.most_degree =
            one_in(source, 2) ? 3 : random_integer(source, recipe.least_degree, recipe.most_degree);
        recipe.most_spans = recipe.most_degree + 4;
    }
    audit_case c = draw_case_spline(source, &recipe, format);
    c.what = what;
    c.along = (int)random_integer(source, 0, c.axes - 1);
    for (int a = 0; a < c.axes; a++) {
        c.axis[a].derivative = a == c.along ? c.axis[a].derivative : 0;
    }
    if ((what->traits & NEEDS_SCALAR) != 0) {
        (void)keep_one_coordinate(&c, 0);
    }
    if (what->undoes != NULL) {
        make_short(&c, source);
        wrap_periodic(&c, format);
    }
    if ((what->hard & HARD_NEARLY_LOWER) != 0 && c.axis->degree < 4 && one_in(source, 3)) {
        make_nearly_lower(&c, source);
    }
    (case_is_fit(&c) ? draw_fit : draw_arguments)(&c, source, recipe.places, format);
    return c;
}

audit_case draw_operation(generator *source, const operation *what, slong round,
                          const case_plan *plan) {
    for (slong attempt = 0; attempt < MOST_DRAWS; attempt++) {
        case_recipe recipe = choose_recipe(source, what, attempt < PATIENCE ? round % 4 : 0);
        choose_axes(&recipe, source, what, plan);
        if (round == PLAIN_ROUND) {
            recipe = (case_recipe){3,
                                   3,
                                   4,
                                   4,
                                   .order = what->grading == AS_DERIVATIVE ? ORDER_LOW : ORDER_ZERO,
                                   .more_axes = recipe.more_axes};
        }
        if (attempt >= 2L * PATIENCE) {
            recipe.least_degree = recipe.least_spans = 1;
            recipe.most_degree = recipe.most_spans = 2;
        }
        audit_case c = draw_candidate(source, what, recipe, plan->format);
        if (case_settle(&c, plan->format) && case_is_fair(&c, plan->format) &&
            (case_flags_of(&c) & DISPUTED_FLAGS) == 0) {
            return c;
        }
        case_clear(&c);
    }
    return (audit_case){0};
}
