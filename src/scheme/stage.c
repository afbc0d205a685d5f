#include "scheme/stage.h"

#include <time.h>

/* A forecast rests on this many steps at least, and on this share of the limit. */
enum { LEAST_STEPS = 4, SAMPLE_SHARE = 256 };
static const double QUIET_SECONDS = 0.3;
static const double SECONDS_BETWEEN_REPORTS = 0.05;

static double seconds_now(void) {
    struct timespec now = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool is_watched(const stage *self) {
    return self->label != NULL && self->job->bounds != NULL && self->job->bounds->host != NULL;
}

stage stage_begin(computation *job, const char *label, slong total) {
    stage self = {job, label, total, .start_work = job->ar.meter->work};
    self.next_report = is_watched(&self) ? seconds_now() + QUIET_SECONDS : 0;
    return self;
}

kn_status refuse_work(const computation *job, kn_error *error) {
    (void)limit_check(job->bounds, LIMIT_WORK, WORD_MAX, "the work of computing this exactly",
                      error);
    if (job->advice != NULL) {
        error_append(error, ", or %s", job->advice);
    }
    return KN_LIMIT;
}

/* Work is taken to rise in proportion to the steps; or, if it grows, as the power that it showed
 * over the last doubling. */
static double forecast(stage *self, slong done) {
    const arith_meter *meter = self->job->ar.meter;
    double spent = (double)(meter->work - self->start_work);
    double power = 1;
    if (self->grows && done >= 2 * self->mark) {
        if (self->mark_work > 0) {
            power = log(spent / (double)self->mark_work) / log((double)done / (double)self->mark);
        }
        self->mark = done;
        self->mark_work = meter->work - self->start_work;
    }
    if (done < LEAST_STEPS || spent < (double)meter->work_limit / SAMPLE_SHARE) {
        return 0;
    }
    power = fmax(power, 1);
    return spent * pow((double)self->total / (double)done, power) * (1 + power * self->sequel);
}

kn_status stage_step(stage *self, slong done, kn_error *error) {
    const arith_meter *meter = self->job->ar.meter;
    if (meter_is_exhausted(meter) ||
        (meter->work_limit > 0 &&
         forecast(self, done) > (double)(meter->work_limit - self->start_work))) {
        return refuse_work(self->job, error);
    }
    if (!is_watched(self) ||
        (done == self->total ? !self->reported : seconds_now() < self->next_report)) {
        return KN_OK;
    }
    self->reported = true;
    self->next_report = seconds_now() + SECONDS_BETWEEN_REPORTS;
    return limit_progress(self->job->bounds, self->label, done, self->total, error);
}

void charge_words(computation *job, slong results, slong words) {
    double work = (double)results * ((double)words * sqrt((double)words) + 1);
    job->ar.meter->work += (slong)fmin(work, 0x1p50);
}

void charge_polynomial(computation *job, const fmpq_poly_t result) {
    slong words = (slong)_fmpz_vec_max_limbs(result->coeffs, result->length);
    charge_words(job, result->length, (words + (slong)fmpz_size(result->den)) / 2);
}
