#include "operation/minimum.h"

#include "number/memory.h"

void minimum_init(minimum *least) {
    *least = (minimum){0};
    algebraic_init(&least->value);
    algebraic_init(least->at);
    algebraic_init(least->at + 1);
}

void minimum_clear(minimum *least) {
    algebraic_clear(&least->value);
    algebraic_clear(least->at);
    algebraic_clear(least->at + 1);
}

static void consider(minimum *least, algebraic *value, const curve_piece *piece) {
    int order = least->found ? algebraic_compare(value, &least->value) : -1;
    if (order < 0) {
        algebraic_set(&least->value, &value->root, value->above, value->below);
        algebraic_set_parameter(least->at, &value->root, piece);
        least->found = true;
        least->places = 0;
    }
    bool is_taken = piece->holds_end || !fmpq_is_one(value->root.lower);
    if (order <= 0 && is_taken && least->places < 2) {
        algebraic_set_parameter(least->at + least->places++, &value->root, piece);
    }
}

/* A polynomial whose roots in [0, 1] are the ends, and where the derivative is 0, less the poles. A
 * constant function has the middle too. */
static void candidates(fmpq_poly_t result, const fmpq_poly_t above, const fmpq_poly_t weight,
                       slong power) {
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_derivative(result, above);
    fmpq_poly_mul(result, result, weight);
    fmpq_poly_derivative(term, weight);
    fmpq_poly_mul(term, term, above);
    fmpq_poly_scalar_mul_si(term, term, power);
    fmpq_poly_sub(result, result, term);
    if (fmpq_poly_is_zero(result)) {
        fmpq_poly_set_coeff_si(result, 0, -1);
        fmpq_poly_set_coeff_si(result, 1, 2);
    }
    polynomial_with_ends(result, result);
    do {
        fmpq_poly_gcd(term, result, weight);
        fmpq_poly_div(result, result, term);
    } while (term->length > 1);
    fmpq_poly_clear(term);
}

kn_status minimum_add(minimum *least, const curve_piece *piece, const fmpq_poly_t above,
                      slong power, kn_error *error) {
    fmpq_poly_struct *work = polynomials_new(1);
    root_list roots = {0};
    algebraic value;
    algebraic_init(&value);
    candidates(work, above, piece->denominator, power);
    kn_status status = unit_roots(&roots, work, piece->job, error);
    fmpq_poly_pow(work, piece->denominator, (ulong)power);
    for (slong i = 0; status == KN_OK && i < roots.count; i++) {
        algebraic_set(&value, roots.at + i, above, work);
        consider(least, &value, piece);
    }
    algebraic_clear(&value);
    root_list_clear(&roots);
    polynomials_free(work, 1);
    return status;
}
