#include "positive/integer_form.h"

#include <flint/ulong_extras.h>

/* c_i <- c_i up^i down^(count - 1 - i) */
static void scale_variable(fmpz *c, slong count, const fmpz_t up, const fmpz_t down) {
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    for (slong i = 1; !fmpz_is_one(up) && i < count; i++) {
        fmpz_mul(power, power, up);
        fmpz_mul(c + i, c + i, power);
    }
    fmpz_one(power);
    for (slong i = count - 2; !fmpz_is_one(down) && i >= 0; i--) {
        fmpz_mul(power, power, down);
        fmpz_mul(c + i, c + i, power);
    }
    fmpz_clear(power);
}

void integer_substitute(fmpz_poly_t result, const fmpz_poly_t p, const fmpq_t origin,
                        const fmpq_t unit) {
    fmpq_t step;
    fmpq_init(step);
    /* With origin = a/b: p(y/b), then y = a + z, then z = b unit x. */
    fmpz_poly_set(result, p);
    scale_variable(result->coeffs, result->length, &(fmpz){1}, fmpq_denref(origin));
    fmpz_poly_taylor_shift(result, result, fmpq_numref(origin));
    fmpq_mul_fmpz(step, unit, fmpq_denref(origin));
    scale_variable(result->coeffs, result->length, fmpq_numref(step), fmpq_denref(step));
    fmpq_clear(step);
}

void integer_bernstein(fmpz *coefficients, slong degree, const fmpz_poly_t p, const fmpq_t from,
                       const fmpq_t to, arith_meter *meter) {
    fmpz_poly_t q;
    fmpq_t width;
    fmpz_t factor;
    fmpz_poly_init(q);
    fmpq_init(width);
    fmpz_init_set_ui(factor, 1);
    fmpq_sub(width, to, from);
    integer_substitute(q, p, from, width);

    /* (1 + x)^n q(1/(1 + x)) is the sum of C(n, j) b_j x^(n - j). */
    fmpz_poly_reverse(q, q, degree + 1);
    fmpz_poly_taylor_shift(q, q, factor);

    /* Every C(n, j) divides lcm(1 .. n + 1)/(n + 1); `factor` runs through the quotients. */
    for (ulong k = 2; k <= (ulong)degree + 1; k++) {
        fmpz_mul_ui(factor, factor, k / n_gcd(k, fmpz_fdiv_ui(factor, k)));
    }
    fmpz_divexact_ui(factor, factor, (ulong)degree + 1);
    for (slong j = 0; j <= degree; j++) {
        fmpz_poly_get_coeff_fmpz(coefficients + j, q, degree - j);
        fmpz_mul(coefficients + j, coefficients + j, factor);
        if (j < degree) {
            fmpz_mul_ui(factor, factor, (ulong)j + 1);
            fmpz_divexact_ui(factor, factor, (ulong)(degree - j));
        }
    }
    charge_products(meter, degree / 24 + 1, _fmpz_vec_max_limbs(coefficients, degree + 1));
    charge_triangle(meter, coefficients, degree + 1);
    fmpz_clear(factor);
    fmpq_clear(width);
    fmpz_poly_clear(q);
}

void rational_bernstein(fmpq *coefficients, slong stride, slong degree, const fmpq_poly_t p,
                        const fmpq_t from, const fmpq_t to, arith_meter *meter) {
    fmpz *scaled = _fmpz_vec_init(degree + 1);
    fmpz_poly_t numerator;
    fmpq_t factor;
    fmpz_poly_init(numerator);
    fmpq_init(factor);
    /* The first coefficient is the value at `from`, which tells the factor unless it is 0. In that
     * case a constant is added first, and taken off at the end. */
    fmpq_t lift;
    fmpq_init(lift);
    fmpq_poly_get_numerator(numerator, p);
    fmpz_poly_evaluate_fmpq(factor, numerator, from);
    if (fmpq_is_zero(factor)) {
        fmpq_one(factor);
        fmpq_div_fmpz(lift, factor, fmpq_poly_denref(p));
        fmpz_poly_add_si(numerator, numerator, 1);
    }
    integer_bernstein(scaled, degree, numerator, from, to, meter);
    fmpq_div_fmpz(factor, factor, scaled);
    fmpq_div_fmpz(factor, factor, fmpq_poly_denref(p));
    for (slong j = 0; j <= degree; j++) {
        fmpq_mul_fmpz(coefficients + j * stride, factor, scaled + j);
        fmpq_sub(coefficients + j * stride, coefficients + j * stride, lift);
    }
    charge_products(meter, 2 * degree, _fmpz_vec_max_limbs(scaled, degree + 1));
    fmpq_clear(lift);
    fmpq_clear(factor);
    fmpz_poly_clear(numerator);
    _fmpz_vec_clear(scaled, degree + 1);
}

void charge_products(arith_meter *meter, slong count, slong words) {
    if (meter != NULL) {
        double cost = (double)count * pow((double)words + 1, 1.5);
        meter->work += (slong)fmin(cost, 0x1p55);
    }
}

void charge_triangle(arith_meter *meter, const fmpz *coefficients, slong count) {
    if (meter != NULL) { /* some 128 words are added in the time of one unit of work */
        meter->work += count * count * (_fmpz_vec_max_limbs(coefficients, count) + 32) / 256 + 1;
    }
}
