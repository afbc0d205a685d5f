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

static void vary_order_and_weights(case_recipe *recipe, generator *source, slong round) {
    vary_surface_weights(recipe, source, round);
    recipe->order = round % 4 >= 2 ? ORDER_LOW : ORDER_ZERO;
}

static void vary_period(case_recipe *recipe, generator *source, slong round) {
    vary_order_and_weights(recipe, source, round);
    recipe->domain = (domain_kind)(round % 3 == 2 ? any_of(source, DOMAIN_KINDS) : 0);
}

/* A denominator that is extended soon has a root, so these have no weights. */
static void vary_extension(case_recipe *recipe, generator *source, slong round) {
    vary_order_and_weights(recipe, source, round);
    recipe->weights = WEIGHTS_NONE;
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
    {"near-knots", "one ulp from a knot, and 1e-4 to 1e-12 of a span from it", .rare = true,
     .recipe = {DEGREES(1, 5), SPANS(2, 6), .places = PLACE_NEAR}},
    {"multiple-knots", "inner knots of every multiplicity up to the degree",
     .recipe = {DEGREES(2, 7), .multiplicity = KNOTS_MULTIPLE, EVERYWHERE}},
    {"jumps", "inner knots of multiplicity degree + 1, where the curve breaks", .rare = true,
     .recipe = {DEGREES(1, 5), .multiplicity = KNOTS_JUMP, EVERYWHERE}},
    {"unclamped", "knots that go on beyond the domain",
     .recipe = {DEGREES(1, 5), .ends = OUTER_UNCLAMPED, EVERYWHERE}},
    {"offset-domain", "a short domain up to 1e12 from the origin", .rare = true,
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_OFFSET, EVERYWHERE}},
    {"tiny-domain", "a domain of length 1e-3 to 1e-100", .rare = true,
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_TINY, EVERYWHERE}},
    {"huge-domain", "a domain of length 1e3 to 1e100", .rare = true,
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_HUGE, EVERYWHERE}},
    {"negative-domain", "a domain below 0, up to it, or across it",
     .recipe = {DEGREES(1, 5), .domain = DOMAIN_NEGATIVE, EVERYWHERE}},
    {"clustered-knots", "spans 1e-3 to 1e-13 times as wide as their neighbours", .rare = true,
     .recipe = {DEGREES(1, 5), .spacing = SPACING_CLUSTERED, EVERYWHERE}},
    {"geometric-knots", "spans that grow or shrink by a constant factor",
     .recipe = {DEGREES(1, 5), SPANS(4, 16), .spacing = SPACING_GEOMETRIC, EVERYWHERE}},
    {"many-knots", "up to 140 spans", .recipe = {DEGREES(1, 3), SPANS(17, 140), EVERYWHERE}},
    {"degree-zero", "step functions", .rare = true, .recipe = {DEGREES(0, 0), EVERYWHERE}},
    {"high-degree", "every degree from 6 to 32, and 40, 48 and 64", .rare = true,
     .recipe = {SPANS(1, 3), EVERYWHERE}, .vary = vary_degree},
    {"basis", "one coefficient is 1 and the others are 0",
     .recipe = {DEGREES(1, 5), .points = POINTS_UNIT, EVERYWHERE}},
    {"cancelling", "large coefficients that alternate in sign, or nearly agree", .rare = true,
     .recipe = {DEGREES(1, 7), .points = POINTS_CANCELLING, EVERYWHERE}},
    {"magnitudes", "coefficients from 1e-100 to 1e100", .rare = true,
     .recipe = {DEGREES(1, 5), .points = POINTS_SCALED, EVERYWHERE}},
    {"mixed", "any of those knots, domains and coefficients together",
     .recipe = {DEGREES(1, 10), EVERYWHERE}, .vary = vary_all},
    {"derivatives", "derivatives of every order up to the degree",
     .recipe = {DEGREES(1, 7), .order = ORDER_UP_TO_DEGREE, EVERYWHERE}},
    {"past-degree", "the derivative of order degree + 1, which is 0", .rare = true,
     .recipe = {DEGREES(1, 4), .order = ORDER_PAST_DEGREE, EVERYWHERE}},
    {"mixed-derivatives", "derivatives, with any of those knots, domains and coefficients",
     .recipe = {DEGREES(1, 7), .order = ORDER_UP_TO_DEGREE, EVERYWHERE}, .vary = vary_all},
    {"rational", "weights from 0.3 to 3",
     .recipe = {DEGREES(1, 5), .weights = WEIGHTS_MODEST, EVERYWHERE}},
    {"extreme-weights", "weights up to 1e9 apart, or all near one size from 1e-30 to 1e30",
     .rare = true, .recipe = {DEGREES(1, 5), .weights = WEIGHTS_EXTREME, EVERYWHERE}},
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
    {"periodic", "periodic curves, down to one point, with weights and derivatives",
     .recipe = {DEGREES(1, 5), SPANS(1, 9), .periodic = true, EVERYWHERE}, .vary = vary_period},
    {"other-periods", "the same, up to three periods away",
     .recipe = {DEGREES(1, 5), SPANS(1, 9), .periodic = true, .places = PLACE_ALL | PLACE_OUTSIDE},
     .vary = vary_period},
    {"outside", "parameters beyond the ends, where the end pieces go on",
     .recipe = {DEGREES(1, 5), .places = PLACE_ALL | PLACE_OUTSIDE}, .vary = vary_extension},
    {"volumes", "three axes, with weights and partial derivatives",
     .recipe = {DEGREES(1, 3), SPANS(1, 3), .more_axes = 2, EVERYWHERE},
     .vary = vary_order_and_weights},
};

int operation_place(const operation *what) {
    int place = 0;
    while (what != NULL && operation_at(place) != what) {
        place++;
    }
    return place;
}

trait_box plan_box(const case_plan *plan) {
    trait_box box = plan->everyday ? box_of_everyday() : box_of_all();
    int *most = box.most.of;
    most[TRAIT_AXES] = plan->volumes ? 3 : 1 + plan->surfaces;
    most[TRAIT_PERIODIC] = plan->periodic;
    most[TRAIT_OUTSIDE] = plan->outside;
    if (plan->knot_tolerance > 0) {
        /* Knots that are closer are one to such a library, whether or not it normalises them. */
        int depth = -2 - ilogb(plan->knot_tolerance);
        most[TRAIT_SHORT] = FLINT_MIN(most[TRAIT_SHORT], depth);
        most[TRAIT_SPAN_RATIO] = FLINT_MIN(most[TRAIT_SPAN_RATIO], FLINT_MAX(depth - 4, 2));
    }
    return box;
}

const char *family_name(int f) {
    if (f < FIRST_OPERATION_FAMILY) {
        return f == GIVEN_FAMILY ? "replay" : f == NARROWED_FAMILY ? "narrowed" : families[f].name;
    }
    const operation *what = family_operation(f);
    /* "basis" is a family of evaluation. */
    return what == NULL ? NULL : what->grading == AS_BASIS ? "basis-functions" : what->command.name;
}

kn_status parse_family(int *f, const char *name, kn_error *error) {
    const char *names[ALL_FAMILIES];
    int places[ALL_FAMILIES];
    int count = 0;
    for (int i = 0; i < ALL_FAMILIES; i++) {
        places[count] = i;
        names[count] = family_name(i);
        count += names[count] != NULL && i != GIVEN_FAMILY;
    }
    TRY(parse_choice(f, name, names, count, error));
    *f = places[*f];
    return KN_OK;
}

family_set default_families(const case_plan *plan) {
    const bool has_axes[MAX_AXES] = {true, plan->surfaces, plan->volumes};
    family_set chosen = 0;
    for (int f = 0; f < FAMILY_COUNT; f++) {
        const case_recipe *own = &families[f].recipe;
        bool wanted = own->periodic ? plan->periodic : own->places < PLACE_OUTSIDE || plan->outside;
        wanted &= !plan->everyday || !(families[f].rare || families[f].apart);
        chosen |= wanted && has_axes[own->more_axes] ? FAMILY_BIT(f) : 0;
    }
    return chosen;
}

/* A case of an operation has one answer, where an evaluation has 96, so a round has several. */
enum { TURNS = 4 };

slong plan_rounds(family_set chosen, slong rounds) {
    return rounds * (__builtin_popcountll(chosen) +
                     (TURNS - 1) * __builtin_popcountll(chosen & ~OF_EVALUATION));
}

/* Also which case of its family it is. */
static int family_at(slong *turn, const case_plan *plan, slong index) {
    slong size = plan_rounds(plan->families, 1);
    family_set rest = plan->families;
    slong pass = 0;
    for (slong position = index % size; position > 0; position--) {
        rest &= rest - 1;
        pass += rest == 0;
        rest = rest != 0 ? rest : plan->families & ~OF_EVALUATION;
    }
    int f = __builtin_ctzll(rest);
    *turn = f < FAMILY_COUNT ? index / size : index / size * TURNS + pass;
    return f;
}

int plan_family(const case_plan *plan, slong index) {
    slong size = plan_rounds(plan->families, 1);
    slong turn = 0;
    /* Each round moves a family on by one shard, so that every shard sees every family. */
    bool is_ours = plan->shards == 0 || (index / size + index % size) % plan->shards == plan->shard;
    return is_ours ? family_at(&turn, plan, index) : -1;
}

static audit_case draw_case(generator *source, int f, slong round, const case_plan *plan) {
    if (f >= FAMILY_COUNT) {
        return draw_operation(source, family_operation(f), round, plan);
    }
    case_recipe recipe = families[f].recipe;
    if (families[f].vary != NULL) {
        families[f].vary(&recipe, source, round);
    }
    recipe.places &= plan->everyday ? ~PLACE_NEAR : ~0;
    return case_draw(source, &recipe, plan->format);
}

audit_case plan_case(const case_plan *plan, slong index) {
    enum { REDRAWS = 8 };
    slong round = 0;
    int f = family_at(&round, plan, index);
    generator source = random_stream(plan->seed, (uint64_t)round * ALL_FAMILIES + (uint64_t)f);
    audit_case c = draw_case(&source, f, round, plan);
    /* Which shapes there are is up to the family. */
    case_plan any_shape = *plan;
    any_shape.volumes = any_shape.periodic = any_shape.outside = true;
    trait_box box = plan_box(&any_shape);
    bool is_limited = plan->everyday || plan->knot_tolerance > 0;
    for (int turn = 0; is_limited && c.axes > 0 && !case_conform(&c, &box, plan->format); turn++) {
        case_clear(&c);
        if (turn < REDRAWS) {
            c = draw_case(&source, f, round, plan);
        } else if (turn < 10 * REDRAWS) {
            c = draw_case(&source, f < FAMILY_COUNT ? 0 : f, 0, plan);
        }
    }
    return c;
}
