/* The paper's A(a, b, S, T, k): (m,k)-TSP on the sites of one window, by any of three solvers. */
#ifndef ORIENTEERING_PTAS_WINDOW_H
#define ORIENTEERING_PTAS_WINDOW_H

#include "core/standing.h"

typedef struct {
    Host *host;
    Problem problem;   /* GOAL_QUOTA with whole prizes; the entries and exits are its terminals */
    double most_quota; /* a route is wanted for each quota from the problem's up to this */
    double limit;      /* longer routes are of no use */
    double accuracy;   /* delta' */
    double deadline;

    void (*take)(void *context, const Route *route);
    void *context;
} Window;

typedef struct WindowSolver WindowSolver;
struct WindowSolver {
    /*
     * Hands its routes to window->take. Returns whether it guarantees, for each quota, one within
     * 1 + delta' of the shortest. What it allocates is the caller's to release.
     */
    bool (*solve)(const WindowSolver *solver, const Window *window);

    Solver certify; /* window_certified */
    int portals;    /* window_arora: along each side of a cut */
    uint64_t seed;  /* window_arora: of the shift */
};

/* Dynamic programming over subsets. It gives up on a window of more than a dozen sites. */
WindowSolver window_exact(void);

/*
 * Exact where that is affordable. Elsewhere `certify` seeks a route and a bound that proves it. A
 * route without its proof is not handed over.
 */
WindowSolver window_certified(Solver certify);

/* Arora's dynamic program. It guarantees nothing at any number of portals that is affordable. */
#define ARORA_PORTALS 4
WindowSolver window_arora(int portals, uint64_t seed);

#endif
