/* The three ways to choose the breakpoints of one span. Each adds those inside the span, ascending,
 * to an empty list. The caller checks the meter afterwards. */
#ifndef POSITIVE_BREAKPOINTS_H
#define POSITIVE_BREAKPOINTS_H

#include "number/limits.h"
#include "positive/reach.h"

/* Bajaj and Xu's pseudo-code. Each step goes to the simplest fraction between 3/4 and 7/8 of the
 * way to the least root of the q_j, give or take 1/256. */
void paper_breakpoints(root_list *breakpoints, const denominator *d);

/* The partition in their theorem: the roots of all derivatives, with minimal polynomials.
 * False as soon as there are more than `most`. */
bool monotone_breakpoints(root_list *breakpoints, const denominator *d, slong most);

/* As few as there can be, and rational. `obstacles` gets the ends of as many consecutive bad
 * intervals, from one end of the span to the other, or nothing if there is no breakpoint. Every
 * split needs a breakpoint inside each of them. KN_UNDECIDED for a case so nearly tight that the
 * limits do not let it be decided. */
kn_status fewest_breakpoints(root_list *breakpoints, root_list *obstacles, const denominator *d,
                             const limits *bounds, kn_error *error);

typedef enum { CHAIN_TIGHT, CHAIN_NOT_TIGHT, CHAIN_UNKNOWN } chain_verdict;

/* tight.c: decides, in algebraic numbers, whether a chain of `links` >= 2 links is tight; if so,
 * adds its links + 1 ends to the empty list. Unknown if `bits` do not yet tell the roots apart, or
 * if the work would be past the limit. */
chain_verdict chain_is_tight(root_list *ends, const denominator *d, slong links, slong bits);

#endif
