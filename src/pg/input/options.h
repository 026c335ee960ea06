/* The scalar arguments. A NULL takes the argument's default. */
#ifndef ORIENTEERING_PG_INPUT_OPTIONS_H
#define ORIENTEERING_PG_INPUT_OPTIONS_H

#include "pg/call.h"
#include "pg/input/label.h"

Options options_read(FunctionCallInfo fcinfo, OptionPositions positions);

/* Returns the limit in seconds, or NO_DEADLINE. */
double options_read_time_limit(FunctionCallInfo fcinfo, int position);

double options_read_budget(FunctionCallInfo fcinfo, int position);

/* Returns NULL if the argument is NULL. */
const char *options_read_text(FunctionCallInfo fcinfo, int position);

#endif
