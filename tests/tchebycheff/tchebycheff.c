#include "support/unit.h"

#include "tchebycheff/cells.h"
#include "tchebycheff/structure.h"

enum { BITS = 300 };

static kn_spline *weighted_curve(const char *const *sources, slong degree, const fmpq *knots,
                                 slong count, const fmpq *points) {
    weight_functions *functions = NULL;
    kn_spline *curve = NULL;
    ASSERT_OK(weight_functions_parse(&functions, sources, degree + 1, &error));
    spline_data data = {.axes = 1, .dimension = 1, .points = points};
    data.axis[0] = (axis_data){
        .degree = degree, .knots = knots, .knot_count = count, .weight_functions = functions};
    ASSERT_OK(spline_new(&curve, &data, NULL, &error));
    weight_functions_free(functions);
    return curve;
}

/* At u = 15/16, near the edge, where the terms left out matter most. */
static void assert_model_holds(const cell *c, const expression *formula) {
    fmpq *exact = rationals_new(3);
    fmpq *u = exact;
    fmpq *slope = exact + 1;
    fmpq *x = exact + 2;
    arb_ptr balls = _arb_vec_init(3);
    fmpq_set_si(u, 15, 16);
    fmpq_pow_si(slope, u, c->root - 1);
    fmpq_mul(slope, slope, c->step);
    fmpq_set(x, c->centre);
    fmpq_addmul(x, slope, u);
    fmpq_mul_si(slope, slope, c->root);
    expression_ball(balls, formula, x, BITS);
    arb_set_fmpq(balls + 1, slope, BITS);
    arb_mul(balls, balls, balls + 1, BITS);
    arb_set_fmpq(balls + 1, u, BITS);
    /* With exact low coefficients, the last one alone has to make up for the tail. */
    arb_poly_evaluate_horner(balls + 2, c->densities->model, balls + 1, BITS);
    cr_assert(arb_contains(balls + 2, balls), "%s", formula->source);
    _arb_vec_clear(balls, 3);
    rationals_free(exact, 3);
}

/* Floats of few bits get short series with accurate coefficients, so a tail that was not bounded
 * would show. */
Test(tchebycheff, taylor_models_contain_the_weight) {
    static const char *const weights[] = {
        "1/(1+100*x^2)", "exp(-9*x^2)", "sin(x)/x",          "(x*(1-x))^(-1/2)",
        "log(1.01-x)^2", "atan(20*x)",  "exp(x^(1/3))",      "sqrt(1-cos(x))",
        "tan(1.5*x)",    "tanh(30*x)",  "1/(1+exp(9-40*x))", "cosh(50*x-9)^-2"};
    slong count = 0;
    fmpq *knots = rationals_of(&count, "0 0 1 1");
    for (slong i = 0; i < LENGTH_OF(weights); i++) {
        kn_spline *curve =
            weighted_curve((const char *const[]){weights[i], "1"}, 1, knots, 4, NULL);
        weight_system system;
        cell_list list = {0};
        ASSERT_OK(weight_system_init(&system, curve->axis, NULL, &error));
        cell_request request = {&system, 1, &(arith){.kind = ARITH_MPFR, .bits = 4}, NULL, false};
        ASSERT_OK(cells_divide(&list, &request, knots, knots + 3, &error));
        cr_assert(list.count > 0);
        for (slong j = 0; j < list.count; j++) {
            assert_model_holds(list.cells + j, system.w->expressions[0]);
        }
        cell_list_clear(&list, 1);
        weight_system_clear(&system);
        spline_free(curve);
    }
    rationals_free(knots, count);
}

/* Small whole knots and points are often symmetric, and more often nearly so. */
static kn_spline *nearly_symmetric_curve(generator *source) {
    static const char *const systems[][4] = {{"exp(-2*x)", "exp(x)", "1", "1"},
                                             {"exp(-3*x)", "exp(x)", "1", "1"},
                                             {"1", "exp(-2*x)", "exp(x)", "2"},
                                             {"cosh(x)", "1+abs(x)", "1", "1+x^2"},
                                             {"cosh(x)", "1", "2+x^2", "1"}};
    slong degree = random_integer(source, 1, 3);
    slong count = 2 * degree + 2 + random_integer(source, 0, 1);
    fmpq *knots = rationals_new(count);
    fmpq *points = rationals_new(count);
    for (slong i = count / 2, last = 0; i < count; i++) {
        last += count % 2 == 1 && i == count / 2 ? 0
                : i > (count + 1) / 2            ? random_integer(source, 0, 2)
                                                 : 1;
        fmpq_set_si(knots + i, last, 1);
        fmpq_set_si(knots + count - 1 - i, -last, 1);
    }
    for (slong i = count - random_integer(source, 0, 2); i < count; i++) {
        fmpq_add_si(knots + i, knots + i, 1);
    }
    for (slong i = 0; i < count; i++) {
        fmpq_set_si(points + i, random_integer(source, -1, 1), 1);
    }
    kn_spline *curve = weighted_curve(systems[random_integer(source, 0, LENGTH_OF(systems) - 1)],
                                      degree, knots, count, points);
    rationals_free(knots, count);
    rationals_free(points, count);
    return curve;
}

Test(tchebycheff, values_by_structure_lie_in_their_balls) {
    slong decided = 0;
    fmpq *numbers = rationals_new(3);
    fmpq_one(numbers + 2);
    for (uint64_t index = 0; index < 3000; index++) {
        generator source = random_stream(5, index);
        kn_spline *curve = nearly_symmetric_curve(&source);
        query ask = {.derivative = {random_integer(&source, 0, 3)},
                     .side = (knot_side)random_integer(&source, 0, 1)};
        problem task;
        ASSERT_OK(problem_init(&task, curve, &ask, NULL, &error));
        ASSERT_OK(problem_locate(&task, numbers, &error));
        run *balls = run_new(&task, &(arith){.kind = ARITH_BALL, .bits = 100});
        ASSERT_OK(run_values(balls, NULL, &error));
        known_basis bases[MAX_AXES] = {{balls->bases[0], NULL}, {balls->bases[1], numbers + 2}};
        if (value_by_structure(numbers + 1, &task, bases, 0)) {
            decided += !arb_is_exact(balls->values);
            cr_assert(arb_contains_fmpq(balls->values, numbers + 1), "case %lu", index);
        }
        run_free(balls);
        problem_clear(&task);
        spline_free(curve);
    }
    cr_assert(decided > 100);
    rationals_free(numbers, 3);
}
