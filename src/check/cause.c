#include "check/cause.h"

const char *const cause_names[CAUSE_KINDS] = {
    [CAUSE_ZERO_AT_RIGHT_END] = "zero-at-right-end",
    [CAUSE_NOT_FINITE] = "not-finite",
    [CAUSE_PRINTED_DIGITS] = "printed-digits",
    [CAUSE_LEFT_LIMIT] = "left-limit",
    [CAUSE_RIGHT_LIMIT] = "right-limit",
    [CAUSE_WEIGHTS_IGNORED] = "weights-ignored",
    [CAUSE_WEIGHTS_PREMULTIPLIED] = "weights-premultiplied",
    [CAUSE_HOMOGENEOUS_DERIVATIVE] = "homogeneous-derivative",
    [CAUSE_SNAPPED_TO_KNOT] = "snapped-to-knot",
    [CAUSE_KNOTS_NORMALISED] = "knots-normalised",
    [CAUSE_SINGLE_PRECISION] = "single-precision",
    [CAUSE_MALFORMED_SPLINE] = "malformed-spline",
    [CAUSE_WRONG_DEGREE] = "wrong-degree",
    [CAUSE_WRONG_KNOTS] = "wrong-knots",
    [CAUSE_INPUT_UNCHANGED] = "input-unchanged",
    [CAUSE_KNOTS_NOT_MIRRORED] = "knots-not-mirrored",
    [CAUSE_RESCALED_WITHOUT_FACTOR] = "rescaled-without-factor",
    [CAUSE_WRONG_AXIS] = "wrong-axis",
    [CAUSE_OTHER_ENDS] = "other-ends",
    [CAUSE_WEIGHTS_SQUARED] = "weights-squared",
    [CAUSE_MISSING_ROOT] = "missing-root",
    [CAUSE_FALSE_ROOT] = "false-root",
    [CAUSE_BOX_TOO_SMALL] = "box-too-small",
    [CAUSE_LOCAL_MINIMUM] = "local-minimum",
    [CAUSE_RAISED] = "raised",
    [CAUSE_CRASH] = "crash",
    [CAUSE_TIMEOUT] = "timeout",
    [CAUSE_BAD_REPLY] = "bad-reply",
    [CAUSE_UNEXPLAINED] = "unexplained",
};

// NOLINTBEGIN(bugprone-suspicious-missing-comma): long sentences are split
const char *const cause_advice[CAUSE_KINDS] = {
    [CAUSE_ZERO_AT_RIGHT_END] = "Every basis function is taken as 0 at the right end of the "
                                "domain. Use the last span that is not empty there.",
    [CAUSE_NOT_FINITE] = "The result is NaN or infinite, and the true value is not.",
    [CAUSE_PRINTED_DIGITS] = "The values agree as far as they are printed, which is not far enough "
                             "to pass. Print parameters and values with %.17g or %a.",
    [CAUSE_LEFT_LIMIT] = "At a knot the result is the limit from the left.",
    [CAUSE_RIGHT_LIMIT] = "At a knot the result is the limit from the right.",
    [CAUSE_WEIGHTS_IGNORED] = "The result is that of the spline without its weights.",
    [CAUSE_WEIGHTS_PREMULTIPLIED] = "The points are taken as already multiplied by their weights.",
    [CAUSE_HOMOGENEOUS_DERIVATIVE] =
        "The homogeneous spline is differentiated, but the quotient rule is not applied.",
    [CAUSE_SNAPPED_TO_KNOT] =
        "The result is the value at a nearby knot, or that of the piece beyond "
        "it. Compare parameters with knots exactly, without a tolerance.",
    [CAUSE_KNOTS_NORMALISED] = "The result is that of the spline with its knots mapped to [0, 1].",
    [CAUSE_SINGLE_PRECISION] =
        "The result is as good as single precision allows. If that is intended, give --inputs f32.",
    [CAUSE_MALFORMED_SPLINE] = "The result is no spline of the kind that was asked for.",
    [CAUSE_WRONG_DEGREE] = "The result does not have the degree that the operation promises.",
    [CAUSE_WRONG_KNOTS] = "The result does not have the knots that the operation promises.",
    [CAUSE_INPUT_UNCHANGED] = "The result is the input, unchanged.",
    [CAUSE_KNOTS_NOT_MIRRORED] =
        "The points are reversed, but each knot t must also become a + b - t.",
    [CAUSE_RESCALED_WITHOUT_FACTOR] =
        "The domain is rescaled, and the factor of the chain rule is left out.",
    [CAUSE_WRONG_AXIS] = "The result is that of the operation along another axis.",
    [CAUSE_OTHER_ENDS] = "The result is the fit with other end conditions.",
    [CAUSE_WEIGHTS_SQUARED] = "The weights multiply the residuals, and not their squares.",
    [CAUSE_MISSING_ROOT] = "A simple root, well apart from all others, is not among the results.",
    [CAUSE_FALSE_ROOT] = "One of the results is not near any root.",
    [CAUSE_BOX_TOO_SMALL] = "Part of the curve lies outside the box.",
    [CAUSE_LOCAL_MINIMUM] =
        "The point is nearer than its neighbours, but is not the nearest of all.",
    [CAUSE_RAISED] = "The library refused or raised on a valid input.",
    [CAUSE_CRASH] = "The program ended without answering.",
    [CAUSE_TIMEOUT] = "The program did not answer in time.",
    [CAUSE_BAD_REPLY] = "The answer is not one line of numbers, nor the word skip.",
    [CAUSE_UNEXPLAINED] = "No known fault gives this result.",
};
// NOLINTEND(bugprone-suspicious-missing-comma)
