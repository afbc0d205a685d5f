#include "support/unit.h"

#include "papers/paper_report.h"
#include "papers/paper_tools.h"

static bool agrees(const char *printed, const char *computed) {
    reproduction r = {0};
    fmpq_t value;
    fmpq_init(value);
    set_rational(value, computed);
    paper_value(&r, printed, value, "a value");
    bool passes = r.status == KN_OK && reproduction_failures(&r) == 0;
    fmpq_clear(value);
    reproduction_free(&r);
    return passes;
}

Test(papers, agreement_is_to_the_printed_digits) {
    cr_assert(agrees("0.53", "8/15") && !agrees("0.54", "8/15") && !agrees("0.530", "8/15"));
    cr_assert(agrees("0.87", "13/15") && !agrees("0.86", "13/15"));
    cr_assert(agrees("-1.25e3", "-1254") && !agrees("-1.25e3", "-1256"));
    cr_assert(agrees("23/48", "23/48") && !agrees("23/48", "0.47916667"));
    cr_assert(!agrees("1", "1.01") && !agrees("no number", "0"));
}

Test(papers, all_of_an_enclosure_must_agree) {
    reproduction r = {0};
    arb_t root;
    arb_init(root);
    arb_sqrt_ui(root, 2, 100);
    paper_enclosed_value(&r, "1.4142", root, "right");
    paper_enclosed_value(&r, "1.4143", root, "wrong");
    arb_add_error_2exp_si(root, -10);
    paper_enclosed_value(&r, "1.4142", root, "too wide");
    paper_enclosed_value(&r, "99/70", root, "too wide");
    cr_assert(r.findings[0].passes && reproduction_failures(&r) == 3);
    arb_clear(root);
    reproduction_free(&r);
}

static bool always_true(erratum_case *c) {
    text_add(&c->stated, "0.5");
    text_add(&c->found, "1/2");
    return true;
}

static bool never_true(erratum_case *c) {
    return erratum_equal(c, &(fmpq){1, 2}, &(fmpq){1, 3});
}

static bool true_once_corrected(erratum_case *c) {
    return erratum_equal(c, &(fmpq){1, c->corrected ? 3 : 2}, &(fmpq){1, 3});
}

Test(papers, an_erratum_needs_a_false_text_and_a_true_correction) {
    reproduction r = {0};
    paper_erratum(&r, always_true, "the paper is right, though the strings differ");
    paper_erratum(&r, never_true, "the correction is wrong too");
    paper_erratum(&r, true_once_corrected, "a real one");
    cr_assert_str_eq(r.findings[0].verdict, "NOT CONFIRMED");
    cr_assert_str_eq(r.findings[1].verdict, "CORRECTION FAILS");
    cr_assert(r.findings[2].passes && reproduction_failures(&r) == 2);
    cr_assert_str_eq(r.findings[2].printed, "1/2");
    cr_assert_str_eq(r.findings[2].computed, "1/3");
    reproduction_free(&r);
}

static void misprinted(reproduction *r) {
    paper_example e;
    example_init(&e, r, 3, "0 1 2 3 4 5 6 7", NULL, NULL, "3.5");
    fmpq_t value;
    fmpq_init(value);
    r->place = "Table 2";
    example_b_spline(value, &e, 1, 4);
    paper_value(r, "23/48", value, "as printed");
    paper_value(r, "25/48", value, "misprinted");
    paper_identity(r, (tally){10, 1}, "fails once");
    paper_identity(r, (tally){0, 0}, "never tried");
    paper_erratum(r, always_true, "no counter-example");
    paper_claim(r, CLAIM_FAILS, "a figure", "a verdict on the paper");
    fmpq_clear(value);
    example_clear(&e);
}

Test(papers, a_wrong_printed_value_is_reported) {
    const paper_part *paper = &(paper_part){"misprinted", "a citation", misprinted};
    reproduction r = {0};
    ASSERT_OK(paper_reproduce(&r, paper, &error));
    char *output = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&output, &length);
    report *shown = report_begin(out, OUTPUT_TEXT);
    r.paper = paper;
    report_papers(shown, (reproduction[]){r, {0}});
    report_end(shown);
    cr_assert(fclose(out) == 0);
    cr_assert(strstr(output, "misprinted  25/48    23/48     DISAGREES") != NULL, "%s", output);
    cr_assert(strstr(output, "NOT CONFIRMED") != NULL);
    cr_assert(strstr(output, "FAIL: 4 of 6 findings") != NULL);
    free(output);
    reproduction_free(&r);
}
