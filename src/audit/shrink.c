#include "audit/shrink.h"

#include "number/memory.h"
#include "number/print.h"
#include "audit/edits.h"

/* An edit may not bring these in: it might slip from the fault at hand to a limitation. */
#define GUARDED_FLAGS                                                           \
    (DISPUTED_FLAGS | FLAG_BIT(FLAG_DEGREE_ZERO) | FLAG_BIT(FLAG_PAST_DEGREE) | \
     FLAG_BIT(FLAG_JUMP) | FLAG_BIT(FLAG_UNCLAMPED) | FLAG_BIT(FLAG_MULTIPLE_KNOT))

typedef struct {
    audit_case *best;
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

static slong unclamped_ends(const audit_case *c) {
    slong count = 0;
    for (const case_axis *a = c->axis; a < c->axis + c->axes; a++) {
        count += (a->knots[0] < case_start(a)) + (case_end(a) < a->knots[case_knot_count(a) - 1]);
    }
    return count;
}

/* The first of these measures that differs decides, so the shrinking ends. */
static bool is_simpler(shrinker *self, const audit_case *c) {
    const audit_case *best = self->best;
    case_size now = case_size_of(c);
    case_size before = case_size_of(best);
    const slong changes[] = {now.degree - before.degree,
                             now.points - before.points,
                             c->dimension - best->dimension,
                             (c->weights != NULL) - (best->weights != NULL),
                             now.derivative - before.derivative,
                             unclamped_ends(c) - unclamped_ends(best),
                             c->count - best->count};
    for (slong i = 0; i < LENGTH_OF(changes); i++) {
        if (changes[i] != 0) {
            return changes[i] < 0;
        }
    }
    slong of_knots = growth(self, c, 0, MAX_AXES);
    return (of_knots != 0 ? of_knots : growth(self, c, MAX_AXES, CASE_ARRAYS)) < 0;
}

/* Rounds the candidate to the format, and says whether it may be sent. */
static bool make_fit(const shrinker *self, audit_case *c) {
    bool finite = true;
    for (int k = 0; k < CASE_ARRAYS; k++) {
        case_array array = case_array_at(c, k);
        for (slong i = 0; i < array.count; i++) {
            (*array.numbers)[i] = in_format((*array.numbers)[i], self->format);
            finite = finite && isfinite((*array.numbers)[i]);
        }
    }
    case_keep_inside(c);
    return finite && case_is_valid(c) &&
           (case_flags_of(c) & ~case_flags_of(self->best) & GUARDED_FLAGS) == 0;
}

/* Takes the candidate if it is simpler and still fails, and releases it otherwise. */
static bool consider(shrinker *self, audit_case *candidate) {
    slong culprit = PASSES_NOW;
    if (make_fit(self, candidate) && is_simpler(self, candidate)) {
        culprit = self->fails(self->context, candidate);
    }
    self->stopped = culprit == GIVE_UP;
    if (culprit == PASSES_NOW || culprit == GIVE_UP) {
        case_clear(candidate);
        return false;
    }
    case_clear(self->best);
    *self->best = *candidate;
    self->culprit = culprit;
    return true;
}

/* After a success, `afresh` starts from the boldest variant again. */
static bool apply(shrinker *self, case_edit *edit, bool afresh) {
    bool changed = false;
    for (slong variant = 0; !self->stopped; variant++) {
        audit_case candidate = case_copy(self->best);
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

static case_edit *const of_parts[] = {
    keep_one_coordinate, drop_weights, lower_derivative, lower_degree, remove_knots,
    clamp_ends,          NULL};
static case_edit *const of_numbers[] = {renumber_knots,    shorten_weights, shorten_points,
                                        shorten_parameter, shorten_knot,    NULL};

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
        audit_case candidate = case_copy(self->best);
        case_drop_parameters(&candidate, 0, i);
        candidate.count = 1;
        (void)consider(self, &candidate);
    }
    (void)apply(self, keep_half_of_parameters, true);
    /* A fault that depends on an earlier parameter needs that one too, from either half. */
    for (slong i = self->best->count - 1; i >= 0 && !self->stopped; i--) {
        audit_case candidate = case_copy(self->best);
        case_drop_parameters(&candidate, i, 1);
        (void)consider(self, &candidate);
    }
}

void shrink_case(audit_case *c, slong culprit, number_format format, failure_test *fails,
                 void *context) {
    shrinker self = {
        .best = c, .culprit = culprit, .format = format, .fails = fails, .context = context};
    /* With all its parameters, a smaller spline is likelier to fail at one of them. But a breakdown
     * does not tell at which, and is slow to provoke, so that is found first. */
    if (culprit == SOME_PARAMETER) {
        keep_few_parameters(&self);
    }
    while (apply_each(&self, of_parts)) {
    }
    (void)apply(&self, renumber_knots, false);
    keep_few_parameters(&self);
    while (apply_each(&self, of_parts) || apply_each(&self, of_numbers)) {
    }
    text_free(&self.scratch);
}
