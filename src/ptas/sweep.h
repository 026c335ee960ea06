/* The plane sweep for rooted k-TSP (Theorem 3.1) and rooted (m,k)-TSP (Theorem 3.2). */
#ifndef ORIENTEERING_PTAS_SWEEP_H
#define ORIENTEERING_PTAS_SWEEP_H

#include <limits.h>

#include "ptas/line.h"
#include "ptas/window.h"

/* The sites past the line that paths have visited are the bits of a word. */
#define MOST_AHEAD 64
#define ANY_WINDOW INT_MAX

typedef struct {
    /*
     * Windows of up to this many sites are solved exactly, and so is any larger one in which no
     * path goes back by this many ranks. 1 allows forward edges only.
     */
    int exact_sites;

    /* Larger windows of up to `solver_sites` go to the solver, if any. At most MOST_AHEAD. */
    const WindowSolver *solver;
    int solver_sites;

    /*
     * The accuracy. The solver gets the delta' that the theorems ask for. With exact windows alone
     * it is spent on pruning: routes that beat the standing's by no more than this are not sought.
     */
    double delta;

    int most_sites, most_states; /* limits that trade the guarantee for speed; 0 for none */
    bool only_if_complete;       /* stop as soon as the guarantee is lost */
    uint64_t seed;
    double deadline;
} SweepPlan;

/*
 * Offers the standing the best routes that are made of these pieces: for every k at once under
 * GOAL_PRIZE. The problem is metric; with a solver, a delta or a skeleton it is one that ptas_run
 * takes. Returns whether the sweep was complete: every window that mattered was exact or certified.
 * If the pieces are the problem's own paths, also proves what it has shown.
 */
bool sweep_run(Standing *standing, Pieces pieces, const SweepPlan *plan);

/*
 * The bound that complete sweeps of this accuracy prove, when between them they cover every route.
 * It settles the standing at that delta. For GOAL_PRIZE the windows must have been exact.
 */
double sweep_bound(const Standing *standing, double delta);

#endif
