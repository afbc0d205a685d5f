/* Numbers as text. Each function appends to `out`. */
#ifndef NUMBER_PRINT_H
#define NUMBER_PRINT_H

#include "number/round.h"
#include "number/text.h"

/* A correctly rounded result: to `digits` significant digits if that is positive, else to `format`.
 * All zeros means that no rounding was asked for. */
typedef struct {
    number_format format;
    slong digits;
} rounding;

static inline bool rounding_is_set(rounding target) {
    return target.digits > 0 || target.format != FORMAT_WRITTEN;
}

/* A reduced p/q, or an integer. */
void print_rational(text *out, const fmpq_t x);

/* A short decimal that reads back to x in its format; nan, inf or -inf otherwise. */
void print_binary(text *out, double x, number_format format);

/* A hex float, which is exact under every reading. */
void print_hex(text *out, double x);

/* Exactly `digits` significant digits, trailing zeros included; 0 is "0". */
void print_digits(text *out, const fmpq_t x, slong digits);

/* Prints, and returns true, only if x is a decimal fraction of modest length. */
bool print_terminating(text *out, const fmpq_t x);

/* A decimal that reads back to x at its precision. */
void print_mpfr(text *out, const mpfr_t x);

/* [mid +/- rad], in decimal, containing x. */
void print_ball(text *out, const arb_t x, slong bits);

void print_rounded(text *out, const fmpq_t x, rounding target);

/* Prints, and returns true, only if every point of the ball rounds alike. */
bool print_rounded_ball(text *out, const arb_t x, rounding target);

/* x for a message: exact if that is short, else a decimal. */
excerpt excerpt_of_rational(const fmpq_t x);

#endif
