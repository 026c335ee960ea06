/* Remarks on speeds that no vehicle has, which come of a slip in some unit. */
#ifndef ORIENTEERING_PG_INPUT_SPEED_NOTICES_H
#define ORIENTEERING_PG_INPUT_SPEED_NOTICES_H

#include "pg/input/stops.h"

/* Call it where time is in seconds, once the call's problem has its space. */
void speed_notices(Stops *stops, const Stop *const *stop_of);

#endif
