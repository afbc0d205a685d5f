/* Boehm's knot insertion. With t_k <= x < t_(k+1), and s knots equal to x, the new points are
 *
 *   Q_i = P_i                                                                for i <= k - p
 *   Q_i = (t_(i+p) - x)/(t_(i+p) - t_i) P_(i-1) + (x - t_i)/(t_(i+p) - t_i) P_i   up to k - s
 *   Q_i = P_(i-1)                                                            from there on
 *
 * Knots go in from left to right, and old points are fetched only as they are reached, so the cost
 * is linear in the size of the result. */
#include "scheme/refine.h"
#include "scheme/stage.h"

static void blend_row(net *n, slong i, const fmpq_t low, const fmpq_t x, const fmpq_t high) {
    fmpq_t width;
    fmpq_t part;
    fmpq_init(width);
    fmpq_init(part);
    fmpq_sub(width, high, low);
    fmpq_sub(part, x, low);
    net_set(n, i, n, i, part, width);
    fmpq_sub(part, high, x);
    net_add(n, i, n, i - 1, part, width);
    fmpq_clear(width);
    fmpq_clear(part);
}

static kn_status insert_all(net *made, const net *old, const insertion_plan *plan,
                            kn_error *error) {
    const axis *open = &plan->open;
    slong p = open->degree;
    TRY(net_init(made, old, open->functions + plan->added_count, error));
    stage knots = stage_begin(old->job, "knots", plan->added_count);
    slong filled = 0;
    slong passed = 0; /* old knots that are at most x */
    for (slong done = 0; done < plan->added_count; done++) {
        const fmpq *x = plan->added + done;
        while (passed < axis_knot_count(open) && fmpq_cmp(open->knots + passed, x) <= 0) {
            passed++;
        }
        slong k = passed + done - 1;
        /* k - s. Past multiplicity p + 1 the new function is 0, and any point will do for it. */
        slong last = k;
        while (last > FLINT_MAX(k - p - 1, 0) && fmpq_equal(plan->merged + last, x)) {
            last--;
        }
        for (; filled <= last; filled++) {
            net_copy(made, filled, old, plan->source[filled - done]);
        }
        for (slong i = filled++; i > last; i--) {
            net_copy(made, i, made, i - 1);
        }
        for (slong i = last; i > k - p; i--) {
            blend_row(made, i, plan->merged + i, x, open->knots + i + p - done);
        }
        TRY(stage_step(&knots, done + 1, error));
    }
    for (; filled < made->rows; filled++) {
        net_copy(made, filled, old, plan->source[filled - plan->added_count]);
    }
    return KN_OK;
}

kn_status boehm_refine(net *result, const net *curve, const void *plans, kn_error *error) {
    const insertion_plan *plan = (const insertion_plan *)plans + curve->along;
    net all;
    kn_status status = insert_all(&all, curve, plan, error);
    status = status == KN_OK ? net_init_on(result, curve, plan->result, error) : status;
    for (slong i = 0; status == KN_OK && i < result->rows; i++) {
        net_copy(result, i, &all, plan->kept[i]);
    }
    net_clear(&all);
    return status;
}
