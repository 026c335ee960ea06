/* The widest window: the one that holds the whole input, from the starts to the finishes. */
#ifndef ORIENTEERING_PTAS_WHOLE_WINDOW_H
#define ORIENTEERING_PTAS_WHOLE_WINDOW_H

#include "ptas/window.h"

/* Offers the standing the solver's routes. */
void whole_window_solve(Standing *standing, const WindowSolver *solver, double deadline);

/* Proves what the certificates show. Offers a route only if they settle the standing with it. */
void whole_window_certify(Standing *standing, Solver certify, double deadline);

/* Takes only the bound from a certificate, to show how good a route without a guarantee is. */
void whole_window_bound(Standing *standing, Solver certify, double deadline);

#endif
