#include "papers/paper_report.h"

#include "number/memory.h"

enum { LINE_WIDTH = 96 };

static const char *const kind_names[FINDING_KINDS] = {"value", "identity", "erratum", "claim",
                                                      "observation"};

/* For programs: all findings as rows of one table. */
static void report_rows(report *r, const reproduction *results) {
    static const char *const columns[] = {"paper",   "kind",     "place",   "subject",
                                          "printed", "computed", "verdict", "pass"};
    report_table_begin(r, "findings", columns, LENGTH_OF(columns));
    for (slong i = 0; results[i].paper != NULL; i++) {
        for (slong k = 0; k < results[i].count; k++) {
            const finding *f = results[i].findings + k;
            const char *cells[] = {results[i].paper->paper,
                                   kind_names[f->kind],
                                   f->place,
                                   f->subject,
                                   f->printed,
                                   f->computed,
                                   f->verdict};
            for (slong c = 0; c < LENGTH_OF(cells); c++) {
                report_cell(r, cells[c]);
            }
            report_cell_flag(r, f->passes);
        }
    }
    report_table_end(r);
}

static slong count_of(const reproduction *result, finding_kind kind) {
    slong count = 0;
    for (slong k = 0; k < result->count; k++) {
        count += result->findings[k].kind == kind;
    }
    return count;
}

static void report_grid(report *r, const reproduction *result, finding_kind kind) {
    static const char *const of_values[] = {"place", "quantity", "printed", "computed", "verdict"};
    static const char *const of_identities[] = {"place", "identity", "true in", "verdict"};
    if (count_of(result, kind) == 0) {
        return;
    }
    report_gap(r);
    if (kind == FINDING_VALUE) {
        report_table_begin(r, "values", of_values, LENGTH_OF(of_values));
    } else {
        report_table_begin(r, "identities", of_identities, LENGTH_OF(of_identities));
    }
    for (slong k = 0; k < result->count; k++) {
        const finding *f = result->findings + k;
        if (f->kind == kind) {
            report_cell(r, f->place);
            report_cell(r, f->subject);
            if (kind == FINDING_VALUE) {
                report_cell(r, f->printed);
            }
            report_cell(r, f->computed);
            report_cell(r, f->verdict);
        }
    }
    report_table_end(r);
}

/* Indented, and in plain text broken at blanks. */
static void report_paragraph(report *r, const char *label, const char *words) {
    int width = report_format(r) == OUTPUT_TEXT ? LINE_WIDTH - (int)strlen(label) : INT_MAX;
    for (const char *lead = label; *words != '\0'; lead = "") {
        int length = (int)strlen(words);
        const char *blank = NULL;
        for (int i = 0; length > width && i < width; i++) {
            blank = words[i] == ' ' ? words + i : blank;
        }
        length = blank != NULL ? (int)(blank - words) : length;
        report_line(r, "  %-*s%.*s", (int)strlen(label), lead, length, words);
        words += length + (blank != NULL);
    }
}

static void report_prose(report *r, const reproduction *result, finding_kind kind) {
    for (slong k = 0; k < result->count; k++) {
        const finding *f = result->findings + k;
        if (f->kind != kind) {
            continue;
        }
        bool erratum = kind == FINDING_ERRATUM;
        report_gap(r);
        if (kind == FINDING_OBSERVATION) {
            report_line(r, "Observation, %s: ours, and no verdict on the paper", f->place);
        } else {
            report_line(r, "%s, %s: %s", erratum ? "Erratum" : "Claim", f->place, f->verdict);
        }
        report_paragraph(r, "", f->subject);
        if (erratum) {
            report_paragraph(r, "as printed: ", f->printed);
        }
        report_paragraph(r, erratum ? "computed:   " : "measured: ", f->computed);
    }
}

void report_papers(report *r, const void *list) {
    const reproduction *results = list;
    bool for_people = report_format(r) == OUTPUT_TEXT || report_format(r) == OUTPUT_LATEX;
    slong findings = 0;
    slong failures = 0;
    for (slong i = 0; results[i].paper != NULL; i++) {
        findings += results[i].count;
        failures += reproduction_failures(results + i);
        if (for_people) {
            report_line(r, "%s: %s", results[i].paper->paper, results[i].paper->citation);
            report_grid(r, results + i, FINDING_VALUE);
            report_grid(r, results + i, FINDING_IDENTITY);
            report_prose(r, results + i, FINDING_ERRATUM);
            report_prose(r, results + i, FINDING_CLAIM);
            report_prose(r, results + i, FINDING_OBSERVATION);
            report_gap(r);
        }
    }
    report_flag(r, "pass", NULL, failures == 0);
    report_integer(r, "count", NULL, findings);
    report_integer(r, "failed", NULL, failures);
    if (!for_people) {
        report_rows(r, results);
    } else if (failures == 0) {
        report_line(r, "PASS: %ld findings, and no disagreement but the errata", findings);
    } else {
        report_line(r, "FAIL: %ld of %ld findings, whose verdicts are in capitals", failures,
                    findings);
    }
}
