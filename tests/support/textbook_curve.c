/* De Boor's, Boehm's and Tiller's algorithms, and arithmetic in Bernstein's basis. */
#include "support/textbook_curve.h"

double *book_zeros(book *b, int count) {
    double *block = calloc((size_t)count + 1, sizeof(double));
    if (block == NULL) {
        abort();
    }
    memcpy(block, &b->blocks, sizeof b->blocks);
    b->blocks = block;
    return block + 1;
}

double *book_copy(book *b, const double *numbers, int count) {
    return memcpy(book_zeros(b, count), numbers, (size_t)count * sizeof(double));
}

const double *book_argument(const book *b, const char *name, int *count) {
    size_t found = 0;
    const double *numbers = kn_task_argument(&found, b->task, name);
    if (count != NULL) {
        *count = (int)found;
    }
    return numbers;
}

book_curve book_new(book *b, int p, int n, int width) {
    return (book_curve){p, n, width, book_zeros(b, n + p + 1), book_zeros(b, n * width)};
}

static void mix(double *row, double a, const double *x, double c, const double *y, int width) {
    for (int k = 0; k < width; k++) {
        row[k] = a * x[k] + c * y[k];
    }
}

/* Solves mixed = own row + (1 - own) other. */
static void unmix(double *row, double own, const double *mixed, const double *other, int width) {
    for (int k = 0; k < width; k++) {
        row[k] = (mixed[k] - (1 - own) * other[k]) / own;
    }
}

static void copy_row(book_curve to, int i, book_curve from, int j) {
    memcpy(ROW(to, i), ROW(from, j), (size_t)to.width * sizeof(double));
}

int book_span(book_curve s, double x) {
    int span = s.p;
    for (int i = s.p; i < s.n; i++) {
        span = s.t[i] < s.t[i + 1] && (s.t[i] <= x || s.t[i] == START(s)) ? i : span;
    }
    return span;
}

int book_copies(book_curve s, double x) {
    int count = 0;
    for (int i = 0; i <= s.n + s.p; i++) {
        count += s.t[i] == x;
    }
    return count;
}

double *book_value(book *b, book_curve s, double x) {
    int first = book_span(s, x) - s.p;
    book_curve d = {.width = s.width, .c = book_copy(b, ROW(s, first), (s.p + 1) * s.width)};
    for (int r = 1; r <= s.p; r++) {
        for (int j = s.p; j >= r; j--) {
            double alpha = (x - s.t[first + j]) / (s.t[first + j + s.p + 1 - r] - s.t[first + j]);
            mix(ROW(d, j), 1 - alpha, ROW(d, j - 1), alpha, ROW(d, j), s.width);
        }
    }
    return ROW(d, s.p);
}

/* The recurrence of Cox and de Boor, whose last `order` steps are those of the derivative. */
double *book_basis(book *b, book_curve s, double x, int order) {
    double *values = book_zeros(b, s.n + 1);
    int span = book_span(s, x);
    values[span] = order <= s.p && !(b->slip == BASIS_ZERO_AT_RIGHT_END && x == END(s));
    for (int q = 1; q <= s.p; q++) {
        bool derives = q > s.p - order;
        for (int i = span - q + 1; i <= span; i++) {
            double share = values[i] / (s.t[i + q] - s.t[i]);
            values[i - 1] += share * (derives ? -q : s.t[i + q] - x);
            values[i] = share * (derives ? q : x - s.t[i]);
        }
    }
    return values;
}

book_curve book_insert(book *b, book_curve s, double x) {
    int span = book_span(s, x);
    book_curve r = book_new(b, s.p, s.n + 1, s.width);
    for (int i = 0; i <= r.n + r.p; i++) {
        r.t[i] = i == span + 1 ? x : s.t[i - (i > span)];
    }
    for (int i = 0; i < r.n; i++) {
        if (i <= span - s.p || i > span || b->slip == RESTRICT_KEEPS_POINTS) {
            copy_row(r, i, s, i - (i > span));
            continue;
        }
        double alpha = (x - s.t[i]) / (s.t[i + s.p] - s.t[i]);
        alpha = b->slip == INSERT_RATIOS_SWAPPED ? 1 - alpha : alpha;
        mix(ROW(r, i), 1 - alpha, ROW(s, i - 1), alpha, ROW(s, i), s.width);
    }
    return r;
}

/* Boehm's equations P_i = (1 - a_i) Q_(i-1) + a_i Q_i, solved from both ends: next at the end whose
 * divisor is larger. */
book_curve book_remove(book *b, book_curve s, double x) {
    int last = book_span(s, x);
    book_curve r = book_new(b, s.p, s.n - 1, s.width);
    for (int i = 0; i <= r.n + r.p; i++) {
        r.t[i] = s.t[i + (i >= last)];
    }
    int left = last - s.p;
    int right = last - book_copies(s, x);
    for (int i = 0; i < r.n; i++) {
        copy_row(r, i, s, i + (i >= right));
    }
    while (left < right && b->slip != REMOVE_KEEPS_POINTS) {
        bool on_left = (x - s.t[left]) / (s.t[left + s.p + 1] - s.t[left]) >=
                       (s.t[right + s.p + 1] - x) / (s.t[right + s.p + 1] - s.t[right]);
        int i = on_left ? left++ : right--;
        int slipped = !on_left && b->slip == REMOVE_WRONG_FROM_RIGHT;
        double alpha = (x - s.t[i - slipped]) / (s.t[i + s.p + 1] - s.t[i - slipped]);
        double own = on_left ? alpha : 1 - alpha;
        unmix(ROW(r, i - !on_left), own, ROW(s, i), ROW(r, i - on_left), s.width);
    }
    return r;
}

book_curve book_restrict(book *b, book_curve s, double from, double to) {
    while (book_copies(s, from) <= s.p) {
        s = book_insert(b, s, from);
    }
    while (book_copies(s, to) <= s.p) {
        s = book_insert(b, s, to);
    }
    int first = book_span(s, from) - s.p;
    int past = first;
    while (s.t[past] < to) {
        past++;
    }
    return (book_curve){s.p, past - first, s.width, s.t + first, ROW(s, first)};
}

book_curve book_derive(book *b, book_curve s) {
    if (s.p == 0) {
        s.c = book_zeros(b, s.n * s.width);
        return s;
    }
    book_curve r = {s.p - 1, s.n - 1, s.width, s.t + 1, book_zeros(b, s.n * s.width)};
    for (int i = 0; i < r.n; i++) {
        double width = s.t[i + s.p + 1] - s.t[i + 1];
        width += b->slip == DERIVE_GUARDS_DIVISION ? 1e-12 : 0;
        int factor = b->slip == DERIVE_WITHOUT_DEGREE ? 1 : s.p;
        for (int k = 0; width > 0 && k < s.width; k++) {
            ROW(r, i)[k] = factor * (ROW(s, i + 1)[k] - ROW(s, i)[k]) / width;
        }
    }
    return r;
}

/* It is 0 at the first knot of all. */
book_curve book_antiderivative(book *b, book_curve s) {
    book_curve r = book_new(b, s.p + 1, s.n + 1, s.width);
    for (int i = 0; i <= r.n + r.p; i++) {
        r.t[i] = s.t[i - (i > 0) - (i == r.n + r.p)];
    }
    for (int i = 0; i < s.n; i++) {
        double area = s.t[i + r.p] - s.t[i];
        area /= b->slip == ANTIDERIVATIVE_WITHOUT_ORDER ? 1 : r.p;
        for (int k = 0; k < s.width; k++) {
            double sum = ROW(r, i)[k] + area * ROW(s, i)[k];
            ROW(r, i + 1)[k] = b->slip == ANTIDERIVATIVE_SUM_IN_FLOAT ? (double)(float)sum : sum;
        }
    }
    return r;
}

book_curve book_pieces(book *b, book_curve s) {
    s = book_restrict(b, s, START(s), END(s));
    for (int i = s.p + 1; i < s.n; i++) {
        s = book_copies(s, s.t[i]) <= s.p ? book_insert(b, s, s.t[i]) : s;
    }
    return s;
}

int book_piece_count(book_curve pieces) {
    return pieces.n / (pieces.p + 1);
}

book_curve book_piece(book_curve pieces, int k) {
    int first = k * (pieces.p + 1);
    return (book_curve){pieces.p, pieces.p + 1, pieces.width, pieces.t + first, ROW(pieces, first)};
}

book_curve book_bezier(book *b, book_curve like, int p, int width) {
    book_curve r = book_new(b, p, p + 1, width);
    for (int i = 0; i <= p; i++) {
        r.t[i] = START(like);
        r.t[p + 1 + i] = END(like);
    }
    return r;
}

book_curve book_column(book *b, book_curve s, int column) {
    book_curve r = book_bezier(b, s, s.p, 1);
    for (int i = 0; i <= s.p; i++) {
        r.c[i] = ROW(s, i)[column];
    }
    return r;
}

static double choose(int n, int k) {
    return k == 0 ? 1 : choose(n - 1, k - 1) * n / k;
}

book_curve book_product(book *b, book_curve x, book_curve y) {
    book_curve r = book_bezier(b, x, x.p + y.p, x.width);
    for (int i = 0; i <= x.p; i++) {
        for (int j = 0; j <= y.p; j++) {
            double factor = choose(x.p, i) * choose(y.p, j) / choose(r.p, i + j) * y.c[j];
            mix(ROW(r, i + j), 1, ROW(r, i + j), factor, ROW(x, i), x.width);
        }
    }
    return r;
}

book_curve book_elevate(book *b, book_curve s) {
    book_curve r = book_bezier(b, s, s.p + 1, s.width);
    copy_row(r, 0, s, 0);
    copy_row(r, r.p, s, s.p);
    for (int i = 1; i <= s.p; i++) {
        double alpha = (double)i / (b->slip == ELEVATE_BY_OLD_DEGREE ? s.p : r.p);
        alpha = b->slip == ELEVATE_RATIOS_IN_FLOAT ? (double)(float)alpha : alpha;
        mix(ROW(r, i), alpha, ROW(s, i - 1), 1 - alpha, ROW(s, i), s.width);
    }
    return r;
}

/* The equations of elevation, solved from both ends to the middle. */
book_curve book_lower(book *b, book_curve s) {
    book_curve r = book_bezier(b, s, s.p - 1, s.width);
    copy_row(r, r.p, s, s.p);
    copy_row(r, 0, s, 0);
    for (int i = 1; i < r.p; i++) {
        bool on_left = 2 * i <= r.p;
        int from = on_left ? i : r.p - i + r.p / 2 + 1;
        double alpha = b->slip == LOWER_KEEPS_POINTS ? !on_left : (double)from / s.p;
        alpha = b->slip == LOWER_RATIOS_IN_FLOAT ? (double)(float)alpha : alpha;
        double own = on_left ? 1 - alpha : alpha;
        unmix(ROW(r, from - !on_left), own, ROW(s, from), ROW(r, from - on_left), s.width);
    }
    return r;
}
