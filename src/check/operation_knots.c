/* Puts an answer on the true spline's domain and knots, as far as convention and rounding allow. */
#include "check/compare_knots.h"
#include "check/operation_trial.h"

/* So many roundings may go into a knot. */
#define KNOT_ROUNDINGS 8

/* One axis of the answer, beside that of the true spline. */
typedef struct {
    trial *t;
    const axis *have, *want;
    const char *name; /* "" or " along v" */
    fmpq *ends;       /* of the domain that it is compared on, and a number to spare */
    fmpq *knots;      /* the answer's, mapped there */
    bool *extra;
    double slack; /* how far rounding may have moved a knot */
    bool exact;   /* it had no cause to */
} axis_pair;

static double distance(const axis_pair *pair, const fmpq_t x, const fmpq_t y) {
    fmpq_sub(pair->ends + 2, x, y);
    return fabs(wide_double(wide_from_rational(pair->ends + 2)));
}

static bool stands_for(const axis_pair *pair, const fmpq_t knot, const fmpq_t true_knot) {
    if (fmpq_equal(knot, true_knot)) {
        return true;
    }
    fmpq_set(pair->ends + 2, true_knot);
    bool held = round_rational(pair->ends + 2, pair->t->options.format) &&
                fmpq_equal(pair->ends + 2, true_knot);
    return !(pair->exact && held) && distance(pair, knot, true_knot) <= pair->slack;
}

static double farthest_knot(const axis *a) {
    return fmax(fabs(nearest_double(a->knots + FLINT_MIN(a->degree, 1))),
                fabs(nearest_double(a->knots + a->functions + FLINT_MAX(a->degree - 1, 0))));
}

/* Returns the size of the numbers that the knots were computed from. */
static double map_domain(axis_pair *pair, bool periodic_input) {
    trial *t = pair->t;
    const axis *have = pair->have;
    const axis *want = pair->want;
    fmpq *ends = pair->ends;
    double length = distance(pair, axis_end(want), axis_start(want));
    double own_length = distance(pair, axis_end(have), axis_start(have));
    double reach = fmax(farthest_knot(want), farthest_knot(have) * (length / own_length));
    pair->slack = (KNOT_ROUNDINGS * unit_roundoff(t->options.format) + 4 * t->printing) * reach;
    bool in_place = t->keeps_place && want->periodic && fabs(length - own_length) <= pair->slack;
    fmpq_set(ends, axis_start(in_place ? have : want));
    fmpq_sub(ends + 1, axis_end(want), axis_start(want));
    fmpq_add(ends + 1, ends + 1, ends);
    if (distance(pair, axis_start(have), axis_start(want)) > pair->slack ||
        distance(pair, axis_end(have), axis_end(want)) > pair->slack) {
        trial_note(t, NOTE_DOMAIN_MOVED);
    }
    bool stays = fmpq_equal(ends, axis_start(have)) && fmpq_equal(ends + 1, axis_end(have));
    pair->exact = stays && !periodic_input && !want->periodic && t->printing == 0 &&
                  t->request->what->grading != AS_REVERSAL && t->request->spline != NULL;
    map_from_domain(pair->knots, axis_knot_count(have), have, ends, ends + 1);
    /* Segments that say nothing of their places may have come from a moved domain. */
    stays = stays && !t->answer->unplaced;
    return stays && !periodic_input && !want->periodic && t->printing == 0 ? 0 : reach;
}

/* The first and the last knot of all do not touch the domain. */
static bool match_all(const axis_pair *pair) {
    slong count = axis_knot_count(pair->want);
    bool same = pair->have->degree == pair->want->degree && axis_knot_count(pair->have) == count &&
                fmpq_equal(pair->ends, axis_start(pair->want));
    for (slong i = 1; same && i < count - 1; i++) {
        same = stands_for(pair, pair->knots + i, pair->want->knots + i);
    }
    for (slong i = 0; same && i < count; i++) {
        fmpq_set(pair->knots + i, pair->want->knots + i);
    }
    return same;
}

/* Rounding may have merged such a knot with its neighbour. */
static bool is_crowded(const axis_pair *pair, const number_list *wanted, slong k) {
    const fmpq *knot = wanted->at + k;
    slong below = k;
    slong above = k;
    while (below >= 0 && fmpq_equal(wanted->at + below, knot)) {
        below--;
    }
    while (above < wanted->count && fmpq_equal(wanted->at + above, knot)) {
        above++;
    }
    return stands_for(pair, below >= 0 ? wanted->at + below : pair->ends, knot) ||
           stands_for(pair, above < wanted->count ? wanted->at + above : pair->ends + 1, knot);
}

/* Pairs the inner knots off from the left. */
static kn_status match_inner(const axis_pair *pair, bool promised, kn_error *error) {
    const axis *have = pair->have;
    slong order = pair->want->degree + 1;
    number_list *wanted = trial_list(pair->t);
    TRY(knots_between(wanted, pair->want, pair->ends, pair->ends + 1, pair->t->options.bounds,
                      error));
    for (slong i = have->degree + 1, k = 0; i < have->functions || k < wanted->count;) {
        fmpq *knot = i < have->functions ? pair->knots + i : NULL;
        if (knot != NULL && k < wanted->count && stands_for(pair, knot, wanted->at + k)) {
            fmpq_set(knot, wanted->at + k++);
            i++;
        } else if (knot != NULL && (k == wanted->count || fmpq_cmp(knot, wanted->at + k) < 0)) {
            if (fmpq_equal(have->knots + i, have->knots + i - 1) || fmpq_cmp(knot, knot - 1) < 0) {
                fmpq_set(knot, knot - 1);
            }
            pair->extra[i++] = fmpq_cmp(knot, pair->ends) > 0 && fmpq_cmp(knot, pair->ends + 1) < 0;
        } else {
            bool idle = k >= order && fmpq_equal(wanted->at + k, wanted->at + k - order);
            if (promised && !idle && !is_crowded(pair, wanted, k)) {
                trial_reject(pair->t, CAUSE_WRONG_KNOTS, "the knot %s%s is missing, or too seldom",
                             excerpt_of_rational(wanted->at + k).text, pair->name);
            }
            k++;
        }
    }
    return KN_OK;
}

static slong multiplicity(const axis *a, const fmpq_t x) {
    return axis_knots_below(a, x, true) - axis_knots_below(a, x, false);
}

/* Whether a restriction has nothing to cut off at this end. */
static bool is_uncut(const axis_pair *pair, const axis *input, bool right) {
    return pair->t->request->arguments[ARG_INTERVAL].count > 0 && !input->periodic &&
           fmpq_equal(right ? axis_end(input) : axis_start(input),
                      right ? axis_end(pair->want) : axis_start(pair->want));
}

/* Clamping, and a knot that is inserted at an end, are promised too. */
static void check_ends(const axis_pair *pair, int a) {
    const axis *want = pair->want;
    const axis *have = pair->have;
    if (pair->t->request->what->grading != AS_REFINEMENT ||
        (pair->t->keeps_place && want->periodic) || pair->t->request->arguments[ARG_BY].count > 0) {
        return;
    }
    for (int right = 0; right < 2; right++) {
        const fmpq *end = right ? axis_end(want) : axis_start(want);
        slong needed = FLINT_MIN(multiplicity(want, end), want->degree);
        if (multiplicity(have, right ? axis_end(have) : axis_start(have)) >= needed) {
            continue;
        }
        const kn_spline *input = pair->t->request->spline;
        if (is_uncut(pair, input->axis + a, right)) {
            trial_note(pair->t, NOTE_UNCLAMPED_END);
        } else {
            trial_reject(pair->t, CAUSE_WRONG_KNOTS, "the end %s%s must be a knot %ld times",
                         excerpt_of_rational(end).text, pair->name, needed);
        }
    }
}

static void check_extras(const axis_pair *pair, bool removes) {
    const argument_list *removed = pair->t->request->arguments + ARG_KNOT;
    slong degree = pair->have->degree;
    for (slong i = degree + 1; i < pair->have->functions; i++) {
        /* Segments each have their own end point. */
        bool joint = degree > 0 && fmpq_equal(pair->knots + i, pair->knots + i - degree);
        if (pair->extra[i] && !joint) {
            trial_note(pair->t, NOTE_EXTRA_KNOTS);
        }
        for (slong k = 0; removes && pair->extra[i] && k < removed->count; k++) {
            if (pair->want->periodic || stands_for(pair, pair->knots + i, removed->at + k)) {
                trial_reject(pair->t, CAUSE_WRONG_KNOTS, "the knot %s%s is still there too often",
                             excerpt_of_rational(pair->knots + i).text, pair->name);
            }
        }
    }
}

/* Segments that were all on one interval go between the true knots, in their order. */
static kn_status place_segments(const kn_spline **answer, trial *t, const axis *want,
                                kn_error *error) {
    const axis *have = (*answer)->axis;
    number_list *breaks = trial_list(t);
    TRY(common_breaks(breaks, want, want, axis_start(want), axis_end(want), t->options.bounds,
                      error));
    slong order = have->degree + 1;
    if (have->functions != order * (breaks->count - 1)) {
        trial_reject(t, CAUSE_WRONG_KNOTS, "the count of segments is %ld, but must be %ld",
                     have->functions / order, breaks->count - 1);
        return KN_OK;
    }
    fmpq *knots[MAX_AXES] = {trial_rationals(t, NULL, axis_knot_count(have))};
    for (slong i = 0; i < axis_knot_count(have); i++) {
        fmpq_set(knots[0] + i, breaks->at + i / order);
    }
    kn_spline **placed = trial_spline(t);
    TRY(spline_on_knots(placed, *answer, knots, error));
    *answer = *placed;
    trial_note(t, NOTE_DOMAIN_MOVED);
    return KN_OK;
}

static bool has_periodic_axis(const kn_spline *spline) {
    bool periodic = false;
    for (int a = 0; spline != NULL && a < spline->axes; a++) {
        periodic = periodic || spline->axis[a].periodic;
    }
    return periodic;
}

kn_status align_answer(alignment *result, trial *t, const kn_spline *true_one, bool promised,
                       kn_error *error) {
    static const char *const names[MAX_AXES] = {" along u", " along v", " along w"};
    const kn_spline *answer = t->answer->spline;
    const operation_request *request = t->request;
    *result = (alignment){.spline = NULL};
    if (answer->axes != true_one->axes || answer->dimension != true_one->dimension) {
        trial_reject(t, CAUSE_MALFORMED_SPLINE,
                     "the result is a %s of dimension %ld, but must be a %s of dimension %ld",
                     spline_kinds[answer->axes], answer->dimension, spline_kinds[true_one->axes],
                     true_one->dimension);
        return KN_OK;
    }
    TRY(t->answer->unplaced ? place_segments(&answer, t, true_one->axis, error) : KN_OK);
    bool is_fit = request->spline == NULL;
    fmpq *knots[MAX_AXES] = {NULL};
    for (int a = 0; a < answer->axes; a++) {
        const axis *have = answer->axis + a;
        slong count = axis_knot_count(have);
        result->extra[a] = trial_allocate(t, count, sizeof(bool));
        axis_pair pair = {t,
                          have,
                          true_one->axis + a,
                          answer->axes > 1 ? names[a] : "",
                          trial_rationals(t, NULL, 3),
                          trial_rationals(t, have->knots, count),
                          .extra = result->extra[a]};
        result->reach[a] = map_domain(&pair, has_periodic_axis(request->spline));
        knots[a] = is_fit ? trial_rationals(t, pair.knots, count) : pair.knots;
        if (promised && have->degree != pair.want->degree) {
            trial_reject(t, CAUSE_WRONG_DEGREE, "the degree%s is %ld, but must be %ld", pair.name,
                         have->degree, pair.want->degree);
        }
        if (match_all(&pair)) {
            continue;
        }
        TRY(match_inner(&pair, promised && !is_fit, error));
        if (promised) {
            check_ends(&pair, a);
            check_extras(&pair, request->what->grading == AS_REDUCTION &&
                                    (request_axes(request) >> (unsigned)a & 1U) != 0);
        }
    }
    kn_spline **aligned = trial_spline(t);
    kn_error flaw;
    if (spline_on_knots(aligned, answer, knots, &flaw) != KN_OK) {
        trial_reject(t, CAUSE_MALFORMED_SPLINE, "%s", flaw.message);
    }
    t->aligned = result->spline = *aligned;
    return KN_OK;
}
