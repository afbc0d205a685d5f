#include "check/compare_report.h"

#include "check/compare_cells.h"
#include "number/memory.h"

enum { SHOWN_DIGITS = 17, SHORT_BITS = 32, BOUND_BITS = 128 };

static bool is_for_people(const report *r) {
    return report_format(r) == OUTPUT_TEXT || report_format(r) == OUTPUT_LATEX;
}

/* One number for each axis, as in U:V. */
static void report_rationals(report *r, const char *key, const fmpq *x, int axes) {
    text shown = {0};
    for (int a = 0; a < axes; a++) {
        text_add(&shown, a > 0 ? ":" : "");
        print_rational(&shown, x + a);
    }
    report_string(r, key, NULL, text_string(&shown));
    text_free(&shown);
}

static void print_interval(text *out, int along, const fmpq_t from, const fmpq_t to) {
    text_printf(out, "%s[%s, %s]", along > 0 ? " x " : "", excerpt_of_rational(from).text,
                excerpt_of_rational(to).text);
}

/* A decimal on the safe side of the bound. */
static excerpt bound_text(const fmpq_t bound, int digits, mpfr_rnd_t direction) {
    excerpt shown;
    MPFR_DECL_INIT(x, BOUND_BITS);
    fmpq_get_mpfr(x, bound, direction);
    (void)mpfr_snprintf(shown.text, sizeof shown.text, "%.*R*g", digits, direction, x);
    return shown;
}

/* Exactly: as a decimal if it is one, unless the fraction is short. */
static void print_place(text *out, const fmpq_t x) {
    fmpz_t rest;
    fmpz_t five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    slong twos = (slong)fmpz_val2(fmpq_denref(x));
    slong fives = fmpz_remove(rest, fmpq_denref(x), five);
    if (fmpq_height_bits(x) <= SHORT_BITS / 2 || (slong)fmpz_bits(rest) != twos + 1) {
        print_rational(out, x);
    } else {
        fmpz_pow_ui(rest, five, (ulong)FLINT_MAX(twos - fives, 0));
        fmpz_mul_2exp(rest, rest, (ulong)FLINT_MAX(fives - twos, 0));
        fmpz_mul(rest, rest, fmpq_numref(x));
        print_digits(out, x, (slong)fmpz_sizeinbase(rest, 10));
    }
    fmpz_clear(rest);
    fmpz_clear(five);
}

static void report_verdict(report *r, const comparison *found, const fmpq *tolerance) {
    text line = {0};
    text_add(&line, found->pass                                  ? "PASS: "
                    : found->undecided && !found->domains_differ ? "UNDECIDED: "
                                                                 : "FAIL: ");
    if (found->domains_differ) {
        text_printf(&line, "the domains differ; the %ss are ", spline_kinds[found->axes]);
    }
    if (found->same) {
        text_add(&line, "the same function");
    } else if (tolerance != NULL) {
        text_printf(&line, "different functions, %s the tolerance %s",
                    found->within_tolerance ? "within"
                    : found->undecided      ? "not known to be within or past"
                                            : "past",
                    bound_text(tolerance, 6, MPFR_RNDN).text);
    } else {
        text_add(&line, "different functions");
    }
    text_add(&line, " on ");
    for (int a = 0; a < found->axes; a++) {
        print_interval(&line, a, found->from + a, found->to + a);
    }
    report_line(r, "%s", text_string(&line));
    text_free(&line);
}

static void report_domains(report *r, const kn_spline *const curves[2]) {
    text line = {0};
    for (int k = 0; k < 2; k++) {
        const axis *axes = curves[k]->axis;
        text_reset(&line);
        for (int a = 0; a < curves[k]->axes; a++) {
            print_interval(&line, a, axis_start(axes + a), axis_end(axes + a));
        }
        report_line(r, "%s of the %s: %s",
                    curves[k]->axes == 1 && axes->periodic ? "period" : "domain", ordinals[k],
                    text_string(&line));
    }
    text_free(&line);
    report_line(r, "--on common compares them where both are defined");
    report_line(r, "--up-to rescaled maps the second domain onto the first");
}

static void report_map(report *r, const comparison *found) {
    for (int a = 0; a < found->axes; a++) {
        const char *name = parameter_name(found->axes, a);
        report_line(r, "the first at %s is compared with the second at (%s) %s + (%s)", name,
                    excerpt_of_rational(found->scale + a).text, name,
                    excerpt_of_rational(found->shift + a).text);
    }
    report_rationals(r, "scale", found->scale, found->axes);
    report_rationals(r, "shift", found->shift, found->axes);
}

static void report_values(report *r, const comparison *found, int k) {
    const fmpq *values = found->values + k * found->dimension;
    json_writer *json = report_json(r);
    if (json != NULL) {
        json_begin_array(json, ordinals[k], JSON_ONE_LINE);
        for (slong c = 0; c < found->dimension; c++) {
            json_put_rational(json, NULL, values + c);
        }
        json_end_array(json);
        return;
    }
    text line = {0};
    for (slong c = 0; c < found->dimension; c++) {
        text_add(&line, c > 0 ? ", " : "");
        if (is_for_people(r) && fmpq_height_bits(values + c) > SHORT_BITS) {
            print_digits(&line, values + c, SHOWN_DIGITS + 3);
        } else {
            print_rational(&line, values + c);
        }
    }
    report_string(r, ordinals[k], k == 0 ? "the first there" : "the second there",
                  text_string(&line));
    text_free(&line);
}

static void report_distance(report *r, const comparison *found) {
    bool exact = !found->unbounded && fmpq_cmp(found->lower, found->upper) == 0;
    excerpt lower = bound_text(found->lower, SHOWN_DIGITS, MPFR_RNDD);
    excerpt upper = bound_text(found->upper, SHOWN_DIGITS, MPFR_RNDU);
    if (found->unbounded && found->by_hulls) {
        report_line(r,
                    "largest distance: at least %s; a denominator may vanish, so no bound is known",
                    lower.text);
    } else if (found->unbounded) {
        report_line(r, "largest distance: infinite, since their difference has a pole");
    } else if (exact && fmpq_height_bits(found->lower) <= SHORT_BITS) {
        report_line(r, "largest distance: exactly %s", excerpt_of_rational(found->lower).text);
    } else {
        report_line(r, "largest distance: from %s to %s", lower.text, upper.text);
    }
    report_string(r, "distance_lower", NULL,
                  found->unbounded && !found->by_hulls ? "inf" : lower.text);
    report_string(r, "distance_upper", NULL, found->unbounded ? "inf" : upper.text);
    if (exact) {
        report_rationals(r, "distance", found->lower, 1);
    }
}

static void report_difference(report *r, const comparison *found, bool past) {
    text place = {0};
    for (int a = 0; a < found->axes; a++) {
        text_add(&place, a > 0 ? ":" : "");
        print_place(&place, found->at + a);
    }
    report_line(r, "%s %.*s = %s%s", found->unbounded && !found->by_hulls ? "at or next to" : "at",
                2 * found->axes - 1, found->axes == 1 ? "x" : "u:v:w", text_string(&place),
                found->side == SIDE_LEFT ? ", as a limit from the left" : "");
    report_string(r, "at", NULL, text_string(&place));
    report_string(r, "side", NULL, side_names[found->side]);

    for (int k = 0; found->values != NULL && k < 2; k++) {
        report_values(r, found, k);
    }
    text_reset(&place);
    for (int a = 0; a < 2 * found->axes; a++) {
        text_add(&place, a == 0 ? "from " : a == found->axes ? " to " : ":");
        text_add(&place,
                 excerpt_of_rational((a < found->axes ? found->differ_from : found->differ_to) +
                                     a % found->axes)
                     .text);
    }
    report_line(r, "pieces that %s: %ld of %ld, %s", past ? "exceed the tolerance" : "differ",
                found->differing_pieces, found->pieces, text_string(&place));
    text_free(&place);
    report_rationals(r, "differ_from", found->differ_from, found->axes);
    report_rationals(r, "differ_to", found->differ_to, found->axes);
}

void report_comparison(report *r, const comparison *found, const kn_spline *const curves[2],
                       const comparison_request *request, number_format inputs) {
    report_verdict(r, found, request->tolerance);
    if (request->up_to != UP_TO_NOTHING) {
        report_map(r, found);
    }
    report_flag(r, "pass", NULL, found->pass);
    report_flag(r, "same", NULL, found->same && !found->domains_differ);
    report_flag(r, "domains_differ", NULL, found->domains_differ);
    report_rationals(r, "from", found->from, found->axes);
    report_rationals(r, "to", found->to, found->axes);
    report_integer(r, "pieces", NULL, found->pieces);
    report_integer(r, "differing_pieces", NULL, found->differing_pieces);
    if (!found->same || !is_for_people(r)) {
        report_distance(r, found);
    }
    if (!found->same) {
        report_difference(
            r, found, request->tolerance != NULL && !found->within_tolerance && !found->undecided);
    }
    if (found->domains_differ) {
        report_domains(r, curves);
    }
    bool poles = found->has_poles[0] || found->has_poles[1];
    report_flag(r, "has_poles", NULL, poles);
    if (poles) {
        report_line(r, "%s a pole, where it has no value%s",
                    !found->has_poles[1]   ? "the first has"
                    : !found->has_poles[0] ? "the second has"
                                           : "each has",
                    found->by_hulls ? ", or comes too near to one to tell" : "");
    }
    report_string(r, "inputs", "inputs", number_format_names[inputs]);
}
