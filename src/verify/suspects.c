#include "verify/suspects.h"

#include "number/memory.h"

/* A parameter may be snapped from this far, as a part of the domain, or of 1 if that is longer. */
#define WIDEST_SNAP 1e-3

/* The splines and queries that a faulty program evaluates in place of the right one. */
typedef enum {
    VARIANT_SOUND,
    VARIANT_OTHER_SIDE,
    VARIANT_UNWEIGHTED,
    VARIANT_PREMULTIPLIED,
    VARIANT_HOMOGENEOUS,
    VARIANT_HOMOGENEOUS_VALUE,
    VARIANT_UNIT_KNOTS,
    VARIANT_UNIT_DOMAIN,
    VARIANT_SINGLE,
    VARIANT_KINDS
} variant_kind;

typedef struct {
    bool tried;
    kn_spline *spline;
    judge judge; /* without a source if the variant does not apply */
    double origin[MAX_AXES];
    double length[MAX_AXES];
} variant;

struct suspects {
    const judge *sound;
    limits bounds;
    variant variants[VARIANT_KINDS];
    prediction *homogeneous; /* dimension + 1 */
    fmpq *scratch;           /* MAX_AXES */
};

suspects *suspects_new(const judge *sound, const limits *bounds) {
    suspects *self = allocate(1, sizeof *self);
    self->sound = sound;
    self->bounds = *bounds;
    self->homogeneous = allocate(sound->spline->dimension + 1, sizeof(prediction));
    self->scratch = rationals_new(MAX_AXES);
    return self;
}

void suspects_free(suspects *self) {
    if (self == NULL) {
        return;
    }
    for (int kind = 0; kind < VARIANT_KINDS; kind++) {
        judge_clear(&self->variants[kind].judge);
        spline_free(self->variants[kind].spline);
    }
    flint_free(self->homogeneous);
    rationals_free(self->scratch, MAX_AXES);
    flint_free(self);
}

static kn_spline *reweighted(const kn_spline *spline, variant_kind kind) {
    spline_data data = spline_data_of(spline);
    slong count = spline_point_count(spline);
    bool lifted = kind == VARIANT_HOMOGENEOUS || kind == VARIANT_HOMOGENEOUS_VALUE;
    data.dimension += lifted;
    fmpq *points = rationals_new(count * data.dimension);
    for (slong n = 0; kind != VARIANT_UNWEIGHTED && n < count * data.dimension; n++) {
        const fmpq *weight = spline->weights + n / data.dimension;
        if (lifted) {
            spline_homogeneous(points + n, spline, n / data.dimension, n % data.dimension);
        } else if (fmpq_is_zero(weight)) {
            fmpq_set(points + n, spline->points + n);
        } else {
            fmpq_div(points + n, spline->points + n, weight);
        }
    }
    data.points = kind == VARIANT_UNWEIGHTED ? data.points : points;
    data.weights = kind == VARIANT_PREMULTIPLIED ? data.weights : NULL;
    if (kind == VARIANT_UNWEIGHTED) {
        data.axis[0].weight_functions = data.axis[1].weight_functions = NULL;
    }
    kn_spline *result = NULL;
    (void)spline_new(&result, &data, &no_limits, NULL);
    rationals_free(points, count * data.dimension);
    return result;
}

/* Each knot becomes (t - origin)/length, computed in doubles. NULL if that changes nothing. */
static kn_spline *normalised(variant *made, const kn_spline *spline, bool by_domain) {
    spline_data data = spline_data_of(spline);
    fmpq *knots[MAX_AXES] = {NULL, NULL};
    bool changed = false;
    bool finite = true;
    for (int a = 0; a < spline->axes; a++) {
        axis_data *along = data.axis + a;
        const fmpq *first = by_domain ? axis_start(spline->axis + a) : along->knots;
        const fmpq *last =
            by_domain ? axis_end(spline->axis + a) : along->knots + along->knot_count - 1;
        made->origin[a] = round_binary(first, FORMAT_F64);
        made->length[a] = round_binary(last, FORMAT_F64) - made->origin[a];
        changed = changed || made->origin[a] != 0 || made->length[a] != 1;
        knots[a] = rationals_new(along->knot_count);
        for (slong i = 0; finite && i < along->knot_count; i++) {
            double knot =
                (round_binary(along->knots + i, FORMAT_F64) - made->origin[a]) / made->length[a];
            finite = isfinite(knot);
            rational_from_double(knots[a] + i, finite ? knot : 0);
        }
        along->knots = knots[a];
    }
    kn_spline *result = NULL;
    if (changed && finite) {
        (void)spline_new(&result, &data, &no_limits, NULL);
    }
    for (int a = 0; a < spline->axes; a++) {
        rationals_free(knots[a], data.axis[a].knot_count);
    }
    return result;
}

static void make_variant(variant *made, const suspects *self, variant_kind kind) {
    const kn_spline *spline = self->sound->spline;
    query ask = self->sound->ask;
    bool differentiated = ask.derivative[0] + ask.derivative[1] > 0;
    if (kind == VARIANT_OTHER_SIDE) {
        ask.side = ask.side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
    } else if (kind == VARIANT_UNIT_KNOTS || kind == VARIANT_UNIT_DOMAIN) {
        spline = made->spline = normalised(made, spline, kind == VARIANT_UNIT_DOMAIN);
    } else if (kind == VARIANT_SINGLE) {
        if (self->sound->format != FORMAT_F32) {
            (void)spline_read_as(&made->spline, spline, FORMAT_F32, NULL);
        }
        spline = made->spline;
    } else {
        bool applies = kind == VARIANT_UNWEIGHTED
                           ? spline->weights != NULL || spline_has_weight_functions(spline)
                           : spline->weights != NULL && !ask.basis &&
                                 (kind == VARIANT_PREMULTIPLIED || differentiated);
        spline = made->spline = applies ? reweighted(spline, kind) : NULL;
    }
    if (kind == VARIANT_HOMOGENEOUS_VALUE) {
        ask.derivative[0] = ask.derivative[1] = 0;
    }
    ask.outside = ask.outside == OUTSIDE_ERROR ? OUTSIDE_EXTEND : ask.outside;
    if (spline != NULL) {
        (void)judge_init(&made->judge, spline, &ask, self->sound->format, &self->bounds, NULL);
    }
}

static const judge *judge_of(suspects *self, variant_kind kind) {
    variant *made = self->variants + kind;
    if (kind == VARIANT_SOUND) {
        return self->sound;
    }
    if (!made->tried) {
        made->tried = true;
        make_variant(made, self, kind);
    }
    return made->judge.source != NULL ? &made->judge : NULL;
}

/* One attempt to explain a row. */
typedef struct {
    suspects *all;
    variant_kind kind;
    const result_row *row;
    const parameter *at;
} attempt;

static bool predict_plainly(prediction *results, attempt job) {
    const judge *by = judge_of(job.all, job.kind);
    true_value value;
    true_scales sizes;
    if (by == NULL || truth_at(&value, by->source, job.at, NULL) != KN_OK ||
        truth_scales(&sizes, by->source, false, NULL) != KN_OK) {
        return false;
    }
    for (slong c = 0; c < judge_row_width(by); c++) {
        slong column = judge_column(by, &value, job.row, c);
        results[c] = (prediction){0, 0};
        if (column >= 0) {
            const true_number *number = value.numbers + column;
            results[c].value =
                isfinite(number->rounded) ? number->rounded + number->excess : number->value;
            results[c].rounding = unit_roundoff(by->format) * sizes.scales[column].normwise;
        }
    }
    return true;
}

static bool predict_at(prediction *results, attempt job, parameter at) {
    job.at = &at;
    return predict_plainly(results, job);
}

static bool predict_normalised_parameter(prediction *results, attempt job) {
    const variant *made = job.all->variants + job.kind;
    if (judge_of(job.all, job.kind) == NULL) {
        return false;
    }
    parameter at = {.exact = NULL};
    for (int a = 0; a < made->spline->axes; a++) {
        at.value[a] = (job.at->value[a] - made->origin[a]) / made->length[a];
    }
    return predict_at(results, job, at);
}

static bool predict_single_parameter(prediction *results, attempt job) {
    const double *x = job.at->value;
    return predict_at(results, job, (parameter){{(double)(float)x[0], (double)(float)x[1]}, NULL});
}

/* Moves each parameter that is near a knot onto the knot below it, or above it. */
static bool predict_snapped(prediction *results, attempt job, bool upwards) {
    const kn_spline *spline = job.all->sound->spline;
    parameter at = {.exact = job.all->scratch};
    bool moved = false;
    for (int a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        fmpq *x = job.all->scratch + a;
        rational_from_double(x, job.at->value[a]);
        slong below = axis_knots_below(along, x, upwards);
        const fmpq *knot = axis_knot(along, upwards ? below : below - 1);
        double length =
            round_binary(axis_end(along), FORMAT_F64) - round_binary(axis_start(along), FORMAT_F64);
        double distance = fabs(round_binary(knot, FORMAT_F64) - job.at->value[a]);
        if (distance > 0 && distance <= WIDEST_SNAP * fmax(length, 1)) {
            fmpq_set(x, knot);
            moved = true;
        }
        at.value[a] = round_binary(x, FORMAT_F64);
    }
    return moved && predict_at(results, job, at);
}

static bool predict_snapped_down(prediction *results, attempt job) {
    return predict_snapped(results, job, false);
}

static bool predict_snapped_up(prediction *results, attempt job) {
    return predict_snapped(results, job, true);
}

/* The numerator's derivative, divided by the last number of the attempt's variant; or, for the
 * sound variant, not divided at all. */
static bool predict_homogeneous(prediction *results, attempt job) {
    slong width = job.all->sound->spline->dimension;
    prediction *lifted = job.all->homogeneous;
    prediction divisor = {1, 0};
    if (job.kind != VARIANT_SOUND) {
        if (!predict_plainly(lifted, job)) {
            return false;
        }
        divisor = lifted[width];
    }
    job.kind = VARIANT_HOMOGENEOUS;
    if (divisor.value == 0 || !predict_plainly(lifted, job)) {
        return false;
    }
    for (slong c = 0; c < width; c++) {
        results[c].value = lifted[c].value / divisor.value;
        results[c].rounding = (lifted[c].rounding + fabsl(results[c].value) * divisor.rounding) /
                              fabsl(divisor.value);
    }
    return true;
}

static const struct {
    cause fault;
    variant_kind kind;
    bool (*predict)(prediction *results, attempt job);
} suspect_table[] = {
    {CAUSE_PRINTED_DIGITS, VARIANT_SOUND, predict_plainly},
    {CAUSE_LEFT_LIMIT, VARIANT_OTHER_SIDE, predict_plainly},
    {CAUSE_WEIGHTS_IGNORED, VARIANT_UNWEIGHTED, predict_plainly},
    {CAUSE_WEIGHTS_PREMULTIPLIED, VARIANT_PREMULTIPLIED, predict_plainly},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_HOMOGENEOUS, predict_homogeneous},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_HOMOGENEOUS_VALUE, predict_homogeneous},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_SOUND, predict_homogeneous},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_SOUND, predict_snapped_down},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_SOUND, predict_snapped_up},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_OTHER_SIDE, predict_snapped_down},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_OTHER_SIDE, predict_snapped_up},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_KNOTS, predict_plainly},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_KNOTS, predict_normalised_parameter},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_DOMAIN, predict_plainly},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_DOMAIN, predict_normalised_parameter},
    {CAUSE_SINGLE_PRECISION, VARIANT_SINGLE, predict_single_parameter},
    {CAUSE_SINGLE_PRECISION, VARIANT_SINGLE, predict_plainly},
    {CAUSE_SINGLE_PRECISION, VARIANT_SOUND, predict_single_parameter},
    {CAUSE_SINGLE_PRECISION, VARIANT_SOUND, predict_plainly},
};

const int suspect_count = (int)LENGTH_OF(suspect_table);

cause suspect_cause(int suspect) {
    return suspect_table[suspect].fault;
}

bool suspect_predict(prediction *results, suspects *self, int suspect, const result_row *row,
                     const parameter *at) {
    return suspect_table[suspect].predict(results,
                                          (attempt){self, suspect_table[suspect].kind, row, at});
}
