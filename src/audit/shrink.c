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

/* The change in length from one array to another, by the numbers that differ. */
static slong growth(shrinker *self, const double *from, const double *to, slong count) {
    slong change = 0;
    for (slong i = 0; from != NULL && i < count; i++) {
        change += from[i] != to[i] ? length_of(self, to[i]) - length_of(self, from[i]) : 0;
    }
    return change;
}

static slong clamped_ends(const audit_case *c) {
    slong count = 0;
    for (int a = 0; a < c->axes; a++) {
        const case_axis *along = c->axis + a;
        count += (along->knots[0] == along->knots[along->degree]) +
                 (along->knots[along->points] == along->knots[case_knot_count(along) - 1]);
    }
    return count;
}

/* The first of these measures that differs decides, so the shrinking ends. */
static bool is_simpler(shrinker *self, const audit_case *c) {
    const audit_case *best = self->best;
    const slong changes[] = {c->axis[0].degree + c->axis[1].degree - best->axis[0].degree -
                                 best->axis[1].degree,
                             case_point_count(c) - case_point_count(best),
                             c->dimension - best->dimension,
                             (c->weights != NULL) - (best->weights != NULL),
                             c->axis[0].derivative + c->axis[1].derivative -
                                 best->axis[0].derivative - best->axis[1].derivative,
                             clamped_ends(best) - clamped_ends(c),
                             c->count - best->count};
    for (slong i = 0; i < LENGTH_OF(changes); i++) {
        if (changes[i] != 0) {
            return changes[i] < 0;
        }
    }
    slong change = growth(self, best->points, c->points, case_point_count(c) * c->dimension) +
                   growth(self, best->weights, c->weights, case_point_count(c));
    slong of_knots = 0;
    for (int a = 0; a < c->axes; a++) {
        of_knots +=
            growth(self, best->axis[a].knots, c->axis[a].knots, case_knot_count(c->axis + a));
    }
    if (of_knots != 0) {
        return of_knots < 0;
    }
    return change + growth(self, best->at, c->at, c->count * c->axes) < 0;
}

static bool round_all(double *numbers, slong count, number_format format) {
    bool finite = true;
    for (slong i = 0; numbers != NULL && i < count; i++) {
        numbers[i] = in_format(numbers[i], format);
        finite = finite && isfinite(numbers[i]);
    }
    return finite;
}

/* Rounds the candidate to the format, and says whether it may be sent. */
static bool make_fit(const shrinker *self, audit_case *c) {
    bool finite = round_all(c->points, case_point_count(c) * c->dimension, self->format) &&
                  round_all(c->weights, case_point_count(c), self->format) &&
                  round_all(c->at, c->count * c->axes, self->format);
    for (int a = 0; a < c->axes; a++) {
        finite = finite && round_all(c->axis[a].knots, case_knot_count(c->axis + a), self->format);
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

static bool take_parts_away(shrinker *self) {
    static case_edit *const edits[] = {keep_one_coordinate, drop_weights, lower_derivative,
                                       lower_degree,        remove_knots, clamp_ends};
    bool changed = false;
    for (bool again = true; again; changed = changed || again) {
        again = false;
        for (slong i = 0; i < LENGTH_OF(edits); i++) {
            again = apply(self, edits[i], true) || again;
        }
    }
    return changed;
}

static bool shorten_numbers(shrinker *self) {
    static case_edit *const edits[] = {renumber_knots, shorten_weights, shorten_points,
                                       shorten_parameter, shorten_knot};
    bool changed = false;
    for (slong i = 0; i < LENGTH_OF(edits); i++) {
        changed = apply(self, edits[i], false) || changed;
    }
    return changed;
}

static void keep_few_parameters(shrinker *self) {
    /* Without a culprit try the first three, since the ends of the domain are among them. */
    slong first = FLINT_MAX(self->culprit, 0);
    slong last = self->culprit >= 0 ? first : 2;
    for (slong i = first; i <= last && i < self->best->count && !self->stopped; i++) {
        audit_case candidate = case_copy(self->best);
        case_keep_parameters(&candidate, i, 1);
        (void)consider(self, &candidate);
    }
    (void)apply(self, keep_half_of_parameters, true);
    /* A fault that depends on an earlier parameter needs that one too, from either half. */
    for (slong i = self->best->count - 1; i >= 0 && !self->stopped; i--) {
        audit_case candidate = case_copy(self->best);
        candidate.count--;
        memmove(candidate.at + i * candidate.axes, candidate.at + (i + 1) * candidate.axes,
                (size_t)((candidate.count - i) * candidate.axes) * sizeof(double));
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
    (void)take_parts_away(&self);
    (void)apply(&self, renumber_knots, false);
    keep_few_parameters(&self);
    for (bool again = true; again;) {
        again = take_parts_away(&self);
        again = shorten_numbers(&self) || again;
    }
    text_free(&self.scratch);
}
