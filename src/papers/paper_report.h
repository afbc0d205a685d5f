/* The findings of reproduced papers. */
#ifndef PAPERS_PAPER_REPORT_H
#define PAPERS_PAPER_REPORT_H

#include "text/report.h"
#include "papers/paper.h"

/* results[i] is the reproduction of papers[i]. */
void report_papers(report *r, const paper_part *const *papers, const reproduction *results,
                   slong count);

#endif
