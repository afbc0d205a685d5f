#include "check/compare_report.h"

#include "number/memory.h"

enum { SHOWN_DIGITS = 17, SHORT_BITS = 32, BOUND_BITS = 128 };

static const char *const curve_keys[2] = {"first", "second"};

static bool is_for_people(const report *r) {
    return report_format(r) == OUTPUT_TEXT || report_format(r) == OUTPUT_LATEX;
}

static void report_rational(report *r, const char *key, const fmpq_t x) {
    text shown = {0};
    print_rational(&shown, x);
    report_string(r, key, NULL, text_string(&shown));
    text_free(&shown);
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
    text_add(&line, found->pass ? "PASS: " : "FAIL: ");
    if (found->domains_differ) {
        text_add(&line, "the domains differ; the curves are ");
    }
    if (found->same) {
        text_add(&line, "the same function");
    } else if (tolerance != NULL) {
        text_printf(&line, "different functions, %s the tolerance %s",
                    found->within_tolerance ? "within" : "past",
                    bound_text(tolerance, 6, MPFR_RNDN).text);
    } else {
        text_add(&line, "different functions");
    }
    report_line(r, "%s on [%s, %s]", text_string(&line), excerpt_of_rational(found->from).text,
                excerpt_of_rational(found->to).text);
    text_free(&line);
}

static void report_domains(report *r, const kn_spline *const curves[2]) {
    for (int k = 0; k < 2; k++) {
        const axis *a = curves[k]->axis;
        report_line(r, "%s of the %s: [%s, %s]", a->periodic ? "period" : "domain", curve_keys[k],
                    excerpt_of_rational(axis_start(a)).text, excerpt_of_rational(axis_end(a)).text);
    }
    report_line(r, "--on common compares them where both are defined");
}

static void report_values(report *r, const comparison *found, int k) {
    const fmpq *values = found->values + k * found->dimension;
    json_writer *json = report_json(r);
    if (json != NULL) {
        json_begin_array(json, curve_keys[k], JSON_ONE_LINE);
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
    report_string(r, curve_keys[k], k == 0 ? "the first there" : "the second there",
                  text_string(&line));
    text_free(&line);
}

static void report_distance(report *r, const comparison *found) {
    bool exact = !found->unbounded && fmpq_cmp(found->lower, found->upper) == 0;
    excerpt lower = bound_text(found->lower, SHOWN_DIGITS, MPFR_RNDD);
    excerpt upper = bound_text(found->upper, SHOWN_DIGITS, MPFR_RNDU);
    if (found->unbounded) {
        report_line(r, "largest distance: infinite, since their difference has a pole");
    } else if (exact && fmpq_height_bits(found->lower) <= SHORT_BITS) {
        report_line(r, "largest distance: exactly %s", excerpt_of_rational(found->lower).text);
    } else {
        report_line(r, "largest distance: from %s to %s", lower.text, upper.text);
    }
    report_string(r, "distance_lower", NULL, found->unbounded ? "inf" : lower.text);
    report_string(r, "distance_upper", NULL, found->unbounded ? "inf" : upper.text);
    if (exact) {
        report_rational(r, "distance", found->lower);
    }
}

static void report_difference(report *r, const comparison *found, bool past) {
    text place = {0};
    print_place(&place, found->at);
    report_line(r, "%s x = %s%s", found->unbounded ? "at or next to" : "at", text_string(&place),
                found->side == SIDE_LEFT ? ", as a limit from the left" : "");
    report_string(r, "at", NULL, text_string(&place));
    report_string(r, "side", NULL, side_names[found->side]);
    text_free(&place);
    for (int k = 0; found->values != NULL && k < 2; k++) {
        report_values(r, found, k);
    }
    report_line(r, "pieces that %s: %ld of %ld, from %s to %s",
                past ? "exceed the tolerance" : "differ", found->differing_pieces, found->pieces,
                excerpt_of_rational(found->differ_from).text,
                excerpt_of_rational(found->differ_to).text);
    report_rational(r, "differ_from", found->differ_from);
    report_rational(r, "differ_to", found->differ_to);
}

void report_comparison(report *r, const comparison *found, const kn_spline *const curves[2],
                       const comparison_request *request, number_format inputs) {
    report_verdict(r, found, request->tolerance);
    report_flag(r, "pass", NULL, found->pass);
    report_flag(r, "same", NULL, found->same && !found->domains_differ);
    report_flag(r, "domains_differ", NULL, found->domains_differ);
    report_rational(r, "from", found->from);
    report_rational(r, "to", found->to);
    report_integer(r, "pieces", NULL, found->pieces);
    report_integer(r, "differing_pieces", NULL, found->differing_pieces);
    if (!found->same || !is_for_people(r)) {
        report_distance(r, found);
    }
    if (!found->same) {
        report_difference(r, found, request->tolerance != NULL && !found->within_tolerance);
    }
    if (found->domains_differ) {
        report_domains(r, curves);
    }
    bool poles = found->has_poles[0] || found->has_poles[1];
    report_flag(r, "has_poles", NULL, poles);
    if (poles) {
        report_line(r, "%s a pole, where it has no value",
                    !found->has_poles[1]   ? "the first has"
                    : !found->has_poles[0] ? "the second has"
                                           : "each has");
    }
    report_string(r, "inputs", "inputs", number_format_names[inputs]);
}
