#include "scheme/net.h"

#include "number/memory.h"
#include "scheme/rows.h"
#include "scheme/stage.h"

static const row_operations *operations_of(const net *n) {
    static const row_operations *const all[ARITH_KINDS] = TYPED_TABLE(row_operations);
    return all[n->job->ar.kind];
}

static net net_new(computation *work, slong rows, slong width) {
    net n = {.job = work, .rows = rows, .width = width};
    n.values = values_new(rows * width, &work->ar);
    n.origin = allocate(rows, sizeof(slong));
    for (slong i = 0; i < rows; i++) {
        n.origin[i] = COMPUTED;
    }
    return n;
}

kn_status net_init(net *made, const net *like, slong rows, kn_error *error) {
    *made = (net){0};
    TRY(limit_check(like->job->bounds, LIMIT_COUNT,
                    saturating_product(rows, FLINT_MAX(like->width, 1)),
                    "the count of numbers in the result", error));
    *made = net_new(like->job, rows, like->width);
    made->along = like->along;
    return KN_OK;
}

kn_status net_init_on(net *made, const net *like, axis_data shape, kn_error *error) {
    TRY(net_init(made, like, shape.knot_count - 1 - (shape.periodic ? 0 : shape.degree), error));
    TRY(spline_new(&made->frame, &(spline_data){.axes = 1, .axis = {shape}}, &no_limits, error));
    made->axis = made->frame->axis;
    return KN_OK;
}

void net_clear(net *n) {
    if (n->values != NULL) {
        values_free(n->values, n->rows * n->width, &n->job->ar);
    }
    flint_free(n->origin);
    spline_free(n->frame);
    *n = (net){0};
}

static void *value_at(const net *n, void *values, slong index) {
    return (char *)values + (size_t)index * operations_of(n)->size;
}

void *net_row(const net *n, slong row) {
    return value_at(n, n->values, row * n->width);
}

void net_copy(net *n, slong i, const net *from, slong j) {
    operations_of(n)->copy(net_row(n, i), net_row(from, j), n->width);
    n->origin[i] = from->origin[j];
}

void net_set(net *n, slong i, const net *from, slong j, const fmpq *above, const fmpq *below) {
    operations_of(n)->scale(net_row(n, i), net_row(from, j), n->width, above, below, false,
                            &n->job->ar);
    n->origin[i] = COMPUTED;
}

void net_add(net *n, slong i, const net *from, slong j, const fmpq *above, const fmpq *below) {
    operations_of(n)->scale(net_row(n, i), net_row(from, j), n->width, above, below, true,
                            &n->job->ar);
    n->origin[i] = COMPUTED;
}

void lattice_init(lattice *g, const kn_spline *spline, slong rows, slong dimension, const arith *ar,
                  const limits *bounds) {
    *g = (lattice){.spline = spline, .dimension = dimension};
    computation_start(&g->job, ar, bounds);
    for (int a = 0; a < MAX_AXES; a++) {
        g->along[a] = (net){.axis = a < spline->axes ? spline->axis + a : NULL,
                            .rows = a == 0 ? rows : spline->axis[a].points};
    }
    g->points =
        net_new(&g->job, rows * spline_stride(spline, 0), dimension + (spline->weights != NULL));
}

void lattice_weigh(lattice *g, bool divides) {
    const net *n = &g->points;
    for (slong i = 0; n->width > g->dimension && i < n->rows; i++) {
        operations_of(n)->weigh(net_row(n, i), g->dimension, divides, &g->job.ar);
    }
}

static void load_point(lattice *g, slong row, slong index) {
    const kn_spline *spline = g->spline;
    for (slong c = 0; c < g->points.width; c++) {
        values_set(net_row(&g->points, row), c,
                   c < g->dimension ? spline->points + index * g->dimension + c
                                    : spline->weights + index,
                   &g->job.ar);
    }
}

void lattice_load(lattice *g, const kn_spline *spline, const arith *ar, const limits *bounds) {
    lattice_init(g, spline, spline->axis[0].points, spline->dimension, ar, bounds);
    for (slong i = 0; i < g->points.rows; i++) {
        load_point(g, i, i);
    }
    lattice_weigh(g, false);
}

/* Moves the values of an array [first][second][run] into an array [second][first][run]. */
static void transpose(net *to, net *from, slong first, slong second, slong run) {
    size_t bytes = (size_t)run * operations_of(from)->size;
    void *moved = allocate(first * second, FLINT_MAX(bytes, 1));
    for (slong i = 0; i < first * second; i++) {
        memcpy(value_at(from, moved, (i % second * first + i / second) * run),
               value_at(from, from->values, i * run), bytes);
    }
    flint_free(from->values);
    from->values = NULL;
    to->values = moved;
}

static kn_status map_axis(lattice *g, int a, net_map *map, const void *arguments, kn_error *error) {
    net *held = g->along + a;
    slong before = 1;
    for (int b = 0; b < a; b++) {
        before *= g->along[b].rows;
    }
    slong others = g->points.rows / held->rows;
    slong run = others / before * g->points.width;
    net curve = {&g->job, a, held->axis, held->frame, held->rows, before * run, NULL, held->origin};
    if (curve.origin == NULL) {
        curve.origin = allocate(curve.rows, sizeof(slong));
        for (slong i = 0; i < curve.rows; i++) {
            curve.origin[i] = i;
        }
    }
    transpose(&curve, &g->points, before, curve.rows, run);
    *held = (net){0};
    kn_status status = map(held, &curve, arguments, error);
    net_clear(&curve);
    TRY(status);
    transpose(&g->points, held, held->rows, before, run);
    g->points.rows = held->rows * others;
    return check_job(&g->job, error);
}

kn_status placed_along(kn_status status, const kn_spline *spline, int along, kn_error *error) {
    return status == KN_OK || spline->axes == 1
               ? status
               : FAIL_AT(error, status, "along %c", AXIS_LETTERS[along]);
}

kn_status lattice_map(lattice *g, unsigned axes, net_map *map, const void *arguments,
                      kn_error *error) {
    for (int a = 0; a < MAX_AXES; a++) {
        if ((axes >> (unsigned)a & 1U) != 0) {
            TRY(placed_along(map_axis(g, a, map, arguments, error), g->spline, a, error));
        }
    }
    return KN_OK;
}

/* The spline's point that this one is a copy of, or COMPUTED. */
static slong origin_of(const lattice *g, slong row) {
    slong index = 0;
    for (int a = MAX_AXES - 1; a >= 0; a--) {
        const net *n = g->along + a;
        slong i = n->origin != NULL ? n->origin[row % n->rows] : row % n->rows;
        if (i == COMPUTED) {
            return COMPUTED;
        }
        index += i * spline_stride(g->spline, a);
        row /= n->rows;
    }
    return index;
}

/* In floating point (w c)/w need not be c, so copies are taken from the spline. */
static void project(lattice *g) {
    for (slong i = 0; g->spline->weights != NULL && i < g->points.rows; i++) {
        slong origin = origin_of(g, i);
        if (origin != COMPUTED) {
            load_point(g, i, origin);
        } else {
            operations_of(&g->points)
                ->weigh(net_row(&g->points, i), g->dimension, true, &g->job.ar);
        }
    }
}

kn_status lattice_finish(construction *result, lattice *g, kn_error *error) {
    const net *n = &g->points;
    bool rational = n->width > g->dimension;
    construction_init(result, n->rows, g->dimension, rational, &g->job.ar);
    for (slong i = 0; i < n->rows; i++) {
        void *point = net_row(n, i);
        if (g->dimension > 0) {
            operations_of(n)->copy(value_at(n, result->points, i * g->dimension), point,
                                   g->dimension);
        }
        if (rational) {
            operations_of(n)->copy(value_at(n, result->weights, i),
                                   value_at(n, point, g->dimension), 1);
        }
    }
    TRY(check_job(&g->job, error));
    kn_spline shape = {0};
    for (const net *along = g->along; along < g->along + MAX_AXES; along++) {
        if (along->axis != NULL) {
            shape.axis[shape.axes++] = *along->axis;
        }
    }
    return construction_finish(result, spline_data_of(&shape), error);
}

void lattice_clear(lattice *g) {
    net_clear(&g->points);
    for (int a = 0; a < MAX_AXES; a++) {
        net_clear(g->along + a);
    }
}

kn_status spline_map(construction *result, const kn_spline *spline, unsigned axes, net_map *map,
                     const void *arguments, const arith *ar, const limits *bounds,
                     kn_error *error) {
    lattice g;
    lattice_load(&g, spline, ar, bounds);
    kn_status status = lattice_map(&g, axes, map, arguments, error);
    if (status == KN_OK) {
        project(&g);
        status = lattice_finish(result, &g, error);
    }
    lattice_clear(&g);
    return status;
}
