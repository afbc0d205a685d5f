#include "audit/report.h"
#include "text/escape.h"

typedef enum { TEST_PASSED, TEST_FAILED, TEST_SKIPPED, TEST_KINDS } test_outcome;

/* Failures that are reported apart must not fail a build, so they count as skipped. */
static test_outcome outcome_of(const audit_result *result, int f) {
    const family_result *own = result->by_family + f;
    if (!family_passes(own)) {
        return family_is_apart(&result->options, f) ? TEST_SKIPPED : TEST_FAILED;
    }
    return own->totals.count > 0 ? TEST_PASSED : TEST_SKIPPED;
}

static void write_lines(FILE *out, text *lines) {
    char *rest = lines->length > 0 ? lines->data : NULL;
    for (const char *line = cut_at(&rest, '\n'); rest != NULL; line = cut_at(&rest, '\n')) {
        write_xml_text(out, line);
        (void)fputc('\n', out);
    }
}

static void write_test(FILE *out, const audit_result *result, int f) {
    test_outcome outcome = outcome_of(result, f);
    (void)fprintf(out, "    <testcase classname=\"knotary.audit\" name=\"%s\"", family_name(f));
    if (outcome == TEST_PASSED) {
        (void)fputs("/>\n", out);
        return;
    }
    text causes = {0};
    text details = {0};
    for (slong i = 0; i < result->failure_count; i++) {
        if (failure_is_in(result->failures + i, f)) {
            text_printf(&causes, "%s%s", causes.length > 0 ? ", " : "",
                        cause_names[result->failures[i].fault]);
            describe_failure(&details, result, result->failures + i);
        }
    }
    const char *element = outcome == TEST_FAILED ? "failure" : "skipped";
    const char *message = result->by_family[f].cases > 0 ? "every case was skipped" : "not sent";
    (void)fprintf(out, ">\n      <%s message=\"%s%s\">", element,
                  outcome == TEST_SKIPPED && causes.length > 0 ? "reported apart: " : "",
                  causes.length > 0 ? text_string(&causes) : message);
    write_lines(out, &details);
    (void)fprintf(out, "</%s>\n    </testcase>\n", element);
    text_free(&causes);
    text_free(&details);
}

void write_audit_junit(FILE *out, const audit_result *result, const char *name) {
    int counts[TEST_KINDS] = {0};
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        counts[outcome_of(result, f)] += family_was_planned(result->by_family + f);
    }
    bool unverified = !result->passes && counts[TEST_FAILED] == 0;
    (void)fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"",
                out);
    write_xml_text(out, name);
    (void)fprintf(out, "\" tests=\"%d\" failures=\"%d\" errors=\"0\" skipped=\"%d\">\n",
                  counts[TEST_PASSED] + counts[TEST_FAILED] + counts[TEST_SKIPPED] + unverified,
                  counts[TEST_FAILED] + unverified, counts[TEST_SKIPPED]);
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        if (family_was_planned(result->by_family + f)) {
            write_test(out, result, f);
        }
    }
    if (unverified) {
        (void)fputs("    <testcase classname=\"knotary.audit\" name=\"any-answer\">\n"
                    "      <failure message=\"nothing was verified\"/>\n    </testcase>\n",
                    out);
    }
    (void)fputs("  </testsuite>\n</testsuites>\n", out);
}
