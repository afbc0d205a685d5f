/* The weight functions w_0 .. w_n of one axis (Bister and Prautzsch, Definition 1), as data.
 * src/tchebycheff certifies them and computes with them. */
#ifndef SPLINE_WEIGHT_FUNCTIONS_H
#define SPLINE_WEIGHT_FUNCTIONS_H

#include "number/arith.h"
#include "number/expression.h"

/* w_k, with the jumps of Remark 3's sigma_k. Piece j holds from breaks[j] up to breaks[j + 1]. */
typedef struct {
    slong pieces;
    expression **expressions;
    fmpq *breaks;  /* pieces + 1, increasing */
    bool bounded;  /* otherwise the outer two breaks mean nothing, and the end pieces go on */
    bool periodic; /* it repeats what it is from the first break to the last; implies bounded */
    slong jump_count;
    fmpq *jumps; /* pairs of a place and a positive mass, by increasing place */
} weight_function;

typedef enum {
    SPACE_HYPERBOLIC,    /* 1, x, .., x^(n-2), cosh(tension x), sinh(tension x) */
    SPACE_TRIGONOMETRIC, /* 1, x, .., x^(n-2), cos(frequency x), sin(frequency x) */
    SPACE_EXPONENTIAL,   /* exp(rate x) for n + 1 rates, times x, x^2, .. where they repeat */
    SPACE_UNNAMED
} space_kind;

extern const char *const space_names[SPACE_UNNAMED];
extern const char *const space_parameter_names[SPACE_UNNAMED];

typedef struct weight_functions {
    slong count; /* the degree plus 1 */
    space_kind space;
    weight_function *functions; /* NULL for a named space */
    expression *parameter;      /* the tension or the frequency, a constant */
    fmpq *rates;
} weight_functions;

/* With nothing filled in. */
weight_functions *weight_functions_new(slong count, space_kind space);

/* Gives an empty function room for its pieces. */
void weight_function_start(weight_function *w, slong pieces);

/* One expression for each function. */
kn_status weight_functions_parse(weight_functions **result, const char *const *sources, slong count,
                                 kn_error *error);

/* Copying or freeing NULL is allowed. */
weight_functions *weight_functions_copy(const weight_functions *source);
void weight_functions_free(weight_functions *self);

/* Rounds breaks and jumps as knots are rounded, so that those which meet still do. Periodic
 * functions, and the numbers inside expressions, stay as written. False on overflow. */
bool weight_functions_round(weight_functions *self, const arith *ar);

/* For people: "hyperbolic, tension 2", or the expressions. */
void weight_functions_describe(text *out, const weight_functions *self);

/* Where a function is one expression: there w(x) is that expression at x - shift. */
typedef struct {
    const expression *formula;
    fmpq_t shift;
} weight_piece;

/* The piece that holds just right of x, or just left. Initialises piece->shift. */
void weight_piece_at(weight_piece *piece, const weight_function *w, const fmpq_t x, bool left);

/* Lowers `end` to the first break or jump after x, if there is one before it. */
void weight_next_event(fmpq_t end, const weight_function *w, const fmpq_t x);

/* The mass of the jump at x, or NULL. */
const fmpq *weight_jump_at(const weight_function *w, const fmpq_t x);

/* The polynomial that the function is everywhere, or NULL. Jumps do not count. */
const fmpq_poly_struct *weight_polynomial(const weight_function *w);

#endif
