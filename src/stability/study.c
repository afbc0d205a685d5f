#include "stability/study.h"

#include <pthread.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "number/memory.h"
#include "number/parallel.h"
#include "stability/exhaustive.h"
#include "stability/search.h"

enum { CASES_PER_UNIT = 16 };

static kn_status make_settings(study *self, kn_error *error) {
    TRY(plan_complete(&self->plan, error));
    slong count = plan_setting_count(&self->plan);
    self->settings = allocate(count, sizeof(study_setting));
    self->results = allocate(count, sizeof(statistics *));
    for (slong s = 0; s < count; s++) {
        self->setting_count++;
        self->results[s] = allocate(method_count(), sizeof(statistics));
        TRY(setting_init(self->settings + s, &self->plan, s, error));
    }
    return KN_OK;
}

kn_status study_new(study **result, study_plan *plan, kn_error *error) {
    study *self = allocate(1, sizeof *self);
    self->plan = *plan;
    *plan = (study_plan){0};
    kn_status status = make_settings(self, error);
    if (status != KN_OK) {
        study_free(self);
        self = NULL;
    }
    *result = self;
    return status;
}

void study_free(study *self) {
    if (self == NULL) {
        return;
    }
    for (slong s = 0; s < self->setting_count; s++) {
        for (slong i = 0; i < self->settings[s].methods.count; i++) {
            statistics_clear(self->results[s] + i);
        }
        flint_free(self->results[s]);
        setting_clear(self->settings + s);
    }
    flint_free(self->results);
    flint_free(self->settings);
    plan_clear(&self->plan);
    flint_free(self);
}

slong study_sample_count(const study *self) {
    return self->plan.exhaustive ? exhaustive_float_count(self->settings) : self->plan.cases;
}

/* A setting's units: the climbs of each method, which are long, then blocks of cases or floats. */
static slong climb_units(const study_setting *where) {
    return climb_count(where->plan) * where->methods.count;
}

static slong unit_count(const study_setting *where) {
    return where->plan->exhaustive
               ? (exhaustive_float_count(where) + FLOATS_PER_BLOCK - 1) / FLOATS_PER_BLOCK
               : climb_units(where) + (where->plan->cases + CASES_PER_UNIT - 1) / CASES_PER_UNIT;
}

/* Units are numbered through all settings, and a shard takes every `shards`-th. */
slong study_shard_samples(const study *self, slong setting, slong shard, slong shards) {
    slong start = climb_units(self->settings + setting) % shards;
    for (slong s = 0; s < setting; s++) {
        start = (start + unit_count(self->settings + s)) % shards;
    }
    slong size = self->plan.exhaustive ? FLOATS_PER_BLOCK : CASES_PER_UNIT;
    slong samples = study_sample_count(self);
    slong first = (shard - start + shards) % shards;
    slong full = samples / size;
    return (full - first + shards - 1) / shards * size +
           (full % shards == first ? samples % size : 0);
}

/* What the threads share. All that changes is behind the lock. */
typedef struct {
    study *whole;
    pthread_mutex_t lock;
    char label[64];
    slong step;    /* the count of shards */
    slong setting; /* of the next unit, */
    slong unit;    /* and its place there, which may be past the end */
    slong taken;
    slong done;
    slong total;
    slong failed; /* the first ticket that did */
    kn_status status;
    kn_error error;
} work_queue;

typedef struct {
    slong number;
    slong setting;
    slong unit;
} ticket;

/* Reports the last ticket, if there was one, and takes the next. False when there is none. */
static bool exchange(ticket *held, work_queue *queue, kn_status status, kn_error *error) {
    (void)pthread_mutex_lock(&queue->lock);
    if (status == KN_OK && queue->status == KN_OK && held->number >= 0) {
        status = limit_progress(queue->whole->plan.bounds, queue->label, ++queue->done,
                                queue->total, error);
    }
    if (status != KN_OK && held->number < queue->failed) {
        queue->failed = held->number;
        queue->status = status;
        queue->error = *error;
    }
    bool more = queue->status == KN_OK && queue->taken < queue->total;
    while (more && queue->unit >= unit_count(queue->whole->settings + queue->setting)) {
        queue->unit -= unit_count(queue->whole->settings + queue->setting++);
    }
    *held = (ticket){queue->taken++, queue->setting, queue->unit};
    queue->unit += queue->step;
    (void)pthread_mutex_unlock(&queue->lock);
    return more;
}

/* A thread's tools and results for one setting. */
typedef struct {
    const study_setting *where;
    statistics *results;
    statistics *shared;
    test_bench bench;
    scanner *floats;
} worker;

static void leave_setting(worker *self, work_queue *queue) {
    if (self->where == NULL) {
        return;
    }
    for (slong i = 0; i < self->where->methods.count; i++) {
        (void)pthread_mutex_lock(&queue->lock);
        statistics_merge(self->shared + i, self->results + i);
        (void)pthread_mutex_unlock(&queue->lock);
        statistics_clear(self->results + i);
    }
    flint_free(self->results);
    bench_clear(&self->bench);
    scanner_free(self->floats);
}

static kn_status do_unit(worker *self, work_queue *queue, ticket held, kn_error *error) {
    study *whole = queue->whole;
    const study_setting *where = whole->settings + held.setting;
    if (self->where != where) {
        leave_setting(self, queue);
        *self = (worker){where, allocate(where->methods.count, sizeof(statistics)),
                         whole->results[held.setting], bench_new(where),
                         whole->plan.exhaustive ? scanner_new(where) : NULL};
    }
    if (self->floats != NULL) {
        return scan_block(self->results, self->floats, held.unit, error);
    }
    if (held.unit < climb_units(where)) {
        slong i = held.unit % where->methods.count;
        return climb(self->results + i, &self->bench, where->methods.at[i],
                     held.unit / where->methods.count, error);
    }
    slong first = (held.unit - climb_units(where)) * CASES_PER_UNIT;
    return sample_cases(self->results, &self->bench, first,
                        FLINT_MIN(first + CASES_PER_UNIT, whole->plan.cases), error);
}

/* A job for each thread, which keeps its tools from one unit to the next. */
static void work(void *context, slong thread) {
    (void)thread;
    work_queue *queue = context;
    worker self = {0};
    ticket held = {.number = -1};
    kn_status status = KN_OK;
    kn_error error = {{0}};
    while (exchange(&held, queue, status, &error)) {
        status = do_unit(&self, queue, held, &error);
    }
    leave_setting(&self, queue);
}

static slong usual_threads(void) {
#ifdef _OPENMP
    return omp_get_max_threads();
#else
    return 1;
#endif
}

kn_status study_run(study *self, const study_share *share, kn_error *error) {
    work_queue queue = {.whole = self,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .label = "stability",
                        .step = FLINT_MAX(share->shards, 1),
                        .unit = share->shard,
                        .failed = WORD_MAX};
    if (share->shards > 0) {
        (void)snprintf(queue.label, sizeof queue.label, "shard %ld/%ld", share->shard,
                       share->shards);
    }
    for (slong s = 0; s < self->setting_count; s++) {
        queue.total += unit_count(self->settings + s);
    }
    queue.total = (queue.total - share->shard + queue.step - 1) / queue.step;
    slong threads = FLINT_MIN(share->threads > 0 ? share->threads : usual_threads(), queue.total);
    for_each_index(threads, threads, work, &queue);
    (void)pthread_mutex_destroy(&queue.lock);
    return queue.status == KN_OK ? KN_OK : FAIL(error, queue.status, "%s", queue.error.message);
}
