/* Reproducing a paper: what it prints, beside what the library computes now.
 *
 * Each file src/papers/findings/NAME.c defines `const paper_part NAME_parts[]`, which ends in {0}.
 * The part that has a citation introduces a paper; parts without one, from any file, follow it. */
#ifndef PAPERS_PAPER_H
#define PAPERS_PAPER_H

#include "number/print.h"
#include "text/picture/chart.h"

typedef enum {
    FINDING_VALUE,
    FINDING_IDENTITY,
    FINDING_ERRATUM,
    FINDING_CLAIM,
    FINDING_OBSERVATION,
    FINDING_KINDS
} finding_kind;

typedef enum { CLAIM_HOLDS, CLAIM_HOLDS_IN_PART, CLAIM_FAILS } claim_verdict;

typedef struct {
    finding_kind kind;
    const char *place; /* in the paper: "Table 2" */
    char *subject;     /* the quantity, the identity, the correction or the claim */
    char *printed;     /* what the paper gives; only for a value or an erratum */
    char *computed;
    const char *verdict;
    bool passes; /* a claim always does: its verdict is on the paper, not on the library */
} finding;

/* `reproduction r = {0};` is empty. */
typedef struct {
    const struct paper_part *paper;
    uint64_t seed; /* of all that a part draws at random; no verdict may depend on it */
    finding *findings;
    slong count;
    slong capacity;
    const char *place; /* of the findings to come: a part sets it to a string literal */
    chart *figures;
    slong figure_count;
    slong figure_capacity;
    /* A failure of the library, which voids the findings. */
    kn_status status;
    kn_error error;
} reproduction;

typedef struct paper_part {
    const char *paper;    /* as `knotary papers` names it */
    const char *citation; /* authors and title, or NULL */
    void (*reproduce)(reproduction *r);
} paper_part;

/* In the functions below, `subject` is a printf format. */

/* A printed decimal agrees if it is within half a unit of its last digit; a printed integer or
 * fraction must be exact. */
void paper_value(reproduction *r, const char *printed, const fmpq_t computed, const char *subject,
                 ...) PRINTF_LIKE(4);

/* The same for an enclosure, all of which must agree with a decimal. An integer or a fraction must
 * lie in it, and it must then be narrower than 2^-64. */
void paper_enclosed_value(reproduction *r, const char *printed, const arb_t computed,
                          const char *subject, ...) PRINTF_LIKE(4);

/* An identity's test cases. `tally t = {0};` has none. */
typedef struct {
    slong cases;
    slong failures;
} tally;

static inline void tally_add(tally *t, bool holds) {
    t->cases++;
    t->failures += !holds;
}

/* Passes if there were cases, and it held in all. */
void paper_identity(reproduction *r, tally counts, const char *subject, ...) PRINTF_LIKE(3);

/* One reading of a statement, on a counter-example. */
typedef struct {
    reproduction *r;
    bool corrected; /* otherwise as printed */
    text stated;    /* what the statement gives there */
    text found;     /* what is true */
} erratum_case;

/* Computes whether that reading is true. */
typedef bool erratum_trial(erratum_case *c);

/* For a trial that ends in two numbers: shows them, and tells whether they are equal. */
bool erratum_equal(erratum_case *c, const fmpq *stated, const fmpq *found);

/* Passes if the trial finds the statement false as printed, and true as corrected. The subject
 * gives the correction and the counter-example. */
void paper_erratum(reproduction *r, erratum_trial *trial, const char *subject, ...) PRINTF_LIKE(3);

/* A claim that the paper makes in words, at r->place, with the figures that decide it. */
void paper_claim(reproduction *r, claim_verdict verdict, const char *measured, const char *subject,
                 ...) PRINTF_LIKE(4);

/* A measurement of our own, on which the paper claims nothing. It has no verdict. */
void paper_observation(reproduction *r, const char *measured, const char *subject, ...)
    PRINTF_LIKE(3);

/* An empty chart, for `papers --svg`; valid until the next is added. The title is a literal. */
chart *paper_figure(reproduction *r, const char *title);

/* True for KN_OK; otherwise keeps the failure: if (paper_ok(r, call(..., &r->error))) */
bool paper_ok(reproduction *r, kn_status status);

slong reproduction_failures(const reproduction *r);
void reproduction_free(reproduction *r);

/* The parts that introduce a paper, from 0; NULL after the last. */
const paper_part *paper_at(slong index);

/* Adds the findings of all the paper's parts. */
kn_status paper_reproduce(reproduction *r, const paper_part *paper, kn_error *error);

#endif
