/* The values and rows that the functions return. */
#ifndef ORIENTEERING_RESULTS_H
#define ORIENTEERING_RESULTS_H

#include "pg/frame.h"

#include "access/tupdesc.h"

Datum result_status(Status status);

/* A PostGIS value of `type` from its binary form, which needs one spare byte after `end`. */
Datum result_from_ewkb(Oid type, uint8_t *begin, uint8_t *end);

/* The columns of the function's result. */
TupleDesc result_columns(FunctionCallInfo fcinfo);

/* Starts a set-returning function's result, and returns its columns. */
TupleDesc result_begin_rows(FunctionCallInfo fcinfo);
void result_add_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

#endif
