/* Numbers, expressions, options and tables. */
#include "fuzz/targets.h"

#include "command/settings.h"
#include "number/expression.h"
#include "number/memory.h"
#include "number/parse.h"
#include "text/table/table.h"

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

/* Lines of NAME=VALUE. */
static void fuzz_options(char *bytes, size_t length) {
    (void)length;
    settings chosen = settings_default();
    kn_error error = {{0}};
    for (char *value = cut_at(&bytes, '\n'); value != NULL; value = cut_at(&bytes, '\n')) {
        const char *name = cut_at(&value, '=');
        (void)succeeded(settings_set(&chosen, name, value != NULL ? value : "", &error), &error);
    }
    (void)succeeded(settings_check(&chosen, &error), &error);
    settings_clear(&chosen);
}

/* The length chooses what is asked of the table. */
static void fuzz_table(char *bytes, size_t length) {
    static const table_request requests[] = {
        {.parameters = 1, .has_domain = true, .domain = {{0, 4}}},
        {.parameters = 1, .values = ANY_VALUES, .distinct = true},
        {.parameters = 1, .values = 1, .judges_rows = true},
        {.parameters = 1, .values = 2, .dense_values = 3},
        {.parameters = 2, .has_domain = true, .domain = {{0, 1}, {0, 1}}},
        {.parameters = 3, .values = 1},
        {.values = ANY_VALUES}};
    static const char *const columns[13] = {"x,y", "2,1", "1-3", "0,1"};
    kn_error error = {{0}};
    read_options options = {.bounds = &low_limits,
                            .decimal_mark = "\0\0\0.,"[length % 5],
                            .columns = columns[length % 13],
                            .header = (yes_or_no)(length % 11 < 3 ? length % 11 : 0),
                            .index = (yes_or_no)(length % 8 < 3 ? length % 8 : 0)};
    table_request request = requests[length % 7];
    table_reader *reader = NULL;
    kn_status status = table_open_source(
        &reader, source_of_bytes(bytes, length, "input", &low_limits), request, &options, &error);
    table_row row = {0};
    fmpq *x = rationals_new(1);
    for (slong line = 1; succeeded(status, &error); line = row.line) {
        status = table_next(&row, reader, &error);
        if (status == KN_OK && row.count == 0) {
            text notes = {0};
            table_notes(&notes, reader);
            text_free(&notes);
            break;
        }
        for (slong i = 0; status == KN_OK && i < row.count; i++) {
            slong values = row.is_dense ? request.dense_values : request.values;
            REQUIRE(row.line >= line &&
                    (values == ANY_VALUES || row.count == request.parameters + values));
            REQUIRE(row.cells == NULL || strlen(row.cells[i]) > 0);
            (void)succeeded(table_number(x, reader, i, FORMAT_F32, &error), &error);
        }
    }
    rationals_free(x, 1);
    table_close(reader);
}

const fuzz_target text_targets[] = {{"number", fuzz_number},   {"expression", fuzz_expression},
                                    {"options", fuzz_options}, {"table", fuzz_table},
                                    {"npy", fuzz_table},       {NULL, NULL}};
