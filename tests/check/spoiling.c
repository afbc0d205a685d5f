/* Sound tables are spoiled, for every family of the audit, format and order of derivative.
 * KNOTARY_THOROUGH=1 takes 100 rounds, and prints the table of docs/checking.md. */
#include "support/unit.h"

#include "audit/families.h"
#include "check/check.h"
#include "support/evaluators.h"

enum { ROWS = 10, NUMBERS = 3 * ROWS, MOST_ROUNDS = 100, PROGRAMS = 2 * FORM_KINDS };

/* The first families, which a kn_request can hold. */
enum { EVALUATION_FAMILIES = 34 };

typedef enum { PASSES, FAILS, NOT_VERIFIED } table_verdict;

typedef struct {
    const char *family;
    slong round;
    audit_case drawn;
    kn_spline *spline;
    check_options options;
    slong rows;
    slong numbers;
    double exact[NUMBERS]; /* correctly rounded */
    slong largest;         /* which of those */
} trial;

typedef struct {
    double used;  /* the largest part of a tolerance that a sound form takes */
    slong sharp;  /* tables on which every form keeps five digits */
    slong missed; /* those of them on which a spoiled table does not fail */
} findings;

#define EXPECT(condition, t)                                                                      \
    if (!(condition)) {                                                                           \
        cr_expect_fail("%s: %s, round %ld, %s, order %ld", #condition, (t)->family, (t)->round,   \
                       number_format_names[(t)->options.format], query_order(&(t)->options.ask)); \
    }

static result_row row_of(const trial *t, const double *values, slong i) {
    result_row row = {.results = values + i * t->drawn.dimension};
    memcpy(row.at.value, t->drawn.at + i * t->drawn.axes, (size_t)t->drawn.axes * sizeof(double));
    return row;
}

/* *used, unless NULL, grows to the largest part of its tolerance that a verified row takes. */
static table_verdict check(double *used, const trial *t, const double *values) {
    checker *marker = NULL;
    ASSERT_OK(checker_new(&marker, t->spline, &t->options, &error));
    double allowed = checker_judge(marker)->gamma / unit_roundoff(t->options.format);
    verdict found = {.passes = true};
    for (slong i = 0; found.passes && i < t->rows; i++) {
        result_row row = row_of(t, values, i);
        ASSERT_OK(checker_add(&found, marker, &row, &error));
        if (used != NULL && found.unverified == DOUBT_NONE) {
            *used = fmax(*used, found.normwise / allowed);
        }
    }
    check_result result = {.passes = false};
    if (found.passes) {
        ASSERT_OK(checker_finish(&result, marker, NULL, &error));
    }
    check_result_clear(&result);
    checker_free(marker);
    return result.passes ? PASSES : found.passes ? NOT_VERIFIED : FAILS;
}

/* False at a pole, and where values leave the range in which every program keeps its digits. */
static bool find_true_values(trial *t) {
    truth *source = NULL;
    ASSERT_OK(truth_new(&source, t->spline, &t->options.ask, t->options.format, NULL, &error));
    bool usable = true;
    t->largest = 0;
    for (slong n = 0; usable && n < t->numbers; n++) {
        true_value value;
        result_row row = row_of(t, t->exact, n / t->drawn.dimension);
        usable = truth_at(&value, source, &row.at, NULL) == KN_OK;
        t->exact[n] = usable ? value.numbers[n % t->drawn.dimension].rounded : 0;
        usable = usable && isfinite(t->exact[n]);
        t->largest = fabs(t->exact[n]) > fabs(t->exact[t->largest]) ? n : t->largest;
    }
    truth_free(source);
    return usable;
}

static void run_program(double *values, const trial *t, int program) {
    const audit_case *c = &t->drawn;
    kn_request request = {.axes = (size_t)c->axes,
                          .points = c->points,
                          .point_count = {1, 1},
                          .dimension = (size_t)c->dimension,
                          .weights = c->weights,
                          .at = c->at,
                          .count = (size_t)t->rows};
    for (int a = 0; a < c->axes; a++) {
        request.degree[a] = (int)c->axis[a].degree;
        request.knots[a] = c->axis[a].knots;
        request.knot_count[a] = (size_t)case_knot_count(c->axis + a);
        request.point_count[a] = (size_t)c->axis[a].points;
        request.derivative[a] = (int)t->options.ask.derivative[a];
    }
    textbook how = {.form = (textbook_form)(program % FORM_KINDS),
                    .always_rational = program >= FORM_KINDS,
                    .single = t->options.format == FORMAT_F32};
    EXPECT(textbook_evaluate(values, &request, &how) == 1, t);
}

/* The forms may all be exact by luck. A program that rounds each point once more is sound too. */
static void run_with_nudged_points(double *values, const trial *t) {
    trial nudged = *t;
    slong count = case_point_count(&t->drawn) * t->drawn.dimension;
    nudged.drawn.points = allocate(count, sizeof(double));
    for (slong n = 0; n < count; n++) {
        double sign = n / t->drawn.dimension % 2 == 0 ? 1 : -1;
        nudged.drawn.points[n] =
            t->drawn.points[n] * (1 + sign * 2 * unit_roundoff(t->options.format));
    }
    run_program(values, &nudged, FORM_BASIS);
    flint_free(nudged.drawn.points);
}

static bool has_five_digits(const double *values, const trial *t) {
    bool all = true;
    for (slong n = 0; n < t->numbers; n++) {
        all = all && fabs(values[n] - t->exact[n]) < 1e-5 * fabs(t->exact[t->largest]);
    }
    return all;
}

/* Whether every sound form keeps five digits of the largest value. Only the order that was drawn
 * is sure not to overflow on the way. */
static bool keeps_five_digits(findings *found, const trial *t, bool as_drawn) {
    double values[NUMBERS];
    run_with_nudged_points(values, t);
    bool keeps = has_five_digits(values, t);
    for (int program = 0; program < (t->drawn.weights == NULL ? PROGRAMS : FORM_KINDS); program++) {
        run_program(values, t, program);
        keeps = keeps && has_five_digits(values, t);
        bool finite = true;
        for (slong n = 0; n < t->numbers; n++) {
            finite = finite && isfinite(values[n]);
        }
        if (as_drawn || (finite && program % FORM_KINDS == t->round % FORM_KINDS)) {
            EXPECT(check(as_drawn && program < FORM_KINDS ? &found->used : NULL, t, values) !=
                       FAILS,
                   t);
        }
    }
    return keeps;
}

static table_verdict check_scaled(const trial *t, double factor) {
    double values[NUMBERS];
    for (slong n = 0; n < t->numbers; n++) {
        values[n] = t->exact[n] * factor;
    }
    return check(NULL, t, values);
}

static table_verdict check_with_largest(const trial *t, double replacement) {
    double values[NUMBERS];
    memcpy(values, t->exact, sizeof values);
    values[t->largest] = replacement;
    return check(NULL, t, values);
}

static void spoil(findings *found, const trial *t, bool as_drawn) {
    double largest = t->exact[t->largest];
    EXPECT(check(NULL, t, t->exact) == PASSES, t);
    EXPECT(check_with_largest(t, NAN) != PASSES, t);
    table_verdict zeros = check_scaled(t, 0);
    EXPECT(largest == 0 || zeros != PASSES, t);
    if (!keeps_five_digits(found, t, as_drawn)) {
        return;
    }
    double neighbour = t->exact[(t->largest + t->drawn.dimension) % t->numbers];
    trial one_sided = *t; /* the neighbour's value may be the limit from the left */
    one_sided.options.side_given = true;
    bool all_fail =
        zeros == FAILS && check_scaled(t, -1) == FAILS && check_scaled(t, 1.3) == FAILS &&
        check_scaled(t, 0.7) == FAILS && check_with_largest(t, 1.3 * largest) == FAILS &&
        (fabs(neighbour / largest - 1) < 0.3 || check_with_largest(&one_sided, neighbour) == FAILS);
    found->sharp++;
    found->missed += !all_fail;
    /* M counts a far larger coefficient even where its basis function is 0, and the forms are
     * exact. That is rare, and even then a whole table that is 30% off does not pass. */
    EXPECT(all_fail || check_scaled(t, 1.3) != PASSES, t);
}

/* Every order up to three past the degree, or to 8; the one drawn is among them. */
static void spoil_every_order(findings *found, trial *t) {
    ASSERT_OK(case_spline(&t->spline, &t->drawn, &error));
    t->rows = FLINT_MIN(t->drawn.count, ROWS);
    t->numbers = t->rows * t->drawn.dimension;
    t->options.ask = case_query(&t->drawn, SIDE_RIGHT);
    slong drawn = t->options.ask.derivative[0];
    for (slong k = 0; k <= FLINT_MIN(t->drawn.axis[0].degree + 3, 8); k++) {
        t->options.ask.derivative[0] = k;
        if (find_true_values(t)) {
            spoil(found, t, k == drawn);
        }
    }
    spline_free(t->spline);
    case_clear(&t->drawn);
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void spoil_every_family(number_format format) {
    slong rounds = getenv("KNOTARY_THOROUGH") != NULL ? MOST_ROUNDS : 3;
    for (int f = 0; f < EVALUATION_FAMILIES; f++) {
        case_plan plan = {.families = FAMILY_BIT(f), .seed = 1, .cases = rounds, .format = format};
        double used[MOST_ROUNDS] = {0};
        findings found = {0};
        for (slong round = 0; round < rounds; round++) {
            trial t = {families[f].name, round, plan_case(&plan, round),
                       .options = {.inputs = format,
                                   .format = format,
                                   .required.lowest = GRADE_NORMWISE,
                                   .bounds = default_limits}};
            found.used = 0;
            spoil_every_order(&found, &t);
            used[round] = found.used;
        }
        cr_assert_gt(found.sharp, 100 * found.missed, "%s", families[f].name);
        qsort(used, (size_t)rounds, sizeof *used, ascending);
        if (rounds == MOST_ROUNDS) {
            printf("%s %s: least %.2g, median %.3g; missed %ld of %ld\n",
                   number_format_names[format], families[f].name, 1 / used[rounds - 1],
                   1 / used[rounds / 2], found.missed, found.sharp);
        }
    }
}

Test(spoiling, in_doubles) {
    spoil_every_family(FORMAT_F64);
}

Test(spoiling, in_floats) {
    spoil_every_family(FORMAT_F32);
}
