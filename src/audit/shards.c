#include "audit/shards.h"

#include "text/escape.h"
#include "text/json/documents.h"
#include "number/memory.h"
#include "audit/findings.h"
#include "audit/report.h"

bool is_case_shard(const char *bytes) {
    const char *value = strstr(bytes, "\"command\"");
    if (value == NULL) {
        return false;
    }
    value += strlen("\"command\"");
    value += strspn(value, ": \t\n");
    return strncmp(value, "\"audit\"", 7) == 0 || strncmp(value, "\"vectors\"", 9) == 0;
}

/* Of a root that has been checked. */
static slong number_in(const json_value *root, const char *key) {
    slong number = 0;
    (void)json_integer(&number, json_member(root, key), 0, WORD_MAX, NULL);
    return number;
}

static kn_status read_number(slong *number, const json_value *object, const char *key, slong least,
                             slong most, kn_error *error) {
    const json_value *value = NULL;
    TRY(json_require(&value, object, key, error));
    return json_integer(number, value, least, most, error);
}

static kn_status check_same_run(const json_value *root, const json_value *first, kn_error *error) {
    static const char *const keys[] = {"command", "version", "inputs",  "arith", "seed",
                                       "strict",  "rules",   "planned", "shards"};
    for (slong i = 0; i < LENGTH_OF(keys); i++) {
        const json_value *own = json_member(root, keys[i]);
        const json_value *other = json_member(first, keys[i]);
        if (own == NULL || other == NULL
                ? own != other
                : own->kind != other->kind || strcmp(own->text, other->text) != 0) {
            return FAIL(error, KN_INVALID, "it belongs to another run: its \"%s\" differs",
                        keys[i]);
        }
    }
    return KN_OK;
}

static kn_status check_cases(const json_value *root, kn_error *error) {
    const json_value *cases = NULL;
    TRY(json_require(&cases, root, "cases", error));
    TRY(json_expect(cases, JSON_ARRAY, error));
    for (slong i = 0, index = 0; i < cases->count; i++) {
        TRY(read_number(&index, cases->items + i, "index", 0, WORD_MAX, error));
    }
    return KN_OK;
}

static kn_status add_shard(void *context, json_value *root, kn_error *error) {
    case_shards *self = context;
    self->roots = reserve(self->roots, &self->capacity, self->count + 1, sizeof(json_value *));
    self->roots[self->count++] = root;
    const json_value *name = NULL;
    slong shards = 0;
    slong shard = 0;
    TRY(json_require(&name, root, "command", error));
    TRY(check_same_run(root, self->roots[0], error));
    TRY(read_number(&shards, root, "shards", 1, WORD_MAX, error));
    TRY(read_number(&shard, root, "shard", 0, shards - 1, error));
    for (slong i = 0; i < self->count - 1; i++) {
        if (number_in(self->roots[i], "shard") == shard) {
            return FAIL(error, KN_INVALID, "shard %ld is given twice", shard);
        }
    }
    self->are_vectors = strcmp(name->text, "vectors") == 0;
    return self->are_vectors ? check_cases(root, error)
                             : add_audit_report(&self->whole, root, self->bounds, error);
}

kn_status case_shards_add(case_shards *self, const char *bytes, size_t length, kn_error *error) {
    slong before = self->count;
    TRY(json_each_document(bytes, length, self->bounds, add_shard, self, error));
    return self->count > before ? KN_OK : FAIL(error, KN_INVALID, "it is empty");
}

static int by_place(const void *a, const void *b) {
    const json_value *first = *(const json_value *const *)a;
    const json_value *second = *(const json_value *const *)b;
    slong difference = number_in(first, "index") - number_in(second, "index");
    return (difference > 0) - (difference < 0);
}

static bool has_key(const json_value *value, const char *key) {
    return value->key != NULL && strcmp(value->key, key) == 0;
}

/* In the layout of write_vectors. */
static void write_value(FILE *out, const json_value *value) {
    static const char *const words[] = {
        [JSON_NULL] = "null", [JSON_FALSE] = "false", [JSON_TRUE] = "true"};
    if (value->kind == JSON_STRING) {
        write_json_string(out, value->text);
        return;
    }
    if (value->kind <= JSON_NUMBER) {
        (void)fputs(value->kind == JSON_NUMBER ? value->text : words[value->kind], out);
        return;
    }
    bool object = value->kind == JSON_OBJECT;
    (void)fputc(object ? '{' : '[', out);
    for (slong i = 0; i < value->count; i++) {
        const json_value *item = value->items + i;
        /* A case has a line for its request, and one for its answer or for each of its values. */
        const char *first = json_member(value, "operation") != NULL ? "operation" : "degree";
        const char *last = json_member(value, "operation") != NULL ? "expected" : "values";
        bool breaks = json_member(value, "index") != NULL
                          ? has_key(item, first) || has_key(item, last)
                          : !object && json_member(item, "flags") != NULL;
        (void)fprintf(out, "%s%s", i > 0 ? "," : "",
                      !breaks  ? (i > 0 ? " " : "")
                      : object ? "\n   "
                               : "\n    ");
        if (object) {
            write_json_string(out, item->key);
            (void)fputs(": ", out);
        }
        write_value(out, item);
    }
    (void)fputc(object ? '}' : ']', out);
}

static void write_head(FILE *out, const json_value *root) {
    (void)fputc('{', out);
    for (slong place = 0; place < root->count; place++) {
        const json_value *item = root->items + place;
        if (!has_key(item, "shard") && !has_key(item, "shards") && !has_key(item, "cases")) {
            write_json_string(out, item->key);
            (void)fputs(": ", out);
            write_value(out, item);
            (void)fputs(", ", out);
        }
    }
    (void)fputs("\"shard\": 0, \"shards\": 1,\n \"cases\": [", out);
}

/* What one run of `vectors` would have written. */
static kn_status write_merged_vectors(FILE *out, const case_shards *self, kn_error *error) {
    const json_value **all = NULL;
    slong count = 0;
    slong capacity = 0;
    for (slong k = 0; k < self->count; k++) {
        const json_value *cases = json_member(self->roots[k], "cases");
        all = reserve(all, &capacity, count + cases->count + 1, sizeof(json_value *));
        for (slong i = 0; i < cases->count; i++) {
            all[count++] = cases->items + i;
        }
    }
    if (count > 1) {
        qsort(all, (size_t)count, sizeof(json_value *), by_place);
    }
    write_head(out, self->roots[0]);
    slong written = 0;
    for (; written < count && number_in(all[written], "index") == written; written++) {
        (void)fputs(written > 0 ? ",\n  " : "\n  ", out);
        write_value(out, all[written]);
    }
    (void)fputs("\n ]}\n", out);
    flint_free(all);
    if (written < count || written != number_in(self->roots[0], "planned")) {
        return FAIL(error, KN_INVALID, "the shards do not hold each case once, from case %ld on",
                    written);
    }
    return KN_OK;
}

kn_status case_shards_write(invocation *call, case_shards *self, kn_error *error) {
    slong shards = number_in(self->roots[0], "shards");
    for (slong k = 0; k < shards; k++) {
        slong i = 0;
        while (i < self->count && number_in(self->roots[i], "shard") != k) {
            i++;
        }
        if (i == self->count) {
            return FAIL(error, KN_INVALID, "shard %ld of %ld is missing, counting from 0", k,
                        shards);
        }
    }
    if (self->are_vectors) {
        return call->settings.format == OUTPUT_CSV || call->settings.format == OUTPUT_LATEX
                   ? FAIL(error, KN_INVALID, "merged vectors are written as JSON")
                   : write_merged_vectors(call->out, self, error);
    }
    findings_settle(&self->whole.failures);
    call_report(call, report_audit, &self->whole);
    call->outcome = audit_outcome(&self->whole);
    return KN_OK;
}

static kn_status add_file(case_shards *self, const char *path, kn_error *error) {
    text_source *input = NULL;
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_open(&input, path, self->bounds, error));
    kn_status status = source_whole(&bytes, &length, input, error);
    if (status == KN_OK && (status = case_shards_add(self, bytes, length, error)) != KN_OK) {
        error_prefix(error, "%s", source_name(input));
    }
    source_close(input);
    return status;
}

static kn_status merge(case_shards *self, invocation *call, const char *first, size_t length,
                       kn_error *error) {
    for (int i = 0; call->what->options[i].name != NULL; i++) {
        if (call->values[i] != NULL) {
            return FAIL(error, KN_INVALID, "--%s is for the shards of a stability run",
                        call->what->options[i].name);
        }
    }
    TRY_AT(case_shards_add(self, first, length, error), error, "%s",
           source_name_of(call->operands[0]));
    for (int i = 1; i < call->operand_count; i++) {
        TRY(add_file(self, call->operands[i], error));
    }
    return case_shards_write(call, self, error);
}

kn_status merge_case_shards(invocation *call, const char *first, size_t length, kn_error *error) {
    case_shards parts = {.bounds = &call->settings.bounds};
    kn_status status = merge(&parts, call, first, length, error);
    case_shards_clear(&parts);
    return status;
}

void case_shards_clear(case_shards *self) {
    for (slong i = 0; i < self->count; i++) {
        json_free(self->roots[i]);
    }
    flint_free(self->roots);
    audit_result_clear(&self->whole);
}
