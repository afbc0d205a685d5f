/* Every basis function of a curve, a surface or a volume. */
#include "support/textbook_curve.h"

int book_point_count(const kn_arrays *s, size_t from_axis) {
    int total = 1;
    for (size_t a = from_axis; a < s->axes; a++) {
        total *= (int)s->point_count[a];
    }
    return total;
}

double book_wrap(double *x, book_curve s) {
    double period = END(s) - START(s);
    double turns = *x < START(s) || *x > END(s) ? floor((*x - START(s)) / period) : 0;
    *x = fmax(START(s), fmin(*x - turns * period, END(s)));
    return turns;
}

/* A partial derivative of each product of B-splines, times its weight, in the order of the task's
 * points. The function that starts at knot i of a period has point i + floor((p + 1)/2). */
static double *weighted_basis(book *b, const double *at, const int *orders) {
    const kn_arrays *given = &b->task->spline;
    const kn_arrays *open = &b->task->unwrapped;
    int total = book_point_count(given, 0);
    bool rational = given->weights != NULL && b->slip != BASIS_WITHOUT_WEIGHTS;
    double *values = book_zeros(b, total);
    for (int n = 0; n < total; n++) {
        values[n] = rational ? given->weights[n] : 1;
    }
    for (size_t a = 0; a < given->axes; a++) {
        int count = (int)given->point_count[a];
        book_curve s = {open->degree[a], (int)open->point_count[a],
                        .t = book_copy(b, open->knots[a], (int)open->knot_count[a])};
        double x = at[a];
        if (given->periodic[a]) {
            (void)book_wrap(&x, s);
        }
        const double *basis = book_basis(b, s, x, orders[a]);
        double *folded = book_zeros(b, count);
        for (int i = 0; count > 0 && i < s.n; i++) {
            folded[(i + (given->periodic[a] ? count * s.p - s.p / 2 : 0)) % count] += basis[i];
        }
        for (int n = 0; count > 0 && n < total; n++) {
            values[n] *= folded[n / book_point_count(given, a + 1) % count];
        }
    }
    return values;
}

/* Leibniz's rule for R W = w N gives the derivatives of R in turn. An order is a number with a
 * digit for each axis. */
static const double *rational_basis(book *b, const double *at, const int *orders) {
    int total = book_point_count(&b->task->spline, 0);
    int count = (orders[0] + 1) * (orders[1] + 1) * (orders[2] + 1);
    book_curve table = {.width = total, .c = book_zeros(b, count * total)};
    double *w = book_zeros(b, count);
    for (int m = 0; m < count; m++) {
        int own[3];
        for (int a = 0, rest = m; a < 3; rest /= orders[a++] + 1) {
            own[a] = rest % (orders[a] + 1);
        }
        double *row = weighted_basis(b, at, own);
        for (int n = 0; n < total; n++) {
            w[m] += row[n];
        }
        for (int j = 1; j <= m; j++) {
            double ways = 1;
            for (int a = 0, rest = j; a < 3; rest /= orders[a++] + 1) {
                for (int i = 0; i < rest % (orders[a] + 1); i++) {
                    ways = ways * (own[a] - i) / (i + 1);
                }
            }
            for (int n = 0; ways != 0 && n < total; n++) {
                row[n] -= ways * w[j] * ROW(table, m - j)[n];
            }
        }
        for (int n = 0; n < total; n++) {
            ROW(table, m)[n] = row[n] / w[0];
        }
    }
    return ROW(table, count - 1);
}

void book_all_functions(book *b) {
    const kn_arrays *given = &b->task->spline;
    int count = 0;
    const double *at = book_argument(b, "at", &count);
    int orders[3] = {0};
    for (size_t a = 0; a < given->axes; a++) {
        orders[a] = (int)book_argument(b, "derivative", NULL)[a];
    }
    count /= given->axes > 1 ? (int)given->axes : 1;
    book_curve rows = {.width = book_point_count(given, 0)};
    rows.c = book_zeros(b, count * rows.width);
    for (int i = 0; i < count; i++, at += given->axes) {
        memcpy(ROW(rows, i),
               given->weights != NULL ? rational_basis(b, at, orders)
                                      : weighted_basis(b, at, orders),
               (size_t)rows.width * sizeof(double));
    }
    kn_task_answer_numbers(b->task, rows.c, (size_t)count * (size_t)rows.width);
}
