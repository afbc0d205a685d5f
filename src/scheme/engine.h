/* Runs one scheme in one arithmetic on spans that the caller has chosen, with no conversion and no
 * search. scheme_run.h does both. */
#ifndef SCHEME_ENGINE_H
#define SCHEME_ENGINE_H

#include "scheme/scheme.h"
#include "scheme/tableau.h"
#include "spline/locate.h"

/* The coefficients to run on: the points; unit vectors, which yield the basis; or the weights,
 * which yield the denominator. */
typedef enum { WINDOW_POINTS, WINDOW_BASIS, WINDOW_WEIGHTS } window_content;

static inline window_content window_content_of(const query *ask) {
    return ask->basis ? WINDOW_BASIS : WINDOW_POINTS;
}

static inline slong window_width(const kn_spline *spline, window_content content) {
    return content == WINDOW_WEIGHTS
               ? 1
               : query_width(spline, &(query){.basis = content == WINDOW_BASIS});
}

/* The spline, and the arithmetic's meter, must outlive the engine. */
typedef struct {
    const kn_spline *spline;
    const scheme *method;
    arith ar;
    window_content content;
    slong derivative[MAX_AXES];
} engine_task;

typedef struct engine engine;

typedef struct {
    engine *(*create)(const engine_task *task);
    void (*destroy)(engine *self);
    /* Converts the data of these spans, none of them NO_SPAN; free if they are loaded already.
     */
    void (*load)(engine *self, const slong spans[MAX_AXES]);
    /* One value, window_width numbers, at `at`, one number an axis. KN_UNDEFINED if a divisor is 0
     * and KN_UNDECIDED if it is a ball around 0; the message then names that divisor. */
    kn_status (*run)(void *value, engine *self, const void *at, tableau *record, kn_error *error);
} engine_operations;

const engine_operations *engine_for(const arith *ar);

TYPED_DECLARE(const engine_operations, engine_operations);

#endif
