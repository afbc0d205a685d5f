/* Reads a program's answer. */
#include "check/operation.h"
#include "check/printed.h"
#include "files/spline_file.h"
#include "number/memory.h"
#include "number/parse.h"

#include <strings.h>

#define SEPARATORS " \t\r\n,;[]()\""

/* Shorter numbers are too often exact; and one long number among short ones was not cut. */
enum { FEWEST_CUT_DIGITS = 5, FEWEST_CUT_NUMBERS = 3 };

typedef struct {
    program_answer *answer;
    slong capacity;
    number_format inputs;
    read_options options;
    fmpq_t number;
    json_value *root;
    spline_catalogue catalogue;
    kn_spline **segments; /* one for each of its entries, until they are joined */
} answer_reader;

void program_answer_clear(program_answer *answer) {
    spline_free(answer->spline);
    flint_free(answer->numbers);
    *answer = (program_answer){.spline = NULL};
}

/* How many digits the numbers anywhere in the text were cut to; 0 if they seem not to have been. */
static slong digits_printed(const char *content) {
    slong counts[DBL_DECIMAL_DIG + 1] = {0};
    slong numbers = 0;
    slong most = 0;
    for (const char *at = content; *(at += strcspn(at, "0123456789")) != '\0'; numbers++) {
        size_t length = strspn(at, "0123456789.eE+-");
        if (at[length] == '/' || at[length] == 'x') {
            return 0;
        }
        char word[32] = {0};
        memcpy(word, at, FLINT_MIN(length, sizeof word - 1));
        slong digits = FLINT_MIN(printed_precision_of(word).digits, DBL_DECIMAL_DIG);
        counts[digits]++;
        most = FLINT_MAX(most, digits);
        at += length;
    }
    bool cut = most >= FEWEST_CUT_DIGITS &&
               counts[most] + counts[most - 1] >= FLINT_MIN((numbers + 1) / 2, FEWEST_CUT_NUMBERS);
    return cut ? most : 0;
}

/* Results, unlike inputs, may be NaN or infinite. */
static kn_status add_number(answer_reader *self, const char *word, size_t length, kn_error *error) {
    static const char *const special[] = {"nan", "null", "inf", "infinity"};
    program_answer *answer = self->answer;
    TRY(limit_check(self->options.bounds, LIMIT_COUNT, answer->count + 1, "the count of numbers",
                    error));
    answer->numbers = reserve(answer->numbers, &self->capacity, answer->count + 1, sizeof(double));
    double *value = answer->numbers + answer->count++;
    size_t sign = length > 0 && (word[0] == '-' || word[0] == '+');
    for (slong i = 0; i < LENGTH_OF(special); i++) {
        if (length - sign == strlen(special[i]) &&
            strncasecmp(word + sign, special[i], length - sign) == 0) {
            *value = i < 2 ? NAN : word[0] == '-' ? -INFINITY : INFINITY;
            return KN_OK;
        }
    }
    TRY(parse_number(self->number, word, length, self->options.bounds, error));
    *value = round_binary(self->number, self->inputs);
    return KN_OK;
}

static kn_status add_json_numbers(answer_reader *self, const json_value *value, kn_error *error) {
    for (slong i = 0; value->kind == JSON_ARRAY && i < value->count; i++) {
        TRY(add_json_numbers(self, value->items + i, error));
    }
    if (value->kind == JSON_ARRAY) {
        return KN_OK;
    }
    const char *word = value->kind == JSON_NULL ? "null" : value->text;
    return json_placed(add_number(self, word, strlen(word), error), value, error);
}

/* Such as the "value" above a column: a first line of letters, but no "nan" or "inf". */
static bool has_heading(const char *content) {
    size_t length = strspn(content, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_ ,\"");
    const char *word = content + strspn(content, " \"");
    return content[length] == '\n' && strncasecmp(word, "nan", 3) != 0 &&
           strncasecmp(word, "inf", 3) != 0 && strncasecmp(word, "null", 4) != 0;
}

/* Between any separators, with comments after '#'. */
static kn_status add_plain_numbers(answer_reader *self, const char *content, kn_error *error) {
    slong line = 1;
    slong depth = 0;
    bool bracketed = false;
    content += has_heading(content) ? length_until(content, '\n') : 0;
    for (const char *at = content; *at != '\0' && depth >= 0;) {
        size_t length = *at == '#' ? length_until(at, '\n') : strcspn(at, SEPARATORS);
        if (length > 0 && *at != '#') {
            TRY_AT(add_number(self, at, length, error), error, "line %ld", line);
        }
        line += *at == '\n';
        depth += (*at == '[' || *at == '(') - (*at == ']' || *at == ')');
        bracketed = bracketed || depth > 0;
        at += FLINT_MAX(length, 1);
    }
    if (depth != 0) {
        return FAIL(error, KN_INVALID, "line %ld: the brackets do not match", line);
    }
    return self->answer->count > 0 || bracketed
               ? KN_OK
               : FAIL(error, KN_INVALID,
                      "it holds no numbers; for no roots, or no answer, write []");
}

static kn_status take_splines(answer_reader *self, kn_error *error) {
    const spline_catalogue *catalogue = &self->catalogue;
    if (catalogue->count <= 1 || self->options.id != NULL) {
        catalogue_entry *entry = NULL;
        TRY(catalogue_choose(&entry, catalogue, error));
        return spline_file_read_as(&self->answer->spline, entry->spline, self->inputs, error);
    }
    self->segments = allocate(catalogue->count, sizeof(kn_spline *));
    for (slong k = 0; k < catalogue->count; k++) {
        const catalogue_entry *entry = catalogue->entries + k;
        const char *remark = text_string(&entry->remarks);
        if (entry->spline == NULL) {
            return FAIL(error, KN_INVALID, "segment %ld: %.*s", k + 1,
                        (int)length_until(remark, '\n'), remark);
        }
        TRY_AT(spline_read_as(self->segments + k, entry->spline, self->inputs, error), error,
               "segment %ld", k + 1);
    }
    program_answer_join(self->answer, self->segments, catalogue->count, self->options.bounds);
    memset(self->segments, 0, (size_t)catalogue->count * sizeof(kn_spline *));
    return KN_OK;
}

static kn_status read_answer(answer_reader *self, const char *content, size_t length,
                             const char *name, kn_error *error) {
    self->answer->digits = digits_printed(content);
    if (!spline_file_recognises(content, length)) {
        TRY_AT(add_plain_numbers(self, content, error), error, "%s", name);
        return KN_OK;
    }
    bool is_json =
        json_parse_decoded(&self->root, content, length, self->options.bounds, NULL) == KN_OK;
    const json_value *values = json_member(self->root, "values");
    if (values != NULL && json_member(self->root, "knots") == NULL) {
        TRY_AT(add_json_numbers(self, values, error), error, "%s", name);
        return KN_OK;
    }
    text_source *input = source_of_bytes(content, length, name, self->options.bounds);
    kn_error flaw = {{0}};
    kn_status status = spline_file_list(&self->catalogue, input, &self->options, &flaw);
    source_close(input);
    if (status == KN_OK && (status = take_splines(self, &flaw)) != KN_OK) {
        error_prefix(&flaw, "%s", name);
    }
    /* The program has answered, with something that is no spline. */
    if (status == KN_INVALID && is_json && self->options.id == NULL) {
        self->answer->flaw = flaw;
        return KN_OK;
    }
    return status == KN_OK ? KN_OK : FAIL(error, status, "%s", flaw.message);
}

kn_status program_answer_read(program_answer *answer, text_source *input, number_format inputs,
                              const read_options *options, kn_error *error) {
    *answer = (program_answer){.spline = NULL};
    char *content = NULL;
    size_t length = 0;
    TRY(spline_file_content(&content, &length, input, error));
    answer_reader self = {answer, 0, inputs,
                          .options = options != NULL ? *options : (read_options){0}};
    fmpq_init(self.number);
    kn_status status = read_answer(&self, content, length, source_name(input), error);
    fmpq_clear(self.number);
    json_free(self.root);
    for (slong k = 0; self.segments != NULL && k < self.catalogue.count; k++) {
        spline_free(self.segments[k]);
    }
    flint_free(self.segments);
    catalogue_clear(&self.catalogue);
    return status;
}

kn_status program_answer_parse(program_answer *answer, const char *bytes, size_t length,
                               const char *name, number_format inputs, const read_options *options,
                               kn_error *error) {
    text_source *input =
        source_of_bytes(bytes, length, name, options != NULL ? options->bounds : NULL);
    kn_status status = program_answer_read(answer, input, inputs, options, error);
    source_close(input);
    return status;
}
