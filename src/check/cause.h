/* Why a result is wrong. */
#ifndef CHECK_CAUSE_H
#define CHECK_CAUSE_H

/* Of causes that explain equally many rows, the first here is named. */
typedef enum {
    CAUSE_ZERO_AT_RIGHT_END,
    CAUSE_NOT_FINITE,
    CAUSE_PRINTED_DIGITS,
    CAUSE_LEFT_LIMIT,
    CAUSE_RIGHT_LIMIT,
    CAUSE_WEIGHTS_IGNORED,
    CAUSE_WEIGHTS_PREMULTIPLIED,
    CAUSE_HOMOGENEOUS_DERIVATIVE,
    CAUSE_SNAPPED_TO_KNOT,
    CAUSE_KNOTS_NORMALISED,
    CAUSE_SINGLE_PRECISION,
    CAUSE_RAISED,
    CAUSE_CRASH,
    CAUSE_TIMEOUT,
    CAUSE_BAD_REPLY,
    CAUSE_UNEXPLAINED,
    CAUSE_KINDS
} cause;

extern const char *const cause_names[CAUSE_KINDS];

/* What happened, and what to do about it, in a sentence or two. */
extern const char *const cause_advice[CAUSE_KINDS];

#endif
