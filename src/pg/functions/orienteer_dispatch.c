/* orienteer_dispatch: the timetables that serve the required stops with the most profit. */
#include "postgres.h"

#include "pg/fleet/fleet.h"

PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteer_dispatch);
Datum orienteer_dispatch(PG_FUNCTION_ARGS)
{
    return fleet_call(fcinfo, GOAL_PROFIT);
}
