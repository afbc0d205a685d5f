/* Each kernel's ball holds the rational result, on inputs that make the error large. */
#include "support/bounds.h"

#include "evaluate/kernels.h"

enum { MOST = 41 };

static void assert_same(twofold a, twofold b) {
    cr_assert(a.high == b.high && a.low == b.low && a.radius == b.radius);
}

typedef enum { ROUNDINGS, RADII, UNDERFLOW, STRAINS } strain;

static twofold strained(generator *source, strain kind) {
    twofold ball =
        kind == UNDERFLOW ? awkward_twofold(source, -1070, -1000) : awkward_twofold(source, -1, 0);
    ball.radius = kind == RADII ? fabs(awkward_double(source, -70, -60)) : 0;
    return ball;
}

Test(kernels, horner_stays_within_its_bound) {
    double worst[STRAINS] = {0};
    horner_table *table = allocate(1, sizeof *table + MOST * sizeof(horner_term));
    fmpq *q = rationals_new(3);
    for (uint64_t index = 0; index < swept(1500); index++) {
        generator source = random_stream(41, index);
        strain kind = (strain)(index % STRAINS);
        slong length = random_integer(&source, 1, index % 10 == 0 ? MOST : 4);
        twofold coefficients[MOST];
        for (slong k = 0; k < length; k++) {
            coefficients[k] = strained(&source, kind);
        }
        *table = (horner_table){.centre = awkward_double(&source, -9, -5), .scale = 1};
        horner_terms_set(table->terms, coefficients, length);
        const horner_table *tables[HORNER_BATCH];
        double x[HORNER_BATCH];
        for (int i = 0; i < HORNER_BATCH; i++) {
            tables[i] = table;
            x[i] = 0.9 * awkward_double(&source, -1, -1);
        }
        twofold balls[2][HORNER_BATCH];
        portable_kernels.horner(balls[0], tables, x, HORNER_BATCH, (horner_slice){0, length, 1});
        best_kernels()->horner(balls[1], tables, x, HORNER_BATCH, (horner_slice){0, length, 1});
        for (int i = 0; i < HORNER_BATCH; i++) {
            point_of_ball(q + 1, (twofold){x[i], -table->centre, 0}, 0);
            fmpq_zero(q);
            for (slong k = length - 1; k >= 0; k--) {
                point_of_ball(q + 2, coefficients[k], 1);
                fmpq_mul(q, q, q + 1);
                fmpq_add(q, q, q + 2);
            }
            assert_inside(worst + kind, balls[0][i], q);
            assert_same(balls[0][i], balls[1][i]);
        }
    }
    assert_used("Horner", worst[ROUNDINGS], 0.02);
    assert_used("Horner, with radii", worst[RADII], 0.99);
    rationals_free(q, 3);
    flint_free(table);
}

Test(kernels, sums_of_products_stay_within_their_bound) {
    double worst[STRAINS] = {0};
    fmpq *q = rationals_new(3);
    for (uint64_t index = 0; index < swept(3000); index++) {
        generator source = random_stream(42, index);
        strain kind = (strain)(index % STRAINS);
        slong length = random_integer(&source, 1, index % 10 == 0 ? MOST : 4);
        twofold a[MOST];
        twofold b[MOST];
        fmpq_zero(q);
        for (slong i = 0; i < length; i++) {
            a[i] = strained(&source, kind);
            b[i] = strained(&source, kind == RADII ? RADII : ROUNDINGS);
            point_of_ball(q + 1, a[i], 1);
            point_of_ball(q + 2, b[i], 1);
            fmpq_addmul(q, q + 1, q + 2);
        }
        twofold sums[2];
        portable_kernels.dots(sums, a, b, 1, (dot_shape){length, 0, 1, 1});
        best_kernels()->dots(sums + 1, a, b, 1, (dot_shape){length, 0, 1, 1});
        assert_inside(worst + kind, sums[0], q);
        assert_same(sums[0], sums[1]);
    }
    assert_used("sums of products", worst[ROUNDINGS], 0.1);
    assert_used("sums of products, with radii", worst[RADII], 0.99);
    rationals_free(q, 3);
}
