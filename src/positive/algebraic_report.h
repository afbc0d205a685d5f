/* Polynomials and algebraic numbers in reports. */
#ifndef POSITIVE_ALGEBRAIC_REPORT_H
#define POSITIVE_ALGEBRAIC_REPORT_H

#include "text/report.h"
#include "positive/roots.h"

/* 15*x^4 - 96*x^3 + 12, which computer algebra systems read. */
void print_polynomial(text *out, const fmpz_poly_t p);

/* An array of strings, the constant term first. */
void json_put_polynomial(json_writer *w, const char *key, const fmpz_poly_t p);

/* How a list of numbers is shown. */
typedef struct {
    rounding round;      /* of the irrational ones; always set */
    bool round_rational; /* the others too, where they are otherwise exact */
} root_style;

/* The rounding asked for, if there is one. Otherwise 20 digits for the irrational numbers, or as
 * many as tell neighbours apart. */
root_style root_style_for(const root_list *roots, rounding asked);

void print_root(text *out, real_root *root, root_style style);
void print_roots(text *out, const root_list *roots, root_style style);

/* An array of strings in JSON, a line for people, and nothing in CSV. */
void report_root_values(report *r, const char *key, const root_list *roots, root_style style);

typedef enum { ROOTS_AS_POLES, ROOTS_IF_IRRATIONAL } root_table_kind;

/* A row for each: its value, minimal polynomial and isolating interval; and the multiplicity of a
 * pole, or else the index in the list. The roots are minimal, and may be narrowed. */
void report_root_table(report *r, const char *key, const root_list *roots, root_table_kind kind,
                       root_style style);

/* The members of such a row, but for the last, into an object that is open. */
void json_put_root_members(json_writer *w, real_root *root, root_style style, slong digits);

#endif
