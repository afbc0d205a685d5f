/* What the files of textbook_operate share. */
#ifndef SUPPORT_TEXTBOOK_CURVE_H
#define SUPPORT_TEXTBOOK_CURVE_H

#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "support/textbook.h"

/* One request. Its memory is released when it has been answered. */
typedef struct {
    kn_task *task;
    planted_slip slip;
    void *blocks;
} book;

/* Degree p, knots t, and n rows c of `width` numbers. A row holds homogeneous points: on a surface
 * or a volume, all those with one index along the axis. */
typedef struct {
    int p, n, width;
    double *t, *c;
} book_curve;

#define ROW(curve, i) ((curve).c + (size_t)(i) * (size_t)(curve).width)
#define START(curve) ((curve).t[(curve).p])
#define END(curve) ((curve).t[(curve).n])

double *book_zeros(book *b, int count);
double *book_copy(book *b, const double *numbers, int count);
const double *book_argument(const book *b, const char *name, int *count);
book_curve book_new(book *b, int p, int n, int width);
book_curve book_load(book *b); /* the unwrapped spline, along the task's axis */
int book_point_count(const kn_arrays *s, size_t from_axis);

/* Moves x into the domain, and returns by how many periods. */
double book_wrap(double *x, book_curve s);

int book_span(book_curve s, double x);
int book_copies(book_curve s, double x);
double *book_value(book *b, book_curve s, double x);
double *book_basis(book *b, book_curve s, double x, int order); /* n numbers */
book_curve book_insert(book *b, book_curve s, double x);
book_curve book_remove(book *b, book_curve s, double x);
book_curve book_restrict(book *b, book_curve s, double from, double to);
book_curve book_derive(book *b, book_curve s);
book_curve book_antiderivative(book *b, book_curve s);

/* The same function with every knot p + 1 times; and the Bezier curve that is its k-th piece. */
book_curve book_pieces(book *b, book_curve s);
book_curve book_piece(book_curve pieces, int k);
int book_piece_count(book_curve pieces);

/* On Bezier curves. In x y, the factor y has one column. */
book_curve book_bezier(book *b, book_curve like, int p, int width);
book_curve book_column(book *b, book_curve s, int column);
book_curve book_product(book *b, book_curve x, book_curve y);
book_curve book_elevate(book *b, book_curve s);
book_curve book_lower(book *b, book_curve s);

/* These answer the task. */
void book_all_functions(book *b);
void book_roots(book *b);
void book_extent(book *b);
void book_length(book *b);
void book_nearest(book *b);
void book_interpolate(book *b);
void book_least_squares(book *b);

/* Of a rational curve, from its start to x. */
double *book_quadrature(book *b, book_curve s, double x);

#endif
