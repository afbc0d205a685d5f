#include "check/printed.h"

enum { LARGEST_EXPONENT = 1000000 };

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

printed_precision printed_precision_of(const char *cell) {
    const char *at = cell + (cell[0] == '-' || cell[0] == '+');
    const char *start = at;
    const char *point = NULL;
    for (; *at == '0' || *at == '.'; at++) {
        point = *at == '.' ? at : point;
    }
    const char *significant = at;
    for (; is_digit(*at) || *at == '.'; at++) {
        point = *at == '.' ? at : point;
    }
    if (at == start) {
        return (printed_precision){0}; /* nan or inf */
    }
    slong decimals = point != NULL ? at - point - 1 : 0;
    if (*at == 'e' || *at == 'E') {
        slong exponent = strtol(at + 1, NULL, 10);
        decimals -= FLINT_MAX(-LARGEST_EXPONENT, FLINT_MIN(exponent, LARGEST_EXPONENT));
    } else if (*at != '\0') {
        return (printed_precision){.count = 1, .exact = true};
    }
    slong digits = at - significant - (point != NULL && point >= significant);
    return (printed_precision){1, digits, decimals, decimals, false};
}

void printed_precision_add(printed_precision *all, const printed_precision *one) {
    if (all->count == 0) {
        *all = *one;
    } else if (one->count > 0) {
        all->count += one->count;
        all->digits = FLINT_MAX(all->digits, one->digits);
        all->most_decimals = FLINT_MAX(all->most_decimals, one->most_decimals);
        all->least_decimals = FLINT_MIN(all->least_decimals, one->least_decimals);
        all->exact = all->exact || one->exact;
    }
}

double printed_error(const printed_precision *all, double size, number_format format) {
    /* No format that rounds to zeros prints them as 0 or 0.0 throughout. */
    bool plain_zeros = all->digits == 0 && all->most_decimals < FEWEST_DECIMALS;
    if (plain_zeros || all->exact || !isfinite(size)) {
        return 0;
    }
    bool enough = all->digits >= facts_of(format).digits;
    if (enough && all->least_decimals < all->most_decimals) {
        return 0;
    }
    double place = (double)-FLINT_MAX(all->most_decimals, FEWEST_DECIMALS);
    if (size != 0) {
        place = fmax(place,
                     floor(log10(fabs(size))) + 1 - (double)FLINT_MAX(all->digits, FEWEST_DIGITS));
    }
    return 0.5 * pow(10, place);
}

/* A shortest form that reads back may be off by more than half a unit of its last place. */
bool may_be_printed_float(const printed_precision *cell, double value) {
    double distance = fabs((double)(float)value - value);
    return !(distance > 0 && distance > 2 * printed_error(cell, value, FORMAT_F64));
}
