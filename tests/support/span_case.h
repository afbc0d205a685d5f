/* Seeded scalar splines of one cell, held as floating-point numbers: the inputs on which the
 * schemes are compared with their Coq model and with their proved bounds. Needs no Criterion. */
#ifndef SUPPORT_SPAN_CASE_H
#define SUPPORT_SPAN_CASE_H

#include "number/random.h"
#include "number/round.h"
#include "scheme/scheme.h"
#include "spline/spline.h"

enum { SPAN_CASE_MAX_DEGREE = 20 };

typedef struct {
    slong degree;
    double x;
    double knots[2 * SPAN_CASE_MAX_DEGREE + 2];
    double points[SPAN_CASE_MAX_DEGREE + 1];
    double weights[SPAN_CASE_MAX_DEGREE + 1]; /* positive */
} span_case;

/* Knots may repeat or cluster, and x may be an end of the span or next to one. With `underflow`,
 * the span starts at 0, and x and the points are so small that products underflow. */
span_case span_case_draw(generator *source, slong degree, number_format format, bool underflow);

kn_spline *span_case_spline(const span_case *input, bool rational);

/* The degree + 1 basis values, then the curve's value, by the library's evaluator in an arithmetic
 * of doubles, floats or rationals: a vector for values_free. Aborts if the library fails. */
void *span_case_run(const span_case *input, const scheme *method, bool rational, const arith *ar);

enum { TENSOR_CASE_MAX_POINTS = 256 };

/* One cell of a curve, a surface or a volume. The points and weights of its axes are not used. */
typedef struct {
    int axes;
    span_case axis[MAX_AXES];
    slong derivative[MAX_AXES];
    slong count;
    double points[TENSOR_CASE_MAX_POINTS]; /* the last axis runs fastest */
    double weights[TENSOR_CASE_MAX_POINTS];
} tensor_case;

/* The degrees reach `most_degree`. With `differentiated`, the orders reach just past them. */
tensor_case tensor_case_draw(generator *source, int axes, slong most_degree, bool differentiated,
                             number_format format);

kn_spline *tensor_case_spline(const tensor_case *input, bool rational);

/* As span_case_run: the `count` basis values, then the spline's value. */
void *tensor_case_run(const tensor_case *input, const scheme *method, bool rational,
                      const arith *ar);

#endif
