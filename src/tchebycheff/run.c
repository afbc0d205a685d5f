#include "tchebycheff/run.h"

#include "number/memory.h"
#include "scheme/scheme_run.h"

enum { LARGEST_EXPONENT = 1 << 24 };

static kn_status certify_axis(problem *self, int a, kn_error *error) {
    const axis *knots = self->spline->axis + a;
    slong size = knots->degree + 1;
    TRY(limit_check(&self->bounds, LIMIT_COUNT, saturating_product(size * size, size * size),
                    "the count of numbers in the integration around one span", error));
    return weight_system_init(self->systems + a, knots, &self->bounds, error);
}

kn_status problem_init(problem *self, const kn_spline *spline, const query *ask,
                       const limits *bounds, kn_error *error) {
    *self = (problem){.spline = spline,
                      .ask = ask != NULL ? *ask : (query){.basis = true},
                      .bounds = bounds != NULL ? *bounds : default_limits,
                      .areas = ask == NULL,
                      .at = rationals_new(MAX_AXES)};
    if (spline->weights != NULL) {
        return FAIL(
            error, KN_INVALID,
            "the spline has \"weights\", and only a basis that is not rational can be integrated");
    }
    TRY(query_check_sizes(spline, &self->ask, bounds, error));
    for (int a = 0; a < spline->axes; a++) {
        TRY(placed_along(certify_axis(self, a, error), spline, a, error));
    }
    return KN_OK;
}

/* The series of the weights that describe sines have radius about 1, so derivative d cancels some
 * d log2 d bits, in products of series of d terms. */
kn_status problem_check_orders(const problem *self, kn_error *error) {
    for (int a = 0; a < self->spline->axes; a++) {
        const axis *knots = self->spline->axis + a;
        if (knots->weight_functions == NULL ||
            knots->weight_functions->space != SPACE_TRIGONOMETRIC || self->systems[a].long_spans) {
            continue;
        }
        double d = (double)self->ask.derivative[a];
        double work =
            pow((double)(knots->degree + 1) * d, 2) * pow(d * log2(d + 1) / FLINT_BITS, 1.5);
        if (limit_check(&self->bounds, LIMIT_WORK, (slong)fmin(work, 1e18),
                        "the work of this derivative", error) != KN_OK) {
            error_append(error, ", or take a lower one: past the degree, each is -frequency^2 "
                                "times that of two orders less");
            return KN_LIMIT;
        }
    }
    return KN_OK;
}

void problem_clear(problem *self) {
    for (int a = 0; a < MAX_AXES; a++) {
        weight_system_clear(self->systems + a);
    }
    rationals_free(self->at, MAX_AXES);
}

kn_status problem_locate(problem *self, const fmpq *at, kn_error *error) {
    const kn_spline *spline = self->spline;
    for (int a = 0; a < spline->axes; a++) {
        fmpq_set(self->at + a, at + a);
    }
    query ask = self->ask;
    ask.outside = ask.outside == OUTSIDE_SUM ? OUTSIDE_SUM : OUTSIDE_EXTEND;
    TRY(spline_locate(self->spans, self->at, spline, &ask, error));
    for (int a = 0; a < spline->axes && !is_beyond_knots(self->spans); a++) {
        const axis *knots = spline->axis + a;
        const fmpq *x = self->at + a;
        int from_start = fmpq_cmp(x, knots->knots + self->spans[a]);
        int from_end = fmpq_cmp(x, knots->knots + self->spans[a] + 1);
        if (from_start < 0 || from_end > 0) {
            return FAIL(error, KN_UNDEFINED,
                        "the parameter %s is outside the domain [%s, %s]; with weight functions, "
                        "only --outside sum gives it a value",
                        excerpt_of_rational(x).text, excerpt_of_rational(axis_start(knots)).text,
                        excerpt_of_rational(axis_end(knots)).text);
        }
        bool left = from_end == 0 || (ask.side == SIDE_LEFT && from_start > 0);
        self->places[a] = (axis_place){a, self->spans[a], x, left, ask.derivative[a]};
        TRY(weight_system_admits(self->systems + a, x, &self->bounds, error));
    }
    return KN_OK;
}

run *run_new(const problem *task, const arith *ar) {
    const kn_spline *spline = task->spline;
    run *self = allocate(1, sizeof *self);
    self->task = task;
    self->ar = ar->kind == ARITH_EXACT ? arith_metered(ar, &self->meter, &task->bounds) : *ar;
    for (int a = 0; a < MAX_AXES; a++) {
        self->bases[a] = values_new(spline->axis[a].degree + 1, ar);
        values_set(self->bases[a], 0, &(fmpq){1, 1}, ar);
    }
    for (int a = 0; a < spline->axes; a++) {
        cell_request request = {task->systems + a, spline->axis[a].degree + task->areas, &self->ar,
                                &task->bounds, task->bernstein};
        self->axes[a] = basis_for(ar)->create(&request, spline->axis + a);
    }
    self->values = values_new(query_width(spline, &task->ask), ar);
    return self;
}

void run_free(run *self) {
    if (self == NULL) {
        return;
    }
    const kn_spline *spline = self->task->spline;
    for (int a = 0; a < MAX_AXES; a++) {
        basis_for(&self->ar)->destroy(self->axes[a]);
        values_free(self->bases[a], spline->axis[a].degree + 1, &self->ar);
    }
    values_free(self->values, query_width(spline, &self->task->ask), &self->ar);
    flint_free(self);
}

kn_status run_axis(run *self, const axis_place *at, basis_mode mode, tableau *record,
                   kn_error *error) {
    self->meter.work = 0;
    return basis_for(&self->ar)->values(self->bases[at->axis], self->axes[at->axis], at, mode,
                                        record, error);
}

kn_status run_values(run *self, tableau *record, kn_error *error) {
    const problem *task = self->task;
    if (is_beyond_knots(task->spans)) {
        for (slong c = 0; c < query_width(task->spline, &task->ask); c++) {
            values_set(self->values, c, &(fmpq){0, 1}, &self->ar);
        }
        return KN_OK;
    }
    for (int a = 0; a < task->spline->axes; a++) {
        TRY(run_axis(self, task->places + a, BASIS_VALUES, record, error));
    }
    basis_for(&self->ar)->combine(self->values, task->spline, &task->ask, task->spans, self->bases,
                                  &self->ar);
    return check_work(&self->ar, &task->bounds, error);
}

kn_status run_area(run *self, int a, slong i, kn_error *error) {
    self->meter.work = 0;
    return basis_for(&self->ar)->area(self->values, self->axes[a],
                                      self->task->spline->axis[a].degree, i, error);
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

double problem_patience(const problem *task, slong wanted) {
    double bits =
        (double)limit_of(&task->bounds, LIMIT_PRECISION) / PATIENCE_SHARE + 2 * (double)wanted;
    for (int a = 0; !task->areas && a < task->spline->axes; a++) {
        const axis *knots = task->spline->axis + a;
        const weight_system *system = task->systems + a;
        slong n = knots->degree;
        slong height = (slong)fmpq_height_bits(task->at + a);
        for (slong i = task->spans[a] - n; i <= task->spans[a] + n; i++) {
            const fmpq *start = axis_knot(knots, i);
            const fmpq *end = axis_knot(knots, i + 1);
            height = FLINT_MAX(height, (slong)fmpq_height_bits(end));
            for (slong k = 0; k <= n && !fmpq_equal(start, end) && !system->long_spans; k++) {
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

double run_accuracy(const run *balls) {
    if (balls->task->areas) {
        return (double)arb_rel_accuracy_bits(balls->values);
    }
    double least = HUGE_VAL;
    for (int a = 0; a < balls->task->spline->axes; a++) {
        double size = -HUGE_VAL;
        double radius = -HUGE_VAL;
        for (slong i = 0; i <= balls->task->spline->axis[a].degree; i++) {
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

void local_coefficient(fmpq_t value, const problem *task, const slong indices[MAX_AXES], slong c) {
    const kn_spline *spline = task->spline;
    slong point = alive_point(spline, task->spans, indices);
    if (point < 0 || task->ask.basis) {
        fmpq_set_si(value, point >= 0 && basis_column(spline, indices) == c, 1);
    } else {
        fmpq_set(value, spline->points + point * spline->dimension + c);
    }
}

bool ball_is_negligible(const arb_t x) {
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    bool below = mag_cmp_2exp_si(size, -NEGLIGIBLE_BITS) < 0;
    mag_clear(size);
    return below;
}

bool balls_are_sharp(arb_srcptr balls, slong count, slong bits) {
    mag_t floor;
    mag_t size;
    mag_init(floor);
    mag_init(size);
    for (slong i = 0; i < count; i++) {
        arb_get_mag_lower(size, balls + i);
        mag_max(floor, floor, size);
    }
    if (mag_is_zero(floor)) {
        mag_one(floor);
    }
    mag_mul_2exp_si(floor, floor, -NEGLIGIBLE_BITS - bits);
    bool sharp = true;
    for (arb_srcptr x = balls; sharp && x < balls + count; x++) {
        sharp = arb_rel_accuracy_bits(x) >= bits || mag_cmp(arb_radref(x), floor) < 0;
    }
    mag_clear(floor);
    mag_clear(size);
    return sharp;
}

bool ball_is_moderate(const arb_t x) {
    const mag_struct *radius = arb_radref(x);
    const arf_struct *middle = arb_midref(x);
    return arb_is_finite(x) && mag_cmp_2exp_si(radius, LARGEST_EXPONENT) < 0 &&
           arf_cmpabs_2exp_si(middle, LARGEST_EXPONENT) < 0 &&
           (mag_is_zero(radius) || mag_cmp_2exp_si(radius, -LARGEST_EXPONENT) > 0) &&
           (arf_is_zero(middle) || arf_cmpabs_2exp_si(middle, -LARGEST_EXPONENT) > 0);
}

kn_status fail_not_rational(const char *what, kn_error *error) {
    return FAIL(error, KN_INVALID,
                "%s is not rational, as far as the weight functions show, so it has no exact form; "
                "use --round DIGITS for true digits, or --arith ball:BITS for an enclosure",
                what);
}
