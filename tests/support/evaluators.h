/* Evaluators for the audit to try: the textbook forms, and each of them with a fault. They share no
 * code with the library. */
#ifndef SUPPORT_EVALUATORS_H
#define SUPPORT_EVALUATORS_H

#include <stdbool.h>

#include <knotary/audit.h>

typedef enum {
    FORM_DE_BOOR,           /* ((b - x) c + (x - a) d)/(b - a) */
    FORM_DE_BOOR_RATIOS,    /* (b - x)/(b - a) c + (x - a)/(b - a) d */
    FORM_DE_BOOR_ALPHA,     /* (1 - alpha) c + alpha d */
    FORM_DE_BOOR_INCREMENT, /* c + alpha (d - c) */
    FORM_BASIS,             /* the triangle of basis functions, with left and right differences */
    FORM_BASIS_RATIOS,      /* the recursion's own two ratios */
    FORM_BASIS_ALPHA,       /* alpha and 1 - alpha */
    FORM_KINDS
} textbook_form;

typedef enum {
    FAULT_NONE,
    FAULT_ZERO_AT_RIGHT_END,
    FAULT_LEFT_LIMIT,
    FAULT_SNAP,
    FAULT_SPAN_TOLERANCE,
    FAULT_NORMALISE,
    FAULT_NO_WEIGHTS,
    FAULT_PREMULTIPLIED,
    FAULT_NO_QUOTIENT_RULE,
    FAULT_SINGLE,
    FAULT_NAN_PAST_DEGREE,
    FAULT_AT_DOUBLE_KNOT,
    FAULT_UNCLAMPED,
    FAULT_ABOVE_DEGREE_20,
    FAULT_ONLY_DEGREE_17,
    FAULT_300_ULPS,
    FAULT_THIRD_DERIVATIVE,
    FAULT_THIRD_COORDINATE,
    FAULT_DIVISION_GUARD,
    FAULT_NEGATIVE_PARAMETER,
    FAULT_LONG_KNOT_VECTOR,
    FAULT_STALE_SPAN,
    FAULT_TRANSPOSED_WEIGHTS
} planted_fault;

typedef struct {
    textbook_form form;
    bool always_rational; /* a polynomial spline gets weights of 1 */
    bool single;          /* every operation is rounded to float */
    planted_fault fault;
    int half_bits; /* 11 to round to binary16 instead, or 8 for bfloat16 */
} textbook;

/* Its context is a `textbook`. */
kn_evaluator textbook_evaluate;

#endif
