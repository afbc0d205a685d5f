/* Balls of rising precision decide nearly all values; exact arithmetic and structure.h decide zeros
 * and ties. */
#include "evaluate/weighted.h"

#include "number/memory.h"
#include "tchebycheff/scales.h"
#include "tchebycheff/structure.h"
#include "tchebycheff/tchebycheff.h"

/* Each rung of the ladder has twice the bits of the one below. */
enum { RUNGS = 40, SPARE_BITS = 22, VALUES = -1 };

struct weighted {
    problem task;
    slong width;
    run *exact;
    run *ladder[RUNGS];
    slong wanted; /* the bits that the ladder is for */
    /* The search in hand: for VALUES, or for the area of function `index` of this axis. */
    int axis;
    slong index;
    const results *out;
    bool *decided;
    fmpq *rationals;
    /* Of the last value in doubles: */
    fmpq *graded_at;
    number_format format;
};

kn_status weighted_new(weighted **result, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error) {
    weighted *self = *result = allocate(1, sizeof *self);
    TRY(problem_init(&self->task, spline, ask, bounds, error));
    TRY(problem_check_orders(&self->task, error));
    self->exact = run_new(&self->task, &(arith){.kind = ARITH_EXACT});
    self->width = ask != NULL ? query_width(spline, ask) : 1;
    self->decided = allocate(self->width, sizeof *self->decided);
    self->rationals = rationals_new(self->width + 1);
    self->graded_at = rationals_new(MAX_AXES);
    return KN_OK;
}

static void ladder_for(weighted *self, slong wanted) {
    for (int rung = 0; wanted != self->wanted && rung < RUNGS; rung++) {
        run_free(self->ladder[rung]);
        self->ladder[rung] = NULL;
    }
    self->wanted = wanted;
}

void weighted_free(weighted *self) {
    if (self != NULL) {
        ladder_for(self, 0);
        run_free(self->exact);
        problem_clear(&self->task);
        flint_free(self->decided);
        rationals_free(self->rationals, self->width + 1);
        rationals_free(self->graded_at, MAX_AXES);
    }
    flint_free(self);
}

static kn_status rung_of(run **balls, weighted *self, int rung, kn_error *error) {
    slong bits = self->wanted + 64;
    for (int a = 0; a < self->task.spline->axes; a++) {
        bits += 8 * self->task.spline->axis[a].degree;
    }
    TRY(limit_check(&self->task.bounds, LIMIT_PRECISION, bits << rung, "the precision needed",
                    error));
    if (self->ladder[rung] == NULL) {
        self->ladder[rung] =
            run_new(&self->task, &(arith){.kind = ARITH_BALL, .bits = bits << rung});
    }
    *balls = self->ladder[rung];
    return KN_OK;
}

static kn_status compute(const weighted *self, run *bases, kn_error *error) {
    return self->axis == VALUES ? run_values(bases, NULL, error)
                                : run_area(bases, self->axis, self->index, error);
}

static bool is_binary(const results *out) {
    return out->round.digits == 0 && !results_need_exact(out);
}

static void take_exact(weighted *self, slong c, const fmpq_t value) {
    results_take_exact(self->out, c, value);
    self->decided[c] = true;
}

static void take_ball(weighted *self, slong c, const arb_t ball) {
    const results *out = self->out;
    fmpq *middle = self->rationals + self->width;
    if (arb_is_exact(ball) && ball_is_moderate(ball)) {
        arf_get_fmpq(middle, arb_midref(ball));
        take_exact(self, c, middle);
    } else if (is_binary(out) && ball_is_negligible(ball)) { /* any such number rounds as it does */
        fmpq_set_si(middle, arb_is_negative(ball) ? -1 : 1, 1);
        fmpq_div_2exp(middle, middle, NEGLIGIBLE_BITS);
        take_exact(self, c, middle);
        if (out->balls != NULL) {
            arb_zero(out->balls + c);
            arb_add_error_2exp_si(out->balls + c, -NEGLIGIBLE_BITS);
        }
    } else if (!results_need_exact(out) && ball_is_moderate(ball) &&
               arb_rel_accuracy_bits(ball) >= self->wanted + SPARE_BITS) {
        self->decided[c] = results_take_ball(out, c, ball);
    }
}

/* The first number that is open, or the width. */
static slong first_open(const weighted *self) {
    slong c = 0;
    while (c < self->width && self->decided[c]) {
        c++;
    }
    return c;
}

static kn_status try_exactly(weighted *self, kn_error *error) {
    TRY(compute(self, self->exact, error));
    for (slong c = 0; c < self->width; c++) {
        take_exact(self, c, (const fmpq *)self->exact->values + c);
    }
    return KN_OK;
}

static void try_structure(weighted *self, const run *balls) {
    const problem *task = &self->task;
    known_basis bases[MAX_AXES] = {0};
    for (int a = 0; a < task->spline->axes; a++) {
        bool exact = task->spline->axes > 1 &&
                     run_axis(self->exact, task->places + a, BASIS_VALUES, NULL, NULL) == KN_OK;
        bases[a] = (known_basis){balls->bases[a], exact ? self->exact->bases[a] : NULL};
    }
    fmpq *value = self->rationals + self->width;
    for (slong c = 0; c < self->width; c++) {
        if (!self->decided[c] && value_by_structure(value, task, bases, c)) {
            take_exact(self, c, value);
        }
    }
}

/* In a binary format a zero is always decided in the end, by falling below the subnormals. */
static bool may_underflow(const weighted *self, arb_srcptr values) {
    for (slong c = 0; is_binary(self->out) && c < self->width; c++) {
        if (!self->decided[c] && arb_contains_zero(values + c)) {
            return true;
        }
    }
    return false;
}

/* What is open lies in very narrow balls around 0 or a tie. */
static kn_status give_up(const weighted *self, arb_srcptr values, kn_error *error) {
    const results *out = self->out;
    if (results_need_exact(out)) {
        return fail_not_rational(self->task.areas ? "the area" : "the value", error);
    }
    bool shows_balls = out->or_ball && out->texts != NULL;
    for (slong c = 0; c < self->width; c++) {
        if (!self->decided[c] && !ball_is_moderate(values + c)) {
            return FAIL(error, KN_LIMIT, "the value is too large or too small to write out");
        }
        if (!self->decided[c] && shows_balls) {
            print_ball(text_reset(out->texts + c), values + c, self->wanted + 64);
        }
    }
    if (shows_balls) {
        return KN_OK;
    }
    text shown = {0};
    print_ball(&shown, values + first_open(self), self->wanted + 64);
    error_set(error,
              "cannot decide how to round %.300s, which may be exactly 0 or a tie; --round f64 "
              "or --arith ball:BITS gives a value, and --limit precision=N looks further",
              text_string(&shown));
    text_free(&shown);
    return KN_UNDECIDED;
}

/* Climbs until all is decided, or patience ends. */
static kn_status climb(weighted *self, kn_error *error) {
    bool rounded = !results_need_exact(self->out);
    double enough = 0;
    for (int rung = 0;; rung++) {
        run *balls = NULL;
        kn_status status = rung_of(&balls, self, rung, error);
        status = status == KN_OK ? compute(self, balls, error) : status;
        TRY(status == KN_LIMIT && rung > 0 ? KN_UNDECIDED : status);
        for (slong c = 0; c < self->width; c++) {
            if (!self->decided[c]) {
                take_ball(self, c, (arb_srcptr)balls->values + c);
            }
        }
        if (rung == 0 && rounded && first_open(self) < self->width) {
            (void)try_exactly(self, NULL);
        }
        if (self->axis == VALUES && first_open(self) < self->width) {
            try_structure(self, balls);
        }
        if (first_open(self) == self->width) {
            return KN_OK;
        }
        enough = enough > 0 || !rounded ? enough : problem_patience(&self->task, self->wanted);
        if (rung == RUNGS - 1 ||
            (run_accuracy(balls) > enough && !may_underflow(self, balls->values))) {
            return give_up(self, balls->values, error);
        }
    }
}

static kn_status decide(const results *out, weighted *self, int a, slong i, kn_error *error) {
    self->out = out;
    self->axis = a;
    self->index = i;
    memset(self->decided, 0, (size_t)self->width * sizeof *self->decided);
    ladder_for(self, FLINT_MAX(rounding_bits(out->round), out->bits - SPARE_BITS));
    kn_status status = results_need_exact(out) ? try_exactly(self, error) : KN_UNDECIDED;
    return status == KN_UNDECIDED ? climb(self, error) : status;
}

kn_status weighted_at(const results *out, weighted *self, const fmpq *at, kn_error *error) {
    int axes = self->task.spline->axes;
    TRY(problem_locate(&self->task, at, error));
    results_take_spans(out, self->task.spans);
    for (int a = 0; out->doubles != NULL && a < axes; a++) {
        fmpq_set(self->graded_at + a, at + a);
        self->format = out->format;
    }
    TRY_AT(decide(out, self, VALUES, 0, error), error, "at %s", place_of(at, axes).text);
    return KN_OK;
}

kn_status weighted_exact_at(evaluation *result, weighted *self, const fmpq *at, kn_error *error) {
    result->values = self->rationals;
    return weighted_at(&(results){.rationals = self->rationals, .spans = result->spans}, self, at,
                       error);
}

kn_status weighted_area(const results *out, weighted *self, int a, slong i, kn_error *error) {
    return decide(out, self, a, i, error);
}

kn_status weighted_scales(mag_ptr componentwise, mag_ptr normwise, weighted *self,
                          kn_error *error) {
    TRY(problem_locate(&self->task, self->graded_at, error));
    ladder_for(self, DBL_MANT_DIG);
    for (slong c = 0; c < self->width; c++) {
        mag_zero(componentwise + c);
        mag_zero(normwise + c);
    }
    bool known = is_beyond_knots(self->task.spans);
    for (int rung = 0; !known; rung++) {
        run *balls = NULL;
        TRY(rung_of(&balls, self, rung, error));
        TRY(basis_scales(&known, componentwise, normwise, balls, self->format, error));
    }
    return KN_OK;
}
