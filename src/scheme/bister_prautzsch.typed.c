/* The basis by integration: Bister and Prautzsch, Definition 1. transitions.h has the notation. As
 * a scheme for polynomial splines it has unit weights (their Example 2). */
#include "scheme/span.h"
#include "scheme/transitions.h"

enum { MOST_SCHEME_DEGREE = 80 };

void TYPED(transitions_clear)(transitions *table) {
    for (slong s = 0; table->slots != NULL && s < table->levels * table->kept; s++) {
        slong k = s / table->kept;
        nums_free(table->slots[s].area, 1 + (k + 1) * (k + 2));
    }
    flint_free(table->slots);
    table->slots = NULL;
}

static void dot(num *result, const num *a, const num *b, slong count, num *term, const arith *ar) {
    for (slong j = 0; j < count; j++) {
        num_mul(term, a + j, b + j, ar);
        hand_down(result, term, j == 0, ar);
    }
}

/* N(i,k) on span i + s. Beyond its own spans, a function F is 0 or 1. */
static void subtract(num *combination, const transition *first, const transition *second, slong k,
                     slong s, const arith *ar) {
    for (slong j = 0; j <= k; j++) {
        if (s < k) {
            num_set(combination + j, first->combinations + s * (k + 1) + j);
        } else {
            num_set_si(combination + j, j == k, ar);
        }
        if (s > 0) {
            num_sub(combination + j, combination + j, second->combinations + (s - 1) * (k + 1) + j,
                    ar);
        }
    }
}

static kn_status integrate(transition *f, transitions *table, slong k, slong i, kn_error *error) {
    const arith *ar = table->ar;
    const transition *first = NULL;
    const transition *second = NULL;
    kn_status status = k > 0 ? TYPED(transition_of)(&first, table, k - 1, i, error) : KN_OK;
    if (status == KN_OK && k > 0) {
        status = TYPED(transition_of)(&second, table, k - 1, i + 1, error);
    }
    num *term = nums_new(1, ar);
    num_set_si(f->area, 0, ar);
    for (slong s = 0; status == KN_OK && s <= k; s++) {
        const num *matrix = NULL;
        if (table->is_empty(table->context, i + s) ||
            (status = table->integrals(&matrix, table->context, i + s, error)) != KN_OK) {
            continue;
        }
        num *combination = f->combinations + s * (k + 2);
        subtract(combination, first, second, k, s, ar);
        num_set(combination + k + 1, f->area);
        dot(f->area, combination, matrix + (k + 1) * (table->levels + 1), k + 2, term, ar);
    }
    /* An exact area is positive here. A float's may have cancelled, and then yields no number. */
    for (slong s = 0; status == KN_OK && s <= k; s++) {
        num *combination = f->combinations + s * (k + 2);
        for (slong j = 0; j < k + 2 && !table->is_empty(table->context, i + s); j++) {
            num_div(combination + j, combination + j, f->area, ar);
        }
    }
    nums_free(term, 1);
    return status;
}

kn_status TYPED(transition_of)(const transition **result, transitions *table, slong k, slong i,
                               kn_error *error) {
    if (table->slots == NULL) {
        table->kept = FLINT_MAX(table->kept, table->levels + 2);
        table->slots = allocate(table->levels * table->kept, sizeof(transition));
    }
    transition *f = table->slots + k * table->kept + (i % table->kept + table->kept) % table->kept;
    *result = f;
    if (f->known && f->index == i) {
        return KN_OK;
    }
    if (f->area == NULL) {
        f->area = nums_new(1 + (k + 1) * (k + 2), table->ar);
        f->combinations = f->area + 1;
    }
    kn_status status = integrate(f, table, k, i, error);
    f->known = status == KN_OK;
    f->index = i;
    return status;
}

kn_status TYPED(transitions_basis)(num *basis, transitions *table, slong k, slong span,
                                   const num *matrix, bool at_end, kn_error *error) {
    const arith *ar = table->ar;
    num *term = nums_new(1, ar);
    num_set_si(basis, 1, ar);
    kn_status status = KN_OK;
    for (slong j = 1; status == KN_OK && j <= k; j++) {
        const transition *f = NULL;
        at_end = at_end && (j == 1 || table->is_empty(table->context, span + j - 1));
        if (at_end) {
            num_set_si(basis + j, 1, ar);
        } else if ((status = TYPED(transition_of)(&f, table, k - 1, span - k + j, error)) ==
                   KN_OK) {
            dot(basis + j, f->combinations + (k - j) * (k + 1), matrix + k * (table->levels + 1),
                k + 1, term, ar);
        }
        num_sub(basis + j - 1, basis + j - 1, basis + j, ar);
    }
    nums_free(term, 1);
    return status;
}

typedef struct {
    const struct span *span;
    num *matrices; /* of the 2p + 1 spans, then that at x */
} unit_weights;

static bool is_empty(void *context, slong span) {
    const slong *ranks = ((const unit_weights *)context)->span->knot_ranks;
    return ranks[span] == ranks[span + 1];
}

static kn_status unit_integrals(const num **matrix, void *context, slong span, kn_error *error) {
    const unit_weights *unit = context;
    (void)error;
    *matrix = unit->matrices + span * (unit->span->degree + 1) * (unit->span->degree + 1);
    return KN_OK;
}

/* T(m,j) = (to - from)^(m-j)/(m-j)! */
static void set_unit_integrals(num *matrix, const num *from, const num *to,
                               const struct span *span) {
    slong size = span->degree + 1;
    num *length = span->scratch;
    num *count = span->scratch + 1;
    num_sub(length, to, from, span->ar);
    num_set_si(matrix, 1, span->ar);
    for (slong m = 1; m < size; m++) {
        num *row = matrix + m * size;
        num_set_si(count, m, span->ar);
        num_mul(row, row - size, length, span->ar);
        num_div(row, row, count, span->ar);
        nums_set(row + 1, row - size, m);
    }
}

kn_status TYPED(bister_prautzsch)(void *values, const struct span *span) {
    slong p = span->degree;
    if (p > MOST_SCHEME_DEGREE) {
        return FAIL(span->error, KN_LIMIT, "bister-prautzsch takes degrees up to %d",
                    MOST_SCHEME_DEGREE);
    }
    slong size = (p + 1) * (p + 1);
    unit_weights unit = {span, nums_new((2 * p + 2) * size, span->ar)};
    num *at_x = unit.matrices + (2 * p + 1) * size;
    for (slong s = 1; s < 2 * p; s++) {
        set_unit_integrals(unit.matrices + s * size, span->knots + s, span->knots + s + 1, span);
    }
    set_unit_integrals(at_x, span->knots + p, span->x, span);
    transitions table = {span->ar, p, &unit, is_empty, unit_integrals, 0, NULL};
    kn_status status = KN_OK;
    for (slong k = span->record != NULL ? 0 : p; status == KN_OK && k <= p; k++) {
        status = TYPED(transitions_basis)(values, &table, k, p, at_x, false, span->error);
        span_record(span, "N", k, values, p - k, p, 1);
    }
    TYPED(transitions_clear)(&table);
    nums_free(unit.matrices, (2 * p + 2) * size);
    return status;
}
