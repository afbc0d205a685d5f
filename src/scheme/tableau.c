#include "scheme/tableau.h"

#include "number/memory.h"

void tableau_add(tableau *record, tableau_entry entry) {
    record->entries = reserve(record->entries, &record->capacity, record->count + 1, sizeof entry);
    entry.position = entry.index;
    record->entries[record->count++] = entry;
}

const tableau_entry *tableau_find(const tableau *record, const char *name, slong level,
                                  slong index) {
    for (slong i = 0; i < record->count; i++) {
        const tableau_entry *entry = record->entries + i;
        if (entry->level == level && entry->index == index && strcmp(entry->name, name) == 0) {
            return entry;
        }
    }
    return NULL;
}

void tableau_free(tableau *record) {
    for (slong i = 0; i < record->count; i++) {
        values_free(record->entries[i].values, record->entries[i].count, &record->ar);
    }
    flint_free(record->entries);
    *record = (tableau){0};
}
