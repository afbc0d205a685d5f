/* The tight case of the fewest pieces: the greedy chain from, reach(from), reach(reach(from)) ...
 * ends exactly at `to`. Each link then has a weight that is exactly 0, and one more piece is
 * needed, though no approximation of the chain can show that. */
#ifndef POSITIVE_TIGHT_H
#define POSITIVE_TIGHT_H

#include "positive/reach.h"

typedef enum { CHAIN_TIGHT, CHAIN_NOT_TIGHT, CHAIN_UNKNOWN } chain_verdict;

/* Decides, in algebraic numbers, whether a chain of `links` >= 2 links is tight; if so, adds its
 * links + 1 ends to the empty list. Unknown if `bits` do not yet tell the roots apart, or if the
 * work would be past the limit. */
chain_verdict chain_is_tight(root_list *ends, const denominator *d, slong links, slong bits);

#endif
