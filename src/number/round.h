/* Correct rounding, to nearest with ties to even. */
#ifndef NUMBER_ROUND_H
#define NUMBER_ROUND_H

#include <float.h>
#include <math.h>

#include "number/flint.h"

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0 || __FINITE_MATH_ONLY__
#error "Knotary needs IEEE 754 operations as written: no -ffast-math, no excess precision"
#endif

/* How numbers are held: exactly as written, or in binary64, binary32, binary16 or bfloat16. A
 * double carries any binary format; where a function needs one, FORMAT_WRITTEN means binary64. */
typedef enum {
    FORMAT_WRITTEN,
    FORMAT_F64,
    FORMAT_F32,
    FORMAT_F16,
    FORMAT_BF16,
    FORMAT_KINDS
} number_format;

extern const char *const number_format_names[FORMAT_KINDS];

typedef struct {
    int precision;
    int digits;        /* decimal ones, that always read back */
    int most_exponent; /* every number is below 2 to this power */
    double unit_roundoff;
    double smallest_normal;
    double largest;
} format_facts;

static inline format_facts facts_of(number_format format) {
    static const format_facts facts[FORMAT_KINDS] = {
        [FORMAT_WRITTEN] = {53, 17, 1024, 0x1p-53, DBL_MIN, DBL_MAX},
        [FORMAT_F64] = {53, 17, 1024, 0x1p-53, DBL_MIN, DBL_MAX},
        [FORMAT_F32] = {24, 9, 128, 0x1p-24, 0x1p-126, 0x1.fffffep127},
        [FORMAT_F16] = {11, 5, 16, 0x1p-11, 0x1p-14, 0x1.ffcp15},
        [FORMAT_BF16] = {8, 4, 128, 0x1p-8, 0x1p-126, 0x1.fep127}};
    return facts[format];
}

/* Whether it lacks some doubles. Each of its numbers is then a float. */
static inline bool format_is_narrow(number_format format) {
    return format > FORMAT_F64;
}

/* u, half the distance from 1 to the next number. */
static inline double unit_roundoff(number_format format) {
    return facts_of(format).unit_roundoff;
}

static inline double smallest_normal(number_format format) {
    return facts_of(format).smallest_normal;
}

double round_to_half(double x, number_format format);

/* Rounds once, subnormals included; infinite on overflow. */
static inline double round_double(double x, number_format format) {
    return !format_is_narrow(format) ? x
           : format == FORMAT_F32    ? (double)(float)x
                                     : round_to_half(x, format);
}

/* The same for a rational. */
double round_binary(const fmpq_t x, number_format format);

/* True, with the result, if every point of the ball rounds alike, the sign of zero included. */
bool round_ball_binary(double *result, const arb_t x, number_format format);

/* Rounds in place and exactly; FORMAT_WRITTEN changes nothing. False, and no change, on overflow.
 */
bool round_rational(fmpq_t x, number_format format);

/* Rounds in place to a significand of `bits` bits, with any exponent. */
void round_rational_to_bits(fmpq_t x, slong bits);

/* |x| rounds to significand * 10^(exponent - digits + 1), a significand of exactly `digits` digits,
 * so that `exponent` is that of scientific notation. x is not 0. */
void round_decimal(fmpz_t significand, slong *exponent, const fmpq_t x, slong digits);

/* Exact conversions. x is finite. */
void rational_from_double(fmpq_t result, double x);
void rational_from_mpfr(fmpq_t result, const mpfr_t x);

/* True, with the double, if x is one. Quick, but may say no for a double past 2^62 in size. */
bool rational_is_double(double *result, const fmpq_t x);

/* The ends of a finite ball, exactly. */
void ball_ends(fmpq_t lower, fmpq_t upper, const arb_t x);

/* The spacing of the format in the binade of `size`: 2^(floor(log2 |size|) - precision + 1), and
 * that of the subnormals from there down to 0. */
double ulp_at(double size, number_format format);

#endif
