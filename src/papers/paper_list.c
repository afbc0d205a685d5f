#include "number/memory.h"
#include "papers/paper.h"

#define PAPER_FILE(name) extern const paper_part name##_parts[];
#include "paper_list.h"
#undef PAPER_FILE

static const paper_part *const files[] = {
#define PAPER_FILE(name) name##_parts,
#include "paper_list.h"
#undef PAPER_FILE
    NULL};

const paper_part *paper_at(slong index) {
    for (const paper_part *const *file = files; *file != NULL; file++) {
        for (const paper_part *part = *file; part->paper != NULL; part++) {
            if (part->citation != NULL && index-- == 0) {
                return part;
            }
        }
    }
    return NULL;
}

kn_status paper_reproduce(reproduction *r, const paper_part *paper, kn_error *error) {
    paper->reproduce(r);
    for (const paper_part *const *file = files; *file != NULL; file++) {
        for (const paper_part *part = *file; r->status == KN_OK && part->paper != NULL; part++) {
            if (part->citation == NULL && strcmp(part->paper, paper->paper) == 0) {
                part->reproduce(r);
            }
        }
    }
    return r->status == KN_OK ? KN_OK
                              : FAIL(error, r->status, "%s: %s", paper->paper, r->error.message);
}
