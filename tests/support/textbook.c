/* Takes a task to the algorithms for curves, and their result back. */
#include "support/textbook_curve.h"

/* Where point n of the file is in the curve, which has `size` numbers for a point. */
static double *place_in(book_curve s, int n, int stride, int size) {
    return ROW(s, n / stride % s.n) +
           (size_t)(n / stride / s.n * stride + n % stride) * (size_t)size;
}

book_curve book_load(book *b) {
    const kn_arrays *given = &b->task->unwrapped;
    int along = b->task->along;
    int dimension = (int)given->dimension;
    int size = dimension + (given->weights != NULL);
    int count = (int)given->point_count[along];
    book_curve s =
        book_new(b, given->degree[along], count, book_point_count(given, 0) / count * size);
    memcpy(s.t, given->knots[along], given->knot_count[along] * sizeof(double));
    for (int n = 0; n < book_point_count(given, 0); n++) {
        double *point = place_in(s, n, book_point_count(given, (size_t)along + 1), size);
        for (int k = 0; k < size; k++) {
            point[k] = (k < dimension ? given->points[n * dimension + k] : 1) *
                       (given->weights != NULL ? given->weights[n] : 1);
        }
    }
    return s;
}

/* A curve without knots is one row, and stands for a spline that has lost the task's axis. */
static void answer(book *b, book_curve s) {
    kn_arrays r = b->task->unwrapped;
    size_t along = (size_t)b->task->along;
    int dimension = (int)r.dimension;
    int size = dimension + (r.weights != NULL);
    r.degree[along] = s.p;
    r.knots[along] = s.t;
    r.point_count[along] = (size_t)s.n;
    r.knot_count[along] = (size_t)s.n + (size_t)s.p + 1;
    int total = book_point_count(&r, 0);
    double *points = book_zeros(b, total * dimension);
    double *weights = book_zeros(b, total);
    for (int n = 0; n < total; n++) {
        const double *point = place_in(s, n, book_point_count(&r, along + 1), size);
        weights[n] = size > dimension ? point[dimension] : 1;
        for (int k = 0; k < dimension; k++) {
            points[n * dimension + k] = point[k] / weights[n];
        }
    }
    r.points = points;
    r.weights = r.weights == NULL || b->slip == SLICE_DROPS_WEIGHTS ? NULL
                : b->slip == REVERSE_KEEPS_WEIGHTS                  ? r.weights
                                                                    : weights;
    r.axes -= s.t == NULL;
    for (size_t a = along; s.t == NULL && a < r.axes; a++) {
        r.degree[a] = r.degree[a + 1];
        r.knots[a] = r.knots[a + 1];
        r.point_count[a] = r.point_count[a + 1];
        r.knot_count[a] = r.knot_count[a + 1];
    }
    if (r.axes == 0) {
        kn_task_answer_numbers(b->task, points, r.dimension);
    } else {
        kn_task_answer_spline(b->task, &r);
    }
}

static double number(const book *b, const char *name) {
    return *book_argument(b, name, NULL);
}

static double snapped(book_curve s, double x, bool snaps) {
    for (int i = s.p + 1; snaps && i < s.n; i++) {
        if (fabs(x - s.t[i]) < 1e-9 * (END(s) - START(s))) {
            return s.t[i];
        }
    }
    return x;
}

static void insert(book *b) {
    book_curve s = book_load(b);
    double x = snapped(s, number(b, "knot"), b->slip == INSERT_SNAPS_TO_KNOT);
    for (int k = (int)number(b, "times"); k > 0; k--) {
        s = book_insert(b, s, x);
        /* The ends of a period are one knot. */
        if (b->task->spline.periodic[b->task->along] && (x == START(s) || x == END(s))) {
            s = book_insert(b, s, x == START(s) ? END(s) : START(s));
        }
    }
    answer(b, s);
}

/* A knot at an end bounds no piece, so there is nothing to do for it. */
static void remove_knot(book *b) {
    book_curve s = book_load(b);
    double x = number(b, "knot");
    for (int k = (int)number(b, "times"); k > 0 && x > START(s) && x < END(s); k--) {
        s = book_remove(b, s, x);
    }
    answer(b, s);
}

/* Changes each Bezier piece, and joins them. */
static book_curve map_pieces(book *b, book_curve s, book_curve (*step)(book *, book_curve, int),
                             int argument) {
    book_curve pieces = book_pieces(b, s);
    int count = book_piece_count(pieces);
    for (int k = 0; k < count; k++) {
        book_curve piece = step(b, book_piece(pieces, k), argument);
        s = k == 0 ? book_new(b, piece.p, count * piece.n, piece.width) : s;
        memcpy(book_piece(s, k).t, piece.t, 2 * (size_t)piece.n * sizeof(double));
        memcpy(book_piece(s, k).c, piece.c, (size_t)piece.n * (size_t)piece.width * sizeof(double));
    }
    return s;
}

static book_curve regrade_piece(book *b, book_curve piece, int by) {
    for (int k = 0; k < abs(by); k++) {
        piece = by > 0 ? book_elevate(b, piece) : book_lower(b, piece);
    }
    return piece;
}

static void regrade(book *b, int by) {
    book_curve s = book_load(b);
    book_curve r = map_pieces(b, s, regrade_piece, by);
    for (int i = s.p + 1; i < s.n; i++) {
        while (s.t[i] > START(s) && s.t[i] < END(s) &&
               book_copies(r, s.t[i]) > fmax(book_copies(s, s.t[i]) + by, 1)) {
            r = book_remove(b, r, s.t[i]);
        }
    }
    answer(b, r);
}

static void elevate(book *b) {
    regrade(b, (int)number(b, "by"));
}

static void lower(book *b) {
    regrade(b, -(int)number(b, "by"));
}

static void reverse(book *b) {
    book_curve s = book_load(b);
    book_curve r = book_new(b, s.p, s.n, s.width);
    for (int i = 0; i <= s.n + s.p; i++) {
        r.t[i] = b->slip == REVERSE_KEEPS_KNOTS ? s.t[i] : START(s) + END(s) - s.t[s.n + s.p - i];
    }
    for (int i = 0; i < s.n; i++) {
        memcpy(ROW(r, i), ROW(s, s.n - 1 - i), (size_t)s.width * sizeof(double));
    }
    answer(b, r);
}

static void restrict_to(book *b) {
    book_curve s = book_load(b);
    const double *ends = book_argument(b, "interval", NULL);
    double from = snapped(s, ends[0], b->slip == RESTRICT_SNAPS_TO_KNOT);
    answer(b, book_restrict(b, s, from < ends[1] ? from : ends[0], ends[1]));
}

static void bezier(book *b) {
    book_curve s = book_load(b);
    for (int i = 0; b->slip == BEZIER_ASSUMES_CLAMPED && i < s.p; i++) {
        s.t[i] = START(s);
    }
    s = book_restrict(b, s, START(s), END(s));
    for (int i = s.p + 1; i < s.n - (b->slip == BEZIER_MISSES_LAST_KNOT); i++) {
        s = book_copies(s, s.t[i]) < s.p ? book_insert(b, s, s.t[i]) : s;
    }
    answer(b, s);
}

static void slice(book *b) {
    book_curve s = book_load(b);
    double x = number(b, "value");
    x = b->slip == SLICE_VALUE_IN_FLOAT ? (double)(float)x : x;
    answer(b, (book_curve){0, 1, s.width, NULL, book_value(b, s, x)});
}

/* The derivative of order k is N_k / W^(k + 1), where N_k is W^k A^(k) less the sum over j > 0 of
 * C(k, j) W^(j) W^(j - 1) N_(k - j). Differences of a short piece's own points would be noise, so
 * the whole spline is derived before it is cut. */
static book_curve derive_quotient(book *b, book_curve piece, int order) {
    enum { MOST = 12 };
    book_curve whole = book_load(b);
    book_curve slopes[MOST];
    book_curve tops[MOST];
    tops[0] = piece;
    book_curve one = book_bezier(b, piece, 0, 1);
    one.c[0] = 1;
    book_curve power = book_column(b, piece, piece.width - 1);
    book_curve powers[MOST] = {one, power};
    for (int k = 1; k <= order; k++) {
        whole = book_derive(b, whole);
        book_curve cut = book_restrict(b, whole, START(piece), END(piece));
        slopes[k] = book_column(b, cut, cut.width - 1);
        powers[k + 1] = power = book_product(b, powers[k], powers[1]);
        tops[k] = piece = book_product(b, cut, powers[k]);
        for (int j = 1, ways = k; j <= k; ways = ways * (k - j) / (j + 1), j++) {
            book_curve term =
                book_product(b, tops[k - j], book_product(b, slopes[j], powers[j - 1]));
            for (int n = 0; n < term.n * term.width; n++) {
                tops[k].c[n] -= ways * term.c[n];
            }
        }
    }
    piece = regrade_piece(b, piece, order);
    for (int i = 0; i < piece.n; i++) {
        ROW(piece, i)[piece.width - 1] = power.c[i];
    }
    return piece;
}

static void derive(book *b) {
    book_curve s = book_load(b);
    int order = (int)number(b, "derivative");
    if (b->task->spline.weights == NULL) {
        for (int k = 0; k < order; k++) {
            s = book_derive(b, s);
        }
        answer(b, s);
    } else if (b->task->spline.axes == 1) {
        answer(b, map_pieces(b, s, derive_quotient, order));
    }
}

static void antiderivative(book *b) {
    book_curve s = book_antiderivative(b, book_load(b));
    const double *constant = book_value(b, s, START(s));
    for (int n = 0; n < s.n * s.width; n++) {
        s.c[n] -= constant[n % s.width];
    }
    answer(b, s);
}

static double *integral_to(book *b, book_curve s, double x) {
    return b->task->spline.weights != NULL ? book_quadrature(b, s, x)
                                           : book_value(b, book_antiderivative(b, s), x);
}

static void integrate(book *b) {
    bool rational = b->task->spline.weights != NULL;
    if (rational && b->task->spline.axes > 1) {
        return;
    }
    book_curve s = book_load(b);
    const double *ends = book_argument(b, "interval", NULL);
    bool swaps = b->slip == INTEGRATE_SORTS_LIMITS && ends[0] > ends[1];
    double from = b->slip == INTEGRATE_FROM_START ? START(s) : ends[swaps];
    double to = ends[!swaps];
    double turns = book_wrap(&to, s) - book_wrap(&from, s);
    const double limits[] = {to, from, END(s), START(s)};
    const double factors[] = {1, -1, turns, -turns};
    double *sum = book_zeros(b, s.width);
    for (int i = 0; i < (turns != 0 ? 4 : 2); i++) {
        const double *term = integral_to(b, s, limits[i]);
        for (int k = 0; k < s.width; k++) {
            sum[k] = rational && k == s.width - 1 ? 1 : sum[k] + factors[i] * term[k];
        }
    }
    answer(b, (book_curve){0, 1, s.width, NULL, sum});
}

void textbook_operate(kn_task *task, void *context) {
    static const struct {
        const char *name;
        void (*run)(book *);
    } table[] = {{"basis", book_all_functions},
                 {"insert", insert},
                 {"remove", remove_knot},
                 {"elevate", elevate},
                 {"lower", lower},
                 {"reverse", reverse},
                 {"restrict", restrict_to},
                 {"bezier", bezier},
                 {"slice", slice},
                 {"derive", derive},
                 {"antiderivative", antiderivative},
                 {"integrate", integrate},
                 {"roots", book_roots},
                 {"extent", book_extent},
                 {"length", book_length},
                 {"nearest", book_nearest},
                 {"interpolate", book_interpolate},
                 {"least-squares", book_least_squares}};
    book b = {task, *(const planted_slip *)context, NULL};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        if (strcmp(task->operation, table[i].name) == 0) {
            table[i].run(&b);
        }
    }
    while (b.blocks != NULL) {
        void *block = b.blocks;
        memcpy(&b.blocks, block, sizeof b.blocks);
        free(block);
    }
}
