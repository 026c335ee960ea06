/* The widest window: the one that holds the whole input, from the starts to the finishes. */
#ifndef ORIENTEERING_PTAS_WHOLE_WINDOW_H
#define ORIENTEERING_PTAS_WHOLE_WINDOW_H

#include "ptas/window.h"

/* Offers the standing the solver's routes. */
void whole_window_solve(Standing *standing, const WindowSolver *solver, double deadline);

/* Also proves what the certificates show, until the standing is settled. */
void whole_window_certify(Standing *standing, Solver certify, double deadline);

#endif
