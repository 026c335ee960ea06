/* The rows of costs_sql. */
#ifndef ORIENTEERING_PG_INPUT_MATRIX_H
#define ORIENTEERING_PG_INPUT_MATRIX_H

#include "pg/input/stops.h"

/*
 * Gives the call's problem its matrix, on the vertices of the stop of each node. A column
 * "distance" becomes its mileage if that is wanted, and is otherwise ignored.
 */
void matrix_read(Stops *stops, const char *sql, const Stop *const *stop_of, bool wants_distance);

#endif
