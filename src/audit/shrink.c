#include "audit/shrink.h"

#include "number/memory.h"
#include "number/print.h"
#include "audit/edits.h"
#include "audit/traits.h"

typedef struct {
    audit_case *best;
    audit_case base; /* its copy to edit */
    trait_values traits;
    slong culprit;
    number_format format;
    failure_test *fails;
    void *context;
    bool stopped;
    text scratch;
} shrinker;

/* How long a number is to read: 0 is shorter than 1, and 1 than the other digits. */
static slong length_of(shrinker *self, double x) {
    print_binary(text_reset(&self->scratch), x, self->format);
    return x == 0 || x == 1 ? (slong)x : 2 * self->scratch.length + (x != 2);
}

/* The change in length of the arrays from `first` to before `last`, by the numbers that differ. */
static slong growth(shrinker *self, const audit_case *c, int first, int last) {
    slong change = 0;
    for (int k = first; k < last; k++) {
        case_array array = case_array_at(self->best, k);
        const double *from = *array.numbers;
        const double *to = *case_array_at(c, k).numbers;
        for (slong i = 0; i < FLINT_MIN(array.count, case_array_at(c, k).count); i++) {
            change += from[i] != to[i] ? length_of(self, to[i]) - length_of(self, from[i]) : 0;
        }
    }
    return change;
}

/* Otherwise an edit might slip from the fault at hand to another, or to a limitation. */
static bool is_no_more_special(const trait_values *now, const trait_values *before) {
    for (trait t = 0; t < TRAIT_KINDS; t++) {
        trait_form form = trait_types[t].form;
        bool is_free = form == FORM_FRAME || t == TRAIT_SPANS ||
                       (t == TRAIT_UNCLAMPED && before->of[TRAIT_PERIODIC]);
        int most = form == FORM_SCALE ? trait_types[t].everyday : 0;
        if (!is_free && now->of[t] > FLINT_MAX(before->of[t], most)) {
            return false;
        }
    }
    return true;
}

static slong features_of(const trait_values *values) {
    slong count = values->of[TRAIT_PERIODIC]; /* more than being unclamped */
    for (trait t = 0; t < TRAIT_AXES; t++) {
        count += trait_types[t].form != FORM_SCALE ? values->of[t] : 0;
    }
    return count;
}

/* The first of these measures that differs decides, so the shrinking ends. */
static bool is_simpler(shrinker *self, const audit_case *c, const trait_values *traits) {
    const audit_case *best = self->best;
    case_size now = case_size_of(c);
    case_size before = case_size_of(best);
    const slong changes[] = {rarity_of(traits) - rarity_of(&self->traits),
                             c->axes - best->axes,
                             now.degree - before.degree,
                             now.points - before.points,
                             c->dimension - best->dimension,
                             features_of(traits) - features_of(&self->traits),
                             c->count - best->count};
    for (slong i = 0; i < LENGTH_OF(changes); i++) {
        if (changes[i] != 0) {
            return changes[i] < 0;
        }
    }
    slong of_knots = growth(self, c, 0, MAX_AXES);
    return (of_knots != 0 ? of_knots : growth(self, c, MAX_AXES, CASE_ARRAYS)) < 0;
}

static void start_from_best(shrinker *self) {
    case_clear(&self->base);
    self->base = case_to_edit(self->best);
    self->traits = traits_of(self->best, -1);
}

static bool is_worth_sending(shrinker *self, audit_case *candidate) {
    case_flags gained = case_flags_of(candidate) & ~case_flags_of(&self->base);
    if ((gained & FLAG_BIT(FLAG_DEGREE_ZERO)) != 0 || !case_settle(candidate, self->format)) {
        return false;
    }
    trait_values traits = traits_of(candidate, -1);
    return is_no_more_special(&traits, &self->traits) && is_simpler(self, candidate, &traits) &&
           (case_flags_of(candidate) & ~case_flags_of(self->best) & DISPUTED_FLAGS) == 0 &&
           case_is_fair(candidate, self->format);
}

/* Takes the candidate if it is simpler and still fails, and releases it otherwise. */
static bool consider(shrinker *self, audit_case *candidate) {
    slong culprit =
        is_worth_sending(self, candidate) ? self->fails(self->context, candidate) : PASSES_NOW;
    self->stopped = culprit == GIVE_UP;
    if (culprit == PASSES_NOW || culprit == GIVE_UP) {
        case_clear(candidate);
        return false;
    }
    case_clear(self->best);
    *self->best = *candidate;
    self->culprit = culprit;
    start_from_best(self);
    return true;
}

/* Each trait goes to its plain value, or as near to it as the fault allows. */
static bool tame_traits(shrinker *self) {
    bool changed = false;
    for (trait t = 0; t < TRAIT_SPANS; t++) {
        bool is_scale = trait_types[t].form == FORM_SCALE;
        int aim = trait_types[t].plain;
        int enough = is_scale ? trait_types[t].everyday : aim;
        for (int passes = aim - 1;
             !self->stopped && self->traits.of[t] > FLINT_MAX(enough, passes + 1);) {
            int before = self->traits.of[t];
            audit_case candidate = case_copy(&self->base);
            trait_set(&candidate, t, aim, self->format);
            bool taken = consider(self, &candidate);
            changed |= taken;
            passes = taken && self->traits.of[t] < before ? passes : aim;
            aim = (passes + self->traits.of[t] + 1) / 2;
        }
    }
    return changed;
}

/* After a success, `afresh` starts from the boldest variant again. */
static bool apply(shrinker *self, case_edit *edit, bool afresh) {
    bool changed = false;
    for (slong variant = 0; !self->stopped; variant++) {
        audit_case candidate = case_copy(&self->base);
        if (!edit(&candidate, variant)) {
            case_clear(&candidate);
            break;
        }
        if (consider(self, &candidate)) {
            changed = true;
            variant = afresh ? -1 : variant;
        }
    }
    return changed;
}

static case_edit *const of_parts[] = {drop_axis, keep_one_coordinate, lower_degree, remove_knots,
                                      NULL};
static case_edit *const of_numbers[] = {renumber_knots,
                                        shorten_weights,
                                        shorten_points,
                                        shorten_arguments,
                                        shorten_parameter,
                                        shorten_knot,
                                        NULL};

static bool apply_each(shrinker *self, case_edit *const *edits) {
    bool changed = false;
    for (case_edit *const *edit = edits; *edit != NULL; edit++) {
        changed = apply(self, *edit, edits == of_parts) || changed;
    }
    return changed;
}

static void keep_few_parameters(shrinker *self) {
    /* Without a culprit try the first three, since the ends of the domain are among them. */
    slong first = FLINT_MAX(self->culprit, 0);
    slong last = self->culprit >= 0 ? first : 2;
    for (slong i = first; i <= last && i < self->best->count && !self->stopped; i++) {
        audit_case candidate = case_copy(&self->base);
        case_drop_parameters(&candidate, 0, i);
        case_drop_parameters(&candidate, 1, candidate.count - 1);
        (void)consider(self, &candidate);
    }
    (void)apply(self, keep_half_of_parameters, true);
    /* A fault that depends on an earlier parameter needs that one too, from either half. */
    for (slong i = self->best->count - 1; i >= 0 && !self->stopped; i--) {
        audit_case candidate = case_copy(&self->base);
        case_drop_parameters(&candidate, i, 1);
        (void)consider(self, &candidate);
        i = FLINT_MIN(i, self->best->count);
    }
}

/* Those at places where the culprit is not. */
static void drop_special_parameters(shrinker *self) {
    audit_case candidate = case_copy(&self->base);
    case_flags own = parameter_flags_of(&candidate, self->culprit);
    for (slong i = candidate.count - 1; i >= 0; i--) {
        case_drop_parameters(&candidate, i, (parameter_flags_of(&candidate, i) & ~own) != 0);
    }
    (void)consider(self, &candidate);
}

void shrink_case(audit_case *c, slong culprit, number_format format, failure_test *fails,
                 void *context) {
    shrinker self = {
        .best = c, .culprit = culprit, .format = format, .fails = fails, .context = context};
    start_from_best(&self);
    /* With many parameters, a smaller spline is likelier to fail at one of them. But a breakdown
     * does not tell at which, and is slow to provoke, so that is found first. */
    (culprit == SOME_PARAMETER ? keep_few_parameters : drop_special_parameters)(&self);
    while (apply_each(&self, of_parts) || tame_traits(&self)) {
    }
    (void)apply(&self, renumber_knots, false);
    do {
        keep_few_parameters(&self);
    } while (apply_each(&self, of_parts) || tame_traits(&self) || apply_each(&self, of_numbers));
    case_clear(&self.base);
    text_free(&self.scratch);
}
