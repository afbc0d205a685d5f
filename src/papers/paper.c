#include "papers/paper.h"

#include "number/memory.h"
#include "number/parse.h"

enum { NARROW_EXPONENT = -64, SHOWN_BITS = 64 };

/* What a finding borrows until it is added. */
typedef struct {
    finding_kind kind;
    const char *printed;
    const char *computed;
    const char *verdict;
    bool passes;
} outcome;

__attribute__((format(printf, 3, 0))) static void add(reproduction *r, outcome found,
                                                      const char *subject, va_list arguments) {
    text words = {0};
    text_vprintf(&words, subject, arguments);
    r->findings = reserve(r->findings, &r->capacity, r->count + 1, sizeof(finding));
    r->findings[r->count++] =
        (finding){.kind = found.kind,
                  .place = r->place,
                  .subject = string_copy(text_string(&words)),
                  .printed = found.printed != NULL ? string_copy(found.printed) : NULL,
                  .computed = string_copy(found.computed),
                  .verdict = found.verdict,
                  .passes = found.passes};
    text_free(&words);
}

/* The numbers that round to what is printed: [range[0], range[1]], one point unless a decimal. */
static fmpq *printed_range(reproduction *r, const char *printed) {
    fmpq *range = rationals_new(2);
    text half_unit = {0}; /* of 1.25e3, it is 0.005e3 */
    const char *point = strchr(printed, '.');
    text_add(&half_unit, "0");
    if (point != NULL) {
        size_t decimals = strspn(point + 1, "0123456789");
        text_printf(&half_unit, ".%0*d%s", (int)decimals + 1, 5, point + 1 + decimals);
    }
    fmpq_t slack;
    fmpq_init(slack);
    if (paper_ok(r, parse_number(range, printed, strlen(printed), NULL, &r->error)) &&
        paper_ok(r,
                 parse_number(slack, half_unit.data, (size_t)half_unit.length, NULL, &r->error))) {
        fmpq_add(range + 1, range, slack);
        fmpq_sub(range, range, slack);
    }
    fmpq_clear(slack);
    text_free(&half_unit);
    return range;
}

static outcome value_outcome(const char *printed, const text *shown, bool agrees) {
    return (outcome){FINDING_VALUE, printed, text_string(shown), agrees ? "agrees" : "DISAGREES",
                     agrees};
}

void paper_value(reproduction *r, const char *printed, const fmpq_t computed, const char *subject,
                 ...) {
    fmpq *range = printed_range(r, printed);
    bool agrees = fmpq_cmp(range, computed) <= 0 && fmpq_cmp(computed, range + 1) <= 0;
    text shown = {0};
    print_rational(&shown, computed);
    va_list arguments;
    va_start(arguments, subject);
    add(r, value_outcome(printed, &shown, agrees), subject, arguments);
    va_end(arguments);
    text_free(&shown);
    rationals_free(range, 2);
}

static bool enclosure_agrees(const fmpq *range, const arb_t computed) {
    if (!arb_is_finite(computed)) {
        return false;
    }
    if (fmpq_equal(range, range + 1)) {
        return arb_contains_fmpq(computed, range) &&
               mag_cmp_2exp_si(arb_radref(computed), NARROW_EXPONENT - 1) < 0;
    }
    fmpq *ends = rationals_new(2);
    ball_ends(ends, ends + 1, computed);
    bool agrees = fmpq_cmp(range, ends) <= 0 && fmpq_cmp(ends + 1, range + 1) <= 0;
    rationals_free(ends, 2);
    return agrees;
}

void paper_enclosed_value(reproduction *r, const char *printed, const arb_t computed,
                          const char *subject, ...) {
    fmpq *range = printed_range(r, printed);
    text shown = {0};
    print_ball(&shown, computed, SHOWN_BITS);
    va_list arguments;
    va_start(arguments, subject);
    add(r, value_outcome(printed, &shown, enclosure_agrees(range, computed)), subject, arguments);
    va_end(arguments);
    text_free(&shown);
    rationals_free(range, 2);
}

void paper_identity(reproduction *r, tally counts, const char *subject, ...) {
    bool holds = counts.cases > 0 && counts.failures == 0;
    text shown = {0};
    text_printf(&shown, "%ld of %ld cases", counts.cases - counts.failures, counts.cases);
    va_list arguments;
    va_start(arguments, subject);
    add(r, (outcome){FINDING_IDENTITY, NULL, text_string(&shown), holds ? "holds" : "FAILS", holds},
        subject, arguments);
    va_end(arguments);
    text_free(&shown);
}

bool erratum_equal(erratum_case *c, const fmpq *stated, const fmpq *found) {
    print_rational(&c->stated, stated);
    print_rational(&c->found, found);
    return fmpq_equal(stated, found);
}

void paper_erratum(reproduction *r, erratum_trial *trial, const char *subject, ...) {
    erratum_case readings[2] = {{.r = r}, {.r = r, .corrected = true}};
    bool refuted = !trial(readings);
    bool mended = trial(readings + 1);
    const char *verdict = !refuted ? "NOT CONFIRMED" : mended ? "confirmed" : "CORRECTION FAILS";
    va_list arguments;
    va_start(arguments, subject);
    add(r,
        (outcome){FINDING_ERRATUM, text_string(&readings->stated), text_string(&readings->found),
                  verdict, refuted && mended},
        subject, arguments);
    va_end(arguments);
    for (int i = 0; i < 2; i++) {
        text_free(&readings[i].stated);
        text_free(&readings[i].found);
    }
}

void paper_claim(reproduction *r, claim_verdict verdict, const char *measured, const char *subject,
                 ...) {
    static const char *const verdicts[] = {"holds", "holds in part", "fails"};
    va_list arguments;
    va_start(arguments, subject);
    add(r, (outcome){FINDING_CLAIM, NULL, measured, verdicts[verdict], true}, subject, arguments);
    va_end(arguments);
}

void paper_observation(reproduction *r, const char *measured, const char *subject, ...) {
    va_list arguments;
    va_start(arguments, subject);
    add(r, (outcome){FINDING_OBSERVATION, NULL, measured, "observed", true}, subject, arguments);
    va_end(arguments);
}

chart *paper_figure(reproduction *r, const char *title) {
    r->figures = reserve(r->figures, &r->figure_capacity, r->figure_count + 1, sizeof(chart));
    r->figures[r->figure_count] = (chart){.title = title};
    return r->figures + r->figure_count++;
}

bool paper_ok(reproduction *r, kn_status status) {
    if (r->status == KN_OK) {
        r->status = status;
    }
    return status == KN_OK;
}

slong reproduction_failures(const reproduction *r) {
    slong failures = 0;
    for (slong i = 0; i < r->count; i++) {
        failures += !r->findings[i].passes;
    }
    return failures;
}

void reproduction_free(reproduction *r) {
    for (slong i = 0; i < r->count; i++) {
        flint_free(r->findings[i].subject);
        flint_free(r->findings[i].printed);
        flint_free(r->findings[i].computed);
    }
    for (slong i = 0; i < r->figure_count; i++) {
        chart_clear(r->figures + i);
    }
    flint_free(r->figures);
    flint_free(r->findings);
    *r = (reproduction){0};
}
