#include "spline/locate.h"

#include "number/memory.h"

const char *const side_names[SIDE_KINDS] = {"right", "left"};
const char *const outside_names[OUTSIDE_KINDS] = {"error", "extend", "sum"};

/* Knot i, which `room` receives if the axis keeps doubles. */
static const fmpq *knot_of(fmpq_t room, const axis *a, slong i) {
    if (a->doubles == NULL) {
        return a->knots + i;
    }
    rational_from_double(room, a->doubles[i]);
    return room;
}

slong axis_knots_below(const axis *a, const fmpq_t x, bool or_equal) {
    slong least = 0;
    slong most = axis_knot_count(a);
    double near = a->doubles != NULL ? round_binary(x, FORMAT_F64) : 0;
    fmpq_t room;
    fmpq_init(room);
    while (least < most) {
        slong middle = least + (most - least) / 2;
        /* Rounding is monotone, so it keeps the order of all but an equal double. */
        int order =
            a->doubles != NULL ? (a->doubles[middle] > near) - (a->doubles[middle] < near) : 0;
        order = order != 0 ? order : fmpq_cmp(knot_of(room, a, middle), x);
        if (order < 0 || (or_equal && order == 0)) {
            least = middle + 1;
        } else {
            most = middle;
        }
    }
    fmpq_clear(room);
    return least;
}

/* Into [start, end), or from the left into (start, end]. */
static void wrap(fmpq_t x, const axis *a, knot_side side) {
    fmpq_t period;
    fmpq_t turns;
    fmpq_init(period);
    fmpq_init(turns);
    fmpq_sub(period, axis_end(a), axis_start(a));
    fmpq_sub(turns, x, axis_start(a));
    fmpq_div(turns, turns, period);
    fmpz_fdiv_q(fmpq_numref(turns), fmpq_numref(turns), fmpq_denref(turns));
    fmpz_one(fmpq_denref(turns));
    fmpq_submul(x, turns, period);
    if (side == SIDE_LEFT && fmpq_equal(x, axis_start(a))) {
        fmpq_set(x, axis_end(a));
    }
    fmpq_clear(period);
    fmpq_clear(turns);
}

/* *span is that of x among all knots, and not in the domain. */
static kn_status locate_outside(slong *span, const fmpq_t x, const axis *a, outside_rule outside,
                                fmpq *room, kn_error *error) {
    bool before = *span < a->degree;
    const fmpq *start = knot_of(room, a, a->degree);
    const fmpq *end = knot_of(room + 1, a, a->functions);
    if (outside == OUTSIDE_EXTEND || fmpq_equal(x, before ? start : end)) {
        *span = axis_knots_below(a, before ? start : end, before) - 1;
        return KN_OK;
    }
    if (outside == OUTSIDE_SUM) {
        *span = *span < axis_knot_count(a) - 1 ? *span : NO_SPAN;
        return KN_OK;
    }
    return FAIL(
        error, KN_UNDEFINED,
        "the parameter %s is outside the domain [%s, %s]; --outside extend or --outside sum "
        "gives it a value",
        excerpt_of_rational(x).text, excerpt_of_rational(start).text,
        excerpt_of_rational(end).text);
}

kn_status axis_locate(slong *span, fmpq_t x, const axis *a, knot_side side, outside_rule outside,
                      kn_error *error) {
    if (a->periodic) {
        wrap(x, a, side);
    }
    *span = axis_knots_below(a, x, side == SIDE_RIGHT) - 1;
    if (*span >= a->degree && *span < a->functions) {
        return KN_OK;
    }
    fmpq *room = rationals_new(2);
    kn_status status = locate_outside(span, x, a, outside, room, error);
    rationals_free(room, 2);
    return status;
}

kn_status spline_locate(slong spans[MAX_AXES], fmpq *at, const kn_spline *spline, const query *ask,
                        kn_error *error) {
    memset(spans, 0, MAX_AXES * sizeof *spans);
    for (int a = 0; a < spline->axes; a++) {
        TRY(status_along(
            axis_locate(spans + a, at + a, spline->axis + a, ask->side, ask->outside, error),
            spline->axes, a, error));
    }
    return KN_OK;
}

kn_status parameter_from_doubles(fmpq *at, const double *doubles, int axes, kn_error *error) {
    for (int a = 0; a < axes; a++) {
        if (!isfinite(doubles[a])) {
            return FAIL(error, KN_INVALID, "the parameter is NaN or infinite");
        }
        rational_from_double(at + a, doubles[a]);
    }
    return KN_OK;
}

void axis_grid_point(fmpq_t x, const axis *a, slong index, slong count) {
    fmpq_sub(x, axis_end(a), axis_start(a));
    fmpz_mul_si(fmpq_numref(x), fmpq_numref(x), index);
    fmpz_mul_si(fmpq_denref(x), fmpq_denref(x), FLINT_MAX(count - 1, 1));
    fmpq_canonicalise(x);
    fmpq_add(x, x, axis_start(a));
}

/* A short period wraps a basis function onto itself. */
static slong distinct_alive(const axis *a) {
    return FLINT_MIN(a->degree + 1, a->points);
}

slong query_width(const kn_spline *spline, const query *ask) {
    slong width = 1;
    for (int a = 0; a < spline->axes; a++) {
        width *= distinct_alive(spline->axis + a);
    }
    return ask->basis ? width : spline->dimension;
}

slong local_count(const kn_spline *spline) {
    slong count = 1;
    for (int a = 0; a < spline->axes; a++) {
        count = saturating_product(count, spline->axis[a].degree + 1);
    }
    return count;
}

void local_indices(slong indices[MAX_AXES], const kn_spline *spline, slong local) {
    for (int a = MAX_AXES - 1; a >= 0; a--) {
        indices[a] = local % (spline->axis[a].degree + 1);
        local /= spline->axis[a].degree + 1;
    }
}

slong alive_point(const kn_spline *spline, const slong spans[MAX_AXES],
                  const slong indices[MAX_AXES]) {
    slong point = 0;
    for (int a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        slong i = axis_point_of(along, spans[a] - along->degree + indices[a]);
        if (i < 0) {
            return -1;
        }
        point = point * along->points + i;
    }
    return point;
}

slong basis_column(const kn_spline *spline, const slong indices[MAX_AXES]) {
    slong column = 0;
    for (int a = 0; a < spline->axes; a++) {
        slong alive = distinct_alive(spline->axis + a);
        column = column * alive + indices[a] % alive;
    }
    return column;
}

slong basis_point(const kn_spline *spline, const slong spans[MAX_AXES], slong column) {
    slong indices[MAX_AXES] = {0};
    for (int a = spline->axes - 1; a >= 0; a--) {
        indices[a] = column % distinct_alive(spline->axis + a);
        column /= distinct_alive(spline->axis + a);
    }
    return alive_point(spline, spans, indices);
}

slong basis_in_order(slong *columns, slong *points, const kn_spline *spline,
                     const slong spans[MAX_AXES]) {
    slong count = 0;
    slong width = query_width(spline, &(query){.basis = true});
    for (slong c = 0; c < width; c++) {
        slong point = basis_point(spline, spans, c);
        if (point < 0) {
            continue;
        }
        slong place = count++; /* only a period that wraps round is out of order */
        for (; place > 0 && points[place - 1] > point; place--) {
            columns[place] = columns[place - 1];
            points[place] = points[place - 1];
        }
        columns[place] = c;
        points[place] = point;
    }
    return count;
}

const char *parameter_name(int axes, int along) {
    static const char *const names[MAX_AXES] = {"u", "v", "w"};
    return axes == 1 ? "x" : names[along];
}

place_name place_of(const fmpq *at, int axes) {
    static const char *const names[MAX_AXES] = {"x = ", "(u, v) = (", "(u, v, w) = ("};
    text place = {0};
    for (int a = 0; a < axes; a++) {
        text_printf(&place, "%s%s", a == 0 ? names[axes - 1] : ", ",
                    excerpt_of_rational(at + a).text);
    }
    place_name name;
    (void)snprintf(name.text, sizeof name.text, "%s%s", text_string(&place), axes > 1 ? ")" : "");
    text_free(&place);
    return name;
}
