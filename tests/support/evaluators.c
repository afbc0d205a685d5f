#include "support/evaluators.h"

#include <math.h>
#include <string.h>

enum { MOST_DEGREE = 64, MOST_ORDER = 8, MOST_KNOTS = 512 };

/* One axis at one parameter. t[0] and t[1] are the ends of the span. */
typedef struct {
    const textbook *how;
    int p;
    const double *t;
    double x;
    int first; /* the first point that is alive */
} place;

/* Rounding a double's operation to float gives the float's operation. */
static double fl(const place *at, double x) {
    int bits = at->how->half_bits;
    if (bits > 0 && isfinite(x) && x != 0) {
        int most = bits == 11 ? 15 : 127;
        int last = (ilogb(x) > 1 - most ? ilogb(x) : 1 - most) - bits + 1;
        x = ldexp(rint(ldexp(x, -last)), last);
        return x != 0 && ilogb(x) > most ? x * (double)INFINITY : x;
    }
    return at->how->single || at->how->fault == FAULT_SINGLE ? (double)(float)x : x;
}

static double over(const place *at, double above, double below) {
    return at->how->fault == FAULT_DIVISION_GUARD && below < 1e-14 ? 0 : fl(at, above / below);
}

static double blend(const place *at, double a, double b, double c, double d) {
    double left = fl(at, at->x - a);
    double right = fl(at, b - at->x);
    double width = fl(at, b - a);
    double alpha = over(at, left, width);
    switch (at->how->form) {
    case FORM_DE_BOOR:
        return over(at, fl(at, fl(at, right * c) + fl(at, left * d)), width);
    case FORM_DE_BOOR_RATIOS:
        return fl(at, fl(at, over(at, right, width) * c) + fl(at, alpha * d));
    case FORM_DE_BOOR_ALPHA:
        return fl(at, fl(at, fl(at, 1 - alpha) * c) + fl(at, alpha * d));
    default:
        return fl(at, c + fl(at, alpha * fl(at, d - c)));
    }
}

/* Differences the coefficients, then blends them. */
static double by_de_boor(const place *at, const double *coefficients, int order) {
    double d[MOST_DEGREE + 1];
    int p = at->p;
    memcpy(d, coefficients, (size_t)(p + 1) * sizeof(double));
    for (int r = 1; r <= p; r++) {
        for (int j = p; j >= r; j--) {
            double a = at->t[j - p];
            double b = at->t[j + 1 - r];
            d[j] = r > order
                       ? blend(at, a, b, d[j - 1], d[j])
                       : over(at, fl(at, (p - r + 1) * fl(at, d[j] - d[j - 1])), fl(at, b - a));
        }
    }
    return d[p];
}

/* Raises the basis, the last steps by the rule for derivatives, then sums. */
static double by_basis(const place *at, const double *coefficients, int order) {
    double basis[MOST_DEGREE + 1] = {1};
    for (int j = 1; j <= at->p; j++) {
        double carried = 0;
        for (int r = 0; r < j; r++) {
            double left = fl(at, at->x - at->t[r + 1 - j]);
            double right = fl(at, at->t[r + 1] - at->x);
            double width = fl(at, at->t[r + 1] - at->t[r + 1 - j]);
            double alpha = over(at, left, width);
            double share = basis[r];
            if (j > at->p - order) {
                share = over(at, fl(at, j * share), width);
                left = 1;
                right = -1;
            } else if (at->how->form == FORM_BASIS) {
                share = over(at, share, fl(at, left + right));
            } else {
                right =
                    at->how->form == FORM_BASIS_ALPHA ? fl(at, 1 - alpha) : over(at, right, width);
                left = alpha;
            }
            basis[r] = fl(at, carried + fl(at, right * share));
            carried = fl(at, left * share);
        }
        basis[j] = carried;
    }
    double sum = 0;
    for (int i = 0; i <= at->p; i++) {
        sum = fl(at, sum + fl(at, basis[i] * coefficients[i]));
    }
    return sum;
}

static double along(const place *at, const double *coefficients, int order) {
    if (order > at->p) {
        return at->how->fault == FAULT_NAN_PAST_DEGREE ? (double)NAN : 0;
    }
    return (at->how->form < FORM_BASIS ? by_de_boor : by_basis)(at, coefficients, order);
}

/* Of coordinate c times the weights; of the weights, if c is the dimension. */
static double homogeneous(const place at[2], const kn_request *r, size_t c, int k, int l) {
    planted_fault fault = at->how->fault;
    double rows[MOST_DEGREE + 1];
    double row[MOST_DEGREE + 1];
    for (int i = 0; i <= at[0].p; i++) {
        for (int j = 0; j <= at[1].p; j++) {
            size_t u = (size_t)at[0].first + (size_t)i;
            size_t v = (size_t)at[1].first + (size_t)j;
            size_t n = u * r->point_count[1] + v;
            size_t w = fault == FAULT_TRANSPOSED_WEIGHTS ? v * r->point_count[0] + u : n;
            double weight = r->weights != NULL && fault != FAULT_NO_WEIGHTS ? r->weights[w] : 1;
            row[j] = c == r->dimension ? weight
                                       : fl(at, r->points[n * r->dimension + c] *
                                                    (fault == FAULT_PREMULTIPLIED ? 1 : weight));
        }
        rows[i] = r->axes == 2 ? along(at + 1, row, l) : row[0];
    }
    return along(at, rows, k);
}

static double choose(int n, int k) {
    return k == 0 ? 1 : choose(n - 1, k - 1) * n / k;
}

static double coordinate(const place at[2], const kn_request *r, size_t c) {
    int orders[2] = {r->derivative[0], r->derivative[1]};
    if (r->weights == NULL && !at->how->always_rational) {
        return homogeneous(at, r, c, orders[0], orders[1]);
    }
    if (at->how->fault == FAULT_NO_QUOTIENT_RULE) {
        return homogeneous(at, r, c, orders[0], orders[1]) / homogeneous(at, r, r->dimension, 0, 0);
    }
    double w[MOST_ORDER + 1][MOST_ORDER + 1] = {{0}};
    double q[MOST_ORDER + 1][MOST_ORDER + 1] = {{0}};
    for (int k = 0; k <= orders[0]; k++) {
        for (int l = 0; l <= orders[1]; l++) {
            w[k][l] = homogeneous(at, r, r->dimension, k, l);
            double rest = homogeneous(at, r, c, k, l);
            for (int n = 1; n < (k + 1) * (l + 1); n++) {
                int i = n / (l + 1);
                int j = n % (l + 1);
                double factor = fl(at, choose(k, i) * choose(l, j) * w[i][j]);
                rest = fl(at, rest - fl(at, factor * q[k - i][l - j]));
            }
            q[k][l] = fl(at, rest / w[0][0]);
        }
    }
    return q[orders[0]][orders[1]];
}

/* `last` is the span of the parameter before, or -1. */
static place locate(const textbook *how, const double *t, int p, int n, double x, int last) {
    for (int i = p; how->fault == FAULT_SNAP && i <= n; i++) {
        x = fabs(x - t[i]) < 1e-9 * (t[n] - t[p]) ? t[i] : x;
    }
    double sought = x + (how->fault == FAULT_SPAN_TOLERANCE ? 1e-10 * (t[n] - t[p]) : 0);
    int span = p;
    for (int i = p; i < n; i++) {
        bool reached = how->fault == FAULT_LEFT_LIMIT ? t[i] < sought : t[i] <= sought;
        span = t[i] < t[i + 1] && (reached || t[span] == t[span + 1]) ? i : span;
    }
    span = how->fault == FAULT_STALE_SPAN && last > span ? last : span;
    return (place){how, p, t + span, x, span - p};
}

/* The faults that are planted in the result itself. */
static double spoil(double value, const place *at, const kn_request *r, size_t c) {
    const double *t = r->knots[0];
    bool applies = false;
    switch (at->how->fault) {
    case FAULT_ZERO_AT_RIGHT_END:
        return at->x == t[r->point_count[0]] ? 0 : value;
    case FAULT_300_ULPS:
        return value * (1 + 300 * 0x1p-52);
    case FAULT_AT_DOUBLE_KNOT:
        applies = at->first > 1 && at->x == at->t[-1] && at->x > at->t[-2];
        break;
    case FAULT_UNCLAMPED:
        applies = t[0] < t[at->p];
        break;
    case FAULT_ABOVE_DEGREE_20:
        applies = at->p > 20;
        break;
    case FAULT_ONLY_DEGREE_17:
        applies = at->p == 17;
        break;
    case FAULT_THIRD_DERIVATIVE:
        applies = r->derivative[0] == 3;
        break;
    case FAULT_THIRD_COORDINATE:
        applies = c == 2;
        break;
    case FAULT_NEGATIVE_PARAMETER:
        applies = at->x < 0;
        break;
    case FAULT_LONG_KNOT_VECTOR:
        applies = at->first >= 64;
        break;
    default:
        break;
    }
    return applies ? value * 1.001 : value;
}

int textbook_evaluate(double *values, const kn_request *r, void *context) {
    const textbook *how = context;
    if (r->degree[0] < 0 || r->degree[0] > MOST_DEGREE || r->knot_count[0] > MOST_KNOTS) {
        return 0;
    }
    const double *knots[2] = {r->knots[0], r->knots[1]};
    double normalised[MOST_KNOTS] = {0};
    double origin = how->fault == FAULT_NORMALISE ? knots[0][0] : 0;
    double length = how->fault == FAULT_NORMALISE ? knots[0][r->knot_count[0] - 1] - origin : 1;
    for (size_t i = 0; i < r->knot_count[0]; i++) {
        normalised[i] = (knots[0][i] - origin) / length;
    }
    knots[0] = normalised;
    place at[2] = {{.how = how, .t = normalised, .first = -1 - r->degree[0]}, {.how = how}};
    for (size_t n = 0; n < r->count; n++) {
        for (size_t a = 0; a < r->axes && a < 2; a++) {
            double x = a == 0 ? (r->at[n * r->axes] - origin) / length : r->at[n * r->axes + a];
            at[a] = locate(how, knots[a], r->degree[a], (int)r->point_count[a], x,
                           at[a].first + r->degree[a]);
        }
        for (size_t c = 0; c < r->dimension; c++) {
            values[n * r->dimension + c] = spoil(coordinate(at, r, c), at, r, c);
        }
    }
    return 1;
}
