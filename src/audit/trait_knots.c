/* Changes the traits of one axis. */
#include "audit/edits.h"
#include "audit/traits.h"
#include "number/memory.h"

span_sizes span_sizes_of(const case_axis *a) {
    span_sizes spans = {.shortest = INFINITY};
    for (slong i = a->degree; i < a->points; i++) {
        double width = a->knots[i + 1] - a->knots[i];
        if (width > 0) {
            spans = (span_sizes){spans.count + 1, fmin(spans.shortest, width),
                                 fmax(spans.widest, width)};
        }
    }
    return spans;
}

/* An axis by its distinct knots in the domain. */
typedef struct {
    slong degree, spans;
    double *breaks; /* spans + 1 */
    slong *copies;  /* of each */
    bool open[2];   /* unclamped at the left, and at the right */
} outline;

/* With room for so many spans, at least. */
static outline outline_of(const case_axis *a, slong room) {
    room = FLINT_MAX(room, a->points) + 1;
    outline shape = {a->degree,
                     -1,
                     allocate(room, sizeof(double)),
                     allocate(room, sizeof(slong)),
                     {a->knots[0] < case_start(a), case_end(a) < a->knots[case_knot_count(a) - 1]}};
    for (slong i = a->degree; i <= a->points; i++) {
        shape.spans += i == a->degree || a->knots[i] > a->knots[i - 1];
        shape.breaks[shape.spans] = a->knots[i];
        shape.copies[shape.spans]++;
    }
    return shape;
}

/* The points along the axis are taken in turn, over and over. */
static void resize_net(audit_case *c, int a, slong count) {
    slong old = c->axis[a].points;
    slong stride = 1;
    for (int later = a + 1; later < c->axes; later++) {
        stride *= c->axis[later].points;
    }
    c->axis[a].points = count;
    double **arrays[] = {&c->points, &c->weights};
    for (int k = 0; k < 1 + (c->weights != NULL); k++) {
        slong width = k == 0 ? c->dimension : 1;
        double *numbers = allocate(case_point_count(c) * width, sizeof(double));
        for (slong n = 0; n < case_point_count(c); n++) {
            slong from =
                (n / stride / count * old + n / stride % count % old) * stride + n % stride;
            memcpy(numbers + n * width, *arrays[k] + from * width, (size_t)width * sizeof(double));
        }
        flint_free(*arrays[k]);
        *arrays[k] = numbers;
    }
}

/* Knots beyond the domain go on in steps of the end span. Releases the outline. */
static void take_outline(audit_case *c, int a, outline shape) {
    slong p = shape.degree;
    slong points = p;
    double *knots = allocate((shape.spans + 2) * (p + 1), sizeof(double));
    for (slong i = 0; i <= shape.spans; i++) {
        bool inner = i > 0 && i < shape.spans;
        for (slong k = inner ? FLINT_MIN(FLINT_MAX(shape.copies[i], 1), p + 1) : 1; k > 0; k--) {
            knots[points++] = shape.breaks[i];
        }
    }
    points--;
    const double *last = shape.breaks + shape.spans;
    for (slong i = 1; i <= p; i++) {
        knots[p - i] =
            shape.breaks[0] - (double)(i * shape.open[0]) * (shape.breaks[1] - shape.breaks[0]);
        knots[points + i] = last[0] + (double)(i * shape.open[1]) * (last[0] - last[-1]);
    }
    resize_net(c, a, points);
    flint_free(c->axis[a].knots);
    c->axis[a].knots = knots;
    c->axis[a].degree = p;
    flint_free(shape.breaks);
    flint_free(shape.copies);
}

/* Spans are cut into equal parts, or joined; the domain stays. */
static void set_spans(outline *shape, slong spans) {
    slong old = shape->spans;
    for (slong i = 1; spans < old && i <= spans; i++) {
        shape->breaks[i] = shape->breaks[i * old / spans];
        shape->copies[i] = shape->copies[i * old / spans];
    }
    for (slong j = old, last = spans; spans > old && j > 0; j--) {
        slong first = (j - 1) * spans / old;
        double start = shape->breaks[j - 1];
        double end = shape->breaks[j];
        slong copies = shape->copies[j];
        for (slong i = last; i > first; i--) {
            shape->breaks[i] =
                i == last ? end
                          : start + (end - start) * (double)(i - first) / (double)(last - first);
            shape->copies[i] = i == last ? copies : 1;
        }
        last = first;
    }
    shape->spans = spans;
}

/* No knot has more copies, and with `reached` the first inner one has so many. */
static void set_copies(outline *shape, slong most, bool reached) {
    for (slong i = 1; i < shape->spans; i++) {
        shape->copies[i] = reached && i == 1 ? most : FLINT_MIN(shape->copies[i], most);
    }
}

static void set_degree(outline *shape, slong degree) {
    for (slong i = 1; i < shape->spans; i++) {
        bool jumps = shape->degree > 0 && shape->copies[i] > shape->degree;
        shape->copies[i] = jumps ? degree + 1 : FLINT_MIN(shape->copies[i], degree);
    }
    shape->degree = degree;
}

void trait_set_structure(audit_case *c, int a, trait which, int value) {
    case_axis *own = c->axis + a;
    slong p = own->degree;
    outline shape = outline_of(own, FLINT_MAX(value, p + 1));
    slong before = case_multiplicity(c, a);
    if (which == TRAIT_JUMP || which == TRAIT_MULTIPLICITY) {
        slong most = which == TRAIT_JUMP ? p + value : FLINT_MIN(value, p + (before > p));
        set_copies(&shape, most, most > before);
        if (most < before && case_integer(c, ARG_TIMES) > 1 && a == c->along) {
            *c->extra[ARG_TIMES].numbers =
                (double)FLINT_MAX(case_integer(c, ARG_TIMES) + most - before, 1);
        }
    } else if (which == TRAIT_FEW_POINTS && (value == 1 || own->periodic)) {
        own->periodic = true;
        set_spans(&shape, value == 1 ? 1 : FLINT_MAX(shape.spans, p + 1));
    } else if (which == TRAIT_PERIODIC) {
        own->periodic = value == 1;
        set_spans(&shape, FLINT_MAX(shape.spans, value * (p + 1)));
    } else if (which == TRAIT_UNCLAMPED && (value == 1 || !own->periodic)) {
        own->periodic = false;
        shape.open[0] = shape.open[1] = value == 1;
    } else if (which == TRAIT_DEGREE) {
        slong raised = c->what != NULL && c->what->undoes != NULL ? case_integer(c, ARG_BY) : 0;
        set_degree(&shape, FLINT_MAX(value - raised, 0));
    } else if (which == TRAIT_SPANS) {
        /* Settling puts back the knot that is to be removed. */
        bool gains = case_parameter_kind(c) == ARG_KNOT && c->what->undoes != NULL &&
                     a == c->along && c->count > 0 && case_copies(own, c->at[a]) == 0;
        set_spans(&shape, FLINT_MAX(value - gains, 1));
    }
    take_outline(c, a, shape);
}

static void map_knots(audit_case *c, int a, double start, double length) {
    case_axis *own = c->axis + a;
    double old = case_end(own) - case_start(own);
    double *knots = allocate(case_knot_count(own), sizeof(double));
    for (slong i = 0; i < case_knot_count(own); i++) {
        double part = own->knots[i] - case_start(own);
        knots[i] = start + (length == old ? part : part / old * length);
    }
    move_knots(c, a, knots);
    flint_free(knots);
}

/* Every span gets a width from `least` to `most`, and the first that is not empty may get its own.
 */
static void respace(audit_case *c, int a, double least, double most, double first) {
    case_axis *own = c->axis + a;
    slong p = own->degree;
    double *knots = allocate(case_knot_count(own), sizeof(double));
    for (slong i = p + 1; i < case_knot_count(own); i++) {
        double width = own->knots[i] - own->knots[i - 1];
        double wanted = first > 0 && knots[i - 1] == 0 ? first : fmin(fmax(width, least), most);
        knots[i] = knots[i - 1] + (width > 0 ? wanted : 0);
    }
    for (slong i = p - 1; i >= 0; i--) {
        double width = own->knots[i + 1] - own->knots[i];
        knots[i] = knots[i + 1] - (width > 0 ? fmin(fmax(width, least), most) : 0);
    }
    move_knots(c, a, knots);
    flint_free(knots);
}

/* Exactly, in steps that are a power of 2. */
static void make_uniform(audit_case *c, int a, bool in_units) {
    case_axis *own = c->axis + a;
    double start = case_start(own);
    double length = case_end(own) - start;
    double step = in_units ? 1 : ldexp(1, ilogb(length / (double)span_sizes_of(own).count));
    outline shape = outline_of(own, 0);
    shape.open[0] = shape.open[1] = shape.open[0] || shape.open[1];
    take_outline(c, a, shape);
    respace(c, a, step, step, 0);
    map_knots(c, a, nearbyint(start / step) * step + 0.0, case_end(own));
}

void trait_set_sizes(audit_case *c, int a, trait which, int value) {
    span_sizes spans = span_sizes_of(c->axis + a);
    double start = case_start(c->axis + a);
    double length = case_end(c->axis + a) - start;
    double size = ldexp(1, value);
    double factor = 1; /* for the whole axis */
    if ((which == TRAIT_UNEVEN || which == TRAIT_NOT_UNIT) && value == 0) {
        make_uniform(c, a, which == TRAIT_NOT_UNIT);
        return;
    }
    if (which == TRAIT_SPAN_RATIO || which == TRAIT_UNEVEN) {
        double ratio = spans.widest / spans.shortest;
        bool raises = ratio < size;
        /* If an earlier try fell just short, because its knots were rounded, this one aims within.
         */
        size *= value > 0 && ratio > size && ratio < size * (1 + 0x1p-7) ? 0.75 : 1;
        respace(c, a, spans.widest / size, spans.widest, raises ? spans.widest / size : 0);
    } else if (which == TRAIT_OFFSET) {
        start = (size - 1) * length;
    } else if (which == TRAIT_NEGATIVE || which == TRAIT_MOVED) {
        start = which == TRAIT_MOVED ? value * length : value == 1 ? -length : fmax(start, 0);
    } else if (which == TRAIT_SHORT) {
        factor = ldexp(1, -value - ilogb(spans.shortest));
    } else if (which == TRAIT_NOT_UNIT) {
        factor = 2;
    } else {
        map_knots(c, a, start / length * size, size);
        return;
    }
    map_knots(c, a, start * factor + 0.0, length * factor);
}
