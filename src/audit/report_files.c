/* The files that an audit writes beside its report. */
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
    for (slong i = 0; i < result->failures.count; i++) {
        if (failure_is_in(result->failures.at + i, f)) {
            text_printf(&causes, "%s%s", causes.length > 0 ? ", " : "",
                        cause_names[result->failures.at[i].fault]);
            describe_failure(&details, result, result->failures.at + i);
        }
    }
    const char *element = outcome == TEST_FAILED ? "failure" : "skipped";
    const char *message = result->by_family[f].cases > 0 ? "nothing was verified" : "not sent";
    (void)fprintf(out, ">\n      <%s message=\"%s%s\">", element,
                  outcome == TEST_SKIPPED && causes.length > 0 ? "reported apart: " : "",
                  causes.length > 0 ? text_string(&causes) : message);
    write_lines(out, &details);
    (void)fprintf(out, "</%s>\n    </testcase>\n", element);
    text_free(&causes);
    text_free(&details);
}

/* A test for each family. */
static void write_junit(FILE *out, const invocation *call, const audit_result *result) {
    int counts[TEST_KINDS] = {0};
    for (int f = 0; f <= FAMILY_COUNT; f++) {
        counts[outcome_of(result, f)] += family_was_planned(result->by_family + f);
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

/* The request of each failure that decides the audit, one a line. */
static void write_requests(FILE *out, const invocation *call, const audit_result *result) {
    (void)call;
    text line = {0};
    for (slong i = 0; i < result->failures.count && !result->failures.at[i].apart; i++) {
        print_request(text_reset(&line), &result->failures.at[i].example, false);
        (void)fprintf(out, "%s\n", text_string(&line));
    }
    text_free(&line);
}

kn_status write_audit_files(const invocation *call, const audit_result *result, kn_error *error) {
    static const struct {
        const char *option;
        void (*write)(FILE *out, const invocation *call, const audit_result *result);
    } files[] = {{"junit", write_junit}, {"save", write_requests}};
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
