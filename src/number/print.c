#include "number/print.h"

#include "number/digits.h"

#define DIGITS_PER_BIT 0.30103

/* Returns where the digits begin. */
static char *digits_before(char *end, ulong n) {
    do {
        *--end = (char)('0' + n % 10);
        n /= 10;
    } while (n > 0);
    return end;
}

static void print_integer(text *out, const fmpz_t n) {
    if (!COEFF_IS_MPZ(*n)) {
        char room[24] = "";
        text_add(out, *n < 0 ? "-" : "");
        text_add(out, digits_before(room + sizeof room - 1, (ulong)FLINT_ABS(*n)));
        return;
    }
    char *digits = fmpz_get_str(NULL, 10, n);
    text_add(out, digits);
    flint_free(digits);
}

void print_rational(text *out, const fmpq_t x) {
    print_integer(out, fmpq_numref(x));
    if (!fmpz_is_one(fmpq_denref(x))) {
        text_add(out, "/");
        print_integer(out, fmpq_denref(x));
    }
}

/* Lays out the digits d.ddd * 10^exponent as printf's %g would. */
static void lay_out(text *out, const char *digits, slong count, slong exponent, slong precision) {
    bool scientific = exponent < -4 || exponent >= precision;
    slong whole = scientific ? 1 : exponent + 1;
    if (whole <= 0) {
        text_add(out, "0.");
        text_add_char(out, '0', -whole);
        text_add_bytes(out, digits, (size_t)count);
        return;
    }
    text_add_bytes(out, digits, (size_t)FLINT_MIN(whole, count));
    text_add_char(out, '0', whole - count);
    if (count > whole) {
        text_add(out, ".");
        text_add_bytes(out, digits + whole, (size_t)(count - whole));
    }
    if (scientific) {
        text_printf(out, "e%+03ld", exponent);
    }
}

void print_hex(text *out, double x) {
    text_printf(out, "%a", x);
}

static void print_decimal(text *out, const fmpq_t x, slong precision, bool trailing_zeros) {
    if (fmpq_is_zero(x)) {
        text_add(out, "0");
        return;
    }
    fmpz_t significand;
    fmpz_init(significand);
    slong exponent = 0;
    round_decimal(significand, &exponent, x, precision);
    char *digits = fmpz_get_str(NULL, 10, significand);
    slong count = precision;
    while (!trailing_zeros && digits[count - 1] == '0') {
        count--;
    }
    text_add(out, fmpq_sgn(x) < 0 ? "-" : "");
    lay_out(out, digits, count, exponent, precision);
    flint_free(digits);
    fmpz_clear(significand);
}

/* Whether x, rounded to so many digits, rounds back to `nearest`. A float must survive being read
 * through a double too, as many programs read it. */
static bool digits_suffice(const fmpq_t x, slong digits, double nearest, number_format format) {
    fmpq_t decimal;
    fmpz_t significand;
    fmpq_init(decimal);
    fmpz_init(significand);
    slong exponent = 0;
    round_decimal(significand, &exponent, x, digits);
    fmpq_set_si(decimal, 10, 1);
    fmpq_pow_si(decimal, decimal, exponent - digits + 1);
    fmpq_mul_fmpz(decimal, decimal, significand);
    bool back = round_binary(decimal, format) == fabs(nearest) &&
                round_double(round_binary(decimal, FORMAT_F64), format) == fabs(nearest);
    fmpq_clear(decimal);
    fmpz_clear(significand);
    return back;
}

void print_binary(text *out, double x, number_format format) {
    if (x == 0 || !isfinite(x)) {
        text_add(out, signbit(x) && !isnan(x) ? "-" : "");
        text_add(out, x == 0 ? "0" : isnan(x) ? "nan" : "inf");
        return;
    }
    bool single = format_is_narrow(format); /* a half is printed as the float that it is */
    format = single ? FORMAT_F32 : format;
    short_decimal quick;
    if (short_decimal_of(&quick, x, single)) {
        text_add(out, x < 0 ? "-" : "");
        lay_out(out, quick.digits, quick.count, quick.exponent, quick.precision);
        return;
    }
    fmpq_t exact;
    fmpq_init(exact);
    rational_from_double(exact, x);
    slong digits = fabs(x) < smallest_normal(format) ? 1 : single ? FLT_DIG : DBL_DIG;
    while (digits < facts_of(format).digits &&
           !digits_suffice(exact, digits, round_double(x, format), format)) {
        digits++;
    }
    print_decimal(out, exact, digits, false);
    fmpq_clear(exact);
}

void print_digits(text *out, const fmpq_t x, slong digits) {
    print_decimal(out, x, digits, true);
}

bool print_terminating(text *out, const fmpq_t x) {
    if (!fmpq_is_zero(x) && fmpq_height_bits(x) <= 32) { /* the common case, in one word */
        ulong below = (ulong)*fmpq_denref(x);
        ulong power = 1;
        slong places = 0;
        for (; places < 9 && power % below != 0; places++) {
            power *= 10;
        }
        if (power % below == 0) {
            char room[24] = "";
            char *end = room + sizeof room - 1;
            char *digits = digits_before(end, (ulong)FLINT_ABS(*fmpq_numref(x)) * (power / below));
            slong exponent = end - digits - 1 - places;
            text_add(out, fmpq_sgn(x) < 0 ? "-" : "");
            lay_out(out, digits, end - digits, exponent, 60);
            return true;
        }
        for (below >>= fmpz_val2(fmpq_denref(x)); below % 5 == 0;) {
            below /= 5;
        }
        if (below != 1) {
            return false;
        }
    }
    fmpz_t scaled;
    fmpz_init_set_ui(scaled, 10);
    fmpz_pow_ui(scaled, scaled, 40);
    /* At most 40 decimals, after at most 20 digits. */
    bool terminates = fmpz_divisible(scaled, fmpq_denref(x)) &&
                      fmpz_bits(fmpq_numref(x)) <= fmpz_bits(fmpq_denref(x)) + 64;
    if (terminates) {
        print_decimal(out, x, 60, false);
    }
    fmpz_clear(scaled);
    return terminates;
}

void print_mpfr(text *out, const mpfr_t x) {
    if (!mpfr_regular_p(x)) {
        print_binary(out, mpfr_get_d(x, MPFR_RNDN), FORMAT_F64);
        return;
    }
    fmpq_t exact;
    fmpq_init(exact);
    rational_from_mpfr(exact, x);
    print_decimal(out, exact, (slong)mpfr_get_str_ndigits(10, mpfr_get_prec(x)), false);
    fmpq_clear(exact);
}

void print_ball(text *out, const arb_t x, slong bits) {
    /* Arb omits the brackets of an exact decimal, and a midpoint without a correct digit. */
    char *shown = arb_get_str(x, (slong)((double)bits * DIGITS_PER_BIT) + 2, 0);
    if (!arb_is_finite(x)) {
        text_add(out, "[0 +/- inf]");
    } else if (shown[0] != '[') {
        text_printf(out, "[%s +/- 0]", shown);
    } else if (shown[1] == '+') {
        text_printf(out, "[0 %s", shown + 1);
    } else {
        text_add(out, shown);
    }
    flint_free(shown);
}

void print_rounded(text *out, const fmpq_t x, rounding target) {
    if (target.digits > 0) {
        print_digits(out, x, target.digits);
    } else {
        print_binary(out, round_binary(x, target.format), target.format);
    }
}

bool print_rounded_ball(text *out, const arb_t x, rounding target) {
    if (!arb_is_finite(x)) {
        return false;
    }
    fmpq ends[2];
    text shown[2] = {{0}, {0}};
    fmpq_init(ends);
    fmpq_init(ends + 1);
    ball_ends(ends, ends + 1, x);
    for (int i = 0; i < 2; i++) {
        print_rounded(shown + i, ends + i, target);
        fmpq_clear(ends + i);
    }
    bool alike = strcmp(text_string(shown), text_string(shown + 1)) == 0;
    if (alike) {
        text_add(out, text_string(shown));
    }
    text_free(shown);
    text_free(shown + 1);
    return alike;
}

excerpt excerpt_of_rational(const fmpq_t x) {
    text shown = {0};
    double nearest = 0;
    if (rational_is_double(&nearest, x) && fmpq_height_bits(x) > 30) {
        print_binary(&shown, nearest, FORMAT_F64);
    } else if (fmpq_height_bits(x) > 100) {
        print_decimal(&shown, x, 40, false);
    } else if (fmpq_height_bits(x) <= 7 || !print_terminating(&shown, x)) {
        print_rational(&shown, x);
    }
    excerpt result = excerpt_of(text_string(&shown), (size_t)shown.length);
    text_free(&shown);
    return result;
}
