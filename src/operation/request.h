/* A request: an operation, its spline and its arguments. Every argument is a list of exact numbers,
 * so that reading, writing, rounding, drawing and shrinking are loops over one table. */
#ifndef OPERATION_REQUEST_H
#define OPERATION_REQUEST_H

#include "files/spline_write.h"
#include "text/json/json.h"
#include "text/number_list.h"
#include "text/read_options.h"

typedef enum {
    ARG_ALONG,
    ARG_AT,         /* rows of a parameter for each axis */
    ARG_DERIVATIVE, /* one order, or one for each axis */
    ARG_KNOT,       /* one or several */
    ARG_TIMES,
    ARG_BY,
    ARG_INTERVAL,
    ARG_VALUE,
    ARG_LEVEL,
    ARG_POINT,
    ARG_DEGREE,
    ARG_KNOTS,
    ARG_SITES,
    ARG_VALUES,       /* rows of coordinates, one for each site */
    ARG_SITE_WEIGHTS, /* w: the sum of w r^2 is least, for residuals r */
    ARG_ENDS,         /* an end_kind */
    ARG_LEFT,  /* under ENDS_GIVEN: rows of an order and the coordinates of that derivative */
    ARG_RIGHT, /* the same */
    ARGUMENT_KINDS
} argument_kind;

#define ARG(name) (1U << (unsigned)ARG_##name)

typedef enum { ENDS_NOT_A_KNOT, ENDS_NATURAL, ENDS_CLAMPED, ENDS_PERIODIC, ENDS_GIVEN } end_kind;

/* What an argument's numbers are. */
typedef enum {
    ROLE_CHOICE,    /* the index of a name */
    ROLE_COUNT,     /* whole, and at least `least` */
    ROLE_PARAMETER, /* on the axis: they move and scale with the knots */
    ROLE_COORDINATE,
    ROLE_WEIGHT,
    ROLE_CONDITION /* rows of a whole order, then coordinates */
} argument_role;

typedef struct {
    const char *name; /* the key in JSON */
    argument_role role;
    slong length; /* how many numbers it has; 0 for any count */
    slong least;
    slong preset;               /* what request_integer gives if it is absent */
    const char *const *choices; /* up to a NULL */
} argument_type;

extern const argument_type argument_types[ARGUMENT_KINDS];

typedef struct {
    fmpq *at;    /* NULL if the argument is absent */
    slong count; /* of numbers */
    slong width; /* numbers in a row; 1 for a plain list */
} argument_list;

typedef struct operation operation;

/* It owns all that it points to. `operation_request request = {.what = ...};` is empty. */
typedef struct {
    const operation *what;
    kn_spline *spline; /* NULL for a fit */
    argument_list arguments[ARGUMENT_KINDS];
} operation_request;

void request_clear(operation_request *request);

/* Replaces an argument by a copy of these numbers; a count of 0 removes it. */
void request_set(operation_request *request, argument_kind kind, const fmpq *numbers, slong count,
                 slong width);
void request_set_integer(operation_request *request, argument_kind kind, slong value);

/* Set an argument from a choice's name, from an option's text such as 1/2:3, or from JSON. */
kn_status request_choose(operation_request *request, argument_kind kind, const char *name,
                         kn_error *error);
kn_status request_parse_argument(operation_request *request, argument_kind kind,
                                 const char *written, const limits *bounds, kn_error *error);
kn_status request_read_argument(operation_request *request, argument_kind kind,
                                const json_value *value, number_budget *budget, kn_error *error);

static inline slong whole_value(const fmpq *x) {
    return fmpz_get_si(fmpq_numref(x));
}

/* The axes to go along, as bits: the one named, or all. */
unsigned request_axes(const operation_request *request);

/* "derivative" along each axis; if it is absent, `preset` stands for it. */
kn_status request_orders(slong orders[MAX_AXES], const operation_request *request, slong preset,
                         kn_error *error);

/* Of a choice or a count, in a request that request_check accepts. */
slong request_integer(const operation_request *request, argument_kind kind);

/* A copy with every input rounded as a program in this arithmetic reads it; for exact arithmetic, a
 * plain copy. Clear it, even on failure. */
kn_status request_rounded(operation_request *result, const operation_request *request,
                          const arith *ar, kn_error *error);
kn_status request_read_as(operation_request *result, const operation_request *request,
                          number_format inputs, kn_error *error);

/* KN_INVALID if an argument is missing, foreign or misshapen, or the spline does not suit. */
kn_status request_check(const operation_request *request, kn_error *error);

/* From an object; without "operation" it is an evaluation. "comment" and "unwrapped" are ignored.
 * Numbers are as written. The caller adds the file's name. Clear the request, even on failure. */
kn_status request_from_json(operation_request *request, const json_value *object,
                            const read_options *options, kn_error *error);

/* The same without request_check, into a request that may have its operation already. */
kn_status request_read_members(operation_request *request, text *notes, const json_value *object,
                               const read_options *options, kn_error *error);

/* The same from a file, whose name begins each message, under a reading of its inputs. A spline
 * file of any format is an evaluation, whose arguments may be missing. `notes` is as in
 * spline_file_load. */
kn_status request_load(operation_request *request, text *notes, const char *path,
                       number_format inputs, const read_options *options, kn_error *error);

#endif
