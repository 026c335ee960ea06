/* Advice on the names of a query's columns: on one that is missing, and on those not read. */
#ifndef ORIENTEERING_PG_INPUT_COLUMN_NAMES_H
#define ORIENTEERING_PG_INPUT_COLUMN_NAMES_H

#include "pg/input/query.h"

static inline const char *column_name_at(TupleDesc given, int position)
{
    return NameStr(TupleDescAttr(given, position)->attname);
}

/* A hint on how to supply a needed column that the query lacks. */
const char *column_names_advise(const UserQuery *query, const Column *missing, TupleDesc given);

/* Refuses or notices the columns that are not read, once all wanted ones have been looked for. */
void column_names_review(const UserQuery *query, TupleDesc given);

#endif
