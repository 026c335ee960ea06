/* orienteer_fleet: the timetables that collect the most prize. */
#include "postgres.h"

#include "pg/fleet/fleet.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteer_fleet);
Datum orienteer_fleet(PG_FUNCTION_ARGS)
{
    return fleet_call(fcinfo, GOAL_PRIZE);
}
