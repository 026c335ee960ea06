/* The values and rows that the functions return. */
#ifndef ORIENTEERING_PG_RESULTS_H
#define ORIENTEERING_PG_RESULTS_H

#include "pg/call.h"

#include "access/tupdesc.h"

Datum result_status(Status status);

/*
 * The prize as SQL would sum it over the rows, and its bound. The last digit may differ from the
 * solver's sum.
 */
typedef struct {
    double prize, bound;
} Totals;

Totals result_totals(const Call *call);

/* The columns of the function's result. */
TupleDesc result_columns(FunctionCallInfo fcinfo);

/* Starts a set-returning function's result, and returns its columns. */
TupleDesc result_begin_rows(FunctionCallInfo fcinfo);
void result_add_row(FunctionCallInfo fcinfo, Datum *values, bool *nulls);

#endif
