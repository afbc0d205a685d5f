#include "fuzz/targets.h"

#include <ctype.h>
#include <sys/mman.h>
#include <unistd.h>

#include "format/audit/protocol.h"
#include "format/audit/replay.h"
#include "format/audit/report.h"
#include "format/audit/shards.h"
#include "format/results/catalogue_report.h"
#include "format/fit_file.h"
#include "format/output_file.h"
#include "format/settings.h"
#include "format/spline_file.h"
#include "format/spline_write.h"
#include "format/stability/shard.h"
#include "format/table/table.h"
#include "number/expression.h"
#include "number/memory.h"
#include "number/parse.h"

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *what) {
    if (!holds) {
        (void)fprintf(stderr, "fuzz: it is not true that %s\n", what);
        abort();
    }
}

/* Low, so that an input which takes long is a finding. */
static const limits low_limits = {{[LIMIT_DEGREE] = 30,
                                   [LIMIT_COUNT] = 20000,
                                   [LIMIT_DIGITS] = 500,
                                   [LIMIT_EXPONENT] = 400,
                                   [LIMIT_PRECISION] = 1000,
                                   [LIMIT_NESTING] = 30,
                                   [LIMIT_FILE_SIZE] = 1 << 20,
                                   [LIMIT_WORK] = 100000}};

/* A failure must come with one line of text. */
static bool succeeded(kn_status status, const kn_error *error) {
    REQUIRE(status == KN_OK || error->message[0] != '\0');
    for (const char *at = error->message; status != KN_OK && *at != '\0'; at++) {
        REQUIRE(!iscntrl((unsigned char)*at));
    }
    return status == KN_OK;
}

static void fuzz_number(char *bytes, size_t length) {
    kn_error error = {{0}};
    fmpq *x = rationals_new(2);
    if (succeeded(parse_number(x, bytes, length, &low_limits, &error), &error)) {
        text shown = {0};
        print_rational(&shown, x);
        REQUIRE(parse_number(x + 1, shown.data, (size_t)shown.length, NULL, NULL) == KN_OK);
        REQUIRE(fmpq_is_canonical(x) && fmpq_equal(x, x + 1));
        text_free(&shown);
        char *end = NULL;
        double theirs = strtod(bytes, &end);
        REQUIRE(end != bytes + length || theirs == round_binary(x, FORMAT_F64));
    }
    rationals_free(x, 2);
}

static char *written(const kn_spline *spline, size_t *length) {
    char *content = NULL;
    FILE *out = open_memstream(&content, length);
    json_put_spline(&(json_writer){.out = out}, NULL, spline, &(spline_style){0});
    REQUIRE(fclose(out) == 0);
    return content;
}

/* What we write must read back to a spline that is written alike. */
static void require_round_trip(const kn_spline *spline) {
    size_t length = 0;
    char *first = written(spline, &length);
    kn_spline *again = NULL;
    kn_error error = {{0}};
    kn_status status = spline_file_parse(&again, NULL, first, length, "round trip", NULL, &error);
    require(status == KN_OK || status == KN_LIMIT, error.message);
    if (status == KN_OK) {
        char *second = written(again, &length);
        REQUIRE(strcmp(first, second) == 0);
        free(second);
    }
    free(first);
    spline_free(again);
}

static void examine(spline_catalogue *catalogue, kn_status status, const kn_error *error) {
    if (succeeded(status, error)) {
        char *content = NULL;
        size_t length = 0;
        FILE *out = open_memstream(&content, &length);
        report *r = report_begin(out, catalogue->budget.numbers % 2 ? OUTPUT_JSON : OUTPUT_TEXT);
        report_catalogue(r, catalogue, NULL);
        report_end(r);
        REQUIRE(fclose(out) == 0);
        free(content);
        catalogue_entry *entry = NULL;
        kn_error refusal = {{0}};
        (void)succeeded(catalogue_choose(&entry, catalogue, &refusal), &refusal);
        if (catalogue->count > 0 && catalogue->entries->spline != NULL) {
            require_round_trip(catalogue->entries->spline);
        }
    }
    catalogue_clear(catalogue);
}

/* Decoding and recognition too; the seeds decide which reader it exercises. */
static void fuzz_spline_file(char *bytes, size_t length) {
    kn_error error = {{0}};
    read_options options = {.bounds = &low_limits, .homogeneous = length % 4 == 0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    spline_catalogue catalogue;
    examine(&catalogue, spline_file_list(&catalogue, input, &options, &error), &error);
    source_close(input);
}

static void fuzz_table(char *bytes, size_t length) {
    kn_error error = {{0}};
    read_options options = {.bounds = &low_limits, .decimal_mark = "\0\0\0.,"[length % 5]};
    slong columns = (slong)(length % 4);
    table_reader *reader = NULL;
    kn_status status = table_open_source(
        &reader, source_of_bytes(bytes, length, "input", &low_limits), columns, &options, &error);
    table_row row = {0};
    for (slong line = 0; succeeded(status, &error); line = row.line) {
        status = table_next(&row, reader, &error);
        if (status == KN_OK && row.cells == NULL) {
            text notes = {0};
            table_notes(&notes, reader);
            text_free(&notes);
            break;
        }
        for (slong i = 0; status == KN_OK && i < row.count; i++) {
            REQUIRE(row.line > line && (columns == 0 || row.count == columns));
            REQUIRE(strlen(row.cells[i]) > 0);
        }
    }
    table_close(reader);
}

/* Lines of NAME=VALUE. */
static void fuzz_options(char *bytes, size_t length) {
    (void)length;
    settings chosen = settings_default();
    kn_error error = {{0}};
    for (char *value = strsep(&bytes, "\n"); value != NULL; value = strsep(&bytes, "\n")) {
        const char *name = strsep(&value, "=");
        (void)succeeded(settings_set(&chosen, name, value != NULL ? value : "", &error), &error);
    }
    (void)succeeded(settings_check(&chosen, &error), &error);
    settings_clear(&chosen);
}

/* Where the value is known exactly, its enclosure must hold it. */
static void fuzz_expression(char *bytes, size_t length) {
    kn_error error = {{0}};
    expression *formula = NULL;
    if (succeeded(expression_parse(&formula, bytes, &low_limits, &error), &error)) {
        fmpq *x = rationals_new(2);
        fmpq_set_si(x, (slong)(length % 7) - 2, 4);
        arb_t ball;
        arb_init(ball);
        expression_ball(ball, formula, x, 64);
        REQUIRE(!expression_exact(x + 1, formula, x) || !arb_is_finite(ball) ||
                arb_contains_fmpq(ball, x + 1));
        arb_clear(ball);
        rationals_free(x, 2);
    }
    expression_free(formula);
}

static void fuzz_reply(char *bytes, size_t length) {
    slong count = 1 + (slong)(length % 4);
    reply answer = {.values = allocate(count, sizeof(double))};
    parse_reply(&answer, bytes, length, count);
    REQUIRE(answer.kind == REPLY_VALUES || answer.kind == REPLY_SKIP || answer.detail.length > 0);
    flint_free(answer.values);
    text_free(&answer.detail);
}

static void fuzz_requests(char *bytes, size_t length) {
    kn_error error = {{0}};
    case_list list = {0};
    text_source *input = source_of_bytes(bytes, length, "input", &low_limits);
    number_format format = length % 2 == 0 ? FORMAT_F64 : FORMAT_F32;
    (void)succeeded(read_requests(&list, input, format, &low_limits, &error), &error);
    case_list_clear(&list);
    source_close(input);
}

static void fuzz_shards(char *bytes, size_t length) {
    kn_error error = {{0}};
    shard_set set = {.bounds = &low_limits};
    if (succeeded(shard_set_parse(&set, bytes, length, "input", &error), &error)) {
        (void)succeeded(shard_set_finish(&set, &error), &error);
    }
    shard_set_clear(&set);
}

static void fuzz_case_shards(char *bytes, size_t length) {
    kn_error error = {{0}};
    case_shards parts = {.bounds = &low_limits};
    output_buffer output;
    REQUIRE(output_open(&output, &error) == KN_OK);
    if (succeeded(case_shards_add(&parts, bytes, length, &error), &error) &&
        succeeded(case_shards_finish(&parts, &error), &error)) {
        if (parts.are_vectors) {
            (void)succeeded(write_merged_vectors(output.stream, &parts, &error), &error);
        } else {
            report *r = report_begin(output.stream, (output_format)(length % OUTPUT_KINDS));
            report_audit(r, &parts.whole);
            report_end(r);
        }
    }
    output_free(&output);
    case_shards_clear(&parts);
}

static void fuzz_fit(char *bytes, size_t length) {
    int file = memfd_create("fit", 0);
    REQUIRE(write(file, bytes, length) == (ssize_t)length);
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", file);
    bool periodic = length % 3 == 0;
    table_space space = {.given = periodic, .degree = (slong)(length % 4), .periodic = periodic};
    kn_error error = {{0}};
    fit_input input;
    text notes = {0};
    (void)succeeded(fit_input_load(&input, &notes, path, &space,
                                   length % 2 == 0 ? FORMAT_WRITTEN : FORMAT_F32,
                                   &(read_options){.bounds = &low_limits}, &error),
                    &error);
    text_free(&notes);
    fit_input_clear(&input);
    (void)close(file);
}

bool fuzz_run(const char *target, const void *bytes, size_t length) {
    static const struct {
        const char *name;
        fuzz_function *run;
    } targets[] = {{"number", fuzz_number},         {"json", fuzz_spline_file},
                   {"step", fuzz_spline_file},      {"iges", fuzz_spline_file},
                   {"dxf", fuzz_spline_file},       {"g2", fuzz_spline_file},
                   {"table", fuzz_table},           {"options", fuzz_options},
                   {"expression", fuzz_expression}, {"reply", fuzz_reply},
                   {"requests", fuzz_requests},     {"fit", fuzz_fit},
                   {"shards", fuzz_shards},         {"case-shards", fuzz_case_shards}};
    for (slong i = 0; i < LENGTH_OF(targets); i++) {
        if (strcmp(target, targets[i].name) == 0) {
            char *copy = allocate((slong)length + 1, 1);
            targets[i].run(length > 0 ? memcpy(copy, bytes, length) : copy, length);
            flint_free(copy);
            return true;
        }
    }
    return false;
}
