/* The quick digits of a double or a float, against the C library's. */
#include "support/bounds.h"

#include "number/digits.h"
#include "number/print.h"

static void by_the_library(char decimal[48], double x, bool single) {
    bool subnormal = fabs(x) < (single ? FLT_MIN : DBL_MIN);
    for (int digits = subnormal ? 1
                      : single  ? FLT_DIG
                                : DBL_DIG;
         digits <= DBL_DECIMAL_DIG; digits++) {
        (void)snprintf(decimal, 48, "%.*g", digits, x);
        double back = strtod(decimal, NULL);
        if (single ? digits == FLT_DECIMAL_DIG ||
                         (strtof(decimal, NULL) == (float)x && (float)back == (float)x)
                   : back == x) {
            return;
        }
    }
}

/* Any significand; or a short decimal, a power of two or of ten, or a neighbour of one. */
static double draw(generator *source, bool single) {
    double power = pow(10, (double)random_integer(source, -28, single ? 9 : 17));
    double choices[] = {awkward_double(source, -92, single ? 30 : 57),
                        random_unit(source) * power,
                        (double)random_integer(source, 1, 9999) / 1000 * power,
                        ldexp(1, (int)random_integer(source, -92, 57)),
                        power,
                        ldexp((double)random_integer(source, 1, 1 << 20), -20)};
    double x = choices[random_integer(source, 0, LENGTH_OF(choices) - 1)];
    x *= 1 + (double)random_integer(source, -1, 1) * (single ? 0x1p-23 : 0x1p-52);
    return single ? (double)(float)x : x;
}

Test(digits, are_those_of_printf_at_any_size) {
    text ours = {0};
    for (uint64_t index = 0; index < swept(4000); index++) {
        generator source = random_stream(62, index);
        bool single = index % 2 == 0;
        double x = single ? (double)(float)awkward_double(&source, -151, 127)
                          : awkward_double(&source, -1076, 1023);
        char expected[48];
        by_the_library(expected, x, single);
        print_binary(text_reset(&ours), x, single ? FORMAT_F32 : FORMAT_F64);
        cr_assert_str_eq(text_string(&ours), expected, "%a", x);
    }
    text_free(&ours);
}

Test(digits, are_those_of_printf) {
    text ours = {0};
    uint64_t quick = 0;
    for (uint64_t index = 0; index < swept(60000); index++) {
        generator source = random_stream(61, index);
        bool single = index % 2 == 0;
        double x = draw(&source, single);
        char expected[48];
        by_the_library(expected, x, single);
        print_binary(text_reset(&ours), x, single ? FORMAT_F32 : FORMAT_F64);
        if (strcmp(text_string(&ours), expected) != 0) {
            cr_assert_fail("%a: %s, not %s", x, text_string(&ours), expected);
        }
        quick += short_decimal_of(&(short_decimal){.count = 0}, x, single);
    }
    cr_assert_gt(quick, swept(45000));
    text_free(&ours);
}

Test(digits, are_read_as_strtod_reads_them) {
    uint64_t quick = 0;
    for (uint64_t index = 0; index < swept(60000); index++) {
        generator source = random_stream(63, index);
        bool single = index % 2 == 0;
        double x = draw(&source, single) * (index % 3 == 0 ? -1 : 1);
        /* A tie between floats; and from 2^53 on, an odd last digit may make one between doubles.
         */
        x = single && index % 5 == 0 ? x + ulp_at(x, FORMAT_F32) / 2 : x;
        char written[64];
        int length = snprintf(written, sizeof written, index % 7 == 0 ? "%.*e" : "%.*g",
                              (int)random_integer(&source, 1, 20), x);
        if (index % 4 == 1 && strchr(written, 'e') == NULL) {
            written[length - 1] |= 1;
        }
        double ours = 0;
        if (short_decimal_read(&ours, written, single ? FORMAT_F32 : FORMAT_F64)) {
            quick++;
            if (ours != (single ? (double)strtof(written, NULL) : strtod(written, NULL))) {
                cr_assert_fail("%s: %a", written, ours);
            }
        }
    }
    cr_assert_gt(quick, swept(30000));
}

Test(digits, leave_other_text_and_ties_alone) {
    static const char *const cases[] = {"",
                                        "-",
                                        ".",
                                        "-0",
                                        "1e",
                                        "1e-",
                                        "1e+x",
                                        "1.5.2",
                                        "1/2",
                                        "0x10",
                                        "1 ",
                                        "1e+400",
                                        "1e-99999999999999999999",
                                        "1234567890123456789.5",
                                        "9007199254740993",
                                        "nan"};
    for (slong i = 0; i < LENGTH_OF(cases); i++) {
        cr_assert_not(short_decimal_read(&(double){0}, cases[i], FORMAT_F64), "%s", cases[i]);
    }
}
