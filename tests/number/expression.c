#include "support/unit.h"

#include "number/expression.h"

static void assert_value(const char *source, const char *at, const char *expected) {
    expression *formula = NULL;
    fmpq *numbers = rationals_new(2);
    arb_t ball;
    arb_init(ball);
    set_rational(numbers, at);
    ASSERT_OK(expression_parse(&formula, source, NULL, &error));
    cr_assert(expression_exact(numbers + 1, formula, numbers), "%s", source);
    assert_rationals(numbers + 1, expected);
    expression_ball(ball, formula, numbers, 100);
    cr_assert(arb_contains_fmpq(ball, numbers + 1) && arb_rel_accuracy_bits(ball) > 80, "%s",
              source);
    arb_clear(ball);
    expression_free(formula);
    rationals_free(numbers, 2);
}

Test(expression, precedence_and_exact_numbers) {
    assert_value("1 + 2*x^2 - x/4", "2", "17/2");
    assert_value("-x^2", "3", "-9");
    assert_value("2^3^2", "0", "512");
    assert_value("x**-2", "3", "1/9");
    assert_value("8/4/2 - 1 - 1", "0", "-1");
    assert_value("0.1*x + 1e-2 + 0x1p-1", "1", "0.61");
    assert_value("x^(-3/2)", "4/9", "27/8");
    assert_value("abs(x)/(1+x^2)", "-2", "2/5");
    assert_value("exp(x) + sec(x) + tan(x) + log(1+x)", "0", "2");
}

Test(expression, identities_hold_in_balls) {
    static const char *const zeros[] = {"sin(x)^2+cos(x)^2-1",
                                        "cosh(x)-sinh(x)-e^-x",
                                        "tan(x)*cot(x)-sin(x)*csc(x)",
                                        "tanh(x)^2+sech(x)^2-1",
                                        "coth(x)^2-csch(x)^2-1",
                                        "atan(x)+atan(1/x)-pi/2",
                                        "x^x-exp(x*ln(x))",
                                        "sqrt(x)^2-x"};
    fmpq_t x;
    arb_t ball;
    fmpq_init(x);
    arb_init(ball);
    fmpq_set_si(x, 5, 7);
    for (slong i = 0; i < LENGTH_OF(zeros); i++) {
        expression *formula = NULL;
        ASSERT_OK(expression_parse(&formula, zeros[i], NULL, &error));
        expression_ball(ball, formula, x, 100);
        cr_assert(arb_contains_zero(ball) && mag_cmp_2exp_si(arb_radref(ball), -90) < 0, "%s",
                  zeros[i]);
        expression_free(formula);
    }
    fmpq_clear(x);
    arb_clear(ball);
}

Test(expression, what_is_undefined_has_no_value) {
    static const char *const sources[] = {"1/x", "log(x)", "sqrt(x-1)", "sin(1/x)", "0*x^-1"};
    fmpq *numbers = rationals_new(2);
    arb_t ball;
    arb_init(ball);
    for (slong i = 0; i < LENGTH_OF(sources); i++) {
        expression *formula = NULL;
        ASSERT_OK(expression_parse(&formula, sources[i], NULL, &error));
        expression_ball(ball, formula, numbers, 64);
        cr_assert(!arb_is_finite(ball) && !expression_exact(numbers + 1, formula, numbers), "%s",
                  sources[i]);
        expression_free(formula);
    }
    rationals_free(numbers, 2);
    arb_clear(ball);
}

Test(expression, mistakes_are_named_with_their_place) {
    expression *formula = NULL;
    ASSERT_FAILS(expression_parse(&formula, "", NULL, &error), KN_INVALID, "the text ends");
    ASSERT_FAILS(expression_parse(&formula, "1+(x", NULL, &error), KN_INVALID, "character 5");
    ASSERT_FAILS(expression_parse(&formula, "sin x", NULL, &error), KN_INVALID, "expected '('");
    ASSERT_FAILS(expression_parse(&formula, "1+t", NULL, &error), KN_INVALID, "unknown name 't'");
    ASSERT_FAILS(expression_parse(&formula, "x/(1-1)", NULL, &error), KN_INVALID, "by zero");
    ASSERT_FAILS(expression_parse(&formula, "9^9^9", NULL, &error), KN_LIMIT, "exponent");
    char deep[1000] = {0};
    memset(deep, '(', sizeof deep - 1);
    ASSERT_FAILS(expression_parse(&formula, deep, NULL, &error), KN_LIMIT, "nesting");
}
