/* At a knot, a sound program may answer from the piece on the other side: because it takes limits
 * from the left, or because it rounded when it moved the parameter by periods. */
#ifndef CHECK_CONVENTIONS_H
#define CHECK_CONVENTIONS_H

#include "check/judge.h"

typedef struct {
    query ask;
    bool side_given;      /* otherwise a limit from the left passes too */
    number_format inputs; /* how the spline and the parameters were read, for the report */
    number_format format; /* of the results */
    pass_mark required;
    limits bounds;
} check_options;

typedef enum { PIECE_OWN, PIECE_LEFT, PIECE_WRAPPED, PIECE_KINDS } piece_kind;

typedef struct {
    check_options options;
    judge sound;
    judge from_left; /* started on demand */
    fmpq *scratch;
} referee;

/* Clear it either way. */
kn_status referee_init(referee *self, const kn_spline *spline, const check_options *options,
                       kn_error *error);
void referee_clear(referee *self);

/* The row's verdict, and the piece that it was graded against. */
kn_status referee_row(verdict *found, piece_kind *piece, referee *self, const result_row *row,
                      kn_error *error);

#endif
