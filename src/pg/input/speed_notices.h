/* Remarks on speeds that no vehicle has, which come of a slip in some unit. */
#ifndef ORIENTEERING_PG_INPUT_SPEED_NOTICES_H
#define ORIENTEERING_PG_INPUT_SPEED_NOTICES_H

#include "pg/input/stops.h"

/* Call it once the problem has its space. `in_seconds` tells whether a type sets that unit. */
void speed_notices(Stops *stops, const Stop *const *stop_of, bool in_seconds);

#endif
