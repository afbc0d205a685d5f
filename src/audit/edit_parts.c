#include "number/memory.h"
#include "audit/edits.h"

bool keep_half_of_parameters(audit_case *c, slong variant) {
    slong half = c->count / 2;
    case_drop_parameters(c, variant == 0 ? half : 0, variant == 0 ? c->count - half : half);
    return variant < 2;
}

/* The last variant drops the last coordinate only, for a fault that needs several. */
bool keep_one_coordinate(audit_case *c, slong variant) {
    if (variant > c->dimension || c->dimension == 1) {
        return false;
    }
    slong first = variant < c->dimension ? variant : 0;
    slong kept = variant < c->dimension ? 1 : c->dimension - 1;
    for (slong i = 0; i < case_point_count(c); i++) {
        memmove(c->points + i * kept, c->points + i * c->dimension + first,
                (size_t)kept * sizeof(double));
    }
    c->dimension = kept;
    return true;
}

bool drop_weights(audit_case *c, slong variant) {
    flint_free(c->weights);
    c->weights = NULL;
    return variant == 0;
}

bool lower_derivative(audit_case *c, slong variant) {
    case_axis *along = c->axis + take_digit(&variant, c->axes);
    along->derivative = variant == 0 ? 0 : FLINT_MAX(along->derivative - 1, 0);
    return variant < 2;
}

static void cut(double *array, slong length, slong first, slong count) {
    memmove(array + first, array + first + count,
            (size_t)(length - first - count) * sizeof(double));
}

/* Removes `count` points along an axis from `first` on: on a surface, rows or columns. */
static void cut_points(audit_case *c, slong a, slong first, slong count) {
    slong stride = 1;
    for (slong later = a + 1; later < c->axes; later++) {
        stride *= c->axis[later].points;
    }
    slong kept = 0;
    for (slong n = 0; n < case_point_count(c); n++) {
        slong index = n / stride % c->axis[a].points;
        if (index >= first && index < first + count) {
            continue;
        }
        memmove(c->points + kept * c->dimension, c->points + n * c->dimension,
                (size_t)c->dimension * sizeof(double));
        if (c->weights != NULL) {
            c->weights[kept] = c->weights[n];
        }
        kept++;
    }
    c->axis[a].points -= count;
}

/* A block of knots goes, and as many points: the first, the last, or those over the block. Blocks
 * halve in length, and lie side by side from the first inner knot on, then at the two ends. */
bool remove_knots(audit_case *c, slong variant) {
    slong a = take_digit(&variant, c->axes);
    slong which_points = take_digit(&variant, 3);
    case_axis *along = c->axis + a;
    slong most_inner = 0;
    for (int other = 0; other < c->axes; other++) {
        most_inner = FLINT_MAX(most_inner, c->axis[other].points - c->axis[other].degree - 1);
    }
    slong inner = along->points - along->degree - 1;
    for (slong length = most_inner; length > 0; length = length == 1 ? 0 : (length + 1) / 2) {
        slong blocks = (most_inner + length - 1) / length;
        if (variant >= blocks + 2) {
            variant -= blocks + 2;
            continue;
        }
        slong count = FLINT_MIN(length, inner);
        slong first = variant < blocks
                          ? along->degree + 1 + FLINT_MIN(variant * count, inner - count)
                      : variant == blocks ? 0
                                          : case_knot_count(along) - count;
        slong point = which_points == 0   ? first - (along->degree + 1) / 2
                      : which_points == 1 ? 0
                                          : along->points;
        cut(along->knots, case_knot_count(along), first, count);
        cut_points(c, a, FLINT_MAX(FLINT_MIN(point, along->points - count), 0), count);
        return true;
    }
    return false;
}

/* Leaves no knot more often than `most` times inside the domain. */
static void cap_multiplicities(audit_case *c, slong a, slong most) {
    case_axis *along = c->axis + a;
    for (slong i = along->points - 1; i - most > along->degree; i--) {
        if (along->knots[i] == along->knots[i - most]) {
            cut(along->knots, case_knot_count(along), i, 1);
            cut_points(c, a, i - most, 1);
        }
    }
}

/* By all but one, by half, by 2 or by 1: so many knots go at each end, and so many points. */
bool lower_degree(audit_case *c, slong variant) {
    slong a = take_digit(&variant, c->axes);
    slong which_points = take_digit(&variant, 3);
    slong keep = take_digit(&variant, 3); /* multiplicities; smoothness; and the order's excess */
    case_axis *along = c->axis + a;
    const slong steps[] = {along->degree - 1, along->degree / 2, 2, 1};
    if (variant >= LENGTH_OF(steps)) {
        return false;
    }
    slong step = FLINT_MAX(FLINT_MIN(steps[variant], along->degree), 0);
    cut(along->knots, case_knot_count(along), 0, step);
    cut_points(c, a, (along->points - step) * which_points / 2, step);
    along->degree -= step;
    if (keep > 0) {
        bool jumps = (case_flags_of(c) & FLAG_BIT(FLAG_EXCESS_MULTIPLICITY)) != 0;
        cap_multiplicities(c, a, FLINT_MAX(along->degree + jumps, 1));
    }
    if (keep == 2 && along->derivative > 0) {
        along->derivative = FLINT_MAX(along->derivative - step, 1);
    }
    return true;
}

bool clamp_ends(audit_case *c, slong variant) {
    case_axis *along = c->axis + take_digit(&variant, c->axes);
    for (slong i = 0; i < along->degree; i++) {
        if (variant == 0) {
            along->knots[i] = along->knots[along->degree];
        } else {
            along->knots[along->points + 1 + i] = along->knots[along->points];
        }
    }
    return variant < 2;
}
