/* Changes the traits that belong to no one axis, and hands on the others. */
#include "audit/edits.h"
#include "audit/recipe.h"
#include "audit/traits.h"
#include "number/memory.h"

/* Parameters at that place move to the inside of a span. */
static void leave_place(audit_case *c, trait place) {
    for (slong n = 0; n < c->count; n++) {
        for (int a = 0;
             (parameter_flags_of(c, n) & FLAG_BIT(flag_of_place(place))) != 0 && a < c->axes; a++) {
            const case_axis *own = c->axis + a;
            double *x = c->at + n * c->axes + a;
            slong span = own->degree;
            while (own->knots[span + 1] < case_end(own) &&
                   (own->knots[span + 1] <= *x || own->knots[span + 1] == own->knots[span])) {
                span++;
            }
            double part = (double)(2 * n + 1) / (double)(2 * c->count);
            *x = own->knots[span] + part * (own->knots[span + 1] - own->knots[span]);
        }
    }
}

/* The first parameter goes there, or the last. */
static void take_place(audit_case *c, trait place, number_format format) {
    case_axis *own = c->axis + c->along;
    if (place == TRAIT_OTHER_PERIOD && !own->periodic) {
        trait_set_structure(c, c->along, TRAIT_PERIODIC, 1);
    }
    double length = case_end(own) - case_start(own);
    double inner = own->knots[own->degree + 1];
    const double places[] = {[TRAIT_OUTSIDE] = case_end(own) + length / 8,
                             [TRAIT_OTHER_PERIOD] = case_end(own) + length / 8,
                             [TRAIT_LEFT_END] = case_start(own),
                             [TRAIT_RIGHT_END] = case_end(own),
                             [TRAIT_AT_KNOT] = inner,
                             [TRAIT_NEAR_KNOT] = next_in_format(inner, -INFINITY, format)};
    slong n = places[place] >= case_end(own) ? c->count - 1 : 0;
    c->at[n * c->axes + c->along] = places[place];
    c->outside |= places[place] > case_end(own) &&
                  (c->what == NULL || (own->periodic && (c->what->hard & HARD_ANY_INTERVAL) != 0));
}

static void set_order(audit_case *c, trait which, int value) {
    for (slong i = c->count - 1; i > 0; i--) {
        for (slong j = 0; j < i; j++) {
            double *early = c->at + j * c->axes + c->along;
            double *late = c->at + i * c->axes + c->along;
            double first = *early;
            if (which == TRAIT_UNSORTED && (value == 1 ? i == 1 : first > *late)) {
                *early = *late;
                *late = first;
            } else if (which == TRAIT_REPEATED && value == 1 && i == 1) {
                *late = first;
            } else if (which == TRAIT_REPEATED && value == 0 && first == *late) {
                case_drop_parameters(c, i, 1);
                break;
            }
        }
    }
}

/* 1, 2, 1, 2, ... */
static double *alternating(double *numbers, slong count) {
    for (slong i = 0; i < count; i++) {
        numbers[i] = (double)(1 + i % 2);
    }
    return numbers;
}

static void set_ends(audit_case *c, end_kind ends) {
    *case_set(c, ARG_ENDS, 1, 1) = ends;
    for (argument_kind end = ARG_LEFT; end <= ARG_RIGHT; end++) {
        slong count = ends == ENDS_GIVEN ? 1 + c->dimension : 0;
        (void)alternating(case_set(c, end, count, 1 + c->dimension), count);
    }
}

/* The values are taken in turn, over and over. */
static void take_knots_for_sites(audit_case *c) {
    audit_case old = case_copy(c);
    c->count = c->axis->points - c->axis->degree + 1;
    c->at = flint_realloc(c->at, (size_t)c->count * sizeof(double));
    memcpy(c->at, c->axis->knots + c->axis->degree, (size_t)c->count * sizeof(double));
    double *values = case_set(c, ARG_VALUES, c->count * c->dimension, c->dimension);
    for (slong i = 0; old.count > 0 && i < c->count * c->dimension; i++) {
        values[i] = old.extra[ARG_VALUES].numbers[i % old.extra[ARG_VALUES].count];
    }
    case_clear(&old);
}

static void set_fit(audit_case *c, trait which, int value) {
    bool interpolates = c->what->grading == AS_INTERPOLANT;
    if (which == TRAIT_SITE_WEIGHTS && !interpolates) {
        (void)alternating(case_set(c, ARG_SITE_WEIGHTS, value * c->count, 1), value * c->count);
    } else if (which == TRAIT_KNOTS_GIVEN && interpolates) {
        c->knots_given = value == 1;
    } else if (which >= TRAIT_NATURAL_ENDS && interpolates) {
        end_kind ends = (end_kind)(ENDS_NATURAL + (which - TRAIT_NATURAL_ENDS));
        if (value == 1 || case_integer(c, ARG_ENDS) == ends) {
            set_ends(c, value == 1 ? ends : ENDS_NOT_A_KNOT);
        }
    }
}

static void set_weights(audit_case *c, trait which, int value) {
    slong count = case_point_count(c);
    if (which == TRAIT_RATIONAL) {
        flint_free(c->weights);
        c->weights = value == 1 ? alternating(allocate(count, sizeof(double)), count) : NULL;
    }
    for (slong i = 0; c->weights != NULL && i < count; i++) {
        double weight = c->weights[i];
        if (which == TRAIT_WEIGHT_SIZE && weight > 0) {
            c->weights[i] = fmin(fmax(weight, ldexp(1, -value)), ldexp(1, value));
        } else if (which == TRAIT_ZERO_WEIGHT ? weight == 0
                                              : which == TRAIT_NEGATIVE_WEIGHT && weight < 0) {
            c->weights[i] = 1;
        }
    }
}

/* Large coordinates are scaled alike; small ones grow, each by itself. */
static void set_coordinates(audit_case *c, trait which, int value) {
    case_argument own = case_coordinates(c);
    double largest = DBL_MIN;
    for (slong i = 0; i < own.count; i++) {
        largest = fmax(largest, fabs(own.numbers[i]));
    }
    for (slong i = 0; i < own.count; i++) {
        double x = own.numbers[i];
        int growth = which == TRAIT_LARGE ? value - 1 - ilogb(largest)
                     : x != 0             ? FLINT_MAX(-value - ilogb(x), 0)
                                          : 0;
        own.numbers[i] = ldexp(x, growth);
    }
}

/* A new last axis, of degree 1, along which the points grow. */
static void add_axis(audit_case *c) {
    int a = c->axes++;
    double *at = allocate(c->count * c->axes, sizeof(double));
    for (slong i = 0; i < c->count * c->axes; i++) {
        at[i] = i % c->axes == a ? 0.25 : c->at[i - i / c->axes];
    }
    flint_free(c->at);
    c->at = at;
    c->axis[a] = (case_axis){.points = 1, .knots = allocate(2, sizeof(double))};
    c->axis[a].knots[1] = 1;
    trait_set_structure(
        c, a, TRAIT_DEGREE,
        1 + (int)(c->what != NULL && c->what->undoes != NULL ? case_integer(c, ARG_BY) : 0));
    for (slong i = 0; i < case_point_count(c) * c->dimension; i++) {
        c->points[i] *= (double)(1 + i / c->dimension % 2);
    }
}

/* The axis `along` changes places with another. */
static void swap_axes(audit_case *c, int other) {
    audit_case old = case_copy(c);
    int a = c->along;
    case_axis moved = c->axis[a];
    c->axis[a] = c->axis[other];
    c->axis[other] = moved;
    c->along = other;
    for (slong n = 0; n < c->count; n++) {
        c->at[n * c->axes + a] = old.at[n * c->axes + other];
        c->at[n * c->axes + other] = old.at[n * c->axes + a];
    }
    for (slong n = 0; n < case_point_count(c); n++) {
        slong index[MAX_AXES] = {0};
        for (slong b = c->axes - 1, rest = n; b >= 0; rest /= c->axis[b--].points) {
            index[b == a ? other : b == other ? a : b] = rest % c->axis[b].points;
        }
        slong from = 0;
        for (int b = 0; b < c->axes; b++) {
            from = from * old.axis[b].points + index[b];
        }
        memcpy(c->points + n * c->dimension, old.points + from * c->dimension,
               (size_t)c->dimension * sizeof(double));
        if (c->weights != NULL) {
            c->weights[n] = old.weights[from];
        }
    }
    case_clear(&old);
}

static void set_axes(audit_case *c, int axes) {
    while (c->axes < axes && (c->what == NULL || takes_several_axes(c->what))) {
        add_axis(c);
    }
    while (c->axes > FLINT_MAX(axes, 1)) {
        (void)drop_axis(c, c->along == c->axes - 1 ? 0 : c->axes - 1);
    }
}

static void set_derivative(audit_case *c, trait which, int value) {
    bool takes =
        ((case_operation(c)->required | case_operation(c)->optional) & ARG(DERIVATIVE)) != 0;
    for (case_axis *own = c->axis; takes && own < c->axis + c->axes; own++) {
        slong others = case_size_of(c).derivative - own->derivative;
        if (which == TRAIT_PAST_DEGREE) {
            own->derivative = value == 1 && own == c->axis + c->along
                                  ? own->degree + 1
                                  : FLINT_MIN(own->derivative, own->degree);
        } else if (own->derivative > 0 || (others == 0 && own == c->axis + c->along)) {
            own->derivative = FLINT_MAX(value - others, 0);
        }
    }
}

void trait_set(audit_case *c, trait which, int value, number_format format) {
    if (which <= TRAIT_NEAR_KNOT) {
        if (c->count > 0 && !case_is_fit(c)) {
            value == 0 ? leave_place(c, which) : take_place(c, which, format);
        }
    } else if (which <= TRAIT_REPEATED) {
        set_order(c, which, value);
    } else if (which <= TRAIT_GIVEN_ENDS) {
        if (case_is_fit(c)) {
            set_fit(c, which, value);
        }
    } else if (which <= TRAIT_NEGATIVE_WEIGHT || which == TRAIT_WEIGHT_SIZE ||
               which == TRAIT_RATIONAL) {
        set_weights(c, which, case_is_fit(c) ? 0 : value);
    } else if (which == TRAIT_PAST_DEGREE || which == TRAIT_DERIVATIVE) {
        set_derivative(c, which, value);
    } else if (which == TRAIT_LARGE || which == TRAIT_SMALL) {
        set_coordinates(c, which, value);
    } else if (which == TRAIT_REPEATS) {
        for (argument_kind kind = ARG_TIMES; kind <= ARG_BY; kind++) {
            if (c->extra[kind].count > 0) {
                *c->extra[kind].numbers = FLINT_MAX(value, 1);
            }
        }
    } else if (which == TRAIT_LATER_AXIS) {
        if (value < c->axes && case_parameter_kind(c) != ARG_AT) {
            swap_axes(c, value);
        }
    } else if (which == TRAIT_AXES) {
        set_axes(c, value);
    } else if (which == TRAIT_DIMENSION) {
        select_coordinates(c, 0, FLINT_MAX(value, 1));
    } else {
        if (case_is_fit(c) && which == TRAIT_PERIODIC) {
            return;
        }
        if (case_is_fit(c) && which == TRAIT_FEW_POINTS) {
            which = TRAIT_SPANS;
            value = value == 1 ? 1 : (int)c->axis->degree;
        }
        bool of_sizes = (which >= TRAIT_OFFSET && which <= TRAIT_NEGATIVE) || which >= TRAIT_MOVED;
        for (int a = 0; a < c->axes && case_start(c->axis + a) < case_end(c->axis + a); a++) {
            (of_sizes ? trait_set_sizes : trait_set_structure)(c, a, which, value);
        }
        if (case_is_fit(c) && !c->knots_given && which == TRAIT_SPANS) {
            take_knots_for_sites(c);
        }
    }
}
