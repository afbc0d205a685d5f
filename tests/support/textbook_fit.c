/* Interpolation by elimination with partial pivoting, and least squares by Givens's rotations. */
#include "support/textbook_curve.h"

/* Equations as the rows of a curve: a coefficient for each unknown point, then the coordinates. */
typedef struct {
    book *b;
    book_curve space, rows;
    int unknowns, dimension;
} equations;

static equations no_equations(book *b, book_curve space, int unknowns, int most) {
    int sites = 0;
    int values = 0;
    (void)book_argument(b, "sites", &sites);
    (void)book_argument(b, "values", &values);
    int width = unknowns + values / sites;
    book_curve rows = {.width = width, .c = book_zeros(b, most * width)};
    return (equations){b, space, rows, unknowns, values / sites};
}

/* With fewer unknowns than functions, the last functions repeat the first points. A row for a
 * derivative is scaled to the size of the others. */
static void add_equation(equations *e, double x, int order, const double *value, double weight) {
    const double *basis = book_basis(e->b, e->space, x, order);
    double *row = ROW(e->rows, e->rows.n++);
    double largest = 0;
    for (int i = 0; i < e->space.n; i++) {
        largest = fmax(largest, fabs(basis[i]));
    }
    weight /= order > 0 ? largest : 1;
    for (int i = 0; i < e->space.n; i++) {
        row[i % e->unknowns] += weight * basis[i];
    }
    for (int k = 0; value != NULL && k < e->dimension; k++) {
        row[e->unknowns + k] = weight * value[k];
    }
}

static void eliminate(book_curve rows, int j) {
    for (int i = j + 1; i < rows.n; i++) {
        bool swaps = fabs(ROW(rows, i)[j]) > fabs(ROW(rows, j)[j]);
        for (int k = j; swaps && k < rows.width; k++) {
            double kept = ROW(rows, j)[k];
            ROW(rows, j)[k] = ROW(rows, i)[k];
            ROW(rows, i)[k] = kept;
        }
    }
    for (int i = j + 1; i < rows.n; i++) {
        double factor = ROW(rows, i)[j] / ROW(rows, j)[j];
        for (int k = j; k < rows.width; k++) {
            ROW(rows, i)[k] -= factor * ROW(rows, j)[k];
        }
    }
}

static void rotate(book_curve rows, int j) {
    for (int i = j + 1; i < rows.n; i++) {
        double x = ROW(rows, j)[j];
        double y = ROW(rows, i)[j];
        double length = hypot(x, y);
        for (int k = j; y != 0 && k < rows.width; k++) {
            double upper = ROW(rows, j)[k];
            ROW(rows, j)[k] = x / length * upper + y / length * ROW(rows, i)[k];
            ROW(rows, i)[k] = x / length * ROW(rows, i)[k] - y / length * upper;
        }
    }
}

static void solve(equations *e, void (*clear_column)(book_curve, int)) {
    book_curve s = e->space;
    s.width = e->dimension;
    s.c = book_zeros(e->b, s.n * s.width);
    for (int j = 0; j < e->unknowns; j++) {
        clear_column(e->rows, j);
    }
    for (int n = e->unknowns * s.width - 1; n >= 0; n--) {
        const double *row = ROW(e->rows, n / s.width);
        double rest = row[e->unknowns + n % s.width];
        for (int i = n / s.width + 1; i < e->unknowns; i++) {
            rest -= row[i] * ROW(s, i)[n % s.width];
        }
        s.c[n] = rest / row[n / s.width];
    }
    for (int n = e->unknowns * s.width; n < s.n * s.width; n++) {
        s.c[n] = s.c[n - e->unknowns * s.width];
    }
    kn_task_answer_spline(e->b->task, &(kn_arrays){.axes = 1,
                                                   .degree = {s.p},
                                                   .knots = {s.t},
                                                   .knot_count = {(size_t)(s.n + s.p + 1)},
                                                   .points = s.c,
                                                   .point_count = {(size_t)s.n},
                                                   .dimension = (size_t)s.width});
}

static book_curve given_space(book *b) {
    int count = 0;
    int p = (int)*book_argument(b, "degree", NULL);
    const double *knots = book_argument(b, "knots", &count);
    return (book_curve){p, count - p - 1, .t = knots != NULL ? book_copy(b, knots, count) : NULL};
}

static int ascending(const void *x, const void *y) {
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

/* Knots are at the sites x for an odd degree, and between them for an even one. */
static book_curve space_for(book *b, int p, const double *x, int count, bool periodic, int extra) {
    book_curve s = book_new(b, p, periodic ? count - 1 + p : count + 2 * extra, 0);
    for (int i = 0; i <= s.n + p; i++) {
        int turns = periodic ? (int)floor((double)(i - p - 1) / (count - 1)) : 0;
        int j = periodic ? i - p - turns * (count - 1) : i - p + p / 2 - extra;
        s.t[i] = !periodic && i <= p     ? x[0]
                 : !periodic && i >= s.n ? x[count - 1]
                 : p % 2 == 1            ? x[j]
                                         : (x[j - 1] + x[j]) / 2;
        s.t[i] += turns * (x[count - 1] - x[0]);
    }
    return s;
}

static void add_end(equations *e, double x, const char *side) {
    const char *ends = e->b->task->ends;
    const double *given = book_argument(e->b, side, NULL);
    if (given != NULL) {
        bool lost = e->b->slip == INTERPOLATE_ZERO_ON_LEFT && side[0] == 'l' && given[0] == 1;
        add_equation(e, x, (int)given[0], lost ? NULL : given + 1, 1);
    } else {
        bool natural = strcmp(ends, "natural") == 0 && e->b->slip != INTERPOLATE_NATURAL_AS_CLAMPED;
        add_equation(e, x, natural ? 2 : 1, NULL, 1);
    }
}

/* It takes one condition at each end, or none. */
void book_interpolate(book *b) {
    int count = 0;
    const double *sites = book_argument(b, "sites", &count);
    const double *values = book_argument(b, "values", NULL);
    double *sorted = book_copy(b, sites, count);
    qsort(sorted, (size_t)count, sizeof(double), ascending);
    bool periodic = strcmp(b->task->ends, "periodic") == 0;
    int extra = !periodic && strcmp(b->task->ends, "not-a-knot") != 0;
    book_curve s = given_space(b);
    if (extra > 0 && s.p / 2 != 1) {
        return;
    }
    s = s.t != NULL ? s : space_for(b, s.p, sorted, count, periodic, extra);
    equations e = no_equations(b, s, periodic ? count - 1 : s.n, count + 2);
    for (int i = 0; i < count - periodic; i++) {
        add_equation(&e, sites[i], 0, values + (size_t)i * (size_t)e.dimension, 1);
    }
    if (extra > 0) {
        add_end(&e, sorted[0], "left");
        add_end(&e, sorted[count - 1], "right");
    }
    solve(&e, eliminate);
}

void book_least_squares(book *b) {
    int count = 0;
    const double *sites = book_argument(b, "sites", &count);
    const double *values = book_argument(b, "values", NULL);
    const double *weights = book_argument(b, "site_weights", NULL);
    book_curve s = given_space(b);
    equations e = no_equations(b, s, s.n, count);
    for (int i = 0; i < count - (b->slip == LEAST_SQUARES_DROPS_SITE && count > s.n); i++) {
        double weight = weights != NULL ? weights[i] : 1;
        add_equation(&e, sites[i], 0, values + (size_t)i * (size_t)e.dimension,
                     b->slip == LEAST_SQUARES_SQUARES_WEIGHTS ? weight : sqrt(weight));
    }
    solve(&e, rotate);
}
