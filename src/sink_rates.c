#include "sink_rates.h"

/* A walk through a life's switches. */
typedef struct {
  af_state state; /* at the latest switch */
  bool in_af;
  int64_t episode; /* in progress, or next to come */
  int32_t effect;
} cursor;

static void advance(cursor *c, const af_series *series, double age) {
  const af_life *life = series->life;
  const af_params *p = &life->params;
  while (c->episode < series->count) {
    const double next = c->in_af ? series->end[c->episode] : series->start[c->episode];
    if (next > age || (c->in_af && next >= series->to)) break;
    const double time = later(next - c->state.age, 0);
    c->state = c->in_af ? after_termination(p, after_fibrillation(p, c->state, time))
                        : after_sinus_rhythm(p, c->state, time);
    c->episode += c->in_af;
    c->in_af = !c->in_af;
  }
  while (c->effect + 1 < life->effect_count && life->effects[c->effect + 1].age <= age) c->effect++;
}

static void describe(double *row, const cursor *c, const af_life *life, double age) {
  const af_params *p = &life->params;
  const af_effect effect = life->effects[c->effect];
  const double time = age - c->state.age;
  const af_state s =
      c->in_af ? after_fibrillation(p, c->state, time) : after_sinus_rhythm(p, c->state, time);
  row[RATE_IN_AF] = c->in_af;
  row[RATE_V0] = p->v0;
  row[RATE_V_AGE] = v_age(p, age);
  row[RATE_V_EPI] = s.v_epi;
  row[RATE_R_AGE] = r_age(p, s.age);
  row[RATE_R_EPI] = s.r_epi;
  row[RATE_R_FLOOR] = p->r_floor;
  row[RATE_ACTIVATION] = effect.activation;
  row[RATE_RECOVERY] = effect.recovery;
  row[RATE_ONSET] = effect.activation * p->trigger_rate * (p->v0 + row[RATE_V_AGE] + s.v_epi);
  row[RATE_TERMINATION] = effect.recovery * (recovery_rate(p, s) + p->r_floor);
}

static af_request request(const void *context, int64_t patient) {
  (void)patient;
  const af_rate_table *t = context;
  const double last_age = t->age_count > 0 ? t->ages[t->age_count - 1] : 0;
  return request_range(-INFINITY, nextafter(last_age, INFINITY));
}

static af_status consume(const void *context, const af_series *series, af_worker *worker) {
  const af_rate_table *t = context;
  cursor c = {.state = start_state(&series->life->study->start, series->patient)};
  for (int64_t i = 0; i < t->age_count && worker_paces(worker, 8); i++) {
    const double age = t->ages[i];
    const bool observed = age >= series->from && age <= series->to;
    double row[RATE_COLUMNS];
    if (observed) {
      advance(&c, series, age);
      describe(row, &c, series->life, age);
    }
    for (af_rate_column j = 0; j < RATE_COLUMNS; j++)
      t->column[j][series->patient * t->age_count + i] = observed ? row[j] : NAN;
  }
  return AF_OK;
}

af_sink rate_sink(const af_rate_table *table) { return (af_sink){request, consume, table}; }
