#include "tchebycheff/modulus.h"

static void power_modulus(modulus *size, const modulus *a, const fmpz_t exponent) {
    fmpz_t times;
    fmpz_init(times);
    fmpz_abs(times, exponent);
    mag_pow_fmpz_lower(size->low, a->low, times);
    mag_pow_fmpz(size->high, a->high, times);
    if (fmpz_sgn(exponent) < 0) {
        mag_swap(size->low, size->high);
        mag_inv_lower(size->low, size->low);
        mag_inv(size->high, size->high);
    }
    fmpz_clear(times);
}

/* |exp z| = exp(Re z), and sinh |Re z| <= |sinh z|, |cosh z| <= cosh(Re z). */
static void exponential_modulus(modulus *size, node_kind kind, const arb_t real) {
    if (kind != NODE_EXP) {
        arb_get_mag_lower(size->low, real);
        arb_get_mag(size->high, real);
        mag_sinh_lower(size->low, size->low);
        mag_cosh(size->high, size->high);
        return;
    }
    arb_t end;
    arb_init(end);
    arb_get_lbound_arf(arb_midref(end), real, MAG_BITS);
    arb_exp(end, end, MAG_BITS);
    arb_get_mag_lower(size->low, end);
    arb_zero(end);
    arb_get_ubound_arf(arb_midref(end), real, MAG_BITS);
    arb_exp(end, end, MAG_BITS);
    arb_get_mag(size->high, end);
    arb_clear(end);
}

void modulus_of_node(modulus *size, const expression_node *node, const modulus *a, const modulus *b,
                     const acb_t operand) {
    mag_zero(size->low);
    mag_inf(size->high);
    if (node->kind == NODE_ADD || node->kind == NODE_SUB) {
        bool first_leads = mag_cmp(a->low, b->high) > 0;
        mag_sub_lower(size->low, (first_leads ? a : b)->low, (first_leads ? b : a)->high);
        mag_add(size->high, a->high, b->high);
    } else if (node->kind == NODE_MUL) {
        mag_mul_lower(size->low, a->low, b->low);
        mag_mul(size->high, a->high, b->high);
    } else if (node->kind == NODE_DIV && !mag_is_zero(b->low)) {
        mag_div_lower(size->low, a->low, b->high);
        mag_div(size->high, a->high, b->low);
    } else if (node->kind == NODE_POWER && fmpz_is_one(fmpq_denref(node->exponent))) {
        power_modulus(size, a, fmpq_numref(node->exponent));
    } else if (node->kind == NODE_EXP || node->kind == NODE_SINH || node->kind == NODE_COSH) {
        exponential_modulus(size, node->kind, acb_realref(operand));
    }
}

void modulus_tighten(modulus *size, const acb_t value) {
    mag_t bound;
    mag_init(bound);
    acb_get_mag_lower(bound, value);
    mag_max(size->low, size->low, bound);
    acb_get_mag(bound, value);
    mag_min(size->high, size->high, bound);
    mag_clear(bound);
}
