#include "number/round.h"

const char *const number_format_names[FORMAT_KINDS] = {"written", "f64", "f32", "f16", "bf16"};

double round_to_half(double x, number_format format) {
    if (!isfinite(x)) {
        return x;
    }
    double step = ulp_at(x, format);
    double rounded = nearbyint(x / step) * step;
    return fabs(rounded) <= facts_of(format).largest ? rounded : x * (double)INFINITY;
}

bool rational_is_double(double *result, const fmpq_t x) {
    const fmpz *numerator = fmpq_numref(x);
    const fmpz *denominator = fmpq_denref(x);
    if (COEFF_IS_MPZ(*numerator) || (slong)(double)*numerator != *numerator) {
        return false;
    }
    if (!COEFF_IS_MPZ(*denominator)) {
        *result = (double)*numerator / (double)*denominator;
        return (*denominator & (*denominator - 1)) == 0;
    }
    flint_bitcnt_t shift = fmpz_val2(denominator);
    if (shift > 1074 || fmpz_bits(denominator) != shift + 1) {
        return false;
    }
    *result = ldexp((double)*numerator, -(int)shift);
    return true;
}

/* x rounded to odd at 64 bits, as significand * 2^exponent. Rounding that again to 62 bits or fewer
 * equals rounding x once (Boldo and Melquiond, "When double rounding is odd"). x is not 0. */
static ulong round_to_odd(slong *exponent, const fmpq_t x) {
    fmpz_t quotient;
    fmpz_t divisor;
    fmpz_t remainder;
    fmpz_init(quotient);
    fmpz_init_set(divisor, fmpq_denref(x));
    fmpz_init(remainder);
    fmpz_abs(quotient, fmpq_numref(x));
    /* The quotient then has 63 or 64 bits. */
    *exponent = (slong)fmpz_bits(quotient) - (slong)fmpz_bits(divisor) - 63;
    fmpz *scaled = *exponent < 0 ? quotient : divisor;
    fmpz_mul_2exp(scaled, scaled, (ulong)FLINT_ABS(*exponent));
    fmpz_tdiv_qr(quotient, remainder, quotient, divisor);
    ulong significand = fmpz_get_ui(quotient) | (ulong)!fmpz_is_zero(remainder);
    fmpz_clear(quotient);
    fmpz_clear(divisor);
    fmpz_clear(remainder);
    return significand;
}

double round_binary(const fmpq_t x, number_format format) {
    double result = 0;
    if (rational_is_double(&result, x)) {
        return round_double(result, format);
    }
    slong exponent = 0;
    ulong significand = round_to_odd(&exponent, x);
    MPFR_DECL_INIT(odd, 64);
    /* Past +-2000 the result is 0 or infinite whatever the exponent. */
    mpfr_set_ui_2exp(odd, significand, FLINT_MAX(-2000, FLINT_MIN(exponent, 2000)), MPFR_RNDN);
    if (format_is_narrow(format)) {
        /* To odd again, at 52 bits or fewer. Past +-900 it is 0 or infinite. */
        double shorter = (double)(significand >> 12U | (ulong)((significand & 0xFFFU) != 0));
        result = round_double(ldexp(shorter, (int)FLINT_MAX(-900, FLINT_MIN(exponent + 12, 900))),
                              format);
    } else {
        result = mpfr_get_d(odd, MPFR_RNDN);
    }
    return fmpq_sgn(x) < 0 ? -result : result;
}

void ball_ends(fmpq_t lower, fmpq_t upper, const arb_t x) {
    fmpq_t radius;
    fmpq_init(radius);
    mag_get_fmpq(radius, arb_radref(x));
    arf_get_fmpq(upper, arb_midref(x));
    fmpq_sub(lower, upper, radius);
    fmpq_add(upper, upper, radius);
    fmpq_clear(radius);
}

bool round_ball_binary(double *result, const arb_t x, number_format format) {
    if (!arb_is_finite(x)) {
        return false;
    }
    fmpq_t lower;
    fmpq_t upper;
    fmpq_init(lower);
    fmpq_init(upper);
    ball_ends(lower, upper, x);
    *result = round_binary(lower, format);
    double other = round_binary(upper, format);
    fmpq_clear(lower);
    fmpq_clear(upper);
    return *result == other && !signbit(*result) == !signbit(other);
}

bool round_rational(fmpq_t x, number_format format) {
    if (format == FORMAT_WRITTEN) {
        return true;
    }
    double rounded = round_binary(x, format);
    if (isfinite(rounded)) {
        rational_from_double(x, rounded);
    }
    return isfinite(rounded);
}

void round_rational_to_bits(fmpq_t x, slong bits) {
    arf_t rounded;
    arf_init(rounded);
    arf_set_fmpq(rounded, x, bits, ARF_RND_NEAR);
    arf_get_fmpq(x, rounded);
    arf_clear(rounded);
}

void round_decimal(fmpz_t significand, slong *exponent, const fmpq_t x, slong digits) {
    fmpz_t above;
    fmpz_t below;
    fmpz_t power;
    fmpz_init(above);
    fmpz_init_set(below, fmpq_denref(x));
    fmpz_init(power);
    fmpz_abs(above, fmpq_numref(x));
    /* fmpz_sizeinbase may be one too large, so this starts at or below floor(log10 |x|). */
    *exponent = (slong)fmpz_sizeinbase(above, 10) - (slong)fmpz_sizeinbase(below, 10) - 2;
    slong shift = digits - 1 - *exponent;
    fmpz_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)FLINT_ABS(shift));
    fmpz *scaled = shift >= 0 ? above : below;
    fmpz_mul(scaled, scaled, power);

    fmpz_set_ui(power, 10);
    fmpz_pow_ui(power, power, (ulong)digits);
    fmpz_tdiv_q(significand, above, below);
    while (fmpz_cmp(significand, power) >= 0) {
        fmpz_tdiv_q_ui(significand, significand, 10);
        fmpz_mul_ui(below, below, 10);
        ++*exponent;
    }
    fmpz_submul(above, significand, below);
    int against_half = -fmpz_cmp2abs(below, above);
    if (against_half > 0 || (against_half == 0 && fmpz_is_odd(significand))) {
        fmpz_add_ui(significand, significand, 1);
    }
    if (fmpz_equal(significand, power)) {
        fmpz_divexact_ui(significand, significand, 10);
        ++*exponent;
    }
    fmpz_clear(above);
    fmpz_clear(below);
    fmpz_clear(power);
}

void rational_from_double(fmpq_t result, double x) {
    int exponent = 0;
    slong significand = (slong)(frexp(x, &exponent) * 0x1p53);
    if (significand == 0) {
        fmpq_zero(result);
        return;
    }
    int zeros = __builtin_ctzl((ulong)significand);
    exponent += zeros - 53;
    fmpz_set_si(fmpq_numref(result), significand / (1L << zeros));
    fmpz_one(fmpq_denref(result));
    fmpz *scaled = exponent >= 0 ? fmpq_numref(result) : fmpq_denref(result);
    fmpz_mul_2exp(scaled, scaled, (ulong)FLINT_ABS(exponent));
}

void rational_from_mpfr(fmpq_t result, const mpfr_t x) {
    arf_t exact;
    arf_init(exact);
    arf_set_mpfr(exact, x);
    arf_get_fmpq(result, exact);
    arf_clear(exact);
}

double ulp_at(double size, number_format format) {
    return ldexp(2 * unit_roundoff(format), ilogb(fmax(fabs(size), smallest_normal(format))));
}
