#include "command/command.h"
#include "tchebycheff/critical_length.h"
#include "tchebycheff/tchebycheff.h"

enum { DEFAULT_DIGITS = 30, SPARE_BITS = 32 };

typedef struct {
    int space;
    slong degree;
    text length; /* empty if it is infinite */
} finding;

static void report_length(report *r, const void *result) {
    const finding *found = result;
    bool finite = found->length.length > 0;
    const char *length = finite ? text_string(&found->length) : "inf";
    report_string(r, "space", NULL, space_names[found->space]);
    report_integer(r, "degree", NULL, found->degree);
    report_string(r, "critical_length", NULL, length);
    if (finite) {
        report_line(r, "%s", length);
    } else {
        report_line(r, "inf: the %s space has no finite critical length, and takes any knots",
                    space_names[found->space]);
    }
}

static kn_status round_length(finding *found, const settings *given, kn_error *error) {
    rounding target =
        rounding_is_set(given->round) ? given->round : (rounding){.digits = DEFAULT_DIGITS};
    arb_t length;
    arb_init(length);
    kn_status status = KN_OK;
    for (slong bits = rounding_bits(target) + SPARE_BITS;
         status == KN_OK && found->length.length == 0; bits *= 2) {
        status = limit_check(&given->bounds, LIMIT_PRECISION, bits, "the precision needed", error);
        if (status == KN_OK) {
            critical_length(length, found->degree, bits);
            (void)print_rounded_ball(&found->length, length, target);
        }
    }
    arb_clear(length);
    return status;
}

static kn_status find_length(finding *found, const invocation *call, kn_error *error) {
    const char *space = call_value(call, "space");
    if (space == NULL || call_value(call, "degree") == NULL) {
        return FAIL(error, KN_INVALID,
                    "give the space and its degree, as in --space trigonometric --degree 5");
    }
    TRY_AT(parse_choice(&found->space, space, space_names, SPACE_UNNAMED, error), error, "--space");
    TRY(call_integer(&found->degree, call, "degree", found->space == SPACE_EXPONENTIAL ? 0 : 2,
                     WORD_MAX, error));
    TRY(limit_check(&call->settings.bounds, LIMIT_DEGREE, found->degree, "the degree", error));
    return found->space == SPACE_TRIGONOMETRIC ? round_length(found, &call->settings, error)
                                               : KN_OK;
}

static kn_status run(invocation *call, kn_error *error) {
    finding found = {0};
    kn_status status = find_length(&found, call, error);
    if (status == KN_OK) {
        call_report(call, report_length, &found);
    }
    text_free(&found.length);
    return status;
}

const command critical_length_command = {
    .name = "critical-length",
    .rank = 80,
    .operands = "--space NAME --degree N",
    .summary = "how long a span of a named space may be, to proved digits",
    .details =
        "Prints the critical length for design: the space has a totally positive Bernstein basis\n"
        "on every shorter interval, and on no other.\n"
        "The trigonometric space of degree N holds 1, x, ..., x^(N-2), cos x and sin x; for "
        "another\n"
        "frequency, divide the length by it. Ball arithmetic proves each digit: 30 of them, or\n"
        "those of --round. The other spaces have no finite length.",
    .examples =
        "knotary critical-length --space trigonometric --degree 5\n"
        "knotary critical-length --space trigonometric --degree 8 --round 100 --format json",
    .options = (const command_option[]){{"space", "trigonometric|hyperbolic|exponential",
                                         "the space, as a spline file names it", false},
                                        {"degree", "N", "its dimension less 1", false},
                                        {0}},
    .shared = "round format",
    .run = run,
};
