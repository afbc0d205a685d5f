#include "evaluate/exact_curve.h"

#include "number/memory.h"
#include "evaluate/exact_horner.h"
#include "evaluate/piece.h"

enum {
    VISITS_TO_REPAY = 3,
    SLOTS = 512 /* span l is kept in slot l mod SLOTS, which bounds the memory */
};

typedef struct {
    slong span;
    slong visits;
    exact_horner *polynomials; /* layout_size of them, or NULL */
} slot;

struct exact_curve {
    const kn_spline *curve;
    query ask;
    const limits *bounds;
    value_layout layout;
    slot slots[SLOTS];
    fmpz *scratch;
    slong last_span; /* of the domain */
    fmpq *table;     /* layout_size, then the quotient rule's scratch and the parameter */
};

enum { SPARE = 3 };

exact_curve *exact_curve_new(const kn_spline *curve, const query *ask, const limits *bounds) {
    exact_curve *self = allocate(1, sizeof *self);
    self->curve = curve;
    self->ask = *ask;
    self->bounds = bounds;
    self->scratch = _fmpz_vec_init(EXACT_HORNER_SCRATCH);
    self->last_span = curve->axis[0].degree;
    self->layout = layout_of(curve, ask);
    self->table = rationals_new(layout_size(&self->layout) + SPARE);
    return self;
}

static void slot_clear(slot *kept, const value_layout *layout) {
    for (slong i = 0; kept->polynomials != NULL && i < layout_size(layout); i++) {
        exact_horner_clear(kept->polynomials + i);
    }
    flint_free(kept->polynomials);
    *kept = (slot){0};
}

void exact_curve_free(exact_curve *self) {
    if (self == NULL) {
        return;
    }
    for (slong i = 0; i < SLOTS; i++) {
        slot_clear(self->slots + i, &self->layout);
    }
    rationals_free(self->table, layout_size(&self->layout) + SPARE);
    _fmpz_vec_clear(self->scratch, EXACT_HORNER_SCRATCH);
    flint_free(self);
}

static void slot_fill(slot *kept, const exact_curve *self) {
    const value_layout *layout = &self->layout;
    exact_piece piece;
    if (exact_piece_init(&piece, self->curve, window_content_of(&self->ask), kept->span,
                         self->bounds, NULL) == KN_OK) {
        kept->polynomials = allocate(layout_size(layout), sizeof(exact_horner));
        for (slong i = 0; i < layout_size(layout); i++) {
            slong c = i % layout->stride;
            slong order = layout_lowest_order(layout, 0) + i / layout->stride;
            exact_horner_init(kept->polynomials + i,
                              c < layout->width ? piece.numerators + c : piece.denominator, order,
                              self->curve->axis, kept->span);
        }
    }
    exact_piece_clear(&piece);
}

static bool find_span(slong spans[MAX_AXES], exact_curve *self, fmpq_t x) {
    const axis *a = self->curve->axis;
    spans[0] = self->last_span;
    spans[1] = spans[2] = 0;
    if (fmpq_cmp(a->knots + spans[0], x) < 0 && fmpq_cmp(x, a->knots + spans[0] + 1) < 0) {
        return true;
    }
    bool found =
        spline_locate(spans, x, self->curve, &self->ask, NULL) == KN_OK && spans[0] != NO_SPAN;
    if (found && spans[0] >= a->degree && spans[0] < a->functions) {
        self->last_span = spans[0];
    }
    return found;
}

const fmpq *exact_curve_value(slong spans[MAX_AXES], exact_curve *self, const fmpq_t at) {
    const value_layout *layout = &self->layout;
    fmpq *scratch = self->table + layout_size(layout);
    fmpq *x = scratch + 2;
    fmpq_set(x, at);
    if (!find_span(spans, self, x)) {
        return NULL;
    }
    slot *kept = self->slots + spans[0] % SLOTS;
    if (kept->span != spans[0]) {
        slot_clear(kept, layout);
        kept->span = spans[0];
    }
    if (++kept->visits == VISITS_TO_REPAY) {
        slot_fill(kept, self);
    }
    /* The value has about degree times as many words as x; only the evaluator meters its work. */
    double words = (double)fmpq_height_bits(x) / FLINT_BITS * (double)self->curve->axis[0].degree;
    if (kept->polynomials == NULL || words * sqrt(words) * (double)layout_size(layout) >
                                         (double)limit_of(self->bounds, LIMIT_WORK)) {
        return NULL;
    }
    for (slong i = 0; i < layout_size(layout); i++) {
        exact_horner_evaluate(self->table + i, kept->polynomials + i, x, self->scratch);
    }
    arith_meter meter = {.work_limit = limit_of(self->bounds, LIMIT_WORK)};
    if (layout->rational &&
        (quotient_rule_exact(self->table, layout->width, layout->order, scratch,
                             &(arith){.kind = ARITH_EXACT, .meter = &meter}) != KN_OK ||
         meter_is_exhausted(&meter))) {
        return NULL;
    }
    return self->table + (layout->rows - 1) * layout->stride;
}
