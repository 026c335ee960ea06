/* One call of orienteer_route. */
#ifndef ORIENTEERING_PG_ROUTE_TRIP_H
#define ORIENTEERING_PG_ROUTE_TRIP_H

#include "pg/input/stops.h"

/* The work of making a row, and of passing it through a temporary file. */
#define TRIP_ROW_TICKS 900

typedef struct {
    Call *call;
    const char *stops_sql, *costs_sql;
    int64 start_id, end_id; /* a free finish lies at the start */
    Oid geometry_type;

    Stops stops;
    const Stop **stop_of; /* the stop of each node */
} Trip;

/* Runs the queries, and gives the call's problem its nodes and its space. */
void trip_read(Trip *trip);

/* Returns the type of the column `geom`. */
Oid trip_begin_rows(FunctionCallInfo fcinfo);

/* Writes a row for each visit, or a NOTICE that says why there is no route. */
void trip_write_rows(Trip *trip);

#endif
