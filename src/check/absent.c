#include "check/absent.h"

#include "number/memory.h"

enum { MOST_BYTES = 1 << 22 };

/* One parameter. */
typedef struct {
    double at[MAX_AXES];
    slong spans[MAX_AXES];
    slong line;
    slong awaited; /* 1 + the count of the flags that are set; 0 if the slot is free */
    bool awaits[]; /* for each column whose function is not 0 here, and has had no row */
} entry;

/* A hash table of the parameters. When it can grow no more, it forgets those that are complete. */
struct roll_call {
    referee *grading;
    slong width;
    size_t entry_size;
    char *slots;
    slong capacity; /* a power of two */
    slong used;
    bool has_forgotten;
    bool is_full;
};

roll_call *roll_call_new(referee *grading) {
    roll_call *self = allocate(1, sizeof *self);
    slong width = query_width(grading->sound.spline, &grading->sound.ask);
    size_t size = sizeof(entry) + (size_t)(width + 7) / 8 * 8;
    *self = (roll_call){grading, width, size, allocate(16, size), .capacity = 16};
    return self;
}

void roll_call_free(roll_call *self) {
    if (self != NULL) {
        flint_free(self->slots);
    }
    flint_free(self);
}

static entry *entry_at(const roll_call *self, slong slot) {
    return (void *)(self->slots + (size_t)slot * self->entry_size);
}

/* The parameter's entry, or the free one that it would take. */
static entry *find(const roll_call *self, const double at[MAX_AXES]) {
    uint64_t bits[MAX_AXES];
    uint64_t hash = 0;
    memcpy(bits, at, sizeof bits);
    for (int a = 0; a < MAX_AXES; a++) {
        hash = (hash ^ bits[a] ^ (bits[a] >> 32U)) * 0x9E3779B97F4A7C15U;
    }
    for (hash >>= 32U;; hash++) {
        entry *there = entry_at(self, (slong)(hash % (uint64_t)self->capacity));
        if (there->awaited == 0 || memcmp(there->at, bits, sizeof bits) == 0) { // NOLINT: as hashed
            return there;
        }
    }
}

static void make_room(roll_call *self) {
    roll_call old = *self;
    bool grows = (size_t)self->capacity * self->entry_size <= MOST_BYTES / 2;
    self->capacity *= grows ? 2 : 1;
    self->slots = allocate(self->capacity, self->entry_size);
    self->used = 0;
    for (slong slot = 0; slot < old.capacity; slot++) {
        const entry *kept = entry_at(&old, slot);
        if (kept->awaited > !grows) {
            memcpy(find(self, kept->at), kept, self->entry_size);
            self->used++;
        }
    }
    self->has_forgotten = !grows;
    self->is_full = self->used > self->capacity / 2;
    flint_free(old.slots);
}

kn_status roll_call_see(roll_call *self, const result_row *row, kn_error *error) {
    const judge *by = &self->grading->sound;
    true_value value;
    TRY(truth_at(&value, by->source, &row->at, error));
    slong column = judge_column(by, &value, row, 0);
    double at[MAX_AXES] = {0};
    for (int a = 0; a < by->spline->axes; a++) {
        at[a] = row->at.value[a] + 0.0;
    }
    entry *seen = find(self, at);
    if (seen->awaited == 0) {
        /* A row of 0 may belong to a parameter that was complete, and is forgotten. */
        if (self->is_full ||
            (self->has_forgotten && (column < 0 || value.numbers[column].rounded == 0))) {
            return KN_OK;
        }
        *seen = (entry){.line = row->line, .awaited = 1};
        memcpy(seen->at, at, sizeof at);
        memcpy(seen->spans, value.spans, sizeof value.spans);
        for (slong c = 0; c < self->width; c++) {
            seen->awaits[c] = value.numbers[c].rounded != 0;
            seen->awaited += seen->awaits[c];
        }
        self->used++;
    }
    if (column >= 0 && seen->awaits[column]) {
        seen->awaits[column] = false;
        seen->awaited--;
    }
    if (self->used > self->capacity / 4 * 3 && !self->is_full) {
        make_room(self);
    }
    return KN_OK;
}

static int by_line(const void *a, const void *b) {
    slong first = ((const entry *)a)->line;
    slong second = ((const entry *)b)->line;
    return (first > second) - (first < second);
}

/* A sparse table means 0 by what it leaves out, and a sound program may have computed 0. */
static void call_entry(absent_entries *absent, roll_call *self, const entry *seen, slong column) {
    static const double zero = 0;
    result_row row = {.point = basis_point(self->grading->sound.spline, seen->spans, column),
                      .results = &zero};
    memcpy(row.at.value, seen->at, sizeof seen->at);
    verdict found;
    piece_kind piece;
    if (referee_row(&found, &piece, self->grading, &row, NULL) != KN_OK || found.passes) {
        return;
    }
    if (absent->count < ABSENT_SHOWN) {
        memcpy(absent->first[absent->count].at, seen->at, sizeof seen->at);
        absent->first[absent->count].point = row.point;
        absent->first[absent->count].rounded = found.rounded;
    }
    absent->count++;
}

void roll_call_finish(absent_entries *absent, roll_call *self) {
    *absent = (absent_entries){.partial = self->is_full};
    qsort(self->slots, (size_t)self->capacity, self->entry_size, by_line);
    for (slong slot = 0; slot < self->capacity; slot++) {
        for (slong c = 0; c < self->width; c++) {
            if (entry_at(self, slot)->awaits[c]) {
                call_entry(absent, self, entry_at(self, slot), c);
            }
        }
    }
}
