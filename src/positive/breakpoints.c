#include "positive/breakpoints.h"

#include "number/memory.h"
#include "positive/integer_form.h"

/* This ends. The denominator has a positive minimum, and its Bernstein coefficients on an interval
 * tend to its values there as the interval shrinks, uniformly. So there is a length up to which
 * every interval is good, and no step is shorter than 0.74 of that. */
void paper_breakpoints(root_list *breakpoints, const denominator *d) {
    fmpq *scratch = rationals_new(3);
    fmpq *start = scratch;
    fmpq *near = scratch + 1;
    fmpq *far = scratch + 2;
    fmpq_set(start, d->from);
    while (!reach(near, far, d, start, d->to, 8)) {
        rational_between(far, start, near, 7, 8);
        rational_between(near, start, near, 3, 4);
        fmpq_simplest_between(start, near, far);
        root_set_rational(root_list_add(breakpoints), start);
    }
    rationals_free(scratch, 3);
}

/* Isolation is cheap beside all that follows, so the roots are counted before anything else. */
bool monotone_breakpoints(root_list *breakpoints, const denominator *d, slong most) {
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, d->polynomial);
    while (fmpz_poly_degree(derivative) > 0 && breakpoints->count <= most &&
           !meter_is_exhausted(d->meter)) {
        root_list found = {0};
        (void)real_roots(&found, derivative, d->from, d->to, d->meter);
        for (slong place = 0; place < found.count; place++) {
            const real_root *root = found.at + place;
            if (!fmpq_equal(root->upper, d->from) && !fmpq_equal(root->lower, d->to)) {
                root_set(root_list_add(breakpoints), root);
            }
        }
        charge_products(d->meter, found.count * breakpoints->count, 1); /* for the sorting */
        root_list_clear(&found);
        fmpz_poly_derivative(derivative, derivative);
    }
    fmpz_poly_clear(derivative);
    if (breakpoints->count > most) {
        return false;
    }
    if (!meter_is_exhausted(d->meter)) {
        root_list_minimise(breakpoints);
        root_list_sort(breakpoints);
    }
    return true;
}
