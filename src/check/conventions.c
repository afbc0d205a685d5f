#include "check/conventions.h"

#include "number/memory.h"

/* Wrapping moves x by at most this many times u (|x| + |a| + |b|): a rounding each for the period,
 * the difference, the whole periods and the sum. */
enum { DRIFTS = 4 };

/* The scratch holds a parameter, then these. */
enum { WRAPPED = MAX_AXES, SPARE, SCRATCH };

kn_status referee_init(referee *self, const kn_spline *spline, const check_options *options,
                       kn_error *error) {
    *self = (referee){.options = *options, .scratch = rationals_new(SCRATCH)};
    return judge_init(&self->sound, spline, &options->ask, options->format, &options->bounds,
                      error);
}

void referee_clear(referee *self) {
    judge_clear(&self->sound);
    judge_clear(&self->from_left);
    rationals_free(self->scratch, SCRATCH);
}

/* From the parameter, in the first period, to a knot. */
static double distance_to(const fmpq *knot, referee *self, const parameter *at, int a) {
    const axis *along = self->sound.spline->axis + a;
    if (at->exact == NULL && !along->periodic) {
        return fabs(at->value[a] - wide_double(wide_from_rational(knot)));
    }
    fmpq *x = self->scratch + WRAPPED;
    slong span = 0;
    parameter_exactly(x, at, a);
    (void)axis_locate(&span, x, along, self->options.ask.side, OUTSIDE_SUM, NULL);
    fmpq_sub(x, x, knot);
    return fabs(wide_double(wide_from_rational(x)));
}

/* Which limit a knot gets is a convention, unless the user has named one. */
static bool grade_from_left(verdict *left, referee *self, const result_row *row,
                            const slong spans[MAX_AXES]) {
    const check_options *options = &self->options;
    const kn_spline *spline = self->sound.spline;
    bool at_knot = is_beyond_knots(spans);
    for (int a = 0; !at_knot && a < spline->axes; a++) {
        at_knot = distance_to(spline->axis[a].knots + spans[a], self, &row->at, a) == 0;
    }
    query ask = options->ask;
    ask.side = SIDE_LEFT;
    return at_knot && !options->side_given &&
           (self->from_left.source != NULL ||
            judge_init(&self->from_left, spline, &ask, options->format, &options->bounds, NULL) ==
                KN_OK) &&
           judge_row(left, &self->from_left, row, options->required, NULL) == KN_OK;
}

static bool is_exact_difference(const fmpq *a, const fmpq *b, referee *self) {
    fmpq *exact = self->scratch + WRAPPED;
    fmpq *rounded = self->scratch + SPARE;
    fmpq_sub(exact, a, b);
    fmpq_set(rounded, exact);
    return round_rational(rounded, self->options.format) && fmpq_equal(exact, rounded);
}

/* What one rounding may move the parameter by; 0 unless that can take it across a knot. One that
 * lands on a knot by exact steps stays there. */
static double drift_near_knot(referee *self, const parameter *at, int a, slong span) {
    const axis *along = self->sound.spline->axis + a;
    number_format format = self->options.format;
    double drift = unit_roundoff(format) * wrapping_reach(along, at->value[a], span, format);
    if (drift == 0 || !isfinite(drift)) {
        return 0;
    }
    double nearest = fmin(distance_to(along->knots + span, self, at, a),
                          distance_to(along->knots + span + 1, self, at, a));
    parameter_exactly(self->scratch + a, at, a);
    bool stays = nearest == 0 && is_exact_difference(self->scratch + a, axis_start(along), self) &&
                 is_exact_difference(axis_end(along), axis_start(along), self);
    return stays || nearest > DRIFTS * drift ? 0 : drift;
}

static bool passes_after_drifting(verdict *there, referee *self, const result_row *row,
                                  const slong spans[MAX_AXES]) {
    pass_mark required = self->options.required;
    int axes = self->sound.spline->axes;
    double drifts[MAX_AXES] = {0};
    slong places = 1;
    for (int a = 0; !pass_mark_is_strict(required) && !is_beyond_knots(spans) && a < axes; a++) {
        drifts[a] = drift_near_knot(self, &row->at, a, spans[a]);
        places *= drifts[a] > 0 ? 2 * DRIFTS + 1 : 1;
    }
    result_row moved = *row;
    moved.at.exact = self->scratch;
    for (slong place = 0; places > 1 && place < places; place++) {
        slong rest = place;
        for (int a = 0; a < axes; a++) {
            parameter_exactly(self->scratch + a, &row->at, a);
            rational_from_double(self->scratch + SPARE,
                                 drifts[a] * (double)(rest % (2 * DRIFTS + 1) - DRIFTS));
            fmpq_add(self->scratch + a, self->scratch + a, self->scratch + SPARE);
            rest /= drifts[a] > 0 ? 2 * DRIFTS + 1 : 1;
        }
        if (judge_row(there, &self->sound, &moved, required, NULL) == KN_OK && there->passes) {
            return true;
        }
    }
    return false;
}

/* A row that fails either way is graded against the limit that it is far nearer to. */
static bool is_far_nearer(const verdict *left, const verdict *own) {
    return left->normwise < own->normwise / 8 &&
           fabs(left->result - left->rounded) <= fabs(own->result - own->rounded);
}

kn_status referee_row(verdict *found, piece_kind *piece, referee *self, const result_row *row,
                      kn_error *error) {
    *piece = PIECE_OWN;
    TRY(judge_row(found, &self->sound, row, self->options.required, error));
    if (found->passes) {
        return KN_OK;
    }
    true_value own;
    verdict left = {.normwise = INFINITY};
    verdict other;
    TRY(truth_at(&own, self->sound.source, &row->at, error));
    bool as_left = grade_from_left(&left, self, row, own.spans) && left.passes;
    if (!as_left && !passes_after_drifting(&other, self, row, own.spans)) {
        *piece = is_far_nearer(&left, found) ? PIECE_LEFT : PIECE_OWN;
        *found = *piece == PIECE_LEFT ? left : *found;
        return KN_OK;
    }
    other = as_left ? left : other;
    /* The other piece may be far narrower or larger than the row's own, and its tolerance too. */
    TRY(truth_at(&own, self->sound.source, &row->at, error));
    if (other.unverified == DOUBT_NONE && judge_would_lend(&self->sound, other.loosest)) {
        *piece = as_left ? PIECE_LEFT : PIECE_WRAPPED;
        *found = other;
    } else {
        found->passes = true;
        found->telling = false;
        found->unverified = DOUBT_OTHER_PIECE;
    }
    return KN_OK;
}
