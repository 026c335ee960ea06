/*
 * The LU factors of a simplex basis, with Forrest and Tomlin's update.
 *
 * Each basic column has a slot, its place in the order of elimination. A column that enters gets a
 * new slot at the end, and that of the one that leaves is dead from then on. Vectors by slot have
 * room for FACTOR_UPDATES more than there are rows.
 */
#ifndef ORIENTEERING_PROOF_SIMPLEX_FACTOR_H
#define ORIENTEERING_PROOF_SIMPLEX_FACTOR_H

#include "base/host.h"

/* After so many updates, they cost about as much in each solve as a new factorisation would. */
#define FACTOR_UPDATES 64

typedef struct {
    int index;
    double value;
} Entry;

/* Sparse vectors, one after another. Number i runs from first[i] to first[i + 1]. */
typedef struct {
    int *first;
    Entry *entries;
    int count, capacity; /* of the entries */
} Sparse;

typedef struct {
    Host *host;
    int rows, slots;
    int *column_of; /* each slot, or DEAD */
    int *row_of;    /* each of the first `rows` slots */

    Sparse lower; /* by columns, for the slots in `lower_slots` alone */
    int *lower_slots, lower_count;
    double *inverse;          /* of each slot's diagonal entry; 0 if it is dead */
    Sparse upper, upper_rows; /* the rows are those of the factorisation, without updates */
    Sparse etas;              /* the row operation of each update */
    int replaced[FACTOR_UPDATES];

    double *work, *spike, *eta; /* by slot; the last two are kept for the next update */
} Factor;

#define DEAD (-1)

Factor factor_new(Host *host, int rows);

/*
 * Factorises a basis of `count` of the matrix's columns, which may be too many, too few or
 * dependent. The last `rows` columns are the slacks, -1 in one row each; they fill what is lacking.
 */
void factor_compute(Factor *factor, const Sparse *matrix, int columns, const int *basis, int count);

/* Solves B x = `by_row`, which it clears. If the column `enters`, prepares for factor_update. */
void factor_solve(Factor *factor, double *by_row, double *by_slot, bool enters);

/* Solves y B = `by_slot`, which it overwrites. */
void factor_solve_transposed(Factor *factor, double *by_slot, double *by_row);

/* The same for the unit vector of a slot, which it prepares to leave by factor_update. */
void factor_inverse_row(Factor *factor, int slot, double *by_row);

/*
 * `pivot` is the entering column's solution at `slot`. Returns false if the factors have gone bad.
 */
bool factor_update(Factor *factor, int slot, int column, double pivot);

#endif
