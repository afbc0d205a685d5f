/* Many parameters in one call, by every way that the evaluator has, against the plain recurrence in
 * Arb's balls and in rationals. KNOTARY_SWEEP=400 compares 10^8 numbers. */
#include "support/bounds.h"

#include "evaluate/evaluator.h"
#include "spline/doubles.h"

/* What the numbers of a spline are like. All but the first two breed zeros and ties. */
typedef enum { DOUBLES, DECIMALS, INTEGERS, FLAT, NOISY, REVOLVED, STYLES } style;
typedef enum { SCATTERED, SORTED, GRID, SHORT, AT_KNOTS, PATTERNS } pattern;

typedef struct {
    generator source;
    style look;
    kn_spline *spline;
    query ask;
} trial;

static void draw_number(fmpq_t x, trial *t, slong least, slong most) {
    fmpq_set_si(x, random_integer(&t->source, least * 1000, most * 1000), 1000);
    if (t->look == INTEGERS) {
        fmpq_set_si(x, random_integer(&t->source, least, most), 1);
    } else if (t->look != DECIMALS) {
        rational_from_double(x, round_binary(x, FORMAT_F64) * (1 + random_unit(&t->source) / 64));
    }
}

static axis_data draw_axis(trial *t, slong degree, bool periodic) {
    slong points = degree + random_integer(&t->source, 1, 4);
    slong count = periodic ? points + 1 : points + degree + 1;
    bool clamped = !periodic && random_integer(&t->source, 0, 2) > 0;
    fmpq *knots = rationals_new(count);
    for (slong i = 1; i < count; i++) {
        bool end = clamped && (i <= degree || i > points);
        if (!end && (i == (periodic ? 1 : degree + 1) || random_integer(&t->source, 0, 4) > 0)) {
            draw_number(knots + i, t, 1, 5);
        }
        fmpq_add(knots + i, knots + i, knots + i - 1);
        (void)round_rational(knots + i, t->look == DECIMALS ? FORMAT_WRITTEN : FORMAT_F64);
    }
    return (axis_data){degree, knots, count, points, periodic, NULL};
}

/* The first `row` points are repeated: in the plane of the first, with noise, or scaled. */
static void draw_net(fmpq *points, fmpq *weights, trial *t, slong count, slong row, slong width) {
    for (slong n = 0; n < count; n++) {
        draw_number(weights + n, t, t->look <= INTEGERS && count % 5 == 0 ? -1 : 1, 3);
        for (slong c = 0; c < width; c++) {
            draw_number(points + n * width + c, t, -3, 3);
        }
        double level =
            round_binary(points + (t->look == REVOLVED ? n % row * width : 0), FORMAT_F64);
        slong noise = t->look == NOISY ? random_integer(&t->source, -2, 2) : 0;
        if (t->look >= FLAT) {
            rational_from_double(points + n * width, level * (1 + (double)noise * 0x1p-52));
        }
        if (t->look == REVOLVED && n >= row) {
            rational_from_double(weights + n, round_binary(weights + n % row, FORMAT_F64) *
                                                  (n / row % 2 == 0 ? 0.5 : sqrt(0.5)));
        }
    }
}

static void draw_trial(trial *t, uint64_t index) {
    static const slong axes_of[] = {1, 1, 1, 1, 2, 2, 3};
    *t = (trial){.source = random_stream(51, index), .look = (style)(index % STYLES)};
    generator *source = &t->source;
    spline_data data = {.axes = (int)axes_of[index % 7], .dimension = random_integer(source, 1, 4)};
    t->ask.side = (knot_side)random_integer(source, 0, 1);
    t->ask.outside = (outside_rule)random_integer(source, 1, 2);
    t->ask.basis = data.axes < 3 && random_integer(source, 0, 7) == 0;
    slong count = 1;
    for (int a = 0; a < data.axes; a++) {
        slong most = data.axes > 1 ? 5 - data.axes : index % 5 == 0 ? 9 : 3;
        data.axis[a] = draw_axis(t, random_integer(source, index % 11 != 0, most), index % 13 == 0);
        count *= data.axis[a].points;
        slong order = random_integer(source, -data.axes, data.axes < 3 ? 2 : 1);
        t->ask.derivative[a] = FLINT_MAX(0, order);
    }
    fmpq *points = rationals_new(count * data.dimension);
    fmpq *weights = rationals_new(count);
    draw_net(points, weights, t, count, count / data.axis[0].points, data.dimension);
    data.points = points;
    data.weights = t->look == REVOLVED || random_integer(source, 0, 3) == 0 ? weights : NULL;
    t->ask.outside = data.weights != NULL ? OUTSIDE_EXTEND : t->ask.outside;
    ASSERT_OK(spline_new(&t->spline, &data, NULL, &error));
    if (t->look != DECIMALS && random_integer(source, 0, 2) > 0) {
        t->spline = spline_into_doubles(t->spline);
    }
    for (int a = 0; a < data.axes; a++) {
        rationals_free((fmpq *)data.axis[a].knots, data.axis[a].knot_count);
    }
    rationals_free(points, count * data.dimension);
    rationals_free(weights, count);
}

static double draw_parameter(trial *t, int a, pattern layout, slong i, slong count) {
    const axis *along = spline_exact(t->spline)->axis + a;
    double start = round_binary(axis_start(along), FORMAT_F64);
    double width = round_binary(axis_end(along), FORMAT_F64) - start;
    slong step = (a + count) % 2 == 0 ? i % 33 : i / 33 % 33;
    if (layout == GRID || layout == SORTED) {
        return start + width * (layout == GRID ? (double)step / 32 : (double)i / (double)count);
    }
    slong nudge = random_integer(&t->source, -1, 15);
    if (layout == AT_KNOTS && nudge <= 1) {
        slong k = random_integer(&t->source, along->degree, along->functions);
        double knot = round_binary(along->knots + k, FORMAT_F64);
        return nudge == 0 ? knot : knot + (double)nudge * fmax(fabs(knot), 0x1p-200) * 0x1p-52;
    }
    double x = start + width * (1.004 * random_unit(&t->source) - 0.002);
    slong bits = random_integer(&t->source, 10, 52); /* few enough for the value to be a tie */
    return layout == SHORT ? ldexp(rint(ldexp(x, (int)bits)), -(int)bits) : x;
}

static bool same_double(double a, double b) {
    return a == b && !signbit(a) == !signbit(b);
}

/* `oracles` run in balls and in rationals. False at a pole. */
static bool assert_value(const double *got, evaluator *const oracles[2], const fmpq *at,
                         slong width, number_format format, uint64_t index) {
    evaluation found;
    arf_t end;
    arf_init(end);
    bool shown = format == FORMAT_F64 && evaluator_at(&found, oracles[0], at, NULL, NULL) == KN_OK;
    for (slong c = 0; shown && got != NULL && c < 2 * width; c++) {
        (c % 2 == 0 ? arb_get_lbound_arf
                    : arb_get_ubound_arf)(end, (arb_srcptr)found.values + c / 2, 128);
        shown = same_double(arf_get_d(end, ARF_RND_NEAR), got[c / 2]);
    }
    arf_clear(end);
    if (shown || evaluator_at(&found, oracles[1], at, NULL, NULL) != KN_OK) {
        return shown;
    }
    for (slong c = 0; got != NULL && c < width; c++) {
        double expected = round_binary((const fmpq *)found.values + c, format);
        if (!same_double(got[c], expected)) {
            cr_assert_fail("case %lu, number %ld: %a, not %a", index, c, got[c], expected);
        }
    }
    return true;
}

/* Returns how many numbers it has compared. */
static slong run_trial(trial *t, uint64_t index) {
    int axes = t->spline->axes;
    slong width = query_width(t->spline, &t->ask);
    slong count = (axes == 1 ? 1200 : axes == 2 ? 300 : 40) + random_integer(&t->source, 0, 9);
    /* Zeros and ties cost the oracle most. */
    count /= t->look >= FLAT && random_integer(&t->source, 0, 7) > 0 ? 8 : 1;
    bool exact = index % 17 == 0; /* parameters that are no doubles */
    number_format format = index % 97 == 0 ? FORMAT_F32 : FORMAT_F64;
    double *doubles = allocate(count * (axes + width), sizeof(double));
    double *values = doubles + count * axes;
    fmpq *at = rationals_new(count * axes);
    for (slong n = 0; n < count * axes; n++) {
        doubles[n] =
            draw_parameter(t, (int)(n % axes), (pattern)(index / 6 % PATTERNS), n / axes, count);
        rational_from_double(at + n, doubles[n]);
        if (exact) {
            fmpq_set_si(at + n, (slong)rint(doubles[n] * 1000), 1000);
        }
    }
    evaluator *sources[3];
    const arith balls = {.kind = ARITH_BALL, .bits = 192};
    ASSERT_OK(evaluator_new(sources, t->spline, &t->ask, NULL, &balls, NULL, &error));
    ASSERT_OK(evaluator_new(sources + 1, spline_exact(t->spline), &t->ask, scheme_default(true),
                            NULL, NULL, &error));
    ASSERT_OK(evaluator_new(sources + 2, t->spline, &t->ask, NULL, NULL, NULL, &error));
    evaluator_use_kernels(sources[2], (int)random_integer(&t->source, 0, 2));
    parameters all = {count, exact ? NULL : doubles, exact ? at : NULL};
    slong compared = 0;
    for (slong first = 0; first < count;) {
        results out = {.doubles = values, .format = format};
        kn_status status = evaluate(&out, sources[2], parameters_from(all, first, axes), NULL);
        for (slong i = 0; i < out.done + (status != KN_OK); i++, first++) {
            if (assert_value(i < out.done ? values + i * width : NULL, sources, at + first * axes,
                             width, format, index) != (i < out.done)) {
                cr_assert_fail("case %lu: parameter %ld is wrongly a pole or none", index, first);
            }
        }
        compared += out.done * width;
    }
    for (int k = 0; k < 3; k++) {
        evaluator_free(sources[k]);
    }
    rationals_free(at, count * axes);
    flint_free(doubles);
    return compared;
}

Test(sweep, fast_values_are_the_rounded_true_ones) {
    slong compared = 0;
    for (uint64_t index = 0; compared < (slong)swept(250000); index++) {
        trial t;
        draw_trial(&t, index);
        compared += run_trial(&t, index);
        spline_free(t.spline);
    }
    cr_log_info("%ld numbers agree", compared);
}

Test(sweep, a_scheme_gives_the_same_bits_for_many_parameters_as_for_one) {
    enum { COUNT = 70 };
    for (uint64_t index = 0; index < 150; index++) {
        trial t;
        draw_trial(&t, index);
        int axes = t.spline->axes;
        slong width = query_width(t.spline, &t.ask);
        double at[COUNT * MAX_AXES];
        for (slong n = 0; n < (slong)COUNT * axes; n++) {
            at[n] =
                draw_parameter(&t, (int)(n % axes), (pattern)(index % PATTERNS), n / axes, COUNT);
        }
        evaluator *f64 = NULL;
        ASSERT_OK(evaluator_new(&f64, t.spline, &t.ask, schemes + index % 4,
                                &(arith){.kind = ARITH_F64}, NULL, &error));
        slong spans[COUNT * MAX_AXES];
        results out = {.doubles = allocate(COUNT * width, sizeof(double)), .spans = spans};
        (void)evaluate(&out, f64, (parameters){COUNT, .doubles = at}, NULL);
        fmpq *x = rationals_new(MAX_AXES);
        for (slong i = 0; i < FLINT_MIN(out.done + 1, COUNT); i++) {
            evaluation one;
            ASSERT_OK(parameter_from_doubles(x, at + i * axes, axes, &error));
            cr_assert_eq(evaluator_at(&one, f64, x, NULL, NULL) == KN_OK, i < out.done);
            cr_assert(i == out.done ||
                          (memcmp(one.values, out.doubles + i * width,
                                  (size_t)width * sizeof(double)) == 0 &&
                           memcmp(one.spans, spans + i * MAX_AXES, sizeof one.spans) == 0),
                      "case %lu", index);
        }
        rationals_free(x, MAX_AXES);
        flint_free(out.doubles);
        evaluator_free(f64);
        spline_free(t.spline);
    }
}
