/* Independent jobs on several threads. */
#ifndef NUMBER_PARALLEL_H
#define NUMBER_PARALLEL_H

#include "number/flint.h"

/* Calls job(context, i) for each i below `count`, in any order, on at most `threads` threads; on
 * the caller's alone if that is below 2. Each thread has the C locale and default arithmetic, and
 * drops FLINT's caches at the end, so a job must leave no FLINT number behind. */
void for_each_index(slong count, slong threads, void (*job)(void *context, slong index),
                    void *context);

/* As many as the machine and OMP_NUM_THREADS allow. */
slong available_threads(void);

#endif
