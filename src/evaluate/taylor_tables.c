#include "evaluate/taylor_tables.h"

#include "number/memory.h"
#include "scheme/taylor.h"

enum {
    /* A table costs about as much as it saves on this many parameters. */
    VISITS_TO_REPAY = 128,
    /* Taylor's form can lose p bits, of the 50 that there are to spare. */
    HIGHEST_DEGREE = 40,
    MOST_TERMS = 4096
};

struct taylor_tables {
    const kn_spline *curve;
    const span_index *index;
    slong order;
    slong length;          /* of each polynomial */
    horner_table **tables; /* by span */
    number_block *results;
};

slong taylor_tables_worth(const kn_spline *spline, const query *ask) {
    const axis *a = spline->axis;
    bool suits = spline->axes == 1 && !ask->basis && !spline_has_weights(spline) && a->degree > 1 &&
                 a->degree <= HIGHEST_DEGREE && spline->dimension * (a->degree + 1) <= MOST_TERMS;
    return suits ? VISITS_TO_REPAY * (a->functions - a->degree) : WORD_MAX;
}

taylor_tables *taylor_tables_new(const kn_spline *curve, slong order, const span_index *index) {
    taylor_tables *self = allocate(1, sizeof *self);
    *self = (taylor_tables){curve,
                            index,
                            order,
                            FLINT_MAX(curve->axis[0].degree + 1 - order, 1),
                            allocate(curve->axis[0].functions, sizeof(horner_table *)),
                            allocate(curve->dimension, sizeof(number_block))};
    return self;
}

void taylor_tables_free(taylor_tables *self) {
    if (self == NULL) {
        return;
    }
    for (slong span = 0; span < self->curve->axis[0].functions; span++) {
        flint_free(self->tables[span]);
    }
    flint_free(self->tables);
    flint_free(self->results);
    flint_free(self);
}

/* One derivative with respect to x, in place, of a polynomial in (x - centre) * scale. */
static void differentiate(twofold *polynomial, slong length, double scale) {
    for (slong k = 1; k < length; k++) {
        twofold factor = twofold_mul((twofold){(double)k, 0, 0}, (twofold){scale, 0, 0});
        polynomial[k - 1] = twofold_mul(polynomial[k], factor);
    }
    polynomial[length - 1] = (twofold){0, 0, 0};
}

/* The doubles of a span lie between the high parts of its ends. */
static horner_table *build_table(const taylor_tables *self, slong span) {
    slong length = self->curve->axis[0].degree + 1;
    slong dimension = self->curve->dimension;
    horner_table *table =
        allocate(1, sizeof *table + (size_t)(dimension * self->length) * sizeof(horner_term));
    horner_table_place(table, self->index->high[span], self->index->high[span + 1]);
    twofold centre = {table->centre, 0, 0};
    twofold unit = {1 / table->scale, 0, 0};
    twofold *piece = allocate(length * (dimension + 1), sizeof(twofold));
    taylor_piece_twofold(piece, self->curve, WINDOW_POINTS, span, &centre, &unit,
                         &(arith){.kind = ARITH_TWOFOLD});
    twofold *polynomial = piece + length * dimension;
    for (slong c = 0; c < dimension; c++) {
        for (slong k = 0; k < length; k++) {
            polynomial[k] = piece[k * dimension + c];
        }
        for (slong order = 0; order < self->order; order++) {
            differentiate(polynomial, length, table->scale);
        }
        horner_terms_set(table->terms + c * self->length, polynomial, self->length);
    }
    flint_free(piece);
    return table;
}

number_block *taylor_tables_enclose(taylor_tables *self, const stations *places, slong count,
                                    const fast_kernels *kernels) {
    const double *tables[BLOCK];
    slong wanted = places->one_span ? 1 : filled(count);
    for (slong i = 0; i < wanted; i++) {
        horner_table **kept = self->tables + places->spans[i];
        if (*kept == NULL) {
            *kept = build_table(self, places->spans[i]);
        }
        tables[i] = &(*kept)->centre;
    }
    for (slong c = 0; c < self->curve->dimension; c++) {
        horner_task task = {tables, places->one_span, c * self->length, self->length, places->x};
        kernels->horner(self->results + c, &task, count);
    }
    return self->results;
}
