/* The state of the simplex method, and what it computes afresh from a basis. */
#ifndef ORIENTEERING_PROOF_SIMPLEX_BASIS_H
#define ORIENTEERING_PROOF_SIMPLEX_BASIS_H

#include "proof/simplex/factor.h"
#include "proof/simplex/simplex.h"

/*
 * These are the customary tolerances for figures near 1: on values, on reduced costs and on a
 * pivot.
 */
#define PRIMAL_TOLERANCE 1e-7
#define DUAL_TOLERANCE 1e-9
#define MIN_PIVOT 1e-7

/*
 * Most cost coefficients are 0, so the method would stall among ties. It moves each by up to twice
 * this.
 */
#define PERTURBATION 1e-6

typedef struct {
    int column;
    double size;  /* of its entry in the pivot row */
    double ratio; /* the dual step at which its reduced cost is 0 */
} Candidate;

typedef struct {
    Host *host;
    Lp *lp;
    int columns; /* with the slacks */
    Sparse matrix;
    Factor factor;

    /* By column. */
    double *lower, *upper, *cost, *reduced, *pivot_row, *saved_weight;
    signed char *direction; /* in which it can move: 1 from its lower bound, -1 from its upper */
    bool *is_basic;
    Candidate *candidates;

    /* By slot. */
    double *value, *slot_lower, *slot_upper, *weight, *pivot_column, *by_slot;

    double *inverse_row, *by_row; /* the second is all 0 between uses */
    double objective, perturbation;
} Simplex;

static inline double nonbasic_value(const Simplex *simplex, int column)
{
    return simplex->direction[column] < 0 ? simplex->upper[column] : simplex->lower[column];
}

Simplex basis_new(Host *host, Lp *lp);

/* Sets the cost coefficients, each moved away from a tie by up to twice the perturbation. */
void basis_set_costs(Simplex *simplex, double perturbation);

void basis_make_nonbasic(Simplex *simplex, int column, bool at_upper);

/* Adds a multiple of a column of the matrix to `by_row`. */
void basis_add_column(Simplex *simplex, int column, double times);

/* Writes `duals` times the matrix to the pivot row. */
void basis_multiply_rows(Simplex *simplex, const double *duals);

/* Makes the column basic, in this slot. */
void basis_make_basic(Simplex *simplex, int slot, int column, double weight);

/* Computes everything afresh from the basis, and makes it dual feasible. */
void basis_restart(Simplex *simplex);

/*
 * Writes the solution to the Lp. `ray` is how far the duals go along the last row of the inverse.
 */
void basis_write_solution(Simplex *simplex, double ray);

#endif
