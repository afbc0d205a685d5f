#include "support/unit.h"

#include "number/twofold.h"

static void assert_reads(const char *written, const char *fraction) {
    fmpq_t got;
    fmpq_t expected;
    fmpq_init(got);
    fmpq_init(expected);
    set_rational(got, written);
    cr_assert_eq(fmpq_set_str(expected, fraction, 10), 0);
    cr_assert(fmpq_equal(got, expected), "%s", written);
    fmpq_clear(got);
    fmpq_clear(expected);
}

Test(number, text_is_exact) {
    static const char *const cases[][2] = {{"7.6", "38/5"},
                                           {"2/4", "1/2"},
                                           {"-1/-3", "1/3"},
                                           {"0x1.8p-3", "3/16"},
                                           {"-0X.1", "-1/16"},
                                           {" +.5E+1 ", "5"},
                                           {"1.", "1"},
                                           {"1.25D-01", "1/8"},
                                           {"0.5/3", "1/6"},
                                           {"-0", "0"},
                                           {"0x1e", "30"},
                                           {"18446744073709551617", "18446744073709551617"},
                                           {"1e-21", "1/1000000000000000000000"}};
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        assert_reads(cases[i][0], cases[i][1]);
    }
}

Test(number, bad_text_names_its_cause) {
    static const char *const cases[][2] = {{"1/0", "division by zero"}, {"NaN", "NaN"},
                                           {"-inf", "infinite"},        {"", "missing"},
                                           {"1e", "not a number"},      {"1.2.3", "not a number"},
                                           {".", "not a number"},       {"1 2", "not a number"},
                                           {"1/2/3", "not a number"},   {"0x", "not a number"},
                                           {"1,5", "not a number"},     {"--1", "not a number"}};
    fmpq_t x;
    fmpq_init(x);
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        ASSERT_FAILS(parse_number(x, cases[i][0], strlen(cases[i][0]), NULL, &error), KN_INVALID,
                     cases[i][1]);
    }
    static const char *const huge[] = {"1e999999999", "1e-99999999999999999999999", "0x1p99999999"};
    for (slong i = 0; i < LENGTH_OF(huge); i++) {
        ASSERT_FAILS(parse_number(x, huge[i], strlen(huge[i]), NULL, &error), KN_LIMIT, "exponent");
    }
    fmpq_clear(x);
}

/* The C library's strtod and strtof round correctly, and share no code with ours. */
static void assert_rounds_like_libc(const char *written) {
    fmpq_t x;
    fmpq_init(x);
    set_rational(x, written);
    cr_assert(round_binary(x, FORMAT_F64) == strtod(written, NULL), "f64 of %s", written);
    cr_assert(round_binary(x, FORMAT_F32) == (double)strtof(written, NULL), "f32 of %s", written);
    fmpq_clear(x);
}

Test(number, rounds_once_to_binary) {
    static const char *const hard[] = {"0.1",
                                       "9007199254740993",
                                       "9007199254740993.0000000000000000000001",
                                       "2.4703282292062327e-324",
                                       "2.4703282292062328e-324",
                                       "7.4109846876186981e-324",
                                       "7.4109846876186982e-324",
                                       "1.7976931348623158e308",
                                       "1.7976931348623159e308",
                                       "1.00000005960464477539062500000000001",
                                       "7.0064923216240853547e-46",
                                       "3.4028235677973366e38",
                                       "1e-400",
                                       "-1e4000"};
    for (slong i = 0; i < LENGTH_OF(hard); i++) {
        assert_rounds_like_libc(hard[i]);
    }
    generator source = {1};
    for (int i = 0; i < 5000; i++) {
        char written[64];
        slong exponent =
            i % 2 ? random_integer(&source, -345, 300) : random_integer(&source, -66, 22);
        (void)snprintf(written, sizeof written, "%lde%ld", (slong)random_bits(&source), exponent);
        assert_rounds_like_libc(written);
    }
}

Test(number, digits_match_printf_and_binary_text_reads_back) {
    generator source = {2};
    text ours = {0};
    fmpq_t x;
    fmpq_init(x);
    for (int i = 0; i < 5000; i++) {
        /* Short significands make ties. */
        double significand = (double)random_integer(&source, 1, i % 2 ? 64 : 1L << 53);
        double value = ldexp(significand, (int)random_integer(&source, -70, 20));
        int digits = (int)random_integer(&source, 1, i % 2 ? 4 : 30);
        char theirs[64];
        (void)snprintf(theirs, sizeof theirs, "%.*e", digits - 1, value);
        rational_from_double(x, value);
        print_digits(text_reset(&ours), x, digits);
        set_rational(x, theirs);
        assert_rationals(x, text_string(&ours));
        print_binary(text_reset(&ours), value, FORMAT_F64);
        cr_assert(strtod(text_string(&ours), NULL) == value);
        print_binary(text_reset(&ours), (double)(float)value, FORMAT_F32);
        cr_assert(strtof(text_string(&ours), NULL) == (float)value);
    }
    static const char *const layouts[][2] = {{"1/48", "0.0208"},      {"1/2", "0.500"},
                                             {"-999.5", "-1.00e+03"}, {"100", "100"},
                                             {"1e-5", "1.00e-05"},    {"0", "0"}};
    for (slong i = 0; i < LENGTH_OF(layouts); i++) {
        set_rational(x, layouts[i][0]);
        print_digits(text_reset(&ours), x, 3);
        cr_assert_str_eq(text_string(&ours), layouts[i][1]);
    }
    fmpq_clear(x);
    text_free(&ours);
}

Test(number, an_ulp_is_that_of_the_binade) {
    cr_assert(ulp_at(0x0.fffffffffffff8p0, FORMAT_F64) == 0x1p-53);
    cr_assert(ulp_at(-0.1, FORMAT_F32) == 0x1p-27 && ulp_at(0, FORMAT_F64) == 0x1p-1074);
}

static twofold random_twofold(fmpq_t member, generator *source, slong exponent) {
    fmpq_set_si(member, (slong)random_bits(source),
                random_bits(source) % 4 ? random_bits(source) | 1U : 1);
    (exponent < 0 ? fmpq_div_2exp : fmpq_mul_2exp)(member, member, (ulong)FLINT_ABS(exponent));
    return twofold_from_rational(member);
}

Test(number, twofold_balls_contain_the_exact_result_and_round_as_it_does) {
    static twofold (*const ours[])(twofold, twofold) = {twofold_add, twofold_mul, twofold_div};
    static void (*const exact[])(fmpq_t, const fmpq_t, const fmpq_t) = {fmpq_add, fmpq_mul,
                                                                        fmpq_div};
    generator source = {3};
    fmpq *q = rationals_new(2);
    arb_t ball;
    arb_init(ball);
    int decided = 0;
    for (int i = 0; i < 6000; i++) {
        slong range = i % 3 ? 30 : 1100;
        twofold a = random_twofold(q, &source, random_integer(&source, -range, range));
        for (int step = 0; step < 4; step++) {
            twofold b = random_twofold(q + 1, &source, random_integer(&source, -range, range));
            slong operation = random_integer(&source, 0, 2);
            a = ours[operation](a, b);
            exact[operation](q, q, q + 1);
            twofold_to_ball(ball, a);
            cr_assert(arb_contains_fmpq(ball, q), "case %d", i);
            for (number_format format = FORMAT_F64; format <= FORMAT_F32; format++) {
                double rounded = 0;
                if (twofold_round(&rounded, a, format)) {
                    decided++;
                    cr_assert(rounded == round_binary(q, format), "case %d", i);
                }
            }
        }
    }
    cr_assert_gt(decided, 28000);
    arb_clear(ball);
    rationals_free(q, 2);
}
