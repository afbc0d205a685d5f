#include "text/table/sample.h"

#include "number/memory.h"
#include "text/table/cells.h"

enum { SAMPLE_BYTES = 1 << 20 };

/* The k of R's "[,k] ..." or MATLAB's "Columns k through ...", above a block of columns; else 0. */
static slong block_heading(const char *line) {
    line += strspn(line, " ");
    size_t word = begins(line, "[,")         ? 2
                  : begins(line, "Column ")  ? 7
                  : begins(line, "Columns ") ? 8
                                             : 0;
    char *end = NULL;
    slong first = word > 0 ? strtol(line + word, &end, 10) : 0;
    return first > 0 && (word == 2 ? *end == ']' : word == 8 || end[strspn(end, ": ")] == '\0')
               ? first
               : 0;
}

/* The k of MATLAB's "1.0e+k *"; else 0. */
static slong common_exponent(const char *line) {
    line += strspn(line, " ");
    const char *mark = begins(line, "1.0") ? line + 2 + strspn(line + 2, "0") : "";
    char *end = NULL;
    slong exponent = *mark == 'e' ? strtol(mark + 1, &end, 10) : 0;
    if (exponent < -400 || exponent > 400 || exponent == 0) {
        return 0;
    }
    end += strspn(end, " ");
    return *end == '*' && end[1 + strspn(end + 1, " ")] == '\0' ? exponent : 0;
}

/* A line's cells take several times its memory, so their count is bounded first. */
static kn_status check_width(const limits *bounds, const table_line *line, kn_error *error) {
    slong separators = 0;
    for (size_t i = 0; (slong)line->length > limit_of(bounds, LIMIT_COUNT) && i < line->length;
         i++) {
        separators += strchr(",;|: \t", line->content[i]) != NULL;
    }
    return limit_check(bounds, LIMIT_COUNT, separators, "the count of cells", error);
}

static kn_status refuse_blocks(const table_sample *sample, const table_line *line,
                               kn_error *error) {
    return FAIL(error, KN_INVALID,
                "%s: line %ld: the matrix is printed in blocks of columns, which are too long or "
                "too uneven to join; write it with writematrix or write.csv",
                source_name(sample->lines.input), line->number);
}

kn_status sample_passes_over(bool *passes, table_sample *sample, const table_line *line,
                             kn_error *error) {
    const char *name = source_name(sample->lines.input);
    TRY_AT(check_width(sample->lines.bounds, line, error), error, "%s: line %ld", name,
           line->number);
    slong block = block_heading(line->content);
    if (block > 1) {
        return refuse_blocks(sample, line, error);
    }
    bool is_comment = block == 1 || line_is_comment(line->content) || line_is_remark(line->content);
    if (is_comment && strstr(line->content, " more row") != NULL && sample->count > 0) {
        return FAIL(error, KN_INVALID,
                    "%s: line %ld: the print leaves out rows; write the table to a file", name,
                    line->number);
    }
    bool is_empty = !is_comment && line_is_empty(line->content);
    sample->comments += is_comment;
    sample->empty_rows += is_empty;
    *passes = is_comment || is_empty;
    return KN_OK;
}

typedef struct {
    slong first; /* row of the matrix, among the sample's lines; -1 if it has no headings */
    slong next;  /* row to lengthen; -1 in the first block */
    bool joined;
} block_state;

static void lengthen(table_line *row, const table_line *more) {
    row->content = flint_realloc(row->content, row->length + more->length + 2);
    row->content[row->length] = ' ';
    memcpy(row->content + row->length + 1, more->content, more->length + 1);
    row->length += more->length + 1;
}

/* The slot after the last line holds the comment that has come since. */
static sample_line *open_slot(table_sample *sample) {
    sample->at = reserve(sample->at, &sample->capacity, sample->count + 1, sizeof *sample->at);
    sample->at[sample->count] = (sample_line){.comment = NULL};
    return sample->at + sample->count;
}

static bool has_numbers(const table_sample *sample) {
    const char *last = sample->count > 0 ? sample->at[sample->count - 1].line.content : "";
    return skip_significand(last + strspn(last, " \t")) != NULL;
}

static kn_status add_line(table_sample *sample, block_state *blocks, const table_line *line,
                          kn_error *error) {
    slong block = block_heading(line->content);
    if (block > 0) {
        if ((block > 1 && blocks->first < 0) ||
            (blocks->next >= 0 && blocks->next < sample->count)) {
            return refuse_blocks(sample, line, error);
        }
        blocks->first = block == 1 ? sample->count : blocks->first;
        blocks->next = block == 1 ? -1 : blocks->first;
        blocks->joined = blocks->joined || block > 1;
        return KN_OK;
    }
    if (sample->exponent == 0 && !has_numbers(sample) && common_exponent(line->content) != 0) {
        sample->exponent = common_exponent(line->content);
        return KN_OK;
    }
    bool passes = false;
    TRY(sample_passes_over(&passes, sample, line, error));
    sample_line *slot = sample->at + sample->count;
    if (passes && line_is_comment(line->content)) {
        flint_free(slot->comment);
        slot->comment = string_copy(line->content + strspn(line->content, " \t#%!/"));
    } else if (!passes && blocks->next == sample->count) {
        return refuse_blocks(sample, line, error);
    } else if (!passes && blocks->next >= 0) {
        lengthen(&sample->at[blocks->next++].line, line);
    } else if (!passes) {
        slot->line = (table_line){string_copy(line->content), line->length, line->number};
        sample->count++;
        (void)open_slot(sample);
    }
    return KN_OK;
}

kn_status sample_read(table_sample *sample, kn_error *error) {
    block_state blocks = {-1, -1, false};
    table_line line = {0};
    (void)open_slot(sample);
    for (size_t bytes = 0; (sample->count < SAMPLE_LINES || blocks.first >= 0) &&
                           (bytes < SAMPLE_BYTES || sample->count < 2);) {
        TRY(lines_next(&line, &sample->lines, error));
        if (line.content == NULL) {
            sample->is_whole = true;
            break;
        }
        slong before = sample->count + blocks.next;
        TRY(add_line(sample, &blocks, &line, error));
        bytes += sample->count + blocks.next != before ? line.length : 0;
    }
    bool is_unfinished = !sample->is_whole || (blocks.next >= 0 && blocks.next < sample->count);
    return blocks.joined && is_unfinished ? refuse_blocks(sample, &line, error) : KN_OK;
}

void sample_clear(table_sample *sample) {
    for (slong i = 0; sample->at != NULL && i <= sample->count; i++) {
        flint_free(sample->at[i].line.content);
        flint_free(sample->at[i].comment);
    }
    flint_free(sample->at);
    text_free(&sample->lines.row);
}
