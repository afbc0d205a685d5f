#include "evaluate/pair_net.h"

#include "number/memory.h"

enum { CONVERTED = 1, PATCH_CONVERTED = 2 };

void pair_net_init(pair_net *self, const kn_spline *spline, const query *ask) {
    bool rational = spline_has_weights(spline);
    *self = (pair_net){.spline = spline,
                       .coordinates = ask->basis ? rational : spline->dimension,
                       .basis = ask->basis,
                       .differenced = -1,
                       .scratch = rationals_new(2)};
    self->width = self->coordinates + rational;
    slong count = 1;
    for (int a = MAX_AXES - 1; a >= 0; a--) {
        self->strides[a] = count;
        count *= spline->axis[a].functions;
        if (ask->derivative[a] > 0 && !ask->basis) {
            self->differenced = rational ? -1 : a;
            self->shifted = rational;
        }
    }
    self->pairs = flint_malloc((size_t)(count * self->width + 1) * sizeof(pair));
    self->states = allocate(count, 1);
}

void pair_net_clear(pair_net *self) {
    flint_free(self->pairs);
    flint_free(self->states);
    rationals_free(self->scratch, 2);
}

/* Coordinate c of `point`, less that of `origin` unless that is -1, times the weight. A direction,
 * whose weight is 0, stays as it is. */
static twofold from_doubles(const pair_net *self, slong point, slong origin, slong c) {
    const spline_doubles *data = self->spline->doubles;
    double weight = data->weights != NULL ? data->weights[point] : 1;
    if (c == self->coordinates || self->basis) {
        return (twofold){weight == 0 && c < self->coordinates ? 1 : weight, 0, 0};
    }
    double base = origin >= 0 && weight != 0 ? data->points[origin * self->coordinates + c] : 0;
    twofold value = two_sum(data->points[point * self->coordinates + c], -base);
    return weight == 0 || weight == 1 ? value : twofold_mul(value, (twofold){weight, 0, 0});
}

static twofold from_rationals(const pair_net *self, slong point, slong origin, slong c) {
    const kn_spline *spline = self->spline;
    const fmpq *weight = spline->weights != NULL ? spline->weights + point : NULL;
    bool direction = weight != NULL && fmpq_is_zero(weight);
    if (c == self->coordinates || self->basis) {
        return direction && c < self->coordinates ? (twofold){1, 0, 0}
                                                  : twofold_from_rational(weight);
    }
    const fmpq *value = spline->points + point * self->coordinates + c;
    if (origin >= 0 && !direction) {
        fmpq_sub(self->scratch, value, spline->points + origin * self->coordinates + c);
        value = self->scratch;
    }
    if (weight != NULL && !direction) {
        fmpq_mul(self->scratch + 1, value, weight);
        value = self->scratch + 1;
    }
    return twofold_from_rational(value);
}

static slong point_of(const pair_net *self, slong function) {
    const kn_spline *spline = self->spline;
    if (spline->doubles != NULL) {
        return function; /* no axis is periodic */
    }
    slong point = 0;
    for (int a = 0; a < spline->axes; a++) {
        const axis *along = spline->axis + a;
        point = point * along->points +
                axis_point_of(along, function / self->strides[a] % along->functions);
    }
    return point;
}

static void convert_function(pair_net *self, slong function) {
    slong point = point_of(self, function);
    slong origin = self->shifted ? 0 : -1;
    if (self->differenced >= 0) {
        /* The first function along that axis is multiplied by 0, so any origin will do there. */
        origin = point_of(self, FLINT_MAX(function - self->strides[self->differenced], 0));
    }
    for (slong c = 0; c < self->width; c++) {
        self->pairs[function * self->width + c] =
            pair_of(self->spline->doubles != NULL ? from_doubles(self, point, origin, c)
                                                  : from_rationals(self, point, origin, c));
    }
    self->states[function] |= CONVERTED;
}

void pair_net_convert(pair_net *self, slong first, const slong counts[MAX_AXES]) {
    for (slong i = 0; i < counts[0]; i++) {
        for (slong j = 0; j < counts[1]; j++) {
            slong line = first + i * self->strides[0] + j * self->strides[1];
            for (slong function = line; function < line + counts[2]; function++) {
                if ((self->states[function] & CONVERTED) == 0) {
                    convert_function(self, function);
                }
            }
        }
    }
}

void pair_net_locate(slong *offsets, pair_net *self, const stations *places, slong count) {
    int axes = self->spline->axes;
    slong alive[MAX_AXES];
    slong behind = 0;
    for (int a = 0; a < MAX_AXES; a++) {
        alive[a] = self->spline->axis[a].degree + 1;
        behind += (alive[a] - 1) * self->strides[a];
    }
    for (slong i = 0; i < count; i++) {
        slong first = places[axes - 1].spans[i] - behind;
        for (int a = 0; a < axes - 1; a++) {
            first += places[a].spans[i] * self->strides[a];
        }
        if ((self->states[first] & PATCH_CONVERTED) == 0) {
            pair_net_convert(self, first, alive);
            self->states[first] |= PATCH_CONVERTED;
        }
        offsets[i] = first * self->width;
    }
}
