/* What the first rows of a table show of its columns, be it text or binary. */
#ifndef TEXT_TABLE_SURVEY_H
#define TEXT_TABLE_SURVEY_H

#include "text/table/table.h"

/* What speaks for the first column being an index, weakest first. */
typedef enum {
    SIGN_NAMED, /* it has an ordinary name, or is part of an array */
    SIGN_NO_HEADER,
    SIGN_TITLE,      /* the line above is one cell short, but may be a title */
    SIGN_SHORT,      /* the header is one cell short */
    SIGN_INDEX_NAME, /* it is called index, id or the like */
    SIGN_UNNAMED,    /* its name is empty */
    SIGN_QUOTED,     /* it alone is quoted, as R's row names are */
} index_sign;

typedef enum {
    COLUMN_NUMBERS,
    COLUMN_OTHER, /* without a number, but perhaps meant as such: dates, or 1.5m */
    COLUMN_TEXT,
} column_kind;

typedef struct {
    slong width, rows;
    bool is_whole;   /* there are no more rows */
    slong line;      /* of the first row */
    excerpt shown;   /* that row, if it is text */
    double *numbers; /* row after row; NaN for what is no number */
    char **names;    /* or NULL */
    column_kind *kinds;
    index_sign sign;
    bool is_array;       /* as in line_reader, */
    bool is_broken_list; /* and so are these */
    bool is_deep;
    bool has_labels;   /* the first column is written as whole numbers without a sign */
    bool all_integers; /* every number is written as a whole one */
    bool by_commas;    /* and only commas are between them */
    slong colons;      /* in the first row, as in U:V */
} table_survey;

/* Makes room for the first of so many rows. */
void survey_begin(table_survey *survey, slong width, slong rows);
void survey_clear(table_survey *survey);

/* Takes the sign from the first name. */
index_sign sign_of_name(const char *name);

/* Some of the survey's numbers: a column, or a row. */
typedef struct {
    const double *at;
    slong count, stride;
} number_run;

number_run survey_column(const table_survey *survey, slong column);

/* 1 if they strictly increase, -1 if they strictly decrease, else 0. */
int run_direction(number_run run);

bool run_is_distinct(number_run run);

/* Whether they can be that parameter, allowing for rounding in print. */
bool run_is_possible(number_run run, const table_request *request, int parameter);

/* The same of the columns that are listed first, for every parameter. */
bool columns_are_possible(const table_survey *survey, const slong *columns,
                          const table_request *request);

#endif
