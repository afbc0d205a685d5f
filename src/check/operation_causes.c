/* A fault is named only if the answer, which fails the request, passes the request that a program
 * with that fault answers in its place. */
#include "check/compare_knots.h"
#include "check/operation_trial.h"

/* A failed trial, and the one to try in its place. */
typedef struct {
    trial *t;
    operation_request request; /* borrows from the first */
    program_answer answer;
    grading_options options;
    double printing;
    int way; /* of making the fault, from 0 */
} retrial;

/* Changes the retrial; false if the fault does not apply. */
typedef bool fault_maker(retrial *r);

static bool remake(kn_spline **place, retrial *r, spline_data data) {
    kn_spline **made = trial_spline(r->t);
    bool valid = spline_new(made, &data, &no_limits, NULL) == KN_OK;
    *place = *made;
    return valid;
}

static bool is_kind(const retrial *r, grading kind) {
    return r->request.what->grading == kind;
}

static bool is_rational(const kn_spline *spline) {
    return spline != NULL && spline->weights != NULL;
}

/* Each coordinate times its weight to this power. The result keeps its weights only if divided. */
static bool reweigh(kn_spline **spline, retrial *r, slong power) {
    spline_data data = spline_data_of(*spline);
    slong count = spline_point_count(*spline) * data.dimension;
    fmpq *points = trial_rationals(r->t, data.points, count);
    for (slong n = 0; power != 0 && n < count; n++) {
        const fmpq *weight = data.weights + n / data.dimension;
        if (!fmpq_is_zero(weight)) {
            (power > 0 ? fmpq_mul : fmpq_div)(points + n, points + n, weight);
        }
    }
    data.points = count > 0 ? points : NULL;
    data.weights = power < 0 ? data.weights : NULL;
    return remake(spline, r, data);
}

static bool reweigh_both(retrial *r, slong power) {
    return is_rational(r->request.spline) && reweigh(&r->request.spline, r, power) &&
           (!is_rational(r->answer.spline) || reweigh(&r->answer.spline, r, power));
}

static bool ignore_weights(retrial *r) {
    bool of_sites = r->request.arguments[ARG_SITE_WEIGHTS].count > 0;
    r->request.arguments[ARG_SITE_WEIGHTS] = (argument_list){.width = 1};
    return of_sites || reweigh_both(r, 0);
}

static bool square_weights(retrial *r) {
    argument_list *weights = r->request.arguments + ARG_SITE_WEIGHTS;
    weights->at = weights->count > 0 ? trial_rationals(r->t, weights->at, weights->count) : NULL;
    for (slong i = 0; i < weights->count; i++) {
        fmpq_mul(weights->at + i, weights->at + i, weights->at + i);
    }
    return weights->count > 0;
}

static bool premultiply(retrial *r) {
    return is_rational(r->request.spline) && reweigh(&r->request.spline, r, -1);
}

static bool derive_numerator(retrial *r) {
    return is_kind(r, AS_DERIVATIVE) && reweigh_both(r, 1);
}

/* Reversing the input's points on the mirrored knots gives its points reversed on its own. */
static bool keep_knots(retrial *r) {
    if (!is_kind(r, AS_REVERSAL)) {
        return false;
    }
    spline_data data = spline_data_of(r->request.spline);
    memcpy(data.axis, spline_data_of(r->t->truth.made.spline).axis, sizeof data.axis);
    return remake(&r->request.spline, r, data);
}

static bool change_choice(retrial *r, argument_kind kind, slong choices) {
    fmpq *choice = trial_rationals(r->t, NULL, 1);
    fmpq_set_si(choice, r->way, 1);
    bool other = r->way < choices && r->way != request_integer(&r->request, kind);
    r->request.arguments[kind] = (argument_list){choice, 1, 1};
    return other;
}

static bool change_axis(retrial *r) {
    return r->request.arguments[ARG_ALONG].count > 0 &&
           change_choice(r, ARG_ALONG, r->request.spline->axes);
}

/* Other ends of a plain kind; or, in the last way, given derivatives taken as 0. */
static bool change_ends(retrial *r) {
    argument_list *arguments = r->request.arguments;
    if (r->way == ENDS_PERIODIC) {
        for (argument_kind end = ARG_LEFT; end <= ARG_RIGHT; end++) {
            fmpq *rows = trial_rationals(r->t, NULL, arguments[end].count);
            for (slong i = 0; i < arguments[end].count; i += arguments[end].width) {
                fmpq_set(rows + i, arguments[end].at + i);
            }
            arguments[end].at = arguments[end].count > 0 ? rows : NULL;
        }
        return arguments[ARG_LEFT].count + arguments[ARG_RIGHT].count > 0;
    }
    arguments[ARG_LEFT] = arguments[ARG_RIGHT] = (argument_list){.width = 1};
    return is_kind(r, AS_INTERPOLANT) && change_choice(r, ARG_ENDS, ENDS_PERIODIC);
}

/* To [0, 1], or in the second way to the answer's own domain. */
static bool rescale(retrial *r) {
    const kn_spline *input = r->request.spline;
    const kn_spline *answer = r->answer.spline;
    if (r->way > 0 && (answer == NULL || answer->axes != input->axes || r->t->found.notes == 0)) {
        return false;
    }
    fmpq *ends = trial_rationals(r->t, NULL, 2L * MAX_AXES);
    for (slong a = 0; a < input->axes; a++) {
        fmpq_one(ends + 2 * a + 1);
        if (r->way > 0) {
            fmpq_set(ends + 2 * a, axis_start(answer->axis + a));
            fmpq_set(ends + 2 * a + 1, axis_end(answer->axis + a));
        }
    }
    slong along = request_integer(&r->request, ARG_ALONG);
    argument_list *interval = r->request.arguments + ARG_INTERVAL;
    interval->at =
        interval->count > 0 ? trial_rationals(r->t, interval->at, interval->count) : NULL;
    map_from_domain(interval->at, interval->count, input->axis + along, ends + 2 * along,
                    ends + 2 * along + 1);
    kn_spline **moved = trial_spline(r->t);
    bool valid = spline_on_domain(moved, input, ends, NULL) == KN_OK;
    r->request.spline = *moved;
    return valid;
}

static bool omit_factor(retrial *r) {
    return (is_kind(r, AS_DERIVATIVE) || is_kind(r, AS_ANTIDERIVATIVE) ||
            is_kind(r, AS_INTEGRAL)) &&
           rescale(r);
}

static bool normalise_knots(retrial *r) {
    return (is_kind(r, AS_ROOTS) || is_kind(r, AS_NEAREST)) && rescale(r);
}

/* Fewer digits, or floats, explain only an answer that is nearly right. */
static bool is_nearly_right(const trial *t) {
    return t->found.count > 0 && fabs(t->worst.got - t->worst.expected) <= CLOSE * t->worst.size;
}

static bool print_short(retrial *r) {
    r->printing = 5 * pow(10, (double)-r->answer.digits);
    return r->answer.digits > 0 && r->answer.digits < DBL_DECIMAL_DIG && is_nearly_right(r->t);
}

static bool are_floats(const program_answer *answer) {
    const kn_spline *spline = answer->spline;
    bool floats = true;
    for (slong n = 0;
         n < (spline != NULL ? spline_point_count(spline) * spline->dimension : answer->count);
         n++) {
        double x = spline != NULL ? nearest_double(spline->points + n) : answer->numbers[n];
        floats = floats && (double)(float)x == x;
    }
    return floats || (answer->digits > 0 && answer->digits <= FLT_DECIMAL_DIG);
}

static bool use_floats(retrial *r) {
    bool applies =
        !format_is_narrow(r->options.format) && is_nearly_right(r->t) && are_floats(&r->answer);
    r->options.format = FORMAT_F32;
    r->printing = unit_roundoff(FORMAT_F32); /* of the inputs */
    return applies;
}

static const struct {
    cause fault;
    int ways;
    fault_maker *make;
} suspicions[] = {
    {CAUSE_PRINTED_DIGITS, 1, print_short},
    {CAUSE_SINGLE_PRECISION, 1, use_floats},
    {CAUSE_KNOTS_NOT_MIRRORED, 1, keep_knots},
    {CAUSE_WEIGHTS_IGNORED, 1, ignore_weights},
    {CAUSE_WEIGHTS_SQUARED, 1, square_weights},
    {CAUSE_WEIGHTS_PREMULTIPLIED, 1, premultiply},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, 1, derive_numerator},
    {CAUSE_RESCALED_WITHOUT_FACTOR, 2, omit_factor},
    {CAUSE_KNOTS_NORMALISED, 1, normalise_knots},
    {CAUSE_WRONG_AXIS, MAX_AXES, change_axis},
    {CAUSE_OTHER_ENDS, ENDS_PERIODIC + 1, change_ends},
};

/* A pass that leans on an allowance confirms nothing; nor does a retrial that cannot be made. */
static kn_status is_confirmed(bool *confirmed, const retrial *r, kn_error *error) {
    trial again = {&r->request, &r->answer, r->options, .printing = r->printing};
    kn_status status = trial_run(&again, error);
    unsigned doubtful = 1U << NOTE_LOOSE_BOX | 1U << NOTE_NO_EXACT_ANSWER |
                        (r->printing == 0 ? 1U << NOTE_LOST_DIGITS : 0);
    *confirmed = status == KN_OK && again.found.outcome == OUTCOME_YES && again.sharp > 0 &&
                 again.found.unverified == 0 && (again.found.notes & doubtful) == 0;
    trial_clear(&again);
    return status == KN_STOPPED ? status : KN_OK;
}

static bool are_equal(const fmpq *a, const fmpq *b, slong count) {
    bool equal = (a == NULL) == (b == NULL);
    for (slong i = 0; equal && a != NULL && i < count; i++) {
        equal = fmpq_equal(a + i, b + i);
    }
    return equal;
}

/* The same numbers, but for weights that the input lacks. */
static bool is_input(trial *t) {
    const kn_spline *input = t->request->spline;
    const kn_spline *answer = t->answer->spline;
    if (input == NULL || answer == NULL || answer->axes != input->axes ||
        answer->dimension != input->dimension) {
        return false;
    }
    bool same = true;
    for (int a = 0; same && a < input->axes; a++) {
        const axis *own = input->axis + a;
        same = own->degree == answer->axis[a].degree &&
               own->functions == answer->axis[a].functions &&
               own->points == answer->axis[a].points &&
               are_equal(own->knots, answer->axis[a].knots, axis_knot_count(own));
    }
    slong count = spline_point_count(input);
    return same && are_equal(input->points, answer->points, count * input->dimension) &&
           (input->weights == NULL || are_equal(input->weights, answer->weights, count));
}

/* Too many faults give zeros, or nothing, for those to be evidence of one. */
static bool says_something(const program_answer *answer) {
    bool something = false;
    for (slong c = 0; answer->spline != NULL && c < answer->spline->dimension; c++) {
        something = something || largest_coordinate(answer->spline, c) > 0;
    }
    for (slong i = 0; i < answer->count; i++) {
        something = something || answer->numbers[i] != 0;
    }
    return something;
}

kn_status find_cause(trial *t, kn_error *error) {
    grading kind = t->request->what->grading;
    if (t->found.fault != CAUSE_BAD_REPLY && is_input(t)) {
        t->found.fault = CAUSE_INPUT_UNCHANGED;
        return KN_OK;
    }
    if (kind == AS_VALUES || kind == AS_BASIS || t->found.fault == CAUSE_BAD_REPLY ||
        t->found.fault == CAUSE_LOCAL_MINIMUM || !says_something(t->answer)) {
        return KN_OK;
    }
    for (size_t i = 0; i < sizeof suspicions / sizeof *suspicions; i++) {
        for (int way = 0; way < suspicions[i].ways; way++) {
            retrial r = {t, *t->request, *t->answer, t->options, 0, way};
            bool confirmed = false;
            TRY(suspicions[i].make(&r) ? is_confirmed(&confirmed, &r, error) : KN_OK);
            if (confirmed) {
                t->found.fault = suspicions[i].fault;
                return KN_OK;
            }
        }
    }
    return KN_OK;
}
