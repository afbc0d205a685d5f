/* Boehm's knot insertion. With t_k <= x < t_(k+1), and s knots equal to x, the new points are
 *
 *   Q_i = P_i                                                                for i <= k - p
 *   Q_i = (t_(i+p) - x)/(t_(i+p) - t_i) P_(i-1) + (x - t_i)/(t_(i+p) - t_i) P_i   up to k - s
 *   Q_i = P_(i-1)                                                            from there on
 *
 * Knots go in from left to right, and old points are fetched only as they are reached, so the cost
 * is linear in the size of the result. */
#include "spline/insertion_plan.h"
#include "number/num.h"

enum { BLENDED = -1 };

/* A control net as rows along the axis that is being refined. */
typedef struct {
    slong rows;
    slong width; /* numbers in a row */
    num *values;
    slong *origin; /* the old row that each is a copy of, or BLENDED */
} net;

static net net_new(slong rows, slong width, const arith *ar) {
    return (net){rows, width, nums_new(rows * width, ar), allocate(rows, sizeof(slong))};
}

static void net_free(net *n) {
    nums_free(n->values, n->rows * n->width);
    flint_free(n->origin);
}

static void copy_row(net *to, slong i, const net *from, slong j) {
    nums_set(to->values + i * to->width, from->values + j * to->width, to->width);
    to->origin[i] = from->origin[j];
}

/* Rounding the exact difference is what a subtraction does, and a ball made so excludes 0. */
static void set_difference(num *result, const fmpq_t a, const fmpq_t b, const arith *ar) {
    fmpq_t difference;
    fmpq_init(difference);
    fmpq_sub(difference, a, b);
    num_set_rational(result, difference, ar);
    fmpq_clear(difference);
}

static void blend_row(net *n, slong i, const fmpq_t low, const fmpq_t x, const fmpq_t high,
                      num *scratch, const arith *ar) {
    num *left = scratch;
    num *right = scratch + 1;
    num *term = scratch + 2;
    set_difference(left, x, low, ar);
    set_difference(right, high, x, ar);
    set_difference(term, high, low, ar);
    if (!num_is_finite(term)) { /* an overflow, which must show and not make both factors 0 */
        num_set(left, term);
    }
    num_div(left, left, term, ar);
    num_div(right, right, term, ar);
    for (num *c = n->values + i * n->width; c < n->values + (i + 1) * n->width; c++) {
        num_mul(term, right, c - n->width, ar);
        num_mul(c, left, c, ar);
        num_add(c, term, c, ar);
    }
    n->origin[i] = BLENDED;
}

static net insert_all(const net *old, const insertion_plan *plan, const arith *ar) {
    const axis *open = &plan->open;
    slong p = open->degree;
    net made = net_new(open->functions + plan->added_count, old->width, ar);
    num *scratch = nums_new(3, ar);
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
            copy_row(&made, filled, old, plan->source[filled - done]);
        }
        for (slong i = filled++; i > last; i--) {
            copy_row(&made, i, &made, i - 1);
        }
        for (slong i = last; i > k - p; i--) {
            blend_row(&made, i, plan->merged + i, x, open->knots + i + p - done, scratch, ar);
        }
    }
    for (; filled < made.rows; filled++) {
        copy_row(&made, filled, old, plan->source[filled - plan->added_count]);
    }
    nums_free(scratch, 3);
    return made;
}

/* Replaces the net by the refined one with its axes exchanged; a point is `size` numbers. Gives
 * the old row of each new one. */
static slong *refine_and_turn(net *n, slong columns, slong size, const insertion_plan *plan,
                              const arith *ar) {
    for (slong i = 0; i < n->rows; i++) {
        n->origin[i] = i;
    }
    net refined = insert_all(n, plan, ar);
    slong rows = plan->result.points;
    slong *origin = allocate(rows, sizeof(slong));
    net_free(n);
    *n = net_new(columns, rows * size, ar);
    for (slong i = 0; i < rows; i++) {
        origin[i] = refined.origin[plan->kept[i]];
        for (slong j = 0; j < columns; j++) {
            nums_set(n->values + (j * rows + i) * size,
                     refined.values + (plan->kept[i] * columns + j) * size, size);
        }
    }
    net_free(&refined);
    return origin;
}

static void load_point(num *point, num *weight, const kn_spline *spline, slong index,
                       const arith *ar) {
    for (slong c = 0; c < spline->dimension; c++) {
        num_set_rational(point + c, spline->points + index * spline->dimension + c, ar);
    }
    if (spline->weights != NULL) {
        num_set_rational(weight, spline->weights + index, ar);
    }
}

static net homogeneous_net(const kn_spline *spline, slong size, const arith *ar) {
    net n = net_new(spline->axis[0].points, spline->axis[1].points * size, ar);
    for (slong index = 0; index < spline_point_count(spline); index++) {
        num *point = n.values + index * size;
        num *weight = point + spline->dimension;
        load_point(point, weight, spline, index, ar);
        for (num *c = point; spline->weights != NULL && !num_is_zero(weight) && c < weight; c++) {
            num_mul(c, weight, c, ar);
        }
    }
    return n;
}

static void project(num *point, num *weight, const num *homogeneous, slong dimension,
                    const arith *ar) {
    nums_set(point, homogeneous, dimension);
    if (weight == NULL) {
        return;
    }
    num_set(weight, homogeneous + dimension);
    for (slong c = 0; !num_is_zero(weight) && c < dimension; c++) {
        num_div(point + c, point + c, weight, ar);
    }
}

void TYPED(boehm_refine)(construction *result, const kn_spline *spline,
                         const insertion_plan plans[MAX_AXES], const arith *ar) {
    slong dimension = spline->dimension;
    slong size = dimension + (spline->weights != NULL);
    slong rows = plans[0].result.points;
    slong columns = spline->axes == 2 ? plans[1].result.points : 1;
    net n = homogeneous_net(spline, size, ar);
    slong *old_row = refine_and_turn(&n, spline->axis[1].points, size, plans, ar);
    slong *old_column = spline->axes == 2 ? refine_and_turn(&n, rows, size, plans + 1, ar)
                                          : allocate(1, sizeof(slong));
    for (slong index = 0; index < rows * columns; index++) {
        num *point = dimension > 0 ? (num *)result->points + index * dimension : NULL;
        num *weight = spline->weights != NULL ? (num *)result->weights + index : NULL;
        slong i = old_row[index / columns];
        slong j = old_column[index % columns];
        if (i == BLENDED || j == BLENDED) {
            project(point, weight, n.values + index * size, dimension, ar);
        } else { /* in floating point, (w c)/w need not be c */
            load_point(point, weight, spline, i * spline->axis[1].points + j, ar);
        }
    }
    flint_free(old_row);
    flint_free(old_column);
    net_free(&n);
}
