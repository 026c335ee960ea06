#include "postgres.h"

#include "utils/builtins.h"

#include "pg/input/options.h"
#include "pg/input/values.h"

#define DEFAULT_DELTA 0.1

static Method read_method(FunctionCallInfo fcinfo, int position)
{
    if (PG_ARGISNULL(position))
        return METHOD_AUTO;
    const char *name = text_to_cstring(PG_GETARG_TEXT_PP(position));
    for (Method method = 0; method < METHOD_COUNT; method++)
        if (pg_strcasecmp(name, method_name(method)) == 0)
            return method;
    ereport(
        ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("unknown method \"%s\"", name),
        errhint(
            "The methods are \"auto\", \"search\", \"ptas\", \"ptas_exact\" and \"ptas_arora\"."));
}

Options options_read(FunctionCallInfo fcinfo, OptionPositions positions)
{
    int seed = positions.time_limit + 2;
    Options options = {.method = read_method(fcinfo, positions.time_limit + 1),
                       .delta = PG_ARGISNULL(positions.delta) ? DEFAULT_DELTA
                                                              : PG_GETARG_FLOAT8(positions.delta),
                       .seed = PG_ARGISNULL(seed) ? 0 : PG_GETARG_UINT32(seed)};
    if (!(options.delta >= 0 && options.delta < 1))
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("delta must be at least 0 and less than 1, not %s", number_text(options.delta)),
            errhint("A delta of 0.1 asks for a result within 10%% of the best."));
    return options;
}

double options_read_time_limit(FunctionCallInfo fcinfo, int position)
{
    if (PG_ARGISNULL(position))
        return NO_DEADLINE;
    double seconds = interval_seconds(PG_GETARG_DATUM(position));
    if (seconds < 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("time_limit must be 0 or more, not %s seconds", number_text(seconds)));
    return seconds;
}

double options_read_budget(FunctionCallInfo fcinfo, int position)
{
    return checked_limit(PG_GETARG_FLOAT8(position), (Label){.name = "budget"});
}

const char *options_read_text(FunctionCallInfo fcinfo, int position)
{
    return PG_ARGISNULL(position) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(position));
}
