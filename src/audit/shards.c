#include "audit/shards.h"

#include "text/escape.h"
#include "text/json/documents.h"
#include "number/memory.h"
#include "audit/evidence.h"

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

static kn_status check_place(const json_value *root, kn_error *error) {
    const json_value *value = NULL;
    slong shards = 0;
    slong shard = 0;
    kn_status status = json_require(&value, root, "shards", error);
    status = status == KN_OK ? json_integer(&shards, value, 1, WORD_MAX, error) : status;
    status = status == KN_OK ? json_require(&value, root, "shard", error) : status;
    return status == KN_OK ? json_integer(&shard, value, 0, shards - 1, error) : status;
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
    kn_status status = json_require(&cases, root, "cases", error);
    status = status == KN_OK ? json_expect(cases, JSON_ARRAY, error) : status;
    for (slong i = 0; status == KN_OK && i < cases->count; i++) {
        const json_value *value = NULL;
        slong index = 0;
        status = json_require(&value, cases->items + i, "index", error);
        status = status == KN_OK ? json_integer(&index, value, 0, WORD_MAX, error) : status;
    }
    return status;
}

static kn_status add_shard(void *context, json_value *root, kn_error *error) {
    case_shards *self = context;
    self->roots = reserve(self->roots, &self->capacity, self->count + 1, sizeof(json_value *));
    self->roots[self->count++] = root;
    const json_value *name = NULL;
    kn_status status = json_require(&name, root, "command", error);
    status = status == KN_OK ? check_same_run(root, self->roots[0], error) : status;
    status = status == KN_OK ? check_place(root, error) : status;
    for (slong i = 0; status == KN_OK && i < self->count - 1; i++) {
        if (number_in(self->roots[i], "shard") == number_in(root, "shard")) {
            return FAIL(error, KN_INVALID, "shard %ld is given twice", number_in(root, "shard"));
        }
    }
    if (status != KN_OK) {
        return status;
    }
    self->are_vectors = strcmp(name->text, "vectors") == 0;
    return self->are_vectors ? check_cases(root, error)
                             : add_audit_report(&self->whole, root, self->bounds, error);
}

kn_status case_shards_add(case_shards *self, const char *bytes, size_t length, kn_error *error) {
    slong before = self->count;
    kn_status status = json_each_document(bytes, length, self->bounds, add_shard, self, error);
    if (status == KN_OK && self->count == before) {
        return FAIL(error, KN_INVALID, "it is empty");
    }
    return status;
}

static int compare_by(const void *a, const void *b, const char *key) {
    slong first = number_in(*(const json_value *const *)a, key);
    slong second = number_in(*(const json_value *const *)b, key);
    return (first > second) - (first < second);
}

static int by_shard(const void *a, const void *b) {
    return compare_by(a, b, "shard");
}

static int by_index(const void *a, const void *b) {
    return compare_by(a, b, "index");
}

kn_status case_shards_finish(case_shards *self, kn_error *error) {
    qsort(self->roots, (size_t)self->count, sizeof(json_value *), by_shard);
    slong shards = number_in(self->roots[0], "shards");
    for (slong k = 0; k < shards; k++) {
        if (k == self->count || number_in(self->roots[k], "shard") != k) {
            return FAIL(error, KN_INVALID, "shard %ld of %ld is missing, counting from 0", k,
                        shards);
        }
    }
    if (!self->are_vectors) {
        join_alike_failures(&self->whole);
        self->whole.passes = audit_passes(&self->whole.deciding);
    }
    return KN_OK;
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
        bool breaks = has_key(item, "values") || (object && has_key(item, "degree"));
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

kn_status write_merged_vectors(FILE *out, const case_shards *self, kn_error *error) {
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
        qsort(all, (size_t)count, sizeof(json_value *), by_index);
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

void case_shards_clear(case_shards *self) {
    for (slong i = 0; i < self->count; i++) {
        json_free(self->roots[i]);
    }
    flint_free(self->roots);
    audit_result_clear(&self->whole);
}
