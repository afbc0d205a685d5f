/* Which causes explain a failing row. A cause explains a row only if recomputing under it gives
 * every number of the row, to within a sound program's error and the table's printed digits. */
#ifndef CHECK_DIAGNOSE_H
#define CHECK_DIAGNOSE_H

#include "check/printed.h"
#include "check/suspects.h"

/* What is known of the table as a whole. */
typedef struct {
    printed_precision parameters;
    printed_precision results;
    bool beyond_single; /* some result is no float, and has more digits than a float's text */
    bool parameters_beyond_single; /* the same of some parameter */
} table_traits;

/* Parameters of so many digits may well have been rounded in print. */
enum { TELLING_DIGITS = 5 };

/* Bit c stands for cause c. */
typedef uint64_t cause_set;
#define CAUSE_BIT(c) ((cause_set)1 << (unsigned)(c))
#define ANY_CAUSE (CAUSE_BIT(CAUSE_KINDS) - 1)
/* Faults that printing imitates: a knot that is printed short looks like a parameter snapped to it,
 * and few digits like a float. Where both fit, these are no evidence against the program. */
#define LIKE_PRINTING (CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT) | CAUSE_BIT(CAUSE_SINGLE_PRECISION))
#define EITHER_LIMIT (CAUSE_BIT(CAUSE_LEFT_LIMIT) | CAUSE_BIT(CAUSE_RIGHT_LIMIT))
/* The faults that show at certain places only. */
#define AT_PLACES \
    (EITHER_LIMIT | CAUSE_BIT(CAUSE_SNAPPED_TO_KNOT) | CAUSE_BIT(CAUSE_ZERO_AT_RIGHT_END))
/* The row is explained if the parameters were printed more coarsely than the results, */
#define COARSE_PARAMETER CAUSE_BIT(CAUSE_KINDS)
/* and that takes a good part of their last place, */
#define COARSE_PARAMETER_NEEDED CAUSE_BIT(CAUSE_KINDS + 1)
/* or only a few ulps, as when 3 * 0.1 is printed as 0.3. */
#define NEARLY_EXACT_PARAMETER CAUSE_BIT(CAUSE_KINDS + 2)
/* Unlike 2.5, the parameter is no short binary fraction. */
#define DECIMAL_PARAMETER CAUSE_BIT(CAUSE_KINDS + 3)
/* Printed digits explain the row, but a fault does with less excuse. */
#define FAULT_FITS_BETTER CAUSE_BIT(CAUSE_KINDS + 4)
/* A fault fits so closely that a result which is wrong at random would do so once in 8 times, */
#define SUGGESTIVE_FIT CAUSE_BIT(CAUSE_KINDS + 5)
/* or once in 1,000. Without either, the row is no evidence of the faults that fit it. */
#define TELLING_FIT CAUSE_BIT(CAUSE_KINDS + 6)
/* What the row looks like: every result is 0; or else it is graded as wrong. */
#define ROW_OF_ZEROS CAUSE_BIT(CAUSE_KINDS + 7)
#define WRONG_ROW CAUSE_BIT(CAUSE_KINDS + 8)

typedef struct diagnostician diagnostician;

/* The judge must outlive it. */
diagnostician *diagnostician_new(const judge *sound, const table_traits *traits, pass_mark required,
                                 const limits *bounds);
void diagnostician_free(diagnostician *self);

cause_set diagnose_row(diagnostician *self, const result_row *row, const verdict *failure);

#endif
