/* What a table gives from (p,h) without any slopes, for one point and for arrays. */
#include "table_spline.h"

#define BLOCK 64
#define CACHE_LINE 64

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)(address))
#endif

typedef struct {
  double p, h, x;
  table_values z;
} point;

static bool needs_no_slopes(int code) { return code >= 0 && code <= STM_PROP_X; }

/* The sums are those of stm_finish, so that the bits are too. */
LANE_INLINE double property(const point *at, int code) {
  switch (code) {
  case STM_PROP_P: return at->p;
  case STM_PROP_T: return at->z.T;
  case STM_PROP_RHO: return at->z.rho;
  case STM_PROP_V: return at->z.v;
  case STM_PROP_H: return at->h;
  case STM_PROP_S: return at->z.s;
  case STM_PROP_U: return at->h - at->p * at->z.v;
  case STM_PROP_G: return at->h - at->z.T * at->z.s;
  case STM_PROP_F: return at->h - at->p * at->z.v - at->z.T * at->z.s;
  default: return at->x;
  }
}

/* These comparisons raise no flag on NaN. */
LANE_INLINE bool within(double x, double low, double high) {
  return isgreaterequal(x, low) && islessequal(x, high);
}

LANE_INLINE bool find_isobar(const stm_table *table, const point *at, table_isobar *isobar) {
  if (!within(at->p, table->limits.p_min, table->limits.p_max)) return false;
  table_find_isobar(table, at->p, isobar);
  return within(at->h, isobar->edge[TABLE_COLD], isobar->edge[TABLE_HOT]);
}

LANE_INLINE void set_phase(const stm_table *table, const table_isobar *isobar, table_spot spot,
                           point *at) {
  at->z = table_values_at(table, isobar, spot);
  at->x = table_side(isobar, spot, at->z.rho);
}

/* The sums are those of stm_mix. False leaves its special cases to it. */
LANE_INLINE bool set_mixture(const stm_table *table, const table_isobar *isobar, point *at) {
  const table_values liquid = table_line_values(table, isobar, TABLE_LIQUID);
  const table_values vapour = table_line_values(table, isobar, TABLE_VAPOUR);
  const double x = table_quality(isobar, at->h);
  if (x >= 1 || !table_phases_differ(liquid, vapour)) return false;
  const double v = liquid.v + x * (vapour.v - liquid.v);
  at->z = (table_values){liquid.T, v, 1 / v, liquid.s + x * (vapour.s - liquid.s)};
  at->x = x;
  return true;
}

bool stm_table_value(const stm_medium *medium, int pair, double a, double b, int code,
                     double *value) {
  const stm_table *table = medium->data;
  point at = {.p = a, .h = b};
  table_isobar isobar;
  if (pair != STM_PAIR_PH || !needs_no_slopes(code) || !find_isobar(table, &at, &isobar))
    return false;
  if (!table_is_wet(&isobar, b))
    set_phase(table, &isobar, table_find_spot(table, &isobar, b), &at);
  else if (!set_mixture(table, &isobar, &at))
    return false;
  *value = property(&at, code);
  return true;
}

LANE_INLINE void prefetch_cell(const stm_table *table, int row, table_spot spot) {
  const table_node *node = table_node_at(table, row, spot.sheet, spot.cell);
  for (int i = 0; i < 2; i++, node += table->columns) {
    const char *start = (const char *)node;
    for (size_t at = 0; at < 2 * sizeof *node; at += CACHE_LINE) PREFETCH(start + at);
    PREFETCH(start + 2 * sizeof *node - 1);
  }
}

/* Points are sorted by kind, so that no branch depends on the phase, and all cells are fetched
 * before the first is read. Returns how many points it left, whose indices are in `left`. */
static int solve_block(const stm_table *table, int count, point *points, int *left) {
  table_isobar isobars[BLOCK];
  table_spot spots[BLOCK];
  int dry[BLOCK], wet[BLOCK], dry_count = 0, wet_count = 0, left_count = 0;
  for (int i = 0; i < count; i++) {
    if (!find_isobar(table, &points[i], &isobars[i])) {
      left[left_count++] = i;
      continue;
    }
    const bool is_wet = table_is_wet(&isobars[i], points[i].h);
    dry[dry_count] = wet[wet_count] = i;
    dry_count += !is_wet;
    wet_count += is_wet;
  }
  for (int k = 0; k < dry_count; k++) {
    spots[k] = table_find_spot(table, &isobars[dry[k]], points[dry[k]].h);
    prefetch_cell(table, isobars[dry[k]].row, spots[k]);
  }
  for (int k = 0; k < wet_count; k++)
    if (!set_mixture(table, &isobars[wet[k]], &points[wet[k]])) left[left_count++] = wet[k];
  for (int k = 0; k < dry_count; k++) set_phase(table, &isobars[dry[k]], spots[k], &points[dry[k]]);
  return left_count;
}

static void store(const point *points, int count, int code, double *output) {
  switch (code) {
#define STORE(name, number)                                                                        \
  case number:                                                                                     \
    for (int i = 0; i < count; i++) output[i] = property(&points[i], number);                      \
    break;
    STM_EACH_STORED(STORE)
  }
}

bool stm_table_batch(const stm_medium *medium, const stm_batch *batch, stm_tally *tally) {
  if (batch->pair != STM_PAIR_PH) return false;
  for (size_t k = 0; k < batch->output_count; k++)
    if (!needs_no_slopes(batch->codes[k])) return false;

  point points[BLOCK];
  for (size_t start = 0; start < batch->count; start += BLOCK) {
    const int count = batch->count - start < BLOCK ? (int)(batch->count - start) : BLOCK;
    for (int i = 0; i < count; i++) {
      points[i].p = batch->a[((ptrdiff_t)start + i) * batch->a_step];
      points[i].h = batch->b[((ptrdiff_t)start + i) * batch->b_step];
    }
    int left[BLOCK];
    double inputs[BLOCK][2]; /* an output may overwrite the caller's */
    const int left_count = solve_block(medium->data, count, points, left);
    for (int k = 0; k < left_count; k++) {
      inputs[k][0] = points[left[k]].p;
      inputs[k][1] = points[left[k]].h;
      points[left[k]] = (point){0};
    }
    for (size_t k = 0; k < batch->output_count; k++)
      store(points, count, batch->codes[k], batch->outputs[k] + start);
    for (int i = 0; batch->statuses && i < count; i++) batch->statuses[start + i] = STM_OK;
    for (int k = 0; k < left_count; k++) {
      stm_state state;
      stm_core_state(medium, STM_PAIR_PH, inputs[k][0], inputs[k][1], batch->options, &state);
      stm_batch_store(medium, batch, start + left[k], &state, tally);
    }
  }
  return true;
}
