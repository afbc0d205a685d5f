/* The table of operations, which the commands, `apply`, `check`, `audit`, `vectors`, the help and
 * the C interface all read. An operation is a file that defines `const operation NAME_operation`,
 * and a line in operation.c. */
#ifndef OPERATION_OPERATION_H
#define OPERATION_OPERATION_H

#include "command/command.h"
#include "operation/answer.h"
#include "operation/request.h"
#include "scheme/net.h"

/* What makes a program's answer sound; src/check has a grader for each. */
typedef enum {
    AS_VALUES,
    AS_BASIS,
    AS_REFINEMENT,
    AS_REDUCTION,
    AS_REVERSAL,
    AS_DERIVATIVE,
    AS_ANTIDERIVATIVE,
    AS_INTERPOLANT,
    AS_LEAST_SQUARES,
    AS_INTEGRAL,
    AS_ROOTS,
    AS_BOX,
    AS_LENGTH,
    AS_NEAREST,
    GRADING_KINDS
} grading;

/* What an operation takes and does. request_check enforces all but NEEDS_NO_WEIGHTS. */
enum {
    NEEDS_NO_SPLINE = 1U << 0U,
    NEEDS_CURVE = 1U << 1U,
    NEEDS_SEVERAL_AXES = 1U << 2U,
    NEEDS_SCALAR = 1U << 3U,
    NEEDS_NO_WEIGHTS = 1U << 4U,
    TAKES_BASIS = 1U << 5U, /* a spline without points will do */
    TAKES_WEIGHT_FUNCTIONS = 1U << 6U,
    TAKES_ALL_AXES = 1U << 7U, /* on a surface or volume, "along" may be absent */
    IS_LINEAR = 1U << 8U,      /* it runs in every arithmetic */
    KEEPS_FUNCTION = 1U << 9U  /* the answer equals the input, where both are defined */
};

/* What makes a case hard, beyond the knots, points and weights that are hard for evaluation. */
enum {
    HARD_AT_KNOTS = 1U << 0U,      /* parameters at, and an ulp from, a knot or an end */
    HARD_MULTIPLICITY = 1U << 1U,  /* "times" up to full multiplicity */
    HARD_NEARLY_LOWER = 1U << 2U,  /* a piece that is nearly of a lower degree */
    HARD_LEVEL_AT_KNOT = 1U << 3U, /* a root at a knot */
    HARD_ANY_INTERVAL = 1U << 4U,  /* backwards, or over several periods */
    HARD_UNSORTED_SITES = 1U << 5U,
    HARD_REPEATED_SITES = 1U << 6U
};

typedef kn_status operation_function(operation_answer *answer, const operation_request *request,
                                     const operation_mode *mode, kn_error *error);

struct operation {
    /* First, so that its `run` finds the row. Its name is the operation's; `run` is NULL where a
     * command of that name has a file of its own. */
    command command;
    unsigned required, optional; /* sets of ARG(NAME) */
    unsigned traits;
    operation_function *answer; /* gets a request that is checked and rounded */
    grading grading;
    unsigned hard;
    /* Or NULL. It has an answer only on what that operation, with the same arguments, gave: so a
     * case is drawn by applying that one, and a grade must allow for the condition of undoing it.
     */
    const operation *undoes;
};

/* What the commands of all rows have in common. `more` names further shared settings. */
#define OPERATION_COMMAND(its_name, more)                                                        \
    .name = (its_name), .rank = 45, .operands = "FILE", .least_operands = 1, .most_operands = 1, \
    .shared = more " round inputs id homogeneous format", .run = operation_run
#define ALONG_OPTION \
    { "along", "u|v|w", "the axis of a surface or a volume", false }

#define EVERY_AXIS_OPTION \
    { "along", "u|v|w", "only this axis of a surface or a volume", false }

/* Runs an operation on curves along the request's axes; the request is its arguments. */
static inline kn_status answer_along(operation_answer *answer, const operation_request *request,
                                     net_map *map, const operation_mode *mode, kn_error *error) {
    return spline_map(&answer->made, request->spline, request_axes(request), map, request,
                      &mode->ar, mode->bounds, error);
}

kn_status operation_run(invocation *call, kn_error *error);

/* Prints the answer; or says why there is none, and sets the outcome. */
kn_status call_apply(invocation *call, const operation_request *request, kn_error *error);

/* Whether the answer is a spline, and not numbers. */
static inline bool gives_spline(const operation_request *request) {
    grading kind = request->what->grading;
    return kind == AS_INTEGRAL ? request->spline != NULL && request->spline->axes > 1
                               : AS_REFINEMENT <= kind && kind <= AS_LEAST_SQUARES;
}

/* Evaluation is first. NULL past the last, or for an unknown name. */
const operation *operation_at(slong index);
const operation *operation_named(const char *name);

/* As operation_named; a refusal suggests the nearest name. */
kn_status parse_operation(const operation **what, const char *name, kn_error *error);

/* The commands that the table gives; NULL past the last. */
const command *operation_command_at(slong index);

/* KN_UNDEFINED says that there is no answer, and the message why and where; KN_INVALID that the
 * request is malformed. If several points are nearest, the answer still holds the first of them.
 * Clear the answer, even on failure. */
kn_status operation_apply(operation_answer *answer, const operation_request *request,
                          const operation_mode *mode, kn_error *error);

/* A spline file, or {"values": ["...", ...]}, as the member `key`. */
void json_put_answer(json_writer *w, const char *key, const operation_answer *answer,
                     const spline_style *style);

/* The conditions that "ends" stands for at one end (ARG_LEFT or ARG_RIGHT), as rows like those of
 * ARG_LEFT; none for not-a-knot and periodic ends. Release with rationals_free. */
argument_list end_conditions(const operation_request *request, argument_kind end);

/* The space that a fit's request resolves to, without solving: a curve without points. */
kn_status fit_space(kn_spline **space, const operation_request *request, const limits *bounds,
                    kn_error *error);

#endif
