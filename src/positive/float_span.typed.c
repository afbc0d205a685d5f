/* Breakpoints are sought in the span's own parameter t, from 0 to 1. As in the pseudo-code, the
 * weights on any interval come from the initial ones, so that errors do not pile up. */
#include "positive/float_split.h"

#include "number/num.h"
#include "positive/bernstein.h"
#include "positive/integer_form.h"

enum { ZERO, ONE, FROM, LENGTH, GOOD, BAD, MIDDLE, SPARE, STOP, REGISTERS };

/* Numbers t, ascending. */
typedef struct {
    num *at;
    slong count, capacity;
} list;

typedef struct {
    const arith *ar;
    slong degree;
    num *weights; /* on [0, 1] */
    num *work;    /* degree + 1 */
    num *r;       /* the registers */
    float_outcome outcome;
    arith_meter *meter;
} program;

static bool is_running(const program *p) {
    return p->outcome == FLOAT_FINISHED && !meter_is_exhausted(p->meter);
}

static void stop(program *p, float_outcome outcome, const num *t) {
    if (p->outcome == FLOAT_FINISHED) {
        p->outcome = outcome;
        num_set(p->r + STOP, t);
    }
}

/* With subnormals, a difference is 0 only between equal numbers. */
static int compare(const program *p, const num *a, const num *b) {
    num_sub(p->r + SPARE, a, b, p->ar);
    return num_sign(p->r + SPARE);
}

/* a + (b - a) numerator/divisor; the result may alias a or b. */
static void between(num *result, const program *p, const num *a, const num *b, slong numerator,
                    slong divisor) {
    num *step = nums_new(2, p->ar);
    num_set_si(step, numerator, p->ar);
    num_set_si(step + 1, divisor, p->ar);
    num_div(step, step, step + 1, p->ar);
    num_sub(step + 1, b, a, p->ar);
    num_mul(step, step, step + 1, p->ar);
    num_add(result, a, step, p->ar);
    nums_free(step, 2);
}

/* Keeps the list ascending, and without repeats. */
static void insert(list *numbers, const program *p, const num *t) {
    slong place = numbers->count;
    while (place > 0 && compare(p, t, numbers->at + place - 1) < 0) {
        place--;
    }
    if (place > 0 && compare(p, t, numbers->at + place - 1) == 0) {
        return;
    }
    numbers->at = reserve(numbers->at, &numbers->capacity, numbers->count + 1, sizeof(num));
    memmove(numbers->at + place + 1, numbers->at + place,
            (size_t)(numbers->count++ - place) * sizeof(num));
    num_init(numbers->at + place, p->ar);
    num_set(numbers->at + place, t);
}

static void restrict_into_work(program *p, const num *coefficients, slong degree, const num *s,
                               const num *t) {
    nums_set(p->work, coefficients, degree + 1);
    TYPED(bernstein_restrict)(p->work, degree, 1, s, t, p->ar);
    slong words = arith_precision(p->ar) / FLINT_BITS;
    charge_products(p->meter, degree * degree / 8 + 1, words);
}

/* Whether the weights from s to t, in either order, are all positive. Those at the ends are values
 * of the denominator, so there the program sees its poles. */
static bool is_good(program *p, const num *s, const num *t) {
    bool up = compare(p, s, t) < 0;
    restrict_into_work(p, p->weights, p->degree, up ? s : t, up ? t : s);
    bool good = true;
    for (slong j = 0; j <= p->degree; j++) {
        good = good && num_sign(p->work + j) == 1;
    }
    if (num_sign(p->work) != 1 || num_sign(p->work + p->degree) != 1) {
        stop(p, FLOAT_POLE, (num_sign(p->work) != 1) == up ? s : t);
    }
    return good;
}

/* False once GOOD and BAD are neighbours. */
static bool bisect(program *p) {
    between(p->r + MIDDLE, p, p->r + GOOD, p->r + BAD, 1, 2);
    return is_running(p) && compare(p, p->r + MIDDLE, p->r + GOOD) != 0 &&
           compare(p, p->r + MIDDLE, p->r + BAD) != 0;
}

/* True if all from s to `end` is good; otherwise GOOD is the last good end. */
static bool reach(program *p, const num *s, const num *end) {
    if (is_good(p, s, end)) {
        return true;
    }
    num_set(p->r + GOOD, s);
    num_set(p->r + BAD, end);
    while (bisect(p)) {
        num_set(p->r + (is_good(p, s, p->r + MIDDLE) ? GOOD : BAD), p->r + MIDDLE);
    }
    return false;
}

/* Goes so many sixteenths of the reach at each step. The list holds 0 and 1. */
static void step_forward(list *breaks, program *p, slong sixteenths) {
    slong cap = 1000 + p->degree * arith_precision(p->ar);
    while (is_running(p) && !reach(p, breaks->at + breaks->count - 2, p->r + ONE)) {
        const num *s = breaks->at + breaks->count - 2;
        if (sixteenths < 16) {
            between(p->r + GOOD, p, s, p->r + GOOD, sixteenths, 16);
        }
        if (compare(p, p->r + GOOD, s) == 0 || breaks->count > cap) {
            stop(p, FLOAT_NO_END, s);
        }
        insert(breaks, p, p->r + GOOD);
    }
}

/* The greedy chain leaves weights that are all but 0. Shares out its slack, from the end. */
static void share_slack(list *breaks, program *p) {
    for (slong k = breaks->count - 2; k > 0 && is_running(p); k--) {
        num *t = breaks->at + k;
        if (!reach(p, t + 1, t - 1) && compare(p, p->r + GOOD, t) < 0) {
            between(t, p, p->r + GOOD, t, 1, k + 1);
        }
    }
}

static int sign_at(program *p, const num *coefficients, slong degree, const num *t) {
    restrict_into_work(p, coefficients, degree, p->r + ZERO, t);
    return num_sign(p->work + degree);
}

/* From the highest derivative down: each is monotonic between the roots found so far, and so has at
 * most one root between two of them. */
static void add_derivative_roots(list *breaks, program *p) {
    num *derivative = nums_new(p->degree + 1, p->ar);
    for (slong degree = 1; degree < p->degree && is_running(p); degree++) {
        nums_set(derivative, p->weights, p->degree + 1);
        for (slong length = p->degree; length > degree; length--) {
            for (slong j = 0; j < length; j++) {
                num_sub(derivative + j, derivative + j + 1, derivative + j, p->ar);
            }
        }
        for (slong k = breaks->count - 1; k > 0; k--) {
            int sign = sign_at(p, derivative, degree, breaks->at + k - 1);
            if (sign * sign_at(p, derivative, degree, breaks->at + k) != -1) {
                continue;
            }
            num_set(p->r + GOOD, breaks->at + k - 1);
            num_set(p->r + BAD, breaks->at + k);
            while (bisect(p)) {
                bool same = sign_at(p, derivative, degree, p->r + MIDDLE) == sign;
                num_set(p->r + (same ? GOOD : BAD), p->r + MIDDLE);
            }
            insert(breaks, p, p->r + BAD);
        }
    }
    nums_free(derivative, p->degree + 1);
}

static void add_given(list *breaks, program *p, const float_span *span) {
    num *t = p->r + MIDDLE;
    for (slong i = 0; i < span->request->at_count; i++) {
        num_set_rational(t, span->request->at + i, p->ar);
        num_sub(t, t, p->r + FROM, p->ar);
        num_div(t, t, p->r + LENGTH, p->ar);
        if (num_sign(t) == 1 && compare(p, t, p->r + ONE) == -1) {
            insert(breaks, p, t);
        }
    }
}

static void find_breakpoints(list *breaks, program *p, const float_span *span) {
    split_method method = span->request->method;
    insert(breaks, p, p->r + ZERO);
    insert(breaks, p, p->r + ONE);
    if (method == SPLIT_PAPER) {
        step_forward(breaks, p, 13);
    } else if (method == SPLIT_FEWEST) {
        step_forward(breaks, p, 16);
        share_slack(breaks, p);
    } else {
        if (method == SPLIT_MONOTONE) {
            add_derivative_roots(breaks, p);
        } else {
            add_given(breaks, p, span);
        }
        for (slong k = 1; k < breaks->count && is_running(p); k++) {
            (void)is_good(p, breaks->at + k - 1, breaks->at + k);
        }
    }
}

/* The curve's parameter at t, which is `to` at the latest. */
static void parameter_at(fmpq_t x, const program *p, const float_span *span, const num *t) {
    num *value = p->r + SPARE;
    fmpq_set(x, span->to);
    if (compare(p, t, p->r + ONE) == 0) {
        return;
    }
    num_mul(value, p->r + LENGTH, t, p->ar);
    num_add(value, p->r + FROM, value, p->ar);
    if (num_is_finite(value)) {
        num_get_rational(x, value);
    }
    if (fmpq_cmp(x, span->to) > 0) {
        fmpq_set(x, span->to);
    }
}

static void write_piece(bezier_piece *piece, program *p, const num *rows, slong width, const num *s,
                        const num *t) {
    slong size = (p->degree + 1) * width;
    num *part = nums_new(size, p->ar);
    nums_set(part, rows, size);
    TYPED(bernstein_restrict)(part, p->degree, width, s, t, p->ar);
    for (slong k = 0; k < size; k++) {
        const num *weight = part + k - k % width + width - 1;
        if (part + k != weight && !num_is_zero(weight)) {
            num_div(part + k, part + k, weight, p->ar);
        }
        if (num_is_finite(part + k)) {
            num_get_rational(piece->rows + k, part + k);
        } else {
            stop(p, FLOAT_OVERFLOW, s);
        }
    }
    nums_free(part, size);
}

/* A breakpoint whose parameter rounds to that of a neighbour is left out. */
static void write_pieces(piece_list *pieces, program *p, const float_span *span, const num *rows,
                         const list *breaks) {
    fmpq *x = rationals_new(2);
    fmpq_set(x, span->from);
    const num *s = breaks->at;
    const num *last = breaks->at + breaks->count - 1;
    for (const num *t = s + 1; t <= last && is_running(p); t++) {
        parameter_at(x + 1, p, span, t);
        if (t == last || (fmpq_cmp(x, x + 1) < 0 && !fmpq_equal(x + 1, span->to))) {
            bezier_piece *piece =
                piece_list_add(pieces, span->index, span->joined || s > breaks->at);
            fmpq_set(piece->from, x);
            fmpq_set(piece->to, x + 1);
            write_piece(piece, p, rows, pieces->dimension + 1, s, t);
            fmpq_set(x, x + 1);
            s = t;
        }
    }
    rationals_free(x, 2);
}

/* The homogeneous Bezier points, negated if the first weight is negative. */
static void load(num *rows, program *p, const float_span *span, slong width) {
    slong size = (p->degree + 1) * width;
    num_set_si(p->r + ONE, 1, p->ar);
    num_set_rational(p->r + FROM, span->from, p->ar);
    num_set_rational(p->r + SPARE, span->to, p->ar);
    num_sub(p->r + LENGTH, p->r + SPARE, p->r + FROM, p->ar);
    for (slong k = size - 1; k >= 0; k--) {
        const num *weight = rows + k - k % width + width - 1;
        num_set_rational(rows + k, span->rows + k, p->ar);
        if (!span->power_basis && rows + k != weight && !num_is_zero(weight)) {
            num_mul(rows + k, rows + k, weight, p->ar);
        }
    }
    if (span->power_basis) {
        TYPED(power_to_bernstein)(rows, p->degree, width, p->r + FROM, p->r + SPARE, p->ar);
    }
    bool negative = num_sign(rows + width - 1) == -1;
    for (slong k = 0; k < size; k++) {
        if (negative) {
            num_neg(rows + k, rows + k);
        }
        if (!num_is_finite(rows + k) || !num_is_finite(p->r + LENGTH)) {
            stop(p, FLOAT_OVERFLOW, p->r + ZERO);
        }
        num_set(p->weights + k / width, rows + k);
    }
}

void TYPED(float_split_span)(float_split *result, const float_span *span) {
    const arith *ar = &result->ar;
    slong order = result->pieces.degree + 1;
    slong size = piece_size(&result->pieces);
    program p = {.ar = ar,
                 .degree = order - 1,
                 .weights = nums_new(order, ar),
                 .work = nums_new(order, ar),
                 .r = nums_new(REGISTERS, ar),
                 .meter = span->meter};
    num *rows = nums_new(size, ar);
    list breaks = {0};
    load(rows, &p, span, size / order);
    if (is_running(&p)) {
        find_breakpoints(&breaks, &p, span);
        write_pieces(&result->pieces, &p, span, rows, &breaks);
    }
    result->outcome = p.outcome;
    parameter_at(result->stopped_at, &p, span, p.r + STOP);
    nums_free(breaks.at, breaks.count);
    nums_free(rows, size);
    nums_free(p.r, REGISTERS);
    nums_free(p.work, order);
    nums_free(p.weights, order);
}
