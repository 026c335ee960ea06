/* A window solver that keeps its promise as badly as it may. */
#ifndef ORIENTEERING_TEST_WORST_WINDOW_H
#define ORIENTEERING_TEST_WORST_WINDOW_H

#include "ptas/window.h"

/* For each quota, the longest route within 1 + delta' of the shortest. Up to about 7 sites. */
WindowSolver window_worst_allowed(void);

#endif
