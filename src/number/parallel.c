#include "number/parallel.h"

#include <pthread.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "number/ambient.h"

void for_each_index(slong count, slong threads, void (*job)(void *context, slong index),
                    void *context) {
    int team = (int)FLINT_MIN(threads, count);
    if (team < 2) {
        for (slong i = 0; i < count; i++) {
            job(context, i);
        }
        return;
    }
    pthread_t caller = pthread_self();
#pragma omp parallel num_threads(team)
    {
        ambient saved;
        ambient_enter(&saved);
#pragma omp for schedule(dynamic)
        for (slong i = 0; i < count; i++) {
            job(context, i);
        }
        ambient_leave(&saved);
        if (!pthread_equal(pthread_self(), caller)) {
            flint_cleanup();
        }
    }
}

slong available_threads(void) {
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}
