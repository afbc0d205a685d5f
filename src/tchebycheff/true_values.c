#include "tchebycheff/true_values.h"

#include "number/memory.h"
#include "tchebycheff/scales.h"
#include "tchebycheff/structure.h"

/* Each rung of the ladder has twice the bits of the one below. */
enum { RUNGS = 40, SPARE_BITS = 22 };

struct true_values {
    problem task;
    rounding target;
    slong width;
    run *exact;
    run *ladder[RUNGS];
    int rung; /* of the last evaluation */
    known_number *numbers;
};

slong rounding_bits(rounding target) {
    return target.digits > 0 ? (slong)ceil((double)target.digits * M_LN10 / M_LN2) : DBL_MANT_DIG;
}

kn_status true_values_new(true_values **result, const kn_spline *spline, const query *ask,
                          rounding target, const limits *bounds, kn_error *error) {
    true_values *self = allocate(1, sizeof *self);
    self->target = target;
    kn_status status = problem_init(&self->task, spline, ask, bounds, error);
    if (status != KN_OK) {
        true_values_free(self);
        *result = NULL;
        return status;
    }
    self->exact = run_new(&self->task, &(arith){.kind = ARITH_EXACT});
    self->width = ask != NULL ? query_width(spline, ask) : 1;
    self->numbers = allocate(self->width, sizeof *self->numbers);
    for (slong c = 0; c < self->width; c++) {
        self->numbers[c].exact = rationals_new(1);
        arb_init(self->numbers[c].ball);
    }
    *result = self;
    return KN_OK;
}

void true_values_free(true_values *self) {
    if (self == NULL) {
        return;
    }
    for (slong c = 0; c < self->width; c++) {
        rationals_free(self->numbers[c].exact, 1);
        arb_clear(self->numbers[c].ball);
        text_free(&self->numbers[c].shown);
    }
    for (int rung = 0; rung < RUNGS; rung++) {
        run_free(self->ladder[rung]);
    }
    run_free(self->exact);
    problem_clear(&self->task);
    flint_free(self->numbers);
    flint_free(self);
}

static slong rung_bits(const true_values *self, int rung) {
    slong bits = rounding_bits(self->target) + 64;
    for (int a = 0; a < self->task.spline->axes; a++) {
        bits += 8 * self->task.spline->axis[a].degree;
    }
    return bits << rung;
}

static run *rung_of(true_values *self, int rung) {
    if (self->ladder[rung] == NULL) {
        arith balls = {.kind = ARITH_BALL, .bits = rung_bits(self, rung)};
        self->ladder[rung] = run_new(&self->task, &balls);
    }
    return self->ladder[rung];
}

static bool is_binary(rounding target) {
    return rounding_is_set(target) && target.digits == 0;
}

static void settle_exactly(known_number *number, rounding target) {
    number->decided = number->is_exact = true;
    arb_set_fmpq(number->ball, number->exact, rounding_bits(target) + 64);
    if (is_binary(target)) {
        number->rounded = round_binary(number->exact, target.format);
    }
    if (rounding_is_set(target)) {
        print_rounded(text_reset(&number->shown), number->exact, target);
    } else {
        print_rational(text_reset(&number->shown), number->exact);
    }
}

static void settle_by_ball(known_number *number, const arb_t ball, rounding target) {
    arb_set(number->ball, ball);
    if (arb_is_exact(ball) && ball_is_moderate(ball)) {
        arf_get_fmpq(number->exact, arb_midref(ball));
        settle_exactly(number, target);
    } else if (is_binary(target) && ball_is_negligible(ball)) {
        number->decided = number->is_negligible = true;
        number->rounded = arb_is_negative(ball) ? -0.0 : 0.0;
        print_binary(text_reset(&number->shown), number->rounded, target.format);
    } else if (rounding_is_set(target) && ball_is_moderate(ball) &&
               arb_rel_accuracy_bits(ball) >= rounding_bits(target) + SPARE_BITS) {
        number->decided =
            print_rounded_ball(text_reset(&number->shown), ball, target) &&
            (!is_binary(target) || round_ball_binary(&number->rounded, ball, target.format));
    }
}

/* Calls on one run: for values, or with a >= 0 for area i of axis a. */
typedef struct {
    int a;
    slong i;
} wanted;

static kn_status compute(run *bases, wanted what, kn_error *error) {
    return what.a >= 0 ? run_area(bases, what.a, what.i, error) : run_values(bases, NULL, error);
}

static bool all_decided(const true_values *self) {
    for (slong c = 0; c < self->width; c++) {
        if (!self->numbers[c].decided) {
            return false;
        }
    }
    return true;
}

static kn_status try_exactly(true_values *self, wanted what, kn_error *error) {
    TRY(compute(self->exact, what, error));
    for (slong c = 0; c < self->width; c++) {
        fmpq_set(self->numbers[c].exact, (const fmpq *)self->exact->values + c);
        settle_exactly(self->numbers + c, self->target);
    }
    return KN_OK;
}

static void try_structure(true_values *self, const run *balls) {
    const problem *task = &self->task;
    known_basis bases[MAX_AXES] = {0};
    for (int a = 0; a < task->spline->axes; a++) {
        bool exact = task->spline->axes > 1 &&
                     run_axis(self->exact, task->places + a, BASIS_VALUES, NULL, NULL) == KN_OK;
        bases[a] = (known_basis){balls->bases[a], exact ? self->exact->bases[a] : NULL};
    }
    for (slong c = 0; c < self->width; c++) {
        known_number *number = self->numbers + c;
        if (!number->decided && value_by_structure(number->exact, &self->task, bases, c)) {
            settle_exactly(number, self->target);
        }
    }
}

/* The bits over which w_k ranges between two knots, seen just inside them. */
static double weight_range(const weight_system *system, slong k, const fmpq_t a, const fmpq_t b) {
    arb_poly_t value;
    fmpq_t x;
    arb_poly_init(value);
    fmpq_init(x);
    double sizes[2] = {0, 0};
    for (int end = 0; end < 2; end++) {
        fmpq_sub(x, end == 0 ? b : a, end == 0 ? a : b);
        fmpq_div_2exp(x, x, 4);
        fmpq_add(x, x, end == 0 ? a : b);
        if (weight_ball_jet(value, system, k, x, false, 1, 64, NULL) == KN_OK &&
            value->length > 0 && arb_is_finite(value->coeffs)) {
            sizes[end] = fmpz_get_d(ARF_EXPREF(arb_midref(value->coeffs)));
        }
    }
    arb_poly_clear(value);
    fmpq_clear(x);
    return fabs(sizes[0] - sizes[1]);
}

/* How many bits of the basis to compute before calling a value undecided. This affects no digit: it
 * is a generous guess at how small a value that is not 0 can be, beside the basis. */
static double patience(const true_values *self) {
    const problem *task = &self->task;
    double bits = (double)limit_of(&task->bounds, LIMIT_PRECISION) / PATIENCE_SHARE +
                  2 * (double)rounding_bits(self->target);
    for (int a = 0; !task->areas && a < task->spline->axes; a++) {
        const axis *knots = task->spline->axis + a;
        const weight_system *system = task->systems + a;
        slong n = knots->degree;
        slong height = (slong)fmpq_height_bits(task->at + a);
        for (slong i = task->spans[a] - n; i <= task->spans[a] + n; i++) {
            const fmpq *start = axis_knot(knots, i);
            const fmpq *end = axis_knot(knots, i + 1);
            height = FLINT_MAX(height, (slong)fmpq_height_bits(end));
            for (slong k = 0; k <= n && !fmpq_equal(start, end); k++) {
                bits += 2 * weight_range(system, k, start, end);
            }
        }
        for (slong k = 0; system->rates != NULL && k <= n; k++) {
            height = FLINT_MAX(height, (slong)fmpq_height_bits(system->rates + k));
        }
        bits += (double)(2 * (n + 1) * height);
    }
    return bits;
}

/* The bits to which the basis is known, beside its largest function. */
static double accuracy(const true_values *self, const run *balls) {
    if (self->task.areas) {
        return (double)arb_rel_accuracy_bits(balls->values);
    }
    double least = HUGE_VAL;
    for (int a = 0; a < self->task.spline->axes; a++) {
        double size = -HUGE_VAL;
        double radius = -HUGE_VAL;
        for (slong i = 0; i <= self->task.spline->axis[a].degree; i++) {
            arb_srcptr x = (arb_srcptr)balls->bases[a] + i;
            if (!arb_is_finite(x)) {
                return -HUGE_VAL;
            }
            if (!arb_contains_zero(x)) {
                size = fmax(size, fmpz_get_d(ARF_EXPREF(arb_midref(x))));
            }
            if (!arb_is_exact(x)) {
                radius = fmax(radius, fmpz_get_d(MAG_EXPREF(arb_radref(x))));
            }
        }
        least = fmin(least, (size > -HUGE_VAL ? size : 0) - radius);
    }
    return fmin(least, (double)balls->ar.bits);
}

/* In a binary format a zero is always decided in the end, by falling below the subnormals. */
static bool may_underflow(const true_values *self) {
    for (slong c = 0; is_binary(self->target) && c < self->width; c++) {
        if (!self->numbers[c].decided && arb_contains_zero(self->numbers[c].ball)) {
            return true;
        }
    }
    return false;
}

static kn_status fail_undecided(true_values *self, kn_error *error) {
    const known_number *first = NULL;
    for (slong c = self->width - 1; c >= 0; c--) {
        known_number *number = self->numbers + c;
        if (!number->decided) {
            first = number;
            print_ball(text_reset(&number->shown), number->ball, rounding_bits(self->target) + 64);
        }
    }
    return FAIL(error, KN_UNDECIDED,
                "cannot decide how to round %.300s, which may be exactly 0 or a tie; --round f64 "
                "or --arith ball:BITS gives a value, and --limit precision=N looks further",
                first != NULL ? text_string(&first->shown) : "");
}

/* Climbs until all is decided. *narrow tells whether it went as far as patience asks. */
static kn_status climb(bool *narrow, true_values *self, wanted what, kn_error *error) {
    const problem *task = &self->task;
    bool rounded = rounding_is_set(self->target);
    double enough = 0;
    for (self->rung = 0; self->rung < RUNGS; self->rung++) {
        slong bits = rung_bits(self, self->rung);
        if (limit_check(&task->bounds, LIMIT_PRECISION, bits, "the precision needed", error) !=
            KN_OK) {
            return self->rung == 0 ? KN_LIMIT : KN_UNDECIDED;
        }
        run *balls = rung_of(self, self->rung);
        kn_status status = compute(balls, what, error);
        if (status != KN_OK) {
            return status == KN_LIMIT && self->rung > 0 ? KN_UNDECIDED : status;
        }
        for (slong c = 0; c < self->width; c++) {
            if (!self->numbers[c].decided) {
                settle_by_ball(self->numbers + c, (arb_srcptr)balls->values + c, self->target);
            }
        }
        if (self->rung == 0 && rounded && !all_decided(self)) {
            (void)try_exactly(self, what, NULL);
        }
        if (!task->areas && !all_decided(self)) {
            try_structure(self, balls);
        }
        if (all_decided(self)) {
            return KN_OK;
        }
        enough = enough > 0 || !rounded ? enough : patience(self);
        if (accuracy(self, balls) > enough && !may_underflow(self)) {
            break;
        }
    }
    if (!rounded) {
        return fail_not_rational(task->areas ? "the area" : "the value", error);
    }
    for (slong c = 0; c < self->width; c++) {
        if (!self->numbers[c].decided && !ball_is_moderate(self->numbers[c].ball)) {
            return FAIL(error, KN_LIMIT, "the value is too large or too small to write out");
        }
    }
    *narrow = true;
    return fail_undecided(self, error);
}

static kn_status decide(const known_number **numbers, true_values *self, wanted what,
                        kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        self->numbers[c].decided = self->numbers[c].is_exact = self->numbers[c].is_negligible =
            false;
    }
    self->rung = 0;
    bool narrow = false;
    kn_status status =
        rounding_is_set(self->target) ? KN_UNDECIDED : try_exactly(self, what, error);
    if (status == KN_UNDECIDED) {
        status = climb(&narrow, self, what, error);
    }
    *numbers = status == KN_OK || narrow ? self->numbers : NULL;
    return status;
}

kn_status true_values_at(const known_number **numbers, slong *spans, true_values *self,
                         const fmpq *at, kn_error *error) {
    *numbers = NULL;
    TRY(problem_locate(&self->task, at, error));
    if (spans != NULL) {
        memcpy(spans, self->task.spans, sizeof self->task.spans);
    }
    TRY_AT(decide(numbers, self, (wanted){.a = -1}, error), error, "at %s",
           place_of(at, self->task.spline->axes).text);
    return KN_OK;
}

kn_status true_values_area(const known_number **number, true_values *self, int a, slong i,
                           kn_error *error) {
    return decide(number, self, (wanted){a, i}, error);
}

kn_status tchebycheff_round(double *values, slong *failed, const kn_spline *spline,
                            const query *ask, const double *at, slong count, number_format format,
                            const limits *bounds, kn_error *error) {
    true_values *self = NULL;
    rounding target = {.format = format == FORMAT_F32 ? FORMAT_F32 : FORMAT_F64};
    kn_status status = true_values_new(&self, spline, ask, target, bounds, error);
    fmpq *exact = rationals_new(MAX_AXES);
    for (slong i = 0; status == KN_OK && i < count; i++) {
        for (int a = 0; status == KN_OK && a < spline->axes; a++) {
            if (isfinite(at[i * spline->axes + a])) {
                rational_from_double(exact + a, at[i * spline->axes + a]);
            } else {
                status = FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
            }
        }
        const known_number *numbers = NULL;
        status = status == KN_OK ? true_values_at(&numbers, NULL, self, exact, error) : status;
        for (slong c = 0; status == KN_OK && c < self->width; c++) {
            values[i * self->width + c] = numbers[c].rounded;
        }
        if (status != KN_OK && failed != NULL) {
            *failed = i;
        }
    }
    rationals_free(exact, MAX_AXES);
    true_values_free(self);
    return status;
}

kn_status true_values_sizes(mag_ptr componentwise, mag_ptr normwise, true_values *self,
                            kn_error *error) {
    for (slong c = 0; c < self->width; c++) {
        mag_zero(componentwise + c);
        mag_zero(normwise + c);
    }
    bool known = is_beyond_knots(self->task.spans);
    for (int rung = self->rung; !known; rung++) {
        TRY(limit_check(&self->task.bounds, LIMIT_PRECISION, rung_bits(self, rung),
                        "the precision needed", error));
        TRY(basis_scales(&known, componentwise, normwise, rung_of(self, rung), self->target.format,
                         error));
    }
    return KN_OK;
}

kn_status true_values_scales(long double *componentwise, long double *normwise, true_values *self,
                             kn_error *error) {
    mag_ptr sizes = _mag_vec_init(2 * self->width);
    kn_status status = true_values_sizes(sizes, sizes + self->width, self, error);
    for (slong c = 0; c < 2 * self->width; c++) {
        double exponent = fmax(-1e6, fmin(1e6, fmpz_get_d(MAG_EXPREF(sizes + c))));
        (c < self->width ? componentwise : normwise)[c % self->width] =
            ldexpl((long double)MAG_MAN(sizes + c), (int)exponent - MAG_BITS);
    }
    _mag_vec_clear(sizes, 2 * self->width);
    return status;
}
