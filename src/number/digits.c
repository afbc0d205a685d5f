#include "number/digits.h"

#include "number/twofold.h"

enum { EXACT_POWERS = 22 };

/* Far above the error of the scaled number, which is below 10^-13; and above the 10^-7 by which a
 * float's decimal moves if it is read through a double. */
#define MARGIN 1e-6

static const double powers[EXACT_POWERS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

/* x 10^k for 0 <= k <= 44, to a relative 2^-103. */
static twofold scaled(double x, slong k) {
    twofold y =
        twofold_mul((twofold){x, 0, 0}, (twofold){powers[FLINT_MIN(k, EXACT_POWERS)], 0, 0});
    return k > EXACT_POWERS ? twofold_mul(y, (twofold){powers[k - EXACT_POWERS], 0, 0}) : y;
}

static void set_digits(short_decimal *result, int64_t significand, slong most) {
    for (slong i = most - 1; i >= 0; i--, significand /= 10) {
        result->digits[i] = (char)('0' + significand % 10);
    }
    if (significand > 0) { /* rounded up to a power of ten */
        result->digits[0] = '1';
        result->exponent++;
    }
    for (result->count = most; result->digits[result->count - 1] == '0';) {
        result->count--;
    }
}

bool short_decimal_of(short_decimal *result, double x, bool single) {
    slong most = single ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
    double top = single ? 1e9 : 1e17;
    x = fabs(x);
    if (!(x > 1e-27 && x < top)) {
        return false;
    }
    int binade = 0;
    double significand = frexp(x, &binade);
    result->exponent = (slong)floor((binade - 1) * 0.3010299956639812); /* right, or 1 too low */
    twofold y = scaled(x, most - 1 - result->exponent);
    if (y.high > top || (y.high == top && y.low >= 0)) {
        y = scaled(x, most - 1 - ++result->exponent);
    }
    /* y = whole + part has `most` digits, and what is within `reach` of it reads back to x. */
    double part = (y.high - floor(y.high)) + y.low;
    int64_t whole = (int64_t)y.high + (int64_t)floor(part);
    part -= floor(part);
    double reach = y.high / significand * (single ? 0x1p-25 : 0x1p-54);
    result->precision = single ? FLT_DIG : DBL_DIG;
    for (int64_t unit = single ? 1000 : 100;; unit /= 10, result->precision++) {
        double below = (double)(whole % unit) + part;
        bool up = 2 * below > (double)unit;
        double distance = up ? (double)unit - below : below;
        double allowed = !up && significand == 0.5 ? reach / 2 : reach;
        bool tie = fabs(2 * below - (double)unit) < MARGIN && distance < reach + MARGIN;
        if (tie || fabs(distance - allowed) < MARGIN) {
            return false;
        }
        if (distance < allowed || unit == 1) {
            set_digits(result, whole - whole % unit + (up ? unit : 0), most);
            return true;
        }
    }
}

/* Appends digits to `whole` while it stays below 10^18, and returns the first one not taken. */
static const char *take_digits(int64_t *whole, const char *next) {
    int64_t sum = *whole;
    for (; *next >= '0' && *next <= '9' && sum < 100000000000000000; next++) {
        sum = 10 * sum + (*next - '0');
    }
    *whole = sum;
    return next;
}

bool short_decimal_read(double *result, const char *written, number_format format) {
    int64_t whole = 0;
    int64_t exponent = 0;
    const char *next = take_digits(&whole, written + (*written == '-'));
    if (*next == '.') {
        const char *fraction = next + 1;
        next = take_digits(&whole, fraction);
        exponent = fraction - next;
    }
    if (*next == 'e' && (next[1] == '-' || next[1] == '+') && next[2] != '\0') {
        int64_t size = 0;
        bool negative = next[1] == '-';
        next = take_digits(&size, next + 2);
        exponent += negative ? -size : size;
    }
    if (*next != '\0' || whole == 0 || exponent < -EXACT_POWERS || exponent > EXACT_POWERS) {
        return false;
    }
    whole = *written == '-' ? -whole : whole;
    double high = (double)whole;
    twofold digits = {high, (double)(whole - (int64_t)high), 0};
    twofold power = {powers[FLINT_ABS(exponent)], 0, 0};
    return twofold_round(
        result, exponent < 0 ? twofold_div(digits, power) : twofold_mul(digits, power), format);
}
