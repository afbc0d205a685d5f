/* The arithmetics, as seen from code that is not written for one of them. Such code holds values
 * as untyped vectors; num.h is the view from inside a recurrence. */
#ifndef NUMBER_ARITH_H
#define NUMBER_ARITH_H

#include "number/print.h"

typedef enum {
    ARITH_EXACT,   /* fmpq */
    ARITH_F64,     /* double */
    ARITH_F32,     /* float */
    ARITH_F16,     /* double, rounded after each operation */
    ARITH_BF16,    /* likewise, and by the same code */
    ARITH_MPFR,    /* __mpfr_struct */
    ARITH_BALL,    /* arb_struct */
    ARITH_TWOFOLD, /* twofold: the fast reference's own balls, not offered to users */
    ARITH_KINDS
} arith_kind;

/* Exact, MPFR and ball operations count themselves here; the native ones stay free of it. */
typedef struct {
    slong additions; /* subtractions too */
    slong multiplications;
    slong divisions;
    /* An exact result of n words adds n^1.5, about the cost of its gcd. Once past a positive
     * work_limit, exact operations return 1 without computing, and the caller must give up. */
    slong work;
    slong work_limit;
} arith_meter;

static inline bool meter_is_exhausted(const arith_meter *meter) {
    return meter != NULL && meter->work_limit > 0 && meter->work > meter->work_limit;
}

typedef struct {
    arith_kind kind;
    slong bits;         /* of ARITH_MPFR and ARITH_BALL */
    arith_meter *meter; /* or NULL */
} arith;

/* A file NAME.typed.c is compiled once for each arithmetic, and there TYPED(name) is that
 * arithmetic's version of a function. Other code declares all versions, given the function's type,
 * and makes an array of them that arith_kind indexes. */
#define TYPED_DECLARE(type, name)                                                            \
    extern type name##_exact, name##_f64, name##_f32, name##_half, name##_mpfr, name##_ball, \
        name##_twofold
#define TYPED_TABLE(name)                                                                  \
    {                                                                                      \
        &name##_exact, &name##_f64, &name##_f32, &name##_half, &name##_half, &name##_mpfr, \
            &name##_ball, &name##_twofold                                                  \
    }

/* As --arith spells it. */
excerpt arith_name(const arith *ar);

/* The first arithmetics are the formats, in their order. */
_Static_assert((int)ARITH_MPFR == (int)FORMAT_KINDS, "an arithmetic for each format");

static inline arith arith_of_format(number_format format) {
    return (arith){.kind = (arith_kind)format};
}

/* FORMAT_WRITTEN, if it has none. */
static inline number_format arith_format(const arith *ar) {
    return ar->kind < ARITH_MPFR ? (number_format)ar->kind : FORMAT_WRITTEN;
}

/* The binary formats and mpfr: those that round their inputs and err. */
static inline bool arith_is_floating(const arith *ar) {
    return ar->kind != ARITH_EXACT && ar->kind <= ARITH_MPFR;
}

/* The precision of a floating arithmetic. */
static inline slong arith_precision(const arith *ar) {
    return arith_format(ar) != FORMAT_WRITTEN ? facts_of(arith_format(ar)).precision : ar->bits;
}

/* Rounds x in place as a floating arithmetic would on reading it. False on overflow. */
bool arith_round(fmpq_t x, const arith *ar);

/* Vectors of values, of the type that `ar` names. A new one holds zeros. */
void *values_new(slong count, const arith *ar);
void values_free(void *values, slong count, const arith *ar);
void values_set(void *values, slong index, const fmpq_t x, const arith *ar);

/* The value, or a ball's midpoint, exactly. False, and no result, if it is not finite. */
bool values_get(fmpq_t x, const void *values, slong index, const arith *ar);

void values_print(text *out, const void *values, slong index, const arith *ar);

/* Rounded as `target` says, if it is set. False, with nothing printed, for a ball that is too wide.
 */
bool values_print_rounded(text *out, const void *values, slong index, const arith *ar,
                          rounding target);

/* What values.typed.c provides for the functions above. */
typedef struct {
    void *(*create)(slong count, const arith *ar);
    void (*destroy)(void *values, slong count);
    void (*set)(void *values, slong index, const fmpq_t x, const arith *ar);
    bool (*get)(fmpq_t x, const void *values, slong index);
    void (*print)(text *out, const void *values, slong index, const arith *ar);
} value_operations;

TYPED_DECLARE(const value_operations, value_operations);

#endif
