#include "text/grid.h"

#include "text/escape.h"
#include "number/memory.h"

enum {
    ALIGNED_ROWS = 2000, /* text is aligned this many rows at a time */
    WIDEST_PADDING = 100,
    ROWS_PER_PAGE = 40 /* a tabular cannot break across pages */
};

struct grid {
    FILE *out;
    output_format format;
    slong columns;
    char **names;
    slong *widths;
    char **cells; /* those not yet written */
    slong count;
    slong capacity;
    bool header_written;
};

static slong display_width(const char *string) {
    slong width = 0;
    for (; *string != '\0'; string++) {
        width += ((unsigned char)*string & 0xC0U) != 0x80U;
    }
    return width;
}

static void write_text_row(const grid *g, char *const *row) {
    slong last = g->columns - 1;
    while (last > 0 && row[last][0] == '\0') {
        last--;
    }
    for (slong c = 0; c <= last; c++) {
        write_terminal_text(g->out, row[c]);
        int padding = (int)FLINT_MAX(g->widths[c] - display_width(row[c]), 0) + 2;
        (void)fprintf(g->out, "%*s", c < last ? padding : 0, "");
    }
    (void)fputc('\n', g->out);
}

/* Integers, fractions and decimals are set as mathematics. */
static void write_latex_cell(FILE *out, const char *cell) {
    static const char digits[] = "0123456789";
    int sign = cell[0] == '-';
    int length = (int)strspn(cell + sign, "0123456789.");
    const char *rest = cell + sign + length;
    const char *power = rest[0] == 'e' && (rest[1] == '-' || rest[1] == '+') ? rest + 2 : "";
    if (length > 0 && rest[0] == '\0') {
        (void)fprintf(out, "$%s$", cell);
    } else if (length > 0 && rest[0] == '/' && rest[1 + strspn(rest + 1, digits)] == '\0') {
        (void)fprintf(out, "$%.*s\\frac{%.*s}{%s}$", sign, cell, length, cell + sign, rest + 1);
    } else if (length > 0 && power[0] != '\0' && power[strspn(power, digits)] == '\0') {
        (void)fprintf(out, "$%.*s\\cdot10^{%ld}$", sign + length, cell, strtol(rest + 1, NULL, 10));
    } else {
        write_latex_text(out, cell);
    }
}

/* What stands around and between the cells of a row that needs no alignment. */
typedef struct {
    const char *before, *between, *after;
    void (*write_cell)(FILE *out, const char *cell);
} row_style;

static const row_style CSV_ROW = {"", ",", "\n", write_csv_cell};
static const row_style LATEX_ROW = {"", " & ", " \\\\\n", write_latex_cell};
static const row_style HTML_HEADER = {"<tr><th>", "</th><th>", "</th></tr>\n", write_xml_text};
static const row_style HTML_ROW = {"<tr><td>", "</td><td>", "</td></tr>\n", write_xml_text};

/* Whole rows; with no style, as aligned text. */
static void write_rows(const grid *g, char *const *cells, slong count, const row_style *style) {
    for (slong i = 0; i + g->columns <= count; i += g->columns) {
        if (style == NULL) {
            write_text_row(g, cells + i);
            continue;
        }
        for (slong c = 0; c < g->columns; c++) {
            (void)fputs(c == 0 ? style->before : style->between, g->out);
            style->write_cell(g->out, cells[i + c]);
        }
        (void)fputs(style->after, g->out);
    }
}

static void write_latex_page(const grid *g) {
    (void)fputs("\\medskip\n{\\renewcommand{\\arraystretch}{1.3}\n", g->out);
    (void)fprintf(g->out, "\\begin{tabular}{*{%ld}{l}}\n\\hline\n", g->columns);
    write_rows(g, g->names, g->columns, &LATEX_ROW);
    (void)fputs("\\hline\n", g->out);
    write_rows(g, g->cells, g->count, &LATEX_ROW);
    (void)fputs("\\hline\n\\end{tabular}}\n\\medskip\n\n", g->out);
}

static void write_html_table(const grid *g) {
    (void)fputs("<table>\n", g->out);
    write_rows(g, g->names, g->columns, &HTML_HEADER);
    write_rows(g, g->cells, g->count, &HTML_ROW);
    (void)fputs("</table>\n", g->out);
}

static void flush(grid *g) {
    if (g->format == OUTPUT_LATEX) {
        write_latex_page(g);
    } else if (g->format == OUTPUT_HTML) {
        write_html_table(g);
    } else {
        const row_style *style = g->format == OUTPUT_CSV ? &CSV_ROW : NULL;
        write_rows(g, g->names, g->header_written ? 0 : g->columns, style);
        write_rows(g, g->cells, g->count, style);
    }
    g->header_written = true;
    while (g->count > 0) {
        flint_free(g->cells[--g->count]);
    }
}

static void widen(grid *g, slong column, const char *value) {
    g->widths[column] =
        FLINT_MAX(g->widths[column], FLINT_MIN(display_width(value), WIDEST_PADDING));
}

grid *grid_begin(FILE *out, output_format format, const char *const *columns, slong count) {
    grid *g = allocate(1, sizeof *g);
    *g = (grid){.out = out,
                .format = format,
                .columns = count,
                .names = allocate(count, sizeof(char *)),
                .widths = allocate(count, sizeof(slong))};
    for (slong c = 0; c < count; c++) {
        g->names[c] = string_copy(columns[c]);
        widen(g, c, columns[c]);
    }
    return g;
}

void grid_cell(grid *g, const char *value) {
    widen(g, g->count % g->columns, value);
    g->cells = reserve(g->cells, &g->capacity, g->count + 1, sizeof(char *));
    g->cells[g->count++] = string_copy(value);
    if (g->count == g->columns * (g->format == OUTPUT_LATEX ? ROWS_PER_PAGE : ALIGNED_ROWS)) {
        flush(g);
    }
}

void grid_end(grid *g) {
    if (g->count > 0 || !g->header_written) {
        flush(g);
    }
    for (slong c = 0; c < g->columns; c++) {
        flint_free(g->names[c]);
    }
    flint_free(g->names);
    flint_free(g->widths);
    flint_free(g->cells);
    flint_free(g);
}
