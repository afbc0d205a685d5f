/* Real functions of x, written as in "1 + x^2", "exp(-2*x)" or "x^(-1/2)". Numbers are exact.
 * There are + - * / ^ (or **), brackets, pi and e, and exp, log (or ln), sqrt, abs, sin, cos, tan,
 * cot, sec, csc, their hyperbolic namesakes and atan. An expression never changes once it is made.
 */
#ifndef NUMBER_EXPRESSION_H
#define NUMBER_EXPRESSION_H

#include "number/limits.h"

/* The other functions are written in terms of these. */
typedef enum {
    NODE_POLYNOMIAL, /* with rational coefficients; constants and x too */
    NODE_PI,
    NODE_ADD,
    NODE_SUB,
    NODE_MUL,
    NODE_DIV,
    NODE_POWER, /* a rational exponent; unless that is whole, the base may not be negative */
    NODE_ABS,
    NODE_EXP,
    NODE_LOG,
    NODE_SIN,
    NODE_COS,
    NODE_SINH,
    NODE_COSH,
    NODE_ATAN
} node_kind;

typedef struct {
    node_kind kind;
    slong left; /* the operands, which are earlier nodes; a function has both the same */
    slong right;
    fmpq_poly_t polynomial;
    fmpq_t exponent;
} expression_node;

typedef struct {
    char *source;
    expression_node *nodes; /* the last is the whole expression */
    slong count;
} expression;

static inline bool node_is_leaf(const expression_node *node) {
    return node->kind == NODE_POLYNOMIAL || node->kind == NODE_PI;
}

/* On failure *result is NULL, and the message quotes the text and names the character. */
kn_status expression_parse(expression **result, const char *source, const limits *bounds,
                           kn_error *error);
expression *expression_copy(const expression *source);
void expression_free(expression *self);

/* The polynomial that the expression is written as, or NULL. */
const fmpq_poly_struct *expression_polynomial(const expression *self);

bool expression_is_constant(const expression *self);

/* An enclosure, which is not finite where the function is undefined or `bits` are too few. */
void expression_ball(arb_t value, const expression *self, const fmpq_t x, slong bits);

/* The value, if every step to it is defined, rational and of moderate size; otherwise false. */
bool expression_exact(fmpq_t value, const expression *self, const fmpq_t x);

/* The same for the first `length` Taylor coefficients at x. */
bool expression_exact_series(fmpq_poly_t series, const expression *self, const fmpq_t x,
                             slong length);

/* One step of that: a node that is no leaf, from the series of its operands. */
bool node_exact_series(fmpq_poly_t series, const expression_node *node, const fmpq_poly_t left,
                       const fmpq_poly_t right, slong length);

/* base^exponent, if that is real, rational and of moderate size. */
bool rational_power(fmpq_t result, const fmpq_t base, const fmpq_t exponent);

/* p(centre + step z), as a polynomial in z. */
void polynomial_about(fmpq_poly_t result, const fmpq_poly_t p, const fmpq_t centre,
                      const fmpq_t step);

/* The bits of the largest numerator and of the denominator together. */
slong polynomial_bits(const fmpq_poly_t p);

#endif
