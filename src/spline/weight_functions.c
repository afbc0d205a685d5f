#include "spline/weight_functions.h"

#include "number/memory.h"

const char *const space_names[SPACE_UNNAMED] = {"hyperbolic", "trigonometric", "exponential"};
const char *const space_parameter_names[SPACE_UNNAMED] = {"tension", "frequency", "rates"};

weight_functions *weight_functions_new(slong count, space_kind space) {
    weight_functions *self = allocate(1, sizeof *self);
    self->count = count;
    self->space = space;
    self->functions = space == SPACE_UNNAMED ? allocate(count, sizeof(weight_function)) : NULL;
    return self;
}

void weight_function_start(weight_function *w, slong pieces) {
    w->pieces = pieces;
    w->expressions = allocate(pieces, sizeof(expression *));
    w->breaks = rationals_new(pieces + 1);
}

kn_status weight_functions_parse(weight_functions **result, const char *const *sources, slong count,
                                 kn_error *error) {
    *result = weight_functions_new(count, SPACE_UNNAMED);
    for (slong k = 0; k < count; k++) {
        weight_function *w = (*result)->functions + k;
        weight_function_start(w, 1);
        kn_status status = expression_parse(w->expressions, sources[k], &no_limits, error);
        if (status != KN_OK) {
            weight_functions_free(*result);
            *result = NULL;
            return status;
        }
    }
    return KN_OK;
}

weight_functions *weight_functions_copy(const weight_functions *source) {
    if (source == NULL) {
        return NULL;
    }
    weight_functions *copy = weight_functions_new(source->count, source->space);
    copy->parameter = source->parameter != NULL ? expression_copy(source->parameter) : NULL;
    copy->rates = rationals_copy(source->rates, source->count);
    for (slong k = 0; copy->functions != NULL && k < source->count; k++) {
        const weight_function *from = source->functions + k;
        weight_function *to = copy->functions + k;
        *to = *from;
        to->expressions = allocate(from->pieces, sizeof(expression *));
        for (slong j = 0; j < from->pieces; j++) {
            to->expressions[j] = expression_copy(from->expressions[j]);
        }
        to->breaks = rationals_copy(from->breaks, from->pieces + 1);
        to->jumps = rationals_copy(from->jumps, 2 * from->jump_count);
    }
    return copy;
}

void weight_functions_free(weight_functions *self) {
    if (self == NULL) {
        return;
    }
    for (slong k = 0; self->functions != NULL && k < self->count; k++) {
        weight_function *w = self->functions + k;
        for (slong j = 0; j < w->pieces; j++) {
            expression_free(w->expressions[j]);
        }
        flint_free(w->expressions);
        rationals_free(w->breaks, w->pieces + 1);
        rationals_free(w->jumps, 2 * w->jump_count);
    }
    flint_free(self->functions);
    expression_free(self->parameter);
    rationals_free(self->rates, self->count);
    flint_free(self);
}

/* Jumps that rounding has brought together become one. */
static void merge_jumps(weight_function *w) {
    slong kept = 0;
    for (slong j = 0; j < w->jump_count; j++) {
        fmpq *jump = w->jumps + 2 * j;
        fmpq *next = w->jumps + 2 * kept;
        if (kept > 0 && fmpq_equal(next - 2, jump)) {
            fmpq_add(next - 1, next - 1, jump + 1);
        } else {
            fmpq_set(next, jump);
            fmpq_set(next + 1, jump + 1);
            kept++;
        }
    }
    fmpq *merged = rationals_copy(w->jumps, 2 * kept);
    rationals_free(w->jumps, 2 * w->jump_count);
    w->jumps = merged;
    w->jump_count = kept;
}

bool weight_functions_round(weight_functions *self, const arith *ar) {
    bool finite = true;
    for (slong k = 0; self != NULL && self->functions != NULL && k < self->count; k++) {
        weight_function *w = self->functions + k;
        for (slong j = 0; !w->periodic && j <= w->pieces; j++) {
            finite = finite && arith_round(w->breaks + j, ar);
        }
        for (slong j = 0; !w->periodic && j < 2 * w->jump_count; j++) {
            finite = finite && arith_round(w->jumps + j, ar);
        }
        merge_jumps(w);
    }
    return finite;
}

static void describe_function(text *out, const weight_function *w) {
    const char *source = w->expressions[0]->source;
    if (w->pieces == 1) {
        text_add(out, excerpt_of(source, strlen(source)).text);
    } else {
        text_printf(out, "%ld pieces", w->pieces);
    }
    text_add(out, w->periodic ? " (periodic)" : "");
    text_add(out, w->jump_count > 0 ? " (with jumps)" : "");
}

void weight_functions_describe(text *out, const weight_functions *self) {
    if (self->space != SPACE_UNNAMED) {
        text_printf(out, "%s, %s ", space_names[self->space], space_parameter_names[self->space]);
    }
    if (self->parameter != NULL) {
        text_add(out, excerpt_of(self->parameter->source, strlen(self->parameter->source)).text);
        return;
    }
    for (slong k = 0; k < self->count; k++) {
        text_add(out, k > 0 ? ", " : "");
        if (self->rates != NULL) {
            text_add(out, excerpt_of_rational(self->rates + k).text);
        } else {
            describe_function(out, self->functions + k);
        }
    }
}

/* How many of the sorted numbers, `stride` apart, are less than x, or with `or_equal` at most x. */
static slong count_below(const fmpq *numbers, slong count, slong stride, const fmpq_t x,
                         bool or_equal) {
    slong low = 0;
    while (low < count) {
        slong middle = low + (count - low) / 2;
        if (fmpq_cmp(numbers + middle * stride, x) < (or_equal ? 1 : 0)) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

/* Splits x into whole periods and a rest. Initialises both. */
static void reduce(fmpq_t shift, fmpq_t rest, const weight_function *w, const fmpq_t x, bool left) {
    fmpq_init(shift);
    fmpq_init(rest);
    if (w->periodic) {
        fmpz_t turns;
        fmpz_init(turns);
        fmpq_sub(shift, w->breaks + w->pieces, w->breaks);
        fmpq_sub(rest, x, w->breaks);
        fmpq_div(rest, rest, shift);
        fmpz_fdiv_q(turns, fmpq_numref(rest), fmpq_denref(rest));
        fmpz_sub_ui(turns, turns, left && fmpz_is_one(fmpq_denref(rest)) ? 1 : 0);
        fmpq_mul_fmpz(shift, shift, turns);
        fmpz_clear(turns);
    }
    fmpq_sub(rest, x, shift);
}

void weight_piece_at(weight_piece *piece, const weight_function *w, const fmpq_t x, bool left) {
    fmpq_t rest;
    reduce(piece->shift, rest, w, x, left);
    piece->formula = w->expressions[count_below(w->breaks + 1, w->pieces - 1, 1, rest, !left)];
    fmpq_clear(rest);
}

void weight_next_event(fmpq_t end, const weight_function *w, const fmpq_t x) {
    fmpq_t shift;
    fmpq_t rest;
    reduce(shift, rest, w, x, false);
    slong next_break = count_below(w->breaks + 1, w->pieces - 1, 1, rest, true) + 1;
    slong next_jump = count_below(w->jumps, w->jump_count, 2, rest, true);
    const fmpq *events[] = {next_break < w->pieces || w->periodic ? w->breaks + next_break : NULL,
                            next_jump < w->jump_count ? w->jumps + 2 * next_jump : NULL};
    for (slong e = 0; e < LENGTH_OF(events); e++) {
        if (events[e] != NULL) {
            fmpq_add(rest, events[e], shift);
            fmpq_set(end, fmpq_cmp(rest, end) < 0 ? rest : end);
        }
    }
    fmpq_clear(shift);
    fmpq_clear(rest);
}

const fmpq *weight_jump_at(const weight_function *w, const fmpq_t x) {
    if (w->jump_count == 0) {
        return NULL;
    }
    fmpq_t shift;
    fmpq_t rest;
    reduce(shift, rest, w, x, false);
    slong j = count_below(w->jumps, w->jump_count, 2, rest, false);
    bool found = j < w->jump_count && fmpq_equal(w->jumps + 2 * j, rest);
    fmpq_clear(shift);
    fmpq_clear(rest);
    return found ? w->jumps + 2 * j + 1 : NULL;
}

const fmpq_poly_struct *weight_polynomial(const weight_function *w) {
    const fmpq_poly_struct *p = w->pieces == 1 ? expression_polynomial(w->expressions[0]) : NULL;
    return p != NULL && (!w->periodic || fmpq_poly_degree(p) <= 0) ? p : NULL;
}
