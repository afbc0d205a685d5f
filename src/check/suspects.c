#include "check/suspects.h"

#include "number/memory.h"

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
    VARIANT_PIECE, /* one span of a curve, continued beyond its ends */
    VARIANT_KINDS
} variant_kind;

typedef struct {
    bool tried;
    kn_spline *spline;
    judge judge; /* without a source if the variant does not apply */
} variant;

/* Within a cluster of knots, a tolerance reaches past the first. */
enum { FARTHEST_STEP = 4 };

struct suspects {
    const judge *sound;
    limits bounds;
    variant variants[VARIANT_KINDS];
    slong piece_span;
    const knot_line *lines;
    prediction *homogeneous; /* dimension + 1 */
    fmpq *scratch;           /* MAX_AXES */
};

suspects *suspects_new(const judge *sound, const knot_line *lines, const limits *bounds) {
    suspects *self = allocate(1, sizeof *self);
    self->sound = sound;
    self->lines = lines;
    self->bounds = *bounds;
    self->homogeneous = allocate(sound->spline->dimension + 1, sizeof(prediction));
    self->scratch = rationals_new(MAX_AXES);
    return self;
}

void suspects_free(suspects *self) {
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
    for (int a = 0; a < spline->axes; a++) {
        data.axis[a].weight_functions = NULL;
    }
    kn_spline *result = NULL;
    (void)spline_new(&result, &data, &no_limits, NULL);
    rationals_free(points, count * data.dimension);
    return result;
}

/* x mapped to [0, 1], in doubles, from the domain or from the range of all knots. */
static double normalise(const knot_line *line, variant_kind kind, double x) {
    bool by_domain = kind == VARIANT_UNIT_DOMAIN || line->along->periodic;
    double first = by_domain ? line->start : line->knots[0];
    double last = by_domain ? line->end : line->knots[axis_knot_count(line->along) - 1];
    return (x - first) / (last - first);
}

/* NULL if that changes nothing. */
static kn_spline *normalised(const suspects *self, variant_kind kind) {
    spline_data data = spline_data_of(self->sound->spline);
    fmpq *knots[MAX_AXES] = {NULL};
    bool changed = false;
    bool finite = true;
    for (int a = 0; a < data.axes; a++) {
        const double *old =
            self->lines[a].knots + (data.axis[a].knots - self->lines[a].along->knots);
        data.axis[a].knots = knots[a] = rationals_new(data.axis[a].knot_count);
        for (slong i = 0; i < data.axis[a].knot_count; i++) {
            double knot = normalise(self->lines + a, kind, old[i]);
            changed = changed || knot != old[i];
            finite = finite && isfinite(knot);
            rational_from_double(knots[a] + i, finite ? knot : 0);
        }
    }
    kn_spline *result = NULL;
    if (changed && finite) {
        (void)spline_new(&result, &data, &no_limits, NULL);
    }
    for (int a = 0; a < data.axes; a++) {
        rationals_free(knots[a], data.axis[a].knot_count);
    }
    return result;
}

static void make_variant(variant *made, const suspects *self, variant_kind kind) {
    const kn_spline *spline = self->sound->spline;
    query ask = self->sound->ask;
    bool differentiated = false;
    for (int a = 0; a < spline->axes; a++) {
        differentiated = differentiated || ask.derivative[a] > 0;
        ask.derivative[a] *= kind != VARIANT_HOMOGENEOUS_VALUE;
    }
    if (kind == VARIANT_OTHER_SIDE) {
        ask.side = ask.side == SIDE_LEFT ? SIDE_RIGHT : SIDE_LEFT;
    } else if (kind == VARIANT_UNIT_KNOTS || kind == VARIANT_UNIT_DOMAIN) {
        spline = made->spline = normalised(self, kind);
    } else if (kind == VARIANT_SINGLE) {
        (void)spline_read_as(&made->spline, spline, FORMAT_F32, NULL);
        spline = made->spline;
    } else {
        bool applies = kind == VARIANT_UNWEIGHTED
                           ? spline->weights != NULL || spline_has_weight_functions(spline)
                           : spline->weights != NULL && !ask.basis &&
                                 (kind == VARIANT_PREMULTIPLIED || differentiated);
        spline = made->spline = applies ? reweighted(spline, kind) : NULL;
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
    int step; /* to which knot a parameter is snapped: 1 is the next above, -2 the second below */
} attempt;

static bool predict_plainly(prediction *results, attempt job) {
    const judge *by = judge_of(job.all, job.kind);
    true_value value;
    if (by == NULL || truth_at(&value, by->source, job.at, NULL) != KN_OK) {
        return false;
    }
    for (slong c = 0; c < judge_row_width(by); c++) {
        slong column = judge_column(by, &value, job.row, c);
        results[c] = (prediction){0, 0};
        if (column >= 0) {
            results[c].value = value.numbers[column].rounded + true_excess(value.numbers + column);
            if (truth_tolerance(&results[c].allowed, by->source, column, NULL) != KN_OK) {
                return false;
            }
        }
    }
    return true;
}

static bool predict_at(prediction *results, attempt job, parameter at) {
    job.at = &at;
    return predict_plainly(results, job);
}

static bool predict_normalised_parameter(prediction *results, attempt job) {
    parameter at = {.exact = NULL};
    for (int a = 0; a < job.all->sound->spline->axes; a++) {
        at.value[a] = normalise(job.all->lines + a, job.kind, job.at->value[a]);
    }
    return predict_at(results, job, at);
}

static bool predict_single_parameter(prediction *results, attempt job) {
    parameter at = {.exact = NULL};
    for (int a = 0; a < job.all->sound->spline->axes; a++) {
        at.value[a] = (double)(float)job.at->value[a];
    }
    return predict_at(results, job, at);
}

/* Moves each parameter that is near a knot onto it. */
static bool predict_snapped(prediction *results, attempt job) {
    int axes = job.all->sound->spline->axes;
    const fmpq *knots[MAX_AXES];
    bool moved = false;
    for (int a = 0; a < axes; a++) {
        knots[a] = knot_near(job.all->lines + a, job.at->value[a], job.step);
        moved = moved || knots[a] != NULL;
    }
    parameter at = {.exact = job.all->scratch};
    for (int a = 0; moved && a < axes; a++) {
        if (knots[a] != NULL) {
            fmpq_set(job.all->scratch + a, knots[a]);
        } else {
            rational_from_double(job.all->scratch + a, job.at->value[a]);
        }
        at.value[a] = round_binary(job.all->scratch + a, FORMAT_F64);
    }
    return moved && predict_at(results, job, at);
}

static void choose_piece(suspects *self, slong span) {
    variant *made = self->variants + VARIANT_PIECE;
    if (made->tried && self->piece_span == span) {
        return;
    }
    judge_clear(&made->judge);
    spline_free(made->spline);
    made->tried = true;
    self->piece_span = span;
    spline_data data = spline_data_of(self->sound->spline);
    slong first = span - data.axis[0].degree;
    data.axis[0].knots += first;
    data.axis[0].points = data.axis[0].degree + 1;
    data.axis[0].knot_count = 2 * data.axis[0].points;
    data.points += first * data.dimension;
    data.weights = data.weights != NULL ? data.weights + first : NULL;
    query ask = self->sound->ask;
    ask.outside = OUTSIDE_EXTEND;
    if (spline_new(&made->spline, &data, &no_limits, NULL) == KN_OK) {
        (void)judge_init(&made->judge, made->spline, &ask, self->sound->format, &self->bounds,
                         NULL);
    }
}

/* A tolerance in the search for the span leaves the parameter alone, but takes the piece on the far
 * side of a nearby knot. */
static bool predict_next_piece(prediction *results, attempt job) {
    const kn_spline *spline = job.all->sound->spline;
    const axis *along = spline->axis;
    if (spline->axes > 1 || along->periodic || job.all->sound->ask.basis ||
        spline_has_weight_functions(spline)) {
        return false;
    }
    const fmpq *knot = knot_near(job.all->lines, job.at->value[0], job.step);
    slong span = knot != NULL ? axis_knots_below(along, knot, job.step > 0) - 1 : NO_SPAN;
    if (span < along->degree || span >= along->functions) {
        return false;
    }
    choose_piece(job.all, span);
    return predict_plainly(results, job);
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
        results[c].allowed =
            (lifted[c].allowed + fabs(results[c].value) * divisor.allowed) / fabs(divisor.value);
    }
    return true;
}

typedef struct {
    cause fault;
    variant_kind kind;
    bool (*predict)(prediction *results, attempt job);
} suspicion;

static const suspicion plain_suspects[] = {
    {CAUSE_PRINTED_DIGITS, VARIANT_SOUND, predict_plainly},
    {CAUSE_LEFT_LIMIT, VARIANT_OTHER_SIDE, predict_plainly},
    {CAUSE_WEIGHTS_IGNORED, VARIANT_UNWEIGHTED, predict_plainly},
    {CAUSE_WEIGHTS_PREMULTIPLIED, VARIANT_PREMULTIPLIED, predict_plainly},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_HOMOGENEOUS, predict_homogeneous},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_HOMOGENEOUS_VALUE, predict_homogeneous},
    {CAUSE_HOMOGENEOUS_DERIVATIVE, VARIANT_SOUND, predict_homogeneous},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_KNOTS, predict_plainly},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_KNOTS, predict_normalised_parameter},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_DOMAIN, predict_plainly},
    {CAUSE_KNOTS_NORMALISED, VARIANT_UNIT_DOMAIN, predict_normalised_parameter},
    {CAUSE_SINGLE_PRECISION, VARIANT_SOUND, predict_plainly},
    {CAUSE_SINGLE_PRECISION, VARIANT_SINGLE, predict_single_parameter},
    {CAUSE_SINGLE_PRECISION, VARIANT_SINGLE, predict_plainly},
    {CAUSE_SINGLE_PRECISION, VARIANT_SOUND, predict_single_parameter},
};

/* Each of these is a suspect for every step. */
static const suspicion snapping_suspects[] = {
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_SOUND, predict_snapped},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_OTHER_SIDE, predict_snapped},
    {CAUSE_SNAPPED_TO_KNOT, VARIANT_PIECE, predict_next_piece},
};

const int suspect_count =
    (int)(LENGTH_OF(plain_suspects) + LENGTH_OF(snapping_suspects) * 2 * FARTHEST_STEP);

static suspicion suspicion_of(int *step, int suspect) {
    int index = suspect - (int)LENGTH_OF(plain_suspects);
    if (index < 0) {
        return plain_suspects[suspect];
    }
    int turn = index / (int)LENGTH_OF(snapping_suspects);
    *step = (turn / 2 + 1) * (turn % 2 == 0 ? -1 : 1);
    return snapping_suspects[index % LENGTH_OF(snapping_suspects)];
}

cause suspect_cause(int suspect) {
    int step = 0;
    return suspicion_of(&step, suspect).fault;
}

bool suspect_predict(prediction *results, suspects *self, int suspect, const result_row *row,
                     const parameter *at) {
    int step = 0;
    suspicion which = suspicion_of(&step, suspect);
    return which.predict(results, (attempt){self, which.kind, row, at, step});
}
