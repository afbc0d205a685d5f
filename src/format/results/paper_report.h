/* The findings of reproduced papers. */
#ifndef FORMAT_RESULTS_PAPER_REPORT_H
#define FORMAT_RESULTS_PAPER_REPORT_H

#include "format/report.h"
#include "study/paper.h"

/* results[i] is the reproduction of papers[i]. */
void report_papers(report *r, const paper_part *const *papers, const reproduction *results,
                   slong count);

#endif
