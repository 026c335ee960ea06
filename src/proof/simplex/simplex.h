/*
 * Solves linear programs whose variables have finite bounds and whose figures are near 1. No proof
 * trusts its answers; cuts/pricing.c shows how they are checked.
 */
#ifndef ORIENTEERING_PROOF_SIMPLEX_SIMPLEX_H
#define ORIENTEERING_PROOF_SIMPLEX_SIMPLEX_H

#include "base/host.h"

/* This is the status of a variable, or of a row's slack. */
typedef enum __attribute__((packed)) {
    AT_LOWER,
    AT_UPPER,
    BASIC
} BasisStatus;

typedef struct {
    double lower, upper, cost;
    double value;
    float weight; /* for pricing, as an earlier solve left it; or 0 */
    BasisStatus status;
} LpColumn;

/* The sum of a row's entries is at least its right-hand side, or equals it. */
typedef struct {
    double rhs;
    bool equal;
    int end;           /* its entries run from the end of the row before to here */
    double multiplier; /* of (sum - rhs) in the Lagrangian */
    BasisStatus status;
    float weight;
} LpRow;

/*
 * The objective is maximised. The statuses give the basis to start from, and return the last one.
 */
typedef struct {
    int column_count, row_count;
    LpColumn *columns;
    LpRow *rows;
    int *entry_columns;
    double *entry_values;
    double objective;
} Lp;

typedef struct {
    double cutoff; /* finite; there is no need to go on once the objective is below it */
    double deadline;
    int iterations;
} LpLimits;

typedef enum {
    LP_OPTIMAL,
    LP_CUT_OFF, /* the multipliers should show that the cutoff cannot be reached */
    LP_STOPPED, /* by a limit, with multipliers but no feasible values */
    LP_FAILED   /* nothing was written */
} LpOutcome;

LpOutcome simplex_solve(Host *host, Lp *lp, LpLimits limits);

#endif
