#include "papers/split_examples.h"

rational_function function_of(const fmpq_poly_t p) {
    rational_function f = rational_function_new(fmpq_poly_degree(p), 0);
    fmpq_one(f.interval + 1);
    for (slong k = 0; k <= f.degree; k++) {
        fmpq_poly_get_coeff_fmpq(f.coefficients + k, p, k);
    }
    return f;
}

bool split_trial_init_with(split_trial *t, reproduction *r, const fmpq_poly_t p,
                           const split_request *request) {
    *t = (split_trial){0};
    rational_function f = function_of(p);
    bool ok = paper_ok(r, rational_function_spline(&t->curve, &f, NULL, &r->error)) &&
              paper_ok(r, split_curve(&t->split, t->curve, request, &r->error));
    rational_function_clear(&f);
    return ok;
}

bool split_trial_init(split_trial *t, reproduction *r, const fmpq_poly_t p, split_method method) {
    return split_trial_init_with(t, r, p, &(split_request){.method = method});
}

void split_trial_clear(split_trial *t) {
    split_result_clear(&t->split);
    spline_free(t->curve);
}

slong piece_count(reproduction *r, const fmpq_poly_t p, split_method method) {
    split_trial t;
    slong count = split_trial_init(&t, r, p, method) ? t.split.pieces.count : 0;
    split_trial_clear(&t);
    return count;
}

void random_denominator(fmpq_poly_t p, generator *source, slong most_degree) {
    fmpq_poly_t factor;
    fmpq_poly_init(factor);
    slong n = random_integer(source, 2, most_degree);
    fmpq_poly_set_str(p, n % 2 == 1 ? "2  1 3" : "1  1");
    while (fmpq_poly_degree(p) < n) { /* times (100 x - a)^2 + 1 */
        slong a = random_integer(source, 0, 100);
        fmpq_poly_set_coeff_si(factor, 0, a * a + 1);
        fmpq_poly_set_coeff_si(factor, 1, -200 * a);
        fmpq_poly_set_coeff_si(factor, 2, 10000);
        fmpq_poly_mul(p, p, factor);
    }
    fmpq_poly_clear(factor);
}
