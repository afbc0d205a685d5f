/* The columns of a study's tables. */
#ifndef STABILITY_TABLE_H
#define STABILITY_TABLE_H

#include "stability/summary.h"

/* `shown` is the cell for people, and empty where there is no figure. */
typedef struct {
    enum { CELL_NONE, CELL_WORDS, CELL_COUNT, CELL_REAL } kind;
    slong count;
    double real;
    text shown;
} study_cell;

/* People get these tables; programs get every column in one. */
typedef enum { TABLE_ERRORS, TABLE_COST, TABLE_SEARCH, TABLE_WORST, STUDY_TABLES } study_table;

enum { STUDY_COLUMNS = 32 };

extern const char *const study_table_titles[STUDY_TABLES];

const char *study_column_key(int column);
const char *study_column_label(int column);

/* The columns that people see in this table, without those that say nothing in this study. None if
 * the study has no such table. */
slong study_table_columns(int columns[STUDY_COLUMNS], const study_summary *summary,
                          study_table table);

/* The cell may be reused; free its text at the end. */
void study_cell_of(study_cell *cell, const study_row *row, int column);

/* X, or U:V, in hex. */
void print_witness_parameter(text *out, const witness *w);

#endif
