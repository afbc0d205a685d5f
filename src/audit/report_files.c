/* The files that an audit writes beside its report. */
#include "audit/report.h"

#include "audit/known.h"
#include "text/escape.h"

typedef enum { TEST_PASSED, TEST_FAILED, TEST_SKIPPED, TEST_KINDS } test_outcome;

/* Failures that are known or reported apart must not fail a build, so they count as skipped. */
static test_outcome outcome_of(const audit_result *result, int f) {
    const family_result *own = result->by_family + f;
    if (family_has_failures(own)) {
        return audit_fails_in(result, FAMILY_BIT(f)) ? TEST_FAILED : TEST_SKIPPED;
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
    for (slong i = 0; i < result->failures.count; i++) {
        if (failure_is_in(result->failures.at + i, f) && !result->failures.at[i].known) {
            text_printf(&causes, "%s%s", causes.length > 0 ? ", " : "",
                        cause_names[result->failures.at[i].fault]);
            describe_failure(&details, result, result->failures.at + i);
        }
    }
    const char *element = outcome == TEST_FAILED ? "failure" : "skipped";
    const char *message = family_has_failures(result->by_family + f) ? "known findings"
                          : result->by_family[f].cases > 0           ? "nothing was verified"
                                                                     : "not sent";
    (void)fprintf(out, ">\n      <%s message=\"%s%s\">", element,
                  outcome == TEST_SKIPPED && causes.length > 0 ? "reported apart: " : "",
                  causes.length > 0 ? text_string(&causes) : message);
    write_lines(out, &details);
    (void)fprintf(out, "</%s>\n    </testcase>\n", element);
    text_free(&causes);
    text_free(&details);
}

static void write_known_test(FILE *out, const audit_result *result, const audit_failure *entry) {
    text words = {0};
    print_known(&words, entry);
    (void)fputs("    <testcase classname=\"knotary.known\" name=\"", out);
    write_xml_text(out, text_string(&words));
    (void)fputs("\">\n      <skipped message=\"known finding\">", out);
    describe_failure(text_reset(&words), result, entry);
    write_lines(out, &words);
    (void)fputs("</skipped>\n    </testcase>\n", out);
    text_free(&words);
}

/* A test for each family, and one for each known finding. */
static void write_junit(FILE *out, const invocation *call, const audit_result *result) {
    int counts[TEST_KINDS] = {0};
    for (int f = 0; f < ALL_FAMILIES; f++) {
        counts[outcome_of(result, f)] += family_was_planned(result->by_family + f);
    }
    for (slong i = 0; i < result->failures.count; i++) {
        counts[TEST_SKIPPED] += standing_of(result->failures.at + i) == STANDING_KNOWN;
    }
    bool unverified = audit_outcome(result) != OUTCOME_YES && counts[TEST_FAILED] == 0;
    (void)fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"",
                out);
    for (int i = 0; i < call->operand_count; i++) {
        (void)fputs(i > 0 ? " " : "", out);
        write_xml_text(out, call->operands[i]);
    }
    (void)fprintf(out, "\" tests=\"%d\" failures=\"%d\" errors=\"0\" skipped=\"%d\">\n",
                  counts[TEST_PASSED] + counts[TEST_FAILED] + counts[TEST_SKIPPED] + unverified,
                  counts[TEST_FAILED] + unverified, counts[TEST_SKIPPED]);
    for (int f = 0; f < ALL_FAMILIES; f++) {
        if (family_was_planned(result->by_family + f)) {
            write_test(out, result, f);
        }
    }
    for (slong i = 0; i < result->failures.count; i++) {
        if (standing_of(result->failures.at + i) == STANDING_KNOWN) {
            write_known_test(out, result, result->failures.at + i);
        }
    }
    if (unverified) {
        (void)fputs("    <testcase classname=\"knotary.audit\" name=\"any-answer\">\n"
                    "      <failure message=\"too little was verified\"/>\n    </testcase>\n",
                    out);
    }
    (void)fputs("  </testsuite>\n</testsuites>\n", out);
}

/* The request of each failure that decides the audit, one a line. */
static void write_requests(FILE *out, const invocation *call, const audit_result *result) {
    (void)call;
    text line = {0};
    for (slong i = 0;
         i < result->failures.count && standing_of(result->failures.at + i) == STANDING_NEW; i++) {
        print_request(text_reset(&line), &result->failures.at[i].example, false);
        (void)fprintf(out, "%s\n", text_string(&line));
    }
    text_free(&line);
}

static void write_findings(FILE *out, const invocation *call, const audit_result *result) {
    (void)call;
    write_known(out, &result->failures);
}

kn_status write_audit_files(const invocation *call, const audit_result *result, kn_error *error) {
    static const struct {
        const char *option;
        void (*write)(FILE *out, const invocation *call, const audit_result *result);
    } files[] = {{"junit", write_junit}, {"save", write_requests}, {"write-known", write_findings}};
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        const char *path = call_value(call, files[i].option);
        output_buffer buffer;
        if (path != NULL) {
            TRY(output_open(&buffer, error));
            files[i].write(buffer.stream, call, result);
            kn_status status = output_deliver(&buffer, path, error);
            output_free(&buffer);
            TRY(status);
        }
    }
    return KN_OK;
}
