#include "stability/shard.h"

#include "text/output_file.h"
#include "files/spline_file.h"
#include "files/spline_write.h"
#include "stability/counts.h"
#include "stability/options.h"
#include "number/memory.h"

static const char shard_mark[] = "stability shard";

/* Its shards count the same cases in the same way. */
static const char first_release[] = "1.0.0";

/* The spline's own file, which the caller frees; NULL for a family. */
static char *spline_text(const study_plan *plan) {
    output_buffer buffer = {0};
    char *written = NULL;
    if (plan->spline != NULL && output_open(&buffer, NULL) == KN_OK) {
        json_put_spline(&(json_writer){.out = buffer.stream}, NULL, plan->spline,
                        &(spline_style){0});
        written = output_settle(&buffer, NULL) == KN_OK ? string_copy(buffer.bytes) : NULL;
    }
    output_free(&buffer);
    return written;
}

void write_shard(FILE *out, const study *part, slong shard, slong shards) {
    json_writer w = {.out = out};
    text value = {0};
    char *spline = spline_text(&part->plan);
    json_begin_object(&w, NULL, JSON_ONE_LINE);
    json_put_string(&w, "knotary", shard_mark);
    json_put_string(&w, "version", KNOTARY_VERSION);
    json_put_integer(&w, "shard", shard);
    json_put_integer(&w, "shards", shards);
    json_put_string(&w, "file", part->plan.file);
    json_put_string(&w, "spline", spline);
    if (part->plan.adapter.command != NULL) {
        json_put_string(&w, "adapter", part->plan.adapter.command);
        json_put_string(&w, "fingerprint", part->plan.adapter.fingerprint);
    }
    json_begin_object(&w, "options", JSON_ONE_LINE);
    for (int option = 0; option < PLAN_OPTIONS; option++) {
        if (plan_print_option(text_reset(&value), &part->plan, option)) {
            json_put_string(&w, plan_option_names[option], text_string(&value));
        }
    }
    json_end_object(&w);
    json_begin_array(&w, "statistics", JSON_ONE_LINE);
    for (slong s = 0; s < part->setting_count; s++) {
        for (slong i = 0; i < part->settings[s].methods.count; i++) {
            json_put_statistics(&w, part->results[s] + i, part->settings + s,
                                part->settings[s].methods.at[i]);
        }
    }
    json_end_array(&w);
    json_end_object(&w);
    flint_free(spline);
    text_free(&value);
}

/* NULL where there is no such string. */
static const char *string_at(const json_value *object, const char *key) {
    const json_value *member = json_member(object, key);
    return json_is(member, JSON_STRING) ? member->text : NULL;
}

static bool same_string(const char *a, const char *b) {
    return a == NULL || b == NULL ? a == b : strcmp(a, b) == 0;
}

static kn_status start_study(shard_set *self, const json_value *root, const json_value *options,
                             kn_error *error) {
    study_plan *plan = &self->plan;
    *plan = (study_plan){.seed = 1, .bounds = self->bounds};
    const char *spline = string_at(root, "spline");
    if (spline != NULL) {
        const char *file = string_at(root, "file");
        self->spline = string_copy(spline);
        plan->file = string_copy(file != NULL ? file : "-");
        TRY(spline_file_parse(&plan->spline, NULL, spline, strlen(spline), "\"spline\"",
                              &(read_options){.bounds = self->bounds}, error));
    }
    const char *command = string_at(root, "adapter");
    const char *fingerprint = string_at(root, "fingerprint");
    if (command != NULL && fingerprint == NULL) {
        return FAIL(error, KN_INVALID, "its adapter has no \"fingerprint\"");
    }
    if (command != NULL) {
        plan->adapter = (plan_adapter){.command = string_copy(command),
                                       .fingerprint = string_copy(fingerprint)};
    }
    for (int option = 0; option < PLAN_OPTIONS; option++) {
        TRY(plan_set_option(plan, option, string_at(options, plan_option_names[option]), error));
    }
    return study_new(&self->whole, plan, error);
}

static const char *or_none(const char *value) {
    return value == NULL ? "not given" : value[0] == '\0' ? "given" : value;
}

static excerpt adapter_words(const char *command) {
    const char *words = command == NULL ? "not given" : command[0] == '\0' ? "a function" : command;
    return excerpt_of(words, strlen(words));
}

static kn_status check_kinship(shard_set *self, const json_value *root, const json_value *options,
                               slong shards, kn_error *error) {
    if (shards != self->shards) {
        return FAIL(error, KN_INVALID, "it is one of %ld shards, not %ld", shards, self->shards);
    }
    if (!same_string(string_at(root, "spline"), self->spline)) {
        return FAIL(error, KN_INVALID, "its spline is another");
    }
    const plan_adapter *first = &self->whole->plan.adapter;
    if (!same_string(string_at(root, "adapter"), first->command)) {
        return FAIL(error, KN_INVALID, "the adapter is another: %s here, and %s there",
                    adapter_words(string_at(root, "adapter")).text,
                    adapter_words(first->command).text);
    }
    for (int option = 0; option < PLAN_OPTIONS; option++) {
        const char *own = string_at(options, plan_option_names[option]);
        bool given = plan_print_option(text_reset(&self->words), &self->whole->plan, option);
        const char *expected = given ? text_string(&self->words) : NULL;
        if (!same_string(own, expected)) {
            return FAIL(error, KN_INVALID, "--%s is %s here and %s there",
                        plan_option_names[option],
                        excerpt_of(or_none(own), strlen(or_none(own))).text, or_none(expected));
        }
    }
    if (!same_string(string_at(root, "fingerprint"), first->fingerprint)) {
        return FAIL(
            error, KN_INVALID,
            "the adapter is another, or has changed: it gave other answers to the same requests");
    }
    return KN_OK;
}

static kn_status add_statistics(shard_set *self, const json_value *root, slong shard,
                                kn_error *error) {
    const study *whole = self->whole;
    const json_value *list = NULL;
    TRY(shard_array(&list, root, "statistics", error));
    slong expected = 0;
    for (slong s = 0; s < whole->setting_count; s++) {
        expected += whole->settings[s].methods.count;
    }
    if (list->count != expected) {
        return JSON_FAIL(error, list, "expected %ld items, found %ld", expected, list->count);
    }
    const json_value *item = list->items;
    for (slong s = 0; s < whole->setting_count; s++) {
        slong due = study_shard_samples(whole, s, shard, self->shards);
        for (slong i = 0; i < whole->settings[s].methods.count; i++, item++) {
            statistics_clear(&self->item);
            TRY(json_statistics(&self->item, item, whole->settings + s,
                                whole->settings[s].methods.at[i], error));
            const slong *counts = self->item.counts;
            slong total = counts[SAMPLE_MEASURED] + counts[SAMPLE_FAILED] + counts[SAMPLE_SKIPPED];
            if (total != due) {
                return JSON_FAIL(error, item, "%ld samples, where shard %ld/%ld has %ld", total,
                                 shard, self->shards, due);
            }
            statistics_merge(whole->results[s] + i, &self->item);
        }
    }
    return KN_OK;
}

static kn_status add_shard(shard_set *self, const json_value *root, const char *name,
                           kn_error *error) {
    if (!same_string(string_at(root, "knotary"), shard_mark)) {
        return FAIL(error, KN_INVALID,
                    "this is not a shard; `knotary stability --shard K/N` writes those");
    }
    const char *version = or_none(string_at(root, "version"));
    if (strcmp(version, KNOTARY_VERSION) != 0 && strcmp(version, first_release) != 0) {
        return FAIL(error, KN_INVALID, "a foreign shard: its version is %s, and this is %s",
                    excerpt_of(version, strlen(version)).text, KNOTARY_VERSION);
    }
    slong shard = 0;
    slong shards = 0;
    const json_value *options = NULL;
    TRY(shard_integer(&shards, root, "shards", 1, INT32_MAX, error));
    TRY(shard_integer(&shard, root, "shard", 0, shards - 1, error));
    TRY(json_require(&options, root, "options", error));
    TRY(json_check_keys(options, plan_option_names, PLAN_OPTIONS, error));
    self->origins = reserve(self->origins, &self->capacity, self->count + 1, sizeof(shard_origin));
    self->origins[self->count++] = (shard_origin){shard, string_copy(name)};
    if (self->whole == NULL) {
        self->shards = shards;
        TRY(start_study(self, root, options, error));
    }
    TRY_AT(check_kinship(self, root, options, shards, error), error,
           "a foreign shard, from another run than %s", self->origins[0].source);
    for (slong i = 0; i < self->count - 1; i++) {
        if (self->origins[i].shard == shard) {
            return FAIL(error, KN_INVALID, "shard %ld/%ld is doubled: it is in %s too", shard,
                        shards, self->origins[i].source);
        }
    }
    /* Nodes may call the file by different names; the report takes the first shard's. */
    const char *file = string_at(root, "file");
    if (shard == 0 && file != NULL && self->spline != NULL) {
        flint_free(self->whole->plan.file);
        self->whole->plan.file = string_copy(file);
    }
    return add_statistics(self, root, shard, error);
}

static kn_status add_document(shard_set *self, const char *bytes, size_t length, const char *name,
                              kn_error *error) {
    json_value *root = NULL;
    kn_status status = json_parse_decoded(&root, bytes, length, self->bounds, error);
    if (status == KN_INVALID) {
        error_prefix(error, "cut off, or not a shard");
    }
    status = status == KN_OK ? add_shard(self, root, name, error) : status;
    json_free(root);
    return status == KN_OK ? KN_OK : FAIL_AT(error, status, "%s", name);
}

/* As written, each shard is a line; one that a tool has laid out afresh is the whole file. */
static kn_status add_source(shard_set *self, text_source *input, kn_error *error) {
    static const char start[] = "{\"knotary\"";
    char *bytes = NULL;
    size_t length = 0;
    TRY(source_whole(&bytes, &length, input, error));
    if (bytes == NULL || bytes[strspn(bytes, " \t\n")] == '\0') {
        return FAIL(error, KN_INVALID, "%s: it is empty: the shard was cut off, or its run failed",
                    source_name(input));
    }
    const char *second = strchr(bytes, '\n');
    if (second == NULL || strncmp(bytes, start, strlen(start)) != 0 ||
        second[strspn(second, " \t\n")] != '{') {
        return add_document(self, bytes, length, source_name(input), error);
    }
    text name = {0};
    kn_status status = KN_OK;
    for (slong number = 1; status == KN_OK && bytes != NULL; number++) {
        const char *line = cut_at(&bytes, '\n');
        if (line[strspn(line, " \t")] != '\0') {
            text_printf(text_reset(&name), "%s (line %ld)", source_name(input), number);
            status = add_document(self, line, strlen(line), text_string(&name), error);
        }
    }
    text_free(&name);
    return status;
}

kn_status shard_set_parse(shard_set *self, const char *bytes, size_t length, const char *name,
                          kn_error *error) {
    text_source *input = source_of_bytes(bytes, length, name, self->bounds);
    kn_status status = add_source(self, input, error);
    source_close(input);
    return status;
}

kn_status shard_set_load(shard_set *self, const char *path, kn_error *error) {
    text_source *input = NULL;
    TRY(source_open(&input, path, self->bounds, error));
    kn_status status = add_source(self, input, error);
    source_close(input);
    return status;
}

static int by_shard(const void *a, const void *b) {
    slong first = ((const shard_origin *)a)->shard;
    slong second = ((const shard_origin *)b)->shard;
    return (first > second) - (first < second);
}

kn_status shard_set_finish(shard_set *self, kn_error *error) {
    enum { MOST_NAMED = 12 };
    slong missing = self->shards - self->count;
    if (self->whole == NULL || missing == 0) {
        return self->whole != NULL ? KN_OK : FAIL(error, KN_INVALID, "there is no shard");
    }
    qsort(self->origins, (size_t)self->count, sizeof(shard_origin), by_shard);
    error_set(error, "missing shard%s", missing > 1 ? "s" : "");
    for (slong shard = 0, i = 0; shard - i < FLINT_MIN(missing, MOST_NAMED); shard++) {
        if (i < self->count && self->origins[i].shard == shard) {
            i++;
        } else {
            error_append(error, "%s %ld/%ld", shard > i ? "," : "", shard, self->shards);
        }
    }
    if (missing > MOST_NAMED) {
        error_append(error, " and %ld more", missing - MOST_NAMED);
    }
    error_append(error, "; run %s with --shard, and merge again", missing > 1 ? "them" : "it");
    return KN_INVALID;
}

bool shard_set_is(const shard_set *self, const study *part, slong shard, slong shards) {
    if (self->count != 1 || self->origins[0].shard != shard || self->shards != shards) {
        return false;
    }
    char *spline = spline_text(&part->plan);
    text ours = {0};
    text theirs = {0};
    plan_print_options(&ours, &part->plan);
    plan_print_options(&theirs, &self->whole->plan);
    bool same = same_string(spline, self->spline) && same_string(ours.data, theirs.data) &&
                same_string(part->plan.adapter.command, self->whole->plan.adapter.command) &&
                same_string(part->plan.adapter.fingerprint, self->whole->plan.adapter.fingerprint);
    flint_free(spline);
    text_free(&ours);
    text_free(&theirs);
    return same;
}

void shard_set_clear(shard_set *self) {
    for (slong i = 0; i < self->count; i++) {
        flint_free(self->origins[i].source);
    }
    flint_free(self->origins);
    flint_free(self->spline);
    study_free(self->whole);
    plan_clear(&self->plan);
    statistics_clear(&self->item);
    text_free(&self->words);
    *self = (shard_set){.bounds = self->bounds};
}
