/* On a grid one parameter, the outer, stays fixed while the inner runs through the same values line
 * after line. So each line reduces the net to one curve, a column at a time as it is reached, and
 * the inner bases are those of the line before. Scattered points cost two bases and the full sum.
 */
#include "evaluate/fast.h"

#include "number/memory.h"
#include "scheme/scheme_run.h"

enum { MOST_REMEMBERED = 1 << 20 }; /* basis values of one axis */

/* One axis's basis at one parameter. */
typedef struct {
    double x;
    slong span;  /* NO_SPAN if the general evaluator must answer */
    slong first; /* the first alive function's point; the others follow, wrapping round */
} station;

typedef struct {
    kn_spline *curve;   /* the axis alone */
    scheme_run **bases; /* one for each order of derivative that is needed */
    slong orders;
    slong alive;
    slong points;
    slong point_stride; /* in the net */
    station *stations;  /* of a line, in order */
    twofold *values;    /* orders * alive for each station */
    slong count;
    slong capacity;
    slong value_capacity;
} direction;

struct fast_surface {
    const kn_spline *surface;
    query ask;
    value_layout layout;
    direction along[2];
    int outer;
    double previous[2];
    slong position; /* in the line */
    slong line;     /* counts them, from 1 */
    twofold *net;   /* homogeneous, converted on demand */
    bool *converted;
    twofold *columns; /* of this line: for each inner point, a row for each outer order */
    slong *column_lines;
    twofold *gathered;
    twofold *table;
    fmpq_t scratch;
};

static void direction_init(direction *d, const fast_surface *self, int along) {
    spline_data data = {.axes = 1, .axis = {spline_data_of(self->surface).axis[along]}};
    (void)spline_new(&d->curve, &data, &no_limits, NULL);
    query ask = {.side = self->ask.side, .outside = self->ask.outside, .basis = true};
    slong lowest = layout_lowest_order(&self->layout, along);
    d->orders = self->layout.order[along] - lowest + 1;
    d->alive = query_width(d->curve, &ask);
    d->points = d->curve->axis[0].points;
    d->point_stride = along == 0 ? self->surface->axis[1].points : 1;
    d->bases = allocate(d->orders, sizeof(scheme_run *));
    for (slong k = 0; k < d->orders; k++) {
        ask.derivative[0] = lowest + k;
        (void)scheme_run_new(d->bases + k, d->curve, &ask, scheme_default(true),
                             &(arith){.kind = ARITH_TWOFOLD}, &no_limits, NULL);
    }
}

fast_surface *fast_surface_new(const kn_spline *surface, const query *ask) {
    fast_surface *self = allocate(1, sizeof *self);
    self->surface = surface;
    self->ask = *ask;
    self->layout = layout_of(surface, ask);
    self->previous[0] = self->previous[1] = NAN;
    fmpq_init(self->scratch);
    direction *d = self->along;
    direction_init(d, self, 0);
    direction_init(d + 1, self, 1);
    slong stride = self->layout.stride;
    slong longest = FLINT_MAX(d[0].points + d[0].alive, d[1].points + d[1].alive);
    self->net = allocate(spline_point_count(surface) * stride, sizeof(twofold));
    self->converted = allocate(spline_point_count(surface), sizeof(bool));
    self->columns =
        allocate(longest * FLINT_MAX(d[0].orders, d[1].orders) * stride, sizeof(twofold));
    self->column_lines = allocate(longest, sizeof(slong));
    self->gathered = allocate(FLINT_MAX(d[0].alive, d[1].alive) * stride, sizeof(twofold));
    self->table = allocate(layout_size(&self->layout), sizeof(twofold));
    return self;
}

void fast_surface_free(fast_surface *self) {
    if (self == NULL) {
        return;
    }
    for (direction *d = self->along; d < self->along + 2; d++) {
        for (slong k = 0; k < d->orders; k++) {
            scheme_run_free(d->bases[k]);
        }
        flint_free(d->bases);
        flint_free(d->stations);
        flint_free(d->values);
        spline_free(d->curve);
    }
    flint_free(self->net);
    flint_free(self->converted);
    flint_free(self->columns);
    flint_free(self->column_lines);
    flint_free(self->gathered);
    flint_free(self->table);
    fmpq_clear(self->scratch);
    flint_free(self);
}

/* Makes the station at this position, which is at most the count so far, that of x. */
static void compute_station(direction *d, slong position, double x, fmpq_t exact) {
    slong size = d->orders * d->alive;
    d->count = FLINT_MAX(d->count, position + 1);
    d->stations = reserve(d->stations, &d->capacity, d->count, sizeof(station));
    d->values = reserve(d->values, &d->value_capacity, d->count * size, sizeof(twofold));
    station *here = d->stations + position;
    *here = (station){.x = x, .span = NO_SPAN};
    if (!isfinite(x)) {
        return;
    }
    rational_from_double(exact, x);
    evaluation basis = {0};
    for (slong k = 0; k < d->orders; k++) {
        if (scheme_run_at(&basis, d->bases[k], exact, NULL, NULL) != KN_OK) {
            return;
        }
        memcpy(d->values + position * size + k * d->alive, basis.values,
               (size_t)d->alive * sizeof(twofold));
    }
    const axis *a = d->curve->axis;
    if (basis.spans[0] >= a->degree && basis.spans[0] < a->functions) {
        *here = (station){x, basis.spans[0], basis_point(d->curve, basis.spans, 0)};
    }
}

static inline const station *station_at(direction *d, slong position, double x, fmpq_t scratch) {
    if (position >= d->count || d->stations[position].x != x) {
        compute_station(d, position, x, scratch);
    }
    return d->stations + position;
}

static const twofold *net_point(fast_surface *self, slong index) {
    twofold *point = self->net + index * self->layout.stride;
    for (slong c = 0; !self->converted[index] && c < self->layout.stride; c++) {
        spline_homogeneous(self->scratch, self->surface, index, c);
        point[c] = twofold_from_rational(self->scratch);
    }
    self->converted[index] = true;
    return point;
}

/* A periodic axis wraps round once at most. */
static slong net_offset(const direction *d, slong point) {
    return (point < d->points ? point : point - d->points) * d->point_stride;
}

static void compute_column(fast_surface *self, slong column, const fast_kernels *kernels) {
    const direction *outer = self->along + self->outer;
    const direction *inner = self->along + 1 - self->outer;
    slong stride = self->layout.stride;
    for (slong i = 0; i < outer->alive; i++) {
        const twofold *point = net_point(self, net_offset(outer, outer->stations->first + i) +
                                                   net_offset(inner, column));
        for (slong c = 0; c < stride; c++) {
            self->gathered[i * stride + c] = point[c];
        }
    }
    twofold *result = self->columns + column * outer->orders * stride;
    dot_shape shape = {outer->alive, outer->alive, stride, stride};
    for (slong c = 0; c < stride; c++) {
        kernels->dots(result + c, outer->values, self->gathered + c, outer->orders, shape);
    }
    self->column_lines[column] = self->line;
}

/* Starts a new line unless the outer parameter is the one before. */
static inline void follow_line(fast_surface *self, const double *at) {
    const direction *inner = self->along + 1 - self->outer;
    if (at[self->outer] == self->previous[self->outer]) {
        self->position += self->position * inner->orders * inner->alive < MOST_REMEMBERED;
    } else {
        bool turned = at[1 - self->outer] == self->previous[1 - self->outer];
        self->outer = turned ? 1 - self->outer : self->outer;
        self->position = 0;
        self->line++;
    }
    self->previous[0] = at[0];
    self->previous[1] = at[1];
}

/* How many of the points, from the first on, follow each other in one line and one span, with the
 * bases that are remembered. The first one's station is ready. */
static slong run_length(const fast_surface *self, const double *at, slong count) {
    const direction *inner = self->along + 1 - self->outer;
    const station *first = inner->stations + self->position;
    const double *fixed = at + self->outer;
    const double *moving = at + 1 - self->outer;
    slong most = FLINT_MIN(count, inner->count - self->position);
    slong length = 1;
    while (length < most && fixed[length * 2] == fixed[0] &&
           moving[length * 2] == first[length].x && first[length].span == first->span) {
        length++;
    }
    return length;
}

/* The table of each point of a run. */
static void sum_run(twofold *tables, fast_surface *self, slong length,
                    const fast_kernels *kernels) {
    const value_layout *layout = &self->layout;
    const direction *outer = self->along + self->outer;
    const direction *inner = self->along + 1 - self->outer;
    slong first = inner->stations[self->position].first;
    for (slong column = first; column < first + inner->alive; column++) {
        if (self->column_lines[column] != self->line) {
            compute_column(self, column, kernels);
        }
    }
    dot_shape shape = {inner->alive, inner->orders * inner->alive, outer->orders * layout->stride,
                       layout_size(layout)};
    const twofold *columns = self->columns + first * shape.b_stride;
    const twofold *basis = inner->values + self->position * shape.a_stride;
    for (slong k = 0; k < outer->orders; k++) {
        for (slong l = 0; l < inner->orders; l++) {
            slong row = self->outer == 0 ? k * inner->orders + l : l * outer->orders + k;
            for (slong c = 0; c < layout->stride; c++) {
                kernels->dots(tables + row * layout->stride + c, basis + l * inner->alive,
                              columns + k * layout->stride + c, length, shape);
            }
        }
    }
}

/* Returns how many points it has done. */
static slong enclose_run(twofold *values, slong *spans, fast_surface *self, const double *at,
                         slong count, const fast_kernels *kernels) {
    const value_layout *layout = &self->layout;
    follow_line(self, at);
    int outer = self->outer;
    slong outer_span = station_at(self->along + outer, 0, at[outer], self->scratch)->span;
    slong inner_span =
        station_at(self->along + 1 - outer, self->position, at[1 - outer], self->scratch)->span;
    if (outer_span == NO_SPAN || inner_span == NO_SPAN) {
        leave_undecided(values, layout->width);
        return 1;
    }
    slong length = layout->rational ? 1 : run_length(self, at, count);
    sum_run(layout->rational ? self->table : values, self, length, kernels);
    if (layout->rational) {
        divide_table(values, self->table, layout);
    }
    for (slong i = 0; i < length; i++) {
        spans[i * MAX_AXES + outer] = outer_span;
        spans[i * MAX_AXES + 1 - outer] = inner_span;
        spans[i * MAX_AXES + 2] = 0;
    }
    self->position += length - 1;
    self->previous[1 - outer] = at[(length - 1) * 2 + 1 - outer];
    return length;
}

void fast_surface_enclose(twofold *values, slong *spans, fast_surface *self, const double *at,
                          slong count, const fast_kernels *kernels) {
    for (slong i = 0; i < count;) {
        i += enclose_run(values + i * self->layout.width, spans + i * MAX_AXES, self, at + i * 2,
                         count - i, kernels);
    }
}
