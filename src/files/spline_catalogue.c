#include "files/spline_catalogue.h"

#include <strings.h>

#include "number/memory.h"

/* More kinds than any schema has; the rest are counted together. */
enum { MOST_KINDS = 2000, LISTED = 8 };

excerpt ascii_excerpt(const char *bytes, size_t length) {
    excerpt result = excerpt_of(bytes, length);
    for (char *at = result.text; *at != '\0'; at++) {
        *at = (char)((*at & 0x80) != 0 ? '?' : *at);
    }
    return result;
}

void entry_set_id(catalogue_entry *entry, const char *id) {
    flint_free(entry->id);
    entry->id = string_copy(ascii_excerpt(id, strlen(id)).text);
}

static void set_numbered_id(catalogue_entry *entry, slong id) {
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%ld", id);
    entry_set_id(entry, digits);
}

catalogue_entry *catalogue_add(spline_catalogue *catalogue, slong id) {
    catalogue->entries = reserve(catalogue->entries, &catalogue->capacity, catalogue->count + 1,
                                 sizeof(catalogue_entry));
    catalogue_entry *entry = catalogue->entries + catalogue->count++;
    *entry = (catalogue_entry){0};
    set_numbered_id(entry, id);
    return entry;
}

void catalogue_drop_last(spline_catalogue *catalogue) {
    catalogue_entry *entry = catalogue->entries + --catalogue->count;
    flint_free(entry->id);
    flint_free(entry->name);
    spline_free(entry->spline);
    rational_function_clear(&entry->function);
    text_free(&entry->remarks);
}

void entry_set_name(catalogue_entry *entry, const char *name, size_t length) {
    flint_free(entry->name);
    entry->name = length > 0 ? string_copy(ascii_excerpt(name, length).text) : NULL;
}

static int by_id(const void *left, const void *right) {
    return strcasecmp(*(char *const *)left, *(char *const *)right);
}

void catalogue_ensure_ids(spline_catalogue *catalogue) {
    char **ids = allocate(catalogue->count, sizeof(char *));
    for (slong i = 0; i < catalogue->count; i++) {
        ids[i] = catalogue->entries[i].id;
    }
    qsort(ids, (size_t)catalogue->count, sizeof(char *), by_id);
    bool distinct = true;
    for (slong i = 0; distinct && i < catalogue->count; i++) {
        distinct = *ids[i] != '\0' && (i == 0 || by_id(ids + i - 1, ids + i) != 0);
    }
    flint_free(ids);
    for (slong i = 0; !distinct && i < catalogue->count; i++) {
        set_numbered_id(catalogue->entries + i, i + 1);
    }
}

void catalogue_skip(spline_catalogue *catalogue, const char *what) {
    excerpt name = ascii_excerpt(what, strlen(what));
    if (catalogue->skipped_count >= MOST_KINDS) {
        name = (excerpt){"of other kinds"};
    }
    slong low = 0;
    for (slong high = catalogue->skipped_count; low < high;) {
        slong middle = (low + high) / 2;
        int order = strcmp(catalogue->skipped[middle].what, name.text);
        if (order == 0) {
            catalogue->skipped[middle].count++;
            return;
        }
        low = order < 0 ? middle + 1 : low;
        high = order < 0 ? high : middle;
    }
    catalogue->skipped = reserve(catalogue->skipped, &catalogue->skipped_capacity,
                                 catalogue->skipped_count + 1, sizeof(skipped_kind));
    memmove(catalogue->skipped + low + 1, catalogue->skipped + low,
            (size_t)(catalogue->skipped_count++ - low) * sizeof(skipped_kind));
    catalogue->skipped[low] = (skipped_kind){string_copy(name.text), 1};
}

void catalogue_print_skipped(text *out, const spline_catalogue *catalogue, slong most) {
    slong others = 0;
    for (slong i = 0; i < catalogue->skipped_count; i++) {
        const skipped_kind *kind = catalogue->skipped + i;
        if (i < most) {
            text_printf(out, "%s%ld %s", i > 0 ? ", " : "", kind->count, kind->what);
        } else {
            others += kind->count;
        }
    }
    if (others > 0) {
        text_printf(out, " and %ld more, which `knotary info` names", others);
    }
}

static kn_status refuse_with_ids(const spline_catalogue *catalogue, kn_error *error) {
    for (slong i = 0; i < FLINT_MIN(catalogue->count, LISTED); i++) {
        error_append(error, "%s%s", i == 0 ? "" : ", ", catalogue->entries[i].id);
    }
    error_append(error, "%s (`knotary info` lists them)", catalogue->count > LISTED ? ", ..." : "");
    return KN_INVALID;
}

static kn_status refuse_empty(const spline_catalogue *catalogue, kn_error *error) {
    text skipped = {0};
    catalogue_print_skipped(&skipped, catalogue, LISTED);
    error_set(error, "this %s file holds no spline%s%s", catalogue->format,
              skipped.length > 0 ? "; skipped " : "", text_string(&skipped));
    text_free(&skipped);
    return KN_INVALID;
}

kn_status catalogue_choose(catalogue_entry **entry, const spline_catalogue *catalogue,
                           kn_error *error) {
    *entry = NULL;
    if (catalogue->count == 0) {
        return refuse_empty(catalogue, error);
    }
    const char *id = catalogue->has_ids ? catalogue->options.id : NULL;
    slong index = 0;
    slong candidates = 0;
    for (slong i = 0; id == NULL && i < catalogue->count; i++) {
        candidates += !catalogue->entries[i].needs_id;
        index = catalogue->entries[i].needs_id ? index : i;
    }
    if (id == NULL && catalogue->count > 1 && candidates != 1) {
        error_set(error, "it holds %ld splines; choose one with --id: ", catalogue->count);
        return refuse_with_ids(catalogue, error);
    }
    /* STEP writes #12, which a shell would take for a comment. */
    while (id != NULL && index < catalogue->count &&
           strcasecmp(catalogue->entries[index].id, id + (*id == '#')) != 0) {
        index++;
    }
    if (id != NULL && index == catalogue->count) {
        error_set(error, "no spline has the id '%s'; the ids are ",
                  excerpt_of(id, strlen(id)).text);
        return refuse_with_ids(catalogue, error);
    }
    catalogue_entry *found = catalogue->entries + index;
    if (found->spline == NULL) {
        error_set(error, "%s", text_string(&found->remarks));
        return catalogue->has_ids ? FAIL_AT(error, KN_INVALID, "spline %s", found->id) : KN_INVALID;
    }
    *entry = found;
    return KN_OK;
}

void catalogue_clear(spline_catalogue *catalogue) {
    while (catalogue->count > 0) {
        catalogue_drop_last(catalogue);
    }
    for (slong i = 0; i < catalogue->skipped_count; i++) {
        flint_free(catalogue->skipped[i].what);
    }
    flint_free(catalogue->entries);
    flint_free(catalogue->skipped);
    *catalogue = (spline_catalogue){0};
}
