/* A specimen at rest: kept beyond its thread, or as text in a shard. */
#include "stability/specimen.h"

#include "number/memory.h"
#include "number/parse.h"

void kept_specimen_clear(kept_specimen *self) {
    for (slong i = 0; i < self->count; i++) {
        mpq_clear(self->numbers + i);
    }
    flint_free(self->numbers);
    *self = (kept_specimen){0};
}

static void make_room(kept_specimen *self, slong count) {
    kept_specimen_clear(self);
    *self = (kept_specimen){count, allocate(count, sizeof(mpq_t))};
    for (slong i = 0; i < count; i++) {
        mpq_init(self->numbers + i);
    }
}

void kept_specimen_set(kept_specimen *self, const kept_specimen *other) {
    make_room(self, other->count);
    for (slong i = 0; i < self->count; i++) {
        mpq_set(self->numbers + i, other->numbers + i);
    }
}

void specimen_keep(kept_specimen *kept, const specimen *self) {
    make_room(kept, self->count);
    for (slong i = 0; i < self->count; i++) {
        fmpq_get_mpq(kept->numbers + i, self->at + i);
    }
}

void specimen_restore(specimen *self, const kept_specimen *kept) {
    for (slong i = 0; i < self->count; i++) {
        fmpq_set_mpq(self->at + i, kept->numbers + i);
    }
}

void print_binary_fraction(text *out, const fmpq_t x) {
    if (fmpq_is_zero(x)) {
        text_add(out, "0x0p+0");
        return;
    }
    fmpz_t digits;
    fmpz_init(digits);
    fmpz_abs(digits, fmpq_numref(x));
    slong exponent = (slong)fmpz_bits(digits) - (slong)fmpz_bits(fmpq_denref(x));
    fmpz_tdiv_q_2exp(digits, digits, fmpz_val2(digits));
    fmpz_mul_2exp(digits, digits, (1 - fmpz_bits(digits)) % 4); /* the first hex digit is 1 */
    char *hex = fmpz_get_str(NULL, 16, digits);
    text_printf(out, "%s0x1%s%sp%+ld", fmpq_sgn(x) < 0 ? "-" : "", hex[1] != '\0' ? "." : "",
                hex + 1, exponent);
    flint_free(hex);
    fmpz_clear(digits);
}

void specimen_print(text *out, const specimen *self) {
    for (slong i = 0; i < self->count; i++) {
        text_add(out, i > 0 ? " " : "");
        print_binary_fraction(out, self->at + i);
    }
}

kn_status specimen_parse(specimen *self, const char *written, kn_error *error) {
    fmpq_t rounded;
    fmpq_init(rounded);
    kn_status status = KN_OK;
    for (slong i = 0; status == KN_OK && i < self->count; i++) {
        size_t length = strcspn(written, " ");
        status = parse_number(self->at + i, written, length, self->where->plan->bounds, error);
        fmpq_set(rounded, self->at + i);
        if (status == KN_OK &&
            !(arith_round(rounded, &self->where->ar) && fmpq_equal(rounded, self->at + i))) {
            status = FAIL(error, KN_INVALID, "'%s' is not a number of %s",
                          excerpt_of(written, length).text, arith_name(&self->where->ar).text);
        }
        written += length + (written[length] == ' ');
    }
    fmpq_clear(rounded);
    return status == KN_OK && *written != '\0' ? FAIL(error, KN_INVALID, "too many numbers")
                                               : status;
}
