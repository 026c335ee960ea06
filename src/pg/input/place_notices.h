/* Signs that the points are not in the unit, or the order of axes, that the caller believes. */
#ifndef ORIENTEERING_PG_INPUT_PLACE_NOTICES_H
#define ORIENTEERING_PG_INPUT_PLACE_NOTICES_H

#include "pg/postgis/point_format.h"

/* Call this once a call on straight lines has its answer. */
void place_notices(const Call *call, const PointFormat *format);

/* Call this for a fleet on straight lines, before it is solved. */
void place_notice_fleet_in_degrees(const Call *call, const PointFormat *format, bool in_seconds);

#endif
