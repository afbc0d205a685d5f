#include "number/memory.h"
#include "audit/edits.h"

bool keep_half_of_parameters(audit_case *c, slong variant) {
    slong half = c->count / 2;
    case_drop_parameters(c, variant == 0 ? half : 0, variant == 0 ? c->count - half : half);
    return variant < 2;
}

/* In rows of `order` numbers and then a point. */
static void select_in(case_argument *rows, slong order, slong old, slong first, slong dimension) {
    slong width = order + dimension;
    slong count = rows->count / (order + old) * width;
    double *numbers = allocate(count, sizeof(double));
    for (slong i = 0; i < count; i++) {
        slong k = i % width;
        numbers[i] = rows->numbers[i / width * (order + old) +
                                   (k < order ? k : order + (first + k - order) % old)];
    }
    flint_free(rows->numbers);
    *rows = (case_argument){numbers, count, width};
}

void select_coordinates(audit_case *c, slong first, slong dimension) {
    case_argument points = {c->points, case_point_count(c) * c->dimension, c->dimension};
    select_in(&points, 0, c->dimension, first, dimension);
    c->points = points.numbers;
    for (int kind = 0; kind < ARGUMENT_KINDS; kind++) {
        argument_role role = argument_types[kind].role;
        if (c->extra[kind].count > 0 && (role == ROLE_COORDINATE || role == ROLE_CONDITION)) {
            select_in(c->extra + kind, role == ROLE_CONDITION, c->dimension, first, dimension);
            c->extra[kind].width =
                kind == ARG_POINT || kind == ARG_LEVEL ? 1 : c->extra[kind].width;
        }
    }
    c->dimension = dimension;
}

bool keep_one_coordinate(audit_case *c, slong variant) {
    if (variant >= c->dimension || c->dimension == 1) {
        return false;
    }
    select_coordinates(c, variant, 1);
    return true;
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

/* Of the points along the axis that goes, the first stay or the last. */
bool drop_axis(audit_case *c, slong variant) {
    int a = (int)take_digit(&variant, c->axes);
    if (c->axes == 1 || variant > 1) {
        return false;
    }
    if (a == c->along && case_parameter_kind(c) != ARG_AT) {
        return true;
    }
    cut_points(c, a, variant == 0, c->axis[a].points - 1);
    for (slong n = c->count - 1; n >= 0; n--) {
        cut(c->at, c->count * c->axes, n * c->axes + a, 1);
    }
    flint_free(c->axis[a].knots);
    memmove(c->axis + a, c->axis + a + 1, (size_t)(--c->axes - a) * sizeof(case_axis));
    c->axis[c->axes] = (case_axis){0};
    c->along -= c->along > a;
    return true;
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
