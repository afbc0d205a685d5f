#include "positive/algebraic_report.h"

#include "number/memory.h"

enum { SHOWN_DIGITS = 20 };

void print_polynomial(text *out, const fmpz_poly_t p) {
    fmpq_t size;
    fmpq_init(size);
    for (slong k = p->length - 1; k >= 0; k--) {
        int sign = fmpz_sgn(p->coeffs + k);
        if (sign == 0) {
            continue;
        }
        text_add(out, k < p->length - 1 ? (sign < 0 ? " - " : " + ") : (sign < 0 ? "-" : ""));
        fmpz_abs(fmpq_numref(size), p->coeffs + k);
        if (k == 0 || !fmpq_is_one(size)) {
            print_rational(out, size);
            text_add(out, k > 0 ? "*" : "");
        }
        text_add(out, k > 0 ? "x" : "");
        if (k > 1) {
            text_printf(out, "^%ld", k);
        }
    }
    fmpq_clear(size);
}

void json_put_polynomial(json_writer *w, const char *key, const fmpz_poly_t p) {
    json_begin_array(w, key, JSON_ONE_LINE);
    for (slong k = 0; k < p->length; k++) {
        json_put_rational(w, NULL, &(fmpq){p->coeffs[k], 1});
    }
    json_end_array(w);
}

root_style root_style_for(const root_list *roots, rounding asked) {
    return rounding_is_set(asked)
               ? (root_style){asked, true}
               : (root_style){{.digits = root_list_digits(roots, SHOWN_DIGITS)}, false};
}

void print_root(text *out, real_root *root, root_style style) {
    if (root_is_exact(root) && !style.round_rational) {
        print_rational(out, root->lower);
    } else {
        root_print_rounded(out, root, style.round);
    }
}

void print_roots(text *out, const root_list *roots, root_style style) {
    for (slong i = 0; i < roots->count; i++) {
        text_add(out, i > 0 ? ", " : "");
        print_root(out, roots->at + i, style);
    }
}

void report_root_values(report *r, const char *key, const root_list *roots, root_style style) {
    json_writer *w = report_json(r);
    text shown = {0};
    if (w != NULL) {
        json_begin_array(w, key, JSON_ONE_LINE);
        for (slong i = 0; i < roots->count; i++) {
            print_root(text_reset(&shown), roots->at + i, style);
            json_put_string(w, NULL, text_string(&shown));
        }
        json_end_array(w);
    } else {
        print_roots(&shown, roots, style);
        report_line(r, "%s: %s", key, text_string(&shown));
    }
    text_free(&shown);
}

enum { VALUE, LOWER, UPPER, POLYNOMIAL, CELLS };

/* Release with texts_free. */
static text *describe(real_root *root, root_style style, slong digits) {
    text *cells = allocate(CELLS, sizeof(text));
    print_root(cells + VALUE, root, style);
    print_polynomial(cells + POLYNOMIAL, root->polynomial);
    if (root_is_exact(root)) {
        print_rational(cells + LOWER, root->lower);
        print_rational(cells + UPPER, root->upper);
        return cells;
    }
    fmpq *ends = rationals_new(2);
    digits = root_decimal_interval(ends, ends + 1, root, digits);
    print_digits(cells + LOWER, ends, digits);
    print_digits(cells + UPPER, ends + 1, digits);
    rationals_free(ends, 2);
    return cells;
}

void json_put_root_members(json_writer *w, real_root *root, root_style style, slong digits) {
    text *cells = describe(root, style, digits);
    json_put_string(w, "value", text_string(cells + VALUE));
    json_put_polynomial(w, "minimal_polynomial", root->polynomial);
    json_begin_array(w, "interval", JSON_ONE_LINE);
    json_put_string(w, NULL, text_string(cells + LOWER));
    json_put_string(w, NULL, text_string(cells + UPPER));
    json_end_array(w);
    texts_free(cells, CELLS);
}

void report_root_table(report *r, const char *key, const root_list *roots, root_table_kind kind,
                       root_style style) {
    bool poles = kind == ROOTS_AS_POLES;
    const char *const columns[] = {poles ? "multiplicity" : "index", "value", "lower", "upper",
                                   "minimal_polynomial"};
    slong digits = root_list_digits(roots, SHOWN_DIGITS / 2);
    json_writer *w = report_json(r);
    report_table_begin(r, key, columns, LENGTH_OF(columns));
    for (slong i = 0; i < roots->count; i++) {
        real_root *root = roots->at + i;
        slong number = poles ? root->multiplicity : i;
        if (!poles && root_is_exact(root)) {
            continue;
        }
        if (w != NULL) {
            json_begin_object(w, NULL, JSON_ONE_LINE);
            json_put_root_members(w, root, style, digits);
            json_put_integer(w, columns[0], number);
            json_end_object(w);
            continue;
        }
        text *cells = describe(root, style, digits);
        report_cell_integer(r, number);
        for (int c = 0; c < CELLS; c++) {
            report_cell(r, text_string(cells + c));
        }
        texts_free(cells, CELLS);
    }
    report_table_end(r);
}
