/* Each of these runs its table of stages on the incumbent of a normalised problem. */
#ifndef ORIENTEERING_SOLVE_STAGES_H
#define ORIENTEERING_SOLVE_STAGES_H

#include "solve/schedule.h"

/* For any problem that is no fleet, by any method. */
void route_stages_run(Run *run);

void fleet_stages_run(Run *run);
void cover_stages_run(Run *run);

#endif
