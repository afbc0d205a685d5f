#define WITH_ARB_POLY
#include "number/flint.h"

#include "number/memory.h"
#include "operation/quadrature.h"

integral *integral_list_add(integral_list *list, const fmpq_poly_t above, const fmpq_poly_t below) {
    list->at = reserve(list->at, &list->capacity, list->count + 1, sizeof(integral));
    integral *added = list->at + list->count++;
    fmpq_poly_init(added->above);
    fmpq_poly_init(added->below);
    fmpq_poly_init(added->radicand);
    fmpq_poly_set(added->above, above);
    fmpq_poly_set(added->below, below);
    root_init(added->ends);
    root_init(added->ends + 1);
    fmpq_t one;
    fmpq_init(one);
    fmpq_one(one);
    root_set_rational(added->ends + 1, one);
    fmpq_clear(one);
    return added;
}

void integral_list_clear(integral_list *list) {
    for (slong i = 0; i < list->count; i++) {
        integral *term = list->at + i;
        fmpq_poly_clear(term->above);
        fmpq_poly_clear(term->below);
        fmpq_poly_clear(term->radicand);
        root_clear(term->ends);
        root_clear(term->ends + 1);
    }
    flint_free(list->at);
    *list = (integral_list){0};
}

/* Mack's form of Hermite's reduction. With D = simple * repeated, each step lowers every power in
 * `repeated` by 1, solving B (-simple repeated'/repeated) + C distinct = A. */
void hermite_reduce(fmpq_poly_struct rational[2], fmpq_poly_struct f[2]) {
    enum { REPEATED, NEXT, DISTINCT, FACTOR, B, TERM, SPARE, COUNT };
    fmpq_poly_struct *w = polynomials_new(COUNT);
    fmpq_poly_struct *simple = f + 1;
    polynomials_cancel(f, 2);
    fmpq_poly_derivative(w + TERM, simple);
    fmpq_poly_gcd(w + REPEATED, simple, w + TERM);
    fmpq_poly_div(simple, simple, w + REPEATED);
    fmpq_poly_zero(rational);
    fmpq_poly_set(rational + 1, w + REPEATED);
    for (; w[REPEATED].length > 1; fmpq_poly_swap(w + REPEATED, w + NEXT)) {
        fmpq_poly_derivative(w + FACTOR, w + REPEATED);
        fmpq_poly_gcd(w + NEXT, w + REPEATED, w + FACTOR);
        fmpq_poly_div(w + DISTINCT, w + REPEATED, w + NEXT);
        fmpq_poly_mul(w + FACTOR, w + FACTOR, simple);
        fmpq_poly_div(w + FACTOR, w + FACTOR, w + REPEATED);
        fmpq_poly_neg(w + FACTOR, w + FACTOR);
        fmpq_poly_xgcd(w + TERM, w + B, w + SPARE, w + FACTOR, w + DISTINCT);
        fmpq_poly_mul(w + B, w + B, f);
        fmpq_poly_rem(w + B, w + B, w + DISTINCT);
        fmpq_poly_submul(f, w + B, w + FACTOR);
        fmpq_poly_derivative(w + TERM, w + B);
        fmpq_poly_submul(f, w + TERM, simple);
        fmpq_poly_div(f, f, w + DISTINCT);
        fmpq_poly_div(w + TERM, rational + 1, w + REPEATED);
        fmpq_poly_addmul(rational, w + B, w + TERM);
    }
    fmpq_poly_divrem(w + TERM, w + SPARE, f, simple);
    fmpq_poly_swap(f, w + SPARE);
    fmpq_poly_integral(w + TERM, w + TERM);
    fmpq_poly_addmul(rational, w + TERM, rational + 1);
    polynomials_cancel(f, 2);
    polynomials_make_monic(f);
    polynomials_free(w, COUNT);
}

enum { ABOVE, BELOW, RADICAND, PARTS };

typedef struct {
    acb_poly_t parts[PARTS];
    acb_poly_t shifted;
    acb_t middle, offset, value;
    computation *job;
    slong cost; /* of one value, in products */
} integrand;

/* On a wide ball Horner's rule overestimates so much that, beside a nearly double root, bisection
 * would never end. Around the ball's middle it does not. */
static void evaluate_part(acb_t value, integrand *self, int part, const acb_t z, slong bits) {
    const acb_poly_struct *f = self->parts[part];
    if (acb_rel_accuracy_bits(z) > bits / 2) {
        acb_poly_evaluate_horner(value, f, z, bits);
        return;
    }
    charge_words(self->job, f->length * f->length / 2, bits / FLINT_BITS / 2);
    acb_get_mid(self->middle, z);
    mag_set(arb_radref(acb_realref(self->offset)), arb_radref(acb_realref(z)));
    mag_set(arb_radref(acb_imagref(self->offset)), arb_radref(acb_imagref(z)));
    acb_poly_taylor_shift(self->shifted, f, self->middle, bits);
    acb_poly_evaluate_horner(value, self->shifted, self->offset, bits);
}

/* With `order` 1 the value must not be finite unless the function is holomorphic on z. A quotient
 * sees to that by itself. Past the limit on work it is 0, which ends the quadrature. */
static int evaluate_integrand(acb_ptr result, const acb_t z, void *context, slong order,
                              slong bits) {
    integrand *self = context;
    charge_words(self->job, self->cost, bits / FLINT_BITS / 2);
    if (meter_is_exhausted(self->job->ar.meter)) {
        acb_zero(result);
        return 0;
    }
    evaluate_part(result, self, ABOVE, z, bits);
    evaluate_part(self->value, self, BELOW, z, bits);
    acb_div(result, result, self->value, bits);
    if (self->parts[RADICAND]->length > 0) {
        evaluate_part(self->value, self, RADICAND, z, bits);
        acb_sqrt_analytic(self->value, self->value, order != 0, bits);
        acb_mul(result, result, self->value, bits);
    }
    return 0;
}

/* About how many bits smaller f is at an end than its coefficients are, as with extreme weights. */
static slong bits_lost(const fmpq_poly_t f) {
    if (f->length == 0) {
        return 0;
    }
    fmpz_t sum;
    fmpz_init(sum);
    _fmpz_vec_sum(sum, f->coeffs, f->length);
    slong least = (slong)FLINT_MIN(fmpz_bits(sum), fmpz_bits(f->coeffs));
    fmpz_clear(sum);
    return FLINT_MAX(FLINT_ABS(_fmpz_vec_max_bits(f->coeffs, f->length)) - least, 0);
}

/* Whatever Arb says of its goal, the ball holds the integral. */
static void add_integral(arb_t sum, integrand *self, integral *term, slong goal) {
    const fmpq_poly_struct *parts[PARTS] = {term->above, term->below, term->radicand};
    self->cost = term->above->length + term->below->length + term->radicand->length;
    slong bits =
        goal + 24 + self->cost + FLINT_MAX(bits_lost(term->below), bits_lost(term->radicand));
    for (int part = 0; part < PARTS; part++) {
        acb_poly_set_fmpq_poly(self->parts[part], parts[part], bits);
    }
    acb_ptr z = _acb_vec_init(3);
    mag_t tolerance;
    mag_init(tolerance);
    acb_set_d(z, 0.382); /* any point tells the size well enough */
    (void)evaluate_integrand(z + 2, z, self, 0, bits);
    acb_get_mag_lower(tolerance, z + 2);
    mag_mul_2exp_si(tolerance, tolerance, -goal);
    for (int end = 0; end < 2; end++) {
        root_ball(acb_realref(z + end), term->ends + end, bits);
    }
    (void)acb_calc_integrate(z + 2, evaluate_integrand, self, z, z + 1, goal, tolerance, NULL,
                             bits);
    if (term->radicand->length > 0) {
        arb_abs(acb_realref(z + 2), acb_realref(z + 2));
    }
    arb_add(sum, sum, acb_realref(z + 2), bits);
    mag_clear(tolerance);
    _acb_vec_clear(z, 3);
}

static kn_status add_integrals(arb_t sum, integral_list *list, slong goal, computation *job,
                               kn_error *error) {
    integrand self = {.job = job};
    for (int part = 0; part < PARTS; part++) {
        acb_poly_init(self.parts[part]);
    }
    acb_poly_init(self.shifted);
    acb_init(self.middle);
    acb_init(self.offset);
    acb_init(self.value);
    charge_words(job, goal, goal / FLINT_BITS); /* the nodes */
    stage terms = stage_begin(job, "integrals", list->count);
    kn_status status = stage_step(&terms, 0, error);
    for (slong i = 0; status == KN_OK && i < list->count; i++) {
        add_integral(sum, &self, list->at + i, goal);
        status = stage_step(&terms, i + 1, error);
    }
    for (int part = 0; part < PARTS; part++) {
        acb_poly_clear(self.parts[part]);
    }
    acb_poly_clear(self.shifted);
    acb_clear(self.middle);
    acb_clear(self.offset);
    acb_clear(self.value);
    return status;
}

kn_status answer_add_integrals(operation_answer *answer, slong i, integral_list *list,
                               const operation_mode *mode, computation *job, kn_error *error) {
    enum { SPARE_BITS = 20, MOST_FURTHER_BITS = 2600 };
    slong digits = mode_rounding(mode).digits;
    slong first = SPARE_BITS + (digits > 0 ? digits * 10 / 3 : DBL_MANT_DIG);
    arb_t sum;
    arb_init(sum);
    kn_status status = KN_OK;
    bool settled = list->count == 0;
    for (slong more = 0; status == KN_OK && !settled && more <= MOST_FURTHER_BITS;
         more = 2 * more + 80) {
        arb_set_fmpq(sum, answer->values + i, first + more);
        status = add_integrals(sum, list, first + more, job, error);
        settled = status == KN_OK && answer_take_ball(answer, i, sum, mode);
    }
    if (status == KN_OK && !settled) {
        text ball = {0};
        print_ball(&ball, sum, DBL_MANT_DIG);
        status = FAIL(
            error, KN_UNDECIDED, "the integral lies in %s, and balls cannot tell how that rounds%s",
            text_string(&ball), arb_contains_zero(sum) && digits > 0 ? "; use --round f64" : "");
        text_free(&ball);
    }
    arb_clear(sum);
    return status;
}
