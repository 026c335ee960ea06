/*
 * The algorithms of Gottlieb, Krauthgamer and Rika, "Faster Algorithms for Orienteering and k-TSP".
 * A site's prize is the number of points at its place.
 */
#ifndef ORIENTEERING_PTAS_H
#define ORIENTEERING_PTAS_H

#include "core/standing.h"

typedef struct {
    bool arora; /* Arora's dynamic program in the windows */
    uint64_t seed;
    Solver certify; /* for a window too large to solve exactly; may be NULL */
} PtasOptions;

/* The paper's algorithm, for flat space with no rounding, service or required site. */
void ptas_run(Standing *standing, const PtasOptions *options, double deadline);

/*
 * The two uses of the sweep beside a search. Each takes any problem, and returns at once from one
 * that it does not suit.
 */

/* Exact for one path with a small detour. Returns whether it proved the route best, length too. */
bool ptas_solve_small_detour(Standing *standing, double deadline);

/* Improves the nearly straight stretches of the standing's route, if it has any. */
void ptas_improve_stretches(Standing *standing, double deadline);

#endif
