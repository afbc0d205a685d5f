/* The grades of a floating-point result, best first. docs/checking.md defines them. */
#ifndef NUMBER_GRADE_H
#define NUMBER_GRADE_H

#include "number/round.h"

typedef enum {
    GRADE_ROUNDED,
    GRADE_COMPONENTWISE,
    GRADE_NORMWISE,
    GRADE_INACCURATE,
    GRADE_WRONG,
    GRADE_KINDS
} grade;

extern const char *const grade_names[GRADE_KINDS];

/* Why a result that does not fail verifies nothing. */
typedef enum {
    DOUBT_NONE,
    DOUBT_TOLERANCE, /* the tolerance is not small beside the true values */
    DOUBT_FAINT, /* no digit is right, and no true value of its table is far above its tolerance */
    DOUBT_DENOMINATOR, /* rounding can wipe out the denominator */
    DOUBT_PERIODS,     /* rounding can move the parameter by a whole span */
    DOUBT_OTHER_PIECE, /* it fails, unless it is from the piece beyond a knot, which is in doubt */
    DOUBT_NOT_FINITE,  /* NaN or infinite, where a sound program may divide by 0 */
    DOUBT_KINDS
} doubt;

/* K, the count of roundings that the grades allow, for the sum of the degrees. It covers every
 * proved bound: grades_cover and grades_cover_tensors in proofs/Grades.v. */
static inline slong grade_roundings(slong degree, bool rational) {
    return (rational ? 16 : 8) * (degree + 1);
}

/* Underflow adds the least normal number, times 1 + f max|c|, to a scale. This f allows for every
 * product in a triangle of basis values: grades_cover_underflow in proofs/Grades.v. */
static inline double grade_underflow_factor(slong degree) {
    return fmax(8, (double)degree + 2) / 8;
}

/* gamma(k) = ku/(1 - ku), infinite once ku reaches 1. */
static inline double gamma_bound(slong roundings, double u) {
    double product = (double)roundings * u;
    return product < 1 ? product / (1 - product) : (double)INFINITY;
}

/* What passes: a grade, or a plain limit in ulps. */
typedef struct {
    grade lowest;
    bool by_ulps;
    double max_ulp;
} pass_mark;

/* Whether it asks for more than soundness. */
static inline bool pass_mark_is_strict(pass_mark required) {
    return required.by_ulps || required.lowest < GRADE_NORMWISE;
}

#endif
