#include "audit/explore.h"

#include "audit/edits.h"

/* Small counts are tried one by one; from there on the steps double. */
enum { SINGLE_STEPS = 8, MOST_FOR_OPERATIONS = 10 };

static bool is_alike_at(const exploration *self, trait which, int value) {
    const case_plan *plan = &self->talk->options->plan;
    trait_box goal = self->box;
    trait_box allowed = plan_box(plan);
    /* At a knot, and past the degree, many a fault vanishes with the terms that it spoils. */
    goal.most.of[TRAIT_AT_KNOT] =
        FLINT_MIN(goal.most.of[TRAIT_AT_KNOT], self->values.of[TRAIT_AT_KNOT]);
    goal.most.of[TRAIT_PAST_DEGREE] =
        FLINT_MIN(goal.most.of[TRAIT_PAST_DEGREE], self->values.of[TRAIT_PAST_DEGREE]);
    if (which == TRAIT_DERIVATIVE && !self->values.of[TRAIT_PAST_DEGREE]) {
        goal.least.of[TRAIT_DEGREE] = FLINT_MAX(
            goal.least.of[TRAIT_DEGREE],
            FLINT_MIN(value + (value > self->values.of[which]), goal.most.of[TRAIT_DEGREE]));
    }
    if (which == TRAIT_DEGREE && !self->values.of[TRAIT_PAST_DEGREE]) {
        goal.least.of[TRAIT_DERIVATIVE] =
            FLINT_MAX(goal.least.of[TRAIT_DERIVATIVE], self->values.of[TRAIT_DERIVATIVE]);
    }
    /* A period that is merely unwrapped is unclamped, and may meet another fault. */
    if (which == TRAIT_PERIODIC && value == 0) {
        goal.most.of[TRAIT_UNCLAMPED] = self->values.of[TRAIT_UNCLAMPED];
    }
    box_fix(&goal, which, value);
    box_join(&allowed, &(trait_box){self->values, self->values});
    audit_case variant = case_copy(self->original);
    bool tells = value <= allowed.most.of[which] && case_conform(&variant, &goal, plan->format);
    if (tells) {
        trait_values values = traits_of(&variant, -1);
        tells = box_holds(&allowed, &values);
    }
    bool alike = !tells || self->is_alike(self->context, &variant);
    case_clear(&variant);
    return alike;
}

void explore(exploration *self, trait which, int limit) {
    int last = self->values.of[which];
    int way = limit > last ? 1 : -1;
    int next = last;
    for (int taken = 0, step = 1; next == last; taken++) {
        if (last == limit) {
            return;
        }
        next = last + way * FLINT_MIN(step, abs(limit - last));
        last = is_alike_at(self, which, next) ? next : last;
        step *= taken >= SINGLE_STEPS || trait_types[which].form == FORM_SCALE ? 2 : 1;
    }
    while (abs(next - last) > 1) {
        int middle = (next + last) / 2;
        *(is_alike_at(self, which, middle) ? &last : &next) = middle;
    }
    (way > 0 ? &self->box.most : &self->box.least)->of[which] = last;
}

void explore_parity(exploration *self) {
    int p = self->values.of[TRAIT_DEGREE];
    if (self->box.most.of[TRAIT_DEGREE] == p && p > 0 &&
        p + 4 <= FLINT_MIN(highest_of(self, TRAIT_DEGREE), trait_types[TRAIT_DEGREE].everyday) &&
        is_alike_at(self, TRAIT_DEGREE, p + 2) && !is_alike_at(self, TRAIT_DEGREE, p + 3) &&
        is_alike_at(self, TRAIT_DEGREE, p + 4)) {
        self->box.least.of[TRAIT_DEGREE] = p > 2 ? p : 0;
        self->box.most.of[TRAIT_DEGREE] = UNBOUNDED;
        *(p % 2 == 0 ? self->box.least.of + TRAIT_EVEN : self->box.most.of + TRAIT_EVEN) =
            p % 2 == 0;
    }
}

int highest_of(const exploration *self, trait which) {
    slong highest = trait_types[which].highest;
    if (self->original->what != NULL) {
        highest = FLINT_MIN(highest, MOST_FOR_OPERATIONS);
    }
    if (which == TRAIT_DEGREE) {
        highest = FLINT_MIN(highest, self->talk->highest_degree);
    }
    return (int)FLINT_MAX(highest, self->values.of[which]);
}

void case_scramble(audit_case *c, generator *source) {
    case_argument own = case_coordinates(c);
    double size = 0;
    for (slong i = 0; i < own.count; i++) {
        size = fmax(size, fabs(own.numbers[i]));
    }
    bool is_short = c->what != NULL && c->what->undoes != NULL;
    for (slong i = 0; i < own.count; i++) {
        own.numbers[i] = is_short ? (double)random_integer(source, -9, 9)
                                  : (size > 0 ? size : 1) * random_between(source, -1, 1);
    }
    for (slong i = 0; c->weights != NULL && i < case_point_count(c); i++) {
        c->weights[i] = is_short ? (double)random_integer(source, 1, 3)
                                 : c->weights[i] * random_between(source, 0.7, 1.4);
    }
}
