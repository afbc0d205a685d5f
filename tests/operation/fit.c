#include "support/unit.h"

#include <flint/fmpq_mat.h>

#include "operation/fit.h"
#include "spline/greville.h"
#include "evaluate/evaluator.h"

static const arith exact = {.kind = ARITH_EXACT};

/* By the dense determinant of the evaluator's basis values. */
static bool is_singular(const axis *a, const fmpq *sites, outside_rule outside) {
    kn_spline basis = {.axes = 1, .axis = {*a, {.functions = 1, .points = 1}}};
    query ask = {.basis = true, .outside = outside};
    evaluator *rows = NULL;
    ASSERT_OK(evaluator_new(&rows, &basis, &ask, NULL, &exact, NULL, &error));
    fmpq_mat_t matrix;
    fmpq_mat_init(matrix, a->points, a->points);
    for (slong j = 0; j < a->points; j++) {
        evaluation row;
        ASSERT_OK(evaluator_at(&row, rows, sites + j, NULL, &error));
        for (slong c = 0; row.spans[0] != NO_SPAN && c < query_width(&basis, &ask); c++) {
            slong point = basis_point(&basis, row.spans, c);
            if (point >= 0) {
                fmpq_set(fmpq_mat_entry(matrix, j, point), (const fmpq *)row.values + c);
            }
        }
    }
    fmpq_t determinant;
    fmpq_init(determinant);
    fmpq_mat_det(determinant, matrix);
    bool singular = fmpq_is_zero(determinant);
    fmpq_clear(determinant);
    fmpq_mat_clear(matrix);
    evaluator_free(rows);
    return singular;
}

/* The Greville abscissae, with a few moved anywhere, and two exchanged. */
static fmpq *random_sites(generator *source, const axis *a) {
    fmpq *sites = greville_abscissae(a);
    for (slong moves = random_integer(source, 0, 3); moves > 0; moves--) {
        random_parameter(sites + random_integer(source, 0, a->points - 1), source, a);
    }
    fmpq_swap(sites, sites + random_integer(source, 0, a->points - 1));
    return sites;
}

static void assert_interpolates(const kn_spline *fitted, const fit_problem *problem) {
    const kn_spline *data = problem->data;
    fmpq *value = rationals_new(data->dimension);
    slong columns = data->axis[1].points;
    for (slong i = 0; i < spline_point_count(data); i++) {
        const fmpq *u = problem->sites[0];
        const fmpq *v = problem->sites[data->axes - 1];
        if (u == NULL || v == NULL) {
            fail_test(__FILE__, __LINE__, "no sites");
        }
        fmpq at[] = {u[i / columns], v[i % columns]};
        ASSERT_OK(evaluate_exactly(value, fitted, &(query){.outside = problem->outside}, at, NULL,
                                   &error));
        for (slong c = 0; c < data->dimension; c++) {
            cr_assert(fmpq_equal(value + c, data->points + i * data->dimension + c));
        }
    }
    rationals_free(value, data->dimension);
}

static void assert_other_arithmetics(const kn_spline *truth, const fit_problem *problem) {
    construction balls;
    kn_spline *rounded = NULL;
    ASSERT_OK(spline_fit(&balls, problem, &(arith){.kind = ARITH_BALL, .bits = 200}, NULL, &error));
    ASSERT_OK(spline_fit_for_rounding(&rounded, problem, (rounding){FORMAT_F64, 0}, NULL, &error));
    for (slong i = 0; i < balls.point_count * balls.dimension; i++) {
        cr_assert(arb_contains_fmpq((arb_srcptr)balls.points + i, truth->points + i));
        cr_assert(round_binary(rounded->points + i, FORMAT_F64) ==
                  round_binary(truth->points + i, FORMAT_F64));
    }
    construction_free(&balls);
    spline_free(rounded);
}

Test(fit, interpolates_exactly_when_the_determinant_is_not_zero) {
    slong solved[2] = {0};
    slong refused[2] = {0};
    for (slong index = 0; index < 3000; index++) {
        generator source = random_stream(41, (uint64_t)index);
        kn_spline *data =
            random_spline(&source, (spline_recipe){.degree = index % 6,
                                                   .dimension = 2,
                                                   .weights = (weight_kind)(index / 6 % 3),
                                                   .surface = index % 7 == 0,
                                                   .periodic = index % 5 < 2});
        fit_problem problem = {.data = data, .outside = OUTSIDE_SUM};
        bool singular = false;
        for (int a = 0; a < data->axes; a++) {
            problem.sites[a] = random_sites(&source, data->axis + a);
            singular = singular || is_singular(data->axis + a, problem.sites[a], problem.outside);
        }
        construction made;
        kn_error error;
        kn_status status = spline_fit(&made, &problem, &exact, NULL, &error);
        cr_assert((status == KN_INVALID) == singular, "case %ld", index);
        if (status == KN_OK) {
            assert_interpolates(made.spline, &problem);
            assert_other_arithmetics(made.spline, &problem);
            solved[data->axis[0].periodic]++;
        } else {
            cr_assert(strstr(error.message, singular ? "singular system" : "pole") != NULL);
            refused[data->axis[0].periodic]++;
        }
        construction_free(&made);
        for (int a = 0; a < data->axes; a++) {
            rationals_free((fmpq *)problem.sites[a], data->axis[a].points);
        }
        spline_free(data);
    }
    cr_assert(solved[0] > 200 && solved[1] > 200 && refused[0] > 200 && refused[1] > 200);
}

Test(fit, chosen_knots_admit_their_sites) {
    for (slong index = 0; index < 160; index++) {
        generator source = random_stream(42, (uint64_t)index);
        slong degree = index % 8;
        slong count = degree + random_integer(&source, 2, 6);
        fmpq *sites = rationals_new(count);
        for (slong j = 1; j < count; j++) {
            fmpq_add_si(sites + j, sites + j - 1, random_integer(&source, 1, 50));
        }
        spline_data data = {.axes = 1, .axis = {{.degree = degree, .periodic = index >= 80}}};
        fmpq *knots = NULL;
        ASSERT_OK(knots_for_sites(&knots, &data.axis[0].knot_count, sites, count, degree,
                                  data.axis[0].periodic, &error));
        data.axis[0].knots = knots;
        kn_spline *space = NULL;
        ASSERT_OK(spline_new(&space, &data, NULL, &error));
        cr_assert(space->axis[0].points == count - data.axis[0].periodic);
        cr_assert(!is_singular(space->axis, sites, OUTSIDE_ERROR));
        spline_free(space);
        rationals_free(knots, data.axis[0].knot_count);
        rationals_free(sites, count);
    }
}
