/* Any text, written so that it stays text in each output format. Bytes that are not UTF-8 become
 * U+FFFD, or a question mark in LaTeX. */
#ifndef TEXT_ESCAPE_H
#define TEXT_ESCAPE_H

#include <stdio.h>

/* With its quotes. */
void write_json_string(FILE *out, const char *string);

/* Quoted where it must be; text that a spreadsheet would run as a formula gets an apostrophe. */
void write_csv_cell(FILE *out, const char *string);

/* Needs no package. */
void write_latex_text(FILE *out, const char *string);

/* For HTML, SVG and XML, in content or in a quoted attribute. */
void write_xml_text(FILE *out, const char *string);

/* Control characters become question marks. */
void write_terminal_text(FILE *out, const char *string);

#endif
