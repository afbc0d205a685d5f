/* A result, described once as fields, tables and prose, and written in any output format.
 *
 *   text, LaTeX   all of it, but for fields without a label; LaTeX is a whole document
 *   JSON          one object of the fields and tables, a table being an array of objects
 *   CSV           the first table; or, if there is none, the fields as key,value rows
 *
 * Numbers that must stay exact are passed as strings. Write errors show in the stream's ferror. */
#ifndef TEXT_REPORT_H
#define TEXT_REPORT_H

#include "text/json/write.h"
#include "number/print.h"

/* --format offers the first OUTPUT_KINDS. HTML is the body of a page, for picture/page.h. */
typedef enum { OUTPUT_TEXT, OUTPUT_CSV, OUTPUT_JSON, OUTPUT_LATEX, OUTPUT_HTML } output_format;
enum { OUTPUT_KINDS = OUTPUT_HTML };

extern const char *const output_format_names[OUTPUT_KINDS];

typedef struct report report;

/* Describes one result. */
typedef void report_writer(report *r, const void *result);

report *report_begin(FILE *out, output_format format);
void report_end(report *r);

output_format report_format(const report *r);

/* The writer, inside the report's object, for members that nest; NULL unless the format is JSON. */
json_writer *report_json(report *r);

/* A line for people, and the space between two paragraphs. */
void report_line(report *r, const char *format, ...) PRINTF_LIKE(2);
void report_gap(report *r);

/* `key` is for programs and `label` for people. */
void report_string(report *r, const char *key, const char *label, const char *value);
void report_integer(report *r, const char *key, const char *label, slong value);
void report_flag(report *r, const char *key, const char *label, bool value);

/* Cells follow row by row. The column names, which are copied, are also the JSON keys. */
void report_table_begin(report *r, const char *key, const char *const *columns, slong count);
void report_table_end(report *r);

/* NULL is an empty cell, and null in JSON. */
void report_cell(report *r, const char *value);
void report_cell_integer(report *r, slong value);
void report_cell_flag(report *r, bool value);
/* A measurement: three significant digits for people, all of them for programs. */
void report_cell_real(report *r, double value);
void report_cell_rational(report *r, const fmpq_t value);
/* Exact, unless the rounding is set. */
void report_cell_rounded(report *r, const fmpq_t value, rounding target);

#endif
