/* One spline from an answer's segments or patches. */
#include "check/operation.h"

#include "check/compare_knots.h"
#include "number/memory.h"
#include "scheme/refine.h"

typedef struct {
    kn_spline **segments;
    slong segment_count;
    const limits *bounds;
    spline_data data;
    number_list breaks[MAX_AXES];
    fmpq *knots[MAX_AXES];
    slong count; /* of points */
    fmpq *points, *weights;
    bool *filled;
} mosaic;

static void replace(kn_spline **spline, kn_spline *by) {
    spline_free(*spline);
    *spline = by;
}

static kn_status cut_into_pieces(kn_spline **segment, const kn_spline *first, const limits *bounds,
                                 kn_error *error) {
    const kn_spline *own = *segment;
    bool alike =
        own->axes == first->axes && own->dimension == first->dimension && own->dimension > 0;
    for (int a = 0; alike && a < own->axes; a++) {
        alike = own->axis[a].degree == first->axis[a].degree;
    }
    if (!alike) {
        return FAIL(error, KN_INVALID,
                    "it must have points, and the degree and dimension of the first");
    }
    TRY(spline_require_polynomial(own, "a segment", error));
    kn_spline *made = NULL;
    TRY(spline_to_bezier(&made, own, bounds, error));
    replace(segment, made);
    return KN_OK;
}

static kn_status put_in_order(bool *unplaced, mosaic *m, kn_error *error) {
    const axis *first = m->segments[0]->axis;
    *unplaced = m->segments[0]->axes == 1;
    for (slong k = 0; k < m->segment_count; k++) {
        const axis *own = m->segments[k]->axis;
        *unplaced = *unplaced && fmpq_equal(axis_start(own), axis_start(first)) &&
                    fmpq_equal(axis_end(own), axis_end(first));
    }
    for (slong k = 0; *unplaced && k < m->segment_count; k++) {
        kn_spline *moved = NULL;
        TRY(spline_on_domain(&moved, m->segments[k], (const fmpq[]){{k, 1}, {k + 1, 1}}, error));
        replace(&m->segments[k], moved);
    }
    return KN_OK;
}

static kn_status lay_out(mosaic *m, kn_error *error) {
    const limits *bounds = m->bounds;
    number_budget budget = {.bounds = &no_limits};
    m->data = spline_data_of(m->segments[0]);
    m->count = 1;
    for (int a = 0; a < m->data.axes; a++) {
        number_list *breaks = m->breaks + a;
        for (slong k = 0; k < m->segment_count; k++) {
            const axis *own = m->segments[k]->axis + a;
            TRY(number_list_add(breaks, axis_start(own), 1, &budget, error));
            TRY(knots_between(breaks, own, axis_start(own), axis_end(own), bounds, error));
            TRY(number_list_add(breaks, axis_end(own), 1, &budget, error));
        }
        sort_distinct(breaks);
        slong order = m->data.axis[a].degree + 1;
        m->knots[a] = rationals_new(order * breaks->count);
        m->data.axis[a] =
            (axis_data){order - 1, m->knots[a], order * breaks->count, order * (breaks->count - 1),
                        false,     NULL};
        for (slong i = 0; i < order * breaks->count; i++) {
            fmpq_set(m->knots[a] + i, breaks->at + i / order);
        }
        m->count = saturating_product(m->count, m->data.axis[a].points);
    }
    TRY(limit_check(bounds, LIMIT_COUNT, saturating_product(m->count, m->data.dimension),
                    "the count of numbers in the segments", error));
    m->data.points = m->points = rationals_new(m->count * m->data.dimension);
    m->data.weights = NULL;
    m->weights = rationals_new(m->count);
    m->filled = allocate(m->count, sizeof(bool));
    return KN_OK;
}

static int compare_rationals(const void *a, const void *b) {
    return fmpq_cmp(a, b);
}

/* Copies the points of one piece. False if it is no single cell, or that is taken. */
static bool place_piece(mosaic *m, const kn_spline *segment, const slong spans[MAX_AXES]) {
    slong cells[MAX_AXES];
    for (int a = 0; a < segment->axes; a++) {
        const fmpq *knot = segment->axis[a].knots + spans[a];
        if (fmpq_equal(knot, knot + 1)) {
            return true;
        }
        const fmpq *start = bsearch(knot, m->breaks[a].at, (size_t)m->breaks[a].count, sizeof(fmpq),
                                    compare_rationals);
        if (start == NULL || !fmpq_equal(start + 1, knot + 1)) {
            return false;
        }
        cells[a] = start - m->breaks[a].at;
    }
    for (slong local = 0; local < local_count(segment); local++) {
        slong indices[MAX_AXES];
        local_indices(indices, segment, local);
        slong from = alive_point(segment, spans, indices);
        slong to = 0;
        for (int a = 0; a < segment->axes; a++) {
            to =
                to * m->data.axis[a].points + cells[a] * (segment->axis[a].degree + 1) + indices[a];
        }
        if (m->filled[to]) {
            return false;
        }
        m->filled[to] = true;
        for (slong c = 0; c < segment->dimension; c++) {
            fmpq_set(m->points + to * segment->dimension + c,
                     segment->points + from * segment->dimension + c);
        }
        spline_homogeneous(m->weights + to, segment, from, segment->dimension);
    }
    return true;
}

static kn_status fill(mosaic *m, kn_error *error) {
    for (slong k = 0; k < m->segment_count; k++) {
        const kn_spline *segment = m->segments[k];
        m->data.weights = segment->weights != NULL ? m->weights : m->data.weights;
        for (slong n = 0; n < spline_point_count(segment); n++) {
            slong spans[MAX_AXES] = {0};
            bool is_span = true;
            for (int a = 0; a < segment->axes; a++) {
                spans[a] = n / spline_stride(segment, a) % segment->axis[a].points;
                is_span = is_span && spans[a] >= segment->axis[a].degree;
            }
            if (is_span && !place_piece(m, segment, spans)) {
                return FAIL(error, KN_INVALID, "the domain of segment %ld overlaps another's",
                            k + 1);
            }
        }
    }
    return memchr(m->filled, 0, (size_t)m->count * sizeof(bool)) == NULL
               ? KN_OK
               : FAIL(error, KN_INVALID, "the domains of the segments leave a gap");
}

static kn_status join(program_answer *answer, mosaic *m, kn_error *error) {
    for (slong k = 0; k < m->segment_count; k++) {
        TRY_AT(cut_into_pieces(m->segments + k, m->segments[0], m->bounds, error), error,
               "segment %ld", k + 1);
    }
    TRY(put_in_order(&answer->unplaced, m, error));
    TRY(lay_out(m, error));
    TRY(fill(m, error));
    return spline_new(&answer->spline, &m->data, &no_limits, error);
}

void program_answer_join(program_answer *answer, kn_spline **segments, slong count,
                         const limits *bounds) {
    if (count == 1) {
        answer->spline = segments[0];
        return;
    }
    mosaic m = {segments, count, .bounds = bounds};
    answer->unplaced = join(answer, &m, &answer->flaw) == KN_OK && answer->unplaced;
    for (int a = 0; a < MAX_AXES; a++) {
        rationals_free(m.knots[a], m.data.axis[a].knot_count);
        number_list_free(m.breaks + a);
    }
    for (slong k = 0; k < count; k++) {
        spline_free(segments[k]);
    }
    rationals_free(m.points, m.points != NULL ? m.count * m.data.dimension : 0);
    rationals_free(m.weights, m.count);
    flint_free(m.filled);
}
