/* What is found by iteration: roots by subdivision, and integrals by Gauss's rule. */
#include "support/textbook_curve.h"

enum { DEEPEST = 48, MOST_PLACES = 512, SAMPLES = 8 };

typedef struct {
    double *at;
    int count;
} places;

static void add_place(places *found, double x) {
    if (found->count < MOST_PLACES && (found->count == 0 || x != found->at[found->count - 1])) {
        found->at[found->count++] = x;
    }
}

/* Those strictly inside. There are no more than the coefficients have changes of sign. */
static void add_zeros(places *found, book *b, book_curve s, int depth) {
    double sign = 0;
    bool changes = false;
    for (int i = 0; i <= s.p; i += b->slip == ROOTS_ONLY_BY_END_SIGNS && s.p > 0 ? s.p : 1) {
        changes = changes || sign * s.c[i] < 0;
        sign = s.c[i] != 0 ? copysign(1, s.c[i]) : sign;
    }
    double middle = (START(s) + END(s)) / 2;
    if (changes && (depth == DEEPEST || middle == START(s) || middle == END(s))) {
        add_place(found, middle);
    } else if (changes) {
        book_curve right = book_restrict(b, s, middle, END(s));
        add_zeros(found, b, book_restrict(b, s, START(s), middle), depth + 1);
        if (right.c[0] == 0) {
            add_place(found, middle);
        }
        add_zeros(found, b, right, depth + 1);
    }
}

/* With a last column of weights, even if they are all 1. */
static book_curve rational_pieces(book *b) {
    book_curve s = book_pieces(b, book_load(b));
    if (b->task->unwrapped.weights != NULL) {
        return s;
    }
    book_curve r = {s.p, s.n, s.width + 1, s.t, book_zeros(b, s.n * (s.width + 1))};
    for (int i = 0; i < s.n * r.width; i++) {
        r.c[i] = i % r.width < s.width ? ROW(s, i / r.width)[i % r.width] : 1;
    }
    return r;
}

/* The numerators of a coordinate less a level, and of its slope. */
static book_curve offset(book *b, book_curve piece, int k, double level) {
    book_curve r = book_column(b, piece, k);
    for (int i = 0; i <= r.p; i++) {
        r.c[i] -= level * ROW(piece, i)[piece.width - 1];
    }
    return r;
}

static book_curve slope(book *b, book_curve piece, int k) {
    book_curve top = book_column(b, piece, k);
    if (b->task->unwrapped.weights == NULL) {
        return book_derive(b, top);
    }
    book_curve w = book_column(b, piece, piece.width - 1);
    book_curve r = book_product(b, book_derive(b, top), w);
    book_curve term = book_product(b, top, book_derive(b, w));
    for (int i = 0; i < r.n; i++) {
        r.c[i] -= term.c[i];
    }
    return r;
}

static double coordinate(book *b, book_curve s, double x, int k) {
    const double *point = book_value(b, s, x);
    return point[k] / point[s.width - 1];
}

void book_roots(book *b) {
    book_curve pieces = rational_pieces(b);
    double level = *book_argument(b, "level", NULL);
    places found = {book_zeros(b, MOST_PLACES), 0};
    double noise = b->slip == ROOTS_NOT_AT_KNOTS ? -1 : 1e-14 * (1 + fabs(level));
    for (int n = 0; n < book_piece_count(pieces); n++) {
        book_curve s = offset(b, book_piece(pieces, n), 0, level);
        if (fabs(s.c[0]) <= noise) {
            add_place(&found, START(s));
        }
        add_zeros(&found, b, s, 0);
        if (fabs(s.c[s.p]) <= noise) {
            add_place(&found, END(s));
        }
    }
    kn_task_answer_numbers(b->task, found.at, (size_t)found.count);
}

static places ends_and_zeros(book *b, book_curve s) {
    places found = {book_zeros(b, MOST_PLACES), 0};
    add_place(&found, START(s));
    add_zeros(&found, b, s, 0);
    add_place(&found, END(s));
    return found;
}

void book_extent(book *b) {
    book_curve pieces = rational_pieces(b);
    int count = 2 * (pieces.width - 1);
    double *box = book_zeros(b, count);
    for (int side = 0; side < count; side += 2) {
        box[side] = INFINITY;
        box[side + 1] = -INFINITY;
        for (int n = 0; n < book_piece_count(pieces); n++) {
            book_curve piece = book_piece(pieces, n);
            book_curve s = slope(b, piece, side / 2);
            places turns = ends_and_zeros(b, s);
            bool misses = b->slip == EXTENT_ONLY_AT_KNOTS ||
                          (b->slip == EXTENT_NEEDS_CUBIC_TERM && s.p == 2 &&
                           fabs(s.c[0] - 2 * s.c[1] + s.c[2]) < 1e-12);
            for (int i = 0; i < turns.count; i += misses ? turns.count - 1 : 1) {
                double value = coordinate(b, piece, turns.at[i], side / 2);
                box[side] = fmin(box[side], value);
                box[side + 1] = fmax(box[side + 1], value);
            }
        }
    }
    kn_task_answer_numbers(b->task, box, (size_t)count);
}

static double distance(book *b, book_curve s, double x, const double *point) {
    double sum = 0;
    for (int k = 0; k < s.width - 1; k++) {
        sum = hypot(sum, coordinate(b, s, x, k) - point[k]);
    }
    return sum;
}

static int piece_of_best_sample(book *b, book_curve pieces, const double *point) {
    double least = INFINITY;
    int best = 0;
    for (int n = 0; n < book_piece_count(pieces) * SAMPLES; n++) {
        book_curve s = book_piece(pieces, n / SAMPLES);
        double x = START(s) + (END(s) - START(s)) * (n % SAMPLES + 0.5) / SAMPLES;
        double own = distance(b, s, x, point);
        best = own < least ? n / SAMPLES : best;
        least = fmin(least, own);
    }
    return best;
}

/* It is at a knot, or where (C - P) . C' is 0. */
void book_nearest(book *b) {
    book_curve pieces = rational_pieces(b);
    const double *point = book_argument(b, "point", NULL);
    double best[] = {START(pieces), distance(b, pieces, START(pieces), point)};
    int only = b->slip == NEAREST_FROM_BEST_SAMPLE ? piece_of_best_sample(b, pieces, point) : -1;
    for (int n = 0; n < book_piece_count(pieces); n++) {
        book_curve piece = book_piece(pieces, n);
        book_curve dot = book_product(b, offset(b, piece, 0, point[0]), slope(b, piece, 0));
        for (int k = 1; k < piece.width - 1; k++) {
            book_curve term = book_product(b, offset(b, piece, k, point[k]), slope(b, piece, k));
            for (int i = 0; i < dot.n; i++) {
                dot.c[i] += term.c[i];
            }
        }
        places feet = ends_and_zeros(b, dot);
        int margin = b->slip == NEAREST_NOT_AT_KNOTS;
        for (int i = margin; (only < 0 || only == n) && i < feet.count - margin; i++) {
            double own = distance(b, piece, feet.at[i], point);
            best[0] = own < best[1] ? feet.at[i] : best[0];
            best[1] = fmin(best[1], own);
        }
    }
    kn_task_answer_numbers(b->task, best, 2);
}

/* A coordinate of a piece; or its speed, if there are slopes. */
typedef struct {
    book *b;
    book_curve piece;
    int column;
    const book_curve *slopes;
} integrand;

static double height(const integrand *f, double x) {
    if (f->slopes == NULL) {
        return coordinate(f->b, f->piece, x, f->column);
    }
    double speed = 0;
    for (int k = 0; k < f->piece.width - 1; k++) {
        speed = hypot(speed, *book_value(f->b, f->slopes[k], x));
    }
    double w = book_value(f->b, f->piece, x)[f->piece.width - 1];
    return speed / (w * w);
}

static double gauss(const integrand *f, double from, double to) {
    double middle = (from + to) / 2;
    double sum = 128.0 / 225 * height(f, middle);
    for (int sign = -1; sign <= 1; sign += 2) {
        double node = sqrt(5 + sign * 2 * sqrt(10.0 / 7)) / 3 * (to - from) / 2;
        sum += (322 - sign * 13 * sqrt(70)) / 900 *
               (height(f, middle - node) + height(f, middle + node));
    }
    return sum * (to - from) / 2;
}

static double adapt(const integrand *f, double from, double to, double allowed, int depth) {
    double middle = (from + to) / 2;
    double finer = gauss(f, from, middle) + gauss(f, middle, to);
    bool done = f->b->slip == LENGTH_BY_FIXED_RULE ? depth == 2
                                                   : fabs(finer - gauss(f, from, to)) <= allowed;
    return depth == 20 || (done && depth > 1) ? finer
                                              : adapt(f, from, middle, allowed, depth + 1) +
                                                    adapt(f, middle, to, allowed, depth + 1);
}

/* On [0, 1], where the rule's nodes are not rounded away. */
static book_curve on_unit_interval(book *b, book_curve piece) {
    piece.t = book_zeros(b, 2 * piece.n);
    for (int i = 0; i < piece.n; i++) {
        piece.t[piece.n + i] = 1;
    }
    return piece;
}

double *book_quadrature(book *b, book_curve s, double x) {
    double *sums = book_zeros(b, s.width);
    book_curve pieces = x > START(s) ? book_pieces(b, book_restrict(b, s, START(s), x)) : s;
    for (int n = 0; x > START(s) && n < book_piece_count(pieces); n++) {
        book_curve piece = book_piece(pieces, n);
        for (int k = 0; k < s.width - 1; k++) {
            double size = 0;
            for (int i = 0; i < piece.n; i++) {
                size = fmax(size, fabs(ROW(piece, i)[k] / ROW(piece, i)[s.width - 1]));
            }
            integrand f = {b, on_unit_interval(b, piece), k, NULL};
            sums[k] += (END(piece) - START(piece)) * adapt(&f, 0, 1, 1e-12 * size, 0);
        }
    }
    return sums;
}

/* The speed can have a corner only where the first coordinate turns. */
void book_length(book *b) {
    book_curve pieces = rational_pieces(b);
    const double *ends = book_argument(b, "interval", NULL);
    if (b->slip != LENGTH_IGNORES_INTERVAL && ends[0] != ends[1]) {
        pieces = book_restrict(b, pieces, fmin(ends[0], ends[1]), fmax(ends[0], ends[1]));
    }
    double sum = 0;
    for (int n = 0; ends[0] != ends[1] && n < book_piece_count(pieces); n++) {
        book_curve slopes[3] = {{0}};
        integrand f = {b, on_unit_interval(b, book_piece(pieces, n)), 0, slopes};
        slopes[0] = slope(b, f.piece, 0);
        for (int k = 1; k < pieces.width - 1; k++) {
            slopes[k] = slope(b, f.piece, k);
        }
        places turns = ends_and_zeros(b, slopes[0]);
        for (int i = 1; i < turns.count; i++) {
            sum += adapt(&f, turns.at[i - 1], turns.at[i], 1e-11 * gauss(&f, 0, 1), 0);
        }
    }
    kn_task_answer_numbers(b->task, &sum, 1);
}
