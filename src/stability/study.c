#include "stability/study.h"

#include <pthread.h>

#include "number/memory.h"
#include "number/parallel.h"
#include "stability/exhaustive.h"
#include "stability/search.h"

enum { CASES_PER_UNIT = 16, CASES_PER_REQUEST = 256, FINGERPRINT_CASES = 256 };

/* An adapter gets a unit of a FILE's parameters in one request. */
static slong unit_size(const study_plan *plan) {
    return plan->exhaustive                                        ? FLOATS_PER_BLOCK
           : plan->spline != NULL && plan->adapter.command != NULL ? CASES_PER_REQUEST
                                                                   : CASES_PER_UNIT;
}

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
    const study_plan *plan = where->plan;
    slong samples = plan->exhaustive ? exhaustive_float_count(where) : plan->cases;
    return climb_units(where) + (samples + unit_size(plan) - 1) / unit_size(plan);
}

/* Units are numbered through all settings, and a shard takes every `shards`-th. */
slong study_shard_samples(const study *self, slong setting, slong shard, slong shards) {
    slong start = climb_units(self->settings + setting) % shards;
    for (slong s = 0; s < setting; s++) {
        start = (start + unit_count(self->settings + s)) % shards;
    }
    slong size = unit_size(&self->plan);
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
    guest_line *line; /* it lasts through all of them */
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
        *self = (worker){self->line,
                         where,
                         allocate(where->methods.count, sizeof(statistics)),
                         whole->results[held.setting],
                         bench_new(where, self->line),
                         whole->plan.exhaustive ? scanner_new(where, self->line) : NULL};
    }
    if (self->floats != NULL) {
        return scan_block(self->results, self->floats, held.unit, error);
    }
    if (held.unit < climb_units(where)) {
        slong i = held.unit % where->methods.count;
        return climb(self->results + i, &self->bench, where->methods.at[i],
                     held.unit / where->methods.count, error);
    }
    slong first = (held.unit - climb_units(where)) * unit_size(where->plan);
    return sample_cases(self->results, &self->bench, first,
                        FLINT_MIN(first + unit_size(where->plan), whole->plan.cases), error);
}

/* A job for each thread, which keeps its tools from one unit to the next. */
static void work(void *context, slong thread) {
    (void)thread;
    work_queue *queue = context;
    worker self = {.line = guest_line_new(queue->whole->plan.adapter.source)};
    ticket held = {.number = -1};
    kn_status status = KN_OK;
    kn_error error = {{0}};
    while (exchange(&held, queue, status, &error)) {
        status = do_unit(&self, queue, held, &error);
    }
    leave_setting(&self, queue);
    guest_line_free(self.line);
}

kn_status study_take_fingerprint(study *self, kn_error *error) {
    study_plan *plan = &self->plan;
    if (plan->adapter.source == NULL) {
        return KN_OK;
    }
    slong cases = FLINT_MAX(FINGERPRINT_CASES / self->setting_count, 1);
    guest_line *line = guest_line_new(plan->adapter.source);
    uint64_t hash = 0;
    kn_status status = KN_OK;
    for (slong s = 0; status == KN_OK && s < self->setting_count; s++) {
        test_bench bench = bench_new(self->settings + s, line);
        status = hash_answers(&hash, &bench, FLINT_MIN(cases, study_sample_count(self)), error);
        bench_clear(&bench);
    }
    guest_line_free(line);
    text written = {0};
    text_printf(&written, "%016llx", (unsigned long long)hash);
    plan->adapter.fingerprint = written.data;
    return status;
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
    slong threads =
        FLINT_MIN(share->threads > 0 ? share->threads : available_threads(), queue.total);
    const guest *source = self->plan.adapter.source;
    if (source != NULL && source->arguments[0] == NULL) { /* a host's function runs on its thread */
        threads = FLINT_MIN(threads, 1);
    }
    for_each_index(threads, threads, work, &queue);
    (void)pthread_mutex_destroy(&queue.lock);
    return queue.status == KN_OK ? KN_OK : FAIL(error, queue.status, "%s", queue.error.message);
}
