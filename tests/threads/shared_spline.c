/* Several threads use one spline. This is no Criterion test, since Criterion cannot run under
 * ThreadSanitizer. */
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>

#include <knotary/knotary.h>

enum { THREADS = 4 };

/* Returns the curve if all went well. With x = i/256 the true value is one division of integers. */
static void *evaluate_and_check(void *curve) {
    double at[257];
    double values[257][2];
    for (int i = 0; i <= 256; i++) {
        at[i] = i / 256.0;
    }
    kn_report *outcome = NULL;
    bool right = kn_eval((double *)values, curve, at, 257, NULL, NULL) == KN_OK &&
                 kn_check(&outcome, curve, at, (double *)values, 257, NULL, NULL) == KN_OK &&
                 kn_report_passed(outcome);
    for (int i = 0; right && i <= 256; i++) {
        right = values[i][1] == 512.0 * i / (65536 + i * i);
    }
    kn_report_free(outcome);
    kn_thread_end();
    return right ? curve : NULL;
}

int main(void) {
    kn_spline *arc = NULL;
    const char *file = "{\"degree\": 2, \"knots\": [0, 0, 0, 1, 1, 1], \"weights\": [1, 1, 2],"
                       " \"points\": [[1, 0], [1, 1], [0, 1]]}";
    if (kn_spline_parse(&arc, file, NULL, NULL) != KN_OK) {
        return 1;
    }
    pthread_t threads[THREADS];
    int started = 0;
    while (started < THREADS &&
           pthread_create(threads + started, NULL, evaluate_and_check, arc) == 0) {
        started++;
    }
    int right = 0;
    for (int i = 0; i < started; i++) {
        void *result = NULL;
        right += pthread_join(threads[i], &result) == 0 && result == arc;
    }
    kn_spline_free(arc);
    printf("%d of %d threads got the true values\n", right, THREADS);
    return right == THREADS ? 0 : 1;
}
