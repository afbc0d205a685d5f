/* A piece is n(x)/D, where D is about the product of the knot differences t_b - t_a that cover its
 * span. As t_a nears t_b the piece has a simple pole, whose residue is a multiple of (x - t_b)^d.
 * So, modulo most of that difference, n(x) = n_d (x - t_b)^d, and a common factor of n(x) and D
 * shows in the small number x - t_b. Nothing here trusts that argument: each modulus is a gcd that
 * makes the congruence true, and whatever no modulus covers is tested directly. */
#include "evaluate/exact_horner.h"

#include "number/memory.h"

/* Divides out every prime of `primes`, which is not 0. */
static void remove_primes(fmpz_t n, const fmpz_t primes) {
    fmpz_t common;
    fmpz_init(common);
    for (fmpz_gcd(common, n, primes); !fmpz_is_one(common); fmpz_gcd(common, n, common)) {
        fmpz_divexact(n, n, common);
    }
    fmpz_clear(common);
}

/* The largest divisor of `within`, prime to v, modulo which v^d n(x) = n_d (vx - u)^d, for the knot
 * u/v. No prime of it divides n_d, for it would then divide all of n, and D too. */
static void find_modulus(fmpz_t modulus, const fmpz_t within, const fmpq_poly_t polynomial,
                         const fmpq_t knot) {
    slong d = fmpq_poly_degree(polynomial);
    fmpz_t power; /* v^(d-k) */
    fmpz_t term;  /* n_d C(d, k) (-u)^(d-k) */
    fmpz_t difference;
    fmpz_init_set_ui(power, 1);
    fmpz_init_set(term, polynomial->coeffs + d);
    fmpz_init(difference);
    fmpz_set(modulus, within);
    remove_primes(modulus, fmpq_denref(knot));
    for (slong k = d - 1; k >= 0 && !fmpz_is_one(modulus); k--) {
        fmpz_mul(power, power, fmpq_denref(knot));
        fmpz_mul(term, term, fmpq_numref(knot));
        fmpz_mul_si(term, term, -(k + 1));
        fmpz_divexact_ui(term, term, (ulong)(d - k));
        fmpz_mul(difference, power, polynomial->coeffs + k);
        fmpz_sub(difference, difference, term);
        fmpz_gcd(modulus, modulus, difference);
    }
    fmpz_clear(power);
    fmpz_clear(term);
    fmpz_clear(difference);
}

void exact_horner_init(exact_horner *self, const fmpq_poly_t piece, slong order, const axis *a,
                       slong span) {
    fmpq_poly_init(self->polynomial);
    fmpq_poly_nth_derivative(self->polynomial, piece, (ulong)order);
    const fmpz *denominator = self->polynomial->den;
    fmpz_init(self->rest);
    fmpz_tdiv_q_2exp(self->rest, denominator, fmpz_val2(denominator));
    self->moduli = allocate(a->degree, sizeof(knot_modulus));
    self->count = 0;
    for (slong b = 1;
         b <= a->degree && fmpq_poly_degree(self->polynomial) > 0 && fmpz_size(self->rest) > 1;
         b++) {
        knot_modulus *next = self->moduli + self->count;
        next->knot = axis_knot(a, span + b);
        find_modulus(&next->modulus, self->rest, self->polynomial, next->knot);
        remove_primes(self->rest, &next->modulus);
        self->count += !fmpz_is_one(&next->modulus);
    }
}

void exact_horner_clear(exact_horner *self) {
    for (slong i = 0; i < self->count; i++) {
        fmpz_clear(&self->moduli[i].modulus);
    }
    flint_free(self->moduli);
    fmpz_clear(self->rest);
    fmpq_poly_clear(self->polynomial);
}

/* For x = a/b: the sum of n_k a^k b^(d-k), over D b^d. Powers of 2, as in a double, are shifts. */
static void evaluate_unreduced(fmpz_t above, fmpz_t below, const fmpq_poly_t polynomial,
                               const fmpq_t x, fmpz *scratch) {
    slong d = fmpq_poly_degree(polynomial);
    flint_bitcnt_t shift = fmpz_val2(fmpq_denref(x));
    fmpz *sum = scratch;
    fmpz *odd = scratch + 1;
    fmpz *power = scratch + 2;
    fmpz_tdiv_q_2exp(odd, fmpq_denref(x), shift);
    fmpz_one(power);
    fmpz_set(above, polynomial->coeffs + d);
    for (slong k = d - 1; k >= 0; k--) {
        fmpz_mul_2exp(sum, polynomial->coeffs + k, shift * (ulong)(d - k));
        if (!fmpz_is_one(odd)) {
            fmpz_mul(power, power, odd);
            fmpz_mul(sum, sum, power);
        }
        fmpz_addmul(sum, above, fmpq_numref(x));
        fmpz_swap(above, sum);
    }
    fmpz_mul(below, polynomial->den, power);
    fmpz_mul_2exp(below, below, shift * (ulong)d);
}

/* Cancels every prime of `suspect`, which this destroys. Squaring it reaches high powers quickly.
 */
static void cancel(fmpz_t above, fmpz_t below, fmpz_t suspect) {
    for (;;) {
        fmpz_gcd(suspect, suspect, above);
        fmpz_gcd(suspect, suspect, below);
        if (fmpz_is_one(suspect)) {
            return;
        }
        fmpz_divexact(above, above, suspect);
        fmpz_divexact(below, below, suspect);
        fmpz_mul(suspect, suspect, suspect);
    }
}

void exact_horner_evaluate(fmpq_t value, const exact_horner *self, const fmpq_t x, fmpz *scratch) {
    slong d = fmpq_poly_degree(self->polynomial);
    if (d < 1) {
        fmpq_poly_get_coeff_fmpq(value, self->polynomial, 0);
        return;
    }
    fmpz *above = fmpq_numref(value);
    fmpz *below = fmpq_denref(value);
    evaluate_unreduced(above, below, self->polynomial, x, scratch);
    if (fmpz_is_zero(above)) {
        fmpq_zero(value);
        return;
    }
    flint_bitcnt_t twos[2] = {fmpz_val2(above), fmpz_val2(below)};
    fmpz_tdiv_q_2exp(above, above, FLINT_MIN(twos[0], twos[1]));
    fmpz_tdiv_q_2exp(below, below, FLINT_MIN(twos[0], twos[1]));

    fmpz *suspect = scratch;
    fmpz *part = scratch + 1;
    fmpz_tdiv_q_2exp(suspect, fmpq_denref(x), fmpz_val2(fmpq_denref(x)));
    fmpz_mul(suspect, suspect, self->rest);
    for (const knot_modulus *m = self->moduli; m < self->moduli + self->count; m++) {
        fmpz_mul(part, fmpq_numref(x), fmpq_denref(m->knot));
        fmpz_submul(part, fmpq_numref(m->knot), fmpq_denref(x));
        fmpz_tdiv_q_2exp(part, part, fmpz_val2(part));
        fmpz_gcd(part, part, &m->modulus);
        fmpz_mul(suspect, suspect, part);
    }
    cancel(above, below, suspect);
}
