/* Draws a case from a description of its kind. In each choice the first, 0, is the ordinary one.
 *
 * The draws use integer and correctly rounded operations only, each in a statement of its own, so
 * that a seed gives the same case with every compiler and mathematical library. */
#ifndef AUDIT_RECIPE_H
#define AUDIT_RECIPE_H

#include "number/random.h"
#include "audit/case.h"

typedef enum {
    SPACING_EVEN, /* equal spans, or spans within a factor of 10 */
    SPACING_CLUSTERED,
    SPACING_GEOMETRIC,
    SPACING_KINDS
} knot_spacing;

typedef enum {
    DOMAIN_MODEST,
    DOMAIN_OFFSET,
    DOMAIN_TINY,
    DOMAIN_HUGE,
    DOMAIN_NEGATIVE,
    DOMAIN_KINDS
} domain_kind;

typedef enum {
    KNOTS_SIMPLE,
    KNOTS_MULTIPLE, /* up to the degree */
    KNOTS_JUMP,     /* the degree plus 1 */
    KNOTS_EXCESS
} multiplicity_kind;

typedef enum { OUTER_CLAMPED, OUTER_UNCLAMPED, OUTER_EMPTY_SPAN } outer_knots;

typedef enum {
    POINTS_RANDOM,
    POINTS_CANCELLING,
    POINTS_SCALED,
    POINTS_UNIT,
    POINTS_KINDS
} point_kind;

typedef enum {
    WEIGHTS_NONE,
    WEIGHTS_MODEST,
    WEIGHTS_EXTREME,
    WEIGHTS_ZERO,
    WEIGHTS_NEGATIVE
} weighting;

typedef enum {
    ORDER_ZERO,
    ORDER_LOW,
    ORDER_UP_TO_DEGREE,
    ORDER_PAST_DEGREE,
    ORDER_FAR_PAST
} order_kind;

enum { MOST_DRAWN_DIMENSION = 3 };

/* Where parameters go, besides the random ones that every case has. */
enum { PLACE_ENDS = 1, PLACE_KNOTS = 2, PLACE_NEAR = 4, PLACE_ALL = 7, PLACE_OUTSIDE = 8 };

typedef struct {
    slong least_degree, most_degree;
    slong least_spans, most_spans; /* 0 for 1 to 6 */
    knot_spacing spacing;
    domain_kind domain;
    multiplicity_kind multiplicity;
    outer_knots ends;
    point_kind points;
    weighting weights;
    order_kind order;
    int places;
    int more_axes; /* than one */
    bool periodic; /* along some axis */
} case_recipe;

/* Every number of the case belongs to the format, and no sound evaluation of it overflows. */
audit_case case_draw(generator *source, const case_recipe *recipe, number_format format);

/* Whether no term of a textbook evaluation overflows. */
bool case_stays_in_range(const audit_case *c, number_format format);

/* The parts of case_draw. */
audit_case draw_case_spline(generator *source, const case_recipe *recipe, number_format format);
double draw_parameter(generator *source, const case_axis *a, int places, number_format format);
case_axis draw_axis(generator *source, const case_recipe *recipe, number_format format);
void draw_parameters(audit_case *c, generator *source, int places, number_format format);

static inline bool one_in(generator *source, slong count) {
    return random_integer(source, 1, count) == 1;
}

/* The ordinary choice half of the time, and otherwise one of the others. */
static inline int any_of(generator *source, int kinds) {
    return one_in(source, 2) ? 0 : (int)random_integer(source, 1, kinds - 1);
}

static inline double random_between(generator *source, double least, double most) {
    return least + (most - least) * random_unit(source);
}

/* Near 10^exponent; correctly rounded up to 10^22 either way. */
static inline double power_of_ten(slong exponent) {
    double power = 1;
    for (slong i = 0; i < FLINT_ABS(exponent); i++) {
        power *= 10;
    }
    return exponent < 0 ? 1 / power : power;
}

/* A limit that depends on how narrow the format is. */
static inline slong if_narrow(number_format format, slong in_f32, slong in_f16, slong in_bf16) {
    return format == FORMAT_F16 ? in_f16 : format == FORMAT_BF16 ? in_bf16 : in_f32;
}

/* The neighbour of x in the format. */
static inline double next_in_format(double x, double towards, number_format format) {
    double next = nextafter(x, towards);
    double step = ulp_at(fmin(fabs(x), fabs(next)), format);
    return next == x ? x : x + copysign(step, next - x);
}

#endif
