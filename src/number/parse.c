#include "number/parse.h"

#include <strings.h>

#include "number/memory.h"

/* The parts of [sign] [0x] digits [. digits] [exponent]. */
typedef struct {
    bool negative;
    int base;
    const char *digits; /* may hold one point */
    const char *digits_end;
    slong digit_count;
    slong fraction_digits;
    slong exponent; /* saturates at +-WORD_MAX */
} literal;

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static int digit_value(char c) {
    if (c >= '0' && c <= '9') {
        return c - '0';
    }
    int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : 16;
}

static void trim(const char **start, const char **end) {
    while (*start < *end && is_blank(**start)) {
        ++*start;
    }
    while (*start < *end && is_blank((*end)[-1])) {
        --*end;
    }
}

static bool skip_sign(const char **at, const char *end) {
    return *at < end && (**at == '+' || **at == '-') && *(*at)++ == '-';
}

static bool scan_exponent(slong *exponent, const char *at, const char *end) {
    bool negative = skip_sign(&at, end);
    if (at == end) {
        return false;
    }
    slong size = 0;
    for (; at < end; at++) {
        if (digit_value(*at) > 9) {
            return false;
        }
        size = size > WORD_MAX / 100 ? WORD_MAX : 10 * size + digit_value(*at);
    }
    *exponent = negative ? -size : size;
    return true;
}

static bool scan_literal(literal *out, const char *at, const char *end) {
    trim(&at, &end);
    *out = (literal){.negative = skip_sign(&at, end), .base = 10};
    if (end - at > 2 && at[0] == '0' && (at[1] | 0x20) == 'x') {
        out->base = 16;
        at += 2;
    }
    out->digits = at;
    bool after_point = false;
    for (; at < end; at++) {
        if (*at == '.' && !after_point) {
            after_point = true;
        } else if (digit_value(*at) < out->base) {
            out->digit_count++;
            out->fraction_digits += after_point;
        } else {
            break;
        }
    }
    out->digits_end = at;
    if (out->digit_count == 0 || at == end) {
        return out->digit_count > 0;
    }
    int marker = *at | 0x20;
    bool has_exponent = out->base == 16 ? marker == 'p' : marker == 'e' || marker == 'd';
    return has_exponent && scan_exponent(&out->exponent, at + 1, end);
}

static void read_significand(fmpz_t significand, const literal *number) {
    if (number->digit_count <= (number->base == 10 ? 19 : 16)) {
        ulong small = 0;
        for (const char *at = number->digits; at < number->digits_end; at++) {
            if (*at != '.') {
                small = small * (ulong)number->base + (ulong)digit_value(*at);
            }
        }
        fmpz_set_ui(significand, small);
        return;
    }
    char *digits = allocate(number->digit_count + 1, 1);
    slong used = 0;
    for (const char *at = number->digits; at < number->digits_end; at++) {
        if (*at != '.') {
            digits[used++] = *at;
        }
    }
    (void)fmpz_set_str(significand, digits, number->base);
    flint_free(digits);
}

static kn_status literal_value(fmpq_t value, const literal *number, const limits *bounds,
                               kn_error *error) {
    bool hex = number->base == 16;
    slong size = FLINT_ABS(number->exponent);
    TRY(limit_check(bounds, LIMIT_EXPONENT, hex && size < WORD_MAX ? size / 4 : size,
                    "its exponent", error));
    slong power = number->exponent - number->fraction_digits * (hex ? 4 : 1);
    read_significand(fmpq_numref(value), number);
    fmpz_set_ui(fmpq_denref(value), hex ? 2 : 10);
    fmpz_pow_ui(fmpq_denref(value), fmpq_denref(value), (ulong)FLINT_ABS(power));
    if (power >= 0) {
        fmpz_mul(fmpq_numref(value), fmpq_numref(value), fmpq_denref(value));
        fmpz_one(fmpq_denref(value));
    } else {
        fmpq_canonicalise(value);
    }
    if (number->negative) {
        fmpq_neg(value, value);
    }
    return KN_OK;
}

static kn_status refuse(const char *start, const char *end, kn_error *error) {
    if (start == end) {
        return FAIL(error, KN_INVALID, "a number is missing");
    }
    excerpt shown = excerpt_of(start, (size_t)(end - start));
    (void)skip_sign(&start, end);
    if (end - start >= 3 && strncasecmp(start, "nan", 3) == 0) {
        /* Not quoted: a table's empty cells and every program's spelling arrive as "nan". */
        return FAIL(error, KN_INVALID, "the number is missing or NaN, and a finite one is needed");
    }
    if (end - start >= 3 && strncasecmp(start, "inf", 3) == 0) {
        return FAIL(error, KN_INVALID, "'%s' is infinite, and a finite number is needed",
                    shown.text);
    }
    return FAIL(error, KN_INVALID, "'%s' is not a number such as 7.6, 1/3, 1e-9 or 0x1.8p-3",
                shown.text);
}

static kn_status divide_by(fmpq_t value, const literal *number, const limits *bounds,
                           kn_error *error) {
    fmpq_t divisor;
    fmpq_init(divisor);
    kn_status status = literal_value(divisor, number, bounds, error);
    if (status == KN_OK && fmpq_is_zero(divisor)) {
        status = FAIL(error, KN_INVALID, "division by zero: the denominator is 0");
    }
    if (status == KN_OK) {
        fmpq_div(value, value, divisor);
    }
    fmpq_clear(divisor);
    return status;
}

kn_status parse_number(fmpq_t value, const char *input, size_t length, const limits *bounds,
                       kn_error *error) {
    const char *end = input + length;
    trim(&input, &end);
    length = (size_t)(end - input);
    TRY(limit_check(bounds, LIMIT_DIGITS, (slong)length, "the count of digits in a number", error));
    const char *slash = memchr(input, '/', length);
    literal above;
    literal below;
    if (!scan_literal(&above, input, slash != NULL ? slash : end) ||
        (slash != NULL && !scan_literal(&below, slash + 1, end))) {
        return refuse(input, end, error);
    }
    TRY_AT(literal_value(value, &above, bounds, error), error, "'%s'",
           excerpt_of(input, length).text);
    if (slash != NULL) {
        TRY_AT(divide_by(value, &below, bounds, error), error, "'%s'",
               excerpt_of(input, length).text);
    }
    return KN_OK;
}

kn_status parse_input(fmpq_t value, const char *input, size_t length, number_format inputs,
                      const limits *bounds, kn_error *error) {
    TRY(parse_number(value, input, length, bounds, error));
    if (!round_rational(value, inputs)) {
        return FAIL(error, KN_INVALID, "%s overflows %s", excerpt_of(input, length).text,
                    number_format_names[inputs]);
    }
    return KN_OK;
}

kn_status parse_parameter(fmpq *at, int axes, const char *input, size_t length,
                          number_format inputs, const limits *bounds, kn_error *error) {
    static const char *const forms[] = {"a curve has one parameter, not U:V",
                                        "a surface has two parameters, written U:V",
                                        "a volume has three parameters, written U:V:W"};
    const char *end = input + length;
    const char *part = input;
    for (int a = 0; a < axes; a++) {
        const char *colon = memchr(part, ':', (size_t)(end - part));
        if ((colon != NULL) != (a < axes - 1)) {
            return FAIL(error, KN_INVALID, "'%s': %s", excerpt_of(input, length).text,
                        forms[axes - 1]);
        }
        size_t size = (size_t)((colon != NULL ? colon : end) - part);
        TRY(parse_input(at + a, part, size, inputs, bounds, error));
        part += size + (colon != NULL);
    }
    return KN_OK;
}

kn_status parse_integer(slong *value, const char *input, size_t length, slong least, slong most,
                        kn_error *error) {
    fmpq_t number;
    fmpq_init(number);
    kn_status status = KN_OK;
    excerpt shown = excerpt_of(input, length);
    if (parse_number(number, input, length, NULL, NULL) != KN_OK ||
        !fmpz_is_one(fmpq_denref(number))) {
        status = FAIL(error, KN_INVALID, "'%s' is not a whole number", shown.text);
    } else if (fmpz_cmp_si(fmpq_numref(number), least) < 0) {
        status = FAIL(error, KN_INVALID, "%s is too small: the least is %ld", shown.text, least);
    } else if (fmpz_cmp_si(fmpq_numref(number), most) > 0) {
        status = FAIL(error, KN_INVALID, "%s is too large: the most is %ld", shown.text, most);
    } else {
        *value = fmpz_get_si(fmpq_numref(number));
    }
    fmpq_clear(number);
    return status;
}
