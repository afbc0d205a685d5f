/* The grade of another program's answer to a request. docs/checking-operations.md has the rules. */
#ifndef CHECK_OPERATION_H
#define CHECK_OPERATION_H

#include "check/cause.h"
#include "number/grade.h"
#include "operation/operation.h"
#include "text/picture/chart.h"

/* A spline, or numbers, or neither: the program says that there is no answer, or no root. It owns
 * what it points to. All zeros is that empty answer. */
typedef struct {
    kn_spline *spline; /* segments are joined */
    bool unplaced;     /* the segments all had one domain, so only their order counts */
    double *numbers;   /* release with flint_free */
    slong count;
    kn_error flaw; /* if not empty: it has the form of a spline, but is none, for this reason */
    slong digits;  /* that the numbers seem to have been printed with; or 0 */
} program_answer;

/* From a file's content or an adapter's line: numbers, separated or as JSON; a spline in any
 * format; or a JSON array of segments. Numbers are rounded to `inputs`. KN_INVALID if it is none of
 * these; each message begins with `name`. Clear the answer, even on failure. */
kn_status program_answer_parse(program_answer *answer, const char *bytes, size_t length,
                               const char *name, number_format inputs, const read_options *options,
                               kn_error *error);
kn_status program_answer_read(program_answer *answer, text_source *input, number_format inputs,
                              const read_options *options, kn_error *error);

/* Makes an empty answer that of these segments or patches, of which there is one at least. It takes
 * them over, but not the array. Each keeps points of its own, so gaps between them stay. Unless
 * they are alike and tile a domain, or are curves that all have one domain, the answer gets a flaw.
 */
void program_answer_join(program_answer *answer, kn_spline **segments, slong count,
                         const limits *bounds);

void program_answer_clear(program_answer *answer);

/* What passes, but is worth a remark. */
typedef enum {
    NOTE_DOMAIN_MOVED,
    NOTE_WEIGHTS_SCALED,
    NOTE_CONSTANT,
    NOTE_EXTRA_KNOTS,
    NOTE_LOST_DIGITS,
    NOTE_LEFT_LIMIT,
    NOTE_LOOSE_BOX,
    NOTE_DOUBTFUL_ROOTS,
    NOTE_ROOTS_UNSORTED,
    NOTE_NO_EXACT_ANSWER,
    NOTE_UNCLAMPED_END,
    NOTE_KINDS
} answer_note;

extern const char *const note_names[NOTE_KINDS];
extern const char *const note_meanings[NOTE_KINDS];

enum { ANSWER_CHARTS = 2 };

/* All zeros: doubles, and the default tolerance and limits. */
typedef struct {
    number_format format; /* of the program's arithmetic */
    double tolerance;     /* for what is found by iteration, as a part of the curve's size */
    query ask;            /* its side and outside rule, for values and bases */
    bool side_given;
    const limits *bounds;
    chart *charts; /* NULL, or ANSWER_CHARTS empty ones to draw in, which the caller clears */
} grading_options;

/* Plain data. */
typedef struct {
    command_outcome outcome; /* OUTCOME_UNDECIDED: nothing fails, and nothing is verified */
    grade mark;              /* normwise for any pass; else inaccurate or wrong */
    cause fault;             /* of a failure */
    unsigned notes;          /* bit n stands for note n */
    slong count;             /* numbers compared */
    slong unverified;        /* those among them whose tolerance is too wide to mean anything */
    kn_error detail; /* a sentence: where they part and by how much, or what else is amiss */

    /* The number that uses most of its tolerance. */
    double excess; /* error / tolerance; infinite for an answer of the wrong shape */
    double got, expected, allowed;
    slong coordinate;
    int axes; /* of `at`; 0 if it has no place */
    double at[MAX_AXES];
} operation_verdict;

/* The request has been read as the program saw it. If it has no answer, the empty answer passes.
 * Fails only if the request is malformed or too much work. Safe among threads. */
kn_status check_operation(operation_verdict *found, const operation_request *request,
                          const program_answer *answer, const grading_options *options,
                          kn_error *error);

/* Why a sound program in this format may raise an error, or give NaN or no spline; or NULL. */
const char *excuse_for_breakdown(const operation_request *request, number_format format,
                                 const limits *bounds);

#endif
