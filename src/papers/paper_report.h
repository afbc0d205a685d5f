/* The findings of reproduced papers. */
#ifndef PAPERS_PAPER_REPORT_H
#define PAPERS_PAPER_REPORT_H

#include "text/report.h"
#include "papers/paper.h"

/* Of an array of reproductions, which ends in one without a paper. */
report_writer report_papers;

#endif
