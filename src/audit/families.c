#include "audit/families.h"

#include "command/settings.h"

enum { LAST_OF_EVERY_DEGREE = 32, FIRST_HIGH_DEGREE = 6 };

slong next_drawn_degree(slong degree) {
    if (degree >= HIGHEST_DRAWN_DEGREE) {
        return -1;
    }
    return degree < LAST_OF_EVERY_DEGREE ? degree + 1 : degree < 48 ? degree / 8 * 8 + 8 : 64;
}

/* Each of the 30 high degrees in turn, in strides, so that a few rounds cover their range. */
static void vary_degree(case_recipe *recipe, generator *source, slong round) {
    slong degree = FIRST_HIGH_DEGREE;
    for (slong steps = (round % 30 * 11 + 19) % 30; steps > 0; steps--) {
        degree = next_drawn_degree(degree);
    }
    recipe->least_degree = recipe->most_degree = degree;
    recipe->points = one_in(source, 4) ? POINTS_CANCELLING : POINTS_RANDOM;
    recipe->order = round % 4 == 3 ? ORDER_LOW : ORDER_ZERO;
}

/* The ordinary choice half of the time, and otherwise one of the others. */
static int any_of(generator *source, int kinds) {
    return one_in(source, 2) ? 0 : (int)random_integer(source, 1, kinds - 1);
}

static void vary_knots(case_recipe *recipe, generator *source, slong round) {
    (void)round;
    recipe->multiplicity = (multiplicity_kind)any_of(source, KNOTS_JUMP);
    recipe->ends = (outer_knots)any_of(source, OUTER_EMPTY_SPAN);
}

static void vary_all(case_recipe *recipe, generator *source, slong round) {
    vary_knots(recipe, source, round);
    recipe->spacing = (knot_spacing)any_of(source, SPACING_KINDS);
    recipe->domain = (domain_kind)any_of(source, DOMAIN_KINDS);
    recipe->points = (point_kind)any_of(source, POINTS_KINDS);
}

static void vary_all_and_weights(case_recipe *recipe, generator *source, slong round) {
    vary_all(recipe, source, round);
    recipe->weights = one_in(source, 3) ? WEIGHTS_EXTREME : WEIGHTS_MODEST;
    recipe->order = one_in(source, 2) ? ORDER_LOW : ORDER_ZERO;
}

static void vary_past_degree(case_recipe *recipe, generator *source, slong round) {
    (void)source;
    recipe->order = round % 4 == 3 ? ORDER_PAST_DEGREE : ORDER_UP_TO_DEGREE;
}

static void vary_surface_weights(case_recipe *recipe, generator *source, slong round) {
    vary_knots(recipe, source, round);
    recipe->weights = round % 2 == 1 ? WEIGHTS_MODEST : WEIGHTS_NONE;
}

#define DEGREES(least, most) .least_degree = (least), .most_degree = (most)
#define SPANS(least, most) .least_spans = (least), .most_spans = (most)
#define EVERYWHERE .places = PLACE_ALL

/* A family's place in this table seeds it, so add new ones at the end. */
const family families[FAMILY_COUNT] = {
    {"plain", "clamped simple knots, and parameters between them", .recipe = {DEGREES(1, 5)}},
    {"ends", "both ends of the domain", .recipe = {DEGREES(1, 5), .places = PLACE_ENDS}},
    {"at-knots", "parameters that are inner knots",
     .recipe = {DEGREES(1, 5), SPANS(4, 12), .places = PLACE_KNOTS}},
    {"near-knots", "one ulp from a knot, and 1e-4 to 1e-12 of a span from it",
     .recipe = {DEGREES(1, 5), SPANS(2, 6), .places = PLACE_NEAR}},
    {"multiple-knots", "inner knots of every multiplicity up to the degree",
     .recipe = {DEGREES(2, 7), .multiplicity = KNOTS_MULTIPLE, EVERYWHERE}},
    {"jumps", "inner knots of multiplicity degree + 1, where the curve breaks",
     .recipe = {DEGREES(1, 5), .multiplicity = KNOTS_JUMP, EVERYWHERE}},
    {"unclamped", "knots that go on beyond the domain",
     .recipe = {DEGREES(1, 5), .ends = OUTER_UNCLAMPED, EVERYWHERE}},
    {"offset-domain", "a short domain up to 1e12 from the origin",
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_OFFSET, EVERYWHERE}},
    {"tiny-domain", "a domain of length 1e-3 to 1e-100",
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_TINY, EVERYWHERE}},
    {"huge-domain", "a domain of length 1e3 to 1e100",
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_HUGE, EVERYWHERE}},
    {"negative-domain", "a domain below 0, up to it, or across it",
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_NEGATIVE, EVERYWHERE}},
    {"clustered-knots", "spans 1e-3 to 1e-13 times as wide as their neighbours",
     .recipe = {DEGREES(1, 5), .spacing = SPACING_CLUSTERED, EVERYWHERE}},
    {"geometric-knots", "spans that grow or shrink by a constant factor",
     .recipe = {DEGREES(1, 5), SPANS(4, 16), .spacing = SPACING_GEOMETRIC, EVERYWHERE}},
    {"many-knots", "up to 140 spans", .recipe = {DEGREES(1, 3), SPANS(17, 140), EVERYWHERE}},
    {"degree-zero", "step functions", .recipe = {DEGREES(0, 0), EVERYWHERE}},
    {"high-degree", "every degree from 6 to 32, and 40, 48 and 64",
     .recipe = {SPANS(1, 3), EVERYWHERE}, .vary = vary_degree},
    {"basis", "one coefficient is 1 and the others are 0",
     .recipe = {DEGREES(1, 5), .points = POINTS_UNIT, EVERYWHERE}},
    {"cancelling", "large coefficients that alternate in sign, or nearly agree",
     .recipe = {DEGREES(1, 7), .points = POINTS_CANCELLING, EVERYWHERE}},
    {"magnitudes", "coefficients from 1e-100 to 1e100",
     .recipe = {DEGREES(1, 5), .points = POINTS_SCALED, EVERYWHERE}},
    {"mixed", "any of those knots, domains and coefficients together",
     .recipe = {DEGREES(1, 10), EVERYWHERE}, .vary = vary_all},
    {"derivatives", "derivatives of every order up to the degree",
     .recipe = {DEGREES(1, 7), .order = ORDER_UP_TO_DEGREE, EVERYWHERE}},
    {"past-degree", "the derivative of order degree + 1, which is 0",
     .recipe = {DEGREES(1, 4), .order = ORDER_PAST_DEGREE, EVERYWHERE}},
    {"mixed-derivatives", "derivatives, with any of those knots, domains and coefficients",
     .recipe = {DEGREES(1, 7), .order = ORDER_UP_TO_DEGREE, EVERYWHERE}, .vary = vary_all},
    {"rational", "weights from 0.3 to 3",
     .recipe = {DEGREES(1, 5), .weights = WEIGHTS_MODEST, EVERYWHERE}},
    {"extreme-weights", "weights up to 1e9 apart, or all near one size from 1e-30 to 1e30",
     .recipe = {DEGREES(1, 5), .weights = WEIGHTS_EXTREME, EVERYWHERE}},
    {"rational-derivatives", "the quotient rule, up to the degree and past it",
     .recipe = {DEGREES(1, 4), .weights = WEIGHTS_MODEST, EVERYWHERE}, .vary = vary_past_degree},
    {"mixed-rational", "weights, with any of those knots, domains and coefficients",
     .recipe = {DEGREES(1, 7), EVERYWHERE}, .vary = vary_all_and_weights},
    {"surfaces", "tensor products, with and without weights",
     .recipe = {DEGREES(1, 4), SPANS(1, 4), .more_axes = 1, EVERYWHERE},
     .vary = vary_surface_weights},
    {"surface-derivatives", "their partial derivatives",
     .recipe = {DEGREES(1, 4), SPANS(1, 4), .order = ORDER_LOW, .more_axes = 1, EVERYWHERE},
     .vary = vary_surface_weights},
    {"zero-weights", "a weight of 0", .apart = true,
     .recipe = {DEGREES(2, 5), .weights = WEIGHTS_ZERO, EVERYWHERE}},
    {"negative-weights", "a weight below 0", .apart = true,
     .recipe = {DEGREES(2, 5), .weights = WEIGHTS_NEGATIVE, EVERYWHERE}},
    {"excess-multiplicity", "knots of multiplicity above degree + 1, inside or at an end",
     .apart = true, .recipe = {DEGREES(1, 4), .multiplicity = KNOTS_EXCESS, EVERYWHERE}},
    {"empty-end-spans", "an unclamped domain that begins or ends with an empty span", .apart = true,
     .recipe = {DEGREES(2, 5), .ends = OUTER_EMPTY_SPAN, EVERYWHERE}},
    {"far-past-degree", "derivatives of order degree + 2 and degree + 3", .apart = true,
     .recipe = {DEGREES(1, 4), .order = ORDER_FAR_PAST, EVERYWHERE}},
};

kn_status parse_family(int *f, const char *name, kn_error *error) {
    const char *names[FAMILY_COUNT];
    for (int i = 0; i < FAMILY_COUNT; i++) {
        names[i] = families[i].name;
    }
    return parse_choice(f, name, names, FAMILY_COUNT, error);
}

family_set default_families(bool surfaces) {
    family_set chosen = 0;
    for (int f = 0; f < FAMILY_COUNT; f++) {
        chosen |= surfaces || families[f].recipe.more_axes == 0 ? FAMILY_BIT(f) : 0;
    }
    return chosen;
}

slong plan_rounds(family_set chosen, slong rounds) {
    return rounds * __builtin_popcountll(chosen);
}

int plan_family(const case_plan *plan, slong index) {
    slong size = plan_rounds(plan->families, 1);
    slong position = index % size;
    /* Each round moves a family on by one shard, so that every shard sees every family. */
    if (plan->shards > 0 && (index / size + position) % plan->shards != plan->shard) {
        return -1;
    }
    family_set rest = plan->families;
    while (position-- > 0) {
        rest &= rest - 1;
    }
    return __builtin_ctzll(rest);
}

audit_case plan_case(const case_plan *plan, slong index) {
    int f = plan_family(plan, index);
    slong round = index / plan_rounds(plan->families, 1);
    generator source = random_stream(plan->seed, (uint64_t)round * 64 + (uint64_t)f);
    case_recipe recipe = families[f].recipe;
    if (families[f].vary != NULL) {
        families[f].vary(&recipe, &source, round);
    }
    return case_draw(&source, &recipe, plan->format);
}
