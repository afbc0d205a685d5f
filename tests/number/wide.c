/* Wide numbers against rationals rounded to 53 bits. */
#include "support/unit.h"

#include "number/wide.h"

static void to_rational(fmpq_t x, wide a) {
    rational_from_double(x, a.part);
    (a.block >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(x, x, (ulong)(512 * labs(a.block)));
}

/* Near the edges of the blocks, where the parts are rescaled. */
static wide draw(fmpq_t x, generator *source) {
    slong exponent = 256 * random_integer(source, -7, 7) + random_integer(source, -60, 60);
    rational_from_double(x, random_integer(source, 0, 19) == 0 ? 0 : 2 * random_unit(source) - 1);
    (exponent >= 0 ? fmpq_mul_2exp : fmpq_div_2exp)(x, x, (ulong)labs(exponent));
    return wide_from_rational(x);
}

static bool is_rounding_of(wide got, fmpq_t exact, fmpq_t spare) {
    round_rational_to_bits(exact, 53);
    to_rational(spare, got);
    return fmpq_equal(exact, spare) != 0;
}

Test(wide, every_operation_rounds_once) {
    generator source = random_stream(1, 0);
    fmpq *x = rationals_new(4);
    bool right = true;
    for (int i = 0; right && i < 20000; i++) {
        wide a = draw(x, &source);
        wide b = draw(x + 1, &source);
        right = wide_at_most(a, b) == (fmpq_cmp(x, x + 1) <= 0) &&
                wide_double(a) == round_binary(x, FORMAT_F64);
        fmpq_add(x + 2, x, x + 1);
        right = right && is_rounding_of(wide_add(a, b), x + 2, x + 3);
        fmpq_mul(x + 2, x, x + 1);
        right = right && is_rounding_of(wide_mul(a, b), x + 2, x + 3);
        if (b.part != 0) {
            fmpq_div(x + 2, x, x + 1);
            right = right && is_rounding_of(wide_div(a, b), x + 2, x + 3);
        }
    }
    cr_assert(right);
    rationals_free(x, 4);
}

Test(wide, infinity_and_ulps) {
    wide huge = wide_mul(wide_of(DBL_MAX), wide_of(DBL_MAX));
    cr_assert(wide_at_most(huge, wide_of(INFINITY)) && !wide_at_most(wide_of(INFINITY), huge));
    cr_assert(!wide_at_most(wide_of(NAN), huge) && !wide_at_most(huge, wide_of(NAN)));
    cr_assert_eq(wide_double(wide_ulp(wide_of(-3), FORMAT_F32)), 0x1p-22);
    cr_assert_eq(wide_double(wide_ulp(wide_of(0), FORMAT_F64)), DBL_TRUE_MIN);
    cr_assert_eq(wide_double(wide_ulp(wide_times(wide_of(0x1p1023), 6), FORMAT_F64)), 0x1p973);
}
