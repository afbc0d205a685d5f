/* A spline that should equal a known function. On a cell between the knots of both, their
 * difference is a polynomial, or a quotient of two, and so is nowhere much larger than at enough
 * points that crowd towards the ends, as Chebyshev's do. */
#include "check/compare_knots.h"
#include "check/operation_trial.h"

/* A cell of less than this part of its place has too few doubles in it. */
#define NARROW 0x1p-30

typedef struct {
    trial *t;
    grading kind;
    alignment answer;
    int along; /* of the input */
    number_list *breaks[MAX_AXES];
    slong samples[MAX_AXES];
    /* Where M also comes from; or NULL. */
    const kn_spline *second;
    query second_ask;
    const double *integrals; /* a row of tolerances, or for an antiderivative all rows */
    /* The usual algorithm removes knots along those axes that have these. */
    const double *conditions[MAX_AXES];
    double *everywhere; /* gamma times the largest coefficient, for each coordinate */
    double weight_ratio;
    measure *numbers; /* of one cell */
    fmpq *at;         /* MAX_AXES, twice */
    int axes;
} sweep;

/* Knots that move by u times their reach change the ratios of the spans' widths by this many u. */
static double knot_condition(const axis *along, slong span, double reach, fmpq_t spare) {
    double largest = 0;
    for (slong m = span - along->degree; reach > 0 && m <= span + along->degree; m++) {
        fmpq_sub(spare, axis_knot(along, m + 1), axis_knot(along, m));
        largest = fmpq_is_zero(spare) ? largest : fmax(largest, reach / nearest_double(spare));
    }
    return largest;
}

static slong span_at(const axis *along, const fmpq_t x, fmpq_t spare) {
    slong span = 0;
    fmpq_set(spare, x);
    (void)axis_locate(&span, spare, along, SIDE_RIGHT, OUTSIDE_EXTEND, NULL);
    return span;
}

static parameter sample_of(const sweep *s, const slong cell[MAX_AXES], slong n) {
    int axes = s->axes;
    fmpq *spare = s->at + MAX_AXES;
    for (int a = 0; a < axes; n /= s->samples[a++]) {
        const fmpq *from = s->breaks[a]->at + cell[a];
        double step = (double)(n % s->samples[a]) / (double)FLINT_MAX(s->samples[a] - 1, 1);
        double part = fmin(step * step * (3 - 2 * step), 1 - 0x1p-20);
        double start = nearest_double(from);
        double length = nearest_double(from + 1) - start;
        if (part > 0 && length > NARROW * fabs(start) + DBL_MIN && isfinite(length)) {
            rational_from_double(s->at + a, start + length * part);
        } else {
            rational_from_double(spare, part);
            fmpq_sub(s->at + a, from + 1, from);
            fmpq_mul(s->at + a, s->at + a, spare);
            fmpq_add(s->at + a, s->at + a, from);
        }
    }
    return parameter_of(s->at, axes);
}

/* The sample, with one parameter replaced by x; or for the input of a slice, with x put in. */
static parameter moved_sample(const sweep *s, int axes, const fmpq_t x) {
    fmpq *moved = s->at + MAX_AXES;
    int added = axes - s->t->reference->axes;
    for (int a = 0; a < axes; a++) {
        fmpq_set(moved + a, a == s->along ? x : s->at + a - (a > s->along ? added : 0));
    }
    return parameter_of(moved, axes);
}

/* An antiderivative is graded without its value at the left end. */
static kn_status take_constant(measure *numbers, const sweep *s, kn_error *error) {
    trial *t = s->t;
    const axis *along = t->request->spline->axis + s->along;
    slong dimension = t->reference->dimension;
    slong span = span_at(along, s->at + s->along, s->at + MAX_AXES);
    parameter start = moved_sample(s, t->reference->axes, s->breaks[s->along]->at);
    reading constant;
    TRY(trial_read(&constant, t, t->aligned, (query){.basis = false}, &start, false, error));
    for (slong c = 0; c < dimension; c++) {
        numbers[c].allowed += s->integrals[(span + 1) * dimension + c];
        if (fabs(constant.value[c]) > numbers[c].allowed) {
            trial_note(t, NOTE_CONSTANT);
        }
        numbers[c].got -= constant.value[c];
        numbers[c].allowed +=
            (t->gamma + (double)span * unit_roundoff(t->options.format)) * fabs(constant.value[c]);
    }
    return KN_OK;
}

static kn_status take_sample(measure *numbers, const sweep *s, const parameter *at,
                             kn_error *error) {
    trial *t = s->t;
    int axes = t->reference->axes;
    slong dimension = t->reference->dimension;
    reading expected;
    reading got;
    reading second = {.allowed = NULL};
    TRY(trial_read(&expected, t, t->reference, (query){.basis = false}, at, true, error));
    TRY(trial_read(&got, t, t->aligned, (query){.basis = false}, at, false, error));
    if (s->second != NULL) {
        parameter there = s->second->axes == axes
                              ? *at
                              : moved_sample(s, axes + 1, t->request->arguments[ARG_VALUE].at);
        TRY(trial_read(&second, t, s->second, s->second_ask, &there, true, error));
    }
    for (slong c = 0; c < dimension; c++) {
        numbers[c] = (measure){
            "the value",         dimension > 1 ? c : -1,        axes,
            .got = got.value[c], .expected = expected.value[c], .allowed = expected.allowed[c]};
        memcpy(numbers[c].at, at->value, sizeof at->value);
        numbers[c].allowed = fmax(numbers[c].allowed, s->second != NULL ? second.allowed[c] : 0);
        numbers[c].allowed += s->kind == AS_INTEGRAL ? s->integrals[c] : 0;
        numbers[c].widening = expected.widening;
    }
    return s->kind == AS_ANTIDERIVATIVE ? take_constant(numbers, s, error) : KN_OK;
}

/* Sets what is excused, beyond a stable algorithm's error. The allowances for periods and for knots
 * are both of first order in the knots' errors, so they add. */
static void excuse(measure *number, const sweep *s, slong c, double by_knots, double removal) {
    /* Removing knots, or solving for the points, carries errors along the whole axis. */
    double reached = fmax(number->allowed, s->everywhere != NULL ? s->everywhere[c] : 0);
    double scale =
        fmax(number->allowed / number->widening, s->everywhere != NULL ? s->everywhere[c] : 0) /
        s->t->gamma;
    number->excused = number->allowed * (1 + by_knots / number->widening);
    number->believed = CLOSE * scale;
    if (s->everywhere == NULL) {
        return;
    }
    double by_removal = (reached + (s->kind == AS_REDUCTION ? scale * s->t->gamma * by_knots : 0)) *
                        removal * s->weight_ratio;
    /* Only a reduction is ill-conditioned in itself. Others have stable algorithms too. */
    if (s->kind != AS_REDUCTION) {
        /* A half has no three digits to keep. */
        by_removal = fmin(by_removal, trial_is_coarse(s->t) ? scale / 2 : number->believed);
        number->believed = fmax(number->excused, sqrt(unit_roundoff(s->t->options.format)) * scale);
        number->believed = fmin(number->believed, CLOSE * scale);
    }
    number->excused = fmax(number->excused, by_removal);
}

static kn_status weigh_cell(const sweep *s, const slong cell[MAX_AXES], slong count,
                            kn_error *error) {
    trial *t = s->t;
    slong dimension = t->reference->dimension;
    double by_knots = 0;
    double removal = 1;
    for (int a = 0; a < s->axes; a++) {
        const fmpq *from = s->breaks[a]->at + cell[a];
        const axis *along = t->reference->axis + a;
        by_knots += knot_condition(along, span_at(along, from, s->at), s->answer.reach[a], s->at);
        if (s->conditions[a] != NULL) {
            removal *= s->conditions[a][span_at(t->request->spline->axis + a, from, s->at)];
        }
    }
    for (slong n = 0; n < count; n++) {
        parameter at = sample_of(s, cell, n);
        TRY(take_sample(s->numbers + n * dimension, s, &at, error));
    }
    for (slong c = 0; c < dimension; c++) {
        double size = 0;
        for (slong n = 0; n < count; n++) {
            size = fmax(size, fabs(s->numbers[n * dimension + c].expected));
        }
        for (slong n = 0; n < count; n++) {
            measure *number = s->numbers + n * dimension + c;
            number->size = size;
            excuse(number, s, c, by_knots, removal);
            trial_weigh(t, *number);
        }
    }
    /* Pieces that differ somewhere differ all over their cell. */
    const fmpq *ends = s->axes > 0 ? s->breaks[0]->at + cell[0] : NULL;
    if (ends != NULL && t->parts[1] > nearest_double(ends)) {
        t->parts[0] = fmin(t->parts[0], nearest_double(ends));
        t->parts[1] = nearest_double(ends + 1);
    }
    return KN_OK;
}

static kn_status weigh_cells(sweep *s, kn_error *error) {
    trial *t = s->t;
    const kn_spline *aligned = t->aligned;
    slong cells = 1;
    slong count = 1;
    s->axes = aligned->axes;
    for (int a = 0; a < s->axes; a++) {
        const axis *have = aligned->axis + a;
        const axis *want = t->reference->axis + a;
        s->breaks[a] = trial_list(t);
        TRY(common_breaks(s->breaks[a], want, have, axis_start(have), axis_end(have),
                          t->options.bounds, error));
        bool quotient =
            aligned->axes == 1 && (aligned->weights != NULL || t->reference->weights != NULL);
        s->samples[a] =
            (quotient ? have->degree + want->degree : FLINT_MAX(have->degree, want->degree)) +
            (aligned->axes == 1 ? 2 : 1);
        cells = saturating_product(cells, s->breaks[a]->count - 1);
        count = saturating_product(count, s->samples[a]);
    }
    TRY(limit_check(t->options.bounds, LIMIT_COUNT, saturating_product(count, aligned->dimension),
                    "the count of values to compare in a cell", error));
    s->numbers = trial_allocate(t, count * aligned->dimension, sizeof(measure));
    s->at = trial_rationals(t, NULL, 2L * MAX_AXES);
    slong stride = 1 + 20000 / count;
    for (slong n = 0; n < cells; n++) {
        slong cell[MAX_AXES] = {0};
        for (slong a = 0, rest = n; a < s->axes; rest /= s->breaks[a++]->count - 1) {
            cell[a] = rest % (s->breaks[a]->count - 1);
        }
        TRY(weigh_cell(s, cell, count, error));
        if (cells > stride && ((n + 1) % stride == 0 || n + 1 == cells)) {
            TRY(limit_progress(t->options.bounds, "check", n + 1, cells, error));
        }
    }
    return KN_OK;
}

kn_status weigh_plainly(trial *t, kn_error *error) {
    return weigh_cells(&(sweep){.t = t, .kind = AS_VALUES}, error);
}

static void allow_for_removals(sweep *s) {
    trial *t = s->t;
    const kn_spline *input = t->request->spline;
    for (int a = 0; a < input->axes; a++) {
        s->conditions[a] =
            (request_axes(t->request) >> (unsigned)a & 1U) != 0 ? removal_conditions(t, a) : NULL;
    }
    s->everywhere = trial_allocate(t, input->dimension, sizeof(double));
    for (slong c = 0; s->kind != AS_DERIVATIVE && c < input->dimension; c++) {
        s->everywhere[c] = t->gamma * largest_coordinate(input, c);
    }
    double least = INFINITY;
    double most = 0;
    for (slong n = 0; input->weights != NULL && n < spline_point_count(input); n++) {
        double weight = fabs(nearest_double(input->weights + n));
        least = weight > 0 ? fmin(least, weight) : least;
        most = fmax(most, weight);
    }
    s->weight_ratio = pow(fmax(most / least, 1), (double)FLINT_MAX(query_order(&s->second_ask), 1));
}

static void note_scaled_weights(trial *t, const kn_spline *true_one) {
    const kn_spline *answer = t->answer->spline;
    if (answer->weights != NULL && true_one->weights != NULL &&
        spline_point_count(answer) == spline_point_count(true_one) &&
        fabs(nearest_double(answer->weights) / nearest_double(true_one->weights) - 1) >
            fmax(CLOSE, t->gamma)) {
        trial_note(t, NOTE_WEIGHTS_SCALED);
    }
}

kn_status grade_function(trial *t, kn_error *error) {
    const operation_request *request = t->request;
    const kn_spline *input = request->spline;
    const kn_spline *true_one = t->answerable ? t->truth.made.spline : input;
    sweep s = {t, request->what->grading, .along = (int)request_integer(request, ARG_ALONG)};
    bool keeps = (request->what->traits & KEEPS_FUNCTION) != 0 && true_one->axes == input->axes;
    /* The derivative of a quotient has many forms. */
    bool any_form = s.kind == AS_DERIVATIVE && input->weights != NULL;
    t->reference = keeps ? input : true_one;
    TRY(align_answer(&s.answer, t, true_one, t->answerable && !any_form, error));
    if (s.answer.spline == NULL) {
        return KN_OK;
    }
    note_scaled_weights(t, true_one);
    if (s.kind == AS_DERIVATIVE) {
        TRY(request_orders(s.second_ask.derivative, request, 1, error));
    }
    if (s.kind == AS_DERIVATIVE || request->arguments[ARG_VALUE].count > 0) {
        s.second = input;
    } else if (s.kind == AS_REDUCTION && t->answerable) {
        s.second = true_one;
    }
    s.integrals = s.kind == AS_ANTIDERIVATIVE ? integral_tolerances(t, s.along)
                  : s.kind == AS_INTEGRAL     ? interval_tolerances(t)
                                              : NULL;
    if (s.kind == AS_REDUCTION || any_form ||
        ((request->what->required | request->what->optional) & ARG(BY)) != 0) {
        allow_for_removals(&s);
    }
    return weigh_cells(&s, error);
}
