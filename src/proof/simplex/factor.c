/* Solves linear systems with the factors, and updates them. markowitz.c does the factorisation. */
#include "proof/simplex/factor.h"

#include <assert.h>
#include <math.h>
#include <string.h>

#include "base/array.h"

/* Entries are near 1, so anything this small is what cancellation has left of a 0. */
#define NEGLIGIBLE 1e-13

/* The new diagonal entry is known in two ways, and they must agree to this share. */
#define UPDATE_TOLERANCE 1e-7

static Sparse sparse_new(Host *host, int vectors)
{
    Sparse sparse = {.first = HOST_NEW(host, int, vectors + 2)};
    ARRAY_RESERVE(host, sparse.entries, sparse.capacity, 4 * vectors);
    return sparse;
}

Factor factor_new(Host *host, int rows)
{
    int slots = rows + FACTOR_UPDATES;
    return (Factor){.host = host,
                    .rows = rows,
                    .column_of = HOST_NEW(host, int, slots),
                    .row_of = HOST_NEW(host, int, rows),
                    .lower = sparse_new(host, rows),
                    .lower_slots = HOST_NEW(host, int, rows),
                    .inverse = HOST_NEW(host, double, slots),
                    .upper = sparse_new(host, slots),
                    .upper_rows = sparse_new(host, rows),
                    .etas = sparse_new(host, FACTOR_UPDATES),
                    .work = HOST_NEW(host, double, slots),
                    .spike = HOST_NEW(host, double, slots),
                    .eta = HOST_NEW(host, double, slots)};
}

/* Returns the number of entries. */
static inline int subtract(const Sparse *sparse, int vector, double times, double *x)
{
    const Entry *end = sparse->entries + sparse->first[vector + 1];
    for (const Entry *entry = sparse->entries + sparse->first[vector]; entry < end; entry++)
        x[entry->index] -= times * entry->value;
    return sparse->first[vector + 1] - sparse->first[vector];
}

static inline double dot(const Sparse *sparse, int vector, const double *x)
{
    double sum = 0;
    const Entry *end = sparse->entries + sparse->first[vector + 1];
    for (const Entry *entry = sparse->entries + sparse->first[vector]; entry < end; entry++)
        sum += x[entry->index] * entry->value;
    return sum;
}

void factor_solve(Factor *factor, double *by_row, double *by_slot, bool enters)
{
    double *x = by_slot;
    int rows = factor->rows;
    int work = factor->etas.count + 3 * factor->slots;
    for (int slot = 0; slot < rows; slot++)
        x[slot] = by_row[factor->row_of[slot]];
    memset(by_row, 0, (size_t)rows * sizeof(double));
    for (int i = 0; i < factor->lower_count; i++)
        if (x[factor->lower_slots[i]] != 0)
            work += 5 + subtract(&factor->lower, i, x[factor->lower_slots[i]], x);
    for (int slot = rows; slot < factor->slots; slot++)
        x[slot] = x[factor->replaced[slot - rows]] - dot(&factor->etas, slot - rows, x);
    if (enters)
        memcpy(factor->spike, x, (size_t)factor->slots * sizeof(double));

    for (int slot = factor->slots - 1; slot >= 0; slot--) {
        double value = x[slot] * factor->inverse[slot];
        bool counts = fabs(value) > NEGLIGIBLE;
        x[slot] = counts ? value : 0;
        if (counts)
            work += 8 + subtract(&factor->upper, slot, value, x);
    }
    host_work(factor->host, (uint64_t)work);
}

/* Slots before `first` hold 0. */
static void solve_upper_transposed(Factor *factor, double *y, int first)
{
    int work = factor->slots - first;
    for (int slot = first; slot < factor->rows; slot++) {
        double value = y[slot] * factor->inverse[slot];
        bool counts = fabs(value) > NEGLIGIBLE;
        y[slot] = counts ? value : 0;
        if (counts)
            work += 8 + subtract(&factor->upper_rows, slot, value, y);
    }
    for (int slot = first > factor->rows ? first : factor->rows; slot < factor->slots; slot++)
        y[slot] = (y[slot] - dot(&factor->upper, slot, y)) * factor->inverse[slot];
    host_work(factor->host,
              (uint64_t)(work + factor->upper.count - factor->upper.first[factor->rows]));
}

static void solve_lower_transposed(Factor *factor, double *y, double *by_row)
{
    int rows = factor->rows;
    for (int slot = factor->slots - 1; slot >= rows; slot--) {
        y[factor->replaced[slot - rows]] += y[slot];
        if (y[slot] != 0)
            subtract(&factor->etas, slot - rows, y[slot], y);
    }
    for (int i = factor->lower_count - 1; i >= 0; i--)
        y[factor->lower_slots[i]] -= dot(&factor->lower, i, y);
    for (int slot = 0; slot < rows; slot++)
        by_row[factor->row_of[slot]] = y[slot];
    int work = rows + factor->etas.count + factor->lower.count + 5 * factor->lower_count;
    host_work(factor->host, (uint64_t)work);
}

void factor_solve_transposed(Factor *factor, double *by_slot, double *by_row)
{
    solve_upper_transposed(factor, by_slot, 0);
    solve_lower_transposed(factor, by_slot, by_row);
}

void factor_inverse_row(Factor *factor, int slot, double *by_row)
{
    size_t bytes = (size_t)factor->slots * sizeof(double);
    memset(factor->work, 0, bytes);
    factor->work[slot] = 1;
    solve_upper_transposed(factor, factor->work, slot);
    memcpy(factor->eta, factor->work, bytes);
    solve_lower_transposed(factor, factor->work, by_row);
}

/* Appends the live slots of x from `first` on, times `scale`, as the given vector. */
static void append(Factor *factor, Sparse *sparse, int vector, const double *x, int first,
                   double scale)
{
    ARRAY_RESERVE(factor->host, sparse->entries, sparse->capacity, sparse->count + factor->slots);
    for (int slot = first; slot < factor->slots; slot++)
        if (fabs(x[slot]) > NEGLIGIBLE && factor->inverse[slot] != 0)
            sparse->entries[sparse->count++] = (Entry){slot, scale * x[slot]};
    sparse->first[vector + 1] = sparse->count;
    host_work(factor->host, (uint64_t)(factor->slots - first));
}

/*
 * The entering column goes last in U, and so does the row of the slot that it replaces. That row is
 * then cleared by the later ones, in the amounts that its row of the inverse of U gives.
 */
bool factor_update(Factor *factor, int slot, int column, double pivot)
{
    int update = factor->slots - factor->rows;
    assert(update < FACTOR_UPDATES && factor->column_of[slot] != DEAD);
    double old_diagonal = 1 / factor->inverse[slot];
    factor->inverse[slot] = 0;
    factor->column_of[slot] = DEAD;
    factor->replaced[update] = slot;
    append(factor, &factor->etas, update, factor->eta, slot + 1, -old_diagonal);
    append(factor, &factor->upper, factor->slots, factor->spike, 0, 1);

    double diagonal = factor->spike[slot] - dot(&factor->etas, update, factor->spike);
    factor->inverse[factor->slots] = 1 / diagonal;
    factor->column_of[factor->slots++] = column;
    return fabs(diagonal - pivot * old_diagonal) < UPDATE_TOLERANCE * fabs(diagonal);
}
