#include "support/unit.h"

#define WITH_QQBAR
#include "number/flint.h"

#include "positive/roots.h"

/* Multiplies by (x - root)^multiplicity, up to a constant. */
static void plant(fmpz_poly_t p, const char *written, ulong multiplicity) {
    real_root root;
    root_init(&root);
    set_rational(root.lower, written);
    root_set_rational(&root, root.lower);
    fmpz_poly_pow(root.polynomial, root.polynomial, multiplicity);
    fmpz_poly_mul(p, p, root.polynomial);
    root_clear(&root);
}

static root_list roots_between(const fmpz_poly_t p, const char *interval) {
    slong count = 0;
    fmpq *ends = rationals_of(&count, interval);
    root_list roots = {0};
    cr_assert(real_roots(&roots, p, ends, ends + 1, NULL));
    for (slong i = 1; i < roots.count; i++) {
        cr_assert(fmpq_cmp(roots.at[i - 1].upper, roots.at[i].lower) < 0);
    }
    rationals_free(ends, count);
    return roots;
}

Test(roots, planted_roots_come_back_with_their_multiplicities) {
    static const struct {
        const char *root;
        ulong multiplicity;
    } planted[] = {{"-1", 2},  {"0", 1},   {"0.3", 1}, {"0.300000000000000000000000000001", 1},
                   {"1/3", 5}, {"1/2", 1}, {"1", 3}};
    fmpz_poly_t p;
    fmpz_poly_init(p);
    fmpz_poly_set_str(p, "3  -1 0 -1");
    plant(p, "1.000000000000000000000000000001", 1);
    for (slong i = 0; i < LENGTH_OF(planted); i++) {
        plant(p, planted[i].root, planted[i].multiplicity);
    }
    root_list roots = roots_between(p, "-1 1");
    cr_assert(roots.count == LENGTH_OF(planted));
    root_list_minimise(&roots);
    for (slong i = 0; i < roots.count; i++) {
        cr_assert(root_is_exact(roots.at + i));
        assert_rationals(roots.at[i].lower, planted[i].root);
        cr_assert(roots.at[i].multiplicity == (slong)planted[i].multiplicity);
    }
    root_list_clear(&roots);
    roots = roots_between(p, "1/3 1/3");
    cr_assert(roots.count == 1 && roots.at[0].multiplicity == 5);
    root_list_clear(&roots);
    fmpz_poly_clear(p);
}

Test(roots, digits_are_correctly_rounded) {
    fmpz_poly_t p;
    fmpz_poly_init(p);
    fmpz_poly_set_str(p, "3  -2 0 1");
    plant(p, "5/7", 1);
    root_list roots = roots_between(p, "0 2");
    root_list_minimise(&roots);
    text shown = {0};
    root_print_rounded(&shown, roots.at + 1, (rounding){.digits = 30});
    cr_assert_str_eq(text_string(&shown), "1.41421356237309504880168872421");
    cr_assert(fmpz_poly_degree(roots.at[1].polynomial) == 2);
    text_free(&shown);
    root_list_clear(&roots);
    fmpz_poly_clear(p);
}

static void random_product(fmpz_poly_t p, generator *source) {
    fmpz_poly_t factor;
    fmpz_poly_init(factor);
    fmpz_poly_one(p);
    for (slong left = random_integer(source, 1, 4); left > 0; left--) {
        slong degree = random_integer(source, 1, 5);
        fmpz_poly_zero(factor);
        for (slong i = 0; i <= degree; i++) {
            fmpz_poly_set_coeff_si(factor, i, random_integer(source, i < degree ? -6 : 1, 6));
        }
        fmpz_poly_pow(factor, factor, (ulong)random_integer(source, 1, 2));
        fmpz_poly_mul(p, p, factor);
    }
    fmpz_poly_clear(factor);
}

/* Calcium finds all complex roots by iteration, and lists the real ones first, descending. */
Test(roots, agree_with_calcium) {
    fmpz_poly_t p;
    arb_t ours;
    arb_t theirs;
    fmpz_poly_init(p);
    arb_init(ours);
    arb_init(theirs);
    for (uint64_t seed = 0; seed < 150; seed++) {
        generator source = random_stream(4, seed);
        random_product(p, &source);
        root_list roots = roots_between(p, "-8 8");
        root_list_minimise(&roots);
        slong degree = fmpz_poly_degree(p);
        qqbar_ptr all = _qqbar_vec_init(degree);
        qqbar_roots_fmpz_poly(all, p, 0);
        slong next = 0;
        for (slong i = roots.count - 1; i >= 0; i--) {
            root_ball(ours, roots.at + i, 200);
            cr_assert(arb_rel_accuracy_bits(ours) >= 195);
            for (slong m = 0; m < roots.at[i].multiplicity; m++, next++) {
                cr_assert(next < degree && qqbar_is_real(all + next));
                cr_assert(fmpz_poly_equal(roots.at[i].polynomial, QQBAR_POLY(all + next)));
                qqbar_get_arb(theirs, all + next, 200);
                cr_assert(arb_overlaps(ours, theirs));
            }
        }
        cr_assert(next == degree || !qqbar_is_real(all + next));
        _qqbar_vec_clear(all, degree);
        root_list_clear(&roots);
    }
    arb_clear(theirs);
    arb_clear(ours);
    fmpz_poly_clear(p);
}

Test(roots, equal_numbers_of_different_polynomials_merge) {
    fmpz_poly_t p;
    fmpz_poly_init(p);
    fmpz_poly_set_str(p, "5  6 0 -5 0 1"); /* (x^2 - 2)(x^2 - 3) */
    root_list roots = roots_between(p, "0 2");
    fmpz_poly_set_str(p, "5  4 0 -4 0 1"); /* (x^2 - 2)^2 */
    root_list more = roots_between(p, "1 7");
    root_set(root_list_add(&roots), more.at);
    root_list_sort(&roots);
    cr_assert(roots.count == 2 && roots.at[0].multiplicity == 2 && roots.at[1].multiplicity == 1);
    root_list_clear(&more);
    root_list_clear(&roots);
    fmpz_poly_clear(p);
}
